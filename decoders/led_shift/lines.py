"""The channels, and the option that negates some of them."""

import re

from .core.errors import LedtraceError

CLK, SDI, LE, OE, SDO = range(5)
ROWS = range(5, 10)
_ROLES = ("clk", "sdi", "le", "oe", "sdo") + ("row",) * len(ROWS)


def negated_lines(option: str) -> "list[int]":
    """sigrok-cli keeps commas to itself, so any sign may part the roles."""
    roles = re.findall(r"\w+", option.lower())
    if not set(roles) <= set(_ROLES):
        known = ", ".join(_ROLES[: ROWS[0] + 1])
        raise LedtraceError("negate takes some of {}, as in oe+sdi".format(known))
    return [line for line, role in enumerate(_ROLES) if role in roles]
