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

# The sender's usual frame: its bits, the reset after it in ticks if that is known, and whether so
# many frames are like it that no other length can be meant.
Usual = namedtuple("Usual", "bits reset is_firm")
_FIRM_FRAMES = 3  # and at least half of all

# The first low between a frame's parts, in ticks, and the bits before it.
Stall = namedtuple("Stall", "ticks after_bits")
_Part = namedtuple("_Part", "bits start end")

# The first pause, in ticks; how many there are; and the length of the frames that they part.
ShortResets = namedtuple("ShortResets", "start ticks pauses frame_bits")
_LEAST_PAUSE_NS = 3000  # shorter ones come between the bytes of many senders
_LEAST_PARTS = 3  # two like parts may be chance


def usual_frame(lengths: "Mapping[int, int]", reset: "int | None") -> "Usual | None":
    """`lengths` counts the whole frames by their bits."""
    bits = usual_length(lengths)
    if bits is None:
        return None
    is_firm = lengths[bits] >= max(_FIRM_FRAMES, sum(lengths.values()) / 2)
    return Usual(bits, reset, is_firm)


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


class Pauses:
    """The longest pauses in a frame, and the `parts` that they cut it into, in bits.

    `has_start` and `has_end` say whether a reset came before the frame, and after it.
    """

    def __init__(
        self, frame: OpenFrame, has_start: bool, has_end: bool, timebase: Timebase
    ) -> None:
        self._frame = frame
        self._has_start = has_start
        self._has_end = has_end
        self._timebase = timebase
        self._rises = rises = frame.rises(MAX_BITS)
        periods = list(map(sub, rises[1:], rises))
        self._beat = min(periods)
        longest = max(periods) - self._beat
        # The sender may pause after each byte or pixel too, but for far less.
        least = self._beat + max(longest / 2, timebase.ticks(_LEAST_PAUSE_NS), 2 * self._beat)
        self._stops = []  # type: list[int]
        if self._beat + longest >= least:
            self._stops = [at + 1 for at, period in enumerate(periods) if period >= least]
        self.parts = list(map(sub, self._stops + [frame.count], [0] + self._stops))

    def short_resets(self, settings: OneWireSettings, meant: "int | None") -> "ShortResets | None":
        """If the parts are frames. `meant` is a frame's length, if anything else shows it."""
        bits = max(self.parts)
        if not (self._stops and fits_chain(bits, settings) and self._all_have(bits)):
            return None
        before, after = self._rises[self._stops[0] - 1], self._rises[self._stops[0]]
        start = before + self._beat
        if meant and (settings.chips or bits > settings.pixel_bits):
            are_frames = bits == meant
        else:
            are_frames = self._look_like_frames(bits, after - start, settings)
        return ShortResets(start, after - start, len(self._stops), bits) if are_frames else None

    def _all_have(self, bits: int) -> bool:
        """Whether each part is so long, but for those that the capture's ends cut."""
        first = 0 if self._has_start else 1
        stop = None if self._has_end else -1
        return all(part == bits for part in self.parts[first:stop])

    def _look_like_frames(self, bits: int, pause: int, settings: OneWireSettings) -> bool:
        """A sender may also pause after each pixel or each buffer of a frame, and do no harm."""
        like_parts = self.parts.count(bits)
        if like_parts < 2:
            return False
        if settings.gain_bits:  # no buffer is just some pixels and a gain word long
            return True
        if bits == settings.pixel_bits:
            return False
        if self._repeat_a_picture(bits, settings.pixel_bits):
            return True
        has_resets = self._has_start and self._has_end
        is_harmless = has_resets and self._timebase.ns(pause) < PAUSE_NS
        return like_parts >= _LEAST_PARTS and not is_harmless

    def _repeat_a_picture(self, bits: int, pixel_bits: int) -> bool:
        """Whether two parts in a row are the same, though their pixels differ."""
        first = 0 if self.parts[0] == bits else self.parts[0]
        text = self._frame.bits()
        picture, following = text[first : first + bits], text[first + bits : first + 2 * bits]
        is_one_colour = picture[pixel_bits:] == picture[:-pixel_bits]
        return picture == following and not is_one_colour
