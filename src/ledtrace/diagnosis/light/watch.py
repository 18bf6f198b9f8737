"""What the rows of a board did over a whole capture, in a bounded amount of memory."""

import numpy as np

from ...core.timing import Timebase
from ...survey.rows import ones_between_latches
from ...survey.stretch import Stretch
from .overstays import Flags, Overstays
from .scan import ENOUGH_SLOTS, Scan, find_scan
from .visits import NO_SLOTS, joined_slots, slots_of, visits_of


class PanelWatch:
    """Give it each of a decoding's stretches. It does nothing on a board with no row lines."""

    def __init__(self, timebase: Timebase | None) -> None:
        self.overstays = Overstays(timebase)
        self._latches = 0
        self._slots = NO_SLOTS  # until the scan is found
        self._found: Scan | None = None
        self._latched_a_one = False
        self._sent_a_one = False  # since that latch

    def watch(self, stretch: Stretch) -> None:
        if "row" not in stretch.edges:
            return
        slots = slots_of(stretch, self._latches)
        shining = self._shining(stretch)[slots.latches - self._latches]
        self.overstays.add(slots, shining, stretch.fresh)
        self._latches += len(stretch.le_rises())
        if self._found:
            return
        self._slots = joined_slots([self._slots, slots])
        if len(self._slots.starts) >= ENOUGH_SLOTS:
            self._found = self.scan()
            self._slots = NO_SLOTS

    def scan(self) -> Scan | None:
        """None if there are no rows, or no whole refresh has been seen."""
        return self._found or find_scan(visits_of(self._slots))

    def _shining(self, stretch: Stretch) -> Flags:
        """Whether any output is on before the stretch's first latch, and after each one."""
        ones = ones_between_latches(stretch)
        ones[0] |= self._sent_a_one
        shining = np.append(self._latched_a_one, ones[:-1])
        self._latched_a_one, self._sent_a_one = shining[-1], ones[-1]
        return shining
