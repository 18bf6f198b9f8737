"""The shift bus through Simple Parallel on both edges of CLK: D0 = SDI, D1 = SDO, D2 = LE.

A frame runs from one edge to the next and does not say which way CLK moved, unless D4 is CLK too.
LE shows only at those edges, so an ordinary latch is inferred from the pause that it leaves.
"""

from __future__ import annotations

from collections import deque

from .core.cause import Doubt
from .core.errors import LedtraceError
from .core.timing import FOREVER
from .frames import NS, Input, may_be_stub, timebase_of
from .late_sdo import ParallelSdo
from .shift_bus import WRONG_INPUT, Bus

_SDI, _SDO, _LE, _CLK = 1, 2, 4, 16
_MOST_HELD, _MOST_HELD_WITH_CLK = 20_000, 128
# After so long a high, SDO has moved by the falling clock.
_SDO_SETTLED = 30 * NS

_LATCH_UNSEEN = Doubt("Simple Parallel does not see an ordinary latch, so it is inferred")


class SingleEdges:
    """Looks for proof that frames come from only one edge of CLK.

    On both edges, D4 flips with each frame, and a bit of SDI lasts for two frames. A sender that
    clears SDI after each clock makes bits of one frame, but all its ones are then in step.
    """

    _ENOUGH = 64  # changes of SDI; later on, a stray spike must not stop the decoding

    def __init__(self) -> None:
        self._count = self._changes = 0
        self._before = self._last = 0
        self._lone: set[int] = set()  # whether odd or even frames had a bit to themselves
        self._ones: set[int] = set()

    def proved_by(self, value: int) -> bool:
        before, last = self._before, self._last
        self._before, self._last = last, value
        self._count += 1
        if self._count < 3 or self._changes > self._ENOUGH:
            return False
        if (before | last | value) & _CLK:
            self._changes = self._ENOUGH + 1
            return bool(last & value & _CLK)
        self._changes += (last ^ value) & _SDI
        if value & _SDI:
            self._ones.add(self._count % 2)
        if (before ^ last) & (last ^ value) & _SDI:
            self._lone.add(self._count % 2)
        return len(self._lone) == len(self._ones) == 2


class ParallelInput:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._width = bus.settings.width
        self._given = (bus.settings.chips or 0) * self._width
        self._held: list[Input] | None = []
        self._period = self._clocks = self._latch_gap = 0
        self._counted_gap = 0  # the last that was no pause, and taken for a latch by the count
        # The latest lows and highs of this burst: enough to hold a sender's gap between bytes,
        # or between words if the chain's length is there to tell that from a latch.
        window = self._width if self._given else 8
        self._recent: list[deque[int]] = [deque(maxlen=window), deque(maxlen=window)]
        self._shortest = [FOREVER, FOREVER]  # in the capture
        self._level = self._high = 0
        self._in_pulse = self._passed_pause = False
        self._first_burst = True
        self._last: Input | None = None
        self._assumption = ""
        self._single_edges = SingleEdges()
        bus.sees_le_clocks = True
        bus.method_doubts[1] = "LE's rise is not seen, only that CLK stayed high for it"

    def feed(self, frame: Input) -> None:
        if not frame.is_parallel():
            raise LedtraceError(WRONG_INPUT)
        if frame.stretched and self._single_edges.proved_by(frame.data["data"]):
            raise LedtraceError(WRONG_INPUT)
        held = self._held
        if held is None:
            self._edge(frame)
            return
        held.append(frame)
        if self._begin(held):
            self._held = None
            for frame in held:
                self._edge(frame)

    def _begin(self, held: list[Input]) -> bool:
        """Wait for the first pause or the end of the data: CLK is taken to be low there."""
        length = held[-1].length
        longest = max((frame.length for frame in held[-13:-1]), default=0)
        shortest = self._shortest[0]
        self._shortest[0] = min(shortest, length)
        has_clk = len(held) > 1 and (held[0].data["data"] ^ held[1].data["data"]) & _CLK
        enough = len(held) >= (_MOST_HELD_WITH_CLK if has_clk else _MOST_HELD)
        if len(held) < 5 or (shortest <= length <= 1.5 * longest and not enough):
            return False
        timebase = timebase_of([frame.start for frame in held])
        self._period = timebase.slack
        paused = self._is_pause(length, longest)
        ended = length < shortest - self._period / 2 or length < shortest / 2
        ended = ended and may_be_stub(held[-1], held[-2].length, self._period)
        if not (paused or ended or enough):
            return False
        if has_clk:
            rises_first = bool(held[0].data["data"] & _CLK)
        elif paused and (len(held) + 1) % (2 * self._width) == 0 and not self._passed_pause:
            # Whole words with the last clock held high, or a start in mid-pulse: the next tells.
            self._passed_pause = True
            return False
        else:
            rises_first = len(held) % 2 == 0
            dual = ", and Clock State to be Dual edge" if held[0].stretched else ""
            self._assumption = f"; CLK is taken to idle low{dual} (set D4 = CLK to be sure)"
        self._level = int(not rises_first)
        self._shortest = [FOREVER, FOREVER]
        self._sdo = ParallelSdo(self._period)
        # A steady clock's edges fit a far lower sample rate than the true one.
        self._bus.connect(timebase, held[0].start, self._sdo, [_LATCH_UNSEEN], knows_rate=False)
        return True

    def _is_pause(self, length: int, longest: int) -> bool:
        return 0 < 1.5 * longest < length and length >= longest + 1.5 * self._period

    def _edge(self, frame: Input) -> None:
        last, self._last = self._last, frame
        self._level ^= 1
        if last:
            self._between(last, frame)
        if self._level:
            self._rise(frame, last)
        else:
            self._high = frame.start - last.start if last else 0
            self._bus.link.clk_fall(frame.start)
            if self._clocks == 1 and last and not self._in_pulse:
                self._sdo.first = (_sdo(last), _sdo(frame))
        if last and may_be_stub(frame, last.length, self._period):
            # Where samples are long, a stub looks like any other span; but a latch would not.
            due = not self._level and self._clocks == self._chain() > 0
            if (
                due
                or frame.length < self._shortest[self._level] - min(self._period, frame.length) / 2
            ):
                self._perhaps_end(frame)

    def _chain(self) -> int:
        """The clocks that a burst should have, or 0 if that is not known yet."""
        length = self._bus.chain.record.length
        return length.bits if length.settled else 0

    def _rise(self, frame: Input, last: Input | None) -> None:
        sdo = _sdo(frame)
        if last and not self._clocks:
            sdo = _sdo(last)  # from before any LED test; ParallelSdo puts it right
            self._sdo.first = (_sdo(frame), _sdo(frame))
        elif last and self._high >= _SDO_SETTLED:
            self._sdo.late += sdo != _sdo(last)
            sdo = _sdo(last)
        self._sdo.ever_high |= bool(_sdo(frame))
        self._bus.clock(frame.start, frame.data["data"] & _SDI, sdo)
        if not (self._in_pulse and self._bus.settings.chip.detects):
            self._clocks += 1

    def _between(self, last: Input, frame: Input) -> None:
        """What LE did between two edges of CLK."""
        bus, level, gap = self._bus, self._level ^ 1, frame.start - last.start
        le = bool(frame.data["data"] & _LE)
        if level and _sdo(last) != _sdo(frame):
            self._sdo.in_time += 1
        if self._in_pulse:
            again = le and not level and gap > 8 * self._shortest[0] + self._period
            if again or not le:
                self._end_pulse(last, frame.start)
        elif not (le and bus.settings.chip.detects) and self._holds_latch(level, gap, le):
            self._infer_latch(last, level, frame.start, "from the clock count and the pause")
        elif self._clocks:
            self._recent[level].append(gap)
        self._shortest[level] = min(self._shortest[level], gap)
        if le and not self._in_pulse:
            self._in_pulse = True
            self._rise_span = (last.start, frame.start)
            bus.link.le_edge(last.start + 2, 1, level)

    def _holds_latch(self, level: int, gap: int, before_pulse: bool) -> bool:
        clocks, longest = self._clocks, max(self._recent[level], default=0)
        if not clocks:
            return False
        pause = self._is_pause(gap, longest)
        whole = clocks >= self._given if self._given else clocks % self._width == 0
        if level or before_pulse:
            return pause and whole
        as_before = 0 < 0.7 * self._latch_gap <= gap
        cut = self._first_burst and (clocks % self._width if self._given else clocks != 8)
        # A far longer pause shows that the count misled, as it does if a dummy byte is sent.
        overrules = 0 < 4 * self._counted_gap <= gap and clocks % self._width == 0
        if pause and (as_before or cut or overrules):
            found = True
        elif self._given:  # a sender may pause as long between words as for the latch
            found = whole and gap >= 0.7 * longest and (pause or not self._latch_gap)
        else:
            found = pause and whole
        if found and pause:
            self._latch_gap = min(self._latch_gap or gap, gap)
        elif found:
            self._counted_gap = gap
        return found

    def _perhaps_end(self, frame: Input) -> None:
        """The data ends here, or a live capture has been caught up with."""
        chain = self._chain()
        if self._in_pulse:
            if self._clocks >= chain and not self._level:
                self._end_pulse(frame, frame.end)
        elif self._clocks and self._clocks % self._width == 0 and self._clocks >= chain:
            how = "from the clock count: the data ends here, and there may be none"
            self._infer_latch(frame, self._level, frame.end, how)

    def _infer_latch(self, last: Input, clk: int, until: int, how: str) -> None:
        self._bus.inferred = "the latch, " + how + self._assumption
        self._bus.link.le_edge(last.start + 1, 1, clk)
        self._end_burst(last.start + 1, last.start, until)

    def _end_pulse(self, last: Input, until: int) -> None:
        self._bus.inferred = ""
        self._in_pulse = False
        chip = self._bus.settings.chip
        start = last.start if chip.transparent else self._rise_span[0]
        if not (chip.transparent or chip.detects):  # the clocks under LE are the next burst's
            until = self._rise_span[1]
        self._end_burst(last.start + 1, start, until)

    def _end_burst(self, tick: int, start: int, until: int) -> None:
        self._bus.end_pulse(tick, start, until)
        self._clocks = 0
        for spans in self._recent:
            spans.clear()
        self._first_burst = False


def _sdo(frame: Input) -> int:
    return int(bool(frame.data["data"] & _SDO))
