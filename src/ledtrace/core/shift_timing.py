"""Timing verdicts on the CLK/SDI/LE bus, and whether it was sampled fast enough.

The link measures each clock; what happens once for each latch is measured here. The datasheets'
timing diagrams were not available, so these readings of their tables are assumed:

    LE set-up       from the last rising clock to LE's rise
    LE hold         from LE's fall to the next rising clock
    mode set-up     between the rising clock and LE's rise that make a mode switch
    detection time  from LE's rise with OE low until OE rises or data is shifted
"""

from collections.abc import Callable, Sequence

from .burst import Burst
from .monitor import LedTest  # noqa: F401 (named in a type comment)
from .shift_link import COARSE_PERIOD
from .timing import FOREVER, LONG_AGO, Judge, Limit, Timebase

_AT_THE_LATCH = ("le-high", "le-setup", "le-hold", "mode-setup", "detection")
_HURRIED = "the test was given less than the datasheet's detection time"


class ShiftTiming:
    """`test` is the last latch's LED test, if it ran one.

    Unless `at_latch` or `in_trains`, the methods for those have nothing to find at this rate.
    """

    def __init__(
        self,
        judge: Judge,
        limits: "Sequence[Limit]",
        timebase: "Timebase | None",
        warn: "Callable[..., None]",
    ) -> None:
        self.test = None  # type: LedTest | None
        self.coarse_at = FOREVER
        self._judge = judge
        self._warn = warn
        self._slack = timebase.slack if timebase else 1
        self._beats = self._told = False
        self._rose = self._fell = self._clock = LONG_AGO
        self._method_1 = 0
        self._ample = 0  # no span at the latch that is this long breaks a limit
        self.in_trains = False
        for limit in limits:
            if timebase and limit.measure in _AT_THE_LATCH and limit.checkable(timebase):
                self._ample = max(self._ample, timebase.least(limit.min_ns))
            elif timebase and limit.measure == "clk-period":
                self.in_trains |= timebase.ticks(limit.min_ns) > COARSE_PERIOD * self._slack
        self.at_latch = self._ample > 0

    def span(self, measure: str, start: int, length: int, count: int) -> None:
        """Take what the link reported."""
        if measure == "detection":
            self._time_test(length)
            return
        self._judge.span(measure, start, length, count)
        if measure == "clk-period" and length <= COARSE_PERIOD * self._slack:
            self.coarse_at = min(self.coarse_at, start)
        elif measure == "clk-period" and length <= (COARSE_PERIOD + 1) * self._slack:
            self._beats = True

    def warn_if_coarse(self) -> None:
        """Periods of both two and three samples: the clock beats against the sampling."""
        if self._beats and not self._told:
            self._told = True
            message = (
                "clock periods took only two or three samples, so clocks may have been lost: "
                "sample at four times the clock rate or more, or look for ringing on CLK"
            )
            end = self.coarse_at + COARSE_PERIOD * self._slack
            self._warn("sample-rate", self.coarse_at, end, message)

    def clocks(self, first: int, last: int, le: int) -> None:
        if le:
            if self._clock <= self._rose and not self._method_1:
                self._judge.span("mode-setup", self._rose, first - self._rose)
        elif self._clock <= self._fell and first - self._fell < self._ample:
            self._judge.span("le-hold", self._fell, first - self._fell)
            self._time_test(first - self._rose)
        self._clock = last

    def le_rose(self, tick: int, clk: int) -> None:
        self._rose = tick
        self._method_1 = clk
        if tick - self._clock < self._ample:
            self._judge.span("le-setup", self._clock, tick - self._clock)
            if clk:
                self._judge.span("mode-setup", self._clock, tick - self._clock)

    def le_fell(self, tick: int) -> None:
        self._fell = tick
        if tick - self._rose < self._ample:
            self._judge.span("le-high", self._rose, tick - self._rose)

    def train(self, burst: Burst) -> None:
        if burst.count > 2:
            start, periods = burst.tick(0), burst.count - 1
            self._judge.train("clk-period", start, burst.tick(periods) - start, periods)

    def _time_test(self, length: int) -> None:
        if self.test and self._judge.span("detection", self._rose, length):
            if _HURRIED not in self.test.doubts:
                self.test.doubts.append(_HURRIED)
