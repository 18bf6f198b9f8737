"""Whether the shift-bus model fits a capture well enough to blame the firmware for anything.

Firmware repeats itself, mistakes and all: if it sends 29 clocks in place of 32, it does so burst
after burst. A probe that floats on LE or CLK, or the traffic of a memory or a display, gives bursts
of 3, 41, 0, 17 and 9 clocks. No cure for the firmware would help there.
"""

from collections import Counter

from ..core.events import Latch
from ..core.shift.length import Length, least_sent

# Fewer bursts than this that fit nothing may be so many mistakes.
_LEAST_MISFITS = 4
# A length is the firmware's habit if one burst in so many has it, and it comes more than once.
_HABIT_ONE_IN = 4
# Only so many lengths are told apart; bursts of any further length fit nothing.
_MOST_LENGTHS = 1024


class Bursts:
    """Counts the bursts of each length. A latch that follows no clock has no burst."""

    def __init__(self, takes_commands: bool) -> None:
        self.total = 0
        self.first_start = 0
        self.by_clocks: Counter[int] = Counter()
        self._takes_commands = takes_commands

    def add(self, latch: Latch, times: int) -> None:
        is_command = self._takes_commands and latch.le_clocks == latch.clocks
        if not latch.clocks or is_command:
            return
        if not self.total:
            self.first_start = latch.start
        self.total += times
        if latch.clocks in self.by_clocks or len(self.by_clocks) < _MOST_LENGTHS:
            self.by_clocks[latch.clocks] += times

    def are_irregular(self, length: Length, width: int) -> bool:
        """Whether most of them are neither right for the chain nor a habit."""
        fitting = sum(
            count
            for clocks, count in self.by_clocks.items()
            if _suits_chain(clocks, length, width) or self._is_habit(clocks, width)
        )
        misfits = self.total - fitting
        return misfits >= _LEAST_MISFITS and misfits > fitting

    def _is_habit(self, clocks: int, width: int) -> bool:
        count = self.by_clocks[clocks]
        is_common = count > 1 and count * _HABIT_ONE_IN >= self.total
        return is_common and clocks >= least_sent(width)


def _suits_chain(clocks: int, length: Length, width: int) -> bool:
    """Whole bytes are another device's or a partial update, if SDO proves that there is a chain."""
    return length.proved and clocks % least_sent(width) == 0
