"""Whether the pulses between two resets are a frame at all, and whether one of them is a stray.

A sender keeps a beat, however wrong its widths or its count. A floating line keeps none.
"""

from bisect import bisect_left, bisect_right
from operator import sub

from ..chips import MAX_BITS
from ..timing import Timebase
from .open_frame import OpenFrame
from .record import FEWEST_FRAME_BITS

_SAMPLED_BITS = 256
_BEAT_SPREAD = 1.2  # periods within this ratio, give or take a sample, are on one beat
# A sender that pauses after every other bit still has half its periods on the beat. Noise has
# up to a third, and by chance a few periods more.
_STEADY_SHARE = 0.4
_BY_CHANCE = 2
_STRAY_BITS = 8  # fewer than a byte, from reset to reset, are no attempt at a frame

# A spike parts a period in two, so one part is at most half. No sender's bit comes so soon.
_FAR_TOO_SOON = 0.55
_APART_NS = 10000  # a first or last pulse so far from the others lies in the reset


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
    rises = frame.rises(MAX_BITS)
    periods = list(map(sub, rises[1:], rises))
    beat = sorted(periods)[len(periods) // 4]
    is_apart = timebase.ns(max(periods[0], periods[-1]) - beat) >= _APART_NS
    return is_apart or min(periods) < _FAR_TOO_SOON * beat


def _most_on_one_beat(periods: "list[int]", sample: int) -> int:
    """Of sorted periods."""
    most = 0
    for beat in set(periods):
        first = bisect_left(periods, beat)
        stop = bisect_right(periods, _BEAT_SPREAD * beat + sample)
        most = max(most, stop - first)
    return most
