"""Cutting what a board showed into glances: spans that the eye takes in as one picture.

On a board with no rows, a glance is a latch that stays long enough to be seen. Quicker latches are
taken together until they last that long, in whole rounds of any PWM. `refreshes` is for rows.
"""

from typing import NamedTuple

import numpy as np

from ...core.timing import Timebase
from ...readers.capture import NO_EDGES, Ticks
from .outputs import Shown
from .repetition import Marks, marks_of, pwm_steps
from .visits import firsts_of

_GLANCE_NS = 20e6
# Quick latches before a long one are a glance of their own if they last this share of one.
_SEEN_SHARE = 0.1
_PWM_ROUNDS = 2


class Glances(NamedTuple):
    """Each has the slots from its first to before its stop. Those with equal `marks` had the same
    data. The slots from `rest` on are to be cut again, with those that follow."""

    firsts: Ticks
    stops: Ticks
    marks: Marks | None
    rest: int


def no_glances(rest: int) -> Glances:
    return Glances(NO_EDGES, NO_EDGES, None, rest)


class StaticGlances:
    def __init__(self, timebase: Timebase) -> None:
        self._timebase = timebase
        self._glance = timebase.ticks(_GLANCE_NS)
        self._steps = 0  # the latches in a round of PWM; 1 with none, and 0 until that is known
        self._last_size = 0  # the latches in the last glance

    def rows(self) -> Ticks:
        return np.zeros(1, np.int64)

    def cut(self, shown: Shown, last: bool) -> Glances:
        """No more slots follow the `last`."""
        latches = firsts_of(shown.slots.latches, shown.known)
        latches = latches[shown.known[latches]]
        if not len(latches):
            return no_glances(len(shown.known))
        bounds = np.append(latches, len(shown.known))
        ticks = np.append(shown.slots.starts[latches], shown.slots.ends[-1])
        if not self._steps:
            marks = marks_of(shown, bounds[1:] - 1, bounds[1:])
            self._steps = pwm_steps(marks, ticks[:-1], self._timebase, _PWM_ROUNDS)
        cuts = self._whole_glances(ticks)
        left = len(latches) - cuts[-1]
        if left and self._needs_the_rest(last, found_any=len(cuts) > 1):
            self._last_size = self._whole_rounds(left)
            cuts.append(cuts[-1] + self._last_size)
        slots = bounds[cuts]
        return Glances(slots[:-1], slots[1:], None, int(slots[-1]))

    def _whole_glances(self, ticks: Ticks) -> list[int]:
        """The latches at which glances begin and end. `ticks` has each one's start, and the end."""
        count = len(ticks) - 1
        # The capture's first latch may be cut short, which would spoil a round of PWM.
        skips_first = not self._last_size and 1 < self._steps < count - 1
        cuts = [1 if skips_first else 0]
        while True:
            first = cuts[-1]
            stop = int(ticks.searchsorted(ticks[first] + self._glance))
            if stop > count:
                return cuts
            ends_in_a_long_latch = ticks[stop] - ticks[stop - 1] >= self._glance
            if not ends_in_a_long_latch:
                stop += (first - stop) % self._steps  # on to the end of the round
                if stop >= count:
                    return cuts
            elif ticks[stop - 1] - ticks[first] > _SEEN_SHARE * self._glance:
                cuts.append(stop - 1)
            self._last_size = stop - cuts[-1]
            cuts.append(stop)

    def _needs_the_rest(self, last: bool, found_any: bool) -> bool:
        """What is left is no fair sample, unless there is no other, or latches come one by one."""
        return self._last_size <= 1 if last else not found_any

    def _whole_rounds(self, latches: int) -> int:
        """Of so many latches, the last of which may be cut short; or all, if they make no round."""
        if self._steps == 1 or latches <= self._steps:
            return latches
        return (latches - 1) // self._steps * self._steps
