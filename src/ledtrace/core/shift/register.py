"""A chain's shift register, as far as the capture has shown what went into it."""

from .burst import Burst

_LEAST_KEPT = 256


class Doubt:
    """What is missing for the bits that were shifted in before clock `until`."""

    def __init__(self) -> None:
        self.until = -(1 << 62)
        self._reasons = []  # type: list[str]

    def cast(self, until: int, reasons: "list[str]") -> None:
        if reasons:
            self.until, self._reasons = until, reasons

    def of(self, first: int) -> "list[str]":
        """For the bits from clock `first` on."""
        return self._reasons if first < self.until else []


class Register:
    """`burst` holds the clocks since the last latch, and `shifted` counts those before it.

    Bits may have been `misread` as they went in, or `miscounted` on their way through.
    """

    def __init__(self) -> None:
        self.burst = Burst()
        self.shifted = 0
        self.history = ""  # the latest bits before the burst, as they were sent
        self.misread, self.miscounted = Doubt(), Doubt()

    def bits(self, size: int) -> str:
        """What a chain of that many bits held before the burst."""
        return self.history[-size:].rjust(size, "?") if size else ""

    def doubts(self, first: int) -> "list[str]":
        """All that is missing for the bits from clock `first` on."""
        if first >= self.miscounted.until and first >= self.misread.until:
            return []
        found = self.miscounted.of(first)
        return found + [doubt for doubt in self.misread.of(first) if doubt not in found]

    def end_burst(self, size: int) -> None:
        """More is kept than a chain of that size holds, as it may yet prove longer."""
        burst, self.burst = self.burst, Burst()
        self.history = (self.history + "".join(burst.sdi))[-4 * size - _LEAST_KEPT :]
        self.shifted += burst.count
