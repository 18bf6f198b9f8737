"""The first stretch of all channels at once, to tell from the signals what they are."""

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from ..readers.capture import Capture, Ticks
from ..readers.rows import MAX_LINES

_ENOUGH_EDGES = 2_000_000


class Survey:
    """`edges` and first `levels` by channel place; `active` lists the channels that move."""

    def __init__(self, capture: Capture, known: list[int]) -> None:
        self.capture = capture
        if len(capture.channels) > MAX_LINES:
            raise LedtraceError(
                f"it has more than {MAX_LINES} channels, too many to search: name them with --map"
            )
        lines = list(range(len(capture.channels)))
        self.levels: list[int] = []
        pieces: list[list[Ticks]] = []
        count = self.end = 0
        try:
            for chunk in capture.chunks(lines):
                if chunk.start and self.levels:
                    break
                if chunk.start:
                    self.levels = chunk.start.levels
                if not pieces or any(map(len, chunk.edges)):
                    pieces.append(chunk.edges)
                self.end = chunk.end
                count += sum(map(len, chunk.edges))
                if count >= _ENOUGH_EDGES:
                    break
        except LedtraceError:  # decoding reports the damage when it gets there
            if not count:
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
