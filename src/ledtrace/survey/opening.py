"""The first stretch of all channels at once, to tell from the signals what they are."""

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from ..readers.capture import Capture, Ticks
from ..readers.rows import MAX_LINES

# Read on until several lines are busy, in case one is a clock that has nothing to do with it.
_ENOUGH_EDGES = 600_000
_MOST_EDGES = 4_000_000
_BUSY_LINES, _BUSY = 3, 200


class Opening:
    """`edges` and first `levels` by channel place; `active` lists the channels that move.

    Unless it is `whole`, a channel may do more later on.
    """

    def __init__(self, capture: Capture, known: list[int]) -> None:
        self.capture = capture
        if len(capture.channels) > MAX_LINES:
            raise LedtraceError(
                f"it has more than {MAX_LINES} channels, too many to search: name them with --map"
            )
        lines = list(range(len(capture.channels)))
        self.levels: list[int] = []
        pieces: list[list[Ticks]] = []
        counts = np.zeros(len(lines), int)
        self.end = 0
        self.whole = True
        try:
            for chunk in capture.chunks(lines):
                if chunk.start and self.levels:
                    break
                if chunk.start:
                    self.levels = chunk.start.levels
                if not pieces or any(map(len, chunk.edges)):
                    pieces.append(chunk.edges)
                self.end = chunk.end
                counts += [len(edges) for edges in chunk.edges]
                busy = (counts >= _BUSY).sum() >= min(_BUSY_LINES, len(lines))
                if counts.sum() >= (_ENOUGH_EDGES if busy else _MOST_EDGES):
                    self.whole = False
                    break
        except LedtraceError:  # decoding reports the damage when it gets there
            if not counts.any():
                raise
        self.edges: list[Ticks] = [np.concatenate(line) for line in zip(*pieces, strict=True)]
        self.active = [line for line in lines if len(self.edges[line]) or line in known]

    def rises(self, line: int) -> Ticks:
        return self.edges[line][self.levels[line] :: 2]

    def falls(self, line: int) -> Ticks:
        return self.edges[line][self.levels[line] ^ 1 :: 2]

    def pulses(self, line: int, level: int = 1) -> tuple[Ticks, Ticks]:
        """The starts and ends of the whole pulses of a level."""
        edges = self.edges[line][self.levels[line] ^ level ^ 1 :]
        return edges[:-1:2], edges[1::2]

    def at(self, line: int, ticks: Ticks) -> NDArray[np.bool_]:
        levels = (self.edges[line].searchsorted(ticks, "right") + self.levels[line]) & 1
        return np.asarray(levels, bool)
