"""Whether the pulses between two resets are a frame at all, and whether one of them is a stray.

A sender keeps a beat, however wrong its widths or its count. A floating line keeps none.
"""

from bisect import bisect_left, bisect_right
from operator import sub

from ..timing import FOREVER, Timebase
from .open_frame import OpenFrame
from .record import FEWEST_FRAME_BITS

_SAMPLED_BITS = 256
_MOST_BITS_SEARCHED = 65536  # over 2,000 pixels: a longer frame is many that have run together
_BEAT_SPREAD = 1.2  # periods within this ratio, give or take a sample, are on one beat
# A sender that pauses after every other bit still has half its periods on the beat. Noise has
# up to a third, and by chance a few periods more.
_STEADY_SHARE = 0.4
_BY_CHANCE = 2
_STRAY_BITS = 8  # fewer than a byte, from reset to reset, are no attempt at a frame

# A spike parts a period in two, so one part is at most half. No sender's bit comes so soon.
_FAR_TOO_SOON = 0.55
_FAR_TOO_LATE = 2  # a sender's zeros and ones may differ in period, but not by so much
_LEAST_CHANGES_OF_NOISE = 3  # of the period, from one pulse off the beat to the next
_BYTE = 8
_MOST_BITS_SLIPPED = 2
_APART_NS = 10000  # a pulse so far from all others lies in a reset


def is_noise(frame: OpenFrame, is_whole: bool, has_bad_pulses: bool, sample: int) -> bool:
    """`has_bad_pulses` says that a glitch or a width was warned of. `sample` is in ticks."""
    if is_whole and frame.count < _STRAY_BITS:
        return True
    if not has_bad_pulses:
        return False
    if is_whole and frame.count < FEWEST_FRAME_BITS:
        return True
    periods = sorted(_periods(frame, _SAMPLED_BITS))
    return _most_on_one_beat(periods, sample) < _STEADY_SHARE * len(periods) + _BY_CHANCE


class Periods:
    """From each rise to the next, in a frame of two bits or more. Most are on its beat."""

    def __init__(self, frame: OpenFrame) -> None:
        self._periods = _periods(frame, _MOST_BITS_SEARCHED)
        self._beat = sorted(self._periods)[len(self._periods) // 4]

    def has_stray_pulse(self, timebase: Timebase) -> bool:
        periods, beat = self._periods, self._beat
        to_the_nearest = map(min, [FOREVER] + periods, periods + [FOREVER])
        is_apart = timebase.ns(max(to_the_nearest) - beat) >= _APART_NS
        return is_apart or min(periods) < _FAR_TOO_SOON * beat

    def count_in_noise(self) -> int:
        """The longest row of pulses that keep no beat, in a frame whose other bits do; or 0.

        An interrupt holds up one bit, and a slower clock makes a beat of its own.
        """
        longest = in_a_row = 0
        for before, period in zip(self._periods, self._periods[1:]):
            if self._is_off_the_beat(period) and self._is_off_the_beat(before):
                if max(period, before) > _BEAT_SPREAD * min(period, before):
                    in_a_row += 1
                longest = max(longest, in_a_row)
            else:
                in_a_row = 0
        return longest + 1 if longest >= _LEAST_CHANGES_OF_NOISE else 0

    def lost_its_bits(self, missing: int, has_holds: bool) -> bool:
        """Whether the frame lacks bits as no firmware's does. `has_holds`: a long high or low.

        Firmware sends whole bytes, give or take a bit or two. An interrupt only makes them late.
        """
        if missing <= _MOST_BITS_SLIPPED:
            return False
        if has_holds or (missing > _BYTE and missing % _BYTE):
            return True
        bits_in_the_gap = round(max(self._periods) / self._beat) - 1
        return abs(bits_in_the_gap - missing) <= 1

    def _is_off_the_beat(self, period: int) -> bool:
        return not _FAR_TOO_SOON * self._beat <= period <= _FAR_TOO_LATE * self._beat


def _periods(frame: OpenFrame, most_bits: int) -> "list[int]":
    rises = frame.rises(most_bits)
    return list(map(sub, rises[1:], rises))


def _most_on_one_beat(periods: "list[int]", sample: int) -> int:
    """Of sorted periods."""
    most = 0
    for beat in set(periods):
        first = bisect_left(periods, beat)
        stop = bisect_right(periods, _BEAT_SPREAD * beat + sample)
        most = max(most, stop - first)
    return most
