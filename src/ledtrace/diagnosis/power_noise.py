"""The noise at a capture's ends, where the lines float because the controller is not running.

It shows as LE pulses with a few clocks or none, before the first whole burst or after the last.
What it seems to break there, and nowhere else, is no mistake of the firmware's.
"""

from typing import NamedTuple

from ..core.events import Latch
from ..core.timing import FOREVER, LONG_AGO
from ..readers.capture import Ticks

_BYTE = 8
# More odd latches in a row than this are no passing noise; `model` sees to those.
_MOST_LATCHES = 64


class _Seen(NamedTuple):
    """A latch, whose LE pulse fell at `end`."""

    end: int
    clocks: int
    le_clocks: int


class PowerNoise:
    """It keeps the first latches of a capture, and the last."""

    def __init__(self) -> None:
        self._first: list[_Seen] = []
        self._last: list[_Seen] = []

    def add(self, latch: Latch, ends: list[int] | Ticks) -> None:
        """Like latches, whose pulses fell at these ticks, in order."""
        if _is_whole(latch.clocks) and len(ends) > 2:  # only the outermost whole ones matter
            ends = [ends[0], ends[-1]]
        if len(self._first) < _MOST_LATCHES or ends[0] < self._first[-1].end:
            self._first = sorted(self._first + _seen(latch, ends[:_MOST_LATCHES]))[:_MOST_LATCHES]
        self._last += _seen(latch, ends[-_MOST_LATCHES:])
        if len(self._last) > 2 * _MOST_LATCHES:
            self._last = sorted(self._last)[-_MOST_LATCHES:]

    def until(self) -> int:
        """The tick at which the noise before the first whole burst ends, or LONG_AGO."""
        odd = _before_a_whole_one(self._first)
        scraps = [latch for latch in odd if latch.clocks < _BYTE]
        # The first real burst has the noise's last clocks too. And firmware may begin with a pulse.
        if len(odd) - len(scraps) > 1 or not (len(scraps) > 1 or any(map(_has_clocks, scraps))):
            return LONG_AGO
        return odd[-1].end

    def since(self) -> int:
        """The tick after which there is only noise, or FOREVER."""
        latest_first = sorted(self._last, reverse=True)[:_MOST_LATCHES]
        odd = _before_a_whole_one(latest_first)
        scraps = [latch for latch in odd if latch.clocks < _BYTE]
        # One odd latch is a mistake like any other, and the LEDs go on showing it.
        if len(odd) - len(scraps) > 1 or len(odd) < 2:
            return FOREVER
        return latest_first[len(odd)].end


def _seen(latch: Latch, ends: list[int] | Ticks) -> list[_Seen]:
    return [_Seen(int(end), latch.clocks, latch.le_clocks) for end in ends]


def _is_whole(clocks: int) -> bool:
    return clocks > 0 and clocks % _BYTE == 0


def _has_clocks(latch: _Seen) -> bool:
    return latch.clocks + latch.le_clocks > 0


def _before_a_whole_one(latches: list[_Seen]) -> list[_Seen]:
    """None, if there is no whole one."""
    for index, latch in enumerate(latches):
        if _is_whole(latch.clocks):
            return latches[:index]
    return []
