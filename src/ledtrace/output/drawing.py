"""From the light of each LED to pixels."""

import numpy as np

from ..core.errors import LedtraceError
from ..diagnosis.light.outputs import Amounts
from ..diagnosis.light.strips import Colours

_PLEASANT_SIZE = 1024
_PLEASANT_SCALE = 24
_LEAST_DOT = 5  # pixels across, for an LED to be drawn round
_DOT_RADIUS = 0.43  # of the pitch
_MOST_PIXELS = 50_000_000
_BETWEEN_LEDS, _BETWEEN_PARTS = 26, 90  # greys


def encoded(shares: Amounts, linear: bool) -> Colours:
    """Light from 0 to 1, as sRGB or in proportion."""
    if not linear:  # the transfer function of IEC 61966-2-1
        shares = np.where(shares <= 0.0031308, 12.92 * shares, 1.055 * shares ** (1 / 2.4) - 0.055)
    return np.asarray((255 * shares).round(), np.uint8)


def pleasant_scale(leds: int) -> int:
    """The pixels for each of so many LEDs side by side."""
    return max(min(_PLEASANT_SIZE // leds, _PLEASANT_SCALE), 1)


def _enlarged(leds: Colours, across: int, down: int) -> Colours:
    """Round LEDs where there is room, whose middles have exactly their colour."""
    if across != down or across < _LEAST_DOT:
        return leds.repeat(down, axis=0).repeat(across, axis=1)
    offsets = np.arange(across) - (across - 1) / 2
    cover = (_DOT_RADIUS * across + 0.5 - np.hypot(offsets, offsets[:, None])).clip(0, 1)[
        :, :, None
    ]
    cover = cover.astype(np.float32)
    image = np.empty((len(leds), down, leds.shape[1], across, 3), np.uint8)
    for line, colours in zip(image, leds, strict=True):
        line[:] = colours[:, None] * cover[:, None] + _BETWEEN_LEDS * (1 - cover[:, None]) + 0.5
    return image.reshape(len(leds) * down, -1, 3)


def stacked(parts: list[Colours], across: int, down: int) -> Colours:
    """The parts from top to bottom, with a bar between them unless an LED is one pixel."""
    width = max(part.shape[1] for part in parts)
    bar = 0 if across == down == 1 else max(across // 2, 2)
    height = sum(len(part) * down + bar for part in parts) - bar
    if height * width * across > _MOST_PIXELS:
        raise LedtraceError(
            f"the picture would be {width * across:,} by {height:,} pixels; give a smaller --scale"
        )
    image = np.full((height, width * across, 3), _BETWEEN_PARTS if bar else 0, np.uint8)
    top = 0
    for part in parts:
        image[top : top + len(part) * down, : part.shape[1] * across] = _enlarged(
            part, across, down
        )
        top += len(part) * down + bar
    return image
