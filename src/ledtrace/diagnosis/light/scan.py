"""The scan ratio and refresh rate of a board with rows.

A pass is the shortest series of visits whose rows repeat, and a refresh is the shortest whose lit
times repeat too. Take 8 rows and 4 bit planes. If each row shows all its planes in turn, a refresh
is one pass of 8 visits. If each plane has a pass of its own, it is four passes, or 32 visits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...readers.capture import Ticks
from .visits import Visits, firsts_of

ENOUGH_SLOTS = 1 << 15  # to find the scan in: many refreshes of 32 rows and 11 planes

# Bit planes differ by a factor of two, and jitter by far less than this.
_OTHER_PLANE = 1.4
# Lit times that a timer makes are this close, and one that is cut short is seldom so by chance.
_SAME_TIME = 0.03

# The lags that are tried for a pass are those to a row's next so many visits.
_MOST_RETURNS = 16
# That row is taken at each of these shares of the capture, in case noise fills part of it.
_SAMPLED_AT = np.array([0, 0.25, 0.5, 0.75])
# Rows repeat at a lag if they do for this share of the time, and nearly as well as at the best.
_LEAST_REPEATING = 0.6
_NEARLY_AS_WELL = 0.8

_MOST_PASSES = 64  # in a refresh: software PWM of six bits
# Telling planes from interrupts needs a pass, a visit cut short at each end, and two to compare.
_SPARE_VISITS = 4
# Lit times do not repeat at a lag if more than this share of them differ.
_MOST_MISFIT = 0.5
# The shortest lag is taken whose misfit is within this factor and margin of the best.
_MISFIT_FACTOR, _MISFIT_MARGIN = 1.5, 0.02

# Most drivers begin with the shortest plane, so a jump to a longer one counts for less.
_UPWARD_JUMP = 0.7
# Of like jumps, the one at the lowest row is taken.
_LOWEST_ROW_BONUS = 0.1


class Scan(NamedTuple):
    """A refresh lasts `ticks`. It visits the rows of `order`, and lights each for `lit` ticks.

    The scan was steady from the tick `start`.
    """

    ticks: float
    order: tuple[int, ...]
    lit: tuple[int, ...]
    start: int

    @property
    def rows(self) -> int:
        """The N of a 1/N scan."""
        return len(set(self.order))


def unlike(these: NDArray[np.number], those: NDArray[np.number]) -> NDArray[np.bool_]:
    """Whether lit times, each good to a tick, are those of different bit planes."""
    return np.asarray(np.maximum(these, those) > _OTHER_PLANE * np.minimum(these, those) + 1)


def _same(these: Ticks, those: Ticks) -> NDArray[np.bool_]:
    return np.asarray(np.abs(these - those) <= _SAME_TIME * those + 1)


def find_scan(visits: Visits) -> Scan | None:
    """None if no whole refresh is seen."""
    each_pass = _visits_in_a_pass(visits)
    if not each_pass:
        return None
    steady = _longest_repetition(visits, each_pass)
    starts, lit, rows = visits.starts[steady], visits.lit[steady], visits.rows[steady]
    size = each_pass * _passes_in_a_refresh(lit, each_pass)
    if not size:
        return None
    # The first visit may be cut short. It is kept only if it is needed, and is seen to be whole.
    is_needed = len(starts) <= size + 1
    if not (is_needed and _same(lit[:1], lit[size:]).any()):
        starts, lit, rows = starts[1:], lit[1:], rows[1:]
    if len(starts) <= size:
        return None
    ticks = float(np.median(starts[size:] - starts[:-size]))
    refreshes = (len(lit) - 1) // size  # the last visit may be cut short too
    usual_lit = np.median(lit[: refreshes * size].reshape(refreshes, size), axis=0).astype(np.int64)
    begin = _beginning(rows[:size], usual_lit)
    order, usual_lit = np.roll(rows[:size], -begin), np.roll(usual_lit, -begin)
    return Scan(ticks, tuple(order.tolist()), tuple(usual_lit.tolist()), int(starts[0]))


def _repeats(visits: Visits, lag: int) -> tuple[NDArray[np.bool_], Ticks]:
    """Whether each visit's row comes again `lag` later, and a weight that is small for noise."""
    weights = np.minimum(visits.lengths[lag:], visits.lengths[:-lag])
    return visits.rows[lag:] == visits.rows[:-lag], weights


def _visits_in_a_pass(visits: Visits) -> int:
    """The least lag at which the rows repeat about as well as at any; 0 if they do not."""
    if len(visits.rows) < 3:
        return 0
    # A rest before the scan and one after it must not count as most of the capture.
    third_longest = np.sort(visits.lengths)[-3]
    elapsed = np.minimum(visits.lengths, third_longest).cumsum()
    sampled = elapsed.searchsorted(elapsed[-1] * _SAMPLED_AT)
    lags = set()
    for index in sampled.tolist():
        returns = np.flatnonzero(visits.rows[index:] == visits.rows[index])[1:]
        lags.update(returns[:_MOST_RETURNS].tolist())
    half_a_visit = np.median(visits.lengths[sampled]) / 2
    shares = {}
    for lag in sorted(lags):
        same, weights = _repeats(visits, lag)
        if weights[same].sum() >= half_a_visit:
            shares[lag] = weights[same].sum() / weights.sum()
    enough = max(_NEARLY_AS_WELL * max(shares.values(), default=0), _LEAST_REPEATING)
    return next((lag for lag, share in shares.items() if share >= enough), 0)


def _longest_repetition(visits: Visits, lag: int) -> slice:
    """The visits of the longest time in which the rows repeat at this lag."""
    same, weights = _repeats(visits, lag)
    firsts = firsts_of(same)
    stops = np.append(firsts[1:], len(same))
    best = np.add.reduceat(np.where(same, weights, 0), firsts).argmax()
    return slice(int(firsts[best]), int(stops[best]) + lag)


def _passes_in_a_refresh(lit: Ticks, each_pass: int) -> int:
    """0 if the passes differ, and are not seen to repeat."""
    if len(lit) < each_pass + _SPARE_VISITS:
        return 1 if _is_one_plain_pass(lit, each_pass) else 0
    lit = lit[1:-1]  # the visits at either end may be cut short
    misfits = {}
    for passes in range(1, _MOST_PASSES + 1):
        lag = passes * each_pass
        if lag >= len(lit) - 1:
            break
        differs = unlike(lit[lag:], lit[:-lag])
        # An interrupt stretches one visit, but another plane changes its neighbours too.
        misfits[passes] = (differs[1:] & differs[:-1]).mean()
    best = min(misfits.values())
    if best > _MOST_MISFIT:
        return 0
    enough = _MISFIT_FACTOR * best + _MISFIT_MARGIN
    return min(passes for passes, misfit in misfits.items() if misfit <= enough)


def _is_one_plain_pass(lit: Ticks, each_pass: int) -> bool:
    """Whether little more than a pass has like lit times throughout, which begin to repeat."""
    same = _same(lit[each_pass:], lit[:-each_pass])
    repeats = same[1:-1].any() or same.sum() > 1  # one visit at an end may match by chance
    return bool(repeats and not unlike(lit.max(keepdims=True), lit[1:-1]).any())


def _beginning(order: Ticks, lit: Ticks) -> int:
    """The visit at which content may change: at the lowest row, where the planes start over."""
    lit_before = np.roll(lit, 1)
    has_passes = len(order) > len(set(order.tolist()))
    if not (has_passes and unlike(lit, lit_before).any()):
        return int(order.argmin())
    growth = np.log(lit / lit_before)
    jumps = np.where(growth > 0, _UPWARD_JUMP * growth, -growth)
    jumps[order == order.min()] += _LOWEST_ROW_BONUS
    return int(jumps.argmax())
