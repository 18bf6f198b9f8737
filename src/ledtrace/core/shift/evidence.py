"""When a fault or a word is certain. Each function lists the evidence that is missing for it.

A word needs `of_bits` for every burst that it came from, and `of_latching`, and must not be stale.
A fault needs `of_bits` and all the rest: `of_count` for its tested burst and its readback,
`of_mode` for every LE pulse so far, `of_test`, `of_length`, and what `readback` asks
of SDO and `outages` of the other LEDs.

An LED has passed on the same evidence, less that of the length and the mode, if `test_ran`.
"""

from ..cause import Doubt
from ..causes import shift_doubts as doubts
from .length import Length
from .pulse import Mark, Pulse


def _missing(*needs: "tuple[object, Doubt]") -> "list[Doubt]":
    return [doubt for lacking, doubt in needs if lacking]


def _is_miscounted(pulse: Pulse, length: Length) -> bool:
    return pulse.clocks not in (0, length.bits) and Mark.PADDED not in pulse.marks


def of_bits(pulse: Pulse, length: Length, is_command: bool) -> "list[Doubt]":
    """That the chip took the bits that the analyzer saw."""
    marks = pulse.marks
    unexplained = _is_miscounted(pulse, length) and Mark.CUT not in marks and not is_command
    return _missing(
        (Mark.CLK_SPIKE in marks, doubts.CLK_SPIKE),
        (Mark.LE_NOISE in marks, doubts.LE_NOISE),
        (Mark.SDI_ON_RISE in marks, doubts.SDI_ON_RISE),
        (Mark.SDI_TIE in marks and Mark.SDI_ON_RISE not in marks, doubts.SDI_TIE),
        (Mark.COARSE in marks and unexplained, doubts.LOST_CLOCKS),
    )


def of_latching(pulse: Pulse) -> "list[Doubt]":
    """That the chip latched them where the analyzer saw it."""
    marks = pulse.marks
    return _missing(
        (Mark.LE_SPIKE in marks, doubts.LE_SPIKE),
        (Mark.LE_MAY_BE_SPIKE in marks and Mark.LE_SPIKE not in marks, doubts.LE_MAY_BE_SPIKE),
        (Mark.LE_TIE in marks, doubts.LE_TIE),
    )


def of_count(pulse: Pulse, length: Length) -> "list[Doubt]":
    """That a burst moved the bits as far as the analyzer counted, in a chain of that length."""
    marks = pulse.marks
    found = _missing(
        (Mark.CLK_SPIKE in marks, doubts.CLK_SPIKE), (Mark.LE_NOISE in marks, doubts.LE_NOISE)
    )
    # A length that is only rounded up makes any first burst look cut.
    is_cut = Mark.CUT in marks and length.known
    # Whole bytes too few or too many do no harm if SDO shows where the bits went.
    is_followed = length.confirmed and Mark.COARSE not in marks
    if Mark.RAGGED in marks or (_is_miscounted(pulse, length) and not (is_cut or is_followed)):
        found.append(doubts.ODD_BURST.about(clocks=pulse.clocks, chain_bits=length.bits))
    return found


def of_mode(pulse: Pulse, after_strays: bool) -> "list[Doubt]":
    """That the analyzer and the chip agree on whether an LE pulse switched the mode."""
    marks, switches = pulse.marks, pulse.overlaps() > 0
    return _missing(
        (pulse.overlaps() > 1, doubts.MODE_EXTRA_CLOCKS),
        (Mark.LE_SPIKE in marks or (switches and Mark.CLK_SPIKE in marks), doubts.MODE_SPIKE),
        (Mark.LE_TIE in marks or Mark.FALL_TIE in marks, doubts.MODE_TIE),
        (Mark.LE_THIN in marks, doubts.MODE_THIN_LE),
        (after_strays or Mark.LE_NOISE in marks, doubts.MODE_STRAYS),
        (switches and Mark.RAGGED in marks, doubts.MODE_IN_WORD),
    )


def of_test(pulse: Pulse, oe_unprobed: bool) -> "list[Doubt]":
    """That an LE pulse ran a test, on a known row."""
    marks = pulse.marks
    return _missing(
        (oe_unprobed, doubts.OE_UNPROBED),
        (Mark.HURRIED in marks, doubts.HURRIED),
        (Mark.LE_SPIKE in marks, doubts.TEST_BY_SPIKE),
        (Mark.ROW_TIE in marks, doubts.ROW_CHANGED),
        (Mark.ROW_UNKNOWN in marks, doubts.ROW_UNKNOWN),
    )


def test_ran(pulse: Pulse) -> bool:
    """A cleared bit shows that a test ran. For a bit that is left, only OE's timing can."""
    return Mark.MAYBE_HURRIED not in pulse.marks and Mark.OE_TIE not in pulse.marks


def of_length(length: Length) -> "list[Doubt]":
    """That the place is counted from the right end of the chain."""
    return _missing(
        (length.tap != length.bits, doubts.LENGTH_CONTRADICTED),
        (not (length.given or length.proved), doubts.LENGTH_UNPROVED),
    )
