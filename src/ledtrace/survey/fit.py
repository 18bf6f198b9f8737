"""Which shift-register chips a signal leaves possible, and which of them to decode it as."""

from ..core.chips import SHIFT_CHIPS, Chip, find_chip
from ..core.settings import MAX_WIDTH
from .result import Fit, Latching, ShiftFacts

_PLAIN_REGISTER = "shift"
_PANEL_DRIVER = "mbi5026"


def shift_fit(facts: ShiftFacts, is_whole: bool, own_memory: bool) -> Fit:
    """Unless the facts are of the `whole` capture, an LED test may be yet to come."""
    bits = facts.sdo_delay or facts.usual_burst
    chips = list(SHIFT_CHIPS)
    if own_memory:  # a receiver card pads its bursts, so their length says nothing
        panel_chips: list[Chip] = [chip for chip in chips if chip.transparent]
        return Fit(panel_chips, bits, None, find_chip(_PANEL_DRIVER))
    if bits % 8 == 0:  # other counts may come of spikes or lost clocks, and rule nothing out
        chips = [chip for chip in chips if bits % chip.width == 0]
    if facts.tests_leds:
        chips = [chip for chip in chips if chip.detects]
    elif facts.latching in (Latching.COMMANDS, Latching.HALVES):
        chips = [chip for chip in chips if not chip.detects]
    count = facts.sdo_delay // chips[0].width or None
    may_test_later = facts.sdo_silent and not is_whole and facts.latching is Latching.PLAIN
    if may_test_later or _needs_a_real_chip(facts):
        return Fit(list(chips), bits, count, chips[0])
    return Fit(list(chips), bits, count, find_chip(_PLAIN_REGISTER), _register_width(bits))


def _needs_a_real_chip(facts: ShiftFacts) -> bool:
    """A plain register's decoding would make nothing of an LED test, a mode switch or a command."""
    if facts.tests_leds or facts.latching is Latching.COMMANDS:
        return True
    return facts.latching is Latching.PLAIN and (facts.switches_mode or facts.sdo_echoes)


def _register_width(bits: int) -> int:
    """Of the registers that make up a chain of so many bits, which may be 0 for unknown."""
    if bits % 8 and bits <= MAX_WIDTH:
        return bits
    if bits and bits % 16 == 0:
        return 16
    return 8
