"""How a frame's bits are aligned into pixels and a gain word.

A frame is a pixel for each chip, high bit first, and on some chips one gain word for the whole
chain (SM16813PH datasheet, "data communication protocol"). Only a reset marks its start or end.
"""

from collections import Counter, namedtuple

from ..chips import PAUSE_NS
from ..settings import OneWireSettings
from ..timing import FOREVER
from ..wording import plural
from .certainty import MISCOUNTED, NO_END, NO_START

# A capture that is triggered on a frame's first edge has a short lead; a low between bits hardly.
LEAD_NS = 3000
REST_NS = 50000  # the shortest reset of any chip: senders seldom stall for so long

# The bits before the first whole pixel; how many pixels; whether a gain word follows them; the
# code and message of a warning, if one is due; and what stands against it, if anything.
Alignment = namedtuple("Alignment", "skipped pixels has_gain warning doubt")

# What a survey found ahead: the usual length of the frames with a reset on both sides, if there
# are any, and whether the capture holds more than one frame.
Foresight = namedtuple("Foresight", "usual_bits several")


class Framer:
    """Aligns the frames of one chain. `chips` is its length, as given or as most frames have it."""

    def __init__(self, settings: OneWireSettings, foresight: "Foresight | None") -> None:
        self.chips = settings.chips
        self._settings = settings
        self._size, self._gain = settings.pixel_bits, settings.gain_bits
        self._usual_bits, self._several = foresight or Foresight(None, False)
        self._lengths = Counter()  # type: Counter[int | None]
        # The last whole frame that needed no warning: most are just like it.
        self.plain_bits, self.plain = 0, Alignment(0, 0, False, None, None)

    def align(self, bits: str, lead_ns: float, rest_ns: float) -> Alignment:
        """The line was low for `lead_ns` before the frame, and for `rest_ns` after it.

        A reset counts as FOREVER.
        """
        if lead_ns == rest_ns == FOREVER and len(bits) == self.plain_bits:
            return self.plain
        anchored, ended = lead_ns == FOREVER, rest_ns == FOREVER
        if anchored and (ended or (rest_ns >= REST_NS and self._padding(bits))):
            return self._whole(bits)
        if not anchored and (ended or lead_ns < PAUSE_NS <= rest_ns):
            found = self._from_end(bits, lead_ns)
            return found if ended or self._fills_chain(bits) else found._replace(doubt=NO_START)
        found = self._unfinished(len(bits), lead_ns, rest_ns)
        return found if anchored or self._fills_chain(bits) else found._replace(doubt=NO_START)

    def learn(self, found: Alignment, complete: bool, lead_ns: float, count: int = 1) -> None:
        """So many like frames have ended, and may show the chain's length."""
        pixels = found.pixels
        if self._settings.chips or not pixels or found.skipped or found.doubt == MISCOUNTED:
            return
        if complete:
            self._lengths[pixels] += count
            if pixels != self.chips and self._lengths[pixels] > self._lengths[self.chips]:
                self.chips = pixels
        elif not (self.chips or found.warning) and lead_ns >= LEAD_NS:
            self.chips = pixels

    def chain_bits(self) -> "int | None":
        return self.chips and self.chips * self._size + self._gain

    def _fills_chain(self, bits: str) -> bool:
        return len(bits) == self.chain_bits()

    def _padding(self, bits: str) -> int:
        """How many zeros follow the gain word of a chain whose length was given."""
        extra = bits[self.chain_bits() :] if self._settings.chips and self._gain else ""
        return 0 if "1" in extra or len(extra) % self._size == 0 else len(extra)

    def _missing_gain(self, pixels: int, caveat: str = "") -> "tuple[str, str]":
        return "missing-gain", (
            "the frame has {} and no gain word, where the {} wants {} more bits: the driver is "
            "probably one for the WS2811, WS2812 or SK6812{}"
        ).format(plural(pixels, "pixel"), self._settings.chip.name, self._gain, caveat)

    def _bit_count(self, count: int, cause: str) -> "tuple[str, str]":
        gain = " and {} of gain".format(self._gain) if self._gain else ""
        return "bit-count", "the frame has {}, where the {} wants {} for each chip{}: {}".format(
            plural(count, "bit"), self._settings.chip.name, self._size, gain, cause
        )

    def _whole(self, bits: str) -> Alignment:
        """A frame seen from reset to reset."""
        pixels, rest = divmod(len(bits), self._size)
        given = self._settings.chips
        if rest == self._gain:
            if given and pixels != given:
                counts = plural(pixels, "pixel"), plural(given, "chip")
                warning = ("chain-length", "the frame has {} for a chain of {}".format(*counts))
                return Alignment(0, pixels, rest > 0, warning, None)
            self.plain_bits, self.plain = len(bits), Alignment(0, pixels, rest > 0, None, None)
            return self.plain
        padding = self._padding(bits)
        if padding:
            cause = "it ends in {}, and a chip may take the last bits for its gain word".format(
                plural(padding, "extra zero")
            )
            return Alignment(0, given, True, self._bit_count(len(bits), cause), MISCOUNTED)
        if rest == 0:
            return Alignment(0, pixels, False, self._missing_gain(pixels), None)
        cause = "a bit was lost or added, and colours after it are wrong"
        return Alignment(0, pixels, False, self._bit_count(len(bits), cause), MISCOUNTED)

    def _from_end(self, bits: str, lead_ns: float) -> Alignment:
        """A frame with no reset before it."""
        count, usual, given = len(bits), self._usual_bits, self._settings.chips
        led, rest = lead_ns >= LEAD_NS, count % self._size
        longest = self.chain_bits() or usual
        if led and longest and count >= longest and (given or rest != self._gain):
            return self._whole(bits)  # too long to have been cut
        habit = None if usual is None else usual % self._size
        tail = 0 if habit == 0 and rest != self._gain else self._gain
        if rest == tail != self._gain:
            return self._whole(bits)  # like the sender's other frames, it has no gain word
        doubt = None if habit in (None, 0, self._gain) else NO_START
        if tail and rest == 0 and habit is None:
            # Either no gain word was sent, or the capture's start took the rest of a pixel.
            doubt = NO_START
            if not self._several and (led or not given):
                caveat = " (unless the capture's start cut it; then its colours are wrong)"
                pixels = count // self._size
                return Alignment(0, pixels, False, self._missing_gain(pixels, caveat), doubt)
        has_gain = 0 < tail <= count
        pixels, skipped = divmod(count - tail * has_gain, self._size)
        if not skipped:
            return Alignment(0, pixels, has_gain, None, doubt)
        message = (
            "the capture starts inside this frame, so it is aligned from its end, with {} left over"
        ).format(plural(skipped, "bit"))
        doubt = NO_START if lead_ns >= PAUSE_NS else doubt
        return Alignment(skipped, pixels, has_gain, ("cut-off", message), doubt)

    def _unfinished(self, count: int, lead_ns: float, rest_ns: float) -> Alignment:
        """A frame with no reset after it."""
        pixels, rest = divmod(count, self._size)
        has_gain = 0 < self._gain == rest
        warning = doubt = None
        if max(lead_ns, rest_ns) < PAUSE_NS and count != self.chain_bits():
            message = "the capture holds no reset, so pixels are counted from its first bit: "
            warning = ("cut-off", message + "if it starts inside a frame, they are wrong")
            has_gain = has_gain and not self.chips
        elif has_gain and pixels != self.chips:
            has_gain = not self.chips or (pixels > self.chips and rest_ns >= PAUSE_NS)
            doubt = NO_END if has_gain else None
            if not has_gain or rest_ns < REST_NS:
                message = "the capture ends {} bits after a pixel: they {} the start of another"
                how = "are taken for the gain word, but may be" if has_gain else "are taken for"
                warning = ("cut-off", message.format(self._gain, how))
        elif rest == 0 and self._gain and self._lacks_gain(pixels, rest_ns):
            caveat = " (unless it goes on after the capture's end)"
            warning = self._missing_gain(pixels, caveat)
        elif rest != self._gain:
            message = "the capture ends inside this frame, after {} and {}"
            warning = ("cut-off", message.format(plural(pixels, "pixel"), plural(rest, "bit")))
        return Alignment(0, pixels, has_gain, warning, doubt)

    def _lacks_gain(self, pixels: int, rest_ns: float) -> bool:
        """Whether a pause after whole pixels is more likely the frame's end than a stall."""
        if self._usual_bits is not None:
            return self._usual_bits % self._size == 0 and rest_ns >= PAUSE_NS
        return rest_ns >= REST_NS and pixels >= (self.chips or 0) and not self._several
