"""How a frame's bits are aligned into pixels and a gain word.

A frame is 24 bits for each chip, high bit first, and on some chips one 16-bit gain word for the
whole chain (SM16813PH datasheet, "data communication protocol").
"""

from collections import namedtuple

from ..settings import OneWireSettings
from ..wording import plural

# The bits before the first whole pixel; whether the last are a gain word; the chain's length, if
# the frame shows it; and the code and message of a warning, if it needs one.
Alignment = namedtuple("Alignment", "skipped has_gain chips warning")


def _missing_gain(settings: OneWireSettings, pixels: int, caveat: str = "") -> "tuple[str, str]":
    return "missing-gain", (
        "the frame has {} and no gain word, where the {} wants {} more bits: the driver is "
        "probably one for the WS2811 or WS2812{}"
    ).format(plural(pixels, "pixel"), settings.chip.name, settings.gain_bits, caveat)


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
    gain = " and {} of gain".format(settings.gain_bits) if settings.gain_bits else ""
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
    skipped = (count - (settings.gain_bits if has_gain else 0)) % settings.pixel_bits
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
        warning = ("cut-off", message.format(settings.gain_bits, verdict))
    elif not fits and rest == 0 and rests:
        warning = _missing_gain(settings, pixels, " (unless it goes on after the capture's end)")
    elif not fits:
        message = "the capture ends inside this frame, after {} and {}"
        warning = ("cut-off", message.format(plural(pixels, "pixel"), plural(rest, "bit")))
    return Alignment(0, has_gain, None, warning)
