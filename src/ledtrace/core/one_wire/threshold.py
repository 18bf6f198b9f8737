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

from ..timing import Timebase
from . import one_group, two_groups
from .groups import USUAL_DIVIDE_NS, Group, Histogram, Scale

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
    scale = Scale(timebase, period)
    histogram = Histogram(highs, scale.step)
    if not histogram.total:
        one = scale.first_tick(scale.first_width(USUAL_DIVIDE_NS))
        return Threshold(one, USUAL_DIVIDE_NS, range(0))
    # Noise must not hide the gap, but the ones of a dark picture are as rare as noise.
    # So rare widths are left out at first, and then let in.
    for least in (max(_FEW, histogram.total // _RARE), _FEW):
        groups = histogram.groups(least)
        at = two_groups.first_ones(groups, histogram, scale)
        if at:
            return _between(groups[:at], groups[at:], histogram, scale)
    largest = max(groups or histogram.groups(1), key=lambda group: group.count)
    return _beside(largest, scale)


def _between(
    shorter: "list[Group]", longer: "list[Group]", histogram: Histogram, scale: Scale
) -> Threshold:
    gap = two_groups.Gap(shorter[-1], longer[0], scale)
    divide, unsure, is_open = gap.divided()
    zeros, ones = histogram.merged(shorter), histogram.merged(longer)
    last_zero, first_one = gap.usual_ends()
    return Threshold(
        one=scale.first_tick(math.ceil(divide)),
        ns=round(scale.ns(divide)),
        unsure=unsure,
        open=is_open,
        usual=(scale.ticks(zeros.low, last_zero + 1), scale.ticks(first_one, ones.high + 1)),
        zero_ns=scale.ns(zeros.mean),
        one_ns=scale.ns(ones.mean),
    )


def _beside(group: Group, scale: Scale) -> Threshold:
    are_zeros = one_group.are_zeros(group, scale)
    if are_zeros:
        divide, unsure = one_group.above_zeros(group, scale)
    else:
        divide, unsure = one_group.below_ones(group, scale)
    return Threshold(
        one=scale.first_tick(math.ceil(divide)),
        ns=round(scale.ns(divide)),
        unsure=unsure,
        open=True,
        usual=(scale.ticks(group.low, group.high + 1),),
        zero_ns=scale.ns(group.mean) if are_zeros else None,
        one_ns=None if are_zeros else scale.ns(group.mean),
    )
