"""The row lines that stop for good, while the others go on."""

import numpy as np

from ..core.timing import FOREVER, LONG_AGO
from ..survey.stretch import Stretch

# A line has stopped once it has been still for so many times its longest rest.
_STOPPED_RESTS = 2


class RowRests:
    """Give it each of a decoding's stretches. Lines are told by their index among the row lines."""

    def __init__(self) -> None:
        self._last_edge: dict[int, int] = {}
        self._longest_rest: dict[int, int] = {}

    def watch(self, stretch: Stretch) -> None:
        for line, edges in enumerate(stretch.edges.get("row", ())):
            if not len(edges):
                continue
            if line in self._last_edge:
                edges = np.append(self._last_edge[line], edges)
            self._last_edge[line] = int(edges[-1])
            if len(edges) > 1:
                longest = int(np.diff(edges).max())
                self._longest_rest[line] = max(self._longest_rest.get(line, 0), longest)

    def stops(self) -> list[int]:
        """The tick of each such line's last edge."""
        latest = max(self._last_edge.values(), default=LONG_AGO)
        return [
            tick
            for line, tick in self._last_edge.items()
            if latest - tick > _STOPPED_RESTS * self._longest_rest.get(line, FOREVER)
        ]
