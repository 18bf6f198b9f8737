"""Open and short detection of the DM13C, DM11C and SE13C.

When LE rises with OE low, a chip tests each output whose bit is 1, and clears that bit of its
shift register if the LED has the fault of the current mode. The next clocks move the result out
of SDO. So a bit written 1 and read 0 after a test is a faulty LED, and no other difference is.

Bits are numbered by the clock that shifted them in. After `shifted` clocks, bit n sits at place
`shifted - 1 - n` of the chain, where place 0 is OUT0 of chip 0.
"""

from ..cause import Doubt
from . import evidence
from .pulse import Pulse


class LedTest:
    """The test that a `pulse` ran on the bits before clock `shifted`.

    `mode_doubts` are the reasons why it may have been for the other kind of fault.
    """

    __slots__ = ("_oe_unprobed", "mode", "mode_doubts", "pulse", "row", "shifted")

    def __init__(
        self, shifted: int, pulse: Pulse, mode: str, mode_doubts: "list[Doubt]", oe_unprobed: bool
    ) -> None:
        self.shifted = shifted
        self.pulse = pulse
        self.row = pulse.row
        self.mode = mode
        self.mode_doubts = mode_doubts
        self._oe_unprobed = oe_unprobed

    def place_of(self, bit: int) -> int:
        return self.shifted - 1 - bit

    def doubts(self) -> "list[Doubt]":
        """Asked at the readback, as what cuts a test short comes after its latch."""
        if self.pulse.marks or self._oe_unprobed:
            return evidence.of_test(self.pulse, self._oe_unprobed)
        return []

    def is_sound(self) -> bool:
        """Whether a bit that it left is an LED that passed."""
        if self.pulse.marks and not evidence.test_ran(self.pulse):
            return False
        return not self.doubts()

    def is_repeated_by(self, later: "LedTest") -> bool:
        return (self.shifted, self.mode, self.row) == (later.shifted, later.mode, later.row)

    def merge(self, later: "LedTest") -> None:
        """Either may have cleared a bit, so the doubts about both stand."""
        later.pulse.mark(*self.pulse.marks)
        self.pulse = later.pulse
        self.mode_doubts = self.mode_doubts or later.mode_doubts

    def state(self, shifted: int) -> object:
        age = shifted - self.shifted
        return age, self.row, self.mode, tuple(self.mode_doubts), self.pulse.marks
