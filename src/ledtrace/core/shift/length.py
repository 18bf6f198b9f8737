"""The length of a shift-register chain, and bursts that do not fit it.

Unless the user gives it, the length is that of the latest burst which was a whole number of
chips, and before any such burst, the clock count rounded up.
"""

from collections.abc import Callable

from ..wording import plural
from .burst import Burst


class ChainLength:
    """`bits` is `known` once a whole burst gave it, and `settled` once it is unlikely to change."""

    def __init__(self, chips: "int | None", width: int, warn: "Callable[..., None]") -> None:
        self.bits = (chips or 0) * width
        self.known = self.settled = self._given = bool(chips)
        self._width = width
        self._warn = warn
        self._from_cut = False

    def _chain(self, bits: int) -> str:
        return "{} of {}".format(plural(bits // self._width, "chip"), plural(self._width, "bit"))

    def learn(
        self, burst: Burst, end: int, origin: "int | None", command: bool, coarse: bool
    ) -> None:
        """Take in a latched burst.

        `origin` is the capture's start, if that may have cut it. A `command` had LE high for all
        its clocks, and `coarse` sampling may have lost some.
        """
        clocks = burst.count
        if not clocks:
            return
        start = burst.tick(0)
        if not self._given and clocks % self._width == 0:
            if self.known and clocks != self.bits and not (self._from_cut and clocks > self.bits):
                message = (
                    "{} before this latch, but {} before an earlier one, so the chain now counts "
                    "as {}. If a word was lost or added, set the number of chips"
                ).format(plural(clocks, "clock"), self.bits, self._chain(clocks))
                self._warn("chain-length", start, end, message)
            if self.known:
                self.settled = clocks == self.bits
            else:
                self.settled = origin is None or start - origin > 2 * burst.longest_gap()
            self.bits = clocks
            self.known = True
            self._from_cut = origin is not None
        elif not self.known:
            self.bits = clocks + -clocks % self._width
        if clocks == self.bits:
            return
        if origin is not None and clocks < self.bits:
            message = "the capture holds only {} before its first latch; earlier bits are unknown"
            self._warn("cut-off", start, end, message.format(plural(clocks, "clock")))
            return
        cause = "the firmware or the chips option has the wrong chain length"
        if command:
            cause = "LE was high for all of them, so this may be a command with no data"
        elif coarse:
            cause = "the sample rate is low enough to lose clocks, or LE came in mid-word"
        elif clocks % self._width:
            cause = "LE came in the middle of a word, or a clock was lost or added"
        wanted = "each chip takes {}".format(self._width)
        if self.known:
            wanted = "a chain of {} takes {}".format(self._chain(self.bits), self.bits)
        message = "{} before the latch, but {}: {}".format(plural(clocks, "clock"), wanted, cause)
        self._warn("bit-count", start, end, message)

    def learn_unlatched(self, clocks: int) -> None:
        """Take in the burst at the capture's end, which can only show that the chain is longer."""
        if not self.known:
            self.bits = max(self.bits, clocks + -clocks % self._width)
        elif self._from_cut and not self.settled and clocks % self._width == 0:
            self.bits = max(self.bits, clocks)
