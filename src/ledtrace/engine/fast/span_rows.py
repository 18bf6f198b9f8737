"""The spans that the link reported on one lane, by the step that each ended in."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.chips.shift_measures import Measure
from ...readers.capture import NO_EDGES, Ticks
from ..spans import SpanTable
from .digest import digest
from .steps import Steps

# These come with the data's edges, so their number in a burst is no part of its shape.
SDI_SPANS = (Measure.SDI_TIE, Measure.SDI_LATE)


class _Rows(NamedTuple):
    """`kinds` tell measures and lengths apart. `counts` are 0 where they are the data's."""

    steps: Ticks
    segments: Ticks
    starts: Ticks
    kinds: Ticks
    counts: Ticks


class SpanRows:
    """A row for each measure and length in each segment, in order of step and then of start."""

    def __init__(self, steps: Steps, table: SpanTable) -> None:
        self._steps, self._tallies = steps, table.tallies

    def __bool__(self) -> bool:
        return bool(self._tallies)

    @cached_property
    def _rows(self) -> _Rows:
        steps, columns = self._steps, []
        for measure, segments, lengths, starts, counts in self._tallies:
            kinds = digest({measure: np.ones_like(segments), "length": lengths})
            is_free = (measure in SDI_SPANS) & steps.is_judged_at_once(segments)
            counts = np.where(is_free, 0, counts)
            columns.append(_Rows(steps.of_segments(segments), segments, starts, kinds, counts))
        rows = _Rows(*map(np.concatenate, zip(*columns, strict=True)))
        whole = np.flatnonzero((rows.steps >= 0) & (rows.steps < len(steps)))
        order = whole[np.lexsort((rows.starts[whole], rows.steps[whole]))]
        return _Rows(*(column[order] for column in rows))

    def has_any(self, measures: Collection[str]) -> bool:
        return any(found.measure in measures for found in self._tallies)

    def digests(self) -> Ticks:
        """Of each step's rows. A warning quotes its first case, so their order counts too, among
        themselves and among the ticks at which the chip layer's own spans start."""
        steps, rows = self._steps, self._rows
        step, starts = rows.steps, rows.starts
        firsts = np.flatnonzero(np.diff(step, prepend=-1))
        ranks = np.arange(len(step)) - firsts.repeat(np.diff(firsts, append=len(step)))
        facts = {
            "kind": rows.kinds,
            "count": rows.counts,
            "under LE": rows.segments - steps.edges[step],
            "rank": ranks,
            "starts with the one before": (np.diff(starts, prepend=0) == 0) & (ranks > 0),
        }
        if rows.counts.any():
            others = {
                "rise before": steps.rises_before[step],
                "fall before": steps.falls_before[step],
                "first clock": steps.clock(steps.firsts[step]),
                "last clock": steps.clock(steps.segments.bounds[steps.edges[step] + 1] - 1),
                "rise": steps.rises[step],
            }
            for name, ticks in others.items():
                facts[name] = np.where(rows.counts, np.sign(starts - ticks), 0)
        found = np.zeros(len(steps), np.int64)
        if len(firsts):
            found[step[firsts]] = np.add.reduceat(digest(facts), firsts)
        return found

    def start_of(self, rank: int, steps: Ticks) -> Ticks:
        """The start of that row of each of these steps, which all have so many."""
        return self._rows.starts[self._rows.steps.searchsorted(steps) + rank]

    def starts_in(self, step: int) -> Ticks:
        if not self:
            return NO_EDGES
        first, stop = self._rows.steps.searchsorted([step, step + 1])
        return self._rows.starts[first:stop]

    def in_each_burst(self, measures: Collection[str]) -> tuple[Ticks, Ticks]:
        """The number of such spans, and the sum of their lengths."""
        steps = self._steps
        counts, lengths = np.zeros((2, len(steps.segments.le) + 2), np.int64)  # by segment
        for found in self._tallies:
            if found.measure in measures:
                np.add.at(counts, found.groups, found.counts)
                np.add.at(lengths, found.groups, found.counts * found.lengths)
        # The spare one at the end stands for the segment before the first.
        last, before = steps.latch_edges, steps.latch_edges - 1
        return counts[before] + counts[last], lengths[before] + lengths[last]
