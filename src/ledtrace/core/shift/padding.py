"""A clock that never stops, as a receiver card's: each burst is padding first, and then the data.

137 clocks for 128 bits are then no miscount. It is told by bursts that come again and again with
the same count, which is no whole number of bytes, and with no pause in or between them.
"""

from .burst import Burst
from .early_latch import keeps_pace
from .length import least_sent
from .pulse import Pulse

# A mistake can come twice. What comes a third time is what the sender means.
_LEAST_IN_A_ROW = 3


class Padding:
    """It may have been `found` by a survey."""

    def __init__(self, width: int, found: bool) -> None:
        self.found = found
        self._width = width
        self._last = Burst()  # the latest that may be padded
        self._in_a_row = 0

    def state(self) -> object:
        return self.found or (self._last.count, self._in_a_row)

    def is_in(self, burst: Burst, pulse: Pulse) -> bool:
        """Take in a latched burst."""
        if not (self.found or pulse.first):
            self._see(burst)
        return self.found

    def _see(self, burst: Burst) -> None:
        last = self._last
        if burst.count < self._width or burst.count % least_sent(self._width) == 0:
            if self._in_a_row:
                self._last, self._in_a_row = Burst(), 0
            return
        self._last = burst
        if burst.count != last.count:
            self._in_a_row = 1
        elif self._in_a_row < _LEAST_IN_A_ROW:
            self._in_a_row += 1
            self.found = self._in_a_row == _LEAST_IN_A_ROW and _never_stops(last, burst)


def _never_stops(last: Burst, burst: Burst) -> bool:
    across_the_latch = burst.tick(0) - last.tick(last.count - 1)
    return keeps_pace(max(across_the_latch, burst.longest_gap()), burst.usual_gap())
