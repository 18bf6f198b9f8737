"""When each row of a board was lit, from the true row and OE."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engine.search import count_before
from ...readers.capture import NO_EDGES, Ticks
from ...survey.rows import row_track
from ...survey.rows_track import RowTrack
from ...survey.stretch import Stretch

_ONE_ROW = RowTrack(NO_EDGES, np.zeros(1, np.int64))  # of a board with no row lines
# A row lit for less than this share of another, with the same data, was only passed through.
_PASSING_SHARE = 0.5


class Slots(NamedTuple):
    """Spans of one row and one latch's data, in which OE was low for `lit` ticks.

    `latches` counts LE's rises up to each.
    """

    starts: Ticks
    ends: Ticks
    lit: Ticks
    rows: Ticks
    latches: Ticks

    def part(self, which: slice | Ticks | NDArray[np.bool_]) -> "Slots":
        return Slots(*(column[which] for column in self))


NO_SLOTS = Slots(NO_EDGES, NO_EDGES, NO_EDGES, NO_EDGES, NO_EDGES)


def joined_slots(parts: list[Slots]) -> Slots:
    return Slots(*(np.concatenate(column) for column in zip(NO_SLOTS, *parts, strict=True)))


class Visits(NamedTuple):
    """Turns of one row, each with all the slots from its index in `firsts` to the next one's.

    A visit lasts until the next begins, which is its length, and is `lit` for part of that.
    """

    firsts: Ticks
    starts: Ticks
    lengths: Ticks
    lit: Ticks
    rows: Ticks


NO_VISITS = Visits(NO_EDGES, NO_EDGES, NO_EDGES, NO_EDGES, NO_EDGES)


def firsts_of(*columns: NDArray[np.integer] | NDArray[np.bool_]) -> Ticks:
    """Where each run of equal values begins."""
    changed = np.arange(len(columns[0])) == 0
    for column in columns:
        changed[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(changed)


def _lit_until(stretch: Stretch, ticks: Ticks) -> Ticks:
    """For how long OE has been low at each tick. One that is not probed is taken to be low."""
    if "oe" not in stretch.edges:
        return ticks
    # A low pulse of no length comes first, so that one has begun before each tick.
    opening = [stretch.start] * (2 if stretch.levels["oe"][0] else 3)
    edges = np.concatenate((opening, stretch.edges["oe"][0], [stretch.end]))
    falls, rises = edges[:-1:2], edges[1::2]
    latest = (count_before(edges[:-1], ticks + 1) - 1) // 2
    still_to_come = np.maximum(rises[latest] - ticks, 0)
    return np.asarray((rises - falls).cumsum()[latest] - still_to_come)


def slots_of(stretch: Stretch, latches: int, cuts: Ticks = NO_EDGES) -> Slots:
    """The slots of a stretch that follows so many latches. None spans one of the `cuts`.

    There are none while OE is high, or while the row is not known.
    """
    rises = stretch.le_rises()
    track = row_track(stretch) if "row" in stretch.edges else _ONE_ROW
    inner = np.sort(np.concatenate((rises, cuts, track.ticks)), kind="stable")
    bounds = np.concatenate(([stretch.start], inner, [stretch.end]))
    lit = np.diff(_lit_until(stretch, bounds))
    kept = np.flatnonzero(lit > 0)
    starts = bounds[kept]
    counts = latches + rises.searchsorted(starts, "right")
    slots = Slots(starts, bounds[kept + 1], lit[kept], track.at(starts), counts)
    return slots.part(slots.rows >= 0)


def visits_of(slots: Slots) -> Visits:
    """Address lines move one after another, and the rows that they pass through are no visits."""
    if not len(slots.starts):
        return NO_VISITS
    # A piece is the slots of one row with one latch's data.
    pieces = firsts_of(slots.rows, slots.latches)
    lit = np.add.reduceat(slots.lit, pieces)
    latches = firsts_of(slots.latches[pieces])
    longest = np.maximum.reduceat(lit, latches).repeat(np.diff(latches, append=len(lit)))
    # A stay at a row was meant if any of its pieces was.
    stays = firsts_of(slots.rows[pieces])
    is_meant = np.logical_or.reduceat(lit >= _PASSING_SHARE * longest, stays)
    meant = pieces[stays[is_meant]]
    firsts = meant[firsts_of(slots.rows[meant])]
    starts = slots.starts[firsts]
    lengths = np.diff(starts, append=slots.ends[-1])
    return Visits(firsts, starts, lengths, np.add.reduceat(slots.lit, firsts), slots.rows[firsts])
