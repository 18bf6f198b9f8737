"""Latches in a row in which nothing is remarkable, as columns instead of events."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.events import Event, Fault, Latch, Readback
from ..readers.capture import Ticks
from .lanes import merge_lanes

NO_ROW = -1

Words = NDArray[np.unsignedinteger[Any]]  # a row for each latch, with chip 0's word first


class Faults(NamedTuple):
    """A column for each field of the faults, in order. `latches` has the index of the latch whose
    burst read each out. All are of one `kind`, and certain unless there is a `reason`."""

    latches: Ticks
    chips: Ticks
    outputs: Ticks
    rows: Ticks | None
    starts: Ticks
    ends: Ticks
    kind: str
    reason: str


class Repeat(NamedTuple):
    """An event that happened again and again. `event` is the first, and the columns have a row for
    each: the `steps` are indexes into the run's latches, and `counts` are those of warnings."""

    event: Event
    steps: Ticks
    starts: Ticks
    ends: Ticks
    counts: Ticks
    words: Words | None = None  # of a latch or readback


class RunLane(NamedTuple):
    """`name` is None where there is only one lane, and `reads` where SDO is not probed."""

    name: str | None
    words: Words
    reads: Words | None
    faults: Faults | None
    unknown: NDArray[np.bool_] | None = None  # the words that are None in events

    def where(self, test: Callable[[Latch], object]) -> NDArray[np.bool_]:
        """For each latch, whether it passes a test that looks at neither words, ticks nor row."""
        return np.full(len(self.words), bool(test(Latch(0, [], 0, None))))


class Run(NamedTuple):
    """Each latch is certain, and follows a burst of `clocks`, the chain's length.

    `oe` has OE's level at each, and `rows` the row that each lit, or NO_ROW; None if not probed.
    `read_starts`, `read_ends` and `detection` are those of the readback in each one's burst.
    """

    starts: Ticks
    ends: Ticks
    clocks: int
    le_clocks: Ticks
    oe: Ticks | None
    rows: Ticks | None
    current_ma: float | None
    read_starts: Ticks
    read_ends: Ticks
    detection: NDArray[np.bool_]
    lanes: list[RunLane]
    file: str = ""
    rate: int | None = None

    @property
    def repeats(self) -> list[Repeat]:
        """All its events, in groups of like ones."""
        every = np.arange(len(self.starts))
        found = []
        for index, lane in enumerate(self.lanes):
            repeats = []
            oe = np.zeros_like(every) if self.oe is None else self.oe
            for at in _groups(2 * self.le_clocks + oe):
                level = None if self.oe is None else ("low", "high")[oe[at[0]]]
                latch = Latch(0, lane.words[at[0]].tolist(), self.clocks, level)
                latch.le_clocks = int(self.le_clocks[at[0]])
                if self.rows is not None:
                    latch.row = None if self.rows[at[0]] == NO_ROW else int(self.rows[at[0]])
                if self.current_ma:
                    latch.current_ma = [self.current_ma] * len(latch.words)
                spans = (self.starts[at], self.ends[at])
                repeats.append(Repeat(latch, at, *spans, np.ones_like(at), lane.words[at]))
            if lane.reads is not None:
                for at in _groups(self.detection.astype(np.int64)):
                    read = Readback(0, 0, lane.reads[at[0]].tolist(), bool(self.detection[at[0]]))
                    spans = (self.read_starts[at], self.read_ends[at])
                    repeats.append(Repeat(read, at, *spans, np.ones_like(at), lane.reads[at]))
            if x := lane.faults:
                rows = 0 if x.rows is None else x.rows
                for at in _groups((rows * self.clocks + x.chips) * 64 + x.outputs):
                    n = at[0]
                    fault = Fault(0, 0, int(x.chips[n]), int(x.outputs[n]), x.kind, x.reason)
                    if x.rows is not None:
                        fault.row = int(x.rows[n])
                    spans = (x.starts[at], x.ends[at])
                    repeats.append(Repeat(fault, x.latches[at], *spans, np.ones_like(at)))
            for repeat in repeats:
                repeat.event.start, repeat.event.end = int(repeat.starts[0]), int(repeat.ends[0])
                if lane.name is not None:
                    repeat.event.lane, repeat.event.lane_index = lane.name, index
            found += repeats
        stamp([repeat.event for repeat in found], self.file, self.rate)
        return found

    def events(self) -> list[Event]:
        lanes = [self._events_of(lane) for lane in self.lanes]
        return stamp(merge_lanes(lanes, [lane.name for lane in self.lanes]), self.file, self.rate)

    def _events_of(self, lane: RunLane) -> list[Event]:
        found: list[Event] = []
        if lane.reads is not None:
            read = (self.read_starts, self.read_ends, lane.reads, self.detection)
            found += map(Readback, *(column.tolist() for column in read))
        if lane.faults:
            found += _fault_events(lane.faults)
        oe: list[Any] = [None] * len(self.starts)
        if self.oe is not None:
            oe = [("low", "high")[level] for level in self.oe.tolist()]
        rows = [] if self.rows is None else self.rows.tolist()
        columns = (self.starts, self.ends, lane.words, self.le_clocks)
        for n, (start, end, words, under) in enumerate(
            zip(*(x.tolist() for x in columns), strict=True)
        ):
            latch = Latch(start, words, self.clocks, oe[n])
            latch.end, latch.le_clocks = end, under
            if rows:
                latch.row = None if rows[n] == NO_ROW else rows[n]
            if self.current_ma:
                latch.current_ma = [self.current_ma] * len(words)
            found.append(latch)
        return sorted(found, key=lambda event: event.start)


def _groups(keys: Ticks) -> list[Ticks]:
    order = keys.argsort(kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)


def _fault_events(faults: Faults) -> list[Fault]:
    columns = (faults.starts, faults.ends, faults.chips, faults.outputs)
    found = [
        Fault(start, end, chip, output, faults.kind, faults.reason)
        for start, end, chip, output in zip(*(column.tolist() for column in columns), strict=True)
    ]
    if faults.rows is not None:
        for fault, row in zip(found, faults.rows.tolist(), strict=True):
            fault.row = row
    return found


def stamp(events: list[Event], file: str, rate: int | None) -> list[Event]:
    for event in events:
        event.file = file
        event.time = event.start / rate if rate else None
    return events


def expand(items: Iterable[Event | Run]) -> list[Event]:
    events = []
    for item in items:
        events += item.events() if isinstance(item, Run) else [item]
    return events
