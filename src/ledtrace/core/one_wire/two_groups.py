"""The threshold of a line that has both zeros and ones. Widths are in steps, as in `groups`."""

import math

from ..chips.one_wire import LONGEST_ZERO_NS, SHORTEST_ONE_NS
from .groups import LEAST_RATIO, SURE_ONE_NS, USUAL_DIVIDE_NS, Group, Histogram, Scale

_NEIGHBOUR_RATIOS = (1.2, 6)  # of the groups next to the threshold; 200 and 1000 ns are in spec
_CLEAR_RATIO = 2  # no sender stretches a 0 so far
_CLEAR_RATIO_IF_COMMON = 1.75  # nor so many of them so far; 250 and 417 ns are just under it
_JITTER_SPAN = 2  # one width of whole steps can show a step less and a step more
_STRETCHED_SHARE = 0.15  # some senders stretch the last bit of each byte, which is one in eight
_MARGIN = 0.15  # of the way from zeros to ones: a stray high so near the threshold is ambiguous


def first_ones(groups: "list[Group]", histogram: Histogram, scale: Scale) -> "int | None":
    """The index of the first group of ones, if there are both zeros and ones.

    Of several gaps that could part them, the one nearest the usual divide does.
    """
    divide = scale.steps(USUAL_DIVIDE_NS)

    def remoteness(at: int) -> float:
        return max(groups[at - 1].mean / divide, divide / groups[at].mean, 1)

    gaps = [at for at in range(1, len(groups)) if _parts_bits(groups, at, histogram, scale)]
    return min(gaps, key=remoteness, default=None)


def _parts_bits(groups: "list[Group]", at: int, histogram: Histogram, scale: Scale) -> bool:
    """Whether the groups before `at` can be zeros, and the rest ones."""
    below, above = groups[at - 1], groups[at]
    zeros, ones = histogram.merged(groups[:at]), histogram.merged(groups[at:])
    total = zeros.count + ones.count
    least, most = _NEIGHBOUR_RATIOS
    # Highs too short for any 1 are stretched zeros, unless a weak edge has shrunk both bits.
    are_common = ones.count > _STRETCHED_SHARE * total
    ratio = _CLEAR_RATIO_IF_COMMON if are_common else _CLEAR_RATIO
    is_clear = above.mean >= ratio * below.mean and above.high - below.low > _JITTER_SPAN
    are_shrunk = is_clear and zeros.count > _STRETCHED_SHARE * total
    if above.mean < scale.steps(SHORTEST_ONE_NS) and not are_shrunk:
        return False
    if not least <= above.mean / below.mean <= most or ones.mean < LEAST_RATIO * zeros.mean:
        return False
    if below.mean <= max(scale.steps(LONGEST_ZERO_NS), scale.period / 2):
        return True
    # Else these may all be ones: some stretched, or joined by a low that was not sampled.
    return are_common and above.mean < scale.period


class Gap:
    """The widths between the longest zeros, `below`, and the shortest ones, `above`."""

    def __init__(self, below: Group, above: Group, scale: Scale) -> None:
        self._below = below
        self._above = above
        self._scale = scale
        # A group of one width so far may yet show a second, on the side of the other group.
        self._last_zero = max(below.high, below.low + 1)
        self._first_one = min(above.low, above.high - 1)

    def usual_ends(self) -> "tuple[int, int]":
        """The longest 0 and the shortest 1 that would bring no news."""
        if self._first_one - self._last_zero < 2:  # those second widths would close the gap
            return self._below.high, self._above.low
        return self._last_zero, self._first_one

    def divided(self) -> "tuple[float, range, bool]":
        """The divide, the ticks that are unsure, and whether more evidence could settle those."""
        width = self._below.high + 1
        if self._above.low == width + 1:  # it is the only one in the gap
            if self._is_a_working_zero(width):
                return width + 0.5, range(0), False
            if self._last_zero >= self._first_one:
                return self._at_shared(width), self._scale.ticks(width, width + 1), True
        divide = self._midway()
        return divide, self._unsure_around(divide), False

    def _is_a_working_zero(self, width: int) -> bool:
        """At 12 MHz, zeros of 417 ns are 5 samples and now and then 6, and ones of 625 ns are 7."""
        scale = self._scale
        are_ones_long = scale.ns(self._above.mean) >= SURE_ONE_NS
        return width == scale.last_working_zero() and self._below.may_show(width) and are_ones_long

    def _at_shared(self, width: int) -> float:
        """At 5 MHz, zeros of 450 ns and ones of 720 ns can both show as 600 ns."""
        fills_half_a_bit = width >= self._scale.period / 2 - 1
        is_one = self._scale.ns(width) >= USUAL_DIVIDE_NS and fills_half_a_bit
        return width - 0.5 if is_one else width + 0.5

    def _midway(self) -> float:
        divide = (self._below.mean + self._above.mean) / 2
        divide = max(divide, self._last_zero + 0.5)
        divide = min(divide, self._first_one - 0.5)
        return max(divide, self._below.high + 0.5)

    def _unsure_around(self, divide: float) -> range:
        below, above = self._below, self._above
        margin = max(_MARGIN * (above.mean - below.mean), 1)
        last_sure_zero = max(math.floor(divide - margin), self._last_zero)
        if below.may_show(below.high + 1) and below.high + 1.5 < divide:
            last_sure_zero = max(last_sure_zero, below.high + 1)
        first_sure_one = min(math.ceil(divide + margin), self._first_one)
        if above.may_show(above.low - 1):
            first_sure_one = min(first_sure_one, max(above.low - 1, math.ceil(divide)))
        return self._scale.ticks(last_sure_zero + 1, first_sure_one)
