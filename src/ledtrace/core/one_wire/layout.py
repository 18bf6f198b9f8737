"""From bits to pixels and gain words, by the layouts in the chip table.

A pixel is "#" and its channels in the order R, G, B, W, Y, with two hex digits each, or four on
16-bit chips.
"""

from binascii import hexlify
from functools import lru_cache

from ..chips.one_wire import CHANNELS, OneWireChip
from ..settings import OneWireSettings

# How each channel looks at full level. Y is the warm white of a five-channel lamp.
_TINTS = ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (1, 0.75, 0.4))


def colours(bits: str, settings: OneWireSettings) -> "list[str]":
    """The pixels in bits that make a whole number of them."""
    if not bits:
        return []
    size = settings.pixel_bits // 4  # in hex digits
    digits = hexlify(int(bits, 2).to_bytes(len(bits) // 8, "big"))
    # A loop over pixels is slow. So lay out "#       #       ", and fill a digit of all at once.
    blank = b"#" + b" " * (size + 1)
    text = bytearray(blank * (len(digits) // size))
    for written, sent in _digit_places(settings.order, size):
        text[written :: len(blank)] = digits[sent::size]
    return text.decode("ascii").split()


@lru_cache(None)
def _digit_places(order: str, size: int) -> "list[tuple[int, int]]":
    """Each hex digit's place in a written pixel, after its "#", and among those that were sent."""
    each = size // len(order)
    places = []
    for place in range(size):
        channel, digit = divmod(place, each)
        places.append((place + 1, each * order.index(CHANNELS[channel]) + digit))
    return places


def _digits_each(pixel: str) -> int:
    longest_of_8_bits = len("#") + 2 * len(CHANNELS)
    return 4 if len(pixel) > longest_of_8_bits else 2


def channel_values(pixel: str) -> "list[int]":
    """R, G, B, and W and Y if the pixel has them."""
    each = _digits_each(pixel)
    return [int(pixel[at : at + each], 16) for at in range(1, len(pixel), each)]


@lru_cache(4096)
def display_rgb(pixel: str) -> "tuple[int, int, int]":
    """A pixel as a screen can show it, from 0 to 255: its whites add to its colours."""
    scale = 255 / (16 ** _digits_each(pixel) - 1)
    lights = list(zip(channel_values(pixel), _TINTS))
    red, green, blue = [
        min(round(scale * sum(value * tint[part] for value, tint in lights)), 255)
        for part in range(3)
    ]
    return red, green, blue


def gain_word(chip: OneWireChip, word: int) -> "tuple[dict[str, int], dict[str, float] | None]":
    """A gain word's fields, channels first, and their mA where the datasheet gives them."""
    gain, current = _read_gain(chip, word)
    return gain.copy(), current and current.copy()  # each event has its own


@lru_cache(256)
def _read_gain(chip: OneWireChip, word: int) -> "tuple[dict[str, int], dict[str, float] | None]":
    gain = {}
    for name, shift, mask in _gain_places(chip):
        value = word >> shift & mask
        if value != chip.gain_usual.get(name):
            gain[name] = value
    if chip.gain_ma is None:
        return gain, None
    base, step = chip.gain_ma
    return gain, {name: round(base + step * gain[name], 2) for name in chip.order.lower()}


def _gain_places(chip: OneWireChip) -> "list[tuple[str, int, int]]":
    """The name, shift and mask of each field; the channels' come first."""
    places = []
    shift = chip.gain_bits
    for name, width in chip.gain:
        shift -= width
        places.append((name, shift, (1 << width) - 1))
    return sorted(places, key=lambda place: place[0].upper() not in CHANNELS)
