"""What the loop waits for. The host charges for each condition at every wake and every sample.

Every edge of CLK, LE, OE and the row lines wakes it. Two kinds of edge need not:

    SDI's while CLK is low      Its level is read at the rise. When it moved matters only if that
                                was in the rise's own sample, unless the link `needs_sdi_edges`.
    SDO's while CLK is high     That is the chip's answer. Its level is read at the fall.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import and_, itemgetter

from .lines import CLK, SDI, SDO


def conditions_for(lines: "Sequence[int]", every_sdi_edge: bool) -> "list[list[object]]":
    """Those while CLK is low, and those while it is high. SDI's is the first of each."""
    sdi_moves = {SDI: "e"}
    sdi_moves_with_the_rise = {CLK: "r", SDI: "e"}
    while_low = [sdi_moves if every_sdi_edge else sdi_moves_with_the_rise]  # type: list[object]
    while_high = [sdi_moves]  # type: list[object]
    while_low += [{line: "e"} for line in lines if line != SDI]
    while_high += [{line: "e"} for line in lines if line not in (SDI, SDO)]
    return [while_low, while_high]


def first_of(matched: object) -> "Callable[..., object]":
    """A function that says whether the first condition was met, for this host's `matched`.

    DSView's has a bit for each condition. The others' have an item.
    """
    return partial(and_, 1) if isinstance(matched, int) else itemgetter(0)
