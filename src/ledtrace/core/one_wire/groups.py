"""Sorting a line's highs into groups of like width.

A sender has one width for its zeros and one for its ones, and sampling turns each into at most two
neighbouring counts of samples. At 12 MHz, 300 ns is 3 or 4 samples, and 900 ns is 10 or 11.

Widths here are in steps. A step is a sample, or 10 ns where samples are finer than that.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping

from ..chips.one_wire import SAFE_ONE_NS, SLOW_PERIOD_NS
from ..timing import FOREVER, Timebase

_STEP_NS = 10
LEAST_RATIO = 1.4  # of a sender's ones to its zeros; the closest that work are 417 and 625 ns
USUAL_DIVIDE_NS = 550  # at 800 kbit/s, no datasheet has a longer 0, and few senders a shorter 1
SURE_ONE_NS = 575  # just under the shortest 1 of the WS281x datasheets
_WORKING_ZERO_NS = 420  # an SPI port at 2.4 MHz makes zeros of 417 ns, and they work

# At a fine rate, jitter spreads a group over a sixteenth of its width each way, up to 5 steps.
_JITTER_PARTS = 16
_MOST_JITTER = 5
_JITTER_STEPS = 0.1  # at a coarse rate, it is a small part of a sample

_VALLEY_DEPTH = 0.5  # a width parts two groups if it has under this share of the lower peak
# Three widths in a row are one width and its jitter if the middle one outnumbers the others.
# Under 3 steps, two groups can share the middle width, so it must then lead by 3 to 1.
_COARSE_STEPS = 3
_COARSE_LEAD = 3


def step_ticks(timebase: Timebase) -> int:
    return max(timebase.slack, timebase.ticks(_STEP_NS))


class Scale:
    """From nanoseconds to steps, and from steps to ticks. `period` is a bit's, in steps."""

    def __init__(self, timebase: Timebase, period_ticks: float) -> None:
        self.step = step_ticks(timebase)
        self.period = period_ticks / self.step
        self.is_slow = timebase.ns(period_ticks) >= SLOW_PERIOD_NS
        self._step_ns = timebase.ns(self.step)

    def steps(self, ns: float) -> float:
        return ns / self._step_ns

    def ns(self, steps: float) -> float:
        return steps * self._step_ns

    def first_width(self, ns: float) -> int:
        """The fewest whole steps that last `ns`."""
        return math.ceil(self.steps(ns))

    def first_tick(self, width: int) -> int:
        """The shortest high that rounds to so many steps."""
        return min(width * self.step - self.step // 2, FOREVER)

    def ticks(self, start: int, stop: int) -> range:
        return range(self.first_tick(start), self.first_tick(stop))

    def last_working_zero(self) -> int:
        """The longest width that sampling makes of a working 0, and of no working 1.

        At 12 MHz it is 6 samples, or 500 ns: that may have lasted 417 ns, but never 604 ns.
        """
        longest_zero = math.floor(self.steps(_WORKING_ZERO_NS)) + 1
        shortest_one = math.floor(self.steps(SAFE_ONE_NS))
        return min(longest_zero, shortest_one - 1)


class Group:
    """`count` highs, from `low` to `high` steps wide."""

    def __init__(self, widths: "list[int]", counts: "Mapping[int, int]") -> None:
        self.widths = widths
        self.low = widths[0]
        self.high = widths[-1]
        self.count = sum(counts[width] for width in widths)
        self.mean = sum(width * counts[width] for width in widths) / self.count

    def may_show(self, width: int) -> bool:
        """Whether sampling, with a little jitter, can give one of these highs that width."""
        return abs(width - self.mean) <= 1 + _JITTER_STEPS

    def is_narrow(self) -> bool:
        """Whether it cannot hold both a sender's zeros and its ones."""
        return self.high < LEAST_RATIO * self.low


class Histogram:
    """`highs` counts the highs of each length in ticks, and a step is `step` ticks."""

    def __init__(self, highs: "Mapping[int, int]", step: int) -> None:
        self._counts = Counter()  # type: Counter[int]
        for ticks, count in highs.items():
            width = (ticks + step // 2) // step
            self._counts[max(width, 1)] += count
        self.total = sum(self._counts.values())

    def groups(self, least: int) -> "list[Group]":
        """Shortest first. Widths that came fewer than `least` times are left out."""
        groups = []
        for run in self._runs(least):
            groups += [Group(widths, self._counts) for widths in self._parted(run)]
        return groups

    def merged(self, groups: "Iterable[Group]") -> Group:
        return Group([width for group in groups for width in group.widths], self._counts)

    def _runs(self, least: int) -> "list[list[int]]":
        """The widths that lie side by side."""
        runs = []  # type: list[list[int]]
        for width in sorted(self._counts):
            jitter = min(width // _JITTER_PARTS, _MOST_JITTER)
            nearby = range(width - jitter, width + jitter + 1)
            if sum(self._counts[near] for near in nearby) < least:
                continue
            if not runs or width - runs[-1][-1] > max(jitter, 1):
                runs.append([])
            runs[-1].append(width)
        return runs

    def _parted(self, run: "list[int]") -> "list[list[int]]":
        """Coarse sampling leaves no gap between two groups, and they may even share a width."""
        if len(run) < 3 or run[-1] < LEAST_RATIO * run[0]:
            return [run]
        if len(run) == 3:
            return self._three_parted(*run)
        if len(run) == 4:
            return [run[:2], run[2:]]
        counts = [self._counts[width] for width in run]
        depths = {}
        for at in range(1, len(run) - 1):
            lower_peak = min(max(counts[:at]), max(counts[at + 1 :]))
            depths[at] = counts[at] / lower_peak
        valley = min(sorted(depths), key=depths.__getitem__)
        if depths[valley] < _VALLEY_DEPTH:
            return [run[:valley], run[valley + 1 :]]
        return [run]

    def _three_parted(self, first: int, middle: int, last: int) -> "list[list[int]]":
        lead = _COARSE_LEAD if first < _COARSE_STEPS else 1
        if self._counts[middle] > lead * (self._counts[first] + self._counts[last]):
            return [[middle]]
        return [[first], [last]]
