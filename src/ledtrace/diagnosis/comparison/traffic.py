"""How a shift bus is driven: its bursts, and its clock's pace and phase."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...core.events import Event, Latch
from ...engine.run import Run
from ...readers.capture import Ticks
from ...survey.line import usual
from ...survey.stretch import Stretch, joined, levels_at
from .result import Range

# These are plenty for a mean, and bound the memory.
_ENOUGH_CLK_EDGES = 100_000
_MOST_COUNTS = 256

# A gap of more periods than this is a pause between bytes or bursts. Half a period lies midway
# between no pause and the shortest that a sender makes.
_LONGEST_PERIOD = 1.5
_SHORTEST_REST = 3  # periods; in a shorter gap the clock may not have come to its idle level
_FEWEST_PERIODS = 7  # one byte's
_FEWEST_DATA_EDGES = 8
# The mean of the data's edges, taken as points on a circle, is this far out if they keep a phase.
_STEADY_PHASE = 0.5
_MOSTLY = 0.9


class Clock(NamedTuple):
    """`period` is in ticks. `phase` is when the data changes, from 0 at one rise to 1 at the next.

    `phase` and the `idle` level are None where the capture shows none.
    """

    period: float
    period_range: Range
    phase: float | None
    idle: int | None
    longest_rest: int
    first_rise: int


class Traffic:
    """Watches a decoding. `bursts` and `under_le` count latches by their clocks."""

    def __init__(self) -> None:
        self.first_latch: Latch | None = None
        self.bursts: Counter[int] = Counter()
        self.under_le: Counter[int] = Counter()
        self._stretches: list[Stretch] = []
        self._wants_more = True

    def watch(self, stretch: Stretch) -> None:
        if stretch.fresh and self._stretches:  # after a gap
            self._wants_more = False
        if self._wants_more and "clk" in stretch.edges:
            self._stretches = [joined([*self._stretches, stretch])]
            self._wants_more = len(self._stretches[0].edges["clk"][0]) < _ENOUGH_CLK_EDGES

    def add(self, items: Iterable[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Run):
                self._count(item.clocks, item.le_clocks)
            elif isinstance(item, Latch) and not item.lane_index:
                if self.first_latch is None:  # it is not counted, as it may be cut
                    self.first_latch = item
                else:
                    self._count(np.array([item.clocks]), np.array([item.le_clocks]))

    def _count(self, clocks: Ticks, under_le: Ticks) -> None:
        with_data = clocks > under_le
        for counts, values in ((self.bursts, clocks), (self.under_le, under_le)):
            if len(counts) < _MOST_COUNTS:
                counts.update(values[with_data].tolist())

    @property
    def opening(self) -> Stretch | None:
        return self._stretches[0] if self._stretches else None

    def clock(self, slack: int) -> Clock | None:
        """`slack` is the ticks in a sample."""
        if not (opening := self.opening):
            return None
        (edges,), (level,) = opening.edges["clk"], opening.levels["clk"]
        rises = edges[level::2]
        gaps = np.diff(rises)
        is_period = gaps <= _LONGEST_PERIOD * usual(gaps)
        is_period |= gaps <= usual(gaps) + slack
        if np.count_nonzero(is_period) < _FEWEST_PERIODS:
            return None
        period = float(gaps[is_period].mean())
        # Each train of periods is good to a sample, and the shortest trains are a byte's.
        error = slack / _FEWEST_PERIODS
        is_rest = gaps > _SHORTEST_REST * period
        rest_middles = rises[:-1][is_rest] + gaps[is_rest] // 2
        return Clock(
            period,
            Range(period - error, period + error),
            _phase(np.concatenate(opening.edges["sdi"]), rises, is_period),
            _usual_level(levels_at(rest_middles, edges, level)),
            int(gaps.max()),
            int(rises[0] - opening.start),
        )


def _phase(data_edges: Ticks, rises: Ticks, is_period: np.ndarray) -> float | None:
    """The mean is taken round a circle, since just before a rise is near just after it."""
    cycles = rises.searchsorted(data_edges, "right") - 1
    inside = (cycles >= 0) & (cycles < len(is_period))
    inside[inside] = is_period[cycles[inside]]
    if np.count_nonzero(inside) < _FEWEST_DATA_EDGES:
        return None
    starts, ends = rises[cycles[inside]], rises[cycles[inside] + 1]
    shares = (data_edges[inside] - starts) / (ends - starts)
    mean = np.exp(2j * np.pi * shares).mean()
    if abs(mean) < _STEADY_PHASE:
        return None
    return float(np.angle(mean) / (2 * np.pi) % 1)


def _usual_level(levels: Ticks) -> int | None:
    for level in (0, 1):
        if np.count_nonzero(levels == level) > _MOSTLY * len(levels):
            return level
    return None
