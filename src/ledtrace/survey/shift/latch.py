"""LE is the line that cuts the clock into whole words, and of several the one most like a latch.

OE, row addresses and regular data may cut it so too.
"""

from collections.abc import Callable, Mapping
from enum import IntEnum
from functools import cached_property
from itertools import permutations

import numpy as np

from ..line import Line, share, usual
from .clock import Clock

_MOST_COMMAND_CLOCKS = 16
_MOST_EDGES = 4000


class Shape(IntEnum):
    """Where a line's pulses lie among the clocks, from the most like a latch to the least."""

    HIGH_BETWEEN_BURSTS = 0
    HIGH_AT_THE_END = 1  # a command, or a latch that comes early
    LOW_BETWEEN_BURSTS = 2
    HIGH_IN_MID_RUN = 3  # the clock never stops
    OTHER = 4  # such as the word select of I2S


class Cut:
    """How a line cuts the clock. `pulse` is the line turned so that most clocks find it low.

    `under` is the usual count of clocks in a pulse, and `whole_share` the share of all clocks
    that it cuts into whole words.
    """

    def __init__(self, clock: Clock, line: Line, word: int) -> None:
        line = clock.heard(line).without_spikes(2)
        self.line = line = Line(line.level, line.edges[:_MOST_EDGES])
        self._clock = clock
        counts = clock.count(line.edges)
        last = counts[-1] if len(counts) == _MOST_EDGES else len(clock.ticks)
        spans = np.diff(counts, prepend=0, append=last)
        lows, highs = spans[line.level :: 2], spans[line.level ^ 1 :: 2]
        self._high = float(highs.sum() / max(last, 1))
        self.pulse = line.inverted(self._high > 0.55)
        self.under = usual((lows if self._high > 0.55 else highs)[self.pulse.level :])
        self.shape = self._shape(self._high)
        rises, falls = counts[line.level :: 2], counts[line.level ^ 1 :: 2]
        self.rare = 0 < len(rises) <= last / min(word, 4)
        # Clocks under LE shift on some chips and not on others.
        ways = [lows[: len(rises)], np.diff(rises, prepend=0), np.diff(falls, prepend=0)]
        self.whole_share = max(_whole_share(bursts, word) for bursts in ways)

    @cached_property
    def whole(self) -> bool:
        """Whether it cuts whole words often enough: the less like a latch, the more it takes."""
        clock, line = self._clock, self.line
        if not clock.is_even and (clock.period <= 8 or self.whole_share < 0.9):
            return False  # software's clock may be uneven, but it is slow
        if self.shape >= Shape.HIGH_IN_MID_RUN:
            is_data = self.shape is Shape.OTHER and not (
                0.4 < self._high < 0.6 or share(clock.pauses_at(line.edges)) > 0.4
            )
            return self.whole_share >= 0.7 and len(line.edges) > 3 and not is_data
        if self.shape is Shape.LOW_BETWEEN_BURSTS and len(line.edges) < _MOST_EDGES:
            if len(line.edges) % 2 == line.level and self.fills_pauses():
                return False  # low whenever the clock rests, as an OE that darkens the shifting
        return self.whole_share >= 0.4

    def _shape(self, high: float) -> Shape:
        if high > 0.55:
            return Shape.OTHER if self.under or high < 0.9 else Shape.LOW_BETWEEN_BURSTS
        if high > 0.45 or self.under > _MOST_COMMAND_CLOCKS:
            return Shape.OTHER
        if not self.under:
            return Shape.HIGH_BETWEEN_BURSTS if high < 0.2 else Shape.OTHER
        at_end = share(self._clock.pauses_at(self.line.falls())) > 0.7
        return Shape.HIGH_AT_THE_END if at_end else Shape.HIGH_IN_MID_RUN

    def marks_pauses(self) -> bool:
        """Whether it pulses between bursts, whatever their length: clocks may have been lost."""
        rises = self.line.rises()
        between = self.shape is Shape.HIGH_BETWEEN_BURSTS and self.is_steady()
        return between and share(self._clock.pauses_at(rises)) > 0.7 and len(rises) > 1

    def is_steady(self) -> bool:
        """Whether its pulses begin about as long after each burst."""
        since, _ = self._clock.around(self.pulse.rises())
        leeway = usual(since) / 4 + 2 * self._clock.period
        return share(np.abs(since - usual(since)) <= leeway) > 0.6

    def lets_clock_settle(self) -> bool:
        """Whether its pulses begin some time after a rising clock, as SDO's do not."""
        since, _ = self._clock.around(self.pulse.rises())
        return 3 * usual(since) > self._clock.period

    def holds(self, other: "Cut") -> bool:
        """Whether the other's pulses begin within its own, as LE's do while OE blanks."""
        starts, ends = other.pulse.pulses()
        wider = self.pulse.at(starts - 1) | self.pulse.at(ends)
        within = self.pulse.at(starts)
        return share(within) > 0.5 and share(within & wider) > 0.25

    def fills_pauses(self) -> bool:
        """Whether it is high for most of the time between bursts, as a chip select is."""
        starts, ends = self.pulse.pulses()
        since, until = self._clock.around(starts)
        return share(2 * (ends - starts) > since + until) > 0.5


def _whole_share(bursts: np.ndarray, word: int) -> float:
    if len(bursts) > 1 and (bursts[0] % word or not bursts[0]):  # the capture's start cut it
        bursts = bursts[1:]
    return float(bursts[bursts % word == 0].sum() / max(bursts.sum(), 1))


def likeliest_latches(clock: Clock, cuts: Mapping[int, Cut]) -> list[int]:
    """Of lines that all cut the clock, those that the signal cannot tell from LE."""
    lines = list(cuts)

    def prefer(good: Callable[[int], bool]) -> None:
        lines[:] = filter(good, lines) if any(map(good, lines)) else lines

    prefer(lambda line: cuts[line].is_steady() or not clock.runs_free(cuts[line].line))
    best = min(cuts[line].shape for line in lines)
    low = [line for line in lines if cuts[line].shape is Shape.LOW_BETWEEN_BURSTS]
    prefer(lambda line: cuts[line].shape is best)
    prefer(lambda line: cuts[line].is_steady())
    outer = {a for a, b in permutations(lines, 2) if cuts[a].holds(cuts[b])}
    prefer(lambda line: line not in outer)
    if best < Shape.HIGH_IN_MID_RUN:
        prefer(lambda line: cuts[line].lets_clock_settle())
        fewest = min(cuts[line].under for line in lines)
        prefer(lambda line: cuts[line].under == fewest)
    if best is Shape.HIGH_BETWEEN_BURSTS:  # it may be OE, around a latch that pulses low
        brief = [cuts[line] for line in lines if not cuts[line].fills_pauses()]
        lines += [line for line in low if any(cut.holds(cuts[line]) for cut in brief)]
    return sorted(lines)
