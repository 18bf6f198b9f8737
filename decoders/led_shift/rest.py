"""When the lines have come to rest.

PulseView never says that the data has ended, so whatever is held back is shown at each rest.
A wait with a deadline is slower, so there is one only where a sender may stop: after a whole byte,
while LE is high, and after a latch that OE has not lit.
"""

from enum import Enum

from .core.timing import Timebase

# A rest is longer than the gap between two bytes of a hardware SPI.
_FEWEST_PERIODS = 3
# At 100 kHz, this still fits in the millisecond that a capture should run on for.
_MOST_PERIODS = 64
# In samples. Beside a longer LE pulse, one more wake costs little.
_SHORT_LE_PULSE = 16
# Firmware lights what it has latched within a frame, and a frame at 50 Hz is this long.
_DARK_NS = 20e6


class After(Enum):
    CLOCK = 1
    LE_RISE = 2
    DARK_LATCH = 3


class Rest:
    """`due` is the sample at which the lines will be at rest if nothing moves, or None."""

    def __init__(self, shortest_pulse: int, timebase: "Timebase | None") -> None:
        self.due = None  # type: int | None
        self._shortest_pulse = shortest_pulse
        self._timebase = timebase
        self._periods = _FEWEST_PERIODS
        self._after = After.CLOCK

    def clock(self, now: int, period: int) -> None:
        self.due = now + self._periods * period
        self._after = After.CLOCK

    def le_rose(self, now: int, last_width: int) -> None:
        """LE rests high once it has outlasted a spike, and its usual short pulse by far."""
        self.due = now + self._shortest_pulse
        if last_width <= _SHORT_LE_PULSE:
            self.due += 2 * last_width
        self._after = After.LE_RISE

    def dark_latch(self, now: int) -> None:
        """LE fell, and OE has never been low."""
        self.due = now + self._timebase.ticks(_DARK_NS) if self._timebase else None
        self._after = After.DARK_LATCH

    def cancel(self) -> None:
        self.due = None

    def came(self) -> After:
        """If more clocks follow, this was only a sender's pause, so wait longer for the next."""
        self.due = None
        if self._after is After.CLOCK:
            self._periods = min(2 * self._periods, _MOST_PERIODS)
        return self._after
