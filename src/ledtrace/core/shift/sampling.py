"""Whether CLK was sampled fast enough for every clock to be seen.

A clock of 2.4 samples shows as periods of 2 and 3, and loses a pulse whenever its high or its low
falls between two samples. Ringing makes periods as short, but only one or two in a slow burst, so
it says nothing about any other burst.
"""

from ..causes.shift import SAMPLE_RATE
from ..outbox import Outbox
from ..timing import FOREVER, Timebase
from .burst import Burst
from .pulse import Mark, Pulse

# In samples. The first is the shortest period that can be seen at all.
COARSE_PERIOD = 2
_NEARLY_COARSE_PERIOD = 3


def longest_telling_period(timebase: "Timebase | None") -> int:
    """In ticks. Longer clock periods say nothing about the sampling."""
    return _NEARLY_COARSE_PERIOD * (timebase.slack if timebase else 1)


class Sampling:
    """It is `coarse` once a whole burst has been so fast that clocks may be lost in any."""

    def __init__(self, timebase: "Timebase | None", sees_rate: bool, out: Outbox) -> None:
        self.coarse = False
        self._coarse_period = COARSE_PERIOD * (timebase.slack if timebase else 1)
        self._nearly_coarse_period = longest_telling_period(timebase)
        self._first_coarse_at = FOREVER
        self._drifts = False  # periods of three samples came too, so it is no exact half rate
        self._to_be_told = sees_rate
        self._out = out

    def state(self) -> object:
        return self.coarse, self._drifts, self._to_be_told

    def unknown_periods(self) -> int:
        """Clock periods of so many ticks or more can tell it nothing new."""
        if not self._drifts:
            return self._nearly_coarse_period + 1
        if not self.coarse:
            return self._coarse_period + 1
        return 0

    def period(self, start: int, length: int, pulse: Pulse) -> None:
        if length > self._nearly_coarse_period:
            return
        if length > self._coarse_period:
            self._drifts = True
        elif not self.coarse:
            pulse.mark(Mark.COARSE)
            self._first_coarse_at = min(self._first_coarse_at, start)

    def judge(self, burst: Burst, pulse: Pulse) -> None:
        """When the burst is complete."""
        if not self.coarse and Mark.COARSE in pulse.marks:
            self.coarse = burst.usual_gap() <= self._nearly_coarse_period
            if not self.coarse:
                self._first_coarse_at = FOREVER
        if self.coarse:
            pulse.mark(Mark.COARSE)

    def report(self) -> None:
        if self.coarse and self._drifts and self._to_be_told:
            self._to_be_told = False
            start = self._first_coarse_at
            self._out.report(SAMPLE_RATE, start, start + self._coarse_period)
