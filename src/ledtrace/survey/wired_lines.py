"""The wired lines of a surveyed capture, as stretches of edges from its start to its end."""

import time
from collections import Counter
from collections.abc import Iterator

from ..core.errors import LedtraceError
from ..readers.capture import Chunk, Start, Ticks
from .line import Line, Signals
from .result import Spare, SpareLine
from .stretch import Stretch, by_role, joined, places
from .surveyor import Surveyed

# A pipeline measures so many edges before it decodes the first: a few frames of a long strip.
_MEASURED_EDGES = 200_000
# A live input gets so many seconds from its first edge, which a user does not notice.
_MEASURED_SECONDS = 0.2
_EDGES_TO_JUDGE = 6  # fewer keep time with the bus too often by luck
_BYTE = 8


class WiredLines:
    """`edge_counts` and `first_levels` are by channel place, as probed, for all read so far.

    `done` runs from 0 to 1. `damage` ends the stretches, and is for the caller to raise once it
    has decoded all that came before.
    """

    def __init__(self, surveyed: Surveyed) -> None:
        survey, opening = surveyed
        self.edge_counts: Counter[int] = Counter()
        self.first_levels: dict[int, int] = {}
        self.done = 0.0
        self.damage: Exception | None = None
        self._survey = survey
        self._capture = opening.capture
        self._surveyed_to = opening.end
        self._read = opening.lines
        self._is_short = opening.is_all  # a thread would have nothing to read
        self._late: dict[int, SpareLine] = {}
        self._begun = opening.read_on(places(survey.wiring))

    def stretches(self) -> Iterator[Stretch]:
        """Each fresh stretch is made long enough to measure."""
        held: Stretch | None = None
        due = 0.0
        for stretch in self._as_read():
            if held and stretch.fresh:
                yield held
                held = None
            if not held and not stretch.fresh:
                yield stretch
                continue
            if not held or not held.edge_count():
                due = time.monotonic() + _MEASURED_SECONDS
            held = joined([held, stretch]) if held else stretch
            if held.edge_count() >= _MEASURED_EDGES or self._has_waited(held, due):
                yield held
                held = None
        if held:
            yield held

    def _has_waited(self, held: Stretch, due: float) -> bool:
        """Whether a live input has had its time, here or in the survey."""
        if not self._capture.live:
            return False
        was_surveyed = held.edge_count() > 0 and held.start < self._surveyed_to <= held.end
        return was_surveyed or time.monotonic() > due

    def _as_read(self) -> Iterator[Stretch]:
        wired = places(self._survey.wiring)
        chunks, lines = self._begun, self._read
        self._begun = None
        self.edge_counts.clear()
        if chunks is None:
            chunks, lines = self._capture.chunks(wired), wired
        if not self._is_short:
            from ..readers.ahead import read_ahead

            chunks = read_ahead(chunks)
        indexes = [lines.index(place) for place in wired]
        stretch = None
        try:
            for chunk in chunks:
                self._count(chunk, lines)
                self._watch_still_lines(chunk, lines)
                chunk = _only(chunk, indexes)
                stretch = by_role(chunk, self._survey.wiring, self._survey.negate, stretch)
                yield stretch
        except (LedtraceError, OSError) as error:
            self.damage = error

    def spare(self) -> tuple[SpareLine, ...]:
        return tuple(self._late.get(line.place, line) for line in self._survey.spare)

    def _watch_still_lines(self, chunk: Chunk, lines: list[int]) -> None:
        """Judge each spare line that was still in the opening by the first chunk that shows it."""
        survey = self._survey
        if survey.bus != "shift" or chunk.end <= self._surveyed_to:
            return
        edges = dict(zip(lines, chunk.edges, strict=True))
        waiting = [line.place for line in self.spare() if line.kind is Spare.STILL]
        woken = [place for place in waiting if len(edges.get(place, ())) >= _EDGES_TO_JUDGE]
        if not woken:
            return
        from .shift.frame import Frame
        from .shift.survey import spare_lines

        frame = Frame.of(self._signals(chunk, edges), survey.wiring, _BYTE, survey.negate)
        for line in spare_lines(frame, survey.wiring):
            if line.place in woken:
                self._late[line.place] = line

    def _signals(self, chunk: Chunk, edges: dict[int, Ticks]) -> Signals:
        """The wired and the spare lines of the chunk that was counted last."""
        lines = {}
        for place in [*places(self._survey.wiring), *(line.place for line in self._survey.spare)]:
            earlier_edges = self.edge_counts[place] - len(edges[place])
            level = (self.first_levels[place] + earlier_edges) % 2
            lines[place] = Line(level, edges[place])
        return Signals(lines, chunk.end, self._capture.timebase)

    def _count(self, chunk: Chunk, lines: list[int]) -> None:
        if chunk.start and not self.first_levels:
            self.first_levels.update(zip(lines, chunk.start.levels, strict=True))
        for place, edges in zip(lines, chunk.edges, strict=True):
            self.edge_counts[place] += len(edges)
        self.done = chunk.done


def _only(chunk: Chunk, indexes: list[int]) -> Chunk:
    """The chunk of some of its lines."""
    start = chunk.start
    if start:
        start = Start(start.tick, [start.levels[index] for index in indexes])
    return chunk._replace(start=start, edges=[chunk.edges[index] for index in indexes])
