"""Rows that were held lit far longer than they usually are.

When a sender is interrupted with OE low, the row that is lit stays lit, and flashes. Bit planes are
lit for unequal times by design, so a visit is held against the longest ones that are common.
Where rows are lit for 0.26 ms in each refresh, one that is lit for 1.76 ms overstays by 1.5 ms.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.timing import Timebase
from ...readers.capture import Ticks
from .visits import NO_SLOTS, Slots, joined_slots, visits_of

# Neighbouring bit planes differ by a factor of two, so a top plane seen once is within this.
_TIMES_THE_USUAL = 3
# A shorter interrupt adds too little light to be seen, and most senders have some.
_LEAST_EXCESS_NS = 500e3
# The top plane has at least one visit in so many, on a sender of up to 16 planes.
_MOST_PLANES = 16
# In a short capture, a length is common if so many visits have it.
_LEAST_COMMON = 4
# Visits are judged in batches of this many slots, which hold many refreshes.
_BATCH_SLOTS = 1 << 15
_MOST_LISTED = 8

Flags = NDArray[np.bool_]


class Overstay(NamedTuple):
    """From `start`, the `row` was lit for `lit` ticks, and not for the `usual`."""

    start: int
    row: int
    lit: int
    usual: int


class Overstays:
    """It finds none without a sample rate."""

    def __init__(self, timebase: Timebase | None) -> None:
        self._least_excess = timebase.ticks(_LEAST_EXCESS_NS) if timebase else 0
        self._slots = NO_SLOTS
        self._shining: Flags = np.zeros(0, bool)
        self._count = 0
        self._listed: list[Overstay] = []

    def add(self, slots: Slots, shining: Flags, fresh: bool) -> None:
        """A stretch's slots, and whether each had an output on. It is `fresh` after a gap."""
        if not self._least_excess:
            return
        if fresh:
            self._settle(kept=0)
        self._slots = joined_slots([self._slots, slots])
        self._shining = np.append(self._shining, shining)
        if len(self._shining) >= _BATCH_SLOTS:
            # The last visit is not over, and the one before it shows that its start was seen.
            last_two = len(self._shining) - int(visits_of(self._slots).firsts[-2:][0])
            self._settle(kept=min(last_two, _BATCH_SLOTS // 2))

    def found(self) -> tuple[int, list[Overstay]]:
        """How many there have been, and the first few."""
        more = self._in_batch()
        return self._count + len(more), (self._listed + more)[:_MOST_LISTED]

    def _settle(self, kept: int) -> None:
        self._count, self._listed = self.found()
        rest = slice(len(self._shining) - kept, None)
        self._slots, self._shining = self._slots.part(rest), self._shining[rest]

    def _in_batch(self) -> list[Overstay]:
        visits = visits_of(self._slots)
        if len(visits.lit) <= _LEAST_COMMON or visits.lit.max() < self._least_excess:
            return []
        usual = _usual_times(visits.rows, visits.lit)
        is_long = visits.lit > _TIMES_THE_USUAL * usual
        # Several in a row are a slower scan, such as a test. At either end, one may be a rest.
        is_alone = np.zeros_like(is_long)
        is_alone[1:-1] = is_long[1:-1] & ~is_long[:-2] & ~is_long[2:]
        # Firmware may latch zeros before it rests, and leave OE low.
        shone = np.add.reduceat(np.where(self._shining, self._slots.lit, 0), visits.firsts)
        found = is_alone & (shone - usual >= self._least_excess)
        columns = (visits.starts, visits.rows, visits.lit, usual)
        return [Overstay(*each) for each in np.column_stack(columns)[found].tolist()]


def _usual_times(rows: Ticks, lit: Ticks) -> Ticks:
    """For each visit, the longest lit time that would be no surprise."""
    rank = max(len(lit) // _MOST_PLANES, _LEAST_COMMON)
    common = np.partition(lit, -rank)[-rank]
    usual = np.full(len(lit), common)
    # Firmware may light one row for longer in every refresh, which is steady.
    for row in set(rows[lit > _TIMES_THE_USUAL * common].tolist()):
        own = np.sort(lit[rows == row])
        usual[rows == row] = max(common, own[(len(own) - 1) // 2])
    return usual
