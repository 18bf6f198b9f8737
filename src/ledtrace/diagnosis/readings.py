"""The results of LED tests as columns, gathered alike from single events and from runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.events import Event, Fault, Latch, ModeSwitch, Readback
from ..core.rows import NO_ROW
from ..core.settings import MODES
from ..engine.run import Run, Words
from ..readers.capture import NO_EDGES, Ticks


class Readings(NamedTuple):
    """A row for each of one lane's readbacks, in order.

    `is_test` marks those that hold the result of a test. `rows` and `kinds` say which test that
    was, as a row or NO_ROW, and an index into MODES. Each of `faults` has the ticks of its cases.
    """

    starts: Ticks
    words: Words
    is_test: Ticks
    rows: Ticks
    kinds: Ticks
    faults: list[tuple[Fault, Ticks]]


class _Setting:
    """Something that changes at known ticks, such as the row."""

    def __init__(self, value: int) -> None:
        self._ticks: list[Ticks] = [np.array([-1])]
        self._values: list[Ticks] = [np.array([value])]

    def add(self, ticks: Sequence[int] | Ticks, values: Sequence[int] | Ticks) -> None:
        self._ticks.append(np.asarray(ticks, np.int64))
        self._values.append(np.asarray(values, np.int64))

    def take(self, starts: Ticks) -> Ticks:
        """Its value at each of these ticks. All changes but the last are then forgotten."""
        ticks, values = np.concatenate(self._ticks), np.concatenate(self._values)
        order = ticks.argsort(kind="stable")
        ticks, values = ticks[order], values[order]
        self._ticks, self._values = [np.array([-1])], [values[-1:]]
        return values[ticks.searchsorted(starts, "right") - 1]


class ReadingsOfLane:
    """A readback holds the test of the latch before it, in the mode that this latch left."""

    def __init__(self, lane_index: int, first_mode: str) -> None:
        self._lane_index = lane_index
        self._rows = _Setting(NO_ROW)
        self._kinds = _Setting(MODES.index(first_mode))

    def of(self, items: Sequence[Event | Run]) -> Readings:
        reads: list[tuple[Ticks, Words, Ticks]] = []
        faults: list[tuple[Fault, Ticks]] = []
        events = [item for item in items if isinstance(item, Event) and self._is_mine(item)]
        self._add_events(events, reads, faults)
        for run in items:
            if isinstance(run, Run):
                self._add_run(run, reads, faults)
        starts, words, is_test = _in_order(reads)
        rows, kinds = self._rows.take(starts), self._kinds.take(starts)
        return Readings(starts, words, is_test, rows, kinds, faults)

    def _is_mine(self, event: Event) -> bool:
        return event.lane_index in (None, self._lane_index)

    def _add_events(
        self,
        events: list[Event],
        reads: list[tuple[Ticks, Words, Ticks]],
        faults: list[tuple[Fault, Ticks]],
    ) -> None:
        latches = [event for event in events if isinstance(event, Latch) and event.row is not None]
        self._rows.add([x.start for x in latches], [x.row or 0 for x in latches])
        switches = [event for event in events if isinstance(event, ModeSwitch)]
        self._kinds.add([x.start for x in switches], [MODES.index(x.mode) for x in switches])
        faults += [(event, np.array([event.start])) for event in events if isinstance(event, Fault)]
        if readbacks := [event for event in events if isinstance(event, Readback)]:
            words = np.zeros((len(readbacks), max(len(x.words) for x in readbacks)), np.uint16)
            for row, readback in zip(words, readbacks, strict=True):
                row[: len(readback.words)] = [word or 0 for word in readback.words]
            starts = np.array([x.start for x in readbacks])
            reads.append((starts, words, np.array([bool(x.detection) for x in readbacks])))

    def _add_run(
        self, run: Run, reads: list[tuple[Ticks, Words, Ticks]], faults: list[tuple[Fault, Ticks]]
    ) -> None:
        if run.rows is not None:
            self._rows.add(run.starts, run.rows)
        for repeat in run.repeats:
            event, times = repeat.event, len(repeat.starts)
            if not self._is_mine(event):
                continue
            if isinstance(event, ModeSwitch):
                self._kinds.add(repeat.starts, np.full(times, MODES.index(event.mode)))
            elif isinstance(event, Fault):
                faults.append((event, repeat.starts))
            elif isinstance(event, Readback) and repeat.words is not None:
                reads.append((repeat.starts, repeat.words, np.full(times, bool(event.detection))))


def _in_order(reads: list[tuple[Ticks, Words, Ticks]]) -> tuple[Ticks, Words, Ticks]:
    if not reads:
        return NO_EDGES, np.zeros((0, 0), np.uint16), np.zeros(0, bool)
    chips = max(words.shape[1] for _, words, _ in reads)
    starts = np.concatenate([starts for starts, _, _ in reads])
    is_test = np.concatenate([is_test for _, _, is_test in reads])
    words = np.zeros((len(starts), chips), np.uint16)
    first = 0
    for _, part, _ in reads:
        words[first : first + len(part), : part.shape[1]] = part
        first += len(part)
    order = starts.argsort(kind="stable")
    return starts[order], words.take(order, axis=0), is_test[order]
