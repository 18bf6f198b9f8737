"""What came out of SDO during a burst: its event, and the bits and doubts to judge it by."""

from ..events import Readback
from ..outbox import Outbox
from . import evidence
from .burst import differences, split_words
from .led_test import LedTests
from .length import ChainLength
from .pulse import Pulse
from .register import Register
from .view import View


class Readbacks:
    """`judged` counts the clocks of the register's burst whose SDO has been judged."""

    def __init__(
        self,
        register: Register,
        length: ChainLength,
        tests: LedTests,
        detects: bool,
        view: View,
        out: Outbox,
    ) -> None:
        self.judged = 0
        self._register, self._length, self._tests = register, length, tests
        self._detects, self._view, self._out = detects, view, out

    def listen(self) -> None:
        """Let the burst so far teach the chain's length."""
        burst = self._register.burst
        if not self._length.echo.done and any(burst.sdo):
            self._length.listen(self._register.shifted, "".join(burst.sdi), "".join(burst.sdo))

    def judge(self, pulse: Pulse, latched: bool) -> None:
        size, sdo = self._length.tap, "".join(self._register.burst.sdo)
        if sdo and not self.judged:
            expected = self._register.bits(size)
            read = self._view.readback(sdo[:size], expected)
            if read:
                self._report(read, size, pulse.first, latched)
                self._compare(read, expected)
        if (
            len(sdo) > size
            and len(sdo) > self.judged
            and self._length.settled
            and not self._view.measures
        ):
            self._check_surplus(sdo, max(size, self.judged))
        self.judged = 0 if latched else len(sdo)

    def _report(self, read: str, size: int, is_first: bool, latched: bool) -> None:
        register, length, out = self._register, self._length, self._out
        if self._tests.waiting:  # this readback settles them before anyone can take them
            out.release()
        tested = self._tests.tested(register.shifted - size) > 0
        detection = None if is_first and self._detects else tested
        # A burst cut by the capture's start ends with chip 0; any other starts with the last chip.
        bits = read.rjust(size, "?") if is_first and latched else read.ljust(size, "?")
        start, end = register.burst.span(0, len(read))
        out.group.append(Readback(start, end, split_words(bits, length.width), detection))
        if size != length.bits:
            out.warn_once("readback-mismatch", start, end, length.contradiction())

    def _compare(self, read: str, expected: str) -> None:
        register = self._register
        first = register.shifted - len(expected)
        doubts = self._view.doubts() + register.doubts(first)
        if (
            "?" in expected
            and "0" in read[: expected.count("?")]
            and self._repeats_all_ones(expected, first)
        ):
            expected, doubts = "1" * len(expected), doubts + [evidence.CUT_TEST]
        self._out.group += self._tests.compare(register.burst, read, expected, first, doubts)

    def _repeats_all_ones(self, expected: str, first: int) -> bool:
        """Whether a tested burst whose start was not seen looks like the datasheets' test."""
        sent = "".join(self._register.burst.sdi)
        whole = self._tests.tested(first) == len(expected) == len(sent)
        return whole and expected.count("1") >= 8 and "0" not in expected + sent

    def _check_surplus(self, sdo: str, skipped: int) -> None:
        """Bits that went in during this burst come out untested."""
        burst = self._register.burst
        sent = "?" * skipped + "".join(burst.sdi)[skipped - self._length.tap :]
        wrong = [] if sent.startswith(sdo[skipped:], skipped) else differences(sent, sdo)
        if wrong:
            self._tests.mismatch(burst, sdo, sent, wrong)
