"""When the lines have come to rest.

PulseView never says that the data has ended, so whatever is held back is shown at each rest.
A wait with a deadline is slower, so there is one only where a sender may stop: after a whole byte,
and while LE is high.
"""

# A rest is longer than the gap between two bytes of a hardware SPI.
_FEWEST_PERIODS = 3
# At 100 kHz, this still fits in the millisecond that a capture should run on for.
_MOST_PERIODS = 64
# In samples. The first clock has no period, and a host's deadline must fit in 64 bits.
_LONGEST_PERIOD = 1 << 24
# In samples. Beside a longer LE pulse, one more wake costs little.
_SHORT_LE_PULSE = 16


class Rest:
    """`due` is the sample at which the lines will be at rest if nothing moves, or None."""

    def __init__(self, shortest_pulse: int) -> None:
        self.due = None  # type: int | None
        self._shortest_pulse = shortest_pulse
        self._periods = _FEWEST_PERIODS
        self._after_clock = False

    def clock(self, now: int, period: int) -> None:
        self.due = now + self._periods * min(period, _LONGEST_PERIOD)
        self._after_clock = True

    def le_rose(self, now: int, last_width: int) -> None:
        """LE rests high once it has outlasted a spike, and its usual short pulse by far."""
        self.due = now + self._shortest_pulse
        if last_width <= _SHORT_LE_PULSE:
            self.due += 2 * last_width
        self._after_clock = False

    def cancel(self) -> None:
        self.due = None

    def came(self) -> None:
        """If more follows, this was only a sender's pause, so wait longer for the next."""
        self.due = None
        if self._after_clock:
            self._periods = min(2 * self._periods, _MOST_PERIODS)
