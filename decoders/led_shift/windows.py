"""The times at which OE is low."""

from functools import lru_cache

from .core.timing import Timebase, how_long
from .sigrok.host import Plugin

# So many OE edges in a row, each so few samples after the last, are a grey-scale clock.
# Half as many will do right after one was seen.
_QUICK_EDGES, _QUICK_SAMPLES = 8, 4


@lru_cache(256)
def _annotation(kind: int, length: int, samplerate: int) -> "list[object]":
    text = how_long(Timebase(samplerate) if samplerate else None, length)
    return [kind, ["Outputs on for " + text, "On " + text, "On"]]


class Windows:
    """While `skimming`, OE is a clock of its own, too fast to follow to the next latch."""

    def __init__(self, plugin: Plugin, now: int, level: int, may_skim: bool) -> None:
        self.skimming = False
        self._since, self._level = now, level
        self._plugin, self._may_skim, self._kind = plugin, may_skim, plugin.classes["oe-window"]
        self._quick_edges, self._needed = 0, _QUICK_EDGES

    def edge(self, now: int, level: int) -> None:
        self._quick_edges = self._quick_edges + 1 if now - self._since <= _QUICK_SAMPLES else 0
        self._end_window(now, level)
        self.skimming = self._may_skim and self._quick_edges >= self._needed

    def latch(self, now: int, level: int) -> None:
        """Each latch gets its own window, as OE may never rise."""
        if self.skimming and now > self._since:
            text = "OE pulses fast, and is not followed to the latch (set oe_windows to all)"
            self._plugin.annotate(self._since, now, "oe-window", text, "OE pulses fast", "...")
            self._since = now
        self._end_window(now, level)
        self._needed = _QUICK_EDGES // 2 if self.skimming else _QUICK_EDGES
        self.skimming, self._quick_edges = False, 0

    def _end_window(self, end: int, level: int) -> None:
        if self._level == 0 and end > self._since:
            plugin = self._plugin
            shown = _annotation(self._kind, end - self._since, plugin.samplerate)
            plugin.put(self._since, end, plugin.out_ann, shown)
        self._since, self._level = end, level
