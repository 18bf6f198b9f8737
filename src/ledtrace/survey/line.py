"""One line's levels over time, and the few statistics that the survey takes of them."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.shift.spikes import SPIKE_RATIO, is_spike, longest_spike
from ..core.timing import LONG_AGO, Timebase
from ..readers.capture import Ticks
from .stretch import levels_at

Bits = NDArray[np.bool_]

_ENOUGH_FOR_A_MEDIAN = 4096
_NEARLY_ALL = 0.8  # the rest may come of the start-up, a cut burst or a spike
_FAST_BURST = 4  # so many short pulses in a row are no spikes, but a faster clock


def share(flags: Bits) -> float:
    """How many of them are true, from 0 to 1; 0 of none."""
    return int(np.count_nonzero(flags)) / len(flags) if len(flags) else 0.0


def most(flags: Bits) -> bool:
    """Whether over half of them are true."""
    return share(flags) > 0.5


def nearly_all(flags: Bits) -> bool:
    return share(flags) >= _NEARLY_ALL


def usual(values: Ticks) -> int:
    """A median that is one of the values; 0 of none."""
    if not len(values):
        return 0
    step = 2 * (len(values) // _ENOUGH_FOR_A_MEDIAN) + 1  # odd, as values often alternate
    values = values[::step]
    middle = (len(values) - 1) // 2
    return int(np.partition(values, middle)[middle])


def near_usual(spans: Ticks, leeway: float) -> Bits:
    """Which spans are within a share of the usual one, give or take a sample."""
    middle = usual(spans)
    return np.asarray(np.abs(spans - middle) <= leeway * middle + 1)


def spread(offsets: Ticks) -> int:
    """The width of the range that holds all but a tenth of them at each end."""
    if not len(offsets):
        return 0
    ordered = np.sort(offsets)
    outliers = len(ordered) // 10
    return int(ordered[-1 - outliers] - ordered[outliers])


def luck(hits: int, tries: int, chance: float) -> float:
    """At most how likely so many hits are by luck, if each try hits with that `chance`.

    This is Chernoff's bound. Ten hits in ten tries at a chance of 0.5 give 1/1024.
    """
    if hits <= chance * tries or hits <= 0:
        return 1.0
    log = hits * math.log(chance * tries / hits)
    if misses := tries - hits:
        log += misses * math.log((1 - chance) * tries / misses)
    return math.exp(log)


def since_last(ticks: Ticks, events: Ticks) -> Ticks:
    """How long after the last event each tick comes; very long where there was none."""
    if not len(events):
        return ticks - LONG_AGO
    before = events.searchsorted(ticks, "right")
    return np.asarray(ticks - np.where(before > 0, events[before - 1], LONG_AGO))


def until_next(ticks: Ticks, events: Ticks) -> Ticks:
    """The same, with time turned round."""
    return since_last(-ticks[::-1], -events[::-1])[::-1]


def from_nearest(ticks: Ticks, events: Ticks) -> Ticks:
    return np.asarray(np.minimum(since_last(ticks, events), until_next(ticks, events)))


class Line(NamedTuple):
    """`level` holds before the first edge."""

    level: int
    edges: Ticks

    def rises(self) -> Ticks:
        return self.edges[self.level :: 2]

    def falls(self) -> Ticks:
        return self.inverted().rises()

    def pulses(self) -> tuple[Ticks, Ticks]:
        """The starts and ends of the whole high pulses."""
        from_first_rise = self.edges[self.level :]
        return from_first_rise[:-1:2], from_first_rise[1::2]

    def widths(self) -> Ticks:
        """Of the whole high pulses."""
        starts, ends = self.pulses()
        return ends - starts

    def at(self, ticks: Ticks) -> Bits:
        return levels_at(ticks, self.edges, self.level).astype(bool)

    def level_after(self, edges: int) -> int:
        return (self.level + edges) % 2

    def last_level(self) -> int:
        return self.level_after(len(self.edges))

    def inverted(self, invert: bool = True) -> "Line":
        return Line(1 - self.level, self.edges) if invert else self

    def from_tick(self, start: int) -> "Line":
        before = int(self.edges.searchsorted(start))
        return Line(self.level_after(before), self.edges[before:])

    def first(self, count: int) -> "Line":
        return Line(self.level, self.edges[:count])

    def without_spikes(self, timebase: Timebase | None) -> "Line":
        widths = self.widths()
        spikes = np.flatnonzero(is_spike(widths, usual(widths), longest_spike(timebase)))  # type: ignore[arg-type]
        if not len(spikes):
            return self
        beyond_the_ends = np.zeros(_FAST_BURST, bool)
        is_brisk = np.append(SPIKE_RATIO * widths <= usual(widths), beyond_the_ends)
        others = np.arange(1, _FAST_BURST)
        begins_a_burst = is_brisk[spikes[:, None] + others].all(axis=1)
        ends_a_burst = is_brisk[spikes[:, None] - others].all(axis=1)
        spikes = spikes[~(begins_a_burst | ends_a_burst)]
        rises = self.level + 2 * spikes
        return Line(self.level, np.delete(self.edges, np.append(rises, rises + 1)))

    def without_ringing(self, ring: int) -> "Line":
        """Less each spike that begins within `ring` ticks of an edge, and lasts no longer."""
        is_soon = np.diff(self.edges) <= ring
        follows_a_level = np.append(True, ~is_soon[:-2])
        rung = np.flatnonzero(is_soon[:-1] & is_soon[1:] & follows_a_level)
        return Line(self.level, np.delete(self.edges, np.append(rung + 1, rung + 2)))


class Signals(NamedTuple):
    """Lines as probed, by their channels' places, up to tick `end`."""

    lines: dict[int, Line]
    end: int
    timebase: Timebase | None

    def moving(self) -> list[int]:
        return [place for place, line in self.lines.items() if len(line.edges)]

    def sample(self) -> int:
        """The ticks by which two readings of one moment may differ."""
        return max(self.timebase.slack, 1) if self.timebase else 1

    def ticks_within(self, ns: float) -> int:
        """The longest span that may have lasted no more than `ns`; a sample if there is no rate."""
        return self.timebase.most(ns) if self.timebase else 1
