"""Latches in a row on the shift bus, with all their events, as columns instead of objects."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..core.events import DecodeWarning, Event, Latch, Readback
from ..core.rows import NO_ROW
from ..readers.capture import Ticks

Words = NDArray[np.unsignedinteger[Any]]  # a row for each latch, with chip 0's word first
Flags = NDArray[np.bool_]
SomeEvent = TypeVar("SomeEvent", bound=Event)

# The order in which a chain gives those events of one latch that start together.
_TYPES = {"readback": 0, "fault": 1, "latch": 2, "mode": 3, "warning": 4}


def order_in_step(event: Event) -> tuple[int, int, str]:
    return event.start, _TYPES[event.type], getattr(event, "code", "")


class Repeat(NamedTuple):
    """An event that happened again and again. `event` is the first of them, and each column has
    a row for each. Events differ in nothing but these columns.

    steps     The index in the run of the latch that each came with, ascending.
    counts    A warning's `count`; 1 for other events.
    words     A latch's or readback's, with 0 for those that are `unknown`.
    rows      The row that a latch lit, or NO_ROW; None if rows are not probed.
    numbers   Those of a warning's numbers that are whole.
    source    The lane whose chain gave them, though they may be about all lanes.
    """

    event: Event
    steps: Ticks
    starts: Ticks
    ends: Ticks
    counts: Ticks
    words: Words | None = None
    unknown: Flags | None = None
    rows: Ticks | None = None
    numbers: Mapping[str, Ticks] = {}
    source: int = 0

    def part(self, which: Flags | Ticks) -> "Repeat":
        """Some of the events, and at least one."""
        fields = self._asdict().items()
        columns: dict[str, Any] = {x: y[which] for x, y in fields if isinstance(y, np.ndarray)}
        numbers = {name: column[which] for name, column in self.numbers.items()}
        return self._replace(numbers=numbers, **columns).with_first_event()

    def with_first_event(self) -> "Repeat":
        """The same, with `event` brought in line with the columns' first row."""
        return self._replace(event=self.events(slice(1))[0])

    def events(self, which: slice | Ticks = slice(None)) -> list[Event]:
        events = []
        for start, end in zip(self.starts[which].tolist(), self.ends[which].tolist(), strict=True):
            event = copy_of(self.event)
            event.start, event.end = start, end
            events.append(event)
        for name, values in self._differing_fields(which).items():
            for event, value in zip(events, values, strict=True):
                setattr(event, name, value)
        return events

    def _differing_fields(self, which: slice | Ticks) -> dict[str, list[Any]]:
        """Those that differ among the events, other than their ticks."""
        first = self.event
        fields: dict[str, list[Any]] = {}
        if isinstance(first, Latch | Readback) and self.words is not None:
            words = self.words[which]
            if self.unknown is not None:
                words = np.where(self.unknown[which], None, words.astype(object))  # type: ignore[call-overload]
            fields["words"] = words.tolist()
        if self.rows is not None:
            fields["row"] = [None if row == NO_ROW else row for row in self.rows[which].tolist()]
        if isinstance(first, DecodeWarning):
            fields["count"] = self.counts[which].tolist()
        if isinstance(first, DecodeWarning) and self.numbers:
            rows = list(zip(*(x[which].tolist() for x in self.numbers.values()), strict=True))
            numbers = {
                x: {**first.numbers, **dict(zip(self.numbers, x, strict=True))} for x in {*rows}
            }
            messages = {row: first.cause.message(seen) for row, seen in numbers.items()}
            fields["numbers"] = [numbers[row] for row in rows]
            fields["message"] = [messages[row] for row in rows]
        for name in ("current_ma", "gain_percent", "limits"):  # no two events share a list
            if shared := getattr(first, name, None):
                fields[name] = [list(shared) for _ in self.steps[which]]
        return fields


class RunLane(NamedTuple):
    """One lane's `latches`, and the `words` of them all in order of time.

    `name` is None where there is only one lane. `unknown` is None if no word is.
    """

    name: str | None
    words: Words
    unknown: Flags | None
    latches: list[Repeat]

    def where(self, test: Callable[[Latch], object]) -> Flags:
        """For each latch, whether it passes a test that looks at neither words, ticks nor row."""
        passes = np.zeros(len(self.words), bool)
        for repeat in self.latches:
            assert isinstance(repeat.event, Latch)
            passes[repeat.steps] = bool(test(repeat.event))
        return passes


class Run(NamedTuple):
    """`repeats` holds every event. The columns are what the lanes' latches share.

    `oe` has OE's level at each, and `rows` the row that each lit, or NO_ROW; None if not probed.
    """

    starts: Ticks
    ends: Ticks
    clocks: Ticks
    le_clocks: Ticks
    oe: Ticks | None
    rows: Ticks | None
    lanes: list[RunLane]
    repeats: list[Repeat]
    file: str = ""
    rate: int | None = None

    def order(self) -> Ticks:
        """What puts the repeats' events, taken one repeat after another, in the order given."""
        repeats = self.repeats
        ties = [(repeat.source, *order_in_step(repeat.event)[1:]) for repeat in repeats]
        ranks = {tie: rank for rank, tie in enumerate(sorted(set(ties)))}
        rank = np.repeat([ranks[tie] for tie in ties], [len(repeat.steps) for repeat in repeats])
        starts = np.concatenate([repeat.starts for repeat in repeats])
        steps = np.concatenate([repeat.steps for repeat in repeats])
        return np.lexsort((rank, starts, steps))

    def events(self) -> list[Event]:
        events = [event for repeat in self.repeats for event in repeat.events()]
        return stamp([events[index] for index in self.order().tolist()], self.file, self.rate)


def copy_of(event: SomeEvent) -> SomeEvent:
    """As `copy.copy`, in a fifth of the time."""
    copy = object.__new__(type(event))
    copy.__dict__ = event.__dict__.copy()
    return copy


def stamp(events: list[Event], file: str, rate: int | None) -> list[Event]:
    """Give them the file's name and their times."""
    for event in events:
        event.file = file
        event.time = event.start / rate if rate else None
    return events


def stamped(items: Sequence[Event | Run], file: str, rate: int | None) -> list[Event | Run]:
    """As `stamp`, with runs among the events."""
    stamp([item for item in items if isinstance(item, Event)], file, rate)
    found = []
    for item in items:
        if isinstance(item, Run):
            stamp([repeat.event for repeat in item.repeats], file, rate)
            item = item._replace(file=file, rate=rate)
        found.append(item)
    return found


def expand(items: Iterable[Event | Run]) -> list[Event]:
    events = []
    for item in items:
        events += item.events() if isinstance(item, Run) else [item]
    return events
