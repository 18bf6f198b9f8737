"""One line's edges, seen as the pulses of a return-to-zero bus."""

from collections import Counter

import numpy as np

from ..core.chips import GLITCH_NS, PAUSE_NS
from ..core.one_wire.threshold import step_ticks
from ..core.timing import Timebase
from ..readers.capture import Ticks

_PERIODS_SAMPLED = 1024


def count_highs(highs: Ticks, timebase: Timebase) -> dict[int, int]:
    """How many highs that are short enough for a bit have each length, to the nearest step."""
    step = step_ticks(timebase)
    longest = timebase.most(PAUSE_NS) // step
    steps = highs if step == 1 else (highs + step // 2) // step
    counts = np.bincount(np.minimum(steps, longest + 1))[: longest + 1]
    found = np.flatnonzero(counts)
    return dict(zip((found * step).tolist(), counts[found].tolist(), strict=True))


def usual_period(rises: Ticks) -> int:
    """The median time from one bit to the next, or 0 if there is no next."""
    periods = np.sort(np.diff(rises[:_PERIODS_SAMPLED]))
    return int(periods[(len(periods) - 1) // 2]) if len(periods) else 0


def _without_glitches(edges: Ticks, level: int, shortest: int) -> Ticks:
    if shortest <= 1 or (edges[1:] - edges[:-1]).min(initial=shortest) >= shortest:
        return edges
    lasting = np.flatnonzero(np.append(np.diff(edges) >= shortest, True))
    changes: Ticks = lasting[np.diff((lasting + level + 1) & 1, prepend=level) != 0]
    return edges[changes]


class Pulses:
    """The whole highs of a line that has `level` before `edges`, less those of glitches."""

    def __init__(self, edges: Ticks, level: int, start: int, end: int, timebase: Timebase) -> None:
        self.timebase = timebase
        self._start, self._end = start, end
        edges = _without_glitches(edges, level, timebase.least(GLITCH_NS))
        if level:
            self._start, edges = (int(edges[0]) if len(edges) else end), edges[1:]
        if len(edges) % 2:
            self._end, edges = int(edges[-1]), edges[:-1]
        self.rises, self.falls = edges[::2], edges[1::2]
        self.highs = self.falls - self.rises

    def frames(self, reset: int) -> tuple[Ticks, Ticks, list[bool]]:
        """Each frame's first pulse and length, and whether lows of `reset` ticks surround it."""
        lows = np.append(self.rises, self._end) - np.append(self._start, self.falls)
        rested = lows >= reset
        bounds = np.flatnonzero(np.concatenate(([True], rested[1:-1], [True])))[: len(lows)]
        return bounds[:-1], np.diff(bounds), (rested[bounds[:-1]] & rested[bounds[1:]]).tolist()

    def usual_bits(self, reset: int) -> int | None:
        """The most common length of the frames that were seen from reset to reset."""
        _, lengths, whole = self.frames(reset)
        counts = Counter(lengths[whole].tolist()) if whole else Counter()
        # Stray pulses between frames are no frames, however many there are.
        return max(counts, key=lambda bits: (bits >= 16, counts[bits]), default=None)
