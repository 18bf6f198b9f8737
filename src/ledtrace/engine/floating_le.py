"""Leaving out the pulses of an LE that floats, by the rule of `core.shift.floating`."""

import numpy as np
from numpy.typing import NDArray

from ..core.shift.floating import PULSES, is_noise
from ..core.timing import LONG_AGO
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch
from .spans import holds


class LeNoiseFilter:
    """`shortest` is as `shortest_window` gives it."""

    def __init__(self, shortest: int) -> None:
        self._shortest = shortest
        # The last rises, and the rising clocks by each, counted from the next stretch's start.
        self._rises = np.full(PULSES, LONG_AGO)
        self._clocks_by = np.zeros(PULSES, np.int64)
        self._in_noise = False  # LE is high, in a pulse that is left out
        self._left_out = NO_EDGES

    def clean(self, stretch: Stretch) -> Stretch:
        noisy = self._noisy_rises(stretch)
        if not (noisy.any() or self._in_noise):
            return stretch
        (le,), (level,) = stretch.edges["le"], stretch.levels["le"]
        # A fall goes with its rise, which for a first fall is in the stretch before.
        is_dropped = np.append(np.full(level, self._in_noise), noisy.repeat(2))
        ends_high = len(is_dropped) > len(le)
        first_level = 0 if self._in_noise else level
        self._in_noise = ends_high and bool(is_dropped[-1])
        self._left_out = np.append(self._left_out, stretch.le_rises()[noisy])
        return stretch._replace(
            edges=stretch.edges | {"le": [le[~is_dropped[: len(le)]]]},
            levels=stretch.levels | {"le": [first_level]},
        )

    def take_left_out(self, end: int) -> Ticks:
        """The rises before that tick."""
        count = self._left_out.searchsorted(end)
        taken, self._left_out = self._left_out[:count], self._left_out[count:]
        return taken

    def _noisy_rises(self, stretch: Stretch) -> NDArray[np.bool_]:
        (clk,), (level,) = stretch.edges["clk"], stretch.levels["clk"]
        own = stretch.le_rises()
        rises = np.append(self._rises, own)
        ticks = own - rises[: len(own)]
        # Counting clocks is slow, so it is done only for the next stretch unless pulses are fast.
        is_fast = ticks.min(initial=self._shortest) < self._shortest
        counted = own if is_fast else own[-PULSES:]
        clocks_by = np.append(
            self._clocks_by, (clk.searchsorted(counted, "right") + 1 - level) // 2
        )
        self._rises = rises[-PULSES:]
        self._clocks_by = clocks_by[-PULSES:] - (len(clk) + 1 - level) // 2
        if not is_fast:
            return np.zeros(len(own), bool)
        return holds(is_noise, ticks, clocks_by[PULSES:] - clocks_by[: len(own)], self._shortest)
