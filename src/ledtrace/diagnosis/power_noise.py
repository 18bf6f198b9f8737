"""The noise at a capture's ends: the controller is not yet running, or stops, or a probe comes off.

It shows as LE pulses with a few clocks, none or any number, before the first whole burst or after
the last usual one. What it seems to break there, and nowhere else, is no mistake of the firmware's.
"""

from collections import Counter
from typing import NamedTuple

from ..core.events import Latch
from ..core.timing import FOREVER, LONG_AGO
from ..readers.capture import Ticks

_BYTE = 8
# So many latches at each end are enough to tell noise from mistakes.
_MOST_LATCHES = 64
# Of whole bursts, only so many lengths are told apart.
_MOST_LENGTHS = 64
# Fewer odd bursts than this, each of a byte or more, may be so many mistakes.
_LEAST_ODD_BURSTS = 4
# An LE that stays high through so many bursts' clocks is stuck, and not just inverted.
_STUCK_FOR_BURSTS = 2


class _Seen(NamedTuple):
    """A latch, whose LE pulse fell at `end`."""

    end: int
    clocks: int
    le_clocks: int


class PowerNoise:
    """It keeps a capture's first and last latches, and when each whole length last came."""

    def __init__(self) -> None:
        self._first: list[_Seen] = []
        self._last: list[_Seen] = []
        self._whole: Counter[int] = Counter()
        self._last_whole: dict[int, int] = {}

    def add(self, latch: Latch, ends: list[int] | Ticks) -> None:
        """Like latches, whose pulses fell at these ticks, in order."""
        if _is_whole(latch.clocks):
            self._count_whole(latch, ends)
        if self._whole and latch.clocks == self._usual():  # only its first can matter here
            ends = ends[:1]
        if len(self._first) < _MOST_LATCHES or ends[0] < self._first[-1].end:
            self._first = sorted(self._first + _seen(latch, ends[:_MOST_LATCHES]))[:_MOST_LATCHES]
        self._last += _seen(latch, ends[-_MOST_LATCHES:])
        if len(self._last) > 2 * _MOST_LATCHES:
            self._last = sorted(self._last)[-_MOST_LATCHES:]

    def _count_whole(self, latch: Latch, ends: list[int] | Ticks) -> None:
        clocks = latch.clocks
        if clocks in self._whole or len(self._whole) < _MOST_LENGTHS:
            self._whole[clocks] += len(ends)
            self._last_whole[clocks] = max(self._last_whole.get(clocks, 0), int(ends[-1]))

    def _usual(self) -> int:
        return max(self._whole, key=lambda clocks: self._whole[clocks])

    def until(self) -> int:
        """The tick at which the noise before the first whole burst ends, or LONG_AGO."""
        wholes = [index for index, latch in enumerate(self._first) if _is_whole(latch.clocks)]
        odd = self._first[: min(wholes, default=0)]
        scraps = [latch for latch in odd if latch.clocks < _BYTE]
        if len(odd) - len(scraps) > 1:  # only the first real burst has the noise's clocks too
            return LONG_AGO
        # One pulse with no clocks may be the firmware's way to begin.
        if len(scraps) > 1 or any(latch.clocks or latch.le_clocks for latch in scraps):
            return odd[-1].end
        return LONG_AGO

    def since(self) -> int:
        """The tick after which there is only noise, or FOREVER."""
        if not self._whole:
            return FOREVER
        usual = self._usual()
        since = self._last_whole[usual]
        after = [latch for latch in sorted(self._last)[-_MOST_LATCHES:] if latch.end > since]
        return since if _is_noise(after, usual) else FOREVER


def _is_noise(latches: list[_Seen], usual: int) -> bool:
    """Of the latches after the last usual burst. A mistake is alone, or else it repeats."""
    if any(latch.le_clocks > _STUCK_FOR_BURSTS * usual for latch in latches):
        return True
    lengths = Counter(latch.clocks for latch in latches if latch.clocks >= _BYTE)
    if lengths.total() <= 1:
        return len(latches) > 1
    repeats = max(lengths.values())
    return lengths.total() >= _LEAST_ODD_BURSTS and 2 * repeats < lengths.total()


def _seen(latch: Latch, ends: list[int] | Ticks) -> list[_Seen]:
    return [_Seen(int(end), latch.clocks, latch.le_clocks) for end in ends]


def _is_whole(clocks: int) -> bool:
    return clocks > 0 and clocks % _BYTE == 0
