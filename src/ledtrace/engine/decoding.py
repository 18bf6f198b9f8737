"""The batch decoder: one capture, from its path to its events."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import OneWireSettings, ShiftSettings, configure
from ..readers import open_capture, parse_level, parse_raw
from ..readers.ahead import read_ahead
from ..readers.capture import Capture
from ..readers.rates import parse_rate
from ..survey.names import RoleMap, Wanted, parse_map, parse_negate
from ..survey.stretch import Stretch, by_role, joined, places
from ..survey.wiring import find_wiring
from .levels import level_advice, level_problem, parse_vdd
from .pipeline import Pipeline
from .run import Run, expand, stamp

# So many edges of the wired lines are surveyed before the first is decoded.
_SURVEYED_EDGES = 200_000
_SURVEYED_SECONDS = 0.2  # of a live input, from its first edge


class Job(NamedTuple):
    """Checked options, to be applied to any number of captures."""

    settings: ShiftSettings | OneWireSettings
    roles: RoleMap
    negate: frozenset[str]
    samplerate: int | None
    level: float | None
    vdd: float | None
    raw: int | None

    @classmethod
    def of(
        cls,
        chip: str,
        map: Mapping[str, Wanted] | str | None = None,
        samplerate: float | str | None = None,
        negate: Iterable[str] | str | None = None,
        level: float | str | None = None,
        vdd: float | str | None = None,
        raw: int | None = None,
        **options: object,
    ) -> "Job":
        settings = configure(chip, **options)
        rate = None if samplerate is None else parse_rate(samplerate)
        negated = parse_negate(negate or (), settings.chip)
        negated |= {"din"} if options.get("invert") else set()
        return cls(
            settings,
            parse_map(map or {}, settings.chip),
            negated,
            rate,
            None if level is None else parse_level(level),
            None if vdd is None else parse_vdd(vdd),
            None if raw is None else parse_raw(raw),
        )

    def open(self, path: str) -> Capture:
        with blaming(path):
            return open_capture(path, self.samplerate, self.level, self.raw)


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
    """`wiring` maps each role to its places in the capture's channels.

    `tell` is given a line for each thing that had to be inferred. `end` and `done` say how far
    the decoding has come, in ticks and from 0 to 1. `capture` is the one at `path`, if it is open.
    """

    def __init__(
        self, path: str, job: Job, tell: Callable[[str], object], capture: Capture | None = None
    ) -> None:
        self.path = path
        self.settings = job.settings
        self.end = 0
        self.done = 0.0
        self._job = job
        self.pipeline: Pipeline | None = None
        self._tell = tell
        self._told = 0
        self._damage: Exception | None = None
        self.capture = capture or job.open(path)
        with blaming(path):
            self.wiring = find_wiring(self.capture, job.settings, job.roles, job.negate)
        self._tell_notes()

    def _tell_notes(self) -> None:
        for note in self.capture.notes[self._told :]:
            self._tell(f"{self.path}: {note}")
        self._told = len(self.capture.notes)

    def lanes(self) -> list[str]:
        """The data lines' names."""
        role = "din" if "din" in self.wiring else "sdi"
        return [self.capture.channels[place].name for place in self.wiring[role]]

    def advice(self) -> list[str]:
        """Sentences for the summary, about what is worth knowing and breaks no rule."""
        levels = level_advice(self.capture, self.wiring, self.settings.chip, self._job.vdd)
        return (self.pipeline.advice() if self.pipeline else []) + levels

    def batches(self, watch: Callable[[Stretch], None] | None = None) -> Iterator[list[Event]]:
        """The events, some at a time. `watch` sees each stretch before its events."""
        return map(expand, self.runs(watch))

    def runs(self, watch: Callable[[Stretch], None] | None = None) -> Iterator[list[Event | Run]]:
        """As `batches`, but far quicker, as plain latches come in runs."""
        with blaming(self.path):
            for stretch in _with_whole_openings(self._stretches(), self.capture.live):
                if stretch.fresh:
                    yield from self._finish()
                    self._begin(stretch)
                pipeline = self.pipeline
                assert pipeline
                for piece in stretch.split(pipeline.cuts(stretch)):
                    if watch:
                        watch(piece)
                    self.end = piece.end
                    try:
                        pipeline.feed(piece)
                    except LedtraceError:
                        yield self._stamp(pipeline.take())
                        raise
                    if self.capture.live and not piece.edge_count():
                        pipeline.rest()
                    yield self._stamp(pipeline.take())
            yield from self._finish()
            self._tell_notes()
            if self._damage:
                raise self._damage

    def _stretches(self) -> Iterator[Stretch]:
        """Damage ends the data, and is raised once all before it has been decoded."""
        stretch = None
        try:
            for chunk in read_ahead(self.capture.chunks(places(self.wiring))):
                stretch = by_role(chunk, self.wiring, self._job.negate, stretch)
                self.done = chunk.done
                yield stretch
        except (LedtraceError, OSError) as error:
            self._damage = error

    def _finish(self) -> Iterator[list[Event | Run]]:
        if self.pipeline:
            self.pipeline.finish(self.end)
            yield self._stamp(self.pipeline.take())

    def _begin(self, opening: Stretch) -> None:
        before, timebase = self.pipeline, self.capture.timebase
        if isinstance(self.settings, ShiftSettings):  # importing only one bus is a quicker start
            from .shift_pipeline import ShiftPipeline

            self.pipeline = ShiftPipeline(self.settings, timebase, opening, self.lanes())
            if isinstance(before, ShiftPipeline):
                self.pipeline.follow(before)
        else:
            from .one_wire_pipeline import OneWirePipeline

            self.pipeline = OneWirePipeline(self.settings, timebase, opening, self.lanes())
        if before:
            message = "the analyzer recorded no data here, so decoding starts afresh after it"
            self.pipeline.warn("data-gap", self.end, opening.start, message)
        elif message := level_problem(self.capture, self.wiring, self.settings.chip, self._job.vdd):
            self.pipeline.warn("level", opening.start, opening.start, message)

    def _stamp(self, items: Sequence[Event | Run]) -> list[Event | Run]:
        rate = self.capture.timebase.rate if self.capture.timebase else None
        stamp([item for item in items if isinstance(item, Event)], self.path, rate)
        return [x._replace(file=self.path, rate=rate) if isinstance(x, Run) else x for x in items]


def _with_whole_openings(stretches: Iterator[Stretch], live: bool) -> Iterator[Stretch]:
    """Make each fresh stretch long enough to survey."""
    held: list[Stretch] = []
    due = 0.0
    for stretch in stretches:
        if held and stretch.fresh:
            yield held.pop()
        if not (held or stretch.fresh):
            yield stretch
            continue
        if not (held and held[0].edge_count()):
            due = time.monotonic() + _SURVEYED_SECONDS
        held = [joined([*held, stretch])]
        if held[0].edge_count() >= _SURVEYED_EDGES or (live and time.monotonic() > due):
            yield held.pop()
    yield from held
