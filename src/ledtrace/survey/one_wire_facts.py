"""What the survey finds of a one-wire bus."""

from typing import NamedTuple

from ..core.chips import OneWireChip


class OneWireLines(NamedTuple):
    """Channel places, with the `reasons` for each one's role or lack of one.

    Of those that have none, `strips` carry bits, and the `garbled` may be a faulty chip's DOUT.
    """

    din: list[int]
    dout: list[int]
    strips: list[int]
    garbled: list[int]
    reasons: dict[int, str]
    taken_bits: list[int]  # of each frame, by the chips before each DOUT


class OneWireFacts(NamedTuple):
    """All but `found` and `fits` is about the first DIN.

    zero_ns   The mean high of a 0, or None if none was sent; likewise `one_ns`.
    bits      The usual frame's length. It is `whole` if resets were seen on both its sides.
    reset_ns  The usual low between two frames, if there are two.
    fits      Each chip that the frames of all lanes fit, with the first chain's length.
    """

    found: OneWireLines
    inverted: bool
    zero_ns: float | None
    one_ns: float | None
    threshold_ns: float
    bits: int
    whole: bool
    reset_ns: float | None
    fits: list[tuple[OneWireChip, int]]
    notes: list[str]

    @property
    def lines(self) -> list[int]:
        return self.found.din
