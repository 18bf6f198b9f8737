"""Spikes: pulses on CLK or LE that are very short, and far shorter than that line's others.

A spike is decoded as a clock or a latch, since the chip may have taken it for one.
"""

from ..causes.shift import GLITCH
from ..outbox import Outbox
from ..timing import Timebase, how_long
from .burst import Burst
from .pulse import Mark, Pulse

# The shortest pulse that the DM13C is sure to take. A pulse of one sample may be as short.
_SPIKE_NS = 15
# Sampling makes pulses of one length differ by two times (1 and 2 samples), but not by three.
SPIKE_RATIO = 3
# A pulse of CLK is held against a byte's worth of those before it, and never against only two.
SPIKE_AMONG = 8
SPIKE_AMONG_AT_LEAST = 3

# LE's short pulses are spikes unless there are over twice as many of them as of long ones. The
# count is held within bounds, so that it follows what the last few dozen pulses were.
_LONG_PULSE_WEIGHT = 2
_MOST_BALANCE = 64
# With no long pulse to compare them with, it takes so many short ones to show that they are meant.
_MEANT_AFTER = 3


def longest_spike(timebase: "Timebase | None") -> int:
    """In ticks."""
    if timebase is None:
        return 1
    return max(timebase.slack, timebase.ticks(_SPIKE_NS) - 1)


def is_spike(length: int, usual: int, longest: int) -> bool:
    """For a pulse among others of the `usual` length. It takes numpy's arrays too."""
    return (length <= longest) & (SPIKE_RATIO * length <= usual)


def clock_is_slower(usual_gap: int, length: int) -> bool:
    """What the link took for a spike is none if the whole burst is that fast."""
    return usual_gap > SPIKE_RATIO * length


class ClkSpikes:
    """Holds what the link `found` until its burst is there to compare it with."""

    def __init__(self, timebase: "Timebase | None", out: Outbox) -> None:
        self.found = []  # type: list[tuple[int, int, int]]  # start, length and count
        self._timebase = timebase
        self._out = out

    def add(self, start: int, length: int, count: int) -> None:
        self.found.append((start, length, count))

    def judge(self, burst: Burst, pulse: Pulse) -> None:
        usual_gap = burst.usual_gap()
        for start, length, count in self.found:
            if clock_is_slower(usual_gap, length):
                pulse.mark(Mark.CLK_SPIKE)
                seen = {"line": "CLK", "pulse": "clock", "length": how_long(self._timebase, length)}
                self._out.report(GLITCH, start, start + length, count, **seen)
        self.found = []


class LeSpikes:
    """`balance` is below 0 if LE's pulses are mostly short. A survey may have `measured` it."""

    def __init__(self, timebase: "Timebase | None", out: Outbox, measured: "int | None") -> None:
        self.balance = measured or 0
        self._longest = longest_spike(timebase)
        self._short_ones = 0 if measured is None else _MEANT_AFTER
        self._timebase = timebase
        self._out = out

    def mostly_short(self) -> bool:
        return self.balance < 0

    def horizon(self) -> int:
        """Highs and lows of so many ticks or more are all alike to it."""
        return SPIKE_RATIO * self._longest

    def state(self) -> object:
        return self.balance, self._short_ones

    def judge(self, pulse: Pulse, last_fall: int) -> None:
        high = pulse.fell - pulse.rose
        if high <= self._longest:
            self._judge_short(pulse, high)
        elif high >= SPIKE_RATIO * self._longest and not pulse.le_clocks:  # clocks lengthen it
            self.balance = min(self.balance + _LONG_PULSE_WEIGHT, _MOST_BALANCE)
        low = pulse.rose - last_fall
        if not pulse.clocks and is_spike(low, high, self._longest):  # it parts one pulse in two
            self._report(pulse, last_fall, low)

    def _judge_short(self, pulse: Pulse, high: int) -> None:
        self.balance = max(self.balance - 1, -_MOST_BALANCE)
        self._short_ones = min(self._short_ones + 1, _MEANT_AFTER)
        one_sample = self._timebase.slack if self._timebase else 1
        if high <= one_sample:
            pulse.mark(Mark.LE_THIN)
        if not self.mostly_short():
            self._report(pulse, pulse.rose, high)
        elif self._short_ones < _MEANT_AFTER:
            pulse.mark(Mark.LE_MAY_BE_SPIKE)

    def _report(self, pulse: Pulse, start: int, length: int) -> None:
        pulse.mark(Mark.LE_SPIKE)
        seen = {"line": "LE", "pulse": "latch", "length": how_long(self._timebase, length)}
        self._out.report(GLITCH, start, start + length, 1, **seen)
