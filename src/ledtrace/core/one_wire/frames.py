"""How a frame's bits are aligned into pixels and a gain word.

A frame is 24 bits for each chip, high bit first, and on some chips one 16-bit gain word for the
whole chain (SM16813PH datasheet, "data communication protocol").
"""

from binascii import hexlify
from collections import namedtuple
from functools import lru_cache

from ..chips import GAIN_BITS, OneWireChip
from ..settings import OneWireSettings
from ..wording import plural

# The bits before the first whole pixel; whether the last are a gain word; the chain's length, if
# the frame shows it; and the code and message of a warning, if it needs one.
Alignment = namedtuple("Alignment", "skipped has_gain chips warning")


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


def gain_word(chip: OneWireChip, word: int) -> "tuple[dict[str, int], dict[str, float] | None]":
    """A gain word's nibbles, and their mA where the datasheet gives them."""
    sent = dict(zip(chip.gain, (word >> 12, word >> 8 & 15, word >> 4 & 15, word & 15)))
    gain = {name: sent[name] for name in ("r", "g", "b", "reserved")}
    if chip.gain_ma is None:
        return gain, None
    base, step = chip.gain_ma
    return gain, {name: round(base + step * gain[name], 2) for name in "rgb"}


def _missing_gain(settings: OneWireSettings, pixels: int, caveat: str = "") -> "tuple[str, str]":
    return "missing-gain", (
        "the frame has {} and no gain word, where the {} wants {} more bits: the driver is "
        "probably one for the WS2811 or WS2812{}"
    ).format(plural(pixels, "pixel"), settings.chip.name, GAIN_BITS, caveat)


def align_whole(settings: OneWireSettings, count: int) -> Alignment:
    """A frame seen from reset to reset."""
    pixels, rest = divmod(count, settings.pixel_bits)
    if rest == settings.gain_bits:
        warning = None
        if settings.chips and pixels != settings.chips:
            chain = plural(settings.chips, "chip")
            message = "the frame has {} for a chain of {}".format(plural(pixels, "pixel"), chain)
            warning = ("chain-length", message)
        return Alignment(0, rest > 0, settings.chips or pixels, warning)
    if rest == 0:
        return Alignment(0, False, None, _missing_gain(settings, pixels))
    gain = " and {} of gain".format(GAIN_BITS) if settings.gain_bits else ""
    message = (
        "the frame has {}, where the {} wants {} for each chip{}: a bit was lost or "
        "added, and colours after it are wrong"
    ).format(plural(count, "bit"), settings.chip.name, settings.pixel_bits, gain)
    return Alignment(0, False, None, ("bit-count", message))


def align_from_end(settings: OneWireSettings, count: int, chips: "int | None") -> Alignment:
    """A frame with an unseen start, in a chain of `chips` if that is known."""
    pixels, rest = divmod(count, settings.pixel_bits)
    if rest == 0:
        caveat = " (unless the capture's start cut it; then its colours are wrong)"
        warning = _missing_gain(settings, pixels, caveat) if settings.gain_bits else None
        return Alignment(0, False, None, warning)
    has_gain = 0 < settings.gain_bits <= count
    skipped = (count - (GAIN_BITS if has_gain else 0)) % settings.pixel_bits
    if not skipped:
        return Alignment(0, has_gain, chips or pixels, None)
    message = (
        "the capture starts inside this frame, so it is aligned from its end, with {} left over"
    ).format(plural(skipped, "bit"))
    return Alignment(skipped, has_gain, None, ("cut-off", message))


def align_unfinished(
    settings: OneWireSettings, count: int, chips: "int | None", rested: bool, rests: bool
) -> Alignment:
    """A frame with no reset after it. The line `rested` before it, and `rests` after it."""
    pixels, rest = divmod(count, settings.pixel_bits)
    fits = rest == settings.gain_bits
    has_gain = fits and rest > 0
    warning = None
    if not (rested or rests):
        message = "the capture holds no reset, so pixels are counted from its first bit: "
        warning = ("cut-off", message + "if it starts inside a frame, they are wrong")
    elif has_gain and not rests and pixels != chips:
        has_gain = not chips
        message = "the capture ends {} bits after a pixel: they {} the start of another"
        verdict = "are taken for the gain word, but may be" if has_gain else "are taken for"
        warning = ("cut-off", message.format(GAIN_BITS, verdict))
    elif not fits and rest == 0 and rests:
        warning = _missing_gain(settings, pixels, " (unless it goes on after the capture's end)")
    elif not fits:
        message = "the capture ends inside this frame, after {} and {}"
        warning = ("cut-off", message.format(plural(pixels, "pixel"), plural(rest, "bit")))
    return Alignment(0, has_gain, None, warning)
