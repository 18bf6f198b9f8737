"""From bits to pixels and gain words, by the layouts in the chip table.

A pixel is "#" and its channels in the order R, G, B, W, Y, with two hex digits each, or four on
16-bit chips.
"""

from binascii import hexlify
from functools import lru_cache

from ..chips import CHANNELS, OneWireChip
from ..settings import OneWireSettings

# How each channel looks at full level. Y is the warm white of a five-channel lamp.
_TINTS = ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (1, 0.75, 0.4))


def colours(bits: str, settings: OneWireSettings) -> "list[str]":
    """The pixels in bits that make a whole number of them."""
    if not bits:
        return []
    size = settings.pixel_bits // 4
    digits = hexlify(int(bits, 2).to_bytes(len(bits) // 8, "big"))
    text = bytearray(b"#".ljust(size + 2) * (len(digits) // size))
    for place, sent in _digit_places(settings.order, size):
        text[place :: size + 2] = digits[sent::size]
    return text.decode("ascii").split()


@lru_cache(None)
def _digit_places(order: str, size: int) -> "list[tuple[int, int]]":
    """Where each hex digit of a written pixel is among those that were sent."""
    each = size // len(order)
    return [
        (place + 1, each * order.index(CHANNELS[place // each]) + place % each)
        for place in range(size)
    ]


def _digits_each(pixel: str) -> int:
    return 4 if len(pixel) > 1 + 2 * len(CHANNELS) else 2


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
    places = []
    shift = chip.gain_bits
    for name, width in chip.gain:
        shift -= width
        places.append((name, shift, (1 << width) - 1))
    return sorted(places, key=lambda place: place[0].upper() not in CHANNELS)
