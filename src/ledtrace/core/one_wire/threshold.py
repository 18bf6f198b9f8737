"""Where a 0 ends and a 1 begins, measured from the highs themselves.

Real senders have ones from 490 ns and zeros up to 520 ns, so no fixed threshold serves. But each
has one width for its zeros and a clearly longer one for its ones, and the threshold goes between.

For example, at 24 MHz a sample is 41.7 ns. Zeros of 300 ns show as 292 or 333 ns, and ones of
900 ns as 875 or 917 ns. The threshold is midway between the two means, at 600 ns. A stray high
within 15% of the 600 ns between the groups, so from 510 to 690 ns, could be either bit.

An all-black capture has one group, and then only its length can tell. Highs of 300 ns are zeros
and highs of 900 ns are ones. Highs of 500 ns are read as zeros, but stay open to doubt.
"""

import math
from collections.abc import Mapping

from ..chips.one_wire import (
    LONGEST_ONE_NS,
    LONGEST_ZERO_NS,
    SAFE_ONE_NS,
    SHORTEST_ONE_NS,
    SLOW_PERIOD_NS,
)
from ..timing import FOREVER, Timebase
from .groups import LEAST_RATIO, Group, Histogram, step_ticks

_USUAL_DIVIDE_NS = 550  # at 800 kbit/s, no datasheet has a longer 0, and few senders a shorter 1
_LONGEST_SENT_ZERO_NS = 520  # the longest that a real sender was seen to make
_WORKING_ZERO_NS = 420  # an SPI port at 2.4 MHz makes zeros of 417 ns, and they work
_SURE_ONE_NS = 575  # just under the shortest 1 of the WS281x datasheets

_USUAL_RATIO = 1.6  # a high is no 0 once it is so much longer than the zeros
_NEIGHBOUR_RATIOS = (1.2, 5)  # the least and the most, of the groups next to the threshold
_STRETCHED_SHARE = 0.15  # some senders stretch the last bit of each byte, which is one in eight
_JITTERED_SHARE = 0.1  # of highs that last whole samples show a sample less
_MARGIN = 0.15  # of the way from zeros to ones: a stray high so near the threshold is ambiguous

_FEW = 3  # fewer highs of one width may be noise
_RARE = 200  # and so may be fewer than one in so many


class Threshold:
    """A high of `one` ticks or more is a 1, and `ns` is that as a user would give it.

    unsure   The range of highs that could be either bit.
    open     They are unsure only for lack of evidence, so the chip's own limits may settle them.
    usual    The ranges of the highs that it was measured from.
    zero_ns  The mean of the zeros, if there were any; likewise `one_ns`.
    """

    def __init__(
        self,
        one: int,
        ns: float,
        unsure: range,
        open: bool = False,
        usual: "tuple[range, ...]" = (),
        zero_ns: "float | None" = None,
        one_ns: "float | None" = None,
    ) -> None:
        self.one = one
        self.ns = ns
        self.unsure = unsure
        self.open = open
        self.usual = usual
        self.zero_ns = zero_ns
        self.one_ns = one_ns

    def has_both_bits(self) -> bool:
        return bool(self.zero_ns and self.one_ns)

    def is_guess(self) -> bool:
        """Whether there is only one group of highs, and that could be either bit."""
        if len(self.usual) != 1:
            return False
        return self.unsure.start < self.usual[0].stop and self.usual[0].start < self.unsure.stop


def given(timebase: Timebase, ns: float) -> Threshold:
    """The user's threshold. Highs within a sample of it could lie on its other side."""
    sample = timebase.slack
    longest_sure_zero = timebase.most(ns) - 2 * sample
    shortest_sure_one = timebase.ticks(ns) + sample
    unsure = range(longest_sure_zero + 1, shortest_sure_one) if sample else range(0)
    return Threshold(timebase.ticks(ns), ns, unsure)


def measure(highs: "Mapping[int, int]", period: float, timebase: Timebase) -> Threshold:
    """`highs` counts the highs of each length in ticks; `period` is the usual one of a bit."""
    return _Measurement(highs, period, timebase).threshold()


class _Measurement:
    """Its widths are in steps, as those of `groups` are."""

    def __init__(self, highs: "Mapping[int, int]", period: float, timebase: Timebase) -> None:
        self._step = step_ticks(timebase)
        self._step_ns = timebase.ns(self._step)
        self._period = period / self._step
        self._is_slow = timebase.ns(period) >= SLOW_PERIOD_NS
        self._histogram = Histogram(highs, self._step)

    def threshold(self) -> Threshold:
        histogram = self._histogram
        if not histogram.total:
            one, ns = self._in_ticks_and_ns(self._steps(_USUAL_DIVIDE_NS))
            return Threshold(one, ns, range(0))
        # Noise must not hide the gap, but the ones of a dark picture are as rare as noise.
        # So rare widths are left out at first, and then let in.
        for least in (max(_FEW, histogram.total // _RARE), _FEW):
            groups = histogram.groups(least)
            at = self._first_ones(groups)
            if at:
                return self._between(groups[:at], groups[at:])
        return self._alone(groups or histogram.groups(1))

    # Two groups or more.

    def _first_ones(self, groups: "list[Group]") -> "int | None":
        """The index of the first group of ones, if there are both zeros and ones."""
        gaps = [at for at in range(1, len(groups)) if self._are_bits(groups[:at], groups[at:])]
        return min(gaps, key=lambda at: self._remoteness(groups[at - 1], groups[at]), default=None)

    def _are_bits(self, shorter: "list[Group]", longer: "list[Group]") -> bool:
        """Whether the shorter groups can be zeros, and the longer ones."""
        below, above = shorter[-1], longer[0]
        zeros, ones = self._histogram.merged(shorter), self._histogram.merged(longer)
        least, most = _NEIGHBOUR_RATIOS
        if above.mean < self._steps(SHORTEST_ONE_NS):
            return False
        if not least <= above.mean / below.mean <= most or ones.mean < LEAST_RATIO * zeros.mean:
            return False
        if below.mean <= max(self._steps(LONGEST_ZERO_NS), self._period / 2):
            return True
        # Else these may all be ones: some stretched, or joined by a low that was not sampled.
        are_common = ones.count > _STRETCHED_SHARE * (zeros.count + ones.count)
        return are_common and above.mean < self._period

    def _remoteness(self, below: Group, above: Group) -> float:
        """How far a gap is from the usual divide, as a ratio: 1 if the divide lies in it."""
        divide = self._steps(_USUAL_DIVIDE_NS)
        return max(below.mean / divide, divide / above.mean, 1)

    def _between(self, shorter: "list[Group]", longer: "list[Group]") -> Threshold:
        below, above = shorter[-1], longer[0]
        # A group of one width so far may yet show a second, on the side of the other group.
        last_zero = max(below.high, below.low + 1)
        first_one = min(above.low, above.high - 1)
        between = below.high + 1 if above.low - below.high == 2 else None  # the only width there
        share_a_width = False
        if between and between == self._last_working_zero() and self._may_reach(below, between):
            divide, unsure = between + 0.5, range(0)
        elif between and last_zero >= first_one:
            share_a_width = True
            divide, unsure = self._at_shared_width(between)
        else:
            divide, unsure = self._midway(below, above, last_zero, first_one)
        if first_one - last_zero < 2:  # those second widths would touch, so are not taken as usual
            last_zero, first_one = below.high, above.low
        zeros, ones = self._histogram.merged(shorter), self._histogram.merged(longer)
        usual = (self._ticks(zeros.low, last_zero + 1), self._ticks(first_one, ones.high + 1))
        one, ns = self._in_ticks_and_ns(divide)
        return Threshold(one, ns, unsure, share_a_width, usual, self._ns(zeros), self._ns(ones))

    @staticmethod
    def _may_reach(zeros: Group, width: int) -> bool:
        """Whether nearly all zeros are just a step shorter, so that jitter can add that step."""
        return zeros.mean >= width - 1 - _JITTERED_SHARE

    def _at_shared_width(self, width: int) -> "tuple[float, range]":
        """At 5 MHz, zeros of 450 ns and ones of 720 ns can both show as 600 ns."""
        fills_half_a_bit = width >= self._period / 2 - 1
        is_one = width >= self._steps(_USUAL_DIVIDE_NS) and fills_half_a_bit
        divide = width - 0.5 if is_one else width + 0.5
        return divide, self._ticks(width, width + 1)

    def _midway(
        self, below: Group, above: Group, last_zero: int, first_one: int
    ) -> "tuple[float, range]":
        divide = (below.mean + above.mean) / 2
        divide = max(divide, last_zero + 0.5)
        divide = min(divide, first_one - 0.5)
        divide = max(divide, below.high + 0.5)
        margin = max(_MARGIN * (above.mean - below.mean), 1)
        last_sure_zero = max(math.floor(divide - margin), last_zero)
        first_sure_one = min(math.ceil(divide + margin), first_one)
        if above.mean <= above.low + _JITTERED_SHARE:  # jitter can take a step from such ones
            first_sure_one = min(first_sure_one, max(above.low - 1, math.ceil(divide)))
        return divide, self._ticks(last_sure_zero + 1, first_sure_one)

    # One group.

    def _alone(self, groups: "list[Group]") -> Threshold:
        """All usual highs are the same bit, so only their length can tell which."""
        group = max(groups, key=lambda each: each.count)
        ns = self._ns(group)
        usual = (self._ticks(group.low, group.high + 1),)
        only_a_one_is_so_long = LONGEST_ZERO_NS < ns <= LONGEST_ONE_NS
        if ns < _USUAL_DIVIDE_NS or (self._is_brief(group) and not only_a_one_is_so_long):
            one, divide_ns = self._in_ticks_and_ns(self._divide_above(group))
            return Threshold(one, divide_ns, self._unsure_above(group), True, usual, zero_ns=ns)
        one, divide_ns = self._in_ticks_and_ns(self._divide_below(group))
        return Threshold(one, divide_ns, self._unsure_below(group), True, usual, one_ns=ns)

    def _is_brief(self, group: Group) -> bool:
        """Whether these highs fill under half of a slow bit, as a slow sender's zeros do."""
        return self._is_slow and group.mean < self._period / 2

    def _either_bit(self) -> "tuple[int, int]":
        """The start and stop of the widths that some chips take for a 0, and others for a 1."""
        return math.ceil(self._steps(SHORTEST_ONE_NS)), math.ceil(self._steps(_SURE_ONE_NS))

    def _last_working_zero(self) -> int:
        """The longest high that sampling makes of a working 0, and of no working 1.

        At 12 MHz it is 6 samples, or 500 ns: that may have lasted 417 ns, but never 604 ns.
        """
        longest_zero = math.floor(self._steps(_WORKING_ZERO_NS)) + 1
        shortest_one = math.floor(self._steps(SAFE_ONE_NS))
        return min(longest_zero, shortest_one - 1)

    def _divide_above(self, zeros: Group) -> float:
        """Where a stray high among zeros becomes a 1."""
        shortest_one, _ = self._either_bit()
        divide = min(self._steps(_USUAL_DIVIDE_NS), _USUAL_RATIO * zeros.mean)
        divide = max(divide, shortest_one - 0.5)
        if zeros.is_narrow() or zeros.high <= self._steps(LONGEST_ZERO_NS):
            divide = max(divide, zeros.high + 0.5)
        if self._is_brief(zeros):
            divide = max(divide, LEAST_RATIO * zeros.mean)
        return divide

    def _unsure_above(self, zeros: Group) -> range:
        start, stop = self._either_bit()
        if self._ns(zeros) > LONGEST_ZERO_NS:
            return self._ticks(start, FOREVER)
        are_short = self._ns(zeros) <= SHORTEST_ONE_NS
        if self._is_brief(zeros) or (are_short and zeros.high < self._steps(_USUAL_DIVIDE_NS)):
            start = max(start, zeros.high + 1)
        # A stray that is one step from the group may belong to it.
        stop = max(stop, math.ceil(self._divide_above(zeros)), zeros.high + 2)
        last = self._last_working_zero()
        if zeros.low == zeros.high == last:  # bits in step with the samples all round up
            start = max(start, last + 1)
        elif zeros.low == last - 1 and are_short and zeros.high <= last:
            start = max(start, last + 1)
            stop = min(stop, math.ceil(self._steps(_SURE_ONE_NS)))
        return self._ticks(start, stop)

    def _divide_below(self, ones: Group) -> float:
        """Where a stray high among ones becomes a 0."""
        divide = self._steps(_USUAL_DIVIDE_NS)
        return min(divide, ones.low - 0.5) if ones.is_narrow() else divide

    def _unsure_below(self, ones: Group) -> range:
        start, stop = self._either_bit()
        start = min(start, ones.low - 1)
        if self._is_brief(ones) or self._ns(ones) > LONGEST_ONE_NS:
            return self._ticks(start, FOREVER)
        # Bits in step with the samples bias the mean, so the shortest high must be long too.
        are_long = self._ns(ones) >= _SURE_ONE_NS and ones.low > self._steps(_LONGEST_SENT_ZERO_NS)
        if are_long and ones.is_narrow():
            # A stray that is one step from the group belongs to it, if it is no 0 by length.
            first_sure = max(ones.low - 1, math.ceil(self._steps(_USUAL_DIVIDE_NS)))
            return self._ticks(start, min(stop, ones.low, first_sure))
        return self._ticks(start, max(stop, ones.low + 1))

    # Units.

    def _steps(self, ns: float) -> float:
        return ns / self._step_ns

    def _ns(self, group: Group) -> float:
        return group.mean * self._step_ns

    def _first_tick(self, width: int) -> int:
        """The shortest high that rounds to so many steps."""
        return min(width * self._step - self._step // 2, FOREVER)

    def _ticks(self, start: int, stop: int) -> range:
        return range(self._first_tick(start), self._first_tick(stop))

    def _in_ticks_and_ns(self, divide: float) -> "tuple[int, int]":
        return self._first_tick(math.ceil(divide)), round(divide * self._step_ns)
