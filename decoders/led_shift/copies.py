"""Telling the row channels that are only copies of another line.

Hosts assign channels unasked. PulseView goes by names that contain each other, so a data line
called R lands on ROW0 to ROW4, and so does a lone address line called ROW. sigrok-cli goes by
order, and on a capture of eight channels its ROW3 and ROW4 are channels 0 and 1, a sample early.
"""

from collections import Counter
from collections.abc import Sequence

from .lines import ROWS

# Two address lines may move together now and then, but no scan goes 0, 3, 0, 3, 0.
_EDGES_OF_A_COPY = 4


class Copies:
    """`lines` are the connected row lines, less those that have proved to be copies."""

    def __init__(self, connected: "Sequence[int]", levels: "Sequence[int]") -> None:
        self.lines = [line for line in connected if line in ROWS]
        self._connected = connected
        self._last = levels
        self._edges = Counter()  # type: Counter[int]
        self._moved_at = dict.fromkeys(connected, 0)
        # For a row line, the earlier channels that it has kept in step with so far, if any.
        self._twins = {}  # type: dict[int, list[int]]
        for line in self.lines:
            self._twins[line] = [x for x in connected if x < line and self._may_copy(line, x)]

    def _may_copy(self, line: int, other: int) -> bool:
        """A line of the bus may have been negated. Two row lines that are always opposite are
        select lines, and no copies."""
        return other not in ROWS or self._last[line] == self._last[other]

    def may_be_copied(self, line: int) -> bool:
        return any(line in twins for twins in self._twins.values())

    def see(self, now: int, levels: "Sequence[int]") -> None:
        """Call it at each edge of any line."""
        if not self._twins:
            return
        for line in self._connected:
            if levels[line] != self._last[line]:
                self._edges[line] += 1
                self._moved_at[line] = now
        self._last = levels
        for line, twins in list(self._twins.items()):
            self._twins[line] = [other for other in twins if self._in_step(line, other, now)]
            if not self._twins[line]:
                del self._twins[line]
            elif self._edges[line] == _EDGES_OF_A_COPY:
                del self._twins[line]
                self.lines = [each for each in self.lines if each != line]

    def _in_step(self, line: int, other: int, now: int) -> bool:
        """Whether it has made the other's edges, each in the same sample or in the one before."""
        ahead = self._edges[line] - self._edges[other]
        if ahead == 1:
            return self._moved_at[line] == now
        return ahead == 0 and self._moved_at[other] - self._moved_at[line] in (0, 1)

    def own_lines(self) -> "list[int]":
        """Those of the `lines` that have not moved just as a line of the bus has."""
        return [x for x in self.lines if all(twin in ROWS for twin in self._moved_with(x))]

    def is_unsure(self) -> bool:
        """Whether two of those have moved only together, but too seldom to tell."""
        return any(self._moved_with(line) for line in self.own_lines())

    def _moved_with(self, line: int) -> "list[int]":
        return [twin for twin in self._twins.get(line, ()) if self._edges[twin]]
