"""The scan ratio and refresh rate of a board with rows.

A refresh is the shortest series of visits whose rows and lit times repeat. So it is one pass over
the rows where each row shows all its bit planes in turn, and a pass for each plane otherwise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...readers.capture import Ticks
from ...survey.stretch import Stretch
from .visits import NO_SLOTS, Visits, firsts_of, slots_of, visits_of

ENOUGH_SLOTS = 1 << 15  # to find the scan in
_MOST_PASSES = 64
_UNLIKE = 1.4  # bit planes differ by a factor of two, and jitter by far less than this


class Scan(NamedTuple):
    """A refresh lasts `ticks`. It visits the rows of `order`, and lights each for `lit` ticks."""

    ticks: float
    order: tuple[int, ...]
    lit: tuple[int, ...]

    @property
    def rows(self) -> int:
        """The N of a 1/N scan."""
        return len(set(self.order))


class ScanWatch:
    """Watches a decoding's stretches, until it has seen enough of the scan."""

    def __init__(self) -> None:
        self._slots = NO_SLOTS
        self._latches = 0
        self._found: Scan | None = None

    def watch(self, stretch: Stretch) -> None:
        if self._found or "row" not in stretch.edges:
            return
        self._slots = self._slots.then(slots_of(stretch, self._latches))
        self._latches += len(stretch.le_rises())
        if len(self._slots.starts) >= ENOUGH_SLOTS:
            self._found, self._slots = self.scan(), NO_SLOTS

    def scan(self) -> Scan | None:
        """None if there are no rows, or no whole refresh has been seen."""
        return self._found or find_scan(visits_of(self._slots))


def unlike(these: NDArray[np.number], those: NDArray[np.number]) -> NDArray[np.bool_]:
    """Whether lit times, each good to a tick, are those of different bit planes."""
    return np.asarray(np.maximum(these, those) > _UNLIKE * np.minimum(these, those) + 1)


def _same(these: Ticks, those: Ticks) -> NDArray[np.bool_]:
    return np.asarray(np.abs(these - those) <= 0.03 * those + 1)


def find_scan(visits: Visits) -> Scan | None:
    each_pass = _visits_in_a_pass(visits)
    if not each_pass:
        return None
    first, last = _longest_repetition(visits, each_pass)
    starts, lit, rows = (x[first:last] for x in (visits.starts, visits.lit, visits.rows))
    size = each_pass * _passes_in_a_refresh(lit, each_pass)
    if not size:
        return None
    skip = int(len(starts) > size + 1 or not _same(lit[:1], lit[size:])[0])
    if len(starts) <= size + skip:
        return None
    ticks = float(np.median(starts[skip + size :] - starts[skip:-size]))
    whole = (len(lit) - 1 - skip) // size
    usual = np.median(lit[skip : skip + whole * size].reshape(whole, size), axis=0).astype(np.int64)
    order = rows[skip : skip + size]
    begin = _beginning(order, usual)
    return Scan(ticks, *(tuple(np.roll(x, -begin).tolist()) for x in (order, usual)))


def _repeats(visits: Visits, lag: int) -> tuple[NDArray[np.bool_], Ticks]:
    """Whether each visit's row comes again `lag` later, and a weight that is small for noise."""
    weights = np.minimum(visits.lengths[lag:], visits.lengths[:-lag])
    return visits.rows[lag:] == visits.rows[:-lag], weights


def _visits_in_a_pass(visits: Visits) -> int:
    """The least lag at which the rows repeat about as well as at any; 0 if they do not."""
    if len(visits.rows) < 3:
        return 0
    elapsed = np.minimum(visits.lengths, np.sort(visits.lengths)[-3]).cumsum()
    typical = elapsed.searchsorted(elapsed[-1] * np.array([0, 0.25, 0.5, 0.75]))
    lags = set()
    for index in typical.tolist():
        lags |= set(np.flatnonzero(visits.rows[index:] == visits.rows[index])[1:17].tolist())
    shares = {}
    for lag in sorted(lags):
        same, weights = _repeats(visits, lag)
        if 2 * weights[same].sum() >= np.median(visits.lengths[typical]):
            shares[lag] = weights[same].sum() / weights.sum()
    enough = max(0.8 * max(shares.values(), default=0), 0.6)
    return next((lag for lag, share in shares.items() if share >= enough), 0)


def _longest_repetition(visits: Visits, lag: int) -> tuple[int, int]:
    same, weights = _repeats(visits, lag)
    runs = firsts_of(same.view(np.uint8))
    best = int(np.add.reduceat(weights * same, runs).argmax())
    return int(runs[best]), int(np.append(runs, len(same))[best + 1]) + lag


def _passes_in_a_refresh(lit: Ticks, each_pass: int) -> int:
    """0 if the passes differ, and are not seen to repeat."""
    if len(lit) < each_pass + 4:  # too few to tell planes from interrupts, so all must be alike
        same = _same(lit[each_pass:], lit[:-each_pass])
        repeated = same[1:-1].any() or same.sum() > 1  # a visit cut short may match by chance
        return int(repeated and not unlike(lit.max(keepdims=True), lit[1:-1]).any())
    lit = lit[1:-1]  # the visits at either end may be cut short
    misfits = []
    for lag in range(each_pass, min(len(lit) - 1, _MOST_PASSES * each_pass + 1), each_pass):
        differs = unlike(lit[lag:], lit[:-lag])
        # An interrupt stretches one visit, but another plane changes them all.
        misfits.append((differs[1:] & differs[:-1]).mean())
    if min(misfits) > 0.5:
        return 0
    return 1 + next(n for n, misfit in enumerate(misfits) if misfit <= 1.5 * min(misfits) + 0.02)


def _beginning(order: Ticks, lit: Ticks) -> int:
    """Content changes between refreshes: at the lowest row, where the planes start over."""
    steps = np.log(lit / np.roll(lit, 1))
    steps = np.maximum(-steps, 0.7 * steps)  # most drivers begin with the shortest plane
    if len(order) > len(set(order.tolist())) and unlike(lit, np.roll(lit, 1)).any():
        return int((steps + 0.1 * (order == order.min())).argmax())
    return int(order.argmin())
