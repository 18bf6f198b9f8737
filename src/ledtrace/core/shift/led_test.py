"""Open and short detection of the DM13C, DM11C and SE13C, and the SDO echo of any chip.

When LE rises with OE low, a chip tests each output whose bit is 1, and clears that bit of its
shift register if the LED has the fault of the current mode. The next clocks move the result out
of SDO. So a bit written 1 and read 0 after a test is a faulty LED, and no other difference is.

Bits are numbered by the clock that shifted them in. After `shifted` clocks, bit n sits at place
`shifted - 1 - n` of the chain, where place 0 is OUT0 of chip 0.
"""

from collections import deque
from collections.abc import Callable

from ..events import Fault, Latch
from ..wording import hex_word, plural
from . import evidence
from .burst import Burst, split_words

# One result can be hidden behind any number of latches; only so many wait for it.
_MOST_WAITING = 64


class LedTest:
    """One latch's test. `clocks` is its burst's length, and `cut` that it may have been longer."""

    def __init__(self, shifted: int, clocks: int, cut: bool) -> None:
        self.shifted = shifted
        self.mode = ""
        self.clocks = clocks
        self.cut = cut
        self.doubts = []  # type: list[str]


class LedTests:
    """Holds what came out of SDO against what went in."""

    def __init__(self, width: int, warn: "Callable[..., None]") -> None:
        self._width = width
        self._warn = warn
        self._levels = set()  # type: set[str]
        self._distrusted = False
        self.tests = deque()  # type: deque[LedTest]
        self.waiting = []  # type: list[tuple[Latch, str, int, LedTest]]
        self.coarse = False

    def add(self, test: LedTest) -> LedTest:
        """Return the test that stands for it: the same test of the same bits is kept once."""
        for earlier in reversed(self.tests):
            if earlier.shifted != test.shifted:
                break
            if earlier.mode == test.mode:
                earlier.doubts += [doubt for doubt in test.doubts if doubt not in earlier.doubts]
                return earlier
        self.tests.append(test)
        return test

    def forget(self) -> None:
        self.tests.clear()
        self.waiting = []

    def tested(self, first: int) -> int:
        """How many bits from bit `first` on have been through a test."""
        while self.tests and self.tests[0].shifted <= first:
            self.tests.popleft()
        return self.tests[-1].shifted - first if self.tests else 0

    def latched(self, latch: Latch, register: str, first: int, may_wait: bool) -> None:
        """A latch that takes tested bits again is in doubt until they have been read back."""
        if "1" in register[: self.tested(first)]:
            latch.certain = False
            latch.reason = evidence.STALE_WORDS
            if may_wait and len(self.waiting) < _MOST_WAITING:
                self.waiting.append((latch, register, first, self.tests[-1]))
            else:
                self.waiting = []

    def compare(
        self, burst: Burst, read: str, expected: str, first: int, doubts: "list[str]"
    ) -> "list[Fault]":
        """Judge a readback of the register `expected`, whose oldest bit is bit `first`."""
        if len(self._levels) < 2:
            self._levels.update(level for level in "01" if level in read)
        tested = self.tested(first)
        cleared = []  # type: list[int]
        wrong = []  # type: list[int]
        if not expected.startswith(read):
            for index in _differences(expected, read):
                (cleared if index < tested and read[index] == "0" else wrong).append(index)
        stuck = bool(cleared or wrong) and self._check_wiring(burst, read, expected, cleared, wrong)
        if self._distrusted and not wrong:
            echoed = {bit for bit, sent in zip(read, expected) if bit == sent}
            self._distrusted = not echoed >= {"0", "1"}
        if cleared:
            doubts += evidence.of_echo(bool(wrong), stuck, self._distrusted and not wrong)
        if self.waiting:
            self._settle(read, first, cleared, not wrong and "1" in self._levels)
        size = len(expected)
        return [self._fault(burst, at, first, size, doubts) for at in cleared] if cleared else []

    def _check_wiring(
        self, burst: Burst, read: str, expected: str, cleared: "list[int]", wrong: "list[int]"
    ) -> bool:
        """Return whether SDO seems stuck."""
        if wrong:
            self._distrusted = True
            chip, output = divmod(len(expected) - 1 - wrong[0], self._width)
            sent = split_words(expected, self._width)[chip]
            got = split_words(read.ljust(len(expected), "?"), self._width)[chip]
            start, end = burst.span(wrong[0], wrong[0] + 1)
            message = (
                "SDO differs from what was shifted in at {}, in a way that no LED test can cause; "
                "first at chip {} OUT{} (sent {}, read {}). Check the chain length, that SDO is "
                "the last chip's, and the signal"
            ).format(
                plural(len(wrong), "bit"),
                chip,
                output,
                hex_word(sent, self._width),
                hex_word(got, self._width),
            )
            self._warn("readback-mismatch", start, end, message, len(wrong))
        many = len(cleared) + len(wrong) >= 8
        if not ("0" in read and "1" in read) and (many or len(self._levels) == 1):
            level = "high" if "1" in read else "low"
            start, end = burst.span(0, len(read))
            message = (
                "SDO stayed {} for {} where it should have followed the data: it is stuck, "
                "the probe is loose{}"
            ).format(level, plural(len(read), "clock"), ", or every LED failed" if cleared else "")
            self._warn("sdo-stuck", start, end, message)
            return True
        return False

    def _fault(self, burst: Burst, index: int, first: int, size: int, doubts: "list[str]") -> Fault:
        bit = first + index
        causes = [test for test in self.tests if test.shifted > bit]
        test = causes[0]
        doubts = doubts + test.doubts
        if len(causes) > 1:
            chip, output = divmod(causes[1].shifted - 1 - bit, self._width)
            doubts.append(evidence.of_second_test(chip, output, causes[1].mode))
        leeway = 1 if self.coarse else self._width
        doubts += evidence.of_tested_burst(test.clocks, test.cut, size, leeway)
        chip, output = divmod(test.shifted - 1 - bit, self._width)
        start, end = burst.span(index, index + 1)
        return Fault(start, end, chip, output, test.mode, "; ".join(doubts))

    def _settle(self, read: str, first: int, cleared: "list[int]", trusted: bool) -> None:
        """Correct the waiting latches by what the tests before them are now seen to have left."""
        waiting, self.waiting = self.waiting, []
        for latch, register, latch_first, last_test in waiting:
            if not trusted or latch_first != first:
                continue
            tested = last_test.shifted - first
            bits = list(register)
            for index in cleared:
                if index < min(tested, len(bits)):  # if a later test ran, either may be the cause
                    bits[index] = "0" if last_test is self.tests[-1] else "?"
            latch.words = split_words("".join(bits), self._width)
            if "1" not in register[len(read) : tested] and "?" not in read:
                latch.certain = True
                del latch.reason


def _differences(expected: str, read: str) -> "list[int]":
    """Where two bit strings differ, leaving out unseen bits."""
    if "?" in read or "?" in expected:
        pairs = enumerate(zip(expected, read))
        return [index for index, pair in pairs if pair in (("0", "1"), ("1", "0"))]
    flips = format(int(expected[: len(read)], 2) ^ int(read, 2), "b").zfill(len(read))
    found = []
    index = flips.find("1")
    while index >= 0:
        found.append(index)
        index = flips.find("1", index + 1)
    return found
