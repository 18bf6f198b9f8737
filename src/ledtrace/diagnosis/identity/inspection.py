"""What is in a capture: its channels' activity over its whole length, and what its bus is."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...engine.job import Job, blaming
from ...readers.rows import MAX_LINES
from ...survey.names import TooManyChannels, Wanted, map_value
from ...survey.result import NoBus, Survey
from ...survey.stretch import Wiring, places
from ...survey.surveyor import survey_capture

# A file is read once for each MAX_LINES channels, up to so many bytes in all: a second's work.
_MOST_BYTES_READ = 16 << 20

Progress = Callable[[float], object]


class Inspection:
    """`survey` is None if no LED bus was recognised, and `why_not` then says what is missing.

    `edges` and first `levels` are by channel place. A large dump's channels may lack them.
    """

    def __init__(
        self,
        path: str,
        progress: Progress = lambda done: None,
        *,
        samplerate: float | str | None = None,
        level: float | str | None = None,
        raw: int | str | None = None,
        map: Mapping[str, Wanted] | str | None = None,
        negate: Iterable[str] | str | None = None,
    ) -> None:
        job = Job.of(None, map=map, samplerate=samplerate, negate=negate, level=level, raw=raw)
        self.capture = job.open(path)
        self.survey: Survey | None = None
        self.why_not = ""
        self.edges: dict[int, int] = {}
        self.levels: dict[int, int] = {}
        self.samples = 0
        with blaming(path):
            try:
                self.survey = survey_capture(self.capture, None, job.request).survey
            except NoBus as error:
                self.why_not = error.why
            except TooManyChannels as error:
                self.why_not = str(error)
            for lines in self._passes():
                self._count(lines, progress)

    @property
    def wiring(self) -> Wiring:
        return self.survey.wiring if self.survey else {}

    def _passes(self) -> list[list[int]]:
        """The channels to count in each reading of the file, the wired ones first."""
        wired = places(self.wiring)
        lines = wired + [x for x in range(len(self.capture.channels)) if x not in wired]
        passes = [lines[first : first + MAX_LINES] for first in range(0, len(lines), MAX_LINES)]
        if self.capture.live:
            return passes[:1]
        size = max(os.path.getsize(self.capture.path), 1)
        return passes[: max(_MOST_BYTES_READ // size, 1)]

    def _count(self, lines: list[int], progress: Progress) -> None:
        for chunk in self.capture.activity(lines):
            if chunk.start and lines[0] not in self.levels:
                self.levels.update(zip(lines, chunk.start.levels, strict=True))
            for line, count in zip(lines, chunk.counts, strict=True):
                self.edges[line] = self.edges.get(line, 0) + count
            self.samples = int(chunk.end)
            progress(chunk.done)

    def as_dict(self) -> dict[str, Any]:
        capture = self.capture
        fit = self.survey.fit if self.survey else None
        candidates = [chip.id for chip in fit.chips] if fit else []
        return {
            "file": capture.path,
            "samplerate": capture.timebase.rate if capture.timebase else None,
            "samples": self.samples,
            "channels": [
                {"name": channel.name, "edges": self.edges.get(place)}
                for place, channel in enumerate(capture.channels)
            ],
            "bus": self.survey.bus if self.survey else None,
            "wiring": {role: map_value(capture, lines) for role, lines in self.wiring.items()},
            "chips": fit.chip_count if fit else None,
            "candidates": candidates,
            "chip": candidates[0] if len(candidates) == 1 else None,
        }
