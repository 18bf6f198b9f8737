"""The threshold of a line whose usual highs are all one bit, so that only their length can tell.

It also says what a stray high among them is: the rare ones of a nearly black frame, say. Some chips
take highs from 450 to 575 ns for a 0 and others for a 1, so those are unsure. Widths are in steps,
as in `groups`.
"""

import math

from ..chips.one_wire import LONGEST_ONE_NS, LONGEST_ZERO_NS, SHORTEST_ONE_NS
from ..timing import FOREVER
from .groups import LEAST_RATIO, SURE_ONE_NS, USUAL_DIVIDE_NS, Group, Scale

_LONGEST_SENT_ZERO_NS = 520  # the longest that a real sender was seen to make
_USUAL_RATIO = 1.6  # a high is no 0 once it is so much longer than the zeros


def _is_brief(group: Group, scale: Scale) -> bool:
    """Whether these highs fill under half of a slow bit, as a slow sender's zeros do."""
    return scale.is_slow and group.mean < scale.period / 2


def are_zeros(group: Group, scale: Scale) -> bool:
    ns = scale.ns(group.mean)
    only_a_one_is_so_long = LONGEST_ZERO_NS < ns <= LONGEST_ONE_NS
    return ns < USUAL_DIVIDE_NS or (_is_brief(group, scale) and not only_a_one_is_so_long)


def above_zeros(zeros: Group, scale: Scale) -> "tuple[float, range]":
    """Where a stray high becomes a 1, and the ticks that are unsure."""
    divide = min(scale.steps(USUAL_DIVIDE_NS), _USUAL_RATIO * zeros.mean)
    divide = max(divide, scale.first_width(SHORTEST_ONE_NS) - 0.5)
    if zeros.is_narrow() or scale.ns(zeros.high) <= LONGEST_ZERO_NS:
        divide = max(divide, zeros.high + 0.5)
    if _is_brief(zeros, scale):
        divide = max(divide, LEAST_RATIO * zeros.mean)
    return divide, _unsure_above(zeros, divide, scale)


def _unsure_above(zeros: Group, divide: float, scale: Scale) -> range:
    start, sure_one = scale.first_width(SHORTEST_ONE_NS), scale.first_width(SURE_ONE_NS)
    mean_ns, last_working = scale.ns(zeros.mean), scale.last_working_zero()
    if mean_ns > LONGEST_ZERO_NS:
        return scale.ticks(start, FOREVER)
    are_short = mean_ns <= SHORTEST_ONE_NS and scale.ns(zeros.high) < USUAL_DIVIDE_NS
    if are_short and zeros.may_show(last_working) and zeros.high <= last_working:
        # A step further is a working sender's 1.
        return scale.ticks(max(start, last_working + 1), sure_one)
    are_rounded_up = zeros.low == zeros.high == last_working  # as bits in step with samples can be
    if are_short or are_rounded_up or _is_brief(zeros, scale):
        start = max(start, zeros.high + 1)
    # A stray that is one step from the group may belong to it.
    return scale.ticks(start, max(sure_one, math.ceil(divide), zeros.high + 2))


def below_ones(ones: Group, scale: Scale) -> "tuple[float, range]":
    """Where a stray high becomes a 0, and the ticks that are unsure."""
    divide = scale.steps(USUAL_DIVIDE_NS)
    if ones.is_narrow():
        divide = min(divide, ones.low - 0.5)
    start = min(scale.first_width(SHORTEST_ONE_NS), ones.low - 1)
    return divide, scale.ticks(start, _first_sure_one(ones, scale))


def _first_sure_one(ones: Group, scale: Scale) -> int:
    mean_ns, sure_one = scale.ns(ones.mean), scale.first_width(SURE_ONE_NS)
    if _is_brief(ones, scale) or mean_ns > LONGEST_ONE_NS:
        return FOREVER
    # Bits in step with the samples bias the mean, so the shortest high must be long too.
    are_long = mean_ns >= SURE_ONE_NS and scale.ns(ones.low) > _LONGEST_SENT_ZERO_NS
    if not (are_long and ones.is_narrow()):
        return max(sure_one, ones.low + 1)
    # A stray that is one step from the group belongs to it, if it is no 0 by its length.
    stray = max(ones.low - 1, scale.first_width(USUAL_DIVIDE_NS))
    return min(sure_one, ones.low, stray)
