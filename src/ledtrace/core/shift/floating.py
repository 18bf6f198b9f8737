"""An LE that floats: it pulses faster than any firmware latches, with hardly a clock in between.

A link layer leaves such pulses out, so that noise costs no more to decode than a busy bus does.
It holds each rise of LE against the one `PULSES` before it, so the first are decoded as they are.
"""

from collections import deque

from ..timing import Timebase

PULSES = 64
# A latch every microsecond takes a whole byte each time at 8 MHz or more. At low sample rates,
# noise cannot look that fast, and a byte takes at least 16 samples.
_LEAST_PERIOD_NS = 1000
_LEAST_PERIOD_SAMPLES = 16
# For each pulse. It is under a byte, as an LE that cuts into bursts leaves some of them short.
_LEAST_CLOCKS = 6


def shortest_window(timebase: "Timebase | None") -> int:
    """The fewest ticks in which firmware may give so many pulses with no data."""
    if timebase is None:
        return PULSES * _LEAST_PERIOD_SAMPLES
    period = max(timebase.ticks(_LEAST_PERIOD_NS), _LEAST_PERIOD_SAMPLES * timebase.slack)
    return PULSES * period


def is_noise(ticks: int, clocks: int, shortest: int) -> bool:
    """For the ticks and rising clocks since that earlier rise. It takes numpy's arrays too."""
    return (ticks < shortest) & (clocks < PULSES * _LEAST_CLOCKS)


class FloatingLe:
    """Follows LE an edge at a time. `shortest` is as `shortest_window` gives it."""

    def __init__(self, shortest: int) -> None:
        self._shortest = shortest
        self._rises = deque(maxlen=PULSES)  # type: deque[tuple[int, int]]
        self._is_noise = False

    def is_noise(self, tick: int, level: int, clocks: int) -> bool:
        """Take in an edge, with the clocks up to and in its sample. A fall goes with its rise."""
        if level:
            if len(self._rises) == PULSES:
                then, clocks_then = self._rises[0]
                self._is_noise = is_noise(tick - then, clocks - clocks_then, self._shortest)
            self._rises.append((tick, clocks))
        return self._is_noise
