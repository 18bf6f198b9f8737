"""The annotation of the times at which OE is low."""

from functools import lru_cache

from .core.timing import Timebase, how_long
from .sigrok.plugin import Plugin

# A grey-scale clock on OE has more edges than all other lines together. It is known by so many
# edges in a row, each within so many samples of the last.
_QUICK_EDGES = 8
_QUICK_SAMPLES = 4
# Fewer will do if the last latch had such a clock too.
_QUICK_EDGES_AGAIN = 4

_SKIMMED = "OE pulses fast, and is not followed to the latch (set oe_windows to all)"


@lru_cache(256)
def _window_texts(length: int, samplerate: int) -> "tuple[str, ...]":
    text = how_long(Timebase(samplerate) if samplerate else None, length)
    return "Outputs on for " + text, "On " + text, "On"


class Windows:
    """While `skimming`, OE is a grey-scale clock, and is not followed up to the next latch."""

    def __init__(self, plugin: Plugin, now: int, level: int, may_skim: bool) -> None:
        self.skimming = False
        self._plugin = plugin
        self._are_wanted = "oe-window" in plugin.wanted.classes
        self._may_skim = may_skim
        self._since = now
        self._level = level
        self._quick_edges = 0
        self._edges_to_skim = _QUICK_EDGES

    def edge(self, now: int, level: int) -> None:
        if now - self._since <= _QUICK_SAMPLES:
            self._quick_edges += 1
        else:
            self._quick_edges = 0
        self._end_window(now, level)
        self.skimming = self._may_skim and self._quick_edges >= self._edges_to_skim

    def latch(self, now: int, level: int) -> None:
        """Each latch gets its own window, as OE may never rise."""
        self._end_window(now, level)
        self._edges_to_skim = _QUICK_EDGES_AGAIN if self.skimming else _QUICK_EDGES
        self._quick_edges = 0
        self.skimming = False

    def _end_window(self, end: int, level: int) -> None:
        if self._are_wanted and end > self._since:
            self._show(self._since, end)
        self._since = end
        self._level = level

    def _show(self, start: int, end: int) -> None:
        plugin = self._plugin
        if self.skimming:
            plugin.annotate(start, end, "oe-window", _SKIMMED, "OE pulses fast", "...")
        elif self._level == 0:
            plugin.annotate(start, end, "oe-window", *_window_texts(end - start, plugin.samplerate))
