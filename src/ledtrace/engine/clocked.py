"""The data lines' levels at each rising clock, and which of them move close to one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..readers.capture import NO_EDGES, Ticks
from .segments import Bits

# A table of every tick is quicker than a search for each edge, up to so many ticks an edge.
_TICKS_WORTH_A_SEARCH = 40
# It also costs a look-up for each tick that counts as close to a clock.
_MOST_CLOSE_TICKS = 8
_LINES_A_TABLE = 8  # a bit for each


class DataLine(NamedTuple):
    """Its `level` before its `edges`, and the ticks from a clock at which an edge is `close` to it.

    A line that is `read_before` the clock's own sample does not show an edge in that sample yet.
    """

    level: int
    edges: Ticks
    close: range
    read_before: bool


class Clocked(NamedTuple):
    """A line's bit at each clock. `close_edges` has all that may be close to one of the clocks, or
    to one before them, and `next_clocks` the index of the first clock at or after each."""

    bits: Bits
    close_edges: Ticks
    next_clocks: Ticks


def clock_in(lines: Sequence[DataLine], clocks: Ticks, start: int, end: int) -> list[Clocked]:
    """All ticks are from `start` to `end`."""
    found = []
    for first in range(0, len(lines), _LINES_A_TABLE):
        some = lines[first : first + _LINES_A_TABLE]
        is_dense = end - start < _TICKS_WORTH_A_SEARCH * sum(len(line.edges) for line in some)
        if is_dense and all(len(line.close) <= _MOST_CLOSE_TICKS for line in some):
            found += _by_table(some, clocks, start, end)
        else:
            found += [_by_search(line, clocks) for line in some]
    return found


def _by_search(line: DataLine, clocks: Ticks) -> Clocked:
    seen_by = clocks.searchsorted(line.edges)
    next_clocks = seen_by
    if line.read_before and len(clocks):
        seen_by = seen_by + (clocks.take(seen_by, mode="clip") == line.edges)
    levels = np.empty(len(seen_by) + 1, np.uint8)
    levels[::2], levels[1::2] = line.level, 1 - line.level
    bits = levels.repeat(np.diff(seen_by, prepend=0, append=len(clocks)))
    return Clocked(bits, line.edges, next_clocks)


def _by_table(lines: Sequence[DataLine], clocks: Ticks, start: int, end: int) -> list[Clocked]:
    """`flips` has a byte for each tick, with a bit set for each line that moves in it."""
    margin = _MOST_CLOSE_TICKS
    flips = np.zeros(_whole_words(end - start + 2 * margin + 1), np.uint8)
    flips[margin:][lines[0].edges - start] = 1
    for bit, line in enumerate(lines[1:], 1):
        np.add.at(flips[margin:], line.edges - start, np.uint8(1 << bit))
    at = clocks - start
    distances = {0}.union(*(line.close for line in lines))
    flips_at = {distance: flips[margin + distance :].take(at) for distance in distances}
    moving = {distance: int(np.bitwise_or.reduce(flips_at[distance])) for distance in distances}
    levels = _running_xor(flips)[margin:].take(at)
    found = []
    for bit, line in enumerate(lines):
        mask = np.uint8(1 << bit)
        flipped = levels ^ flips_at[0] if line.read_before else levels
        bits = (flipped & mask) != line.level << bit
        close = {
            distance: np.flatnonzero((flips_at[distance] & mask) != 0)
            for distance in line.close
            if moving[distance] & mask
        }
        found.append(Clocked(bits.view(np.uint8), *_close_edges(line, clocks, close)))
    return found


def _close_edges(line: DataLine, clocks: Ticks, close: dict[int, Ticks]) -> tuple[Ticks, Ticks]:
    """`close` has, for some distances, the indexes of the clocks with an edge just so far off."""
    if not len(clocks) or any(abs(distance) > 1 for distance in close):  # a clock may lie between
        return line.edges, clocks.searchsorted(line.edges)
    edges, next_clocks = [NO_EDGES], [NO_EDGES]
    if not line.read_before:  # these may be close after a clock of the stretch before
        edges.append(line.edges[: line.edges.searchsorted(clocks[0])])
        next_clocks.append(np.zeros_like(edges[-1]))
    for distance, indexes in close.items():
        edges.append(clocks[indexes] + distance)
        next_clocks.append(indexes + 1 if distance > 0 else indexes)
    all_edges = np.concatenate(edges)
    order = all_edges.argsort(kind="stable") if len(close) > 1 else slice(None)
    return all_edges[order], np.concatenate(next_clocks)[order]


def _whole_words(size: int) -> int:
    return size + -size % 8


def _running_xor(flips: Bits) -> Bits:
    """As `np.bitwise_xor.accumulate`, in place, and twice as fast by taking 8 bytes at a time."""
    words = flips.view("<u8")
    for shift in (8, 16, 32):
        words ^= words << np.uint64(shift)
    carried = np.bitwise_xor.accumulate(words[:-1] >> np.uint64(56))
    words[1:] ^= carried * np.uint64(0x0101_0101_0101_0101)
    return flips
