"""What the LED tests of a capture gave: which LEDs failed, and when."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.events import Event, Fault, Latch, ModeSwitch, Readback
from ..core.rows import NO_ROW
from ..core.settings import MODES, ShiftSettings
from ..core.timing import LONG_AGO
from ..engine.run import Run, Words
from ..readers.capture import NO_EDGES, Ticks
from .failures import Failures
from .readings import NO_TEST, Cases, Readings
from .spells import Spells


class LedResults:
    """`spells` has an entry for each lane. Which LEDs passed is in the lanes' records."""

    def __init__(self, settings: ShiftSettings, lanes: int, has_sdo: bool) -> None:
        self.settings = settings
        self.failures = Failures(settings.width)
        self.spells = [Spells() for _ in range(lanes)]
        self._gatherers = [_Gatherer(settings, lane) for lane in range(lanes)] if has_sdo else []

    def add(self, items: Sequence[Event | Run]) -> None:
        for lane_index, gatherer in enumerate(self._gatherers):
            readings = gatherer.readings(items)
            self.spells[lane_index].add(readings)
            for fault, ticks in readings.faults:
                self.failures.add(fault, len(ticks))


class _Setting:
    """Something that changes at known ticks: the row, the detection mode, or a time."""

    def __init__(self, value: int) -> None:
        self._value = value
        self._ticks: list[Ticks] = []
        self._values: list[Ticks] = []

    def change(self, ticks: Ticks, values: Ticks | int) -> None:
        self._ticks.append(ticks)
        self._values.append(np.broadcast_to(values, len(ticks)))

    def take(self, starts: Ticks) -> Ticks:
        """Its value at each of these ticks. The changes are then forgotten."""
        if not self._ticks:
            return np.full(len(starts), self._value)
        ticks = np.concatenate(self._ticks)
        order = ticks.argsort(kind="stable")
        values = np.append(self._value, np.concatenate(self._values)[order])
        self._value, self._ticks, self._values = int(values[-1]), [], []
        return values[ticks[order].searchsorted(starts, "right")]


class _Readbacks(NamedTuple):
    """Like ones, which hold a test or do not."""

    starts: Ticks
    words: Words
    is_test: bool


class _Gatherer:
    """Turns one lane's events and runs into Readings.

    A readback holds the test of the latch before it, in the mode that this latch left. If that
    latch switched the mode, it may have tested in either, so its ones are no passes.
    """

    def __init__(self, settings: ShiftSettings, lane_index: int) -> None:
        self._width = settings.width
        self._lane_index = lane_index
        self._row = _Setting(NO_ROW)
        self._mode = _Setting(MODES.index(settings.mode))
        self._switched_at = _Setting(LONG_AGO)
        self._latched_at = _Setting(0)
        self._readbacks: list[_Readbacks] = []
        self._faults: list[Cases] = []

    def readings(self, items: Sequence[Event | Run]) -> Readings:
        self._readbacks, self._faults = [], []
        for item in items:
            if isinstance(item, Run):
                self._add_run(item)
            elif item.lane_index in (None, self._lane_index):
                self._add_event(item)
        starts, words, is_test = _in_order(self._readbacks)
        is_test &= self._switched_at.take(starts) < self._latched_at.take(starts)
        kinds = np.where(is_test, self._mode.take(starts), NO_TEST)
        return Readings(starts, words, self._width, self._row.take(starts), kinds, self._faults)

    def _add_event(self, event: Event) -> None:
        words = None
        if isinstance(event, Readback):
            words = np.array([[word or 0 for word in event.words]], np.uint16)
        starts = np.array([event.start])
        if isinstance(event, Latch):
            self._latched_at.change(starts, starts)
            if event.row is not None:
                self._row.change(starts, event.row)
        self._add(event, starts, words)

    def _add_run(self, run: Run) -> None:
        self._latched_at.change(run.starts, run.starts)
        if run.rows is not None:
            self._row.change(run.starts, run.rows)
        for repeat in run.repeats:
            if repeat.event.lane_index in (None, self._lane_index):
                self._add(repeat.event, repeat.starts, repeat.words)

    def _add(self, event: Event, starts: Ticks, words: Words | None) -> None:
        if isinstance(event, Fault):
            self._faults.append((event, starts))
        elif isinstance(event, ModeSwitch):
            self._mode.change(starts, MODES.index(event.mode))
            self._switched_at.change(starts, starts)
        elif isinstance(event, Readback) and words is not None:
            self._readbacks.append(_Readbacks(starts, words, bool(event.detection)))


def _in_order(parts: list[_Readbacks]) -> tuple[Ticks, Words, NDArray[np.bool_]]:
    """Their starts, words and whether each is a test. The chain's length may differ among them."""
    starts = np.concatenate([NO_EDGES, *(part.starts for part in parts)])
    chips = max((part.words.shape[1] for part in parts), default=0)
    words = np.zeros((len(starts), chips), np.uint16)
    is_test = np.zeros(len(starts), bool)
    first = 0
    for part in parts:
        end = first + len(part.starts)
        words[first:end, : part.words.shape[1]] = part.words
        is_test[first:end] = part.is_test
        first = end
    order = starts.argsort(kind="stable")
    return starts[order], words.take(order, axis=0), is_test[order]
