"""Which chips a signal leaves possible, and which of them to decode it as."""

from typing import TYPE_CHECKING

from ..core.chips import ONE_WIRE_CHIPS, SHIFT_CHIPS, Chip, find_chip
from ..core.settings import MAX_WIDTH
from .result import Fit
from .shift.latching import Latching

if TYPE_CHECKING:
    from .one_wire import OneWireFacts
    from .shift.facts import ShiftFacts

_COMMONEST_STRIP = "ws2812b"
_PLAIN_REGISTER = "shift"


def shift_fit(facts: "ShiftFacts") -> Fit:
    bits = facts.sdo_delay or facts.usual_burst
    chips = list(SHIFT_CHIPS)
    if bits % 8 == 0:  # other counts may come of spikes or lost clocks, and rule nothing out
        chips = [chip for chip in chips if bits % chip.width == 0]
    if facts.tests_leds:
        chips = [chip for chip in chips if chip.detects]
    elif facts.latching in (Latching.COMMANDS, Latching.HALVES):
        chips = [chip for chip in chips if not chip.detects]
    count = facts.sdo_delay // chips[0].width or None
    if _needs_a_real_chip(facts):
        return Fit(list(chips), bits, count, chips[0])
    return Fit(list(chips), bits, count, find_chip(_PLAIN_REGISTER), _register_width(bits))


def _needs_a_real_chip(facts: "ShiftFacts") -> bool:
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


def one_wire_fit(facts: "OneWireFacts") -> Fit:
    chips: list[Chip] = [chip for chip, _ in facts.fits]
    plainest: Chip = find_chip(_COMMONEST_STRIP)
    if chips and plainest not in chips:
        plainest = chips[0]
    if not facts.whole:  # a frame that may be cut rules nothing out
        others = [chip for chip in ONE_WIRE_CHIPS if chip not in chips]
        return Fit([*chips, *others], facts.bits, None, plainest)
    counts = {count for _, count in facts.fits}
    return Fit(chips, facts.bits, counts.pop() if len(counts) == 1 else None, plainest)
