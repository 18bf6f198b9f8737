"""The batch decoder: one capture, from its path to its events.

The capture is surveyed once. Its wired lines then go through the pipeline of its bus, a stretch
at a time. After a gap in the data a new pipeline takes over, with the same records.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..core.causes.common import DATA_GAP, LEVEL
from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import ShiftSettings
from ..readers.capture import Capture
from ..survey.result import SpareLine, Survey
from ..survey.stand_in import ChipChoice, Settings, choose_stand_in
from ..survey.stretch import Stretch, Wiring
from ..survey.surveyor import survey_capture
from ..survey.wired_lines import WiredLines
from .job import Job, blaming
from .levels import level_advice, low_levels
from .pipeline import Pipeline
from .run import Run, expand, stamped
from .true_rows import TrueRows

Watch = Callable[[Stretch], None]


class Decoding:
    """One capture, decoded as the job's chip, or else as a stand-in for all that fit.

    `tell` is given a line for each thing that had to be inferred. `capture` is the one at `path`,
    if it is already open. `end` is the tick that decoding has come to. `records` hold what
    the capture has shown of each lane, by its index.
    Without a chip, a capture that shows no LED bus raises NoBus.
    """

    def __init__(
        self, path: str, job: Job, tell: Callable[[str], object], capture: Capture | None = None
    ) -> None:
        self.path = path
        self.capture = capture or job.open(path)
        self.pipeline: Pipeline | None = None
        self.end = 0
        self._job = job
        self._tell = tell
        self._notes_told = 0
        with blaming(path):
            surveyed = survey_capture(self.capture, job.settings, job.request, job.row_driver)
            self.survey = surveyed.survey
            self._choice = _choose_chip(job, self.survey)
        self.records = [_new_record(self.settings) for _ in self.lanes()]
        self.rows = TrueRows(self.survey.row_driver)
        self._lines = WiredLines(surveyed)
        self._tell_notes()

    @property
    def settings(self) -> Settings:
        return self._choice.settings

    @property
    def named(self) -> bool:
        """Whether the user named the chip."""
        return self._job.settings is not None

    @property
    def candidates(self) -> list[Chip]:
        """The chip that was named, or else all that the opening does not rule out."""
        return self._choice.candidates

    @property
    def assumed(self) -> str:
        """What was assumed for want of a chip's name, if anything."""
        return "" if self.named else self._choice.assumed()

    @property
    def wiring(self) -> Wiring:
        return self.survey.wiring

    @property
    def done(self) -> float:
        """How much of the capture has been read, from 0 to 1."""
        return self._lines.done

    @property
    def edge_counts(self) -> Counter[int]:
        """Of each wired channel so far, by its place."""
        return self._lines.edge_counts

    @property
    def first_levels(self) -> dict[int, int]:
        """Of each wired channel as probed, by its place, once decoding has begun."""
        return self._lines.first_levels

    def spare(self) -> tuple[SpareLine, ...]:
        """The survey's spare lines, with those that began to move later judged where they did."""
        return self._lines.spare()

    def lanes(self) -> list[str]:
        """The data lines' names."""
        role = "din" if "din" in self.wiring else "sdi"
        return [self.capture.channels[place].name for place in self.wiring[role]]

    def advice(self) -> list[str]:
        """Sentences for the summary, about what is worth knowing and breaks no rule."""
        of_the_bus = self.pipeline.advice() if self.pipeline else []
        of_levels = level_advice(self.capture, self.wiring, self.settings.chip, self._job.vdd)
        return of_the_bus + of_levels

    def batches(self, watch: Watch | None = None) -> Iterator[list[Event]]:
        """The events, some at a time. `watch` sees each stretch before its events."""
        return map(expand, self.runs(watch))

    def runs(self, watch: Watch | None = None) -> Iterator[list[Event | Run]]:
        """As `batches`, but far quicker, as like latches come in runs."""
        with blaming(self.path):
            for stretch in map(self.rows.follow, self._lines.stretches()):
                if stretch.fresh:
                    if self.pipeline:
                        self.pipeline.break_off(self.end)
                        yield self._stamp(self.pipeline.take())
                    self._begin(stretch)
                yield from self._decode(stretch, watch)
            if self.pipeline:
                self.pipeline.finish(self.end)
                yield self._stamp(self.pipeline.take())
            self._tell_notes()
            if self._lines.damage:
                raise self._lines.damage

    def _begin(self, opening: Stretch) -> None:
        follows_a_gap = self.pipeline is not None
        self.pipeline = pipeline = self._new_pipeline(opening)
        if follows_a_gap:
            pipeline.report(DATA_GAP, self.end, opening.start)
        elif numbers := low_levels(self.capture, self.wiring, self.settings.chip, self._job.vdd):
            pipeline.report(LEVEL, opening.start, opening.start, **numbers)

    def _new_pipeline(self, opening: Stretch) -> Pipeline:
        """Only one bus is imported, which is a quicker start."""
        settings, timebase, lanes = self.settings, self.capture.timebase, self.lanes()
        if isinstance(settings, ShiftSettings):
            from .shift_pipeline import ShiftPipeline

            return ShiftPipeline(settings, timebase, opening, lanes, self.records, self.survey)
        from .one_wire_pipeline import OneWirePipeline

        return OneWirePipeline(settings, timebase, opening, lanes, self.records, self.survey)

    def _decode(self, stretch: Stretch, watch: Watch | None) -> Iterator[list[Event | Run]]:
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

    def _stamp(self, items: Sequence[Event | Run]) -> list[Event | Run]:
        """Give them the file's name and their times."""
        rate = self.capture.timebase.rate if self.capture.timebase else None
        return stamped(items, self.path, rate)

    def _tell_notes(self) -> None:
        for note in self.capture.notes[self._notes_told :]:
            self._tell(f"{self.path}: {note}")
        self._notes_told = len(self.capture.notes)


def _new_record(settings: Settings) -> Any:  # noqa: ANN401  (each bus has its own kind)
    if isinstance(settings, ShiftSettings):
        from ..core.shift.record import ShiftRecord

        return ShiftRecord(settings.width)
    from ..core.one_wire.record import OneWireRecord

    return OneWireRecord()


def _choose_chip(job: Job, survey: Survey) -> ChipChoice:
    if job.settings:
        return ChipChoice(job.settings, [job.settings.chip])
    assert survey.fit
    return choose_stand_in(survey.fit, job.chip_options)
