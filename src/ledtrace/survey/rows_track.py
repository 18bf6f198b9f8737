"""The true row over time, and the row drivers of `core/rows.py` for whole arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.rows import BANK_ROWS, BINARY, MOST_ROWS, NO_ROW, SELECT, SEVERAL_ROWS, RowDriver
from ..readers.capture import NO_EDGES, Ticks


class RowTrack(NamedTuple):
    """The row changes at each of the `ticks`. `rows` has the one before them, and each one after.

    A row may be NO_ROW or SEVERAL_ROWS.
    """

    ticks: Ticks
    rows: Ticks

    def at(self, ticks: Ticks) -> Ticks:
        return self.rows[self.ticks.searchsorted(ticks, "right")]

    def split(self, cut: int) -> tuple["RowTrack", "RowTrack"]:
        count = self.ticks.searchsorted(cut)
        before = RowTrack(self.ticks[:count], self.rows[: count + 1])
        return before, RowTrack(self.ticks[count:], self.rows[count:])

    def changes_only(self) -> "RowTrack":
        changed = np.flatnonzero(self.rows[1:] != self.rows[:-1])
        return RowTrack(self.ticks[changed], np.append(self.rows[0], self.rows[changed + 1]))


def joined_tracks(tracks: Sequence[RowTrack | None]) -> RowTrack | None:
    """Tracks that follow each other, as one. Stretches with no rows have none."""
    real = [track for track in tracks if track]
    if not real:
        return None
    ticks = np.concatenate([track.ticks for track in real])
    rows = np.concatenate([real[0].rows[:1], *(track.rows[1:] for track in real)])
    return RowTrack(ticks, rows)


def words_of(levels: Sequence[int], edges: Sequence[Ticks]) -> RowTrack:
    """Some lines as one number, with the first as bit 0. That is the row of a binary driver."""
    first = sum(level << bit for bit, level in enumerate(levels))
    ticks = np.concatenate([NO_EDGES, *edges])
    flips = (1 << np.arange(len(edges))).repeat([len(line) for line in edges])
    order = ticks.argsort(kind="stable")
    ticks = ticks[order]
    words = np.bitwise_xor.accumulate(np.append(first, flips[order]))
    # Where several lines move in one sample, only the word after them all counts.
    is_last = np.ones(len(ticks), bool)
    is_last[:-1] = ticks[1:] != ticks[:-1]
    return RowTrack(ticks[is_last], np.append(first, words[1:][is_last]))


def _side_by_side(first: RowTrack, second: RowTrack) -> tuple[Ticks, Ticks, Ticks]:
    """The ticks at which either changes, and the `rows` of each for those."""
    ticks = np.sort(np.append(first.ticks, second.ticks), kind="stable")
    firsts, seconds = (np.append(track.rows[0], track.at(ticks)) for track in (first, second))
    return ticks, firsts, seconds


class ChunkedRowDriver:
    """Follows unbroken data, a stretch of the row lines at a time."""

    def __init__(self, driver: RowDriver) -> None:
        self._driver = driver
        self._held = np.zeros(MOST_ROWS + 1, bool)  # the bits last shifted in, oldest first

    def follow(self, levels: Sequence[int], edges: Sequence[Ticks]) -> RowTrack:
        if self._driver.kind == BINARY:
            return words_of(levels, edges)
        if self._driver.kind == SELECT:
            return self._selected(words_of(levels, edges))
        register = self._driver.register
        if register.data is None:
            return RowTrack(NO_EDGES, np.array([NO_ROW]))
        track = self._shifted(levels, edges)
        if register.bank:
            bank_levels = [levels[line] for line in register.bank]
            banks = words_of(bank_levels, [edges[line] for line in register.bank])
            ticks, rows, bank = _side_by_side(track, banks)
            track = RowTrack(ticks, np.where(rows >= 0, BANK_ROWS * bank + rows, rows))
        if register.gate is not None:
            gate = words_of([levels[register.gate]], [edges[register.gate]])
            ticks, rows, gate_levels = _side_by_side(track, gate)
            track = RowTrack(ticks, np.where(gate_levels == 1, NO_ROW, rows))
        return track.changes_only()

    def _selected(self, words: RowTrack) -> RowTrack:
        all_lines = (1 << self._driver.lines) - 1
        active = words.rows if self._driver.active else words.rows ^ all_lines
        rows = np.full(len(active), SEVERAL_ROWS)
        rows[active == 0] = NO_ROW
        for line in range(self._driver.lines):
            rows[active == 1 << line] = line
        return RowTrack(words.ticks, rows).changes_only()

    def _shifted(self, levels: Sequence[int], edges: Sequence[Ticks]) -> RowTrack:
        register = self._driver.register
        clocks = edges[register.clock][levels[register.clock] :: 2]
        data = (edges[register.data].searchsorted(clocks, "right") + levels[register.data]) & 1
        bits = np.append(self._held, data == self._driver.active)
        # The bit at row 0's output, before the first clock and after each.
        newest = np.arange(len(self._held) - 1, len(bits)) - register.lag
        self._held = bits[-len(self._held) :]
        # Two ones that have long left the register stand in for any that were not seen.
        ones = np.append([-2 * MOST_ROWS, -MOST_ROWS], np.flatnonzero(bits))
        latest = bits.cumsum()[newest] + 1
        rows = newest - ones[latest]
        if register.length:
            rows[newest - ones[latest - 1] < register.length] = SEVERAL_ROWS
        rows[rows >= (register.length or MOST_ROWS)] = NO_ROW
        return RowTrack(clocks, rows)
