"""Keeping a line's threshold up to date as its highs arrive."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..timing import Timebase
from ..wording import duration
from .threshold import given, measure

_MOST_UNCOUNTED = 4096  # highs, between two measurements of a steady sender
_ENOUGH_ONES = 256  # until then, long highs may be the zeros of a sender with longer ones
_WIDTHS_PER_HIGH = 4  # noise has many widths: it is measured once a new high has come for each 4


class Gauge:
    """`threshold` is the one in use: the user's if there is one, else the `measured` one."""

    def __init__(self, timebase: Timebase, given_ns: "float | None") -> None:
        self._timebase = timebase
        self._given_ns = given_ns
        self._counts = Counter()  # type: Counter[int]
        self._uncounted = []  # type: list[int]
        self._seen = 0  # highs that came through `see`, and have been counted
        self._period = 0
        self._measure()

    def _measure(self) -> None:
        """Take in all that has been seen."""
        self._seen += len(self._uncounted)
        self._counts.update(self._uncounted)
        self._uncounted = []
        self.measured = measure(self._counts, self._period, self._timebase)
        self.threshold = self.measured
        if self._given_ns:
            self.threshold = given(self._timebase, self._given_ns)
        # The lengths that have proved usual, and sure, by this threshold: sets are quick to ask.
        self._usual = set()  # type: set[int]
        self._sure = set()  # type: set[int]

    def retime(self, timebase: Timebase) -> None:
        self._timebase = timebase
        self._measure()

    def add(self, highs: "Mapping[int, int]", period: int) -> None:
        """Many highs at once, counted by length, and their bits' usual period or 0."""
        self._counts.update(highs)
        self._period = period or self._period
        self._measure()

    def see(self, rises: "Sequence[int]", highs: "list[int]") -> None:
        """A few highs in a row."""
        self._uncounted += highs
        if not self._is_due(highs):
            return
        periods = sorted(later - rise for rise, later in zip(rises, rises[1:]))
        if periods:
            self._period = periods[(len(periods) - 1) // 2]
        self._measure()

    def _is_due(self, highs: "list[int]") -> bool:
        """Measuring takes time, so it is done when the highs have doubled, or bring a new width."""
        if len(self._uncounted) >= min(self._seen, _MOST_UNCOUNTED):
            return True
        if self._usual.issuperset(highs):
            return False
        if self.are_usual(highs):
            self._usual.update(highs)
            return False
        return _WIDTHS_PER_HIGH * len(self._uncounted) >= len(self._counts)

    def are_usual(self, highs: "Iterable[int]") -> bool:
        return all(any(high in usual for usual in self.measured.usual) for high in highs)

    def wants_more(self, highs: "Sequence[int]") -> bool:
        """Whether bits still to come may show that these highs mean something else."""
        if self._given_ns:
            return False
        if self.threshold.zero_ns is None and self._seen + len(self._uncounted) < _ENOUGH_ONES:
            return True
        if self._sure.issuperset(highs):
            return False
        if any(high in self.threshold.unsure for high in highs):
            return True
        self._sure.update(highs)
        return False

    def objection(self) -> "str | None":
        """What is wrong with the user's threshold, if the signal shows it."""
        zero_ns, one_ns, given_ns = self.measured.zero_ns, self.measured.one_ns, self._given_ns
        if not (given_ns and zero_ns and one_ns) or zero_ns < given_ns < one_ns:
            return None
        bit = 1 if given_ns <= zero_ns else 0
        return (
            "The highs last about {} and {}, and the threshold of {} reads both as {}: leave the "
            "threshold out, or at 0 in a plugin, to have it measured."
        ).format(duration(zero_ns), duration(one_ns), duration(given_ns), bit)
