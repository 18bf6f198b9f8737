"""The chip layer of the return-to-zero bus: from a link layer's bits and holds to frames.

A frame is 24 bits for each chip, high bit first, and on some chips one 16-bit gain word for the
whole chain (SM16813PH datasheet, "data communication protocol").
"""

from binascii import hexlify
from collections.abc import Sequence
from functools import lru_cache

from .chain import Chain
from .chips import COARSEST_NS, GAIN_BITS, GLITCH_NS, MAX_BITS, PAUSE_NS
from .currents import gain_word
from .errors import LedtraceError
from .events import Frame
from .rz_link import reset_ticks
from .settings import OneWireSettings
from .timing import Timebase
from .wording import duration, frequency, plural


def colours(bits: str, order: str) -> "list[str]":
    """Whole pixels as "#rrggbb" or "#rrggbbww"."""
    if not bits:
        return []
    size = 2 * len(order)
    digits = hexlify(int(bits, 2).to_bytes(len(bits) // 8, "big"))
    text = bytearray(b"#".ljust(size + 2) * (len(digits) // size))
    for place, sent in _digit_places(order):
        text[place :: size + 2] = digits[sent::size]
    return text.decode("ascii").split()


@lru_cache(None)
def _digit_places(order: str) -> "list[tuple[int, int]]":
    """Where each hex digit of "#rrggbbww" is among those of a pixel as it is sent."""
    places = range(2 * len(order))
    return [(place + 1, 2 * order.index("RGBW"[place // 2]) + place % 2) for place in places]


class RzChain(Chain):
    """A chain of like chips, from tick `origin`.

    `anchored` says that a reset came before the frame in progress, `chips` is the chain's length
    as given or as the last well-formed frame had it, and `skipped` is how many bits of the last
    frame came before its first whole pixel.
    """

    def __init__(self, settings: OneWireSettings, timebase: Timebase, origin: int) -> None:
        super().__init__(settings.chip.limits, timebase)
        self.settings = settings
        self.gain_bits = GAIN_BITS if settings.chip.gain else 0
        self.anchored = False
        self.chips = settings.chips
        self.skipped = 0
        self._timebase = timebase
        self._reset = reset_ticks(timebase, settings.reset_ns)
        self._origin = self._start = self._end = origin
        self._pieces = []  # type: list[str]
        self._count = 0
        self._paused_before = self._paused = self._any_bits = False
        self._left_high = None  # type: tuple[int, int] | None
        self._rate_judged = False

    def bits(
        self,
        times: "Sequence[int]",
        bits: str,
        end: int,
        spans: "dict[tuple[str, int], list[int]] | None",
    ) -> None:
        """Take bits in a row, as `rz_link` describes them."""
        if spans:
            self._take_spans(spans)
        if not bits:
            return
        if not self._count:
            self._start = times[0]
            self._paused_before = self._paused
            self._any_bits = True
        self._paused = False
        self._end = end
        self._pieces.append(bits)
        self._count += len(bits)
        if self._count > MAX_BITS:
            hints = [self._warnings.get(code) for code in ("long-low", "idle-high")]
            raise LedtraceError(
                "more than {:,} bits without a reset: {}".format(
                    MAX_BITS,
                    next((hint.message for hint in hints if hint), "is DIN the right channel?"),
                )
            )

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        """Take a level that outlasted any bit."""
        self._paused = True
        if level:
            self._left_high = (start, end)
            if closed:
                self._warn_left_high()
        elif end - start >= self._reset:
            if self._count:
                self._close(True)
            self.anchored = True
        elif closed and self._count:
            message = (
                "the line was low for {}: too long for a bit (under {}) and too short for a reset "
                "({}), so the frame is taken to go on. An interrupt stalled the sender, or its "
                "reset time is for another chip"
            ).format(
                self._timebase.text(end - start),
                duration(PAUSE_NS),
                duration(self.settings.reset_ns),
            )
            self.warn("long-low", start, end, message)

    def finish(self, end: int) -> None:
        """The data ends at tick `end`."""
        self._warn_left_high()
        if self._count:
            self._close(False)
        elif not self._any_bits:
            message = "DIN carried no bit: check the probe and the channel"
            self.warn("no-data", self._origin, end, message)
        self._end_frame()

    def _end_frame(self) -> None:
        # Not judged sooner, as a front end may learn the sample rate from the bits.
        timebase, origin = self._timebase, self._origin
        if not self._rate_judged and timebase.ns(timebase.slack) > COARSEST_NS:
            message = (
                "at {} a 0 and a 1 can look alike, so bits may be wrong: sample at {} or more"
            ).format(frequency(timebase.rate / timebase.slack), frequency(1e9 / COARSEST_NS))
            self.warn("sample-rate", origin, origin + 1, message)
        self._rate_judged = True
        self._gather_warnings()
        self._release()

    def _warn_left_high(self) -> None:
        if self._left_high:
            start, end = self._left_high
            self._left_high = None
            message = (
                "the line stayed high for {}, which is neither a bit nor a reset; it must idle "
                "low. If the signal is inverted, set the invert option"
            ).format(self._timebase.text(end - start))
            self.warn("idle-high", start, end, message)

    def _take_spans(self, spans: "dict[tuple[str, int], list[int]]") -> None:
        for (measure, length), (start, count) in spans.items():
            if measure == "glitch":
                message = (
                    "a pulse of {} was dropped, as any under {} is, though a chip may take it for "
                    "a bit. Look for ringing, crosstalk or a poor ground"
                ).format(self._timebase.text(length), duration(GLITCH_NS))
                self.warn("glitch", start, start + length, message, count)
            else:
                self.judge.span(measure, start, length, count)

    def _close(self, reset: bool) -> None:
        settings, count = self.settings, self._count
        bits = "".join(self._pieces)
        self._pieces = []
        self._count = 0
        if self.anchored and reset:
            self.skipped, has_gain = 0, self._check_whole(count)
        elif not self.anchored and (reset or (self._paused and not self._paused_before)):
            self.skipped, has_gain = self._align_from_end(count)
        else:
            self.skipped, has_gain = 0, self._check_unfinished(count)
        body = count - self.skipped - (GAIN_BITS if has_gain else 0)
        body -= body % settings.pixel_bits
        pixels = colours(bits[self.skipped : self.skipped + body], settings.order)
        gain, current = (
            gain_word(settings.chip, int(bits[-GAIN_BITS:], 2)) if has_gain else (None, None)
        )
        first_chip = 0 if self.anchored else None
        if not self.anchored and settings.chips:
            if len(pixels) == settings.chips or (reset and len(pixels) < settings.chips):
                first_chip = settings.chips - len(pixels)
        complete = self.anchored and reset
        self._group.append(
            Frame(self._start, self._end, pixels, count, gain, current, complete, first_chip)
        )
        self._end_frame()

    def _warn_frame(self, code: str, message: str, *values: object) -> None:
        self.warn(code, self._start, self._end, message.format(*values))

    def _warn_missing_gain(self, count: int, caveat: str = "") -> None:
        self._warn_frame(
            "missing-gain",
            "the frame has {} and no gain word, where the {} wants {} more bits: the driver is "
            "probably one for the WS2811 or WS2812{}",
            plural(count // self.settings.pixel_bits, "pixel"),
            self.settings.chip.name,
            GAIN_BITS,
            caveat,
        )

    def _check_whole(self, count: int) -> bool:
        """Judge a frame seen from reset to reset; return whether it ends in a gain word."""
        settings = self.settings
        pixels, rest = divmod(count, settings.pixel_bits)
        if rest == self.gain_bits:
            if settings.chips and pixels != settings.chips:
                message = "the frame has {} for a chain of {}"
                self._warn_frame(
                    "chain-length", message, plural(pixels, "pixel"), plural(settings.chips, "chip")
                )
            self.chips = settings.chips or pixels
        elif rest == 0:
            self._warn_missing_gain(count)
        else:
            self._warn_frame(
                "bit-count",
                "the frame has {}, where the {} wants {} for each chip{}: a bit was lost or "
                "added, and colours after it are wrong",
                plural(count, "bit"),
                settings.chip.name,
                settings.pixel_bits,
                " and {} of gain".format(GAIN_BITS) if self.gain_bits else "",
            )
        return rest == GAIN_BITS == self.gain_bits

    def _align_from_end(self, count: int) -> "tuple[int, bool]":
        """For a frame with an unseen start: the bits to skip, and whether it has a gain word."""
        size = self.settings.pixel_bits
        if count % size == 0:
            if self.gain_bits:
                self._warn_missing_gain(
                    count, " (unless the capture's start cut it; then its colours are wrong)"
                )
            return 0, False
        has_gain = 0 < self.gain_bits <= count
        skipped = (count - (GAIN_BITS if has_gain else 0)) % size
        if skipped:
            self._warn_frame(
                "cut-off",
                "the capture starts inside this frame, so it is aligned from its end, with {} "
                "left over",
                plural(skipped, "bit"),
            )
        elif not self.chips:
            self.chips = count // size
        return skipped, has_gain

    def _check_unfinished(self, count: int) -> bool:
        """Judge a frame with no reset after it; return whether it ends in a gain word."""
        pixels, rest = divmod(count, self.settings.pixel_bits)
        fits = rest == self.gain_bits
        has_gain = fits and self.gain_bits > 0
        if not (self.anchored or self._paused_before or self._paused):
            message = "the capture holds no reset, so pixels are counted from its first bit: "
            self._warn_frame("cut-off", message + "if it starts inside a frame, they are wrong")
        elif has_gain and not self._paused and pixels != self.chips:
            has_gain = not self.chips
            message = "the capture ends {} bits after a pixel: they {} the start of another"
            verdict = "are taken for the gain word, but may be" if has_gain else "are taken for"
            self._warn_frame("cut-off", message, GAIN_BITS, verdict)
        elif not fits and rest == 0 and self._paused:
            self._warn_missing_gain(count, " (unless it goes on after the capture's end)")
        elif not fits:
            message = "the capture ends inside this frame, after {} and {}"
            self._warn_frame("cut-off", message, plural(pixels, "pixel"), plural(rest, "bit"))
        return has_gain
