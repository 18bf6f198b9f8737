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
    rises = frame.rises(_SAMPLED_BITS)
    periods = sorted(map(sub, rises[1:], rises))
    return _most_on_one_beat(periods, sample) < _STEADY_SHARE * len(periods) + _BY_CHANCE


def has_stray_pulse(frame: OpenFrame, timebase: Timebase) -> bool:
    """Of a frame of two bits or more."""
    periods, beat = _periods_and_beat(frame)
    to_the_nearest = map(min, [FOREVER] + periods, periods + [FOREVER])
    is_apart = timebase.ns(max(to_the_nearest) - beat) >= _APART_NS
    return is_apart or min(periods) < _FAR_TOO_SOON * beat


def count_in_noise(frame: OpenFrame) -> int:
    """The longest row of pulses that keep no beat, in a frame whose other bits do; or 0.

    An interrupt holds up one bit, and a slower clock makes a beat of its own.
    """
    periods, beat = _periods_and_beat(frame)
    longest = in_a_row = 0
    for before, period in zip(periods, periods[1:]):
        if _are_far_apart(period, beat) and _are_far_apart(before, beat):
            if max(period, before) > _BEAT_SPREAD * min(period, before):
                in_a_row += 1
            longest = max(longest, in_a_row)
        else:
            in_a_row = 0
    return longest + 1 if longest >= _LEAST_CHANGES_OF_NOISE else 0


def lost_its_bits(frame: OpenFrame, usual_bits: int, has_holds: bool) -> bool:
    """Whether a frame lacks bits as no firmware's does. `has_holds` is for a long high or low.

    Firmware sends whole bytes, give or take a bit or two, and an interrupt only makes them late.
    """
    missing = usual_bits - frame.count
    if missing <= _MOST_BITS_SLIPPED:
        return False
    if has_holds or (missing > _BYTE and missing % _BYTE):
        return True
    periods, beat = _periods_and_beat(frame)
    bits_in_the_gap = round(max(periods) / beat) - 1
    return abs(bits_in_the_gap - missing) <= 1


def _are_far_apart(period: int, beat: int) -> bool:
    return not _FAR_TOO_SOON * beat <= period <= _FAR_TOO_LATE * beat


def _periods_and_beat(frame: OpenFrame) -> "tuple[list[int], int]":
    rises = frame.rises(_MOST_BITS_SEARCHED)
    periods = list(map(sub, rises[1:], rises))
    return periods, sorted(periods)[len(periods) // 4]


def _most_on_one_beat(periods: "list[int]", sample: int) -> int:
    """Of sorted periods."""
    most = 0
    for beat in set(periods):
        first = bisect_left(periods, beat)
        stop = bisect_right(periods, _BEAT_SPREAD * beat + sample)
        most = max(most, stop - first)
    return most
