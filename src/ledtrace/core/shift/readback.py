"""What came out of SDO during a burst, held against what went into the register before it."""

from ..cause import Doubt
from ..causes import shift as causes
from ..causes import shift_doubts as doubts
from ..events import Readback
from ..outbox import Outbox
from .bits import differences, split_words
from .faults import Faults
from .length import Length
from .pulse import Pulse
from .record import ShiftRecord
from .register import Register
from .stale import StaleLatches
from .view import View

# An SDO that keeps one level is stuck once a byte's worth of bits should have had the other.
# Fewer may be the only lit LEDs, and faulty.
LEAST_STUCK_BITS = 8
# So many ones of a cut burst, and no zero, look like the datasheets' all-ones test.
_LEAST_ONES_OF_A_CUT_TEST = 8


class Readbacks:
    """`judged` counts the clocks of the register's burst whose SDO has been judged."""

    def __init__(
        self,
        register: Register,
        record: ShiftRecord,
        faults: Faults,
        stale: StaleLatches,
        view: View,
        detects: bool,
        out: Outbox,
    ) -> None:
        self.judged = 0
        self._distrusted = False  # there was a mismatch, and no varied echo since
        self._register = register
        self._record = record
        self._faults = faults
        self._stale = stale
        self._view = view
        self._detects = detects
        self._out = out

    def state(self) -> object:
        return self._distrusted, self._faults.state()

    def judge(self, pulse: Pulse, length: Length, latched: bool) -> None:
        """Judge the burst so far, which belongs to that pulse."""
        sdo = self._register.burst.sdo
        if not length.tap:  # no latch has come, so there is nothing to hold it against
            whole_words = len(sdo) + -len(sdo) % self._record.width
            length = length._replace(bits=whole_words, tap=whole_words)
        if sdo and not self.judged:
            expected = self._register.bits(length.tap)
            read = self._view.readback(sdo[: length.tap], expected)
            if read:
                self._report(read, length, pulse.first, latched)
                self._compare(read, expected, length)
        unjudged = max(length.tap, self.judged)
        if len(sdo) > unjudged and length.settled and self._view.sees_every_edge():
            self._check_surplus(unjudged, length)
        self.judged = 0 if latched else len(sdo)

    def _report(self, read: str, length: Length, is_first: bool, latched: bool) -> None:
        register, width = self._register, self._record.width
        if self._stale.waiting:  # this readback settles them before anyone can take them
            self._out.release()
        tested = register.count_tested(register.shifted - length.tap) > 0
        # A burst cut by the capture's start ends with chip 0; any other starts with the last chip.
        may_be_cut = is_first and latched
        bits = read.rjust(length.tap, "?") if may_be_cut else read.ljust(length.tap, "?")
        start, end = register.burst.span(0, len(read))
        detection = None if is_first and self._detects else tested
        self._out.group.append(Readback(start, end, split_words(bits, width), detection))
        if length.tap != length.bits:
            numbers = {"sdo_delay": length.tap, "width": width, "chips": length.bits // width}
            self._out.report_once(causes.SDO_CONTRADICTS_CHIPS, start, end, **numbers)

    def _compare(self, read: str, expected: str, length: Length) -> None:
        register = self._register
        first = register.shifted - len(expected)
        register.drop_tests_before(first)
        tested = register.count_tested(first)
        self._record.add_sdo_levels(read)
        missing = self._view.doubts() + register.doubts(first)
        if "?" in expected and self._is_cut_all_ones_test(read, expected, tested):
            expected = "1" * len(expected)
            missing.append(doubts.CUT_TEST)

        cleared = []  # type: list[int]  # ones that a test may have turned into zeros
        wrong = []  # type: list[int]
        for index in differences(expected, read):
            if index < tested and read[index] == "0":
                cleared.append(index)
            else:
                wrong.append(index)
        failed = self._faults.without_unused(cleared, first)
        if failed or wrong or self._distrusted:
            missing += self._judge_sdo(read, expected, failed, wrong, length)

        if self._stale.waiting:
            if wrong or "1" not in self._record.sdo_levels:
                self._stale.give_up()
            self._stale.settle(read, first, cleared)
        # In the wrong SPI mode the chip holds other bits than these, so a lost one is no LED.
        is_garbled = bool(wrong) and doubts.SDI_ON_RISE in missing
        if tested and not is_garbled:
            faults = self._faults.judge(expected, read, failed, missing, length)
            self._out.group.extend(faults)

    def _is_cut_all_ones_test(self, read: str, expected: str, tested: int) -> bool:
        """Whether a tested burst whose start was not seen looks like the datasheets' test, which
        is being sent again, and has found something among the unseen bits."""
        sent = self._register.burst.sdi
        is_whole = tested == len(expected) == len(sent)
        all_ones = "0" not in expected + sent and expected.count("1") >= _LEAST_ONES_OF_A_CUT_TEST
        return is_whole and all_ones and "0" in read[: expected.count("?")]

    def _judge_sdo(
        self, read: str, expected: str, cleared: "list[int]", wrong: "list[int]", length: Length
    ) -> "list[Doubt]":
        """The evidence that is missing that SDO carries the register."""
        missing = []
        if wrong:
            self._mismatch(read, wrong, length)
            missing.append(doubts.MISMATCH)
        elif self._distrusted:
            echoed = {bit for bit, sent in zip(read, expected) if bit == sent}
            self._distrusted = not echoed >= {"0", "1"}
            if self._distrusted:
                missing.append(doubts.EARLIER_MISMATCH)
        if self._is_stuck(read, len(cleared) + len(wrong)):
            start, end = self._register.burst.span(0, len(read))
            numbers = {"high": "1" in read, "clocks": len(read), "after_test": bool(cleared)}
            self._out.report(causes.SDO_STUCK, start, end, 1, **numbers)
            missing.append(doubts.SDO_LOW)
        return missing

    def _is_stuck(self, read: str, differing: int) -> bool:
        if not differing or ("0" in read and "1" in read):
            return False
        has_never_moved = len(self._record.sdo_levels) == 1
        return differing >= LEAST_STUCK_BITS or has_never_moved

    def _check_surplus(self, unjudged: int, length: Length) -> None:
        """Bits that went in during this burst come out of it untested."""
        burst = self._register.burst
        read = burst.sdo[unjudged:]
        sent = burst.sdi[unjudged - length.tap :]
        wrong = [unjudged + index for index in differences(sent, read)]
        if wrong:
            self._mismatch(burst.sdo, wrong, length)

    def _mismatch(self, read: str, wrong: "list[int]", length: Length) -> None:
        """SDO differs at these clocks of the burst in a way that no test explains."""
        self._distrusted = True
        start, end = self._register.burst.span(wrong[0], wrong[0] + 1)
        if length.sdo_inverted:
            self._out.report(causes.SDO_INVERTED, start, end, len(wrong))
            return
        place = (length.tap - 1 - wrong[0]) % length.tap
        chip, output = divmod(place, self._record.width)
        self._out.report(
            causes.READBACK_MISMATCH,
            start,
            end,
            len(wrong),
            bits=len(wrong),
            chip=chip,
            output=output,
            only_lost_ones=all(read[index] == "0" for index in wrong),
        )
