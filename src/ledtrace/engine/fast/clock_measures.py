"""What the chip layer looks at in the times of a step's clocks and of its LE pulse."""

import numpy as np

from ...core.chips.shift_measures import Measure
from ...core.shift import counts, early_latch
from ...core.shift.chain import ShiftChain
from ...core.shift.length import least_sent
from ...readers.capture import Ticks
from ..spans import holds
from .digest import Columns
from .span_rows import SpanRows
from .steps import Steps

FAST_CLOCKS = (Measure.CLK_SPIKE, Measure.CLK_PERIOD)


def counts_and_levels(steps: Steps) -> Columns:
    segments = steps.segments
    columns = {"clocks": steps.counts, "clocks under LE": steps.le_clocks}
    for edge, at in (("rise", steps.edges), ("fall", steps.edges + 1)):
        columns[f"CLK at LE's {edge}"] = segments.clk[at]
        if segments.oe is not None:
            columns[f"OE at LE's {edge}"] = segments.oe[at]
    if steps.rows and steps.chip.detects:
        columns["row under test"] = steps.rows.at_edge[steps.edges]
    return columns


def spans_at_le(steps: Steps, horizon: int) -> Columns:
    """Those of `horizon` ticks or more are all alike."""
    bounds = steps.segments.bounds
    after_fall, after_rise = bounds[steps.edges], bounds[steps.edges + 1]  # each the first clock
    next_clocks, clocks_under_le = steps.clock(after_fall), steps.clock(after_rise)
    has_clocks = after_fall < after_rise
    spans = {
        "LE high": steps.falls - steps.rises,
        "LE low": steps.rises - steps.falls_before,
        "clock to rise": steps.rises - steps.clock(after_rise - 1),
        "rise to clock under LE": np.where(steps.le_clocks, clocks_under_le - steps.rises, 0),
        "rise to next burst": np.where(has_clocks, next_clocks - steps.rises_before, 0),
        "fall to next burst": np.where(has_clocks, next_clocks - steps.falls_before, 0),
    }
    return {name: np.minimum(ticks, horizon) for name, ticks in spans.items()}


def fast_trains(steps: Steps, chain: ShiftChain) -> Ticks:
    """How long each burst lasts, if that is too short."""
    lasts = steps.clock(steps.firsts + steps.counts - 1) - steps.clock(steps.firsts)
    least = np.zeros_like(lasts)
    for count, which in steps.by_count:
        least[which] = chain.shortest_train(count)
    return np.where(lasts < least, lasts, 0)


def clocks_after_le(steps: Steps) -> Columns:
    """Whether the clock goes on at a burst's pace after LE's rise, and how soon it then pauses."""
    gaps = np.zeros(len(steps), np.int64)
    for count, which in steps.by_count:
        compared = steps.firsts[which, None] + np.array(early_latch.clocks_to_compare(count), int)
        if compared.size:
            gaps[which] = (steps.clock(compared) - steps.clock(compared - 1)).min(axis=1)
    nexts = steps.firsts + steps.counts  # the first clock after each rise
    clocks = np.diff(nexts, append=nexts[-1] + steps.le_clocks[-1])  # up to the next rise
    waits = steps.clock(nexts) - steps.clock(nexts - 1)
    goes_on = holds(early_latch.keeps_pace, waits, gaps) & (gaps > 0) & (clocks > 0)

    late = np.zeros(len(steps), np.int64)
    which = np.flatnonzero(goes_on[:-1])
    if len(which):
        numbers = np.arange(early_latch.MOST_LATE_CLOCKS + 1)
        ticks = steps.clock(nexts[which, None] + numbers)
        ticks = np.where(numbers < clocks[which, None], ticks, steps.rises[which + 1, None])
        pauses = holds(early_latch.is_pause, np.diff(ticks), gaps[which, None])
        late[which + 1] = np.where(pauses.any(axis=1), pauses.argmax(axis=1) + 1, 0)
    return {"goes on under LE": goes_on & (steps.le_clocks > 0), "late clocks": late}


def usual_gaps(steps: Steps, spans: SpanRows) -> Ticks:
    """The median gap between the clocks of each burst that has a very short pulse or period."""
    found = np.zeros(len(steps), np.int64)
    is_wanted = spans.in_each_burst(FAST_CLOCKS)[0] > 0
    for count, which in steps.by_count:
        which = which[is_wanted[which]]
        if count > 1 and len(which):
            found[which] = _medians(_gaps(steps, which, count))
    return found


def ragged_bursts(steps: Steps, width: int, size: int) -> Columns:
    """Of those that are no whole number of bytes: whether a pause parts the clocks that a chain of
    that `size` has no room for from the rest, and whether there is no pause at all."""
    stands_apart, never_stops = np.zeros((2, len(steps)), bool)
    for count, which in steps.by_count:
        if count < max(width, 2) or count % least_sent(width) == 0:
            continue
        gaps = _gaps(steps, which, count)
        if count > size:
            spare = count - size
            longest_after = gaps[:, spare:].max(axis=1, initial=0)
            stands_apart[which] = holds(counts.stands_apart, gaps[:, spare - 1], longest_after)
        if not steps.chip.detects:
            across = steps.clock(steps.firsts[which]) - steps.clock(steps.firsts[which] - 1)
            longest = np.maximum(across, gaps.max(axis=1))
            never_stops[which] = holds(early_latch.keeps_pace, longest, _medians(gaps))
    return {"spare clocks stand apart": stands_apart, "the clock never stops": never_stops}


def _gaps(steps: Steps, which: Ticks, count: int) -> Ticks:
    """A row for each of these bursts, which have `count` clocks."""
    ticks: Ticks = steps.clocks[steps.firsts[which, None] + np.arange(count)]
    return np.diff(ticks)


def _medians(gaps: Ticks) -> Ticks:
    middle = gaps.shape[1] // 2
    return np.partition(gaps, middle, axis=1)[:, middle]
