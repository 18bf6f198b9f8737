"""The batch decoder: one capture, from its path to its events."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from .buses import OneWireBus, ShiftBus
from .core.errors import LedtraceError
from .core.events import Event
from .core.settings import OneWireSettings, ShiftSettings, configure
from .readers import open_capture
from .readers.ahead import read_ahead
from .readers.capture import Chunk, Start
from .readers.rates import parse_rate
from .wiring import find_wiring
from .wiring.names import RoleMap, parse_map

Value = TypeVar("Value")


class Job(NamedTuple):
    """Checked options, to be applied to any number of captures."""

    settings: ShiftSettings | OneWireSettings
    roles: RoleMap
    samplerate: int | None

    @classmethod
    def of(
        cls,
        chip: str,
        map: Mapping[str, str | int | None] | str | None = None,
        samplerate: float | str | None = None,
        **options: object,
    ) -> "Job":
        settings = configure(chip, **options)
        rate = None if samplerate is None else parse_rate(samplerate)
        return cls(settings, parse_map(map or {}, settings.chip), rate)


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Name the file in whatever goes wrong with it."""
    try:
        yield
    except LedtraceError as error:
        raise LedtraceError(f"{path}: {error}") from None
    except OSError as error:
        raise LedtraceError(f"{path}: {error.strerror or error}") from None


class Decoding:
    """`wiring` maps each role to its place in the capture's channels.

    `tell` is given a line for each thing that had to be inferred. `end` and `done` say how far
    the decoding has come, in ticks and from 0 to 1.
    """

    def __init__(self, path: str, job: Job, tell: Callable[[str], object]) -> None:
        self.path = path
        self.settings = job.settings
        self.end = 0
        self.done = 0.0
        self._tell = tell
        self._told = 0
        self._damage: Exception | None = None
        with blaming(path):
            self.capture = open_capture(path, job.samplerate)
            self.wiring = find_wiring(self.capture, job.settings, job.roles)
        self._tell_notes()

    def _tell_notes(self) -> None:
        for note in self.capture.notes[self._told :]:
            self._tell(f"{self.path}: {note}")
        self._told = len(self.capture.notes)

    def batches(self, watch: Callable[[Chunk], None] | None = None) -> Iterator[list[Event]]:
        """The events, a chunk's worth at a time. `watch` sees each chunk before its events."""
        with blaming(self.path):
            bus = None
            for chunk in self._chunks():
                if chunk.start:
                    yield from self._finish(bus)
                    bus = self._begin(chunk.start, bus)
                assert bus
                for piece in chunk.split(bus.cuts(self.by_role(chunk.edges))):
                    if watch:
                        watch(piece)
                    self.end, self.done = piece.end, piece.done
                    try:
                        bus.feed(self.by_role(piece.edges))
                    except LedtraceError:
                        yield self._stamp(bus.chain.take())
                        raise
                    yield self._stamp(bus.chain.take())
            yield from self._finish(bus)
            self._tell_notes()
            if self._damage:
                raise self._damage

    def _chunks(self) -> Iterator[Chunk]:
        """Damage ends the data, and is raised once all before it has been decoded."""
        try:
            yield from read_ahead(self.capture.chunks(list(self.wiring.values())))
        except (LedtraceError, OSError) as error:
            self._damage = error

    def by_role(self, lines: list[Value]) -> dict[str, Value]:
        """Name a chunk's edges or levels."""
        return dict(zip(self.wiring, lines, strict=True))

    def _finish(self, bus: ShiftBus | OneWireBus | None) -> Iterator[list[Event]]:
        if bus:
            bus.finish(self.end)
            yield self._stamp(bus.chain.take())

    def _begin(self, start: Start, before: ShiftBus | OneWireBus | None) -> ShiftBus | OneWireBus:
        levels = self.by_role(start.levels)
        bus: ShiftBus | OneWireBus
        if isinstance(self.settings, ShiftSettings):
            bus = ShiftBus(self.settings, self.capture.timebase, start.tick, levels)
            if isinstance(before, ShiftBus):
                bus.chain.modes.mode = before.chain.modes.mode
                bus.chain.lose("data is missing before it, and may have held a mode switch")
        else:
            bus = OneWireBus(self.settings, self.capture.timebase, start.tick, levels)
        if before:
            message = "the analyzer recorded no data here, so decoding starts afresh after it"
            bus.chain.warn("data-gap", self.end, start.tick, message)
        return bus

    def _stamp(self, events: list[Event]) -> list[Event]:
        path, timebase = self.path, self.capture.timebase
        for event in events:
            event.file = path
            event.time = event.start / timebase.rate if timebase else None
        return events
