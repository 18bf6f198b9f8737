"""Sample rates: as people and files write them, and as edge times betray them."""

import re

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from ..core.sample_rates import lowest_rate
from ..core.timing import Timebase
from ..core.wording import frequency
from .capture import MAX_RATE, MAX_TICK, Ticks, distinct, excerpt

Seconds = NDArray[np.float64]

# How many edge times are looked at to find the sample rate.
PROBE = 20_000
_FEWEST = 200
_FINE = 2e-9
_ROUGHEST_NS = 100
# Old sigrok versions wrote "mHz" for MHz; no logic analyzer runs at millihertz.
_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}
_RATE = re.compile(r"(\d+\.?\d*(?:e\+?\d+)?)\s*([kmgt]?)\s*(?:hz|sa?/s|sps)?", re.IGNORECASE)


def parse_rate(rate: str | float) -> int:
    """Hertz from a number, or from text such as "24 MHz", "500k" or "12MS/s"."""
    match = _RATE.fullmatch(str(rate).strip())
    hertz = float(match[1]) * _PREFIXES[match[2].lower()] if match else 0
    if not 1 <= hertz <= MAX_RATE:
        raise LedtraceError(f"{excerpt(str(rate))} is not a sample rate such as 24MHz")
    return round(hertz)


def rate_of_period(seconds: float, error: float = 1e-6) -> int:
    """The roundest rate whose period is this, give or take the share `error` of it."""
    if not 1 / MAX_RATE <= seconds <= 1:
        raise LedtraceError(
            f"its samples are {seconds:g} s apart, which cannot show a bus; use a faster time base"
        )
    rate = 1 / seconds
    candidates = (
        candidate
        for digits in range(9)
        for candidate in (float(f"{rate:.{digits}e}"), 1 / float(f"{seconds:.{digits}e}"))
    )
    return round(next((near for near in candidates if abs(near / rate - 1) <= error), rate))


class Grid:
    """Turns times into ticks, at a known rate or at the one that the first edges fall on.

    Times count from the capture's start. `error` is how far rounding may have moved one.
    `hurried` says that more edges are to come but cannot be waited for.
    """

    def __init__(
        self, rate: int | None, edges: Seconds, error: float, hurried: bool = False
    ) -> None:
        self.note = ""
        self._phase = 0.0
        self._tolerance = None
        if rate:
            self.timebase = Timebase(rate)
            return
        if hurried and len(edges) < _FEWEST:
            self.timebase = Timebase(10**9, max(_ROUGHEST_NS, round(error * 1e9)))
            self.note = (
                "it gives no sample rate, and too few edges came at first to find one, so its "
                f"times are trusted to {self.timebase.text(self.timebase.slack)} (set the rate "
                "with --samplerate)"
            )
            return
        _check_range(edges, 1e9)
        error = max(error, 1e-12, float(np.abs(edges).max(initial=0)) * 1e-14)
        self._phase = float(edges[0]) if len(edges) else 0.0
        found = lowest_rate(lambda rate: self._miss(edges, rate), error)
        if found and error > _FINE and self._miss(edges, found) > error / 100:
            # Times this rough fit many rates, so keep them as they are, and allow for both.
            self.timebase = Timebase(round(1 / error), int(np.ceil(1 / found / error)) + 1)
        elif found and (found < 10**9 or len(edges) < 3):
            self.timebase = Timebase(found)
            self._tolerance = 1.01 * error
        else:
            self.timebase = _fine_timebase(edges, error)
        self.note = (
            "the file gives no sample rate; its edge times suggest "
            f"{frequency(self.timebase.rate / self.timebase.slack)} (set it with --samplerate)"
        )

    def _miss(self, times: Seconds, rate: int) -> float:
        samples = (times - self._phase) * rate
        return float(np.abs(samples - np.rint(samples)).max(initial=0)) / rate * 0.999

    def ticks(self, times: Seconds) -> Ticks:
        rate = self.timebase.rate
        _check_range(times, rate)
        ticks = np.rint((times - self._phase) * rate) + round(self._phase * rate)
        return np.asarray(ticks, np.int64)

    def check(self, edges: Seconds) -> None:
        """Refuse later edges that prove the inferred rate wrong."""
        rate = self.timebase.rate
        if self._tolerance and len(edges):
            if self._miss(edges, rate) > max(self._tolerance, float(edges[-1]) * 1e-14):
                raise LedtraceError(
                    f"its first edges fall on a {frequency(rate)} grid but later ones do not; "
                    "give the true rate with --samplerate"
                )


def _check_range(times: Seconds, rate: float) -> None:
    if not np.all(np.abs(times) < MAX_TICK / rate):
        raise LedtraceError(
            "it holds a time that is not a number, or too large: the limit is 2^60 ticks"
        )


def _fine_timebase(edges: Seconds, error: float) -> Timebase:
    """With no usual rate to go by, spans differ by whole samples, so by one at the least.

    Ticks are nanoseconds, or picoseconds if edges would otherwise be merged.
    """
    spans = np.diff(edges)
    too_close = (spans > 0) & (spans < 0.999e-9)
    rate = 10**12 if too_close.any() else 10**9
    steps = np.diff(distinct(np.append(spans, 0)))
    sample = steps[steps > 2.5 * error].min(initial=1)
    return Timebase(rate, int(np.clip(np.ceil(sample * rate), 1, _ROUGHEST_NS * rate // 10**9)))
