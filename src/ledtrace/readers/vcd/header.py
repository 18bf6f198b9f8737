"""The header of a VCD: its commands, and which bits of its variables are offered as channels."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...core.errors import LedtraceError
from ..capture import Channel, excerpt
from ..source import Reading
from ..textfile import TextFile

MAX_HEADER = 32 << 20
MAX_VARIABLES = 250_000
_LISTED = 100_000  # channels; beyond them, the widest vectors are left to be asked for by name
_WIDTHS = (64, 32, 16, 8, 4, 1)
_NOT_WIRES = ("real", "realtime", "string", "event", "parameter", "integer")
_OF_A_DESIGN = ("reg", "logic", "event", "parameter", "integer")
_SPAN = re.compile(r"(.*?) ?\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]")
_INDEXED = re.compile(r"(.*)\[(-?[0-9]{1,9})\]")


class Bit(NamedTuple):
    """A variable's identifier code, and a place counted from the right of its values."""

    code: bytes
    place: int


class _Variable(NamedTuple):
    """`indices` name its bits from the right; a scalar has none."""

    scope: str
    name: str
    code: bytes
    indices: range


_SCALAR = range(0)


class Header:
    """`commands` has the text of all but the declarations, and `bits` each channel's source.

    The changes begin after `words` words of line `line`.
    """

    def __init__(self, text: TextFile) -> None:
        self.commands: dict[str, str] = {}
        self.channels: list[Channel] = []
        self.bits: list[Bit] = []
        self.line = self.words = 0
        self._text = text
        self._variables: list[_Variable] = []
        self._has_state = False
        self._declare()
        self._list()

    @property
    def is_of_a_design(self) -> bool:
        """Whether it has both modules within modules and variables that are no probes."""
        return self._has_state and any(each.scope.count(".") > 1 for each in self._variables)

    def _sections(self) -> Iterator[list[bytes]]:
        section: list[bytes] = []
        size = 0
        timed = False
        for lines in self._text.blocks(Reading.PREVIEW):
            if (size := size + len(lines.data)) > MAX_HEADER:
                raise LedtraceError(f"its header is over the limit of {MAX_HEADER >> 20} MiB")
            for number, line in enumerate(lines.data.split(b"\n"), lines.number):
                for count, word in enumerate(line.split(), 1):
                    closed = word == b"$end" and section[:1] == [b"$enddefinitions"]
                    # Migen goes straight on to the first values.
                    if closed or (word == b"$dumpvars" and not section and not timed):
                        self.line, self.words = number, count
                        return
                    if word == b"$end":
                        yield section
                        section = []
                    elif section or word.startswith(b"$"):
                        section.append(word)
                    else:
                        timed |= word.startswith(b"#")
        raise LedtraceError("it is truncated: its header has no $enddefinitions")

    def _declare(self) -> None:
        scopes = [""]  # each with a dot after it
        for section in filter(None, self._sections()):
            keyword, *words = self._text.decode(b" ".join(section)).split(" ")
            if keyword == "$scope":
                scopes.append(f"{scopes[-1]}{''.join(words[1:])[:200]}."[-1000:])
                if len(scopes) > 201:
                    raise LedtraceError("its scopes are nested more than 200 deep")
            elif keyword == "$upscope":
                del scopes[max(len(scopes) - 1, 1) :]
            elif keyword != "$var":
                text = self.commands.get(keyword, "") + " " + " ".join(words)
                self.commands[keyword] = text.strip()[:4096]
            elif len(words) < 4 or not re.fullmatch("[0-9]{1,9}", words[1]):
                raise LedtraceError(f"it has a malformed $var: {excerpt(' '.join(words))}")
            elif words[0] in _NOT_WIRES:
                self._has_state |= words[0] in _OF_A_DESIGN
            elif int(words[1]):
                self._has_state |= words[0] in _OF_A_DESIGN
                name, indices = _name_and_indices(" ".join(words[3:])[:200], int(words[1]))
                self._variables.append(_Variable(scopes[-1], name, section[3], indices))
                if len(self._variables) > MAX_VARIABLES:
                    raise LedtraceError(
                        f"it declares more than {MAX_VARIABLES:,} signals; dump a smaller scope"
                    )

    def _list(self) -> None:
        nets: dict[tuple[str, bytes, range], _Variable] = {}  # a net has one name in many scopes
        for variable in self._variables:
            nets.setdefault(variable[1:], variable)
        widths = Counter(len(variable.indices) or 1 for variable in nets.values())
        widest = next(
            (
                most
                for most in _WIDTHS
                if sum(width * n for width, n in widths.items() if width <= most) <= _LISTED
            ),
            1,
        )
        names: list[tuple[str, str]] = []
        for scope, name, code, indices in nets.values():
            if len(indices) <= widest:
                for place, bit_name in enumerate([f"{name}[{n}]" for n in indices] or [name]):
                    names.append((bit_name, scope))
                    self.bits.append(Bit(code, place))
        del nets
        uses = Counter(name for name, _ in names)
        for number, (name, scope) in enumerate(names):
            path = scope + name
            self.channels.append(Channel(name if uses[name] == 1 else path, number, path))

    def look_up(self, wanted: str) -> None:
        """List the bits of this name or path, unless a channel has it already."""
        if any(wanted in (channel.name, channel.path) for channel in self.channels):
            return
        indexed = _INDEXED.fullmatch(wanted)
        found: dict[Bit, str] = {}
        for scope, name, code, indices in self._variables:
            if not indices and wanted == scope + name:
                found.setdefault(Bit(code, 0), wanted)
            elif indexed and indexed[1] in (name, scope + name) and int(indexed[2]) in indices:
                path = f"{scope}{name}[{indexed[2]}]"
                found.setdefault(Bit(code, indices.index(int(indexed[2]))), path)
        for bit, path in found.items():
            self.channels.append(Channel(wanted, len(self.channels), path))
            self.bits.append(bit)


def _name_and_indices(reference: str, width: int) -> tuple[str, range]:
    if width == 1:
        return reference.replace(" [", "["), _SCALAR
    span = _SPAN.fullmatch(reference)
    name, left, right = (span[1], int(span[2]), int(span[3])) if span else (reference, width - 1, 0)
    step = 1 if left >= right else -1
    return name, range(right, right + step * width, step)
