"""Chunks from sources that list the levels of all lines at each time."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from ..core.errors import LedtraceError
from .capture import NO_EDGES, Chunk, Start, Ticks

# A row's levels are a bit for each line, or this where the analyzer has no data.
NO_DATA = -1
MAX_LINES = 62
_BLOCK = 1 << 15

Row = TypeVar("Row")


def in_blocks(rows: Iterator[Row], size: int = _BLOCK) -> Iterator[list[Row]]:
    """Group rows. Those before a bad one are given before its error is raised."""
    block = []
    try:
        for row in rows:
            block.append(row)
            if len(block) == size:
                yield block
                block = []
    except LedtraceError:
        if block:
            yield block
        raise
    if block:
        yield block


def chunks_from_rows(
    blocks: Iterable[tuple[Ticks, Ticks]], lines: int, done: Callable[[], float]
) -> Iterator[Chunk]:
    """Take (ticks, levels) in order. Of rows on one tick the last counts.

    A last row that changes nothing marks the end; one that does is the last sample.
    """
    state = NO_DATA
    held = (NO_EDGES, NO_EDGES)
    failure = None
    any_data = False

    def convert(ticks: Ticks, levels: Ticks, end: int) -> Iterator[Chunk]:
        nonlocal state, any_data
        cuts = (np.flatnonzero(np.diff(levels == NO_DATA)) + 1).tolist()
        for first, stop in zip([0, *cuts], [*cuts, len(levels)], strict=True):
            start = None
            if levels[first] == NO_DATA:
                state = NO_DATA
                continue
            if state == NO_DATA:
                state = int(levels[first])
                start = Start(int(ticks[first]), [state >> line & 1 for line in range(lines)])
            flips = levels[first:stop] ^ np.concatenate(([state], levels[first : stop - 1]))
            edges = [ticks[first:stop][flips >> line & 1 == 1] for line in range(lines)]
            state = int(levels[stop - 1])
            any_data = True
            yield Chunk(start, edges, int(ticks[stop]) if stop < len(ticks) else end, done())

    try:
        for block in blocks:
            ticks, levels = (np.concatenate(pair) for pair in zip(held, block, strict=True))
            last_on_tick = np.append(ticks[1:] != ticks[:-1], True)
            ticks, levels = ticks[last_on_tick], levels[last_on_tick]
            held = (ticks[-1:], levels[-1:])
            if len(ticks) > 1:
                yield from convert(ticks[:-1], levels[:-1], int(ticks[-1]))
    except LedtraceError as error:
        failure = error
    if len(held[0]) and held[1][0] != state:
        yield from convert(*held, int(held[0][0]) + 1)
    if failure or not any_data:
        raise failure or LedtraceError("it holds no samples")
