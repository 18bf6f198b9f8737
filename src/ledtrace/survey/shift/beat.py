"""CLK and LE together, and how the other lines move against them."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...core.timing import LONG_AGO, Timebase
from ...readers.capture import Ticks
from ..line import Bits, Line, share, usual
from .clock import Clock

# A driver's SDO follows the rising clock, or LE if it tests its LEDs, within so many nanoseconds.
_AFTER_CLOCK, _AFTER_LATCH = 35, 110


class Beat:
    """`latches` are LE's rising edges. A burst is the clocks between two edges of LE."""

    def __init__(self, clock: Clock, le: Line, word: int, timebase: Timebase | None) -> None:
        self.clock, self.word = clock, word
        self._raw_le = le
        self.le = clock.heard(le).without_spikes(2)
        self.latches = self.le.rises()
        self.slack = timebase.slack if timebase else 1
        self.soon = [timebase.most(ns) if timebase else 1 for ns in (_AFTER_CLOCK, _AFTER_LATCH)]

    @cached_property
    def _burst_of(self) -> Ticks:
        """For each count of clocks, with one before the first and one after the last."""
        return np.concatenate(([-1], self.le.edges.searchsorted(self.clock.ticks), [-2]))

    @cached_property
    def _whole_share(self) -> float:
        ends = self.le.falls()
        bursts = [np.diff(self.shifts(under).searchsorted(ends)) for under in (False, True)]
        return max(share(sizes % self.word == 0) for sizes in bursts) if len(ends) > 1 else 1

    @cached_property
    def loses_clocks(self) -> bool:
        """Whether the clock's pulses are a sample long, and not all bursts whole words."""
        briefest = min(usual(np.diff(self.clock.line.edges)[first::2]) for first in (0, 1))
        return briefest <= self.slack and self._whole_share < 0.9

    @property
    def is_ragged(self) -> bool:
        """Whether the clocks cannot be trusted: one that is sampled too slowly may look slow."""
        return self.loses_clocks or self._whole_share < 0.4

    def inside(self, ticks: Ticks) -> Bits:
        """Which ticks lie between two clocks of one burst."""
        before = self.clock.count(ticks)
        return np.asarray(self._burst_of[before] == self._burst_of[before + 1])

    def shifts(self, under_le: bool) -> Ticks:
        """All clocks, or only those outside LE's high pulses."""
        ticks = self.clock.ticks
        return ticks if under_le else ticks[~self.le.at(ticks - 1)]

    def soon_after_clock(self, ticks: Ticks) -> Bits:
        return _lags(ticks, self.clock.line.rises()) <= self.soon[0]

    def soon_after_latch(self, ticks: Ticks) -> Bits:
        return _lags(ticks, self._raw_le.rises()) <= self.soon[1]


def _lags(ticks: Ticks, causes: Ticks) -> Ticks:
    return np.asarray(ticks - np.append(LONG_AGO, causes)[causes.searchsorted(ticks, "right")])


class Motion:
    """How one line moves against the beat."""

    def __init__(self, beat: Beat, line: Line) -> None:
        self._beat = beat
        self.whole_line = line
        self.line = beat.clock.heard(line)
        self.edges = self.line.edges
        self._since, self._until = beat.clock.around(self.edges)
        self.inside = beat.inside(self.edges)
        self.running = self.inside & ~beat.clock.pauses_at(self.edges)

    @cached_property
    def rests(self) -> bool:
        """Whether it moves only where a burst may end, even one whose latch was not seen."""
        beat, edges = self._beat, self.edges[self.inside]
        began = np.append(0, beat.clock.count(beat.le.edges))[beat.le.edges.searchsorted(edges)]
        return not self.running.any() and not ((beat.clock.count(edges) - began) % beat.word).any()

    @cached_property
    def runs_free(self) -> bool:
        return self._beat.clock.runs_free(self.line)

    @cached_property
    def in_step(self) -> bool:
        """Whether it moves inside bursts, and in a way that only the clock's own data would."""
        if not self.inside.any() or len(self.edges) > 2 * len(self._beat.clock.ticks):
            return False
        return self._keeps_phase() or self._keeps_to_bursts()

    def _keeps_phase(self) -> bool:
        clock, inside = self._beat.clock, self.inside
        leeway = max(0.2 * clock.period, self._beat.slack)
        steady = np.zeros(len(inside), bool)
        for offsets in (self._since, self._until):
            steady |= np.abs(offsets - usual(offsets[inside])) <= leeway
        if self.runs_free:  # so may data, if a timer starts each burst
            chance = (4 * leeway + 1) * len(clock.ticks) / (clock.end - clock.start)
            return bool(steady.all()) and min(chance, 0.8) ** len(steady) < 0.01
        if not self.running.any():
            return len(steady) > 2 and share(steady) > 0.8
        # Between bursts, and between bytes, a data line may go back to its idle level.
        needed = 0.8 if clock.period > 5 else 0.92  # with few samples, most places are near
        return share(steady[self.running]) > needed and share(steady) > 0.3

    def _keeps_to_bursts(self) -> bool:
        """Software may set and clear a pin at different moments, but rests when the clock does."""
        clock = self._beat.clock
        idle = np.minimum(self._since, self._until) > 2 * clock.period
        by_chance = clock.idle_share * len(idle)
        return by_chance >= 8 and idle.sum() < by_chance / 8 and share(self.running) > 0.5

    @cached_property
    def answers(self) -> bool:
        """Whether it moves only just after a rising clock or LE, as a chip's output does."""
        edges = self.edges[self.edges > self._beat.soon[0]]  # or the cause came before the capture
        clocked = self._beat.soon_after_clock(edges)
        prompt = clocked | self._beat.soon_after_latch(edges)
        return share(prompt) >= 0.85 and share(clocked) >= 0.3

    @cached_property
    def lag(self) -> float:
        """How long after a rising clock it moves, in ticks."""
        since = self._since[self.inside]
        return float(since[since <= usual(since) + 1].mean()) if len(since) else np.inf

    @cached_property
    def waits_for_falls(self) -> bool:
        """Whether it moves only once the clock is low again, as a controller's data does."""
        return share(self._beat.clock.line.at(self.edges[self.inside])) < 0.2

    @cached_property
    def sets_up(self) -> bool:
        """Whether it moves only just before a clock, as data that is about to be taken does."""
        return share(self._until <= 1.5 * self._beat.clock.period + 1) > 0.8

    @cached_property
    def outruns_clock(self) -> bool:
        """Whether it moves twice from one clock to the next, as data does if clocks were lost."""
        counts = self._beat.clock.count(self.edges[self.inside])
        return share(np.diff(counts) == 0) > 0.15

    def shows_aliasing(self) -> bool:
        """Whether it is data for a faster clock than the samples show."""
        clock = self._beat.clock
        if clock.period > 8 * self._beat.slack or clock.idle_share < 0.1 or not self.outruns_clock:
            return False
        return share(np.minimum(self._since, self._until) > 3 * clock.period) < clock.idle_share / 4

    def bits(self, under_le: bool = True, early: bool = False) -> Bits:
        """Its levels at the clocks, or `early`, a sample before them."""
        return self.line.at(self._beat.shifts(under_le) - early)


Motions = Mapping[int, Motion]
