"""Address lines: the row that each latch lights, and rows that change while they are lit."""

from typing import NamedTuple

import numpy as np

from ..core.timing import Spans, Timebase
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch, joined, levels_at
from .run import NO_ROW
from .spans import tally_groups

_MOST_HELD_EDGES = 2_000_000
_MOST_HELD_NS = 250e6


class Rows(NamedTuple):
    """For each edge of LE: the address there, and at a rise, the row first lit with its data."""

    at_edge: Ticks
    shown: Ticks


def address_at(stretch: Stretch, ticks: Ticks) -> Ticks:
    address = np.zeros(len(ticks), np.int64)
    for bit, (edges, level) in enumerate(
        zip(stretch.edges["row"], stretch.levels["row"], strict=True)
    ):
        address |= levels_at(ticks, edges, level) << bit
    return address


def find_rows(stretch: Stretch, before_end: int | None) -> Rows:
    """Without OE, the row shown is the one halfway to the next latch.

    If the data ends here, `before_end` is the row last shown. A last latch that is not lit yet
    is for the row at the end, if the address has moved on from that one.
    """
    (le,), (level,) = stretch.edges["le"], stretch.levels["le"]
    rises = stretch.le_rises()
    nexts = np.append(rises[1:], stretch.end)[: len(rises)]
    lit = (rises + nexts) // 2
    if "oe" in stretch.edges:
        (oe,), (oe_level,) = stretch.edges["oe"], stretch.levels["oe"]
        next_edge = np.append(oe, stretch.end)[oe.searchsorted(rises, "right")]
        lit = np.where(levels_at(rises, oe, oe_level), next_edge, rises)
    shown = np.full(len(le), NO_ROW)
    shown[level::2] = np.where(lit < nexts, address_at(stretch, lit), NO_ROW)
    if before_end is not None and len(rises) and lit[-1] >= stretch.end:
        (last,) = address_at(stretch, np.array([stretch.end]))
        shown[level::2][-1] = last if before_end not in (last, NO_ROW) else NO_ROW
    return Rows(address_at(stretch, le), shown)


def find_ghosts(stretch: Stretch, slack: int) -> dict[int, Spans]:
    """By segment, each time that OE is low with one latch's data and more than one row.

    Its length is the time on all but the row that it lit the longest.
    """
    (oe,), (le,) = stretch.edges["oe"], stretch.edges["le"]
    moves = np.unique(np.concatenate(stretch.edges["row"]))
    moves = moves[levels_at(moves, oe, stretch.levels["oe"][0]) == 0]
    spans: dict[int, Spans] = {}
    if not len(moves):
        return spans
    rises = stretch.le_rises()
    bounds = np.sort(np.concatenate(([stretch.start], oe, rises, [stretch.end])))
    within = bounds.searchsorted(moves, "right")
    firsts = np.flatnonzero(np.diff(within, prepend=-1))
    opens, closes = bounds[within[firsts] - 1], bounds[within[firsts]]
    until = np.minimum(np.append(moves[1:], stretch.end), bounds[within])
    longest = np.maximum(np.maximum.reduceat(until - moves, firsts), moves[firsts] - opens)
    lengths = closes - opens - longest
    starts, lengths = moves[firsts][lengths > slack], lengths[lengths > slack]
    tally_groups(spans, "ghost", le.searchsorted(starts), starts, lengths)
    return spans


def has_grey_scale_clock(opening: Stretch) -> bool:
    """Chips with their own PWM memory take commands under LE, and a fast clock on OE."""
    (clk,), (le,), (oe,) = (opening.edges.get(role, [NO_EDGES]) for role in ("clk", "le", "oe"))
    before = clk.searchsorted(le[opening.levels["le"][0] :])
    under = before[1::2] - before[:-1:2]
    return len(under) > 0 and len(oe) >= 8 * len(le) and bool((under > 0).mean() > 0.5)


class WholeLatches:
    """Holds back what follows LE's last rise, as the row that it lights may be still to come."""

    def __init__(self, timebase: Timebase | None) -> None:
        self._held: list[Stretch] = []
        self._most_ticks = timebase.ticks(_MOST_HELD_NS) if timebase else 1 << 24

    def add(self, stretch: Stretch) -> list[Stretch]:
        whole = joined([*self._held, stretch])
        rises = whole.le_rises()
        *ready, rest = whole.split(rises[-1:][rises[-1:] > whole.start])
        self._held = [rest]
        if rest.end - rest.start > self._most_ticks or rest.edge_count() > _MOST_HELD_EDGES:
            ready += self.rest()
        return ready

    def rest(self) -> list[Stretch]:
        held, self._held = self._held, []
        return held
