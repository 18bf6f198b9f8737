"""The chip table, and looking a chip up by its name."""

from ..errors import LedtraceError
from .chip import MAX_BITS, Chip
from .one_wire import ONE_WIRE_CHIPS, OneWireChip
from .others import advice_for
from .shift import SHIFT_CHIPS, ShiftChip

__all__ = [
    "CHIPS",
    "MAX_BITS",
    "ONE_WIRE_CHIPS",
    "SHIFT_CHIPS",
    "Chip",
    "OneWireChip",
    "ShiftChip",
    "find_chip",
]

CHIPS = SHIFT_CHIPS + ONE_WIRE_CHIPS


def find_chip(name: str) -> "ShiftChip | OneWireChip":
    """Look a chip up by name, in any letter case."""
    wanted = str(name).strip().lower()
    for chip in CHIPS:
        if chip.id == wanted:
            return chip
    advice = advice_for(wanted, [chip.id for chip in CHIPS])
    raise LedtraceError("unknown chip {!r}; {}".format(name, advice))
