"""The row lines' moves, kept until the row driver is known, and then shown as rows."""

from collections import deque
from collections.abc import Sequence

from .core.rows import RowDriver, RowFollower
from .lines import row_word
from .sigrok.plugin import Plugin

_MOST_MOVES_KEPT = 4096  # a shift register of 32 rows, reloaded for each of them


def _row_of(follower: RowFollower) -> "int | None":
    row = follower.row()
    return row if row >= 0 else None


class RowTrack:
    """`row` is the one that it has been advanced to, and `first_row` the capture's first."""

    def __init__(self, plugin: Plugin, now: int, levels: "Sequence[int]") -> None:
        self.row = None  # type: int | None
        self.first_row = None  # type: int | None
        self._plugin = plugin
        self._first_levels = levels
        self._moves = deque()  # type: deque[tuple[int, Sequence[int]]]
        self._since = now
        self._levels = levels
        self._reading = None  # type: tuple[RowDriver, Sequence[int]] | None

    def add(self, now: int, levels: "Sequence[int]") -> None:
        self._moves.append((now, levels))
        if len(self._moves) > _MOST_MOVES_KEPT:
            self._since, self._levels = self._moves.popleft()
            self._reading = None

    def advance(self, until: int, driver: RowDriver, lines: "Sequence[int]") -> None:
        """Show the rows that ended by sample `until`."""
        if self._reading != (driver, lines):
            self._reading = (driver, lines)
            self._follower = RowFollower(driver, row_word(self._levels, lines))
            self.row = _row_of(self._follower)
            self.first_row = _row_of(RowFollower(driver, row_word(self._first_levels, lines)))
        while self._moves and self._moves[0][0] <= until:
            tick, self._levels = self._moves.popleft()
            self._follower.move(row_word(self._levels, lines))
            row = _row_of(self._follower)
            if row != self.row:
                self.end_row(tick)
                self.row = row

    def end_row(self, end: int) -> None:
        if self.row is not None and end > self._since:
            self._plugin.annotate(self._since, end, "row", "Row {}".format(self.row), str(self.row))
        self._since = end
