"""The first stretch of all channels at once, to tell from the signals what they are.

What was read is kept, and decoding goes on from there, so a file is read only once.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from time import monotonic
from typing import TypeVar

import numpy as np

from ..core.errors import LedtraceError
from ..readers.capture import NO_EDGES, Capture, Chunk, Start, Ticks
from .line import Line, Signals
from .names import Unsettled
from .stretch import Stretch, Wiring, by_role, places

# Edges of all lines together: some thousands of short bursts, or a few frames of a large panel.
EDGES_WHEN_SEARCHED = 600_000
# Where the names give the wiring: as many as decoding measures before it begins in any case.
EDGES_WHEN_NAMED = 200_000

# One line alone may be an unrelated clock, so a search reads on until a clock, a latch and data
# could all have shown themselves, though not for ever.
_BUSY_LINES = 3
_EDGES_OF_A_BUSY_LINE = 200
_TIMES_FURTHER = 7

# A live input is judged so many seconds after so many new edges: a byte's worth of clocks.
_LIVE_SECONDS = 0.35
_LIVE_EDGES = 16

# The opening ends at a gap in the data, unless it has not yet held a few bursts.
_EDGES_BEFORE_A_GAP = 400
_MOST_GAPS = 100

Answer = TypeVar("Answer")


class Opening:
    """`edges` and first `levels` by channel place, as probed; `active` lists those that move.

    `lines` are the channels that were read: the `known` ones, and the `others` to be searched.
    Analog ones among those are searched only if no logic channel moves.
    Unless it is `whole`, a channel may do more later on. It is `growing` if a live input has
    more to tell.
    """

    def __init__(
        self,
        capture: Capture,
        known: Sequence[int],
        others: Sequence[int] | None = None,
        enough: int = EDGES_WHEN_SEARCHED,
    ) -> None:
        self.capture = capture
        self._known = list(known)
        self._enough = enough
        if others is None:
            others = range(len(capture.channels))
        everything = sorted({*known, *others})
        self._is_searched = len(everything) > len(known)
        logic = [place for place in everything if place in known or not capture.is_analog(place)]
        self._begin(logic or everything)
        if not known and len(self.lines) < len(everything) and not self._reading.counts.any():
            self._begin(everything)

    def _begin(self, lines: list[int]) -> None:
        self.lines = lines
        self._reading = _Reading(self.capture, lines)
        self._read_more()

    def _read_more(self) -> None:
        reading = self._reading
        before = reading.counts.sum()
        due = float("inf")
        self.whole = False
        while not self._has_enough() and monotonic() < due:
            if not reading.take_chunk():
                self.whole = True
                break
            if self.capture.live and reading.counts.sum() - before >= _LIVE_EDGES:
                due = min(due, monotonic() + _LIVE_SECONDS)
        if reading.damage and not reading.counts.any():  # else decoding reports it in its turn
            raise reading.damage
        self.growing = not self.whole and not self._has_enough()
        self._gather()

    def _has_enough(self) -> bool:
        counts = self._reading.counts
        busy_lines = np.count_nonzero(counts >= _EDGES_OF_A_BUSY_LINE)
        if self._is_searched and busy_lines < min(_BUSY_LINES, len(self.lines)):
            return bool(counts.sum() >= self._enough * _TIMES_FURTHER)
        return bool(counts.sum() >= self._enough)

    def _gather(self) -> None:
        """Join what has been read, by channel."""
        chunks = self._reading.best
        self.levels = [0] * len(self.capture.channels)
        self.edges: list[Ticks] = [NO_EDGES] * len(self.capture.channels)
        self.start = self.end = -1
        if chunks and chunks[0].start:
            self.start, self.end = chunks[0].start.tick, chunks[-1].end
            for index, place in enumerate(self.lines):
                self.levels[place] = chunks[0].start.levels[index]
                self.edges[place] = np.concatenate([chunk.edges[index] for chunk in chunks])
        self._shorten()
        self.active = [x for x in self.lines if len(self.edges[x]) or x in self._known]

    def _shorten(self) -> None:
        """A dense file's first chunk may hold far more than is needed."""
        lines = [self.edges[place] for place in self.lines]
        busiest = max(lines, key=len, default=NO_EDGES)
        got_busy = [
            int(edges[_EDGES_OF_A_BUSY_LINE - 1])
            for edges in lines
            if len(edges) >= _EDGES_OF_A_BUSY_LINE
        ]
        if len(busiest) > self._enough and len(got_busy) >= min(_BUSY_LINES, len(lines)):
            self.end = max(int(busiest[self._enough]), *sorted(got_busy)[:_BUSY_LINES]) + 1
            self.edges = [edges[: edges.searchsorted(self.end)] for edges in self.edges]

    def settle(self, judge: Callable[["Opening"], Answer]) -> Answer:
        """What `judge` makes of it.

        While that is Unsettled, a live input is given more time. If only the data is missing, as
        while a board shows nothing, a file is read further, once.
        """
        may_read_further = True
        while True:
            try:
                return judge(self)
            except Unsettled as error:
                if self._reading.damage:  # the answer may lie behind it
                    raise self._reading.damage from None
                lacks_data = error.role == "sdi" and len(error.places) < 2
                if not self.growing:
                    if self.whole or not (lacks_data and may_read_further):
                        raise
                    may_read_further = False
                    self._enough = int(self._reading.counts.sum()) * _TIMES_FURTHER
            self._read_more()

    @property
    def is_all(self) -> bool:
        """Whether it holds a file to its end, which a `whole` one that a gap cut short does not."""
        return self._reading.has_ended and not self.capture.live

    def line(self, place: int) -> Line:
        return Line(self.levels[place], self.edges[place])

    def signals(self, wanted: Collection[int]) -> Signals:
        """Those of the wanted lines that were read."""
        lines = {place: self.line(place) for place in self.lines if place in wanted}
        return Signals(lines, self.end, self.capture.timebase)

    def stretch(self, wiring: Wiring, negate: Collection[str]) -> Stretch:
        lines = places(wiring)
        start = Start(self.start, [self.levels[line] for line in lines])
        chunk = Chunk(start, [self.edges[line] for line in lines], self.end, 0)
        return by_role(chunk, wiring, negate, None)

    def read_on(self, wanted: Sequence[int]) -> Iterator[Chunk] | None:
        """The whole capture's chunks of all `lines`, from the start. They can be had once.

        None if the `wanted` lines are better read afresh.
        """
        reading = self._reading
        if self.capture.live or reading.damage or not set(wanted) <= set(self.lines):
            return None
        others = [place for place in self.lines if place not in wanted]
        if others and reading.lacks_data:  # it may be only one of the others that has none
            return None
        if self._edge_count(others) > self._edge_count(wanted) and not self.whole:
            return None  # they would cost more time than a second reading of the opening
        return reading.from_the_start()

    def _edge_count(self, lines: Sequence[int]) -> int:
        return sum(len(self.edges[place]) for place in lines)


class _Reading:
    """The chunks of some lines from the capture's start.

    A gap in the data parts them into unbroken runs. The one with the most edges is the `best`, and
    `counts` are each line's edges in that.
    """

    def __init__(self, capture: Capture, lines: list[int]) -> None:
        self.best: list[Chunk] = []
        self.counts = np.zeros(len(lines), int)
        self.damage: LedtraceError | None = None
        self.has_ended = False
        self._runs: list[list[Chunk]] = []
        self._counts_in_last = np.zeros(len(lines), int)
        self._rest = capture.preview(lines) if lines else iter(())

    def take_chunk(self) -> bool:
        """Read one more, and return whether to go on."""
        try:
            chunk = next(self._rest, None)
        except LedtraceError as error:
            self.damage = error
            return False
        if chunk is None:
            self.has_ended = True
            return False
        if chunk.start:
            self._runs.append([chunk])
            self._counts_in_last = np.zeros_like(self.counts)
            if self.counts.sum() >= _EDGES_BEFORE_A_GAP or len(self._runs) > _MOST_GAPS:
                return False
        elif any(map(len, chunk.edges)):
            self._runs[-1].append(chunk)
        else:  # an idle input must not fill the memory
            self._runs[-1][-1] = self._runs[-1][-1]._replace(end=chunk.end, done=chunk.done)
        self._counts_in_last += [len(edges) for edges in chunk.edges]
        if self._counts_in_last.sum() >= self.counts.sum():
            self.best, self.counts = self._runs[-1], self._counts_in_last
        return True

    @property
    def lacks_data(self) -> bool:
        """Whether the data begins late, or has a gap."""
        return any(run[0].start and run[0].start.tick for run in self._runs)

    def from_the_start(self) -> Iterator[Chunk]:
        return chain(*self._runs, self._rest)
