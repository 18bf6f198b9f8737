"""What the rows of a board did over a whole capture, in a bounded amount of memory."""

from ...core.timing import Timebase
from ...survey.stretch import Stretch
from .overstays import Overstays
from .scan import ENOUGH_SLOTS, Scan, find_scan
from .visits import Slots, joined_slots, slots_of, visits_of


class PanelWatch:
    """Give it each of a decoding's stretches. It does nothing on a board with no row lines."""

    def __init__(self, timebase: Timebase | None) -> None:
        self.overstays = Overstays(timebase)
        self._latches = 0
        self._slots: list[Slots] = []  # until the scan is found
        self._found: Scan | None = None

    def watch(self, stretch: Stretch) -> None:
        if "row" not in stretch.edges:
            return
        slots = slots_of(stretch, self._latches)
        self._latches += len(stretch.le_rises())
        self.overstays.add(slots, stretch.fresh)
        if self._found or not len(slots.starts):
            return
        self._slots = [joined_slots([*self._slots, slots])]
        if len(self._slots[0].starts) >= ENOUGH_SLOTS:
            self._found = self.scan()
            self._slots = []

    def scan(self) -> Scan | None:
        """None if there are no rows, or no whole refresh has been seen."""
        return self._found or find_scan(visits_of(joined_slots(self._slots)))
