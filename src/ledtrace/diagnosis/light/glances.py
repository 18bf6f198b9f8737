"""Cutting what a board showed into glances: spans that the eye takes in as one picture."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.timing import Timebase
from ...readers.capture import NO_EDGES, Ticks
from .outputs import Shown
from .scan import Scan, find_scan, unlike
from .visits import Visits, firsts_of, visits_of

GLANCE_NS = 20e6
_SLOWEST_FLICKER_NS = 1e9 / 30

Marks = NDArray[np.uint64]


class Glances(NamedTuple):
    """Each has the slots from its first to before its stop. Those with equal `marks` had the same
    data. The slots from `rest` on are to be cut again, with those that follow."""

    firsts: Ticks
    stops: Ticks
    marks: Marks | None
    rest: int


def _scrambled(values: Marks) -> Marks:
    for _ in range(2):
        values = (values ^ values >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
    return values


def _marks(shown: Shown, firsts: Ticks, stops: Ticks) -> Marks:
    """A hash of the data latched in each span of slots, whatever its timing."""
    latches = firsts_of(shown.slots.latches)
    data = shown.data[latches].reshape(len(latches), -1)
    data = np.pad(data, ((0, 0), (0, -data.shape[1] % 8))).view(np.uint64)
    places = _scrambled(np.arange(1, data.shape[1] + 1, dtype=np.uint64))
    each = _scrambled(data + places).sum(axis=1, dtype=np.uint64)
    begins = latches.searchsorted(firsts, "right") - 1
    counts = latches.searchsorted(stops) - begins
    offsets = counts.cumsum() - counts
    ranks = np.arange(counts.sum()) - offsets.repeat(counts)
    ranked = _scrambled(each[begins.repeat(counts) + ranks] + ranks.astype(np.uint64))
    return np.add.reduceat(ranked, offsets)


def _flicker(marks: Marks, starts: Ticks, timebase: Timebase | None, rounds: int) -> int:
    """After how many marks the data repeats, if it does so too quickly to be seen and for at least
    so many `rounds`: PWM in software."""
    if not timebase or len(marks) < 4:
        return 1
    marks, starts = marks[:4096], starts[:4096]
    quick = timebase.ticks(_SLOWEST_FLICKER_NS) * (len(starts) - 1) // (starts[-1] - starts[0])
    misfits = []
    for lag in range(1, max(min(int(quick), len(marks) // rounds, 1024), 1) + 1):
        misfits.append(np.count_nonzero(marks[lag:] != marks[:-lag]) / (len(marks) - lag))
        if not misfits[-1]:
            break
    enough = min(1.5 * min(misfits), 0.25)
    return next((lag for lag, misfit in enumerate(misfits, 1) if misfit <= enough), 1)


def _refreshes(visits: Visits, order: Ticks, pattern: Ticks) -> Ticks:
    """The first visit of each whole refresh that has these rows and about these lit times."""
    size, rows = len(order), np.concatenate(([-1], visits.rows, [-1]))
    begins = np.flatnonzero(visits.rows[: max(len(visits.rows) - size + 1, 0)] == order[0])
    begins = begins[(visits.rows[begins[:, None] + np.arange(size)] == order).all(axis=1)]
    lit = visits.lit[begins[:, None] + np.arange(size)]
    scale = np.median(lit, axis=1) / np.median(pattern)  # OE may dim the whole board
    wanted = scale[:, None] * pattern
    # Beside the capture's end or noise, a visit may be cut short or drawn out.
    exact = np.abs(lit - wanted) <= 0.02 * wanted + 1
    whole = (exact[:, 0] | (rows[begins] == order[-1])) & (
        exact[:, -1] | (rows[begins + size + 1] == order[0])
    )
    begins = begins[whole & (unlike(lit, wanted).mean(axis=1) <= 0.3)]
    return np.asarray(begins[np.diff(begins, prepend=-size) >= size])


class ScannedGlances:
    """A glance at a board with rows is a whole refresh, or as many as make its data repeat."""

    def __init__(self, timebase: Timebase | None) -> None:
        self.scan: Scan | None = None
        self._timebase = timebase
        self._each = 0

    def rows(self) -> Ticks:
        return np.unique(self.scan.order) if self.scan else NO_EDGES

    def cut(self, shown: Shown, last: bool) -> Glances:
        visits = visits_of(shown.slots)
        firsts, stops = self._whole(shown, visits, last)
        if not len(firsts) and not (last and self._each):
            self.scan, self._each = find_scan(visits), 0
            # A short capture may hold a refresh only from some other row on.
            for turn in range(len(self.scan.order) if self.scan else 0):
                firsts, stops = self._whole(shown, visits, last, turn)
                if len(firsts) or not last:
                    break
        if not len(firsts):
            return Glances(firsts, stops, None, 0)
        if not self._each:
            marks = _marks(shown, firsts, stops)
            self._each = _flicker(marks, shown.slots.starts[firsts], self._timebase, 3)
        stops = stops[self._each - 1 :: self._each]
        firsts = firsts[:: self._each][: len(stops)]
        if not len(firsts):
            return Glances(firsts, stops, None, 0)
        # The last visit stays, to show that the next one is whole.
        rest = visits.firsts[visits.firsts.searchsorted(stops[-1]) - 1]
        return Glances(firsts, stops, _marks(shown, firsts, stops), int(rest))

    def _whole(
        self, shown: Shown, visits: Visits, last: bool, turn: int = 0
    ) -> tuple[Ticks, Ticks]:
        if not self.scan:
            return NO_EDGES, NO_EDGES
        order, pattern = np.roll(self.scan.order, -turn), np.roll(self.scan.lit, -turn)
        begins = _refreshes(visits, order, pattern)
        begins = begins[begins + len(order) < len(visits.rows) + last]
        bounds = np.append(visits.firsts, len(shown.known))
        firsts, stops = bounds[begins], bounds[begins + len(order)]
        unknown = np.append(0, (shown.slots.lit * ~shown.known).cumsum())
        known = unknown[stops] - unknown[firsts] <= 0.02 * pattern.min()
        return firsts[known], stops[known]


class StaticGlances:
    """A glance at a board with no rows is a latch that stays long enough to be seen, or else the
    latches of about that long, in whole rounds of any PWM."""

    def __init__(self, timebase: Timebase) -> None:
        self._timebase = timebase
        self._each = 0
        self._latches = 0  # in the last glance

    def rows(self) -> Ticks:
        return np.zeros(1, np.int64)

    def cut(self, shown: Shown, last: bool) -> Glances:
        latches = firsts_of(shown.slots.latches, shown.known.view(np.uint8))
        latches = latches[shown.known[latches]]
        if not len(latches):
            return Glances(NO_EDGES, NO_EDGES, None, len(shown.known))
        bounds = np.append(latches, len(shown.known))
        ticks = np.append(shown.slots.starts[latches], shown.slots.ends[-1])
        if not self._each:
            marks = _marks(shown, bounds[1:] - 1, bounds[1:])
            self._each = _flicker(marks, ticks[:-1], self._timebase, 2)
        cuts = bounds[self._cuts(ticks, last)]
        return Glances(cuts[:-1], cuts[1:], None, int(cuts[-1]))

    def _cuts(self, ticks: Ticks, last: bool) -> list[int]:
        """The latches at which glances begin and end. `ticks` has each one's start, and the end."""
        glance, each, count = self._timebase.ticks(GLANCE_NS), self._each, len(ticks) - 1
        cuts = [int(not self._latches and 1 < each < count - 1)]  # the first may be cut short
        while (stop := int(ticks.searchsorted(ticks[cuts[-1]] + glance))) <= count:
            first = cuts[-1]
            if ticks[stop] - ticks[stop - 1] < glance:
                stop += (first - stop) % each
                if stop >= count:
                    break
            elif 10 * (ticks[stop - 1] - ticks[first]) > glance:
                cuts.append(stop - 1)
            self._latches = stop - cuts[-1]
            cuts.append(stop)
        left = count - cuts[-1]
        # What is left is no fair sample, unless there is no other or it is one latch of few.
        if left and (not (self._latches if last else cuts[1:]) or last and self._latches == 1):
            self._latches = ((left - 1) // each * each if each > 1 else 0) or left
            cuts.append(cuts[-1] + self._latches)
        return cuts
