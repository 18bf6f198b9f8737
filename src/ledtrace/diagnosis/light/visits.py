"""When each row of a board was lit, from the address and OE."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engine.rows import address_at
from ...readers.capture import NO_EDGES, Ticks
from ...survey.stretch import Stretch


class Slots(NamedTuple):
    """Spans of one address and one latch's data, in which OE was low for `lit` ticks.

    `latches` counts LE's rises up to each.
    """

    starts: Ticks
    ends: Ticks
    lit: Ticks
    rows: Ticks
    latches: Ticks

    def part(self, which: slice | Ticks | NDArray[np.bool_]) -> "Slots":
        return Slots(*(column[which] for column in self))

    def then(self, later: "Slots") -> "Slots":
        return Slots(*map(np.concatenate, zip(self, later, strict=True)))


NO_SLOTS = Slots(*[NO_EDGES] * 5)


class Visits(NamedTuple):
    """Turns of one row, each with all the slots from its index in `firsts` to the next one's."""

    firsts: Ticks
    starts: Ticks
    lengths: Ticks
    lit: Ticks
    rows: Ticks


def firsts_of(*columns: NDArray[np.integer]) -> Ticks:
    """Where each run of equal values begins."""
    changed = np.arange(len(columns[0])) == 0
    for column in columns:
        changed[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(changed)


def _lit_until(stretch: Stretch, ticks: Ticks) -> Ticks:
    """For how long OE has been low at each tick. One that is not probed is taken to be low."""
    if "oe" not in stretch.edges:
        return ticks
    edges = np.append(stretch.start, stretch.edges["oe"][0])
    low = (np.arange(len(edges)) + stretch.levels["oe"][0] + 1) & 1
    before = np.append(0, (np.diff(edges) * low[:-1]).cumsum())
    last = edges.searchsorted(ticks, "right") - 1
    return np.asarray(before[last] + (ticks - edges[last]) * low[last])


def slots_of(stretch: Stretch, latches: int, changes: Ticks = NO_EDGES) -> Slots:
    """The lit slots of a stretch that follows so many latches. The data also has `changes`."""
    rises = stretch.le_rises()
    moves = stretch.edges.get("row", [])
    bounds = np.sort(np.concatenate(([stretch.start], rises, changes, *moves, [stretch.end])))
    lit = np.diff(_lit_until(stretch, bounds))
    starts, ends = bounds[:-1][lit > 0], bounds[1:][lit > 0]
    rows = address_at(stretch, starts) if moves else np.zeros_like(starts)
    return Slots(starts, ends, lit[lit > 0], rows, latches + rises.searchsorted(starts, "right"))


def visits_of(slots: Slots) -> Visits:
    """Address lines move one after another, and the rows that they pass through are no visits:
    those are lit for far less than another row is with the same data."""
    if not len(slots.starts):
        return Visits(*[NO_EDGES] * 5)
    pieces = firsts_of(slots.rows, slots.latches)
    lit, rows = np.add.reduceat(slots.lit, pieces), slots.rows[pieces]
    latches, dwells = firsts_of(slots.latches[pieces]), firsts_of(rows)
    longest = np.maximum.reduceat(lit, latches).repeat(np.diff(latches, append=len(lit)))
    meant = pieces[dwells[np.logical_or.reduceat(2 * lit >= longest, dwells)]]
    firsts = meant[firsts_of(slots.rows[meant])]
    starts = slots.starts[firsts]
    lengths = np.diff(starts, append=slots.ends[-1])
    return Visits(firsts, starts, lengths, np.add.reduceat(slots.lit, firsts), slots.rows[firsts])
