"""Margins: a steady sender is judged by its mean widths, which are known far better than one high.

At 24 MHz a zero of 500 ns shows as 12 samples, so it lasted 458 to 542 ns. That breaks no limit of
a WS2812B for certain. But it is over the 450 ns at which real parts begin to read a 1.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..core.cause import Cause
from ..core.causes import one_wire_margins as causes
from ..core.chips.one_wire import SAFE_ONE_NS, SAFE_ZERO_NS, SLOW_PERIOD_NS, OneWireChip
from ..core.one_wire.record import Mean, Widths
from ..core.one_wire.sink import HIGHS
from ..core.timing import Limit

_PROBE_NS = 20  # an analyzer switches at another level than a chip, which moves a width so far
_MARGINAL_ONE_NS = 550  # on a WS281x: its datasheets allow 580 ns, and its DOUT gives little more
_FEWEST_HIGHS = 8  # for a mean
_LONGEST_ZERO_DUTY = 0.36  # zeros of 417 ns fill a third of a bit; ones fill a half or more


class Margin(NamedTuple):
    cause: Cause
    numbers: Mapping[str, object]


def margins(widths: Widths, chips: list[OneWireChip], is_named: bool) -> Iterator[Margin]:
    """`chips` is the one that was named, or else all that fit."""
    zero, one, period = widths
    if period is None:
        return
    is_slow = period.ns >= SLOW_PERIOD_NS
    if is_slow and one and not zero and one.ns <= _LONGEST_ZERO_DUTY * period.ns:
        yield Margin(causes.SLOW_ZEROS, {"mean_ns": one.ns, "period_ns": period.ns})
    safe_ns = max(chip.safe_zero_ns for chip in chips)
    is_in_slow_mode = is_slow and any(chip.has_slow_mode for chip in chips)
    if zero and 0 < safe_ns < zero.least_ns and not is_in_slow_mode:
        yield Margin(causes.LONG_ZEROS, {"mean_ns": zero.ns, "safe_ns": safe_ns})
    elif one and one.most_ns < _MARGINAL_ONE_NS and (safe_ns or one.ns < SAFE_ZERO_NS):
        numbers = {"mean_ns": one.ns, "first_ns": SAFE_ZERO_NS, "last_ns": SAFE_ONE_NS}
        yield Margin(causes.SHORT_ONES, numbers)
    elif is_named:
        for limit, mean in broken_on_average(widths, chips[0]):
            seen = {"limit_name": limit.name, "mean_ns": mean.ns, "wanted": limit.wanted()}
            yield Margin(causes.MEAN_OUTSIDE, seen)


def broken_on_average(widths: Widths, chip: OneWireChip) -> Iterator[tuple[Limit, Mean]]:
    """The limits on a chip's highs that their means are outside, for all that sampling hides."""
    means = dict(zip(HIGHS, (widths.zero, widths.one), strict=True))
    for limit in chip.limits:
        mean = means.get(limit.measure)
        if mean is None or mean.spans < _FEWEST_HIGHS:
            continue
        is_short = mean.most_ns + _PROBE_NS < limit.min_ns
        is_long = limit.max_ns is not None and mean.least_ns - _PROBE_NS > limit.max_ns
        if is_short or is_long:
            yield limit, mean
