"""The choice between open and short detection on the DM13C, DM11C and SE13C.

Method 1 is an LE pulse that starts while CLK is still high; method 2 is a clock pulse while LE is
high. Assumed: one LE pulse switches the mode once at most. No signal shows the mode, so once a
switch may have been missed, or seen where the chip saw none, the doubt lasts.
"""

from ..cause import Doubt
from ..causes import shift as causes
from ..causes import shift_doubts as doubts
from ..events import ModeSwitch
from ..outbox import Outbox
from . import evidence
from .pulse import Mark, Pulse

_OTHER_MODE = {"open": "short", "short": "open"}

# Two switches in a row are how firmware looks for shorts once. A third is a clock idling high.
_IDLES_HIGH_AFTER = 3
# The LE pulses of one firmware do not differ in width by over so many times.
_MOST_WIDTH_RATIO = 4
_BYTE = 8


class Strays:
    """Watches the pulses before the first whole burst for lines that float, as at power-up.

    Firmware may start with one switch that has no data, or with like latches of nothing.
    """

    def __init__(self) -> None:
        self.found = False
        self.has_begun = False  # a whole burst has been latched
        self._began_with_a_switch = False
        self._first_width = 0  # of the first LE pulse with no data

    def see(self, pulse: Pulse) -> None:
        ragged = Mark.RAGGED in pulse.marks
        has_a_byte = pulse.clocks >= _BYTE
        if ragged and not (pulse.first and has_a_byte):
            self.found = True
        elif pulse.overlaps() and not has_a_byte:
            self._began_with_a_switch = pulse.first and not pulse.clocks
            self.found = self.found or not self._began_with_a_switch
        elif not pulse.clocks and self._began_with_a_switch:
            self.found = True
        elif not pulse.clocks and pulse.was_seen_to_rise():
            self._compare_width(pulse.fell - pulse.rose)
        self.has_begun = has_a_byte and not ragged

    def _compare_width(self, width: int) -> None:
        self._first_width = self._first_width or width
        shorter, longer = sorted([width, self._first_width])
        if longer > _MOST_WIDTH_RATIO * shorter:
            self.found = True


class Modes:
    """Follows the `mode`. `doubt` says why it can no longer be known, if so."""

    def __init__(self, mode: str, origin: int, clk_at_start: int, out: Outbox) -> None:
        self.mode = mode
        self.doubt = None  # type: Doubt | None
        self._origin = origin
        self._out = out
        self._strays = Strays()
        self._high_in_a_row = 1 if clk_at_start else 0  # latches with CLK high
        self._cut_switch = None  # type: Pulse | None  # until the next burst

    def state(self) -> object:
        """None while the start of the capture is still being judged."""
        if not self.doubt and (self._cut_switch or not self._strays.has_begun):
            return None
        return self.mode, self.doubt, self._high_in_a_row

    def distrust(self, doubt: Doubt) -> None:
        """The first reason stands."""
        self.doubt = self.doubt or doubt

    def see(self, pulse: Pulse, chain_bits: int) -> "ModeSwitch | None":
        if not self.doubt:
            self._check(pulse, chain_bits)
        return self.follow(max(pulse.rose, self._origin), pulse.fell, pulse.clk, pulse.le_clocks)

    def _check(self, pulse: Pulse, chain_bits: int) -> None:
        if not self._strays.has_begun:
            self._strays.see(pulse)
        if pulse.marks or pulse.overlaps() or self._strays.found:
            for doubt in evidence.of_mode(pulse, self._strays.found):
                self.distrust(doubt)
        if self._cut_switch and pulse.clocks:
            # Only the next burst can show whether a switch came at the end of a cut one.
            is_the_rest = self._cut_switch.clocks + pulse.clocks == chain_bits
            if is_the_rest or Mark.RAGGED in pulse.marks:
                self.distrust(doubts.MODE_IN_BURST)
            self._cut_switch = None
        if pulse.overlaps() and Mark.CUT in pulse.marks and not self.doubt:
            self._cut_switch = pulse

    def follow(self, start: int, end: int, clk: int, le_clocks: int) -> "ModeSwitch | None":
        """An LE pulse that began with CLK at level `clk`, and held so many rising clocks."""
        self._high_in_a_row = min(self._high_in_a_row + 1, _IDLES_HIGH_AFTER) if clk else 0
        overlaps = clk + le_clocks
        if not overlaps:
            return None
        self.mode = _OTHER_MODE[self.mode]
        if overlaps > 1:
            extra = overlaps - 1
            self._out.report(
                causes.EXTRA_CLOCKS, start, end, extra, clocks=le_clocks, clk_was_high=bool(clk)
            )
        if self._high_in_a_row == _IDLES_HIGH_AFTER:
            self._out.report(causes.MODE_EVERY_LATCH, start, end)
        return ModeSwitch(start, end, self.mode, method=1 if clk else 2)
