"""The wrong SPI mode: nearly every edge of SDI comes with a rising clock, or just after it.

The chip then takes the bit before. The rules are plain arithmetic, so they take numpy's arrays too.
"""

from ..causes.shift import CLOCK_PHASE, SPI_MODE
from ..outbox import Outbox
from ..timing import Timebase
from .burst import Burst

# A sender's data follows the clock edge that moves it within so long.
LATE_SDI_NS = 15
# Sampling and jitter put a few of the edges later than that.
_LEAST_SHARE = 0.8
# One or two edges may be chance, until the mistake has been seen once.
LEAST_EDGES = 3
# On a fast clock, data that is meant to move at the fall comes as soon, but later in the period.
_LATEST_IN_PERIOD = 0.2


def most_edges(edges: int, changes: int) -> bool:
    """Whether these are nearly all of a burst's `changes` of SDI."""
    return edges >= _LEAST_SHARE * changes


def follow_the_rise(edges: int, mean_delay: float, latest: float, period: int) -> bool:
    """In ticks. Each delay is only good to a sample, but their mean is close to the true one."""
    error = 0.5 / edges**0.5  # type: float
    return (mean_delay <= latest + error) & (mean_delay <= _LATEST_IN_PERIOD * period)


class SpiMode:
    """`edges` counts those of the burst in hand that came with the rising clock."""

    def __init__(self, timebase: "Timebase | None", out: Outbox) -> None:
        self.edges = 0
        self._delays = 0  # their sum, in ticks
        self._start = 0
        self._latest = LATE_SDI_NS / timebase.ns(1) if timebase else 0
        self._seen_before = False
        self._out = out

    def state(self) -> object:
        return self.edges, self._delays, self._seen_before

    def add(self, start: int, delay: int, count: int) -> None:
        self._start = min(self._start, start) if self.edges else start
        self.edges += count
        self._delays += delay * count

    def judge(self, burst: Burst, is_panel: bool) -> bool:
        """Whether the burst has the mistake."""
        found = self._has_the_signs(burst)
        if found:
            self._seen_before = True
            cause = CLOCK_PHASE if is_panel else SPI_MODE
            self._out.report(cause, self._start, self._start + 1, self.edges)
        self.edges = self._delays = 0
        return found

    def _has_the_signs(self, burst: Burst) -> bool:
        edges = self.edges
        if burst.count < 2 or (edges < LEAST_EDGES and not self._seen_before):
            return False
        changes = burst.sdi.count("01") + burst.sdi.count("10")
        if not most_edges(edges, changes):
            return False
        return follow_the_rise(edges, self._delays / edges, self._latest, burst.gap_before(1))
