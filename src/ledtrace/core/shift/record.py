"""What a whole capture has shown of one lane. It outlives a gap in the data."""

from .bits import count_ones, word_of
from .length import NO_LENGTH, Length

# Up to three outputs of one chip may fail by themselves. If more do, and none works, it is the
# supply or the chip.
ALIKE = 4


def fails_as_a_whole(failed: int, kept: int) -> bool:
    """For the masks of one chip's outputs that failed a test, and that came through it."""
    return not kept and count_ones(failed) >= ALIKE


class ShiftRecord:
    """The masks are by (row, mode), with bit n for place n of the chain; place 0 is chip 0's OUT0.

    The row is None without address lines. An LED that was never lit at a test is in no mask.

    passed      LEDs that certainly passed; under the mode None if it is in doubt which test it was.
    kept        Those that were read as 1 after a test, on whatever evidence.
    failed      Those that were read as 0, likewise.
    sdo_levels  Those of "0" and "1" that SDO has had in a readback.
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.length = NO_LENGTH
        self.passed = {}  # type: dict[tuple[int | None, str | None], int]
        self.kept = {}  # type: dict[tuple[int | None, str], int]
        self.failed = {}  # type: dict[tuple[int | None, str], int]
        self._changes = 0  # of these masks
        self.sdo_levels = set()  # type: set[str]
        self.bus_moved = False
        self.latched_on = False  # some latch turned an output on
        self.oe_was_low = False  # or is not probed; known at a gap and at the end
        self.mode_at_gap = ""  # the detection mode when the data last broke off

    def has_kept(self, row: "int | None", mode: str, place: int) -> bool:
        return bool((self.kept.get((row, mode), 0) >> place) & 1)

    def works(self, row: "int | None", mode: str, chip: int) -> bool:
        """Whether some output of a chip has come through such a test."""
        return word_of(self._working(row, mode), chip, self.width) != 0

    def whole_chips(self, row: "int | None", mode: str, width: int) -> int:
        """The mask of the failed LEDs on chips that fail as a whole, if they are of that width."""
        failed = self.failed.get((row, mode), 0)
        kept = self._working(row, mode)
        found = 0
        for chip in range(failed.bit_length() // width + 1):
            word = word_of(failed, chip, width)
            if fails_as_a_whole(word, word_of(kept, chip, width)):
                found |= word << (chip * width)
        return found

    def _working(self, row: "int | None", mode: str) -> int:
        """An open LED comes through the short test however high the supply is."""
        kept = self.kept.get((row, mode), 0)
        if mode == "short":
            kept &= ~self.failed.get((row, "open"), 0)
        return kept

    def state(self) -> object:
        return self._changes, len(self.sdo_levels), self.latched_on

    # The chain writes it through these.

    def add_length(self, length: Length) -> None:
        if length.bits:
            self.length = length

    def add_latch(self, bits: str) -> None:
        self.bus_moved = True
        self.latched_on = self.latched_on or "1" in bits

    def add_sdo_levels(self, read: str) -> None:
        if len(self.sdo_levels) < 2:
            self.sdo_levels.update(level for level in "01" if level in read)

    def add_kept(self, row: "int | None", mode: str, mask: int) -> None:
        self.kept[row, mode] = self._joined(self.kept.get((row, mode), 0), mask)

    def add_passed(self, row: "int | None", mode: "str | None", mask: int) -> None:
        self.passed[row, mode] = self._joined(self.passed.get((row, mode), 0), mask)

    def add_failed(self, row: "int | None", mode: str, mask: int) -> None:
        self.failed[row, mode] = self._joined(self.failed.get((row, mode), 0), mask)

    def _joined(self, known: int, mask: int) -> int:
        if mask & ~known:
            self._changes += 1
        return known | mask

    def add_end(self, clk_moved: bool, oe_was_low: bool, mode: str) -> None:
        """The data ends, or breaks off."""
        self.bus_moved = self.bus_moved or clk_moved
        self.oe_was_low = self.oe_was_low or oe_was_low
        self.mode_at_gap = mode
