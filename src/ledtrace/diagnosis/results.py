"""What the LED tests of a capture gave: which LEDs failed, and when."""

from collections.abc import Sequence

from ..core.events import Event
from ..core.settings import ShiftSettings
from ..engine.run import Run
from .failures import Failures
from .readings import ReadingsOfLane
from .spells import Spells


class LedResults:
    """`spells` has an entry for each lane. Which LEDs passed is in the lanes' records."""

    def __init__(self, settings: ShiftSettings, lanes: int, has_sdo: bool) -> None:
        self.settings = settings
        self.failures = Failures(settings.width)
        self.spells = [Spells(settings.width) for _ in range(lanes)]
        self._readers = [ReadingsOfLane(lane, settings.mode) for lane in range(lanes) if has_sdo]

    def add(self, items: Sequence[Event | Run]) -> None:
        for reader, spells in zip(self._readers, self.spells, strict=False):
            readings = reader.of(items)
            spells.add(readings)
            for fault, ticks in readings.faults:
                self.failures.add(fault, len(ticks))
