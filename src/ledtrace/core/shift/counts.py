"""Whether a burst has as many clocks as the chain has bits, and if not, why."""

from ..causes import shift as causes
from ..chips.shift import ShiftChip
from ..outbox import Outbox
from .burst import Burst
from .early_latch import keeps_pace
from .length import Length, least_sent
from .pulse import Mark, Pulse
from .register import Register
from .view import Board

_BYTE = 8
# Each of these is in times a burst's own gap between clocks.
# A sender may pause for twice its longest gap, so after less than that, more may have come before.
_REST_BEFORE_A_WHOLE_BURST = 2
# After a far longer rest, a first burst that ends in mid-byte may well be all there was.
_REST_BEFORE_A_RAGGED_BURST = 8
# No sender pauses for so long inside a byte.
_OUT_OF_STEP = 3
# Noise does not give so many clocks at one pace, however slow that is.
_LEAST_STEADY_CLOCKS = 4

_SHOWN_WORDS = 16  # of a burst with no latch after it


class Counts:
    """The capture starts at tick `origin`. If `surveyed`, the length rests on later bursts."""

    def __init__(
        self, chip: ShiftChip, width: int, board: Board, origin: int, surveyed: bool, out: Outbox
    ) -> None:
        self._takes_commands = chip.transparent
        self._own_memory = board.own_memory
        self._knows_later_bursts = surveyed
        self._width = width
        self._origin = origin
        self._out = out
        self._first_wait = 0  # the longest for a clock, in a cut first burst that may be noise

    def is_command(self, pulse: Pulse, length: Length) -> bool:
        """On chips that count the clocks under LE, less than a byte before them is no data."""
        if not (self._takes_commands and pulse.le_clocks) or pulse.clocks == length.bits:
            return False
        if Mark.PADDED in pulse.marks and pulse.le_clocks > 1 and pulse.clocks < length.bits:
            return True  # such a clock runs on between commands too
        before_le = pulse.clocks - pulse.le_clocks
        return before_le < _BYTE and pulse.clocks < 2 * self._width

    def may_be_cut(self, burst: Burst) -> bool:
        """Whether the capture starts too soon before a first burst to show that it is whole."""
        return burst.count <= _BYTE or not self._rested(burst, _REST_BEFORE_A_WHOLE_BURST)

    def began_with_strays(self, register: Register) -> bool:
        """Whether the few clocks of a cut burst came far more slowly than the next burst's."""
        if not 0 < register.shifted < _BYTE:
            return False
        return self._first_wait > _OUT_OF_STEP * register.burst.usual_gap()

    def judge(
        self,
        register: Register,
        pulse: Pulse,
        last: Pulse,
        tick: int,
        length: Length,
        short_le: bool,
    ) -> None:
        """The register's burst is latched at `tick`, and is not known to fit the chain.

        With `short_le`, LE's pulses are about a sample long.
        """
        burst = register.burst
        ragged = burst.count % least_sent(self._width) != 0
        if self._own_memory or (Mark.PADDED in pulse.marks and burst.count >= length.bits):
            return
        if pulse.first and self._is_cut(burst, pulse, ragged, length):
            self._report_cut(burst, pulse, tick)
            return
        if ragged:
            pulse.mark(Mark.RAGGED)
        if self.is_command(pulse, length):
            return

        start = burst.tick(0)
        numbers = {
            "clocks": burst.count,
            "width": self._width,
            "chain_bits": length.bits if length.known else 0,
            "by_sdo": bool(length.sdo_delay) and not length.given,
        }
        # The first of these that explains it stands.
        if Mark.COARSE in pulse.marks:
            self._out.report(causes.LOST_CLOCKS, start, tick, 1, **numbers)
        elif short_le and length.bits and burst.count % length.bits == 0:
            self._out.report(causes.LOST_LATCHES, start, tick, 1, **numbers)
        elif burst.count > length.bits and not ragged:
            self._out.report_once(causes.SPARE_BITS, start, tick, **numbers)
        elif _has_spare_clocks(burst, pulse, length):
            spare = {"clocks": burst.count, "chain_bits": length.bits}
            self._out.report_once(causes.SPARE_CLOCKS, start, tick, **spare)
        elif _is_odd(burst, length) and _is_dark(register, length):
            self._out.report_once(causes.DARK_MISCOUNT, start, tick, **numbers)
        elif self._is_second_part(burst, last, length):
            parts = {"before": last.clocks, "clocks": burst.count, "usual": length.usual}
            self._out.report(causes.SPLIT_BURST, start, tick, 1, **parts)
        else:
            self._out.report(causes.BIT_COUNT, start, tick, 1, **numbers)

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

    def _is_cut(self, burst: Burst, pulse: Pulse, ragged: bool, length: Length) -> bool:
        """Of the capture's first burst."""
        if burst.count < length.bits:
            return not (ragged and self._is_all_there(burst, length))
        # On a shared bus, or with a dummy word, the sender's bursts are longer than the chain.
        has_spare_clocks = _has_spare_clocks(burst, pulse, length)
        return ragged and self.may_be_cut(burst) and not has_spare_clocks

    def _is_second_part(self, burst: Burst, last: Pulse, length: Length) -> bool:
        """Two parts of whole words would be partial updates."""
        adds_up = last.clocks + burst.count == length.usual == length.bits
        return bool(adds_up and burst.count % self._width)

    def _rested(self, burst: Burst, gaps: int) -> bool:
        return burst.tick(0) - self._origin > gaps * burst.longest_gap()

    def _is_all_there(self, burst: Burst, length: Length) -> bool:
        """An interrupt can make a long rest too, so the later bursts must fit no better."""
        never_fits = self._knows_later_bursts and length.usual < length.bits
        return never_fits and burst.count > 1 and self._rested(burst, _REST_BEFORE_A_RAGGED_BURST)

    def _report_cut(self, burst: Burst, pulse: Pulse, tick: int) -> None:
        pulse.mark(Mark.CUT)
        longest = burst.longest_gap()
        if burst.count == 1:  # a lone clock has no pace of its own, only the wait for it
            self._first_wait = burst.tick(0) - self._origin
        elif burst.count < _LEAST_STEADY_CLOCKS or not keeps_pace(longest, burst.shortest_gap()):
            self._first_wait = longest
        self._out.report(causes.CUT_START, burst.tick(0), tick, clocks=burst.count)


def stands_apart(gap: int, longest_after: int) -> bool:
    """Whether a gap parts spare clocks from the burst after them. It takes numpy's arrays too."""
    return gap > _OUT_OF_STEP * longest_after


def _has_spare_clocks(burst: Burst, pulse: Pulse, length: Length) -> bool:
    """Whether its surplus came before the data, and not among it."""
    spare = burst.count - length.bits
    if spare <= 0 or not length.known:
        return False
    if pulse.first and spare < _BYTE and length.usual == length.bits:  # as the pins were set up
        return True
    return stands_apart(burst.gap_before(spare), burst.longest_gap(first=spare))


def _is_odd(burst: Burst, length: Length) -> bool:
    """Whether the sender usually does otherwise. What repeats is what it means."""
    return bool(length.usual) and burst.count != length.usual


def _is_dark(register: Register, length: Length) -> bool:
    """Whether the latch takes only zeros, and would have with any count."""
    burst = register.burst
    left_inside = register.bits(length.bits)[burst.count :]
    return "1" not in burst.sdi and not left_inside.strip("0")
