"""The one-wire bus, from stretches of edges to the events of all its lanes."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import attrgetter

import numpy as np

from ..core.cause import Cause
from ..core.errors import LedtraceError
from ..core.events import DecodeWarning, Event, Frame
from ..core.one_wire.record import OneWireRecord
from ..core.settings import OneWireSettings
from ..core.timing import FOREVER, LONG_AGO, Timebase
from ..core.wording import duration
from ..readers.capture import Ticks
from ..survey.line import Line
from ..survey.stretch import Stretch
from .one_wire_dout import DoutProbe
from .one_wire_lane import Lane
from .pipeline import Pipeline

_MOST_EDGES = 1 << 17  # in one piece, so that its arrays stay in the processor's cache
# Events wait for a lane that is stuck, or owes a warning, until they hold about so many bits.
_MOST_WAITING = 16_000_000
_BITS_AN_EVENT = 200  # an event takes as much memory as so many bits of pixels
_DOUT = re.compile(r"(d|data|sd)[\W_]?(o|out)[\W_]?\d*", re.IGNORECASE)

_start = attrgetter("start")


def _lines(stretch: Stretch, role: str) -> list[Line]:
    return list(map(Line, stretch.levels.get(role, ()), stretch.edges.get(role, ())))


class OneWirePipeline(Pipeline):
    """`names` are those of the data lines, which become a `Lane` each and have a record each."""

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase | None,
        opening: Stretch,
        names: list[str],
        records: Sequence[OneWireRecord] | None = None,
        survey: object = None,
    ) -> None:
        if timebase is None:
            raise LedtraceError(
                "it has no sample rate, and one-wire bits are told by time: give --samplerate"
            )
        self.records = records or [OneWireRecord() for _ in names]
        self.lanes = [
            Lane(settings, timebase, line, opening.start, opening.end, record)
            for line, record in zip(_lines(opening, "din"), self.records, strict=True)
        ]
        self._probes = [
            DoutProbe(index, line, opening, self.lanes, timebase)
            for index, line in enumerate(_lines(opening, "dout"))
        ]
        self._timebase = timebase
        self._names = names
        self._waiting: list[Event] = []
        self._given_to = LONG_AGO  # the start of the last event that was taken
        self._fed_from = self._fed_to = opening.start  # the last piece

    def cuts(self, stretch: Stretch) -> Ticks:
        busiest: Ticks = max(stretch.edges["din"], key=np.size)
        return busiest[_MOST_EDGES::_MOST_EDGES]

    def feed(self, stretch: Stretch) -> None:
        for lane, line in zip(self.lanes, _lines(stretch, "din"), strict=True):
            lane.feed(line, stretch.start, stretch.end)
        for probe, line in zip(self._probes, _lines(stretch, "dout"), strict=True):
            probe.lane.feed(line, stretch.start, stretch.end)
        self._fed_from, self._fed_to = stretch.start, stretch.end

    def rest(self) -> None:
        for lane in self._all_lanes():
            lane.release()

    def break_off(self, end: int) -> None:
        for lane in self._all_lanes():
            lane.break_off(end)
        self._fed_to = FOREVER

    def finish(self, end: int) -> None:
        for lane in self._all_lanes():
            lane.finish(end)
        for probe in self._probes:
            probe.finish()
        self._fed_to = FOREVER

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        self.lanes[0].chain.report(cause, start, end, **numbers)

    def _all_lanes(self) -> list[Lane]:
        return self.lanes + [probe.lane for probe in self._probes]

    def take(self) -> list[Event]:
        """The events of several lines come in order of their start."""
        if len(self.lanes) == 1 and not self._probes:
            return self.lanes[0].chain.take()
        horizon = self._horizon()
        for index, lane in enumerate(self.lanes):
            events = lane.chain.take()
            frames = [event for event in events if isinstance(event, Frame)]
            for probe in self._probes:
                if probe.lane_index == index:
                    events += probe.compare(frames, self._fed_to)
                    horizon = min(horizon, probe.earliest())
            for event in events:
                if len(self.lanes) > 1:
                    event.lane, event.lane_index = self._names[index], index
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

    def _horizon(self) -> int:
        """No event that starts here or later may be given yet, as a lane may have an earlier."""
        if self._fed_to == FOREVER:
            return FOREVER
        bits = sum(event.bits for event in self._waiting if isinstance(event, Frame))
        if bits + _BITS_AN_EVENT * len(self._waiting) <= _MOST_WAITING:
            return min(self._fed_to, *(lane.earliest() for lane in self.lanes))
        # Room is short, so only frames are waited for.
        for lane in self._all_lanes():
            lane.release()
            lane.chain.abandon_frame()
        return min(self._fed_from, *(lane.chain.frame_start() for lane in self.lanes))

    def advice(self) -> list[str]:
        lanes: dict[str, list[str]] = {}
        for lane, name in zip(self.lanes, self._names, strict=True):
            for sentence in self._advice(lane, name):
                lanes.setdefault(sentence, []).append(name)
        if len(self.lanes) == 1:
            return list(lanes)
        return [f"{', '.join(names)}: {sentence}" for sentence, names in lanes.items()]

    def _advice(self, lane: Lane, name: str) -> Iterator[str]:
        if objection := lane.gauge.objection():
            yield objection
        chip, record = lane.chain.settings.chip, lane.chain.record
        needed_ns = 1000 * chip.recent_reset_us
        if record.shortest_reset < self._timebase.least(needed_ns) and not record.has_stalled:
            yield (
                f"The shortest reset lasted {self._timebase.text(record.shortest_reset)}. Recent "
                f"{chip.name}s need {duration(needed_ns)}, and would run such frames together."
            )
        for probe in self._probes:
            if self.lanes[probe.lane_index] is lane:
                yield from probe.advice()
        if _DOUT.fullmatch(name):
            yield (
                f"The channel is named {name}, and chips count from the probe: if it is on "
                "a chip's output, chip 0 here is the one after that chip."
            )
