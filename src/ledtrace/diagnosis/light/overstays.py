"""Rows that were held lit far longer than they usually are.

When a sender is interrupted with OE low, the row that is lit stays lit, and flashes. Bit planes are
lit for unequal times by design, so a visit is held against the longest that its row *usually* gets.
A row that is lit for 0.26 ms in each refresh, and once for 1.76 ms, overstays by 1.5 ms.
"""

from typing import NamedTuple

import numpy as np

from ...core.timing import Timebase
from ...readers.capture import Ticks
from .visits import NO_SLOTS, Slots, Visits, joined_slots, visits_of

# Neighbouring bit planes differ by a factor of two, so a top plane seen once is within this.
_TIMES_THE_USUAL = 3
# The odd interrupt is shorter than this, adds too little light to be seen, and is in every panel.
_LEAST_EXCESS_NS = 500e3
# The top plane has one visit in every so many at least, on a sender of up to 16 planes.
_PLANES = 16
# A length is usual only if so many visits have it.
_LEAST_USUAL = 4
# Visits are judged in batches of this many slots, which hold many refreshes.
_BATCH_SLOTS = 1 << 15
_MOST_LISTED = 8


class Overstay(NamedTuple):
    """From `start`, the `row` was lit for `lit` ticks, where `usual` is the most that is common."""

    start: int
    row: int
    lit: int
    usual: int


class Overstays:
    def __init__(self, timebase: Timebase | None) -> None:
        self._least_excess = timebase.ticks(_LEAST_EXCESS_NS) if timebase else None
        self._held = NO_SLOTS
        self._count = 0
        self._listed: list[Overstay] = []

    def add(self, slots: Slots, fresh: bool) -> None:
        """The slots of a stretch, which is `fresh` after a gap in the data."""
        if self._least_excess is None:
            return
        if fresh:
            self._count, self._listed = self.found()
            self._held = NO_SLOTS
        self._held = joined_slots([self._held, slots])
        if len(self._held.starts) >= _BATCH_SLOTS:
            self._count, self._listed = self.found()
            # The last visit is not over, and the one before it shows that its start was seen.
            first_kept = int(visits_of(self._held).firsts[-2:][0])
            self._held = self._held.part(slice(first_kept, None)).part(
                slice(-_BATCH_SLOTS // 2, None)
            )

    def found(self) -> tuple[int, list[Overstay]]:
        """How many there have been, and the first few."""
        more = _overstays(visits_of(self._held), self._least_excess or 0)
        return self._count + len(more), (self._listed + more)[:_MOST_LISTED]


def _overstays(visits: Visits, least_excess: int) -> list[Overstay]:
    """The first visit and the last are left out: the scan may not have begun, or may have ended."""
    starts, rows, lit = visits.starts[1:-1], visits.rows[1:-1], visits.lit[1:-1]
    if len(lit) <= _LEAST_USUAL or lit.max() < least_excess:
        return []
    common = _longest_common(lit)
    usual = np.full(len(lit), common)
    for row in set(rows[lit > _TIMES_THE_USUAL * usual].tolist()):
        # Firmware may light one row for longer every time, as for a digit of another colour.
        own = np.sort(lit[rows == row])
        if len(own) > 1:
            usual[rows == row] = max(common, own[(len(own) - 1) // 2])
    is_long = (lit > _TIMES_THE_USUAL * usual) & (lit - usual >= least_excess)
    columns = (starts[is_long], rows[is_long], lit[is_long], usual[is_long])
    return [Overstay(*each) for each in zip(*(x.tolist() for x in columns), strict=True)]


def _longest_common(lit: Ticks) -> int:
    rank = max(len(lit) // _PLANES, _LEAST_USUAL)
    return int(np.partition(lit, -rank)[-rank])
