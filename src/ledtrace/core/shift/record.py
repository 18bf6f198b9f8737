"""What the tests have shown so far of each LED. One that was never lit at a test is untested."""

from .evidence import ALIKE
from .length import NO_LENGTH


def fails_as_a_whole(failed: int, kept: int) -> bool:
    """For the masks of one chip's outputs that failed a test, and that came through it."""
    return not kept and bin(failed).count("1") >= ALIKE


class ShiftRecord:
    """Masks by (row, mode), with bit n for place n of the chain; place 0 is OUT0 of chip 0.

    The row is None without address lines. `passed` holds the LEDs that certainly passed, under
    the mode None where it is in doubt which test that was. `alike` has (row, mode, chip) for each
    chip whose tested outputs all failed.
    """

    def __init__(self, width: int) -> None:
        self.passed = {}  # type: dict[tuple[int | None, str | None], int]
        self.alike = set()  # type: set[tuple[int | None, str, int]]
        self.sdo_levels = set()  # type: set[str]
        self.kept = {}  # type: dict[tuple[int | None, str], int]  # read 1, on whatever evidence
        self.failed = {}  # type: dict[tuple[int | None, str], int]
        self.width = self._width = width
        self.length = NO_LENGTH
        self.mode_at_gap = ""  # the detection mode when the data last broke off
        self.bus_moved = self.latched_on = self.oe_was_low = False

    def foresee(self, surveyed: "ShiftRecord") -> None:
        """Take from a survey whether SDO moves at all, and which chips never work."""
        self.sdo_levels = set(surveyed.sdo_levels)
        self.alike = {key for key in surveyed.alike if not surveyed.works(*key)}

    def add_passes(self, row: "int | None", mode: str, mask: int, earned: bool, sure: bool) -> None:
        """Unless they are `earned` they do not count; unless `sure`, not for this mode."""
        self.kept[row, mode] = self.kept.get((row, mode), 0) | mask
        if earned:
            key = (row, mode if sure else None)
            self.passed[key] = self.passed.get(key, 0) | mask

    def word(self, mask: int, chip: int) -> int:
        return mask >> chip * self._width & (1 << self._width) - 1

    def has_kept(self, row: "int | None", mode: str, place: int) -> bool:
        return bool(self.kept.get((row, mode), 0) >> place & 1)

    def works(self, row: "int | None", mode: str, chip: int) -> bool:
        """Whether some output of a chip has come through such a test."""
        return self.word(self.kept.get((row, mode), 0), chip) != 0

    def fails_alike(self, row: "int | None", mode: str, chip: int, failed: int, kept: int) -> bool:
        """Take in the masks of one test; return whether it, or all of them, spared no output."""
        ever = self.failed[row, mode] = self.failed.get((row, mode), 0) | failed
        if not self.works(row, mode, chip):
            if (row, mode, chip) in self.alike:
                return True
            failed = ever
        if self.word(kept, chip) or bin(self.word(failed, chip)).count("1") < ALIKE:
            return False
        self.alike.add((row, mode, chip))
        return True

    def recovered(self) -> bool:
        """Whether a chip that failed alike has since shown that it works."""
        return any(self.works(*key) for key in self.alike)
