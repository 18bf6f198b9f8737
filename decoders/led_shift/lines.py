"""The channels, their negation, and what to wait for on them."""

import re
from collections import namedtuple
from collections.abc import Callable, Sequence

from .core.errors import LedtraceError
from .core.shift.link import ShiftLink

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # novermin

CLK, SDI, LE, OE, SDO = range(5)
ROWS = range(5, 10)
_ROLES = ("clk", "sdi", "le", "oe", "sdo") + ("row",) * len(ROWS)
_OPPOSITE = {"r": "f", "f": "r", "h": "l", "e": "e"}

# The places in `matched` that tell what the levels cannot. The last two are not in every list.
CLOCKED, SDI_MOVED, SDO_TIED, FALL_TIED = 0, 1, 2, -2

# Lists of conditions. `in_byte` and `after_byte` miss CLK's fall, and `resting` and `after_byte`
# end with a timeout. `on_beat` maps the `matched` of a plain clock to whether SDO moved with it.
Waits = namedtuple("Waits", "every_edge resting in_byte after_byte on_beat")


def negated_lines(option: str) -> "list[int]":
    """sigrok-cli keeps commas to itself, so any sign may part the roles."""
    roles = re.findall(r"\w+", option.lower())
    if not set(roles) <= set(_ROLES):
        known = ", ".join(_ROLES[: ROWS[0] + 1])
        raise LedtraceError("negate takes some of {}, as in oe+sdi".format(known))
    return [line for line, role in enumerate(_ROLES) if role in roles]


def negate(pins: "Sequence[int]", lines: "Sequence[int]") -> "list[int]":
    return [pin ^ 1 if line in lines and pin in (0, 1) else pin for line, pin in enumerate(pins)]


def negating(wait: "Callable[[Any], Any]", lines: "Sequence[int]") -> "Callable[[Any], Any]":
    return (lambda conditions: negate(wait(conditions), lines)) if lines else wait


def waits_for(
    link: ShiftLink,
    has_sdo: bool,
    others: "Sequence[int]",
    negated: "Sequence[int]",
    timeout: "dict[str, int]",
) -> Waits:
    """Each term costs time at each wait, so there is none for an edge that cannot matter."""

    def on(*terms: "tuple[int, str]") -> "list[object]":
        return [{line: _OPPOSITE[term] if line in negated else term for line, term in terms}]

    rest = on((SDI, "e")) if link.needs_sdi_edges else on((SDI, "e"), (CLK, "h"))
    rest += on((SDO, "e"), (CLK, "r")) * has_sdo
    rest += [{line: "e"} for line in [LE] + list(others)]
    every_edge, in_byte = on((CLK, "e")) + rest, on((CLK, "r")) + rest
    after_byte = in_byte + on((LE, "r"), (CLK, "f")) + [timeout]
    on_beat = {
        tuple(place == CLOCKED or (tied and place == SDO_TIED) for place in range(size)): tied
        for size in (len(in_byte), len(after_byte))
        for tied in {False, has_sdo}
    }
    return Waits(every_edge, every_edge + [timeout], in_byte, after_byte, on_beat)
