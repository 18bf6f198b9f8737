"""From the bits that tests cleared or kept, to the LEDs that failed or passed."""

from collections.abc import Iterable

from ..cause import Doubt
from ..causes import shift_doubts
from ..events import Fault
from . import evidence
from .bits import ones, word_of
from .led_test import LedTest
from .length import Length
from .record import ShiftRecord, fails_as_a_whole
from .register import Register


class Faults:
    """`alike` has (row, mode, chip) for each chip whose tested outputs have all failed."""

    def __init__(
        self,
        register: Register,
        record: ShiftRecord,
        alike: "Iterable[tuple[int | None, str, int]]",
    ) -> None:
        self.alike = set(alike)
        self._register = register
        self._record = record

    def state(self) -> object:
        return len(self.alike)

    def judge(
        self, expected: str, read: str, cleared: "list[int]", doubts: "list[Doubt]", length: Length
    ) -> "list[Fault]":
        """Tests `cleared` these bits of a readback, which is itself in doubt for those reasons."""
        kept = ones(expected) & ones(read.ljust(len(expected), "0"))
        if kept:
            self._add_passes(kept, in_doubt=bool(doubts))
        if not cleared or length.sdo_inverted:
            return []
        doubts = doubts + self._length_doubts(length)
        failed = sum(1 << (len(expected) - 1 - index) for index in cleared)
        first = self._register.shifted - len(expected)
        return [self._fault(index, first, failed, kept, doubts) for index in cleared]

    def _add_passes(self, kept: int, in_doubt: bool) -> None:
        for test in self._register.tests:
            mask = self._as_tested(kept, test)
            self._record.add_kept(test.row, test.mode, mask)
            if test.is_sound() and not in_doubt:
                self._record.add_passed(test.row, None if test.mode_doubts else test.mode, mask)

    def _as_tested(self, mask: int, test: LedTest) -> int:
        """The places that these bits of the register had at a test."""
        return mask >> (self._register.shifted - test.shifted)

    def _length_doubts(self, length: Length) -> "list[Doubt]":
        found = evidence.of_length(length)
        # A chip that fails as a whole just once is what a chain one chip longer looks like.
        if not (found or length.proved) and any(self._record.works(*chip) for chip in self.alike):
            return [shift_doubts.EARLIER_MISMATCH]
        return found

    def _fault(
        self, index: int, first: int, failed: int, kept: int, doubts: "list[Doubt]"
    ) -> Fault:
        bit = first + index
        test, *others = self._tests_of(bit)
        chip, output = divmod(test.place_of(bit), self._record.width)
        start, end = self._register.burst.span(index, index + 1)
        fault = Fault(start, end, chip, output, test.mode)
        if test.row is not None:
            fault.row = test.row
        if self._fails_alike(test, chip, failed, kept):
            fault.doubt([shift_doubts.SUPPLY[test.mode]])
        fault.doubt(doubts + test.doubts() + test.mode_doubts)
        if others:
            fault.doubt([self._may_instead_be(others[0], bit)])
        return fault

    def _tests_of(self, bit: int) -> "list[LedTest]":
        """Those that a bit went through, the likeliest to have cleared it first."""

        def has_passed_before(test: LedTest) -> bool:
            return self._record.has_kept(test.row, test.mode, test.place_of(bit))

        tests = [test for test in self._register.tests if test.shifted > bit]
        return sorted(tests, key=has_passed_before)

    def _may_instead_be(self, test: LedTest, bit: int) -> Doubt:
        chip, output = divmod(test.place_of(bit), self._record.width)
        return shift_doubts.SECOND_TEST.about(
            chip=chip, output=output, kind=test.mode, row=test.row
        )

    def _fails_alike(self, test: LedTest, chip: int, failed: int, kept: int) -> bool:
        """Whether this test, or all of its kind, spared no output of a chip."""
        record, key = self._record, (test.row, test.mode, chip)
        failed, kept = self._as_tested(failed, test), self._as_tested(kept, test)
        record.add_failed(test.row, test.mode, failed)
        if not record.works(*key):
            if key in self.alike:
                return True
            failed = record.failed[test.row, test.mode]
        if fails_as_a_whole(word_of(failed, chip, record.width), word_of(kept, chip, record.width)):
            self.alike.add(key)
            return True
        return False
