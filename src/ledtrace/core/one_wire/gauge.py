"""Keeping a line's threshold up to date as its highs arrive."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..timing import Timebase
from ..wording import duration
from .threshold import given, measure

_MOST_UNCOUNTED = 4096
_ENOUGH_ONES = 256  # until then, long highs may be the zeros of a sender with longer ones


class Gauge:
    """`threshold` is the one in use: the user's if there is one, else the `measured` one."""

    def __init__(self, timebase: Timebase, given_ns: "float | None") -> None:
        self._given_ns = given_ns
        self._counts = Counter()  # type: Counter[int]
        self._uncounted = []  # type: list[int]
        self._period = self._total = 0
        self.retime(timebase)

    def retime(self, timebase: Timebase) -> None:
        self._timebase = timebase
        self.measure()

    def measure(self) -> None:
        """Take in all that has been seen."""
        self._total += len(self._uncounted)
        self._counts.update(self._uncounted)
        self._uncounted = []
        self._usual = set()  # type: set[int]
        self._sure = set()  # type: set[int]
        self._due = min(self._total, _MOST_UNCOUNTED)
        self.measured = self.threshold = measure(self._counts, self._period, self._timebase)
        if self._given_ns:
            self.threshold = given(self._timebase, self._given_ns)

    def add(self, highs: "Mapping[int, int]", period: int) -> None:
        """Many highs at once, counted by length, and their bits' usual period or 0."""
        self._counts.update(highs)
        self._period = period or self._period
        self.measure()

    def are_usual(self, highs: "Iterable[int]") -> bool:
        return all(any(high in usual for usual in self.measured.usual) for high in highs)

    def see(self, rises: "Sequence[int]", highs: "list[int]") -> None:
        """A few highs in a row. Measuring takes time, so it is done when they may change it."""
        self._uncounted += highs
        if len(self._uncounted) < self._due:
            if self._usual.issuperset(highs):
                return
            if self.are_usual(highs):
                self._usual.update(highs)
                return
            if 4 * len(self._uncounted) < len(self._counts):  # noise, with its many widths
                return
        periods = sorted(later - rise for rise, later in zip(rises, rises[1:]))
        if periods:
            self._period = periods[(len(periods) - 1) // 2]
        self.measure()

    def wants_more(self, highs: "Sequence[int]") -> bool:
        """Whether bits still to come may show that these highs mean something else."""
        found = self.threshold
        if self._given_ns or (found.zero_ns and self._sure.issuperset(highs)):
            return False
        if found.zero_ns is None and self._total + len(self._uncounted) < _ENOUGH_ONES:
            return True
        if any(high in found.unsure for high in highs):
            return True
        self._sure.update(highs)
        return False

    def objection(self) -> "str | None":
        """What is wrong with the user's threshold, if the signal shows it."""
        zero_ns, one_ns = self.measured.zero_ns, self.measured.one_ns
        if not (self._given_ns and zero_ns and one_ns) or zero_ns < self._given_ns < one_ns:
            return None
        return (
            "The highs last about {} and {}, and the threshold of {} reads both as {}: leave the "
            "threshold out, or at 0 in a plugin, to have it measured."
        ).format(
            duration(zero_ns),
            duration(one_ns),
            duration(self._given_ns),
            int(self._given_ns <= zero_ns),
        )
