"""Rows and latches: the row that each latch lights, and rows that change while they are lit.

All of it is about the true row, which `true_rows` works out once from the row driver.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.rows import NO_ROW, SEVERAL_ROWS
from ..core.timing import Timebase
from ..readers.capture import NO_EDGES, Ticks
from ..survey.rows import row_track
from ..survey.rows_track import RowTrack
from ..survey.stretch import Stretch, joined, levels_at

# A latch's row is waited for so long and no longer, which bounds the memory and a live delay.
_MOST_HELD_EDGES = 2_000_000
_MOST_HELD_NS = 250e6
_MOST_HELD_SAMPLES = 1 << 24  # where there is no sample rate
# Lines that stay low for so many times as long as they were busy after a latch have lost power.
_SWITCHED_OFF = 3


class Rows(NamedTuple):
    """For each edge of LE: the row there, and at a rise, the row first lit with its data.

    Either may be NO_ROW.
    """

    at_edge: Ticks
    shown: Ticks


def find_rows(stretch: Stretch, before_end: int | None) -> Rows:
    """If the data ends here, `before_end` is the row last shown.

    A last latch that is not lit yet is for the row at the end, if that has moved on.
    """
    track, le, rises = row_track(stretch), stretch.edges["le"][0], stretch.le_rises()
    shown = np.full(len(le), NO_ROW)
    if len(rises):
        ends = np.append(rises[1:], stretch.end)
        if "oe" in stretch.edges:
            rows = _first_lit_rows(stretch, track, rises, ends)
        else:
            rows = _longest_rows(track, rises, ends)
        if rows[-1] == NO_ROW and before_end not in (None, NO_ROW, track.rows[-1]):
            rows[-1] = track.rows[-1]
        first_rise = stretch.levels["le"][0]
        shown[first_rise::2] = rows
    return Rows(_one_row(track.at(le)), _one_row(shown))


def _one_row(rows: Ticks) -> Ticks:
    return np.where(rows == SEVERAL_ROWS, NO_ROW, rows)


def _first_lit_rows(stretch: Stretch, track: RowTrack, rises: Ticks, ends: Ticks) -> Ticks:
    """The first row that is selected with OE low, from each rise of LE to before its end."""
    oe, oe_level = stretch.edges["oe"][0], stretch.levels["oe"][0]
    oe_falls = oe[1 - oe_level :: 2]
    moments = np.sort(np.concatenate((rises, oe_falls, track.ticks)), kind="stable")
    moments = moments[_is_lit(stretch, moments)]
    moments = moments[track.at(moments) >= 0]
    firsts = np.append(moments, stretch.end)[moments.searchsorted(rises)]
    return np.where(firsts < ends, track.at(firsts), NO_ROW)


def _longest_rows(track: RowTrack, rises: Ticks, ends: Ticks) -> Ticks:
    """Without OE, the row that is held the longest after each latch stands for the one shown."""
    starts = np.sort(np.append(rises, track.ticks[track.ticks > rises[0]]), kind="stable")
    rows = track.at(starts)
    lengths = np.where(rows >= 0, np.diff(starts, append=ends[-1]), -1)
    latches = rises.searchsorted(starts, "right") - 1
    shortest_first = np.lexsort((lengths, latches))
    longest = shortest_first[latches.searchsorted(np.arange(len(rises)), "right") - 1]
    return rows[longest]


def _is_lit(stretch: Stretch, ticks: Ticks) -> NDArray[np.bool_]:
    return np.asarray(levels_at(ticks, stretch.edges["oe"][0], stretch.levels["oe"][0]) == 0)


def ghost_spans(stretch: Stretch, slack: int) -> tuple[Ticks, Ticks]:
    """The start and length of each time that OE is low with one latch's data and several rows.

    The length is the time on all but the row that was lit the longest. If OE is low from 0 to
    10 us and the row changes at 7 us, the ghost starts at 7 us and lasts 3 us.
    """
    track = row_track(stretch)
    moves = track.ticks[_is_lit(stretch, track.ticks)]
    if not len(moves):
        return NO_EDGES, NO_EDGES
    # Between two of these bounds, OE and the latched data stay the same.
    inner = np.sort(np.append(stretch.edges["oe"][0], stretch.le_rises()))
    bounds = np.concatenate(([stretch.start], inner, [stretch.end]))
    windows = bounds.searchsorted(moves, "right") - 1
    is_first = np.diff(windows, prepend=-1) > 0
    # A piece of a window begins where the window does, and at each move within it.
    firsts = np.flatnonzero(is_first)
    starts = np.insert(moves, firsts, bounds[windows[firsts]])
    windows = np.insert(windows, firsts, windows[firsts])
    ends = np.minimum(np.append(starts[1:], stretch.end), bounds[windows + 1])
    lengths = _stray_times(windows, track.at(starts), ends - starts)
    starts, lengths = moves[is_first][lengths > slack], lengths[lengths > slack]
    has_power = ~_is_switched_off(stretch, starts)
    return starts[has_power], lengths[has_power]


def _is_switched_off(stretch: Stretch, ticks: Ticks) -> NDArray[np.bool_]:
    """Whether every line goes low after each tick, and stays so for long, with no latch between.

    The lines of a controller that loses power stop one by one, in any order.
    """
    rises = stretch.le_rises()
    latches = rises.searchsorted(ticks, "right")
    latched = np.append(stretch.start, rises)[latches]
    ends = np.append(rises, stretch.end)[latches]
    all_low = np.ones(len(ticks), bool)
    last_edges = np.full(len(ticks), stretch.start)
    for role in ("clk", "le", "oe", "sdi", "row"):
        for edges, level in zip(stretch.edges[role], stretch.levels[role], strict=True):
            counts = edges.searchsorted(ends)
            all_low &= (counts + level) % 2 == 0
            if len(edges):
                latest = np.where(counts > 0, edges[counts - 1], stretch.start)
                last_edges = np.maximum(last_edges, latest)
    rests_long = ends - last_edges > _SWITCHED_OFF * (last_edges - latched)
    return np.asarray(all_low & rests_long)


def _stray_times(windows: Ticks, rows: Ticks, lengths: Ticks) -> Ticks:
    """For each window of pieces, the time for which rows other than its main one were lit."""
    lengths = np.where(rows == NO_ROW, 0, lengths)
    order = np.lexsort((rows, windows))
    windows, rows, lengths = windows[order], rows[order], lengths[order]
    is_new_window = np.diff(windows, prepend=-1) > 0
    row_firsts = np.flatnonzero(is_new_window | (np.diff(rows, prepend=rows[0]) != 0))
    on_each_row = np.add.reduceat(lengths, row_firsts)
    on_one_row = np.where(rows[row_firsts] == SEVERAL_ROWS, 0, on_each_row)
    window_firsts = np.flatnonzero(is_new_window[row_firsts])
    on_main_row = np.maximum.reduceat(on_one_row, window_firsts)
    return np.asarray(np.add.reduceat(on_each_row, window_firsts) - on_main_row)


class WholeLatches:
    """Holds back what follows LE's last rise, as the row that it lights may be still to come."""

    def __init__(self, timebase: Timebase | None) -> None:
        self._held: list[Stretch] = []
        self._most_ticks = timebase.ticks(_MOST_HELD_NS) if timebase else _MOST_HELD_SAMPLES

    def add(self, stretch: Stretch) -> list[Stretch]:
        """The stretches that are ready."""
        whole = joined([*self._held, stretch])
        last_rise = whole.le_rises()[-1:]
        *ready, rest = whole.split(last_rise[last_rise > whole.start])
        self._held = [rest]
        if rest.end - rest.start > self._most_ticks or rest.edge_count() > _MOST_HELD_EDGES:
            ready += self.rest()
        return ready

    def rest(self) -> list[Stretch]:
        held, self._held = self._held, []
        return held
