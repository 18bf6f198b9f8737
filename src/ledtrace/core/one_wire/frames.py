"""How a frame's bits are aligned into pixels and a gain word.

A frame is a pixel for each chip, high bit first, and on some chips one gain word for the whole
chain (SM16813PH datasheet, "data communication protocol"). Only a reset marks its start or end. So
a frame that the capture's start cuts is counted from its end, and one that its end cuts, from its
start.
"""

from collections import namedtuple

from ..cause import Cause, Doubt
from ..causes import one_wire as causes
from ..causes.one_wire import Cut, Unless
from ..causes.one_wire_doubts import MISCOUNTED, NO_END, NO_START
from ..chips.one_wire import PAUSE_NS
from ..settings import OneWireSettings
from ..timing import FOREVER, LONG_AGO
from .record import OneWireRecord, usual_length

# A capture that is triggered on a frame's first edge has a short lead; a low between bits hardly.
LEAD_NS = 3000
_CHAINS_WITHOUT_RESET = 2  # so much more than the chain holds is no padding, however it ends
REST_NS = 50000  # the shortest reset of any chip: senders seldom stall for so long

# What a survey found ahead: how many of the sender's whole frames have each length, its usual reset
# in ticks if there was one, whether the capture holds more than one frame, and the tick of the
# first pulse that is shaped like a bit.
Foresight = namedtuple("Foresight", "lengths reset several first_bit")
NO_FORESIGHT = Foresight({}, None, False, LONG_AGO)


class Alignment:
    """`skipped` bits come first, then so many `pixels`, and then perhaps a gain word.

    `cause` is that of the warning which is due, with its `numbers`. `doubt` stands against it.
    """

    def __init__(self, pixels: int, has_gain: bool = False, skipped: int = 0) -> None:
        self.skipped = skipped
        self.pixels = pixels
        self.has_gain = has_gain
        self.cause = None  # type: Cause | None
        self.numbers = {}  # type: dict[str, object]
        self.doubt = None  # type: Doubt | None

    def warned(self, cause: Cause, **numbers: object) -> "Alignment":
        self.cause = cause
        self.numbers = numbers
        return self

    def cut(self, cut: Cut, odd_bits: int) -> "Alignment":
        return self.warned(causes.CUT_OFF, cut=cut, pixels=self.pixels, bits=odd_bits)

    def doubted(self, doubt: "Doubt | None") -> "Alignment":
        self.doubt = doubt
        return self


class Framer:
    """Aligns the frames of one chain.

    In its methods the line was low for `lead_ns` before the frame, and for `rest_ns` after it. A
    reset counts as FOREVER.
    """

    def __init__(
        self, settings: OneWireSettings, record: OneWireRecord, foresight: Foresight
    ) -> None:
        self._settings = settings
        self._record = record
        self._usual_bits = usual_length(foresight.lengths)
        self._has_several = foresight.several
        self._pixel_bits = settings.pixel_bits
        self._gain_bits = settings.gain_bits

    def chain_bits(self) -> "int | None":
        """The length of a frame for the whole chain, if that is known."""
        chips = self._record.chips
        return chips * self._pixel_bits + self._gain_bits if chips else None

    def align(self, bits: str, lead_ns: float, rest_ns: float) -> Alignment:
        has_start, has_end = lead_ns == FOREVER, rest_ns == FOREVER
        if has_start:
            ends_in_padding = rest_ns >= REST_NS and self._padding(bits)
            if has_end or ends_in_padding:
                return self._whole(bits)
            return self._from_start(len(bits), lead_ns, rest_ns)
        if has_end:
            return self._from_end(bits, lead_ns)
        # With no reset on either side, a pause is the next best sign.
        if lead_ns < PAUSE_NS <= rest_ns:
            found = self._from_end(bits, lead_ns)
        else:
            found = self._from_start(len(bits), lead_ns, rest_ns)
        return found if len(bits) == self.chain_bits() else found.doubted(NO_START)

    def learn(self, found: Alignment, is_whole: bool, lead_ns: float, count: int = 1) -> None:
        """So many like frames have ended, and may show the chain's length."""
        is_odd = found.skipped or found.doubt is MISCOUNTED
        if self._settings.chips or not found.pixels or is_odd:
            return
        if is_whole:
            self._record.add_whole_frames(found.pixels, count)
        elif lead_ns >= LEAD_NS and not found.cause:
            self._record.assume_chips(found.pixels)

    def _whole(self, bits: str) -> Alignment:
        """A frame seen from reset to reset."""
        pixels, odd_bits = divmod(len(bits), self._pixel_bits)
        given = self._settings.chips
        if odd_bits == self._gain_bits:
            found = Alignment(pixels, has_gain=odd_bits > 0)
            if given and pixels != given:
                return found.warned(causes.CHAIN_LENGTH, pixels=pixels, chips=given)
            return found
        if given and self._padding(bits):
            return self._miscounted(Alignment(given, has_gain=True), bits)
        if odd_bits == 0:
            return self._without_gain(pixels, Unless.NOTHING)
        return self._miscounted(Alignment(pixels), bits)

    def _from_end(self, bits: str, lead_ns: float) -> Alignment:
        """A frame with no reset before it."""
        count, given = len(bits), self._settings.chips
        pixels, odd_bits = divmod(count, self._pixel_bits)
        is_led = lead_ns >= LEAD_NS
        is_shaped = odd_bits == self._gain_bits
        longest = self.chain_bits() or self._usual_bits
        if is_led and longest and count >= longest and (given or not is_shaped):
            return self._whole(bits)  # too long to have been cut

        # The sender's other frames show whether this one ends in a gain word.
        usual_tail = self._usual_tail()
        lacks_gain = usual_tail == 0 and not is_shaped
        if lacks_gain and odd_bits == 0:
            return self._whole(bits)
        doubt = None if usual_tail in (None, 0, self._gain_bits) else NO_START
        if usual_tail is None and odd_bits == 0 and not is_shaped:
            # Either no gain word was sent, or the capture's start took the rest of a pixel.
            doubt = NO_START
            if not self._has_several and (is_led or not given):
                return self._without_gain(pixels, Unless.START_IS_CUT).doubted(doubt)

        has_gain = 0 < self._gain_bits <= count and not lacks_gain
        pixel_bits = count - self._gain_bits if has_gain else count
        pixels, skipped = divmod(pixel_bits, self._pixel_bits)
        found = Alignment(pixels, has_gain, skipped).doubted(doubt)
        if not skipped:
            return found
        if lead_ns >= PAUSE_NS:  # after so long a low, it may have begun here and lost a bit
            found.doubted(NO_START)
        return found.cut(Cut.AT_START, skipped)

    def _from_start(self, count: int, lead_ns: float, rest_ns: float) -> Alignment:
        """A frame with no reset after it."""
        pixels, odd_bits = divmod(count, self._pixel_bits)
        chips, given = self._record.chips, self._settings.chips
        if given and pixels >= _CHAINS_WITHOUT_RESET * given:
            return Alignment(pixels).warned(causes.CHAIN_LENGTH, pixels=pixels, chips=given)
        may_have_gain = 0 < self._gain_bits == odd_bits
        if max(lead_ns, rest_ns) < PAUSE_NS and count != self.chain_bits():
            return Alignment(pixels, may_have_gain and not chips).cut(Cut.AT_BOTH, odd_bits)
        if may_have_gain and pixels != chips:
            return self._with_unproved_gain(pixels, rest_ns)
        if odd_bits == self._gain_bits:
            return Alignment(pixels, may_have_gain)
        if odd_bits == 0 and self._has_ended_without_gain(pixels, rest_ns):
            return self._without_gain(pixels, Unless.END_IS_CUT)
        return Alignment(pixels).cut(Cut.AT_END, odd_bits)

    def _with_unproved_gain(self, pixels: int, rest_ns: float) -> Alignment:
        """The last bits are as many as a gain word's, but not where the chain's length puts it."""
        chips = self._record.chips
        if chips and (pixels < chips or rest_ns < PAUSE_NS):
            return Alignment(pixels).cut(Cut.IN_PIXEL, self._gain_bits)
        found = Alignment(pixels, has_gain=True).doubted(NO_END)
        return found if rest_ns >= REST_NS else found.cut(Cut.AFTER_GAIN, self._gain_bits)

    def _has_ended_without_gain(self, pixels: int, rest_ns: float) -> bool:
        """Whether a pause after whole pixels is more likely the frame's end than a stall."""
        usual_tail = self._usual_tail()
        if usual_tail is not None:
            return usual_tail == 0 and rest_ns >= PAUSE_NS
        fills_chain = pixels >= (self._record.chips or 0)
        return rest_ns >= REST_NS and fills_chain and not self._has_several

    def _usual_tail(self) -> "int | None":
        """How many bits follow the last pixel in the frames that the survey saw."""
        return None if self._usual_bits is None else self._usual_bits % self._pixel_bits

    def _padding(self, bits: str) -> int:
        """How many zeros follow the gain word of a chain whose length was given."""
        if not (self._settings.chips and self._gain_bits):
            return 0
        extra = bits[self.chain_bits() :]
        is_more_pixels = "1" in extra or len(extra) % self._pixel_bits == 0
        return 0 if is_more_pixels else len(extra)

    def _without_gain(self, pixels: int, unless: Unless) -> Alignment:
        return Alignment(pixels).warned(
            causes.MISSING_GAIN,
            pixels=pixels,
            chip=self._settings.chip.name,
            gain_bits=self._gain_bits,
            unless=unless,
        )

    def _miscounted(self, found: Alignment, bits: str) -> Alignment:
        return found.doubted(MISCOUNTED).warned(
            causes.BIT_COUNT,
            bits=len(bits),
            chip=self._settings.chip.name,
            pixel_bits=self._pixel_bits,
            gain_bits=self._gain_bits,
            extra_zeros=self._padding(bits),
            bits_short=max((self.chain_bits() or self._usual_bits or 0) - len(bits), 0),
        )
