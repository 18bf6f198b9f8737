"""Recognising chips with their own PWM memory, such as the ICN2053 and the FM6373.

A plain chip shows the word that it last latched, so its rows and OE keep step with LE. These chips
store a whole frame and show it by themselves. They count the clocks under LE as a command, even for
data. A pulse on OE for each row, which runs apart from the latches, then gives them away. So do any
two of these: a grey-scale clock on OE, one clock under LE for data, and commands with no data.
"""

import numpy as np

from ..readers.capture import NO_EDGES, Ticks
from .stretch import Stretch

# Under LE, when these chips are sent data.
_DATA_CLOCKS = 1
# A plain chip's OE has two edges for each latch.
_GREY_SCALE_EDGES = 8
# Rows that are in step with the latches change within so many clocks of the same place.
_IN_STEP_CLOCKS = 2
# Fewer line pulses than this may miss their place by chance.
_LEAST_LINE_PULSES = 8
# Start-up and the gaps between frames are allowed to break a habit this often.
_STEADY_SHARE = 0.75
# A frame begins with two or more such commands: 3, 11 and 14 clocks, or 14, 12 and 3.
_LEAST_BARE_COMMANDS = 2
_SHORTEST_COMMAND = 3
# It is bare if too few clocks come before it for even the two chips of the smallest module.
_BARE_CLOCKS = 32
_LEAST_WORD = 8


def has_own_memory(opening: Stretch) -> bool:
    clocks = opening.edges["clk"][0][opening.levels["clk"][0] :: 2]
    le = opening.edges["le"][0][opening.levels["le"][0] :]  # from its first rise
    clocks_by = clocks.searchsorted(le)
    falls = clocks_by[1::2]
    under_le = falls - clocks_by[:-1:2]
    if 2 * np.count_nonzero(under_le) <= len(under_le):
        return False
    oe = opening.edges.get("oe", [NO_EDGES])[0]
    # PWM that dims a plain board is as busy on OE, and plain chips' data has 3 clocks under LE.
    signs = [
        len(oe) >= _GREY_SCALE_EDGES * len(le),
        np.median(under_le) == _DATA_CLOCKS,
        _has_bare_commands(falls, under_le),
    ]
    if np.count_nonzero(signs) >= 2:
        return True
    return _scans_apart(opening, clocks, falls)


def _has_bare_commands(falls: Ticks, under_le: Ticks) -> bool:
    """`falls` counts the clocks up to the end of each LE pulse."""
    bursts, under_le = np.diff(falls), under_le[1:]
    is_bare = (bursts - under_le < _BARE_CLOCKS) & (2 * bursts < bursts.max(initial=0))
    commands = under_le[is_bare & (under_le >= _SHORTEST_COMMAND)]
    return len(set(commands.tolist())) >= _LEAST_BARE_COMMANDS


def _scans_apart(opening: Stretch, clocks: Ticks, falls: Ticks) -> bool:
    """Whether a new row begins every so many clocks, wherever in a burst that falls."""

    def in_clocks(ticks: Ticks) -> Ticks:
        counts = clocks.searchsorted(ticks)
        return np.asarray(counts[(falls[0] <= counts) & (counts < falls[-1])])

    row_lines = opening.edges.get("row", [])
    # OE has a pulse for each row. If it is not probed, line A keeps the same beat.
    beat = in_clocks([*opening.edges.get("oe", []), *row_lines, NO_EDGES][0])
    if len(beat) < 2 * _LEAST_LINE_PULSES or not _is_steady(beat[2:] - beat[:-2]):
        return False
    if _keeps_step(beat[::2], falls) or _keeps_step(beat[1::2], falls):
        return False
    if not row_lines:
        # PWM that dims a plain board can look the same, but only a receiver card pads its bursts.
        return bool(np.median(np.diff(falls)) % _LEAST_WORD)
    return not _keeps_step(in_clocks(row_lines[0]), falls)


def _keeps_step(edges: Ticks, falls: Ticks) -> bool:
    """Whether edges come a fixed number of clocks after a latch, or before one."""
    latest = falls.searchsorted(edges, "right") - 1
    return _is_steady(edges - falls[latest]) or _is_steady(falls[latest + 1] - edges)


def _is_steady(counts: Ticks) -> bool:
    if not len(counts):
        return True
    is_usual = np.abs(counts - np.median(counts)) <= _IN_STEP_CLOCKS
    return bool(is_usual.mean() >= _STEADY_SHARE)
