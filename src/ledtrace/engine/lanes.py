"""The events of chains that share CLK and LE, as one list.

A chain may hold a latch back until the next burst has read its test out, and its neighbour may not.
So each lane's events are queued by the step that made them, and a step's events are merged once
every lane has given them. The result is then the same wherever the file's chunks end.
"""

from collections import Counter, deque
from collections.abc import Callable, Hashable, Sequence
from operator import attrgetter

from ..core.causes.shift import GHOSTING, OE_NEVER_LOW
from ..core.events import DecodeWarning, Event, ModeSwitch
from ..core.shift.chain import ShiftChain
from .feeder import Feeder
from .pipeline import lane_labels
from .run import Run
from .segments import Segments

# These are said once for the whole bus, though a lane that is dark does not show them.
_OF_THE_BUS = (GHOSTING, OE_NEVER_LOW)


class Lanes:
    """A chain for each data line, and the events that are ready, in order."""

    def __init__(self, chains: Sequence[ShiftChain], names: Sequence[str]) -> None:
        self.chains = chains
        self.names = lane_labels(names)
        self._queues = [_StepQueue(chain) for chain in chains]
        self._ready: list[Event | Run] = []
        self._steps_in_runs = 0  # of those that are due or to come: a run has their events

    @property
    def steps_due(self) -> int:
        """How many steps have ended whose events have not been given."""
        return len(self._queues[0].counts)

    def steps_held(self) -> list[int]:
        """How many steps each chain holds events of."""
        return [len(queue.counts) - queue.whole_steps() for queue in self._queues]

    def feed(self, feeder: Feeder, first: int, stop: int) -> None:
        """Feed the segments from `first` to before `stop`."""
        for index, chain in enumerate(self.chains):
            feeder.feed(chain, index, first, stop)

    def judge_steps(self, feeder: Feeder, segments: Segments) -> None:
        """Feed the whole steps, one by one."""
        for step in range(segments.whole_steps()):
            rise = segments.rise(step)
            self.feed(feeder, rise, rise + 2)
            self.end_step()
            self.give()

    def end_step(self) -> None:
        for queue in self._queues:
            queue.end_step()

    def give(self, see: Callable[[list[list[Event]]], None] | None = None) -> None:
        """Make ready each step that no chain holds back. `see` is shown its events by lane."""
        for _ in range(min([queue.whole_steps() for queue in self._queues])):
            events = [queue.take_step() for queue in self._queues]
            if self._steps_in_runs:
                self._steps_in_runs -= 1
                continue
            if see:
                see(events)
            self._ready += merge_lanes(events, self.names)

    def give_run(self, run: Run, instead_of: int) -> None:
        """It has the events of so many steps that the chains have yet to give."""
        self._ready.append(run)
        self._steps_in_runs = instead_of

    def take(self) -> list[Event | Run]:
        ready, self._ready = self._ready, []
        return ready


class _StepQueue:
    """A chain's events. `counts` says how many of them each step made, the oldest first."""

    def __init__(self, chain: ShiftChain) -> None:
        self.counts: deque[int] = deque()
        self._chain = chain
        self._events: list[Event] = []  # those that the chain has released
        self._counted = 0

    def end_step(self) -> None:
        self._events += self._chain.take()
        made = len(self._events) + len(self._chain.held_events())
        self.counts.append(made - self._counted)
        self._counted = made

    def whole_steps(self) -> int:
        """How many steps the chain has released all the events of."""
        released = len(self._events)
        if released == self._counted:
            return len(self.counts)
        steps = 0
        for count in self.counts:
            released -= count
            if released < 0:
                break
            steps += 1
        return steps

    def take_step(self) -> list[Event]:
        count = self.counts.popleft()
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
    return isinstance(event, DecodeWarning) and event.cause in _OF_THE_BUS


def _likeness(event: Event) -> Hashable:
    """What the copies of an event on other lanes have in common; None if it is a lane's own."""
    if isinstance(event, DecodeWarning):
        return event.cause, event.start, event.end, event.message
    if isinstance(event, ModeSwitch):
        return event.start
    return None
