"""When a one-wire frame or pixel is certain, and otherwise what is missing and how to get it.

Certain means that the sender sent these pixels and this gain word. Whether a chip follows a
sender that breaks its limits is for the `timing` warning to say.
"""

from collections.abc import Container, Mapping

# What stands against a frame, gravest first.
LEFT_HIGH = "the line stayed high before or in it, so it may be inverted or floating"
AMBIGUOUS = "a high could be a 0 or a 1; sample faster, or give the threshold"
COARSE = "the sample rate is too low to be sure of each bit; sample at 5 MHz or more"
MISCOUNTED = "its length fits no chain of this chip, so the colours after a lost bit are shifted"
NO_START = "no reset shows where its pixels begin; capture from before the frame"
NO_END = "no reset shows that its last bits are the gain word; capture past the frame's end"
STALLED = "a chip may have taken the long low in it for a reset"
UNPROVED = "too few highs have come yet to tell zeros from ones; give the threshold"
_ORDER = (LEFT_HIGH, AMBIGUOUS, COARSE, MISCOUNTED, NO_START, NO_END, STALLED, UNPROVED)

# These leave a pixel's colour as it was sent, or are said once for the whole capture.
_NOT_OF_PIXELS = (COARSE, NO_END, STALLED)
_OF_ONE_BIT = (AMBIGUOUS, UNPROVED)


def frame_reason(doubts: "Container[str]") -> "str | None":
    return next((doubt for doubt in _ORDER if doubt in doubts), None)


def pixel_reason(doubts: "Mapping[str, int]", first_bit: int) -> "str | None":
    """`doubts` has the count of the frame's bits when each last arose."""
    return frame_reason(
        [
            doubt
            for doubt, count in doubts.items()
            if doubt not in _NOT_OF_PIXELS and (doubt not in _OF_ONE_BIT or count > first_bit)
        ]
    )
