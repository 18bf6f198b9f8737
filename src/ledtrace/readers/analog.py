"""Logic levels from analog samples: a comparator with hysteresis, set from the signal itself."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from .swing import LOGIC, SURE, Histogram, Swing, Volts

_USUAL_LEVEL = 1.5  # volts; it suits logic from 2.5 to 5 V
_ENOUGH = 20_000  # samples of the rarer level
_LONGEST_SLOPE = 1 << 12  # samples
_FAR = 1e30

Floats = NDArray[np.float64]


class Threshold(NamedTuple):
    """A crossing of `level` is an edge if the signal then gets `margin` beyond it."""

    level: float
    margin: float
    high: float | None
    note: str


def measure(
    names: Sequence[str], blocks: Iterable[Sequence[Volts]], level: float | None, live: bool = False
) -> list[Threshold]:
    """Read on until each channel has switched often enough. `level` is the user's, if any."""
    histograms = [Histogram() for _ in names]
    unsure = list(enumerate(histograms))
    with suppress(LedtraceError):  # decoding reports the damage when it gets there
        for count, block in enumerate(blocks, 1):
            for place, histogram in unsure:
                histogram.add(block[place])
            if count & count - 1 == 0:  # ever more rarely, since judging takes time too
                unsure = [item for item in unsure if not _is_sure(item[1].swing())]
                if not unsure:
                    break
    return [
        _threshold(name, histogram, level, live)
        for name, histogram in zip(names, histograms, strict=True)
    ]


def _is_sure(swing: Swing | None) -> bool:
    return swing is not None and swing.size >= SURE and swing.samples >= _ENOUGH


def _volts(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f} V"


def _threshold(name: str, histogram: Histogram, level: float | None, live: bool) -> Threshold:
    swing = histogram.swing()
    if swing:
        levels = f"{name} is analog, low at {_volts(swing.low)} and high at {_volts(swing.high)}"
        if swing.size < LOGIC:
            levels += " (is the probe's factor set right?)"
        if level is None:
            level = (swing.low + swing.high) / 2
            note = f"{levels}; it is taken to switch at {_volts(level)} (set it with --level)"
            return Threshold(level, swing.size / 6, swing.high, note)
        room = min(level - swing.low, swing.high - level)
        note = "" if room > 0 else f"{levels}, so --level {level:g} is not between the two"
        return Threshold(level, min(swing.size / 6, abs(room) / 2), swing.high, note)
    if level is not None:
        return Threshold(level, abs(level) / 5, None, "")
    if live:
        note = (
            f"{name} is analog and did not switch at first, so it is taken to switch at "
            f"{_volts(_USUAL_LEVEL)} (set it with --level)"
        )
        return Threshold(_USUAL_LEVEL, _USUAL_LEVEL / 5, None, note)
    least, median, most = histogram.extent()
    is_high = median > _USUAL_LEVEL
    note = (
        f"{name} is analog, from {_volts(least)} to {_volts(most)} with no two logic levels, so "
        f"it is taken as always {'high' if is_high else 'low'} (or give --level)"
    )
    return Threshold(-np.inf if is_high else np.inf, 0, None, note)


class Comparators:
    """Turns some columns of a table from volts into 0 and 1. A missing value stays NaN.

    An edge lies where the switching level was last crossed, which is known only once the signal
    is well past it. So rows on a slope are held back until the next block.
    """

    def __init__(self, thresholds: dict[int, Threshold]) -> None:
        self._thresholds = thresholds
        self._states: dict[int, bool] = {}
        self._held: list[Floats] = []

    def through(self, blocks: Iterable[list[Floats]]) -> Iterator[list[Floats]]:
        """A block with no rows is passed on as it is."""
        try:
            for block in blocks:
                if not len(block[0]):
                    yield block
                elif len((switched := self._switch(block, _LONGEST_SLOPE))[0]):
                    yield switched
        except LedtraceError:
            yield from self._flush()
            raise
        yield from self._flush()

    def _flush(self) -> Iterator[list[Floats]]:
        if self._held and len(self._held[0]):
            yield self._switch([column[:0] for column in self._held], 0)

    def _switch(self, block: list[Floats], most_held: int) -> list[Floats]:
        if self._held:
            block = [np.concatenate(pair) for pair in zip(self._held, block, strict=True)]
        levels = list(block)
        count = cut = len(block[0])
        for place, threshold in self._thresholds.items():
            levels[place], decided = self._compare(place, block[place], threshold)
            cut = min(cut, max(decided, count - most_held))
        if cut:
            self._states = {place: bool(levels[place][cut - 1]) for place in self._thresholds}
        for place in self._thresholds:
            levels[place][np.isnan(block[place])] = np.nan
        self._held = [column[cut:] for column in block]
        return [column[:cut] for column in levels]

    def _compare(self, place: int, volts: Floats, threshold: Threshold) -> tuple[Floats, int]:
        """The levels, and how many of them no later sample can change."""
        offset = volts.clip(-_FAR, _FAR) - threshold.level
        above = offset > 0
        starts = np.flatnonzero(np.append(True, above[1:] != above[:-1]))
        counts = np.logical_or.reduceat(np.abs(offset) > threshold.margin, starts)
        first = self._states.get(place, above[np.isnan(volts).argmin()])
        sides = np.append(first, above[starts])
        latest = np.maximum.accumulate(np.where(counts, np.arange(1, len(starts) + 1), 0))
        levels = np.repeat(sides[latest].astype(np.float64), np.diff(starts, append=len(volts)))
        return levels, len(volts) if levels[-1] == above[-1] else int(starts[-1])
