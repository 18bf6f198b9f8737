"""From the bits that tests cleared or kept, to the LEDs that failed or passed."""

from collections.abc import Iterable

from ..cause import Doubt
from ..causes import shift_doubts
from ..events import Fault
from ..options import Unused
from . import evidence
from .bits import ones, word_of
from .led_test import LedTest
from .length import Length
from .outages import Outages
from .record import ShiftRecord, fails_as_a_whole
from .register import Register


class Faults:
    """`alike` has (row, mode, chip) for each chip that has failed as a whole.

    Outputs that are `unused` have no LED, so they neither fail nor pass.
    """

    def __init__(
        self,
        register: Register,
        record: ShiftRecord,
        unused: Unused,
        alike: "Iterable[tuple[int | None, str, int]]",
    ) -> None:
        self.alike = set(alike)
        self._register = register
        self._record = record
        self._unused = unused or None
        self._outages = Outages()

    def state(self) -> object:
        return len(self.alike), self._outages.state()

    def without_unused(self, cleared: "list[int]", first: int) -> "list[int]":
        """Of a readback from bit `first` on, leave out the bits that an unused output explains."""
        if self._unused is None:
            return cleared
        return [index for index in cleared if not self._was_at(self._unused, first + index)]

    def judge(
        self,
        expected: str,
        read: str,
        cleared: "list[int]",
        doubts: "list[Doubt]",
        length: Length,
    ) -> "list[Fault]":
        """Tests `cleared` these bits of a readback, which is itself in doubt for those reasons."""
        kept = ones(expected)
        if read != expected:
            kept &= ones(read.ljust(len(expected), "0"))
        if not cleared or length.sdo_inverted:
            for test in self._register.tests:
                self._add_result(test, 0, kept, doubts)
            return []

        first = self._register.shifted - len(expected)
        tests = {index: self._tests_of(first + index) for index in cleared}
        for test in self._register.tests:
            places = [test.place_of(first + index) for index in cleared if tests[index][0] is test]
            self._add_result(test, sum([1 << place for place in places]), kept, doubts)
        doubts = doubts + self._length_doubts(length)
        return [self._fault(index, first + index, tests[index], doubts) for index in cleared]

    def _was_at(self, unused: Unused, bit: int) -> bool:
        for test in self._tests_of(bit):
            chip, output = divmod(test.place_of(bit), self._record.width)
            if (unused.word(chip) >> output) & 1:
                return True
        return False

    def _tests_of(self, bit: int) -> "list[LedTest]":
        """Those that a bit went through, the likeliest to have cleared it first."""

        def has_passed_before(test: LedTest) -> bool:
            return self._record.has_kept(test.row, test.mode, test.place_of(bit))

        tests = [test for test in self._register.tests if test.shifted > bit]
        return sorted(tests, key=has_passed_before) if len(tests) > 1 else tests

    def _add_result(self, test: LedTest, failed: int, kept: int, doubts: "list[Doubt]") -> None:
        """`failed` is a mask of places at that test, and `kept` of the register as it is now."""
        record = self._record
        kept >>= self._register.shifted - test.shifted
        if self._unused:
            kept &= ~self._unused.mask(kept.bit_length() // record.width + 1)
        is_sound = test.is_sound()
        if kept:
            record.add_kept(test.row, test.mode, kept)
            if is_sound and not doubts:
                record.add_passed(test.row, None if test.mode_doubts else test.mode, kept)
        if failed:
            record.add_failed(test.row, test.mode, failed)
        # A garbled result would make LEDs seem to come and go. An SDO that stays low is not one.
        is_garbled = doubts not in ([], [shift_doubts.SDO_LOW])
        if is_sound and not (is_garbled or test.mode_doubts):
            self._outages.add(test.row, test.mode, failed, kept)

    def _length_doubts(self, length: Length) -> "list[Doubt]":
        found = evidence.of_length(length)
        # A chip that fails as a whole just once is what a chain one chip longer looks like.
        if not (found or length.proved) and any(self._record.works(*chip) for chip in self.alike):
            return [shift_doubts.LENGTH_MAY_BE_MORE]
        return found

    def _fault(self, index: int, bit: int, tests: "list[LedTest]", doubts: "list[Doubt]") -> Fault:
        test = tests[0]
        chip, output = divmod(test.place_of(bit), self._record.width)
        start, end = self._register.burst.span(index, index + 1)
        fault = Fault(start, end, chip, output, test.mode)
        if test.row is not None:
            fault.row = test.row
        if self._has_never_worked(test, chip):
            fault.doubt([shift_doubts.SUPPLY[test.mode]])
        elif shift_doubts.SDO_LOW not in doubts:  # else it would only say the same again
            fault.doubt(self._outages.doubts(test.row, test.mode, test.place_of(bit)))
        fault.doubt(doubts + test.doubts() + test.mode_doubts)
        if len(tests) > 1:
            fault.doubt([self._may_instead_be(tests[1], bit)])
        return fault

    def _may_instead_be(self, test: LedTest, bit: int) -> Doubt:
        chip, output = divmod(test.place_of(bit), self._record.width)
        numbers = {"chip": chip, "output": output, "kind": test.mode, "row": test.row}
        return shift_doubts.SECOND_TEST.about(**numbers)

    def _has_never_worked(self, test: LedTest, chip: int) -> bool:
        """Whether all tests of this kind, or a survey's, have spared no output of a chip."""
        record, key = self._record, (test.row, test.mode, chip)
        if record.works(*key):
            return False
        failed = word_of(record.failed[test.row, test.mode], chip, record.width)
        if fails_as_a_whole(failed, kept=0):
            self.alike.add(key)
        return key in self.alike
