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
from .burst import Burst, as_number, differences, split_words
from .length import ChainLength
from .pulse import Pulse
from .record import ShiftRecord

# One result can be hidden behind any number of latches; only so many wait for it.
_MOST_WAITING = 64


class LedTest:
    """The test of the bits before clock `shifted`. `kind_doubts` are those about its mode."""

    __slots__ = ("kind_doubts", "mode", "pulse", "shifted", "unprobed")

    def __init__(
        self, shifted: int, pulse: Pulse, mode: str, kind_doubts: "list[str]", unprobed: bool
    ) -> None:
        self.shifted = shifted
        self.pulse = pulse
        self.mode = mode
        self.kind_doubts = kind_doubts
        self.unprobed = unprobed

    def doubts(self) -> "list[str]":
        """Asked at the readback, as what cuts a test short comes after its latch."""
        return evidence.of_test(self.pulse, self.unprobed) if self.is_odd() else []

    def is_odd(self) -> bool:
        pulse = self.pulse
        return bool(self.unprobed or pulse.marks or pulse.hurried or pulse.spike)


class LedTests:
    """Holds what came out of SDO against what went in."""

    def __init__(
        self, length: ChainLength, warn: "Callable[..., None]", record: ShiftRecord
    ) -> None:
        self.record = record
        self.distrusted = False
        self.tests = deque()  # type: deque[LedTest]
        self.waiting = []  # type: list[tuple[Latch, str, int, LedTest]]
        self._length = length
        self._width = length.width
        self._warn = warn

    def add(self, test: LedTest) -> None:
        """The same test of the same bits is kept once: as the later one, if that is sound."""
        for earlier in reversed(self.tests):
            if earlier.shifted != test.shifted:
                break
            if (earlier.mode, earlier.pulse.row) == (test.mode, test.pulse.row):
                earlier.kind_doubts = earlier.kind_doubts or test.kind_doubts
                earlier.pulse = earlier.pulse if earlier.is_odd() else test.pulse
                return
        self.tests.append(test)

    def forget(self) -> None:
        self.tests.clear()
        self.waiting = []

    def tested(self, first: int) -> int:
        """How many bits from bit `first` on have been through a test."""
        last = self.tests[-1].shifted if self.tests else first
        return last - first if last > first else 0

    def drop_before(self, first: int) -> None:
        while self.tests and self.tests[0].shifted <= first:
            self.tests.popleft()

    def latched(self, latch: Latch, register: str, first: int, may_wait: bool) -> None:
        """A latch that takes tested bits again is in doubt until they have been read back."""
        if "1" in register[: self.tested(first)]:
            may_wait = may_wait and latch.certain
            latch.certain = False
            latch.reason = "; ".join(filter(None, (latch.reason, evidence.STALE)))
            if may_wait and len(self.waiting) < _MOST_WAITING:
                self.waiting.append((latch, register, first, self.tests[-1]))
            else:
                self.waiting = []

    def compare(
        self, burst: Burst, read: str, expected: str, first: int, doubts: "list[str]"
    ) -> "list[Fault]":
        """Judge a readback of the register `expected`, whose oldest bit is bit `first`.

        `doubts` are those about the bits' way through it.
        """
        record = self.record
        if len(record.sdo_levels) < 2:
            record.sdo_levels.update(level for level in "01" if level in read)
        self.drop_before(first)
        tested = self.tested(first)
        cleared = []  # type: list[int]
        wrong = []  # type: list[int]
        if not expected.startswith(read):
            for index in differences(expected, read):
                (cleared if index < tested and read[index] == "0" else wrong).append(index)
        if wrong:
            self.mismatch(burst, read, expected, wrong)
        stuck = bool(cleared or wrong) and self._is_stuck(burst, read, cleared, wrong)
        kept = as_number(expected) if tested else 0
        if kept and read != expected:
            kept &= as_number(read.ljust(len(expected), "0"))
        if self.distrusted and not wrong:
            echoed = {bit for bit, sent in zip(read, expected) if bit == sent}
            self.distrusted = not echoed >= {"0", "1"}
        if self.distrusted or stuck:
            doubts = doubts + evidence.of_echo(bool(wrong), stuck, self.distrusted)
        if kept:
            self._add_passes(kept, first + len(expected), bool(doubts))
        if self.waiting:
            self._settle(read, first, cleared, not wrong and "1" in record.sdo_levels)
        if not cleared or self._length.echo.inverted:
            return []
        doubts = doubts + self.length_doubts()
        masks = (sum(1 << len(expected) - 1 - index for index in cleared), kept)
        return [self._fault(burst, at, first, len(expected), masks, doubts) for at in cleared]

    def length_doubts(self) -> "list[str]":
        """A chip that fails alike once is also what a chain one chip longer looks like."""
        length = self._length
        if length.echo.proved and length.tap == length.bits:
            return []
        unsure = not length.echo.proved and bool(self.record.alike) and self.record.recovered()
        return evidence.of_length(length) or evidence.of_echo(False, False, unsure)

    def mismatch(self, burst: Burst, read: str, expected: str, wrong: "list[int]") -> None:
        """SDO differs at these clocks of the burst in a way that no test explains."""
        self.distrusted = True
        length, width = self._length, self._width
        stop = wrong[0] - wrong[0] % width + width
        sent, got = (
            hex_word(split_words(bits[stop - width : stop].ljust(width, "?"), width)[0], width)
            for bits in (expected, read)
        )
        chip, output = divmod((length.tap - 1 - wrong[0]) % length.tap, width)
        cure = "Check the chain length, that SDO is the last chip's, and the signal"
        if length.echo.inverted:
            cure = "SDO repeats SDI inverted: give --negate sdo"
        elif all(read[index] == "0" for index in wrong):
            cure += "; if these are faulty LEDs, a latch went unseen or OE is inverted"
        message = (
            "SDO differs from what was shifted in at {}, in a way that no LED test can cause; "
            "first at chip {} OUT{} (sent {}, read {}). {}"
        ).format(plural(len(wrong), "bit"), chip, output, sent, got, cure)
        start, end = burst.span(wrong[0], wrong[0] + 1)
        self._warn("readback-mismatch", start, end, message, len(wrong))

    def _is_stuck(self, burst: Burst, read: str, cleared: "list[int]", wrong: "list[int]") -> bool:
        many = len(cleared) + len(wrong) >= 8
        if ("0" in read and "1" in read) or not (many or len(self.record.sdo_levels) == 1):
            return False
        message = (
            "SDO stayed {} for {} where it should have followed the data: it is stuck, "
            "the probe is loose{}"
        ).format(
            "high" if "1" in read else "low",
            plural(len(read), "clock"),
            ", or every LED failed, as with the wrong LED supply" if cleared else "",
        )
        start, end = burst.span(0, len(read))
        self._warn("sdo-stuck", start, end, message)
        return True

    def _add_passes(self, kept: int, shifted: int, in_doubt: bool) -> None:
        for test in self.tests:
            sound = not test.is_odd() or (evidence.test_ran(test.pulse) and not test.doubts())
            mask = kept >> shifted - test.shifted
            earned, sure = sound and not in_doubt, not test.kind_doubts
            self.record.add_passes(test.pulse.row, test.mode, mask, earned, sure)

    def _fault(
        self,
        burst: Burst,
        index: int,
        first: int,
        size: int,
        masks: "tuple[int, int]",
        doubts: "list[str]",
    ) -> Fault:
        bit = first + index
        causes = [test for test in self.tests if test.shifted > bit]
        if len(causes) > 1:  # an LED that has passed at other times is the less likely one
            causes.sort(
                key=lambda x: self.record.has_kept(x.pulse.row, x.mode, x.shifted - 1 - bit)
            )
        test, row = causes[0], causes[0].pulse.row
        doubts = doubts + test.doubts() + test.kind_doubts
        if len(causes) > 1:
            other = causes[1]
            chip, output = divmod(other.shifted - 1 - bit, self._width)
            doubts.append(evidence.second_test(chip, output, other.mode, other.pulse.row))
        chip, output = divmod(test.shifted - 1 - bit, self._width)
        failed, kept = (mask >> max(first + size - test.shifted, 0) for mask in masks)
        if self.record.fails_alike(row, test.mode, chip, failed, kept):
            doubts.insert(0, evidence.SUPPLY[test.mode])
        start, end = burst.span(index, index + 1)
        fault = Fault(start, end, chip, output, test.mode, "; ".join(doubts))
        if row is not None:
            fault.row = row
        return fault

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
