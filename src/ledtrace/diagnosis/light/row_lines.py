"""Row lines that never move, and whether that matters."""

from ...core.rows import SHIFT, WALKING, RowDriver
from ...engine.decoding import Decoding

# A line that has moved so often has been round, and was not merely set up at the start.
_SCANNING_EDGES = 3
# A walking 1 is sent within so many clocks, on the tallest panels that there are.
_MOST_WALKED_ROWS = 64


class RowLines:
    """Of what has been decoded so far. A line is given by its index among the row lines."""

    def __init__(self, decoding: Decoding) -> None:
        places = decoding.wiring.get("row", [])
        self.names = [decoding.capture.channels[place].name for place in places]
        self.levels = [decoding.first_levels.get(place, 0) for place in places]
        self._driver = decoding.rows.driver
        self._edges = [decoding.edge_counts[place] for place in places]
        self._still = [line for line, edges in enumerate(self._edges) if not edges]
        self.scanning = [line for line, edges in enumerate(self._edges) if edges >= _SCANNING_EDGES]

    def stuck(self) -> list[int]:
        """Those that should have moved, as a later one did."""
        if not (self._driver and self.scanning):
            return []
        if self._driver.kind == SHIFT:
            return self._stuck_on_a_register(self._driver)
        return [line for line in self._still if line < self.scanning[-1]]

    def unused(self) -> list[int]:
        """The last lines, if they are still. A board with fewer rows has no use for them."""
        if not (self._driver and self.scanning):
            return []
        lines = self._driver.register.bank if self._driver.kind == SHIFT else self._still
        return [line for line in lines if line in self._still and line > self.scanning[-1]]

    def _stuck_on_a_register(self, driver: RowDriver) -> list[int]:
        """A register leaves some of a connector's lines unused, but never A, its clock."""
        register = driver.register
        if 0 in self._still:
            return [0]
        if register.data is not None:
            return [x for x in register.bank if x in self._still and x < self.scanning[-1]]
        clocks = self._edges[register.clock] // 2
        if register.style == WALKING and clocks <= _MOST_WALKED_ROWS:
            return []
        return [line for line in self._still if line <= 2]  # the data is on B or C
