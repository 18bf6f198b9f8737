"""What repeats is what the sender meant, so its usual frame explains an odd one.

Frames of 192, 100 and 92 bits are two frames of 192, and the sender stalled in the second. One
frame of 576 bits with a pause after each 192 is three, and the sender's reset is too short.
"""

from collections import deque, namedtuple
from collections.abc import Mapping
from operator import sub

from ..chips import MAX_BITS
from ..chips.one_wire import PAUSE_NS
from ..settings import OneWireSettings
from ..timing import Timebase
from .open_frame import OpenFrame
from .record import usual_length

# The sender's usual frame: its bits; the reset after it in ticks, if that is known; whether it came
# more than once; and whether no other length can be meant, as most bits are in such frames and the
# rest would make more of them.
Usual = namedtuple("Usual", "bits reset repeats is_firm")
_FIRM_FRAMES = 3

# The first low between a frame's parts, in ticks, and the bits before it.
Stall = namedtuple("Stall", "ticks after_bits")
_Part = namedtuple("_Part", "bits start end")

# The first pause, in ticks; how many there are; and the length of the frames that they part.
ShortResets = namedtuple("ShortResets", "start ticks pauses frame_bits")
_Pause = namedtuple("_Pause", "start ticks after_bits")
_LEAST_PAUSE_NS = 3000  # shorter ones come between the bytes of many senders
_LEAST_PARTS = 3  # two like parts may be chance


def usual_frame(lengths: "Mapping[int, int]", reset: "int | None") -> "Usual | None":
    """`lengths` counts the whole frames by their bits."""
    bits = usual_length(lengths)
    if bits is None:
        return None
    count = lengths[bits]
    odd_bits = sum(length * lengths[length] for length in lengths if length != bits)
    could_be_parts = odd_bits % bits == 0 and odd_bits <= bits * count
    return Usual(bits, reset, count > 1, is_firm=count >= _FIRM_FRAMES and could_be_parts)


def fits_chain(bits: int, settings: OneWireSettings) -> bool:
    """Whether so many bits are a frame for one chip or more."""
    return bits >= settings.pixel_bits and bits % settings.pixel_bits == settings.gain_bits


class Stalls:
    """Watches for short frames in a row that add up to the usual one."""

    def __init__(self, settings: OneWireSettings) -> None:
        self._settings = settings
        self._parts = deque()  # type: deque[_Part]
        self._bits = 0  # of the parts

    def forget(self) -> None:
        self._parts.clear()
        self._bits = 0

    def add(self, frame: OpenFrame, usual: Usual) -> "Stall | None":
        """A frame that followed a reset has ended. It may be the last part of a stalled one."""
        if not fits_chain(usual.bits, self._settings):
            return None
        parts = self._parts
        parts.append(_Part(frame.count, frame.start, frame.end))
        self._bits += frame.count
        while self._bits > usual.bits:
            self._bits -= parts.popleft().bits
        if self._bits < usual.bits or len(parts) == 1:
            return None
        stall = Stall(parts[1].start - parts[0].end, parts[0].bits)
        if self._may_be_meant(stall, usual):
            return None
        self.forget()
        return stall

    def _may_be_meant(self, stall: Stall, usual: Usual) -> bool:
        """Some senders update only the first pixels, and those frames may add up by chance."""
        if not all(fits_chain(part.bits, self._settings) for part in self._parts):
            return False
        is_hurried = usual.reset is not None and stall.ticks < usual.reset / 2
        return not (usual.is_firm or is_hurried)


class ShortResetFinder:
    """Looks for pauses that part a frame into several of the sender's.

    `is_only_frame` says that a survey found no reset between any two bits of the capture.
    """

    def __init__(self, settings: OneWireSettings, is_only_frame: bool) -> None:
        self._settings = settings
        self._is_only_frame = is_only_frame

    def find(
        self, frame: OpenFrame, has_end: bool, meant: "int | None", timebase: Timebase
    ) -> "ShortResets | None":
        """`meant` is a frame's length, if anything besides this frame shows it."""
        settings, has_start = self._settings, frame.follows_reset()
        # Looking for pauses takes time, so it is done only where they could be resets.
        if frame.count <= (meant or settings.pixel_bits):
            return None
        if meant and has_start and has_end and frame.count % meant:
            return None
        pauses = _longest_pauses(frame, timebase)
        stops = [pause.after_bits for pause in pauses]
        parts = list(map(sub, stops + [frame.count], [0] + stops))
        bits = max(parts)
        uncut = parts[0 if has_start else 1 : None if has_end else -1]
        if not (pauses and fits_chain(bits, settings) and set(uncut) <= {bits}):
            return None
        found = ShortResets(pauses[0].start, pauses[0].ticks, len(pauses), bits)
        if meant and (settings.chips or bits > settings.pixel_bits):
            return found if bits == meant else None
        is_long = timebase.ns(found.ticks) >= PAUSE_NS
        never_resets = self._is_only_frame or not (has_start or has_end)
        return found if self._are_frames(frame, parts, is_long or never_resets) else None

    def _are_frames(self, frame: OpenFrame, parts: "list[int]", is_suspect: bool) -> bool:
        """A sender may also pause after each pixel or each buffer of a frame, and do no harm.

        `is_suspect` says that the pauses are too long for that, or that there are no others.
        """
        bits, pixel_bits = max(parts), self._settings.pixel_bits
        if parts.count(bits) < 2 or bits == pixel_bits:
            return False
        if self._settings.gain_bits:  # no buffer is just some pixels and a gain word long
            return True
        if is_suspect and parts.count(bits) >= _LEAST_PARTS:
            return True
        # Else the same picture must come twice, and not be of one colour.
        text = frame.bits()[parts[0] % bits :]
        picture, following = text[:bits], text[bits : 2 * bits]
        return picture == following and picture[pixel_bits:] != picture[:-pixel_bits]


def _longest_pauses(frame: OpenFrame, timebase: Timebase) -> "list[_Pause]":
    """The sender may pause after each byte or pixel too, but for under half as long."""
    rises = frame.rises(MAX_BITS)
    periods = list(map(sub, rises[1:], rises))
    beat = min(periods)
    longest = max(periods) - beat
    least = max(longest / 2, timebase.ticks(_LEAST_PAUSE_NS), 2 * beat)
    if longest < least:
        return []
    return [
        _Pause(rises[at] + beat, period - beat, at + 1)
        for at, period in enumerate(periods)
        if period - beat >= least
    ]
