"""The data lines' levels at each rising clock, and those of their edges that need a closer look."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .segments import Bits

Flags = NDArray[np.bool_]
Found = tuple[Ticks, Ticks]  # edges, and the next clock for each

# A table of every tick is quicker than a search for each edge, up to so many ticks an edge.
_TICKS_WORTH_A_SEARCH = 40
_LINES_A_TABLE = 8  # it has a byte for each tick, with a bit for each line
# It costs a look-up for each tick after a clock that counts as close to it.
_MOST_CLOSE_TICKS = 8


class _Line(NamedTuple):
    role: str
    level: int
    edges: Ticks


class Clocked(NamedTuple):
    """A line's bit at each clock. SDO's is from the sample before, as it answers the clock.

    `odd_edges` has at least those of SDI that are close after a clock, or those of SDO that come
    between two clocks with CLK low. `next_clocks` has the first clock at or after each, by index.
    """

    bits: Bits
    odd_edges: Ticks
    next_clocks: Ticks


def clock_in(stretch: Stretch, clocks: Ticks, close: int) -> list[Clocked]:
    """Each SDI, then each SDO. An edge under so many ticks after a clock is `close` to it."""
    lines = [
        _Line(role, level, edges)
        for role in ("sdi", "sdo")
        if role in stretch.edges
        for level, edges in zip(stretch.levels[role], stretch.edges[role], strict=True)
    ]
    found = []
    for first in range(0, len(lines), _LINES_A_TABLE):
        some = lines[first : first + _LINES_A_TABLE]
        edges = sum(len(line.edges) for line in some)
        is_dense = stretch.end - stretch.start < _TICKS_WORTH_A_SEARCH * edges
        if is_dense and len(clocks) and close <= _MOST_CLOSE_TICKS:
            found += _by_table(some, stretch, clocks, close)
        else:
            found += [_by_search(line, clocks) for line in some]
    return found


def _by_search(line: _Line, clocks: Ticks) -> Clocked:
    next_clocks = seen_by = clocks.searchsorted(line.edges)
    if line.role == "sdo" and len(clocks):
        seen_by = next_clocks + (clocks.take(next_clocks, mode="clip") == line.edges)
    levels = np.empty(len(seen_by) + 1, np.uint8)
    levels[::2], levels[1::2] = line.level, 1 - line.level
    bits = levels.repeat(np.diff(seen_by, prepend=0, append=len(clocks)))
    return Clocked(bits, line.edges, next_clocks)


def _by_table(lines: Sequence[_Line], stretch: Stretch, clocks: Ticks, close: int) -> list[Clocked]:
    start = stretch.start
    flips = np.zeros((stretch.end - start + close) // 8 + 1, np.uint64).view(np.uint8)
    for bit, line in enumerate(lines):
        np.add.at(flips, line.edges - start, np.uint8(1 << bit))
    at = clocks - start
    flips_after = [flips[distance:].take(at) for distance in range(close)]
    moving_after = [np.bitwise_or.reduce(column) for column in flips_after]
    flipped = _running_xor(flips)  # since the start
    flipped_at_clocks = flipped.take(at)

    found = []
    for bit, line in enumerate(lines):
        mask = np.uint8(1 << bit)
        if line.role == "sdo":
            bits = ((flipped_at_clocks ^ flips_after[0]) & mask) != line.level * mask
            flipped_at_falls = flipped.take(_falls(stretch) - start) & mask
            odd = _edges_in_lows(line, clocks, bits, flipped_at_falls != line.level * mask)
        else:
            bits = (flipped_at_clocks & mask) != line.level * mask
            close_clocks = {
                distance: np.flatnonzero((flips_after[distance] & mask) != 0)
                for distance in range(close)
                if moving_after[distance] & mask
            }
            odd = _close_edges(line, clocks, close_clocks)
        found.append(Clocked(bits.view(np.uint8), *odd))
    return found


def _falls(stretch: Stretch) -> Ticks:
    """CLK's fall after each rising clock."""
    return stretch.edges["clk"][0][stretch.levels["clk"][0] + 1 :: 2]


def _edges_in_lows(line: _Line, clocks: Ticks, at_rises: Flags, at_falls: Flags) -> Found:
    """If the levels at CLK's edges account for all of the line's, they tell where those are."""
    in_highs = np.count_nonzero(at_rises[: len(at_falls)] != at_falls)
    next_clocks = np.flatnonzero(at_falls[: len(clocks) - 1] != at_rises[1:]) + 1
    first, last = line.edges.searchsorted(clocks[[0, -1]])
    if len(at_falls) == len(clocks) and at_rises[-1] != at_falls[-1]:
        in_highs -= 1  # that is after the last clock
    if in_highs + len(next_clocks) != last - first:
        return line.edges, clocks.searchsorted(line.edges)
    return line.edges[line.edges.searchsorted(clocks[next_clocks]) - 1], next_clocks


def _close_edges(line: _Line, clocks: Ticks, close_clocks: dict[int, Ticks]) -> Found:
    """`close_clocks` has, by distance, the indexes of the clocks with an edge so long after."""
    if max(close_clocks, default=0) > 1:  # another clock may lie between
        return line.edges, clocks.searchsorted(line.edges)
    # Those before the first clock may be close after one of the stretch before.
    edges = [line.edges[: line.edges.searchsorted(clocks[0])]]
    next_clocks = [np.zeros_like(edges[0])]
    for distance, indexes in close_clocks.items():
        edges.append(clocks[indexes] + distance)
        next_clocks.append(indexes + distance)
    all_edges = np.concatenate(edges)
    order = all_edges.argsort(kind="stable") if len(close_clocks) > 1 else slice(None)
    return all_edges[order], np.concatenate(next_clocks)[order]


def _running_xor(flips: Bits) -> Bits:
    """As `np.bitwise_xor.accumulate`, in place, and twice as fast by taking 8 bytes at a time."""
    words = flips.view("<u8")
    for shift in (8, 16, 32):
        words ^= words << np.uint64(shift)
    carried = np.bitwise_xor.accumulate(words[:-1] >> np.uint64(56))
    words[1:] ^= carried * np.uint64(0x0101_0101_0101_0101)
    return flips
