"""The whole steps of a stretch, as columns that all lanes share."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...core.chips import ShiftChip
from ...readers.capture import Ticks
from ..rows import Rows
from ..segments import Bits, Segments

Flags = NDArray[np.bool_]


class Steps:
    """Each column has a row for each step. Step 0's look back before the stretch, and mean nothing.

    A burst's clocks are `clocks[firsts[n] : firsts[n] + counts[n]]`. Its bits are at the same
    distance from `positions[n]` in what `shifted` gives.
    """

    def __init__(self, segments: Segments, rows: Rows | None, chip: ShiftChip) -> None:
        self.segments, self.rows, self.chip = segments, rows, chip
        self.clocks = segments.clocks
        self.edges = segments.rise(0) + 2 * np.arange(segments.whole_steps())  # where LE rises
        self.rises, self.falls = segments.le[self.edges], segments.le[self.edges + 1]
        self.rises_before, self.falls_before = self.before(self.rises), self.before(self.falls)
        bounds = segments.bounds
        self.le_clocks = bounds[self.edges + 2] - bounds[self.edges + 1]
        if chip.transparent:  # it latches as LE falls
            self.latch_edges, first_segments = self.edges + 1, self.edges
        elif chip.detects:  # clocks under LE shift nothing
            self.latch_edges, first_segments = self.edges, self.edges
        else:  # clocks under LE belong to the next burst
            self.latch_edges, first_segments = self.edges, self.edges - 1
        self.firsts = bounds[first_segments]
        self.counts = bounds[self.latch_edges + 1] - self.firsts
        self.positions = self.firsts
        if self._shifts is not None:
            clocks_that_shift = np.diff(bounds) * self._shifts
            self.positions = np.append(0, clocks_that_shift.cumsum())[first_segments]

    def __len__(self) -> int:
        return len(self.edges)

    @staticmethod
    def before(column: Ticks) -> Ticks:
        """For each step, a column's row for the step before."""
        return np.concatenate((column[:1], column[:-1]))

    @cached_property
    def _shifts(self) -> Flags | None:
        """Whether each segment's clocks shift data; None if all clocks do."""
        segments = self.segments
        le_is_low = np.arange(len(segments.le) + 1) % 2 == segments.first_rise
        if self.chip.detects and np.diff(segments.bounds)[~le_is_low].any():
            return np.asarray(le_is_low)
        return None

    def shifted(self, bits: Bits) -> Bits:
        """A line's bits at the clocks that shift data."""
        if self._shifts is None:
            return bits
        return bits[self._shifts.repeat(np.diff(self.segments.bounds))]

    @cached_property
    def by_count(self) -> list[tuple[int, Ticks]]:
        """Each count of clocks, with the steps whose bursts have it."""
        if (self.counts == self.counts[0]).all():
            return [(int(self.counts[0]), np.arange(len(self)))]
        order = self.counts.argsort(kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(self.counts[order])) + 1)
        return [(int(self.counts[group[0]]), group) for group in groups]

    def clock(self, indexes: Ticks) -> Ticks:
        """These clocks' ticks. A step that has no such clock gets one that means nothing."""
        if not len(self.clocks):
            return np.zeros_like(indexes)
        return self.clocks.take(indexes, mode="clip")

    def clock_end(self, steps: Ticks | int, index: Ticks | int) -> Ticks:
        """Where `Burst.span` ends that clock of these steps' bursts: a period after it."""
        at = self.firsts[steps] + index
        tick, before = self.clock(at), self.clock(at - 1)
        # The period is the shorter of the last two gaps, but the first clocks have not so many.
        period = np.minimum(tick - before, before - self.clock(at - 2))
        if np.min(index) < 2:
            period = np.where(index == 1, tick - before, period)
            period = np.where(index == 0, 1, period)
        return np.asarray(tick + period)

    def of_segments(self, segments: Ticks) -> Ticks:
        """The step that each segment is in; out of range for those of no whole step."""
        return (segments - self.segments.rise(0)) // 2

    def is_judged_at_once(self, segments: Ticks) -> Flags:
        """Whether each of these segments comes before the latch of its own step."""
        le_is_low: Flags = segments % 2 == self.segments.first_rise
        return le_is_low | self.chip.transparent
