"""Where a 0 ends and a 1 begins, measured from the highs themselves.

Real senders have ones from 490 ns and zeros up to 520 ns, so no fixed threshold serves. But each
sender has one width for its zeros and a clearly longer one for its ones, and sampling turns each
width into at most two neighbouring counts of samples. Widths here are in steps: samples, or
10 ns where those are finer.
"""

import math
from collections import Counter
from collections.abc import Mapping

from ..chips import LONGEST_ONE_NS, LONGEST_ZERO_NS, SHORTEST_ONE_NS
from ..timing import FOREVER, Timebase

_STEP_NS = 10
_DIVIDE_NS = 550  # at 800 kbit/s, no datasheet has a longer 0, and few senders a shorter 1
_LONG_ZERO_NS, _SURE_ONE_NS = 520, 575
_SLOW_PERIOD_NS = 2000  # of 400 kbit/s and below
_LEAST_RATIO, _USUAL_RATIO, _MOST_RATIO = 1.4, 1.6, 5  # of a sender's ones to its zeros
_LEAST_GAP = 1.2  # the ratio of the two groups next to the threshold
_MOST_REACH = 5
_FEW = 3  # fewer highs of one width may be noise
_STRETCHED_SHARE = 0.15  # some senders stretch the last bit of each byte
_MARGIN = 0.15  # of the way from zeros to ones: a stray high so near the threshold is ambiguous


class Threshold:
    """A high of `one` ticks or more is a 1, and `ns` is that as a user would give it.

    Highs in the range `unsure` could be either. If it is `open`, that is for lack of evidence,
    and the chip's own windows may settle it. `usual` has the ranges of the usual highs.
    `zero_ns` and `one_ns` are the mean of each group of highs that was seen. It is `guessed` if
    there is only one group, and that could be either bit.
    """

    def __init__(self, one: int, ns: float, unsure: range, open: bool = False) -> None:
        self.one = one
        self.ns = ns
        self.unsure = unsure
        self.usual = []  # type: list[range]
        self.open = open
        self.guessed = False
        self.zero_ns = None  # type: float | None
        self.one_ns = None  # type: float | None


def given(timebase: Timebase, ns: float) -> Threshold:
    """The user's threshold. Highs within a sample of it could lie on its other side."""
    unsure = range(timebase.most(ns) - 2 * timebase.slack + 1, timebase.ticks(ns) + timebase.slack)
    return Threshold(timebase.ticks(ns), ns, unsure if timebase.slack else range(0))


def step_ticks(timebase: Timebase) -> int:
    return max(timebase.slack, timebase.ticks(_STEP_NS))


class _Group:
    """Highs from `low` to `high` steps."""

    def __init__(self, widths: "list[int]", counts: "Mapping[int, int]") -> None:
        self.widths = widths
        self.low, self.high = widths[0], widths[-1]
        self.count = sum(counts[width] for width in widths)
        self.mean = sum(width * counts[width] for width in widths) / self.count

    def is_narrow(self) -> bool:
        """Whether it cannot hold both a sender's zeros and its ones."""
        return self.high < _LEAST_RATIO * self.low


def measure(highs: "Mapping[int, int]", period: float, timebase: Timebase) -> Threshold:
    """`highs` counts the highs of each length in ticks; `period` is the usual one of a bit."""
    return _Histogram(highs, period, timebase).threshold()


class _Histogram:
    def __init__(self, highs: "Mapping[int, int]", period: float, timebase: Timebase) -> None:
        self.step = step = step_ticks(timebase)
        self.step_ns = timebase.ns(step)
        self.period = period / step
        self.slow = timebase.ns(period) >= _SLOW_PERIOD_NS
        self.counts = Counter()  # type: Counter[int]
        for length, count in highs.items():
            self.counts[max((length + step // 2) // step, 1)] += count

    def threshold(self) -> Threshold:
        counts = self.counts
        if not counts:
            return self._at(self._steps(_DIVIDE_NS), 0, 0)
        # Noise must not hide the gap, but the ones of a dark picture are as rare as noise.
        groups = []  # type: list[_Group]
        for least in (max(_FEW, sum(counts.values()) // 200), _FEW):
            groups = self._groups(least)
            splits = [at for at in range(1, len(groups)) if self._are_bits(groups, at)]
            if splits:
                at = min(splits, key=lambda at: self._remoteness(groups[at - 1], groups[at]))
                return self._between(groups[:at], groups[at:])
        return self._alone(groups or self._groups(1))

    def _steps(self, ns: float) -> float:
        return ns / self.step_ns

    def _groups(self, least: int) -> "list[_Group]":
        runs = []  # type: list[list[int]]
        for width in sorted(self.counts):
            reach = min(width // 16, _MOST_REACH)  # at a fine rate, jitter spreads a group out
            if sum(self.counts[near] for near in range(width - reach, width + reach + 1)) >= least:
                if not runs or width - runs[-1][-1] > max(1, reach):
                    runs.append([])
                runs[-1].append(width)
        return [_Group(part, self.counts) for run in runs for part in self._parted(run)]

    def _parted(self, run: "list[int]") -> "list[list[int]]":
        """Coarse sampling leaves no gap between two groups, and they may even share a width."""
        if len(run) < 3 or run[-1] < _LEAST_RATIO * run[0]:
            return [run]
        if len(run) == 4:
            return [run[:2], run[2:]]
        counts = [self.counts[width] for width in run]
        # Two groups must lie well apart, which leaves less in the middle the finer the samples.
        if len(run) == 3 and counts[1] > (3 if run[0] < 3 else 1) * (counts[0] + counts[2]):
            return [run[1:2]]  # one width, and its jitter
        depths = [
            counts[at] / min(max(counts[:at]), max(counts[at + 1 :]))
            for at in range(1, len(run) - 1)
        ]
        valley = 1 + depths.index(min(depths))
        return [run[:valley], run[valley + 1 :]] if len(run) == 3 or min(depths) < 0.5 else [run]

    def _merged(self, groups: "list[_Group]") -> _Group:
        return _Group([width for group in groups for width in group.widths], self.counts)

    def _are_bits(self, groups: "list[_Group]", at: int) -> bool:
        """Whether the groups before `at` can be zeros, and the rest ones."""
        below, above = groups[at - 1], groups[at]
        if above.mean < self._steps(SHORTEST_ONE_NS):
            return False
        if not _LEAST_GAP <= above.mean / below.mean <= _MOST_RATIO:
            return False
        zeros, ones = self._merged(groups[:at]), self._merged(groups[at:])
        if ones.mean < _LEAST_RATIO * zeros.mean:
            return False
        if below.mean <= max(self._steps(LONGEST_ZERO_NS), self.period / 2):
            return True
        # Else these may all be ones: some stretched, or joined by a low that was not sampled.
        common = ones.count > _STRETCHED_SHARE * (zeros.count + ones.count)
        return common and above.mean < self.period

    def _remoteness(self, below: _Group, above: _Group) -> float:
        """How far a gap is from where it usually lies."""
        divide = self._steps(_DIVIDE_NS)
        return max(below.mean / divide, divide / above.mean, 1)

    def _between(self, zeros: "list[_Group]", ones: "list[_Group]") -> Threshold:
        below, above = zeros[-1], ones[0]
        # A group of one width so far may yet show its neighbour.
        last_zero = max(below.high, below.low + 1)
        first_one = min(above.low, above.high - 1)
        if last_zero >= first_one and above.low - below.high == 2:
            shared = below.high + 1
            is_one = shared >= self._steps(_DIVIDE_NS) and shared >= self.period / 2 - 1
            found = self._at(shared + (-0.5 if is_one else 0.5), shared, shared + 1, True)
        else:
            middle = (below.mean + above.mean) / 2
            middle = min(max(middle, last_zero + 0.5), first_one - 0.5, above.low - 0.5)
            middle = max(middle, below.high + 0.5)
            margin = max(1, _MARGIN * (above.mean - below.mean))
            start = max(math.floor(middle - margin), last_zero) + 1
            found = self._at(middle, start, min(math.ceil(middle + margin), first_one))
        sides = self._merged(zeros), self._merged(ones)
        if first_one - last_zero < 2:  # too near for those neighbours to be no news
            last_zero, first_one = below.high, above.low
        found.usual = [
            self._range(sides[0].low, last_zero + 1),
            self._range(first_one, sides[1].high + 1),
        ]
        found.zero_ns, found.one_ns = [side.mean * self.step_ns for side in sides]
        return found

    def _alone(self, groups: "list[_Group]") -> Threshold:
        """All usual highs are the same bit, so only their length can tell which."""
        main = max(groups, key=lambda group: group.count)
        ns = main.mean * self.step_ns
        brief = self.slow and main.mean < self.period / 2  # as the zeros of a slow sender are
        is_zero = ns < _DIVIDE_NS or (brief and not LONGEST_ZERO_NS < ns <= LONGEST_ONE_NS)
        divide, start, stop = (self._only_zeros if is_zero else self._only_ones)(main, brief)
        found = self._at(divide, start, stop, True)
        found.usual = [self._range(main.low, main.high + 1)]
        found.guessed = start <= main.high and main.low < stop
        found.zero_ns, found.one_ns = (ns, None) if is_zero else (None, ns)
        return found

    def _either(self) -> "tuple[int, int]":
        """The widths that some chips take for a 0, and others for a 1."""
        return math.ceil(self._steps(SHORTEST_ONE_NS)), math.ceil(self._steps(_SURE_ONE_NS))

    def _only_zeros(self, zeros: _Group, brief: bool) -> "tuple[float, int, int]":
        """Where a stray high becomes a 1, and from where to where a high is unsure."""
        start, stop = self._either()
        usual = self._steps(_DIVIDE_NS)
        divide = max(min(usual, _USUAL_RATIO * zeros.mean), start - 0.5)
        if zeros.is_narrow() or zeros.high <= self._steps(LONGEST_ZERO_NS):
            divide = max(divide, zeros.high + 0.5)
        if brief:
            divide = max(divide, _LEAST_RATIO * zeros.mean)
        if zeros.mean > self._steps(LONGEST_ZERO_NS):
            return divide, start, FOREVER
        if brief or (zeros.mean <= self._steps(SHORTEST_ONE_NS) and zeros.high < usual):
            start = max(start, zeros.high + 1)
        # A stray that is one sample from the group may belong to it.
        return divide, start, max(stop, math.ceil(divide), zeros.high + 2)

    def _only_ones(self, ones: _Group, brief: bool) -> "tuple[float, int, int]":
        start, stop = self._either()
        divide = self._steps(_DIVIDE_NS)
        if ones.is_narrow():
            divide = min(divide, ones.low - 0.5)
        start = min(start, ones.low - 1)
        if brief or ones.mean > self._steps(LONGEST_ONE_NS):
            return divide, start, FOREVER
        # Bits in step with the samples bias the mean, so the shortest high must be long enough too.
        long = ones.mean >= self._steps(_SURE_ONE_NS) and ones.low > self._steps(_LONG_ZERO_NS)
        if long and ones.is_narrow():
            return divide, start, min(stop, ones.low)
        return divide, start, max(stop, ones.low + 1)

    def _range(self, start: int, stop: int) -> range:
        """From steps to ticks."""
        half = self.step // 2
        return range(start * self.step - half, min(stop * self.step - half, FOREVER))

    def _at(self, steps: float, start: int, stop: int, open: bool = False) -> Threshold:
        one = self._range(math.ceil(steps), 0).start
        return Threshold(one, round(steps * self.step_ns), self._range(start, stop), open)
