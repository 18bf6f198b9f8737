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

    def kept_edges(self, stretch: Stretch) -> Ticks:
        """LE's edges as `clean` will leave them, for a stretch that is to come next."""
        (le,) = stretch.edges["le"]
        return le[~self._dropped(stretch)[: len(le)]]

    def clean(self, stretch: Stretch) -> Stretch:
        (le,), (level,) = stretch.edges["le"], stretch.levels["le"]
        dropped, began_in_noise = self._dropped(stretch), self._in_noise
        self._remember(stretch)
        if not dropped.any():
            return stretch
        self._in_noise = len(dropped) > len(le) and bool(dropped[-1])
        self._left_out = np.append(self._left_out, stretch.le_rises()[dropped[level::2]])
        return stretch._replace(
            edges=stretch.edges | {"le": [le[~dropped[: len(le)]]]},
            levels=stretch.levels | {"le": [0 if began_in_noise else level]},
        )

    def take_left_out(self, end: int) -> Ticks:
        """The rises before that tick."""
        count = self._left_out.searchsorted(end)
        taken, self._left_out = self._left_out[:count], self._left_out[count:]
        return taken

    def _dropped(self, stretch: Stretch) -> NDArray[np.bool_]:
        """For each edge of LE, and for the fall still to come if LE ends high."""
        rises = stretch.le_rises()
        ticks = rises - np.append(self._rises, rises)[: len(rises)]
        # Counting clocks is slow, and mostly needless: each takes two ticks at the least.
        noisy = holds(is_noise, ticks, ticks // 2 + 1, self._shortest)
        unsure = np.flatnonzero(holds(is_noise, ticks, 0, self._shortest) & ~noisy)
        if len(unsure):
            clocks = _clocks_by(stretch, rises[unsure]) - self._clocks_earlier(stretch, unsure)
            noisy[unsure] = holds(is_noise, ticks[unsure], clocks, self._shortest)
        # A fall goes with its rise, which for a first fall is in the stretch before.
        first_fall = np.full(stretch.levels["le"][0], self._in_noise)
        return np.append(first_fall, noisy.repeat(2))

    def _clocks_earlier(self, stretch: Stretch, indexes: Ticks) -> Ticks:
        """By the rises that are PULSES before those with these indexes, which are in order."""
        first_within = indexes.searchsorted(PULSES)
        within = stretch.le_rises()[indexes[first_within:] - PULSES]
        return np.append(self._clocks_by[indexes[:first_within]], _clocks_by(stretch, within))

    def _remember(self, stretch: Stretch) -> None:
        rises = stretch.le_rises()[-PULSES:]
        counts = _clocks_by(stretch, np.append(rises, stretch.end))
        self._rises = np.append(self._rises, rises)[-PULSES:]
        self._clocks_by = np.append(self._clocks_by, counts[:-1])[-PULSES:] - counts[-1]


def _clocks_by(stretch: Stretch, ticks: Ticks) -> Ticks:
    """The stretch's rising clocks up to and in each of these samples."""
    (clk,), (level,) = stretch.edges["clk"], stretch.levels["clk"]
    return np.asarray((clk.searchsorted(ticks, "right") + 1 - level) // 2)
