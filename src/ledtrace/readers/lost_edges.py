"""Noticing edges that a file tells apart, but that fall on one tick at the rate in use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.wording import frequency
from .capture import NO_EDGES, Capture, Ticks

Times = NDArray[Any]  # in the file's own unit, whole or not


class LostEdges:
    """Follows one pass through a capture, and gives it a note if any edges were merged."""

    def __init__(self, capture: Capture) -> None:
        self._capture = capture
        self._level: int | None = None
        self._last_time: Times = NO_EDGES
        self._last_tick = NO_EDGES

    def see_rows(self, times: Times, ticks: Ticks, levels: Ticks) -> None:
        """The next rows, with their times as the file has them. Some may change nothing."""
        if ticks is times or not len(times):
            return
        before = levels[0] if self._level is None else self._level
        self._level = int(levels[-1])
        changed = np.append(levels[0] != before, levels[1:] != levels[:-1])
        if not (ticks[1:] == ticks[:-1]).any():
            changed[1:-1] = False  # only the ends can share a tick, with another block's
        edges = changed.nonzero()[0]
        self.see_edges(times[edges], ticks[edges])

    def see_edges(self, times: Times, ticks: Ticks) -> None:
        times = np.append(self._last_time, times)
        ticks = np.append(self._last_tick, ticks)
        self._last_time, self._last_tick = times[-1:], ticks[-1:]
        on_one_tick = np.flatnonzero(ticks[1:] == ticks[:-1])
        if (times[on_one_tick] != times[on_one_tick + 1]).any():
            timebase = self._capture.timebase
            sample = f"one sample at {frequency(timebase.rate)}" if timebase else "one sample"
            self._capture.note_once(
                f"some of its edges are closer than {sample} and were merged, so short pulses "
                "and the order of edges may be lost (give a higher --samplerate)"
            )
