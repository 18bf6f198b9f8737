"""The one-wire bus, from stretches of edges to the events of all its lanes."""

from bisect import bisect_left
from operator import attrgetter

import numpy as np

from ..core.errors import LedtraceError
from ..core.events import DecodeWarning, Event
from ..core.settings import OneWireSettings
from ..core.timing import FOREVER, LONG_AGO, Timebase
from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .one_wire_lane import Lane
from .pipeline import Pipeline

_MOST_EDGES = 1 << 17
# Events wait for a lane that is stuck, or owes a warning, until they hold about so many bits.
_MOST_WAITING, _BITS_AN_EVENT = 16_000_000, 200

_start = attrgetter("start")


class OneWirePipeline(Pipeline):
    """`lanes` are the data lines' names, and become a `Lane` each."""

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
    ) -> None:
        if timebase is None:
            raise LedtraceError(
                "it has no sample rate, and one-wire bits are told by time: give --samplerate"
            )
        self.lanes = [Lane(settings, timebase, opening, *lane) for lane in enumerate(lanes)]
        self._waiting: list[Event] = []
        self._given_to = LONG_AGO
        self._fed_from = self._now = opening.start

    @property
    def chips(self) -> int | None:
        """The chain's usual length; that of the longest, where there are several."""
        return max((lane.chips for lane in self.lanes if lane.chips), default=None)

    @property
    def threshold_ns(self) -> float:
        """The threshold in use, on the first lane."""
        return self.lanes[0].threshold_ns

    def cuts(self, stretch: Stretch) -> Ticks:
        busiest: Ticks = max(stretch.edges["din"], key=np.size)
        return busiest[_MOST_EDGES::_MOST_EDGES]

    def feed(self, stretch: Stretch) -> None:
        for lane in self.lanes:
            lane.feed(stretch)
        self._fed_from, self._now = stretch.start, stretch.end

    def rest(self) -> None:
        for lane in self.lanes:
            lane.release()

    def finish(self, end: int) -> None:
        for lane in self.lanes:
            lane.finish(end)
        self._now = FOREVER

    def take(self) -> list[Event]:
        if len(self.lanes) == 1:
            return self.lanes[0].chain.take()
        bits = sum(_BITS_AN_EVENT + getattr(event, "bits", 0) for event in self._waiting)
        horizon = min(self._now, *(self._earliest(x, bits > _MOST_WAITING) for x in self.lanes))
        for lane in self.lanes:
            for event in lane.chain.take():
                event.lane = lane.name
                if isinstance(event, DecodeWarning):  # such as that a lane was silent throughout
                    event.start = max(event.start, self._given_to)
                    event.end = max(event.end, event.start)
                self._waiting.append(event)
        self._waiting.sort(key=_start)
        count = bisect_left(self._waiting, horizon, key=_start)
        ready, self._waiting = self._waiting[:count], self._waiting[count:]
        if ready:
            self._given_to = ready[-1].start
        return ready

    def _earliest(self, lane: Lane, pressed: bool) -> int:
        """No later event may be given yet. When `pressed` for room, only frames are waited for."""
        if self._now == FOREVER:
            return FOREVER
        if not pressed:
            return lane.earliest()
        lane.release()
        lane.chain.abandon_frame()
        return min(lane.chain.frame_start(), self._fed_from)

    def warn(self, code: str, start: int, end: int, message: str) -> None:
        self.lanes[0].chain.warn(code, start, end, message)

    def advice(self) -> list[str]:
        if len(self.lanes) == 1:
            return self.lanes[0].advice()
        lanes: dict[str, list[str]] = {}
        for lane in self.lanes:
            for sentence in lane.advice():
                lanes.setdefault(sentence, []).append(lane.name)
        return [f"{', '.join(names)}: {sentence}" for sentence, names in lanes.items()]
