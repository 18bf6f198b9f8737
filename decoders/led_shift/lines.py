"""The channels, the option that negates some of them, and the row lines as a number."""

import re
from collections.abc import Sequence

from .core.errors import LedtraceError

BUS_LINES = 5
CLK, SDI, LE, OE, SDO = range(BUS_LINES)
ROWS = range(BUS_LINES, BUS_LINES + 5)
_ROLES = ("clk", "sdi", "le", "oe", "sdo") + ("row",) * len(ROWS)
_DIGITS = bytes.maketrans(b"\0\1", b"01")


def negated_lines(option: str) -> "list[int]":
    """sigrok-cli keeps commas to itself, so any sign may part the roles."""
    roles = re.findall(r"\w+", option.lower())
    if not set(roles) <= set(_ROLES):
        known = ", ".join(_ROLES[: ROWS[0] + 1])
        raise LedtraceError("negate takes some of {}, as in oe+sdi".format(known))
    return [line for line, role in enumerate(_ROLES) if role in roles]


def as_text(levels: "Sequence[int]") -> str:
    """Such as "011" for [0, 1, 1]."""
    return bytes(levels).translate(_DIGITS).decode()


def row_word(levels: "Sequence[int]", lines: "Sequence[int]") -> int:
    """The levels of these row lines as one number, with ROW0 as bit 0."""
    return sum(levels[line] << (line - ROWS[0]) for line in lines)
