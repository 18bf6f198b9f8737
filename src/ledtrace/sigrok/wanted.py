"""Which of a decoder's outputs anyone will get, so that it need not make the others.

sigrok-cli drops what its -A leaves out, and does not tell a decoder, so this reads the command
line. What it does not understand is wanted, and so is everything in any other host.
"""

import re
from collections import namedtuple
from collections.abc import Sequence

from .program import all_decoders, sigrok_cli_option

# classes  The names of the annotation classes.
# binary   OUTPUT_BINARY.
# packets  OUTPUT_PYTHON.
Wanted = namedtuple("Wanted", "classes binary packets")


def wanted_of(
    decoder: str, classes: "Sequence[str]", rows: "Sequence[tuple[str, str, Sequence[int]]]"
) -> Wanted:
    """-A names decoders, each with any of its classes and rows: `led_shift,dm13c=word:faults`."""
    option = sigrok_cli_option("-A", "--protocol-decoder-annotations")
    if not re.fullmatch(r"[\w,=:-]+", option):
        return Wanted(set(classes), binary=True, packets=True)

    named = {_letters(row): [classes[place] for place in places] for row, _, places in rows}
    named.update({_letters(name): [name] for name in classes})
    printed = set()  # type: set[str]
    for part in option.split(","):
        owner, _, names = part.partition("=")
        if owner == decoder:
            for name in names.split(":"):
                printed.update(named.get(_letters(name), classes))
    return Wanted(
        printed,
        binary=bool(sigrok_cli_option("-B", "--protocol-decoder-binary")),
        packets=any(decoder in other.inputs for other in all_decoders()),
    )


def _letters(name: str) -> str:
    """sigrok-cli heeds neither case nor signs in these names."""
    return re.sub("[^a-z0-9]", "", name.lower())
