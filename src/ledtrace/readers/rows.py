"""Chunks from sources that list the levels of all lines at each time."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..core.errors import LedtraceError
from .capture import NO_EDGES, Chunk, Start, Ticks

# A row's levels are a bit for each line, or this where the analyzer has no data.
NO_DATA = -1
MAX_LINES = 62

# Ticks in order, and the levels from each on. No rows at all mean that a live input has stalled.
Rows = tuple[Ticks, Ticks]
NO_ROWS: Rows = (NO_EDGES, NO_EDGES)


class _Converter:
    """Holds the last row back, since another on the same tick would replace it."""

    def __init__(self, lines: int, done: Callable[[], float]) -> None:
        self._lines = range(lines)
        self._done = done
        self._state = NO_DATA
        self._held = NO_ROWS
        self.end: int | None = None

    def feed(self, rows: Rows) -> Iterator[Chunk]:
        ticks, levels = (np.concatenate(pair) for pair in zip(self._held, rows, strict=True))
        np.maximum(ticks, ticks[0], out=ticks)
        if not (advances := ticks[1:] != ticks[:-1]).all():
            last_on_tick = np.append(advances, True)
            ticks, levels = ticks[last_on_tick], levels[last_on_tick]
        self._held = (ticks[-1:], levels[-1:])
        if len(ticks) > 1:
            yield from self._convert(ticks[:-1], levels[:-1], int(ticks[-1]))

    def flush(self) -> Iterator[Chunk]:
        ticks, levels = self._held
        if len(ticks) and levels[0] != self._state:
            self._held = (ticks + 1, levels)
            yield from self._convert(ticks, levels, int(ticks[0]) + 1)

    def pause(self) -> list[Chunk]:
        if (chunks := list(self.flush())) or self.end is None:
            return chunks
        return [Chunk(None, [NO_EDGES for _ in self._lines], self.end, self._done())]

    def _convert(self, ticks: Ticks, levels: Ticks, end: int) -> Iterator[Chunk]:
        cuts = (np.flatnonzero(np.diff(levels == NO_DATA)) + 1).tolist()
        for first, stop in zip([0, *cuts], [*cuts, len(levels)], strict=True):
            start = None
            if levels[first] == NO_DATA:
                self._state = NO_DATA
                continue
            if self._state == NO_DATA:
                self._state = int(levels[first])
                start = Start(int(ticks[first]), [self._state >> line & 1 for line in self._lines])
            flips = levels[first:stop] ^ np.concatenate(([self._state], levels[first : stop - 1]))
            edges = [ticks[first:stop].compress(flips & 1 << line != 0) for line in self._lines]
            self._state = int(levels[stop - 1])
            self.end = int(ticks[stop]) if stop < len(ticks) else end
            yield Chunk(start, edges, self.end, self._done())


def chunks_from_rows(
    blocks: Iterable[Rows], lines: int, done: Callable[[], float]
) -> Iterator[Chunk]:
    """Of rows on one tick the last counts.

    A last row that changes nothing marks the end; one that does is the last sample.
    """
    if lines > MAX_LINES:
        raise LedtraceError(f"no more than {MAX_LINES} of its channels can be in use at once")
    converter = _Converter(lines, done)
    try:
        for rows in blocks:
            yield from converter.feed(rows) if len(rows[0]) else converter.pause()
    except LedtraceError:
        yield from converter.flush()
        raise
    yield from converter.flush()
    if converter.end is None:
        raise LedtraceError("it holds no samples")
