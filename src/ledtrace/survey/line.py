"""One line's levels over time, and what its pulses look like."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..readers.capture import Ticks
from .stretch import levels_at

Bits = NDArray[np.bool_]


def share(flags: Bits) -> float:
    return int(np.count_nonzero(flags)) / len(flags) if len(flags) else 0.0


def usual(values: Ticks) -> int:
    """A median that is one of the values; 0 of none."""
    values = values[:: len(values) // 4096 | 1]  # enough of them, and quicker
    middle = (len(values) - 1) // 2
    return int(np.partition(values, middle)[middle]) if len(values) else 0


def near_usual(spans: Ticks, leeway: float) -> Bits:
    """Which spans are within a share of the usual one, give or take a sample."""
    middle = usual(spans)
    return np.asarray(np.abs(spans - middle) <= leeway * middle + 1)


class Line(NamedTuple):
    """`level` holds before the first edge."""

    level: int
    edges: Ticks

    def rises(self) -> Ticks:
        return self.edges[self.level :: 2]

    def falls(self) -> Ticks:
        return self.edges[self.level ^ 1 :: 2]

    def pulses(self) -> tuple[Ticks, Ticks]:
        """The starts and ends of the whole high pulses."""
        edges = self.edges[self.level :]
        return edges[:-1:2], edges[1::2]

    def at(self, ticks: Ticks) -> Bits:
        return levels_at(ticks, self.edges, self.level).astype(bool)

    def inverted(self, invert: bool = True) -> "Line":
        return Line(self.level ^ invert, self.edges)

    def between(self, start: int, end: int) -> "Line":
        first, last = self.edges.searchsorted([start, end]).tolist()
        return Line(self.level ^ first & 1, self.edges[first:last])

    def without_spikes(self, least: int) -> "Line":
        """Less the highs of one sample, if its highs usually last `least` or more."""
        rises, falls = self.pulses()
        if usual(falls - rises) < least:
            return self
        spikes = self.level + 2 * np.flatnonzero(falls - rises == 1)
        return Line(self.level, np.delete(self.edges, np.append(spikes, spikes + 1)))
