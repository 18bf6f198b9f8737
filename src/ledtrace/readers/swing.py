"""The two levels between which an analog channel switches, from a histogram of its samples."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .capture import distinct

Volts = NDArray[np.float64]

# A bin for each half-precision number gives three digits at any scale, with no range to choose.
_BINS = np.arange(1 << 16, dtype=np.uint16).view(np.float16)
_RANGE = 1000  # volts; oscilloscopes write huge numbers for samples that are off the screen

SURE = 1.5  # volts of swing that neither noise nor crosstalk is likely to have
LOGIC = 0.8  # less than any logic family swings
_LEAST = 0.04  # a clean signal is this small if the oscilloscope has the probe's factor wrong


class Swing(NamedTuple):
    """`samples` is how many there are of the rarer level."""

    low: float
    high: float
    samples: int

    @property
    def size(self) -> float:
        return self.high - self.low


class _Spread:
    """Distinct values in rising order, with how often each occurs."""

    def __init__(self, values: NDArray[np.float64], counts: NDArray[np.int64]) -> None:
        self.values = values
        self._counts = counts
        self._before = np.concatenate(([0], counts.cumsum()))
        self.total = int(self._before[-1])

    def within(self, least: float, most: float) -> "_Spread":
        part = slice(self.values.searchsorted(least), self.values.searchsorted(most))
        return _Spread(self.values[part], self._counts[part])

    def ranked(self, rank: float) -> float:
        return float(self.values[self._before[1:].searchsorted(rank, "right")])

    def densest(self) -> tuple[float, float]:
        """The middle and the width of the narrowest range that holds over half of the samples.

        Unlike a mean or a median, it is not pulled aside by slopes and overshoot.
        """
        half = self.total // 2
        lasts = self._before[1:].searchsorted(self._before[:-1] + half, "right")
        lasts = lasts[lasts < len(self.values)]
        widths = self.values[lasts] - self.values[: len(lasts)]
        first = int(widths.argmin())
        middle = (self._before[first] + self._before[lasts[first] + 1] - 1) / 2
        return self.ranked(middle), float(widths[first])


class Histogram:
    def __init__(self) -> None:
        self._counts = np.zeros(len(_BINS), np.int64)

    def add(self, volts: Volts) -> None:
        halves = volts[np.abs(volts) < _RANGE].astype(np.float16)
        self._counts += np.bincount(halves.view(np.uint16), minlength=len(_BINS))

    def _spread(self) -> _Spread:
        used = np.flatnonzero(self._counts)
        used = used[_BINS[used].argsort()]
        return _Spread(_BINS[used].astype(np.float64), self._counts[used])

    def extent(self) -> tuple[float, float, float]:
        """The lowest, the median and the highest sample."""
        spread = self._spread()
        if not spread.total:
            return 0, 0, 0
        return spread.ranked(0), spread.ranked(spread.total // 2), spread.ranked(spread.total - 1)

    def swing(self) -> Swing | None:
        """None for a channel that is flat, or noise, or has no two levels."""
        spread = self._spread()
        found = []
        # A rare level shows only in the extremes, and a spike is left behind only without them.
        outliers = 0
        while 2 * outliers < spread.total - 1:
            middle = (spread.ranked(outliers) + spread.ranked(spread.total - 1 - outliers)) / 2
            if swing := _split(spread, middle):
                found.append(swing)
            outliers = 4 * outliers + 1
        return max(found, key=_weight, default=None)


def _weight(swing: Swing) -> tuple[bool, float]:
    return swing.size >= SURE and swing.samples > 2, swing.samples * swing.size


def _split(spread: _Spread, middle: float) -> Swing | None:
    """The levels on either side of `middle`, if they are those of a logic signal."""
    for _ in range(2):
        below, above = spread.within(-_RANGE, middle), spread.within(middle, 2 * _RANGE)
        if not (below.total and above.total):
            return None
        (low, low_noise), (high, high_noise) = below.densest(), above.densest()
        middle = (low + high) / 2
    swing = Swing(low, high, min(below.total, above.total))
    size = swing.size
    if below.total >= above.total:
        noise, opposite = low_noise, spread.within(-_RANGE, low - size / 2)
    else:
        noise, opposite = high_noise, spread.within(high + size / 2, 2 * _RANGE)
    if size < _LEAST or 2 * opposite.total > swing.samples:  # noise and crosstalk go both ways
        return None
    if size >= SURE and size > 12 * noise:
        return swing
    between = _near(spread, middle, size)
    at_level = min(_near(spread, low, size), _near(spread, high, size))
    if between + 3 * math.sqrt(between) + 3 > 0.9 * at_level:
        return None
    step = np.diff(distinct(spread.values)).min()  # flicker between two codes looks like logic
    clean = size > 12 * max(low_noise, high_noise, step / 2) and abs(low) < size / 2
    return swing if size >= LOGIC or (clean and swing.samples >= 50) else None


def _near(spread: _Spread, level: float, size: float) -> int:
    return spread.within(level - 0.15 * size, level + 0.15 * size).total
