"""The first stretch of all channels at once, to tell from the signals what they are."""

from collections.abc import Callable, Collection, Sequence
from time import monotonic
from typing import TypeVar

import numpy as np

from ..core.errors import LedtraceError
from ..readers.capture import NO_EDGES, Capture, Chunk, Start, Ticks
from ..readers.rows import MAX_LINES
from .line import Line
from .names import Unsettled
from .stretch import Stretch, Wiring, by_role, places

_ENOUGH_EDGES = 600_000
# Read on, up to so many times that, until several lines are busy: one may be an unrelated clock.
_FURTHER = 7
_BUSY_LINES, _BUSY = 3, 200
# A live input is judged so many seconds after it has brought so many new edges.
_PATIENCE, _TRAFFIC = 0.35, 16

Answer = TypeVar("Answer")


class Opening:
    """`edges` and first `levels` by channel place, as probed; `active` lists those that move.

    `lines` are the channels that were read: the `known` ones, and with `search` the others, unless
    there are too many. Analog channels are searched only if no logic channel moves.
    Unless it is `whole`, a channel may do more later on. It is `growing` if a live input has
    more to tell.
    """

    def __init__(
        self,
        capture: Capture,
        known: Sequence[int],
        search: bool = True,
        enough: int = _ENOUGH_EDGES,
    ) -> None:
        self.capture = capture
        self._known, self._enough = list(known), enough
        everything = list(range(len(capture.channels)))
        logic = [line for line in everything if line in known or not capture.is_analog(line)]
        self.searched = search and len(everything) <= MAX_LINES
        self._begin((logic or everything) if self.searched else self._known)
        if self.searched and len(self.lines) < len(everything) and not self._counts.any():
            self._begin(everything)

    def _begin(self, lines: list[int]) -> None:
        self.lines = lines
        self.levels = [0] * len(self.capture.channels)
        self.edges: list[Ticks] = [NO_EDGES] * len(self.levels)
        self.start = self.end = -1
        self._counts = np.zeros(len(lines), int)
        self._chunks = self.capture.preview(lines)
        self._read()

    def _read(self) -> None:
        pieces = [[self.edges[line] for line in self.lines]]
        before, due = self._counts.sum(), float("inf")
        self.whole, self.growing = True, False
        try:
            for chunk in self._chunks:
                if chunk.start and self.start >= 0:  # after a gap
                    break
                if chunk.start:
                    self.start = chunk.start.tick
                    for line, level in zip(self.lines, chunk.start.levels, strict=True):
                        self.levels[line] = level
                if any(map(len, chunk.edges)):
                    pieces.append(chunk.edges)
                    self._counts += [len(edges) for edges in chunk.edges]
                self.end = chunk.end
                if self.capture.live and self._counts.sum() - before >= _TRAFFIC:
                    due = min(due, monotonic() + _PATIENCE)
                if self._has_enough() or monotonic() >= due:
                    self.whole, self.growing = False, not self._has_enough()
                    break
        except LedtraceError:  # decoding reports the damage when it gets there
            if not self._counts.any():
                raise
        for line, parts in zip(self.lines, zip(*pieces, strict=True), strict=True):
            self.edges[line] = np.concatenate(parts)
        if self._has_enough():
            self._shorten()
        self.active = [line for line in self.lines if len(self.edges[line]) or line in self._known]
        if not self.growing:
            self._chunks = iter(())  # closes the file

    def _has_enough(self) -> bool:
        busy = (self._counts >= _BUSY).sum() >= min(_BUSY_LINES, len(self.lines))
        further = 1 if busy or not self.searched else _FURTHER
        return bool(self._counts.sum() >= self._enough * further)

    def _shorten(self) -> None:
        """A dense file's first chunk may hold far more than is needed."""
        by_count = sorted((self.edges[line] for line in self.lines), key=len, reverse=True)
        if len(by_count[0]) > self._enough:
            busy = [int(edges[_BUSY - 1]) for edges in by_count if len(edges) >= _BUSY]
            if len(busy) >= min(_BUSY_LINES, len(self.lines)):
                self.end = max([int(by_count[0][self._enough]), *sorted(busy)[:_BUSY_LINES]]) + 1
                self.edges = [edges[: edges.searchsorted(self.end)] for edges in self.edges]

    def settle(self, judge: Callable[["Opening"], Answer]) -> Answer:
        """What `judge` makes of it. While it is Unsettled, a live input is given more time."""
        while True:
            try:
                return judge(self)
            except Unsettled:
                if not self.growing:
                    raise
            self._read()

    def line(self, place: int) -> Line:
        return Line(self.levels[place], self.edges[place])

    def stretch(self, wiring: Wiring, negate: Collection[str]) -> Stretch:
        lines = places(wiring)
        start = Start(self.start, [self.levels[line] for line in lines])
        chunk = Chunk(start, [self.edges[line] for line in lines], self.end, 0)
        return by_role(chunk, wiring, negate, None)
