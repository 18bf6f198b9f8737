"""The timing limits that apply once for each latch. The link layer measures each clock.

The datasheets' timing diagrams were not available, so these readings of their tables are assumed:

    LE set-up       from the last rising clock to LE's rise
    LE hold         from LE's fall to the next rising clock
    mode set-up     between the rising clock and LE's rise that make a mode switch
    detection time  from LE's rise with OE low until OE rises or data is shifted
"""

from collections.abc import Sequence

from ..chips.shift_measures import Measure
from ..timing import LONG_AGO, Judge, Limit, Timebase
from .burst import Burst
from .pulse import Mark, Pulse
from .sampling import COARSE_PERIOD

_AT_THE_LATCH = (
    Measure.LE_HIGH,
    Measure.LE_SETUP,
    Measure.LE_HOLD,
    Measure.MODE_SETUP,
    Measure.DETECTION,
)


class LatchTiming:
    """Spans of `ample` ticks or more break no limit. It is 0 if the sample rate can show none."""

    def __init__(
        self, limits: "Sequence[Limit]", timebase: "Timebase | None", judge: Judge
    ) -> None:
        self.ample = 0
        for limit in limits:
            if timebase and limit.measure in _AT_THE_LATCH and limit.checkable(timebase):
                self.ample = max(self.ample, timebase.least(limit.min_ns))
        self._judge = judge
        self._rose = self._fell = self._last_clock = LONG_AGO
        self._clk_was_high = False  # as LE rose
        self._test = None  # type: Pulse | None  # the last LE pulse, if it ran an LED test

    def state(self) -> object:
        return self._test is None

    def skip_to(self, rose: int, fell: int) -> None:
        self._rose = rose
        self._fell = fell

    def clocks(self, times: "Sequence[int]", le: int) -> None:
        first = times[0]
        if le:
            if self._last_clock <= self._rose and not self._clk_was_high:
                self._span(Measure.MODE_SETUP, self._rose, first)
        elif self._last_clock <= self._fell and first - self._fell < self.ample:
            self._span(Measure.LE_HOLD, self._fell, first)
            self.test_ended(first - self._rose)
        self._last_clock = times[-1]

    def le_rose(self, tick: int, clk: int) -> None:
        self._rose = tick
        self._clk_was_high = bool(clk)
        self._test = None
        self._span(Measure.LE_SETUP, self._last_clock, tick)
        if clk:
            self._span(Measure.MODE_SETUP, self._last_clock, tick)

    def le_fell(self, tick: int) -> None:
        self._fell = tick
        self._span(Measure.LE_HIGH, self._rose, tick)

    def test_began(self, pulse: Pulse) -> None:
        self._test = pulse

    def test_ended(self, length: int) -> None:
        if self._test and self._judge.span(Measure.DETECTION, self._rose, length):
            self._test.mark(Mark.HURRIED)

    def _span(self, measure: str, start: int, end: int) -> None:
        if end - start < self.ample:
            self._judge.span(measure, start, end - start)


class MeanPeriod:
    """Judges a clock by its mean period over a burst, which is known far better than one period."""

    def __init__(
        self, limits: "Sequence[Limit]", timebase: "Timebase | None", judge: Judge
    ) -> None:
        self._timebase = timebase
        self._judge = judge
        self._least_ns = 0.0  # stays 0 if so fast a clock could not be sampled at all
        for limit in limits:
            if timebase and limit.measure == Measure.CLK_PERIOD:
                if timebase.ticks(limit.min_ns) > COARSE_PERIOD * timebase.slack:
                    self._least_ns = max(self._least_ns, limit.min_ns)

    def shortest_train(self, clocks: int) -> int:
        """The fewest ticks from the first of so many clocks to the last that break no limit."""
        periods = clocks - 1
        if self._timebase and self._least_ns and periods > 1:  # the link judges a single one
            return self._timebase.least(self._least_ns * periods)
        return 0

    def judge(self, burst: Burst) -> None:
        if self._least_ns and burst.count > 2:
            start, periods = burst.tick(0), burst.count - 1
            self._judge.train(Measure.CLK_PERIOD, start, burst.tick(periods) - start, periods)
