"""What the wires did around each latch, held against the bus's rules and marked on its Pulse."""

from collections.abc import Sequence

from ..causes.shift import AMBIGUOUS_EDGE, GHOSTING, LE_FLOATS
from ..chips.shift import ShiftChip
from ..chips.shift_measures import Measure
from ..outbox import Outbox
from ..timing import Limit, Spans, Timebase, how_long
from .burst import Burst
from .early_latch import EarlyLatch
from .pulse import Mark, Pulse
from .sampling import Sampling
from .spi_mode import SpiMode
from .spikes import ClkSpikes, LeSpikes
from .timing import LatchTiming, MeanPeriod
from .view import Board, View

_MARKS_OF_THE_PULSE = {
    Measure.SDI_TIE: Mark.SDI_TIE,
    Measure.LE_TIE: Mark.LE_TIE,
    Measure.LE_NOISE: Mark.LE_NOISE,
    Measure.FALL_TIE: Mark.FALL_TIE,
}
# These spans begin as LE rises, and may end after it has fallen again.
_MARKS_OF_THE_TEST = {
    Measure.DETECTION: Mark.MAYBE_HURRIED,
    Measure.OE_TIE: Mark.OE_TIE,
    Measure.ROW_TIE: Mark.ROW_TIE,
}
# A link that does not know the chip reports these for any.
_ONLY_FOR_A_TEST = frozenset([Measure.FALL_TIE] + list(_MARKS_OF_THE_TEST))
_MARKS_OF_THE_BITS = frozenset([Mark.SDI_TIE, Mark.CLK_SPIKE])

_AMBIGUOUS = {
    Measure.SDI_TIE: {"line": "SDI", "reading": "SDI's new value is taken"},
    Measure.LE_TIE: {"line": "LE", "reading": "CLK is taken to be first"},
}


class BusWatch:
    """`pulse` is the one in hand: from the end of the `last` LE pulse to the end of the next."""

    def __init__(
        self,
        chip: ShiftChip,
        limits: "Sequence[Limit]",
        timebase: "Timebase | None",
        view: View,
        board: Board,
        out: Outbox,
        le_balance: "int | None",
    ) -> None:
        self.pulse = Pulse(first=True)
        self.last = Pulse()
        self.sampling = Sampling(timebase, view.sees_rate, out)
        self.mean_period = MeanPeriod(limits, timebase, out.judge)
        self.le_spikes = LeSpikes(timebase, out, le_balance)
        self._clk_spikes = ClkSpikes(timebase, out)
        self._timing = LatchTiming(limits, timebase, out.judge)
        self._spi_mode = SpiMode(timebase, out)
        # One clock after LE's rise is how firmware switches the detection mode.
        self._early_latch = EarlyLatch(2 if chip.detects else 1, out)
        self._lights = True  # whether the last latch may have turned any output on
        self._chip = chip
        self._timebase = timebase
        self._sees_le = view.sees_every_edge()
        self._may_latch_early = self._sees_le and not (chip.transparent or board.own_memory)
        self._is_panel = board.panel  # or a row has been told
        self._out = out

    def spans(self, spans: Spans) -> None:
        """Take what the link reported. Its two forms do that in different orders."""
        for (measure, length), (start, count) in sorted(spans.items()):
            if self._chip.detects or measure not in _ONLY_FOR_A_TEST:
                self._mark(measure, length)
                self._judge_span(measure, start, length, count)

    def _mark(self, measure: str, length: int) -> None:
        if measure in _MARKS_OF_THE_PULSE:
            self.pulse.mark(_MARKS_OF_THE_PULSE[measure])
        elif measure in _MARKS_OF_THE_TEST:
            outlasted_its_pulse = length > 0 and not self.pulse.was_seen_to_rise()
            pulse = self.last if outlasted_its_pulse else self.pulse
            pulse.mark(_MARKS_OF_THE_TEST[measure])

    def _judge_span(self, measure: str, start: int, length: int, count: int) -> None:
        if measure in _AMBIGUOUS:
            self._out.report(AMBIGUOUS_EDGE, start, start + 1, count, **_AMBIGUOUS[measure])
        if measure == Measure.CLK_PERIOD:
            self.sampling.period(start, length, self.pulse)

        if measure in (Measure.SDI_TIE, Measure.SDI_LATE):
            self._spi_mode.add(start, length, count)
        elif measure == Measure.CLK_SPIKE:
            self._clk_spikes.add(start, length, count)
        elif measure == Measure.LE_NOISE:
            self._out.report(LE_FLOATS, start, start + 1, count)
        elif measure == Measure.DETECTION:
            self._timing.test_ended(length)
        elif measure == Measure.GHOST and self._lights:
            lasted = how_long(self._timebase, length)
            self._out.report(GHOSTING, start, start + length, count, length=lasted)
        else:
            self._out.judge.span(measure, start, length, count)

    def clocks(self, times: "Sequence[int]", le: int) -> None:
        if le:
            self.pulse.add_le_clocks(len(times))
        if self._timing.ample:
            self._timing.clocks(times, le)
        self._early_latch.clocks(times)

    def address(self, row: "int | None", shown: "int | None") -> None:
        self._is_panel = True
        self.pulse.address(row, shown)

    def le_rose(self, tick: int, clk: int, chain_bits: int) -> None:
        self.pulse.rise(tick, clk)
        self._timing.le_rose(tick, clk)
        self._early_latch.judge(tick, chain_bits)

    def judge_clocks(self, burst: Burst) -> None:
        """The clocks so far, whether or not a latch follows."""
        if self._clk_spikes.found:
            self._clk_spikes.judge(burst, self.pulse)
        if self._spi_mode.edges and self._spi_mode.judge(burst, self._is_panel):
            self.pulse.mark(Mark.SDI_ON_RISE)

    def judge_latched(self, burst: Burst) -> None:
        self.pulse.take_burst(burst.count)
        self._judge_complete(burst)
        if self._may_latch_early:
            self._early_latch.latched(burst)

    def _judge_complete(self, burst: Burst) -> None:
        self.judge_clocks(burst)
        self.sampling.judge(burst, self.pulse)
        self.mean_period.judge(burst)

    def latched(self, bits: str, runs_test: bool) -> None:
        self._lights = "1" in bits or "?" in bits
        if runs_test:
            self._timing.test_began(self.pulse)

    def le_fell(self, tick: int, data_ended: bool) -> None:
        """If the data has ended with LE still high, the pulse's length is not known."""
        pulse = self.pulse
        pulse.fall(tick)
        if self._clk_spikes.found:  # among the clocks under LE
            self._clk_spikes.judge(Burst(), pulse)
        if not data_ended:
            self._timing.le_fell(tick)
            if self._sees_le and pulse.was_seen_to_rise():
                self.le_spikes.judge(pulse, self.last.fell)
        self.sampling.report()
        self.last = pulse
        self.pulse = self._pulse_after(pulse)

    def _pulse_after(self, last: Pulse) -> Pulse:
        """On a plain register, the clocks under LE are the start of the next burst."""
        if self._chip.transparent or self._chip.detects:
            return Pulse()
        pulse = Pulse(first=not last.was_seen_to_rise())
        if pulse.first:
            pulse.mark(*last.marks)
        elif last.le_clocks:
            pulse.mark(*(last.marks & _MARKS_OF_THE_BITS))
        return pulse

    def finish(self, end: int, burst: Burst, chain_bits: int) -> None:
        """`burst` has no latch after it."""
        self._judge_complete(burst)
        self._early_latch.judge(end, chain_bits)
        self.sampling.report()

    # For passing over latches in bulk; see `ShiftChain.state`.

    def state(self) -> object:
        parts = (self.sampling, self.le_spikes, self._timing, self._spi_mode, self._early_latch)
        return (self.pulse.marks, self.last.clocks, self._lights) + tuple(
            [part.state() for part in parts]
        )

    def horizon(self) -> int:
        return max(self._timing.ample, self.le_spikes.horizon())

    def skip_to(self, rose: int, fell: int) -> None:
        self.last.fall(fell)
        self._timing.skip_to(rose, fell)
