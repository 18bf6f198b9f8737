"""The spans that the link reported on one lane, by the step that each ended in."""

from collections.abc import Collection

import numpy as np

from ...core.chips.shift_measures import Measure
from ...readers.capture import NO_EDGES, Ticks
from ..spans import SpanTable
from .digest import digest
from .steps import Steps

# These come with the data's edges, so their number in a burst is no part of its shape.
SDI_SPANS = (Measure.SDI_TIE, Measure.SDI_LATE)
_DATA_SPANS = (*SDI_SPANS, Measure.SDO_EARLY)


class SpanRows:
    """A row for each measure and length in each segment, in order of step and then of start."""

    def __init__(self, steps: Steps, table: SpanTable) -> None:
        self._steps, self._tallies = steps, table.tallies
        columns = [[NO_EDGES] * 5]
        for measure, segments, lengths, starts, counts in table.tallies:
            kinds = digest({measure: np.ones_like(segments), "length": lengths})
            is_free = (measure in _DATA_SPANS) & steps.is_judged_at_once(segments)
            columns.append([segments, kinds, starts, np.where(is_free, 0, counts), is_free])
        segments, kinds, starts, counts, is_free = map(np.concatenate, zip(*columns, strict=True))
        step = steps.of_segments(segments)
        rows = np.flatnonzero((step >= 0) & (step < len(steps)))
        rows = rows[np.lexsort((starts[rows], step[rows]))]
        self._step, self._starts, self._is_free = step[rows], starts[rows], is_free[rows]
        self._ranks = np.arange(len(rows)) - self._step.searchsorted(self._step)
        under_le = segments[rows] - steps.edges[self._step]
        self._facts = {"kind": kinds[rows], "count": counts[rows], "under LE": under_le}

    def has_any(self, measures: Collection[str]) -> bool:
        return any(found.measure in measures for found in self._tallies)

    def digests(self) -> Ticks:
        """Of each step's rows. A warning quotes its first case, so their order counts too, among
        themselves and among the ticks at which the chip layer's own spans start."""
        steps, step, starts = self._steps, self._step, self._starts
        facts = self._facts | {"rank": self._ranks}
        facts["starts with the one before"] = (starts == np.roll(starts, 1)) & (self._ranks > 0)
        others = {
            "rise before": steps.rises[step - 1],
            "fall before": steps.falls[step - 1],
            "first clock": steps.clock(steps.firsts[step]),
            "last clock": steps.clock(steps.segments.bounds[steps.edges[step] + 1] - 1),
            "rise": steps.rises[step],
        }
        for name, ticks in others.items():
            facts[name] = np.where(self._is_free, 0, np.sign(starts - ticks))
        found = np.zeros(len(steps), np.int64)
        firsts = np.flatnonzero(self._ranks == 0)
        if len(firsts):
            found[step[firsts]] = np.add.reduceat(digest(facts), firsts)
        return found

    def start_of(self, rank: int, steps: Ticks) -> Ticks:
        """The start of that row of each of these steps, which all have so many."""
        return self._starts[self._step.searchsorted(steps) + rank]

    def starts_in(self, step: int) -> list[int]:
        first, stop = self._step.searchsorted([step, step + 1])
        return self._starts[first:stop].tolist()  # type: ignore[no-any-return]

    def in_each_burst(self, measures: Collection[str]) -> tuple[Ticks, Ticks]:
        """The number of such spans, and the sum of their lengths."""
        steps = self._steps
        counts, lengths = np.zeros((2, len(steps)), np.int64)
        for found in self._tallies:
            if found.measure in measures:
                firsts = found.groups.searchsorted(steps.latch_edges - 1)
                stops = found.groups.searchsorted(steps.latch_edges, "right")
                for total, each in (
                    (counts, found.counts),
                    (lengths, found.counts * found.lengths),
                ):
                    so_far = np.append(0, each.cumsum())
                    total += so_far[stops] - so_far[firsts]
        return counts, lengths
