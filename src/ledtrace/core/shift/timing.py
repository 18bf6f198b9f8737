"""Timing verdicts on the CLK/SDI/LE bus, and whether it was sampled fast enough.

The link measures each clock; what happens once for each latch is measured here. The datasheets'
timing diagrams were not available, so these readings of their tables are assumed:

    LE set-up       from the last rising clock to LE's rise
    LE hold         from LE's fall to the next rising clock
    mode set-up     between the rising clock and LE's rise that make a mode switch
    detection time  from LE's rise with OE low until OE rises or data is shifted
"""

from collections.abc import Sequence

from ..outbox import Outbox
from ..timing import FOREVER, LONG_AGO, Limit, Timebase
from .burst import Burst
from .link import COARSE_PERIOD
from .pulse import Pulse  # noqa: F401 (named in a type comment)

_AT_THE_LATCH = ("le-high", "le-setup", "le-hold", "mode-setup", "detection")


class ShiftTiming:
    """`tested` is the last LE pulse, if it ran an LED test.

    `least` has the shortest span of each measure at the latch that breaks no limit. Unless
    `at_latch`, there is nothing to find there at this sample rate.
    """

    def __init__(
        self, out: Outbox, limits: "Sequence[Limit]", timebase: "Timebase | None", sees_rate: bool
    ) -> None:
        self.tested = None  # type: Pulse | None
        self.coarse = False  # clocks may have been lost
        self.least = dict.fromkeys(_AT_THE_LATCH, 0)
        self.train_ns = 0.0  # the shortest mean clock period, if a burst could show a shorter one
        self._coarse_at = FOREVER
        self._judge, self._warn = out.judge, out.warn
        self._slack = timebase.slack if timebase else 1
        self._beats, self._told = False, not sees_rate
        self._rose = self._fell = self._clock = LONG_AGO
        self._method_1 = 0
        for limit in limits:
            if timebase and limit.measure in _AT_THE_LATCH and limit.checkable(timebase):
                self.least[limit.measure] = timebase.least(limit.min_ns)
            elif timebase and limit.measure == "clk-period":
                if timebase.ticks(limit.min_ns) > COARSE_PERIOD * self._slack:
                    self.train_ns = max(self.train_ns, limit.min_ns)
        self._ample = max(self.least.values())
        self.at_latch = self._ample > 0

    def span(self, measure: str, start: int, length: int, count: int) -> None:
        """Take what the link reported."""
        if measure == "detection":
            self._time_test(length)
            return
        self._judge.span(measure, start, length, count)
        if measure == "clk-period" and length <= COARSE_PERIOD * self._slack:
            self.coarse, self._coarse_at = True, min(self._coarse_at, start)
        elif measure == "clk-period" and length <= (COARSE_PERIOD + 1) * self._slack:
            self._beats = True

    def unknown_periods(self) -> int:
        """Clock periods this long or longer can tell nothing new about the sampling."""
        if self.coarse and self._beats:
            return 0
        return (COARSE_PERIOD + (not self._beats)) * self._slack + 1

    def warn_if_coarse(self) -> None:
        """Periods of both two and three samples: the clock beats against the sampling."""
        if self.coarse and self._beats and not self._told:
            self._told = True
            message = (
                "clock periods took only two or three samples, so clocks may have been lost: "
                "sample at four times the clock rate or more, or look for ringing on CLK"
            )
            end = self._coarse_at + COARSE_PERIOD * self._slack
            self._warn("sample-rate", self._coarse_at, end, message)

    def clocks(self, first: int, last: int, le: int) -> None:
        if le:
            if self._clock <= self._rose and not self._method_1:
                self._judge.span("mode-setup", self._rose, first - self._rose)
        elif self._clock <= self._fell and first - self._fell < self._ample:
            self._judge.span("le-hold", self._fell, first - self._fell)
            self._time_test(first - self._rose)
        self._clock = last

    def le_rose(self, tick: int, clk: int) -> None:
        self._rose, self._method_1, self.tested = tick, clk, None
        if tick - self._clock < self._ample:
            self._judge.span("le-setup", self._clock, tick - self._clock)
            if clk:
                self._judge.span("mode-setup", self._clock, tick - self._clock)

    def le_fell(self, tick: int, ended: bool) -> None:
        self._fell = tick
        if tick - self._rose < self._ample and not ended:
            self._judge.span("le-high", self._rose, tick - self._rose)
        self.warn_if_coarse()

    def train(self, burst: Burst) -> None:
        if self.train_ns and burst.count > 2:
            start, periods = burst.tick(0), burst.count - 1
            self._judge.train("clk-period", start, burst.tick(periods) - start, periods)

    def _time_test(self, length: int) -> None:
        if self.tested and self._judge.span("detection", self._rose, length):
            self.tested.hurried = True
