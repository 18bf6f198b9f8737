"""Datasheet limits, and verdicts on them that coarse sampling cannot falsify.

A span of m samples truly lasted between m - 1 and m + 1 sample periods, so it breaks a limit
only if that whole range does. At 100 MS/s, a clock period of 3 samples lasted 20 to 40 ns and may
have kept a minimum of 40 ns. One of 2 samples lasted 30 ns at most, and broke it.

Link layers know no chips. They are given `windows`, {measure: (least, most)} in ticks, and report
the spans outside them as {(measure, length): [first start, count]}.
"""

import math
from collections.abc import Iterable

from .cause import Cause
from .causes.common import TIMING
from .events import DecodeWarning
from .wording import duration, plural

TYPE_CHECKING = False
if TYPE_CHECKING:
    Spans = dict[tuple[str, int], list[int]]  # novermin
else:
    Spans = dict

FOREVER = 2**62
LONG_AGO = -(2**61)  # stands for an edge that was never seen

# A span lasts one sample or more. But a period takes two, and the edges of two lines may share one.
_FEWEST_SAMPLES = {
    "clk-period": 2,
    "bit-period": 2,
    "sdi-setup": 0,
    "le-setup": 0,
    "mode-setup": 0,
}
_EXACT_DECIMALS = 6  # of a tick; beyond them lies only the rounding of floats


class Timebase:
    """Ticks a second, and by how many ticks a measured span may be off (one sample, or none)."""

    def __init__(self, rate: int, slack: int = 1) -> None:
        self.rate = rate
        self.slack = slack

    def ns(self, ticks: float) -> float:
        return ticks * 1e9 / self.rate

    def _exact(self, ns: float) -> float:
        return round(ns * self.rate / 1e9, _EXACT_DECIMALS)

    def ticks(self, ns: float) -> int:
        """The fewest ticks that last `ns` or more."""
        return math.ceil(self._exact(ns))

    def least(self, ns: float) -> int:
        """The shortest span that may have lasted `ns`."""
        return self.ticks(ns) - self.slack

    def most(self, ns: float) -> int:
        """The longest span that may have lasted no more than `ns`."""
        return math.floor(self._exact(ns)) + self.slack

    def text(self, ticks: float) -> str:
        return duration(self.ns(ticks))


def how_long(timebase: "Timebase | None", ticks: float) -> str:
    return timebase.text(ticks) if timebase else plural(round(ticks), "sample")


class Limit:
    """One row of a datasheet's timing table, in nanoseconds.

    `cause` says in words what usually breaks it. `follows` are the rows of the table of causes
    that can break it too, or seem to, as a spike does a shortest pulse.
    """

    def __init__(
        self,
        measure: str,
        name: str,
        min_ns: float,
        max_ns: "float | None",
        cause: str,
        follows: "Iterable[Cause]" = (),
    ) -> None:
        self.measure = measure
        self.name = name
        self.min_ns = min_ns
        self.max_ns = max_ns
        self.cause = cause
        self.follows = tuple(follows)

    def window(self, timebase: Timebase) -> "tuple[int, int]":
        most = FOREVER if self.max_ns is None else timebase.most(self.max_ns)
        return timebase.least(self.min_ns), most

    def checkable(self, timebase: Timebase) -> bool:
        """Whether any span at this sample rate could be proved too short."""
        shortest_seen = _FEWEST_SAMPLES.get(self.measure, 1) * timebase.slack
        return timebase.least(self.min_ns) > shortest_seen

    def excess(self, ns: float) -> float:
        """By how much a span is outside the limit; 0 or less if it is inside."""
        too_long_by = 0 if self.max_ns is None else ns - self.max_ns
        return max(self.min_ns - ns, too_long_by)

    def worse(self, first_ns: float, second_ns: float) -> float:
        """The span that is further outside the limit; of two as far, the longer."""
        return max(first_ns, second_ns, key=lambda ns: (self.excess(ns), ns))

    def wanted(self) -> str:
        if self.max_ns is None:
            return "at least " + duration(self.min_ns)
        return "{} to {}".format(duration(self.min_ns), duration(self.max_ns))


def windows(limits: "Iterable[Limit]", timebase: "Timebase | None") -> "dict[str, tuple[int, int]]":
    """The tightest window of each measure, leaving out those that no span could break."""
    found = {}  # type: dict[str, tuple[int, int]]
    if timebase is None:
        return found
    for limit in limits:
        if limit.max_ns is not None or limit.checkable(timebase):
            least, most = limit.window(timebase)
            other_least, other_most = found.get(limit.measure, (least, most))
            found[limit.measure] = (max(least, other_least), min(most, other_most))
    return found


def tally(spans: Spans, measure: str, start: int, length: int, count: int = 1) -> None:
    """Add to a link layer's report. Spans of one measure must come in order."""
    start_and_count = spans.setdefault((measure, length), [start, 0])
    start_and_count[1] += count


class Breach:
    """The spans that broke one limit within a latch or frame."""

    def __init__(self, limit: Limit, timebase: Timebase) -> None:
        self.limit = limit
        self.timebase = timebase
        self.count = 0
        self.start = self.end = FOREVER
        self.worst_ns = limit.min_ns  # the span that broke it by most

    def add(self, start: int, length: float, count: int) -> None:
        self.count += count
        self.start, self.end = min((self.start, self.end), (start, start + int(length)))
        self.worst_ns = self.limit.worse(self.worst_ns, self.timebase.ns(length))

    def fields(self) -> "dict[str, object]":
        return {
            "name": self.limit.name,
            "measured_ns": round(self.worst_ns, 1),
            "min_ns": round(self.limit.min_ns, 1),
            "max_ns": self.limit.max_ns,
            "count": self.count,
        }

    def __str__(self) -> str:
        slack = self.timebase.slack
        return "{} was {}{}, the datasheet wants {}: {}".format(
            self.limit.name,
            duration(self.worst_ns),
            " (±{})".format(self.timebase.text(slack)) if slack else "",
            self.limit.wanted(),
            self.limit.cause,
        )


class Judge:
    """Holds spans against one chip's limits."""

    def __init__(self, limits: "Iterable[Limit]", timebase: "Timebase | None") -> None:
        self._limits = list(limits) if timebase else []
        self.breaches = {}  # type: dict[int, Breach]
        self.retime(timebase or Timebase(1))

    def retime(self, timebase: Timebase) -> None:
        self._timebase = timebase
        for breach in self.breaches.values():
            breach.timebase = timebase
        self._windows = {}  # type: dict[str, list[tuple[int, int, int]]]
        for index, limit in enumerate(self._limits):
            least, most = limit.window(self._timebase)
            self._windows.setdefault(limit.measure, []).append((index, least, most))

    def _breach(self, index: int) -> Breach:
        if index not in self.breaches:
            self.breaches[index] = Breach(self._limits[index], self._timebase)
        return self.breaches[index]

    def span(self, measure: str, start: int, length: int, count: int = 1) -> bool:
        """Judge a span; return whether it broke a limit."""
        broke = False
        for index, least, most in self._windows.get(measure, ()):
            if not least <= length <= most:
                self._breach(index).add(start, length, count)
                broke = True
        return broke

    def train(self, measure: str, start: int, length: int, count: int) -> None:
        """Judge `count` periods in a row by their mean, which is known far better than each."""
        for index, _, _ in self._windows.get(measure, ()):
            wanted = self._limits[index].min_ns * count
            if index not in self.breaches and length < self._timebase.least(wanted):
                self._breach(index).add(start, length / count, count)

    def warning(self) -> DecodeWarning:
        """One for all the breaches."""
        found = [self.breaches[index] for index in sorted(self.breaches)]
        start, end = min((breach.start, breach.end) for breach in found)
        count = sum(breach.count for breach in found)
        warning = DecodeWarning.of(TIMING, start, end, {"breaches": found}, count)
        warning.limits = [breach.fields() for breach in found]
        return warning
