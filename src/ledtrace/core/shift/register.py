"""A chain's shift register, as far as the capture has shown what went into it."""

from collections import deque

from ..cause import Doubt
from ..timing import LONG_AGO
from .burst import Burst
from .led_test import LedTest

# More is kept than the chain holds, as it may yet prove longer.
_CHAINS_KEPT = 4
_SPARE_BITS_KEPT = 256


def history_kept(chain_bits: int) -> int:
    return _CHAINS_KEPT * chain_bits + _SPARE_BITS_KEPT


class DoubtedBits:
    """The latest doubts, which hold for every bit that was shifted in before them."""

    def __init__(self) -> None:
        self._until = LONG_AGO
        self._doubts = []  # type: list[Doubt]

    def add(self, until: int, doubts: "list[Doubt]") -> None:
        if doubts:
            self._until = until
            self._doubts = doubts

    def of(self, first: int) -> "list[Doubt]":
        """For the bits from bit `first` on."""
        return self._doubts if first < self._until else []

    def state(self, first: int) -> object:
        return (self._until - first, tuple(self._doubts)) if first < self._until else None


class Register:
    """`burst` holds the clocks since the last latch, and `shifted` counts those before it.

    Bits may have been `misread` as they went in, or `miscounted` on their way through. `tests`
    are those that bits still inside have been through, the oldest first.
    """

    def __init__(self) -> None:
        self.burst = Burst()
        self.shifted = 0
        self.misread = DoubtedBits()
        self.miscounted = DoubtedBits()
        self.tests = deque()  # type: deque[LedTest]
        self._sent = ""  # the latest bits before the burst

    def bits(self, size: int) -> str:
        """What a chain of that many bits held before the burst."""
        return self._sent[-size:].rjust(size, "?") if size else ""

    def doubts(self, first: int) -> "list[Doubt]":
        """All that is missing for the bits from bit `first` on."""
        return self.miscounted.of(first) + self.misread.of(first)

    def count_tested(self, first: int) -> int:
        """How many bits from bit `first` on have been through a test."""
        return max(self.tests[-1].shifted - first, 0) if self.tests else 0

    def end_burst(self, chain_bits: int) -> None:
        burst, self.burst = self.burst, Burst()
        self._sent = (self._sent + burst.sdi)[-history_kept(chain_bits) :]
        self.shifted += burst.count

    def add_test(self, test: LedTest, chain_bits: int) -> None:
        """The same test of the same bits is kept once."""
        for earlier in reversed(self.tests):
            if earlier.shifted != test.shifted:
                break
            if earlier.is_repeated_by(test):
                earlier.merge(test)
                return
        self.tests.append(test)
        # With no SDO to read them out, they would pile up.
        self.drop_tests_before(self.shifted - _CHAINS_KEPT * chain_bits)

    def drop_tests_before(self, first: int) -> None:
        while self.tests and self.tests[0].shifted <= first:
            self.tests.popleft()

    def lose(self) -> None:
        """Some clocks went unseen."""
        self._sent = ""
        self.tests.clear()

    # For passing over latches in bulk; see `ShiftChain.state`.

    def state(self, chain_bits: int) -> object:
        first = self.shifted - chain_bits
        tests = [test.state(self.shifted) for test in self.tests if test.shifted > first]
        seen = min(len(self._sent), chain_bits)
        return (
            seen,
            self.burst.count,
            self.misread.state(first),
            self.miscounted.state(first),
            tuple(tests),
        )

    def refill(self, sdi: str, burst: Burst) -> None:
        """Only the ages of bits matter, so `shifted` need not count those passed over."""
        self._sent = sdi
        self.burst = burst
