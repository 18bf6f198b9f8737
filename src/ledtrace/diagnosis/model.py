"""Whether the shift-bus model fits a capture well enough to blame the firmware for anything.

Firmware repeats itself, mistakes and all: if it sends 29 clocks in place of 32, it does so burst
after burst. A probe that floats on LE or CLK, or the traffic of a memory or a display, gives bursts
of 3, 41, 0, 17 and 9 clocks. No cure for the firmware would help there.
"""

from collections import Counter
from typing import NamedTuple

from ..core.events import Latch

# Fewer bursts than this that fit nothing may be so many mistakes.
_LEAST_MISFITS = 3
# So many need only be one burst in so many, as when a probe comes off part of the way through.
_MANY_MISFITS = 8
_MANY_ONE_IN = 3
# A shape is the firmware's habit if one burst in so many has it, and it comes more than once.
_HABIT_ONE_IN = 4
# Only so many shapes are told apart; bursts of any further shape fit nothing.
_MOST_SHAPES = 1024


class Shape(NamedTuple):
    """The `clocks` that shifted data before a latch, and the `stray` ones under its LE pulse."""

    clocks: int
    stray: int


class Bursts:
    """Counts the bursts of each shape.

    Unless the chip `takes_commands`, one clock under LE may be a mode switch, and more are stray.
    """

    def __init__(self, takes_commands: bool) -> None:
        self.total = 0
        self.first_start = 0
        self.by_shape: Counter[Shape] = Counter()
        self._takes_commands = takes_commands

    def add(self, latch: Latch, times: int) -> None:
        if self._takes_commands:
            is_command = latch.le_clocks == latch.clocks
            shape = Shape(0 if is_command else latch.clocks, 0)
        else:
            shape = Shape(latch.clocks, max(latch.le_clocks - 1, 0))
        if not any(shape):
            return
        if not self.total:
            self.first_start = latch.start
        self.total += times
        if shape in self.by_shape or len(self.by_shape) < _MOST_SHAPES:
            self.by_shape[shape] += times

    def are_irregular(self, byte: int, has_chain: bool, width: int | None = None) -> bool:
        """Whether too many bursts are no habit. `byte` is the fewest bits that firmware sends.

        If SDO proves that the bus `has_chain`, any whole bytes suit it too: they are another
        device's, or a partial update. If the chips' `width` is known, a burst for one of them may
        be a clock short; and with a chain, a sender that never varies may send any count.
        """
        if has_chain and len(self.by_shape) == 1:
            return False
        shortest = min(byte, width - 1) if width else byte
        fitting = 0
        for shape, count in self.by_shape.items():
            suits_chain = has_chain and shape.clocks % byte == 0 and not shape.stray
            is_common = count > 1 and count * _HABIT_ONE_IN >= self.total
            if suits_chain or (is_common and sum(shape) >= shortest):
                fitting += count
        misfits = self.total - fitting
        are_most = misfits >= _LEAST_MISFITS and misfits > fitting
        are_many = misfits >= _MANY_MISFITS and misfits * _MANY_ONE_IN >= self.total
        return are_most or are_many
