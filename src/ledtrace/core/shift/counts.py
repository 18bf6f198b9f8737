"""Whether a burst has as many clocks as the chain has bits, and if not, why."""

from ..cause import Cause
from ..causes import shift as causes
from ..chips.shift import ShiftChip
from ..outbox import Outbox
from .burst import Burst
from .length import Length, least_sent
from .pulse import Mark, Pulse

_BYTE = 8
# Each of these is in times a burst's own gap between clocks.
# A sender may pause for twice its longest gap, so after less than that, more may have come before.
_REST_BEFORE_A_WHOLE_BURST = 2
# It takes a far longer rest to blame the sender for a first burst that ends in mid-byte.
_REST_BEFORE_A_RAGGED_BURST = 8
# No sender pauses for so long inside a byte.
_OUT_OF_STEP = 3

_SHOWN_WORDS = 16  # of a burst with no latch after it


class Counts:
    """The capture starts at tick `origin`."""

    def __init__(self, chip: ShiftChip, width: int, origin: int, out: Outbox) -> None:
        self._takes_commands = chip.transparent
        self._width = width
        self._origin = origin
        self._out = out
        self._first_wait = 0  # the longest for a clock, in a cut burst of under a byte

    def is_command(self, pulse: Pulse, length: Length) -> bool:
        """On chips that count the clocks under LE, less than a byte before them is no data."""
        if not (self._takes_commands and pulse.le_clocks) or pulse.clocks == length.bits:
            return False
        before_le = pulse.clocks - pulse.le_clocks
        return before_le < _BYTE and pulse.clocks < 2 * self._width

    def may_be_cut(self, burst: Burst) -> bool:
        """Whether the capture starts too soon before a first burst to show that it is whole."""
        return burst.count <= _BYTE or not self._rested(burst, _REST_BEFORE_A_WHOLE_BURST)

    def began_with_strays(self, burst: Burst) -> bool:
        """Whether the few clocks of a cut burst came far more slowly than this next one's."""
        return self._first_wait > _OUT_OF_STEP * burst.usual_gap()

    def judge(self, burst: Burst, pulse: Pulse, tick: int, length: Length, short_le: bool) -> None:
        """The burst is latched at `tick`. With `short_le`, LE's pulses are about a sample long."""
        clocks = burst.count
        if not clocks or (clocks == length.bits and length.known):
            return
        ragged = clocks % least_sent(self._width) != 0
        if pulse.first and clocks < length.bits and not (ragged and self._is_all_there(burst)):
            self._report_cut(burst, pulse, tick)
            return
        if ragged:
            pulse.mark(Mark.RAGGED)
        cause = _cause_of_misfit(pulse, length, short_le)
        numbers = {
            "clocks": clocks,
            "width": self._width,
            "chain_bits": length.bits if length.known else 0,
            "by_sdo": bool(length.sdo_delay) and not length.given,
        }
        if cause is causes.BIT_COUNT and clocks > length.bits and not ragged:
            self._out.report_once(causes.SPARE_BITS, burst.tick(0), tick, **numbers)
        elif not self.is_command(pulse, length):
            self._out.report(cause, burst.tick(0), tick, 1, **numbers)

    def report_unlatched(self, burst: Burst, le_pulsed: bool) -> None:
        start, end = burst.span(0, burst.count)
        self._out.report(
            causes.CUT_END,
            start,
            end,
            clocks=burst.count,
            le_pulsed=le_pulsed,
            first_bits=burst.sdi[: _SHOWN_WORDS * self._width],
            width=self._width,
        )

    def _rested(self, burst: Burst, gaps: int) -> bool:
        return burst.tick(0) - self._origin > gaps * burst.longest_gap()

    def _is_all_there(self, burst: Burst) -> bool:
        return burst.count > 1 and self._rested(burst, _REST_BEFORE_A_RAGGED_BURST)

    def _report_cut(self, burst: Burst, pulse: Pulse, tick: int) -> None:
        pulse.mark(Mark.CUT)
        if burst.count < _BYTE:
            self._first_wait = max(burst.tick(0) - self._origin, burst.longest_gap())
        self._out.report(causes.CUT_START, burst.tick(0), tick, clocks=burst.count)


def _cause_of_misfit(pulse: Pulse, length: Length, short_le: bool) -> Cause:
    if Mark.COARSE in pulse.marks:
        return causes.LOST_CLOCKS
    if short_le and length.bits and pulse.clocks % length.bits == 0:
        return causes.LOST_LATCHES
    return causes.BIT_COUNT
