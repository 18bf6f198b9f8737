"""The times at which OE is low."""

from collections.abc import Callable
from functools import lru_cache

from .core.shift.mistakes import how_long
from .core.timing import Timebase

# So many OE edges in a row, each so few samples after the last, are a grey-scale clock.
_QUICK_EDGES, _QUICK_SAMPLES = 8, 4


@lru_cache(256)
def _texts(length: int, samplerate: int) -> "tuple[str, ...]":
    text = how_long(Timebase(samplerate) if samplerate else None, length)
    return "Outputs on for " + text, "On " + text, "On"


class Windows:
    """While `skimming`, OE is a clock of its own, too fast to follow to the next latch."""

    def __init__(
        self, now: int, level: int, samplerate: int, may_skim: bool, show: "Callable[..., None]"
    ) -> None:
        self.skimming = False
        self._since, self._level = now, level
        self._samplerate, self._may_skim, self._show = samplerate, may_skim, show
        self._quick_edges = 0

    def edge(self, now: int, level: int) -> None:
        self._quick_edges = self._quick_edges + 1 if now - self._since <= _QUICK_SAMPLES else 0
        self._end_window(now, level)
        self.skimming = self._may_skim and self._quick_edges >= _QUICK_EDGES

    def latch(self, now: int, level: int) -> None:
        """Each latch gets its own window, as OE may never rise."""
        if self.skimming and now > self._since:
            text = "OE pulses fast, and is not followed to the latch (set oe_windows to all)"
            self._show(self._since, now, "oe-window", text, "OE pulses fast", "...")
            self._since = now
        self._end_window(now, level)
        self.skimming, self._quick_edges = False, 0

    def _end_window(self, end: int, level: int) -> None:
        if self._level == 0 and end > self._since:
            self._show(self._since, end, "oe-window", *_texts(end - self._since, self._samplerate))
        self._since, self._level = end, level
