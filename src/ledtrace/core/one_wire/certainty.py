"""When a one-wire frame or pixel is certain, and otherwise which doubt is named.

Certain means that the sender sent these pixels and this gain word. Whether a chip follows a
sender that breaks its limits is for the `timing` warning to say.
"""

from collections.abc import Container, Mapping

from ..cause import Doubt
from ..causes import one_wire_doubts as lacks

_GRAVEST_FIRST = (
    lacks.WAS_HIGH,
    lacks.NOISY,
    lacks.EITHER_BIT,
    lacks.COARSE,
    lacks.RESUMED,
    lacks.JOINED,
    lacks.MISCOUNTED,
    lacks.NO_START,
    lacks.NO_END,
    lacks.PAUSED,
    lacks.FEW_HIGHS,
)
# These leave a pixel's colour as it was sent, or are said once for the whole capture.
_NOT_OF_PIXELS = (lacks.COARSE, lacks.NO_END, lacks.PAUSED)
# These touch one bit, and leave the pixels after it alone.
_OF_ONE_BIT = (lacks.EITHER_BIT, lacks.FEW_HIGHS)


def gravest(doubts: "Container[Doubt]") -> "Doubt | None":
    for doubt in _GRAVEST_FIRST:
        if doubt in doubts:
            return doubt
    return None


def pixel_doubt(doubts: "Mapping[Doubt, int]", first_bit: int) -> "Doubt | None":
    """`doubts` are its frame's, each with the count of the frame's bits when it last arose."""
    standing = []
    for doubt, count in doubts.items():
        is_past = doubt in _OF_ONE_BIT and count <= first_bit
        if doubt not in _NOT_OF_PIXELS and not is_past:
            standing.append(doubt)
    return gravest(standing)
