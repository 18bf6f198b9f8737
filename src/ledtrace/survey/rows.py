"""The row driver of a capture. `core/rows_finder.py` has the rules, and is told the edges here."""

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from ..core.rows import BINARY, MOST_ADDRESS_LINES, SELECT, RowDriver
from ..core.rows_finder import LEAST_CLOCKS, MOST_SHOWINGS, RowFinder
from ..readers.capture import NO_EDGES, Ticks
from .rows_track import RowTrack, words_of
from .stretch import Stretch

# A refresh of 32 reloaded rows with 11 bit planes has half as many edges. It takes about 50 ms.
_MOST_EDGES = 60_000
# Within one sample, the row lines move first, then OE, then LE.
_MOVE, _LIGHT, _LATCH = range(3)


def row_track(stretch: Stretch) -> RowTrack:
    """The true rows of a stretch that has row lines. With no driver named, they are an address."""
    return stretch.rows or words_of(stretch.levels["row"], stretch.edges["row"])


def find_row_driver(opening: Stretch, asked: str | None) -> RowDriver | None:
    """None if there are no row lines. `asked` is the kind that the user gave."""
    if "row" not in opening.edges:
        if asked:
            raise LedtraceError(
                "--row-driver needs the row lines: name them, as in --map row=A+B+C"
            )
        return None
    lines = len(opening.edges["row"])
    if lines > MOST_ADDRESS_LINES and asked == BINARY:
        raise LedtraceError(f"a binary address has at most {MOST_ADDRESS_LINES} lines, not {lines}")
    if lines > MOST_ADDRESS_LINES:
        asked = asked or SELECT
    return RowSearch(opening, asked).add(opening)


class RowSearch:
    """Looks for the driver in unbroken data, from the `first` stretch on, until it `is_over`."""

    def __init__(self, first: Stretch, asked: str | None) -> None:
        levels = first.levels["row"]
        word = int(words_of(levels, []).rows[0])
        is_lit = not first.levels.get("oe", [0])[0]
        self._finder = RowFinder(len(levels), word, is_lit, first.start, asked)
        self._edges_left = _MOST_EDGES

    @property
    def is_over(self) -> bool:
        return self._edges_left <= 0

    def add(self, stretch: Stretch) -> RowDriver:
        """The likeliest driver, once this stretch has been seen too."""
        finder, tick, edges_left = self._finder, stretch.start, self._edges_left
        for tick, kind, value, count in self._edges(stretch):
            self._edges_left = edges_left - count
            if kind == _MOVE:
                finder.move(tick, value)
            elif kind == _LIGHT:
                finder.light(tick, value == 0)
            else:
                finder.latch(tick, bool(value))
                if len(finder.showings) == MOST_SHOWINGS:
                    return finder.driver(tick)
        return finder.driver(tick if self.is_over else stretch.end)

    def _edges(self, stretch: Stretch) -> list[list[int]]:
        """The tick, kind and value of each, in order, and the count of edges up to it."""
        words = words_of(stretch.levels["row"], stretch.edges["row"])
        oe, oe_level = stretch.edges.get("oe", [NO_EDGES])[0], stretch.levels.get("oe", [0])[0]
        most = max(self._edges_left, 0)
        oe = oe[:most]
        latches, lights = _real_latches(stretch)
        ticks = np.concatenate((words.ticks, oe, latches))
        kinds = np.repeat([_MOVE, _LIGHT, _LATCH], [len(words.ticks), len(oe), len(latches)])
        oe_levels = (np.arange(len(oe)) + oe_level + 1) & 1
        values = np.concatenate((words.rows[1:], oe_levels, lights))
        order = ticks.argsort(kind="stable")[:most]
        counts = np.arange(len(order)) + 1
        table = np.column_stack((ticks[order], kinds[order], values[order], counts))
        edges: list[list[int]] = _with_flashes_joined(table).tolist()
        return edges


def _with_flashes_joined(edges: Ticks) -> Ticks:
    """Low pulses of OE with no other edge between them, as one that is as long as them all.

    Only the lit time tells the finder anything, and some chips take OE as a clock.
    """
    ticks, kinds, values, counts = edges.T
    is_oe = kinds == _LIGHT
    falls = np.flatnonzero(is_oe[:-1] & is_oe[1:] & (values[:-1] == 0))
    if not len(falls):
        return edges
    follows_another = np.append(False, np.diff(falls) == 2)
    firsts = np.flatnonzero(~follows_another)
    kept = falls[firsts]
    ticks[kept + 1] = ticks[kept] + np.add.reduceat(ticks[falls + 1] - ticks[falls], firsts)
    counts[kept + 1] = np.maximum.reduceat(counts[falls + 1], firsts)
    dropped = falls[follows_another]
    return np.delete(edges, np.append(dropped, dropped + 1), axis=0)


def _real_latches(stretch: Stretch) -> tuple[Ticks, NDArray[np.bool_]]:
    """Those that are no noise, and whether each turns any output on."""
    rises = stretch.le_rises()
    clk_edges = np.diff(stretch.edges["clk"][0].searchsorted(rises), prepend=0)
    is_real = clk_edges >= 2 * LEAST_CLOCKS - 1  # the last clock may still be high
    is_real[:1] = True  # its clocks may be in the stretch before
    return rises[is_real], ones_between_latches(stretch)[:-1][is_real]


def ones_between_latches(stretch: Stretch) -> NDArray[np.bool_]:
    """Whether any data line was high: before LE's first rise, and after each one."""
    bounds = np.concatenate(([stretch.start], stretch.le_rises(), [stretch.end]))
    ones = np.zeros(len(bounds) - 1, bool)
    for edges, level in zip(stretch.edges["sdi"], stretch.levels["sdi"], strict=True):
        edges_by = edges.searchsorted(bounds)
        has_moved = np.diff(edges_by) > 0
        ends_high = (edges_by[1:] + level) % 2 == 1
        # A line that only falls was left high by the burst before, and sends no 1 in this one.
        only_fell = (np.diff(edges_by) == 1) & ~ends_high
        ones |= ends_high | (has_moved & ~only_fell)
        if ones.all():
            break
    return ones
