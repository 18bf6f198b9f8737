"""Which one-wire chips a signal leaves possible, and which of them to decode it as."""

from ..core.chips import Chip, OneWireChip
from ..core.chips.one_wire import ONE_WIRE_CHIPS
from .one_wire_facts import OneWireFacts
from .result import Fit

_COMMONEST_FIRST = ("ws2812b", "sk6812rgbw")
_SAMPLING_LEEWAY = 0.99  # of a reset: even at 5 MHz, a sample is less than the rest


def one_wire_fit(facts: OneWireFacts) -> Fit:
    fits = [(chip, count) for chip, count in facts.fits if _takes_the_reset(chip, facts)]
    fits = fits or facts.fits
    fitting = [chip for chip, _ in fits]
    chips = list(fitting)
    if not (facts.whole and chips):  # a frame that may be cut, or is wrong, rules nothing out
        chips += [chip for chip in ONE_WIRE_CHIPS if chip not in chips]
    plainest = _plainest(fitting or chips)
    counts = {count for _, count in fits}
    count = counts.pop() if facts.whole and len(counts) == 1 else None
    return Fit([_as_judged(chip, plainest) for chip in chips], facts.bits, count, plainest)


def _takes_the_reset(chip: OneWireChip, facts: OneWireFacts) -> bool:
    return facts.reset_ns is None or facts.reset_ns >= _SAMPLING_LEEWAY * 1000 * chip.reset_us


def _plainest(chips: list[OneWireChip]) -> OneWireChip:
    common = [chip for name in _COMMONEST_FIRST for chip in chips if chip.id == name]
    return (common or chips)[0]


def _as_judged(chip: OneWireChip, plainest: OneWireChip) -> Chip:
    """Where a common strip fits, a rarer chip's own limits are only worth a note."""
    if chip is not plainest and plainest.id in _COMMONEST_FIRST:
        return chip.with_family_limits()
    return chip
