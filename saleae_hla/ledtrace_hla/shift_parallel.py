"""The shift bus through Simple Parallel on both edges of CLK: D0 = SDI, D1 = SDO, D2 = LE.

A frame runs from one edge to the next and does not say which way CLK moved, unless D4 is CLK too.
LE shows only at those edges, so an ordinary latch is inferred from the pause that it leaves.
"""

from __future__ import annotations

from .core.cause import Doubt
from .core.errors import LedtraceError
from .core.timing import FOREVER
from .frames import NS, Input, may_be_stub
from .late_sdo import ParallelSdo
from .parallel_start import Start, StartFinder
from .shift_bus import WRONG_INPUT, Bus
from .single_edges import LE, SDI, SDO, SingleEdges
from .unseen_latches import UnseenLatches

# After so long a high, SDO has moved by the falling clock.
_SDO_SETTLED = 30 * NS
# If LE is high on both sides of a low of so many times CLK's shortest, it pulsed twice.
_GAP_OF_TWO_PULSES = 8

_LATCH_UNSEEN = Doubt("Simple Parallel does not see an ordinary latch, so it is inferred")


def _sdo(frame: Input) -> int:
    return 1 if frame.data["data"] & SDO else 0


class ParallelInput:
    """Holds the frames back until they have shown which way CLK moves."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._single_edges = SingleEdges()
        self._finder = StartFinder(bus.settings.width)
        self._reader: EdgeReader | None = None

    def feed(self, frame: Input) -> None:
        if not frame.is_parallel():
            raise LedtraceError(WRONG_INPUT)
        if frame.stretched and self._single_edges.proved_by(frame.data["data"]):
            raise LedtraceError(WRONG_INPUT)
        if self._reader:
            self._reader.edge(frame)
        elif start := self._finder.add(frame):
            self._reader = EdgeReader(self._bus, start)
            for held in start.frames:
                self._reader.edge(held)


class EdgeReader:
    """From frames to the bus's edges."""

    def __init__(self, bus: Bus, start: Start) -> None:
        settings = bus.settings
        self._bus = bus
        self._sample = start.timebase.slack
        self._assumption = start.assumption
        self._sdo = ParallelSdo(self._sample)
        given = (settings.chips or 0) * settings.width
        self._latches = UnseenLatches(settings.width, given, self._sample)
        self._last: Input | None = None
        self._clk = 0 if start.rises_first else 1
        self._clocks = 0  # in this burst
        self._high = 0  # the last clock's length
        self._shortest = [FOREVER, FOREVER]  # low and high, in the capture
        self._le_rise: tuple[int, int] | None = None  # while LE is high: the edges around its rise
        bus.sees_le_clocks = True
        bus.method_doubts[1] = "LE's rise is not seen, only that CLK stayed high for it"
        # A steady clock's edges fit a far lower sample rate than the true one.
        origin = start.frames[0].start
        bus.connect(start.timebase, origin, self._sdo, [_LATCH_UNSEEN], knows_rate=False)

    def edge(self, frame: Input) -> None:
        last, self._last = self._last, frame
        if last:
            self._between(last, frame)
        self._clk = 1 - self._clk
        if self._clk:
            self._rise(frame, last)
        else:
            self._fall(frame, last)
        if last and may_be_stub(frame, last.length, self._sample) and self._seems_last(frame):
            self._perhaps_end(frame)

    def _between(self, last: Input, frame: Input) -> None:
        """What LE did between two edges of CLK."""
        clk, gap = self._clk, frame.start - last.start
        le = bool(frame.data["data"] & LE)
        is_mode_switch = le and self._bus.settings.chip.detects
        if clk and _sdo(last) != _sdo(frame):
            self._sdo.in_time += 1
        if self._le_rise:
            is_long = gap > _GAP_OF_TWO_PULSES * self._shortest[0] + self._sample
            if not le or (is_long and not clk):
                self._end_pulse(self._le_rise, last, frame.start)
        elif not is_mode_switch and self._latches.is_in_gap(clk, gap, self._clocks, le):
            self._infer_latch(last, frame.start, "from the clock count and the pause")
        elif self._clocks:
            self._latches.add_gap(clk, gap)
        self._shortest[clk] = min(self._shortest[clk], gap)
        if le and not self._le_rise:
            self._le_rise = (last.start, frame.start)
            self._bus.link.le_edge(last.start + 2, 1, clk)  # just after any pulse that ended there

    def _rise(self, frame: Input, last: Input | None) -> None:
        sdo = _sdo(frame)
        if last and not self._clocks:
            sdo = _sdo(last)  # from before any LED test; ParallelSdo puts it right
            self._sdo.first = (_sdo(frame), _sdo(frame))
        elif last and self._high >= _SDO_SETTLED and sdo != _sdo(last):
            self._sdo.late += 1
            sdo = _sdo(last)
        self._sdo.ever_high |= bool(_sdo(frame))
        self._bus.clock(frame.start, frame.data["data"] & SDI, sdo)
        if not (self._le_rise and self._bus.settings.chip.detects):
            self._clocks += 1

    def _fall(self, frame: Input, last: Input | None) -> None:
        self._high = frame.start - last.start if last else 0
        self._bus.link.clk_fall(frame.start)
        if self._clocks == 1 and last and not self._le_rise:
            self._sdo.first = (_sdo(last), _sdo(frame))

    def _chain_bits(self) -> int:
        """The clocks that a burst should have, or 0 if that is not known yet."""
        length = self._bus.chain.record.length
        return length.bits if length.settled else 0

    def _seems_last(self, stub: Input) -> bool:
        """Where samples are long, a stub looks like any other span; but a latch would not."""
        latch_is_due = not self._clk and self._clocks == self._chain_bits() > 0
        margin = min(self._sample, stub.length) / 2
        return latch_is_due or stub.length < self._shortest[self._clk] - margin

    def _perhaps_end(self, frame: Input) -> None:
        """The data ends here, or a live capture has been caught up with."""
        if self._clocks < self._chain_bits():
            return
        if self._le_rise:
            if not self._clk:
                self._end_pulse(self._le_rise, frame, frame.end)
        elif self._clocks and self._clocks % self._bus.settings.width == 0:
            how = "from the clock count: the data ends here, and there may be none"
            self._infer_latch(frame, frame.end, how)

    def _infer_latch(self, last: Input, until: int, how: str) -> None:
        self._bus.inferred = "the latch, " + how + self._assumption
        self._bus.link.le_edge(last.start + 1, 1, self._clk)
        self._end_burst(last, last.start, until)

    def _end_pulse(self, le_rise: tuple[int, int], last: Input, until: int) -> None:
        self._bus.inferred = ""
        self._le_rise = None
        chip = self._bus.settings.chip
        if chip.transparent:
            self._end_burst(last, last.start, until)
        elif chip.detects:
            self._end_burst(last, le_rise[0], until)
        else:  # the clocks under LE are the next burst's
            self._end_burst(last, *le_rise)

    def _end_burst(self, last: Input, start: int, until: int) -> None:
        """LE fell just after the edge `last`. The latch is shown from `start` to `until`."""
        self._bus.end_pulse(last.start + 1, start, until)
        self._clocks = 0
        self._latches.end_burst()
