"""The events of chains that share CLK and LE, as one list.

A chain may hold a latch back until the next burst has read its test out, and its neighbour may not.
So each lane's events are queued by the step that made them, and a step's events are merged once
every lane has given them. The result is then the same wherever the file's chunks end.
"""

from collections import Counter, deque
from collections.abc import Hashable, Sequence
from operator import attrgetter

from ..core.events import DecodeWarning, Event, ModeSwitch
from ..core.shift.chain import ShiftChain

# These are said once for the whole bus, though a lane that is dark does not show them.
_OF_THE_BUS = ("ghosting", "oe-never-low")


def lane_labels(names: Sequence[str]) -> list[str | None]:
    """Each data line's `lane` in events: None where there is only one."""
    return [*names] if len(names) > 1 else [None]


class StepQueue:
    """A chain's events, by the step that made them."""

    def __init__(self, chain: ShiftChain) -> None:
        self._chain = chain
        self._events: list[Event] = []  # those that the chain has released
        self._counts: deque[int] = deque()  # how many each step made
        self._counted = 0  # their sum

    def __len__(self) -> int:
        return len(self._counts)

    def end_step(self) -> None:
        self._events += self._chain.take()
        made = len(self._events) + len(self._chain._out.group)  # COMPAT: held_events()
        self._counts.append(made - self._counted)
        self._counted = made

    def has_step(self) -> bool:
        """Whether the chain has released all that the oldest step made."""
        return bool(self._counts) and self._counts[0] <= len(self._events)

    def take_step(self) -> list[Event]:
        count = self._counts.popleft()
        self._counted -= count
        events, self._events = self._events[:count], self._events[count:]
        return events


def merge_lanes(lanes: Sequence[list[Event]], names: Sequence[str | None]) -> list[Event]:
    """Name each event's lane. A warning or mode switch that all share is given once, with none."""
    if len(lanes) == 1:
        return lanes[0]
    copies = Counter(_likeness(event) for events in lanes for event in events)
    given = set()
    merged = []
    for index, events in enumerate(lanes):
        for event in events:
            likeness = _likeness(event)
            if likeness is None or (copies[likeness] < len(lanes) and not is_of_the_bus(event)):
                event.lane, event.lane_index = names[index], index
                merged.append(event)
            elif likeness not in given:
                given.add(likeness)
                merged.append(event)
    return sorted(merged, key=attrgetter("start"))


def is_of_the_bus(event: Event) -> bool:
    return isinstance(event, DecodeWarning) and event.code in _OF_THE_BUS


def _likeness(event: Event) -> Hashable:
    """What the copies of an event on other lanes have in common; None if it is a lane's own."""
    if isinstance(event, DecodeWarning):
        return event.code, event.start, event.end, event.message
    if isinstance(event, ModeSwitch):
        return event.start
    return None
