"""SDO as Saleae's analyzers read it: at the rising clock, not a sample before.

A chip moves SDO some 16 to 25 ns after that edge. If a sample is longer, each reading is either
the right bit or already the next one, and which it is changes from clock to clock.
"""

from __future__ import annotations

from .core.cause import Doubt
from .frames import NS

_SOONEST = 16 * NS
_MOSTLY_LATE = 36 * NS
# So many changes of SDO in their right place, and none early, show that it is read in time.
_PROOF = 16

_READ_LATE = Doubt(
    "SDO is read late at this sample rate, so it may be the next output {way} the chain"
)


class Sdo:
    """An input without SDO reads 0 for ever, so there is no readback until it has been high."""

    def __init__(self, period: int) -> None:
        self.ever_high = False
        self.doubt: Doubt | None = None
        self.late = self.in_time = 0
        self._period = period

    def may_be_late(self) -> bool:
        return bool(self.late) or (self._period > _SOONEST and self.in_time < _PROOF)

    def align(self, read: str, expected: str) -> str:
        raise NotImplementedError

    def inferred(self, last_chip: bool) -> str:
        """Why a chip's word of the last readback is not simply as read."""
        raise NotImplementedError


class SpiSdo(Sdo):
    """One reading a clock. Whatever a late reading can explain is taken for an echo."""

    def align(self, read: str, expected: str) -> str:
        if not self.ever_high:
            return ""
        triples = list(zip(read, expected, expected[1:]))
        self.late += triples.count(("1", "0", "1"))
        self.in_time += triples.count(("1", "1", "0"))
        self.doubt = None
        if not self.may_be_late():
            return read
        if "?" in expected:
            return ""
        mostly_late = self.late > self.in_time if self.late else self._period > _MOSTLY_LATE
        shift = 1 if mostly_late else 0
        self.doubt = _READ_LATE.about(way="up" if shift else "down")
        bits = list(expected[: len(read)])
        for index, triple in enumerate(triples):
            if triple == ("1", "0", "0"):
                bits[index] = "1"
            elif triple == ("0", "1", "1") and index + shift < len(bits):
                bits[index + shift] = "0"
        return "".join(bits)

    def inferred(self, last_chip: bool) -> str:
        if self.doubt:
            return "SDO is read late at this sample rate, and can hide faults: use 100 MS/s"
        return ""


class ParallelSdo(Sdo):
    """The reading at the fall before is in time, but an LED test moves the first bit after it.

    The input sets `first` to the readings at the burst's first rising and falling clocks.
    """

    first = (0, 0)
    _guessed = False

    def align(self, read: str, expected: str) -> str:
        if not self.ever_high:
            return ""
        rise, fall = self.first
        self._guessed = read[0] == "1" and rise == fall and self.may_be_late()
        return read if self._guessed or read[0] == "0" else str(rise) + read[1:]

    def inferred(self, last_chip: bool) -> str:
        if self._guessed and last_chip:
            return "its highest bit cannot be read at this sample rate, and is taken for an echo"
        return ""
