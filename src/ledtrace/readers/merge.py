"""Chunks from sources that store each channel by itself."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..core.errors import LedtraceError
from .capture import NO_EDGES, Chunk, Start, Ticks

# A channel starts low. Each item is more of its edges, and a tick before which none is to come.
EdgeStream = Iterator[tuple[Ticks, int]]


class _Line:
    def __init__(self, stream: EdgeStream) -> None:
        self.stream = stream
        self.edges = NO_EDGES
        self.until = -(1 << 62)
        self.level = 0

    def reach(self, tick: int) -> bool:
        """Read on until the level at `tick` is known; False if the data ends first."""
        while self.until <= tick:
            item = next(self.stream, None)
            if item is None:
                return False
            self.take(tick)  # none are left here, unless they are being skipped
            self.edges = np.concatenate((self.edges, item[0]))
            self.until = item[1]
        return True

    def take(self, end: int) -> Ticks:
        count = int(self.edges.searchsorted(end))
        edges, self.edges = self.edges[:count], self.edges[count:]
        self.level ^= count & 1
        if (edges[1:] == edges[:-1]).any():  # a pulse within one sample is no pulse
            ticks, counts = np.unique(edges, return_counts=True)
            edges = ticks[counts % 2 == 1]
        return edges


def merge(
    streams: Sequence[EdgeStream], spans: Sequence[tuple[int, int]], done: Callable[[int], float]
) -> Iterator[Chunk]:
    """Join the channels over `spans`, the ranges of ticks that hold data."""
    lines = [_Line(stream) for stream in streams]
    empty = True
    for tick, stop in spans:
        start = None
        first = True
        while tick < stop and all(line.reach(tick) for line in lines):
            if first:
                for line in lines:
                    line.take(tick + 1)
                start = Start(tick, [line.level for line in lines])
            tick = min([stop] + [line.until for line in lines])
            yield Chunk(start, [line.take(tick) for line in lines], tick, done(tick))
            start = None
            first = empty = False
    for line in lines:  # each reader checks how its file ends
        for _ in line.stream:
            pass
    if empty:
        raise LedtraceError("it holds no samples")


def separate(chunks: Iterator[Chunk], lines: int) -> list[EdgeStream]:
    """The reverse of `merge`, for chunks with no gap, so that other streams can join them."""
    waiting: list[deque[tuple[Ticks, int]]] = [deque() for _ in range(lines)]

    def stream(line: int) -> EdgeStream:
        while True:
            while waiting[line]:
                yield waiting[line].popleft()
            if (chunk := next(chunks, None)) is None:
                return
            for place, queue in enumerate(waiting):
                if chunk.start and chunk.start.levels[place]:
                    queue.append((np.array([chunk.start.tick], np.int64), chunk.start.tick))
                queue.append((chunk.edges[place], chunk.end))

    return [stream(line) for line in range(lines)]
