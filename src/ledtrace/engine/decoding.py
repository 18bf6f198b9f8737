"""The batch decoder: one capture, from its path to its events."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import OneWireSettings, ShiftSettings, configure
from ..core.shift.evidence import MODE_AFTER_GAP
from ..readers import open_capture
from ..readers.ahead import read_ahead
from ..readers.capture import Chunk, Start
from ..readers.rates import parse_rate
from ..survey.names import RoleMap, parse_map
from ..survey.wiring import find_wiring
from .pipelines import OneWirePipeline, ShiftPipeline

Value = TypeVar("Value")
Pipeline = ShiftPipeline | OneWirePipeline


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
            pipe = None
            for chunk in self._chunks():
                if chunk.start:
                    yield from self._finish(pipe)
                    pipe = self._begin(chunk.start, pipe)
                assert pipe
                for piece in chunk.split(pipe.cuts(self.by_role(chunk.edges))):
                    if watch:
                        watch(piece)
                    self.end, self.done = piece.end, piece.done
                    try:
                        pipe.feed(self.by_role(piece.edges))
                    except LedtraceError:
                        yield self._stamp(pipe.chain.take())
                        raise
                    yield self._stamp(pipe.chain.take())
            yield from self._finish(pipe)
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

    def _finish(self, pipe: Pipeline | None) -> Iterator[list[Event]]:
        if pipe:
            pipe.finish(self.end)
            yield self._stamp(pipe.chain.take())

    def _begin(self, start: Start, before: Pipeline | None) -> Pipeline:
        levels = self.by_role(start.levels)
        pipe: Pipeline
        if isinstance(self.settings, ShiftSettings):
            pipe = ShiftPipeline(self.settings, self.capture.timebase, start.tick, levels)
            if isinstance(before, ShiftPipeline):
                pipe.chain.modes.mode = before.chain.modes.mode
                pipe.chain.lose(MODE_AFTER_GAP)
        else:
            pipe = OneWirePipeline(self.settings, self.capture.timebase, start.tick, levels)
        if before:
            message = "the analyzer recorded no data here, so decoding starts afresh after it"
            pipe.chain.warn("data-gap", self.end, start.tick, message)
        return pipe

    def _stamp(self, events: list[Event]) -> list[Event]:
        path, timebase = self.path, self.capture.timebase
        for event in events:
            event.file = path
            event.time = event.start / timebase.rate if timebase else None
        return events
