"""A line taken as the clock, and where the edges of others fall in its beat."""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..line import Bits, Line, near_usual, share, usual

_RUN = 5  # so many even periods in a row are no noise
_LONGEST_STALL = 64  # periods, for an interrupt amid the first clocks
_MOST_NOISE = 16  # pulses of a floating input


class Clock:
    """`ticks` are its rising edges from `start`, which is past any noise of powering up."""

    def __init__(self, line: Line, end: int) -> None:
        self.line = line
        ticks = line.without_spikes(3).rises()
        periods = np.diff(ticks)
        self.period = max(usual(periods), 1)
        even = near_usual(periods, 0.4)[: _MOST_NOISE + _RUN].tolist()
        first = next((n for n in range(_MOST_NOISE) if sum(even[n : n + _RUN]) == _RUN), 0)
        rises, falls = line.pulses()
        stalled = (periods[:first] < _LONGEST_STALL * self.period).all()
        if stalled and near_usual(falls - rises, 0.2)[:first].all():
            first = 0
        self.ticks = ticks[first:]
        self.start = int(ticks[first]) - 2 * self.period if len(ticks) else 0
        self.end = end

    def heard(self, line: Line) -> Line:
        """A line, less what it did before the traffic began."""
        return line.between(self.start, self.end + 1)

    def count(self, ticks: Ticks) -> Ticks:
        """The clocks up to each tick. Within a sample, the clock comes first."""
        return self.ticks.searchsorted(ticks, "right")

    @cached_property
    def _fenced(self) -> Ticks:
        far = 4 * self.period + self.end - self.start
        return np.concatenate(([self.start - far], self.ticks, [self.end + far]))

    def around(self, ticks: Ticks) -> tuple[Ticks, Ticks]:
        """The time since the last clock and until the next; very long where there is none."""
        before = self.count(ticks)
        return ticks - self._fenced[before], self._fenced[before + 1] - ticks

    @cached_property
    def idle_share(self) -> float:
        """How much of the time from its first pulse to its last is over two periods from any."""
        periods = np.diff(self.ticks)
        return float((periods - 4 * self.period).clip(0).sum() / max(periods.sum(), 1))

    def pauses_at(self, ticks: Ticks) -> Bits:
        since, until = self.around(ticks)
        return np.asarray(since + until > 1.5 * self.period + 1)

    @cached_property
    def is_even(self) -> bool:
        """Whether its highs or its lows are all alike, as those of data are not."""
        spans = np.diff(self.line.edges)
        if self.period <= 4:  # a sample's leeway would let anything pass
            periods = np.bincount(np.diff(self.ticks).clip(max=7), minlength=8)[:7]
            return bool((periods[1:] + periods[:-1]).max() >= 0.75 * len(self.ticks))
        return any(share(near_usual(spans[first::2], 0.3)) >= 0.8 for first in (0, 1))

    def runs_free(self, line: Line) -> bool:
        """Whether a line keeps a period of its own, whatever the clock does."""
        edges = self.heard(line).edges
        if len(edges) < 4 or share(near_usual(edges[2:] - edges[:-2], 0.001)) < 0.9:
            return False
        counts = self.count(edges)
        steps = counts[2:] - counts[:-2]
        return not usual(steps) or share(steps == usual(steps)) < 0.7
