"""The annotation of each LE pulse, with the clocks before it and under it."""

from functools import lru_cache

from .core.wording import plural
from .sigrok.plugin import Plugin


@lru_cache(256)
def _texts(before: int, under: int) -> "tuple[str, ...]":
    text = "LE: {} before, {} while high".format(plural(before, "clock"), under)
    return text, "LE {}+{}".format(before, under), "LE"


class Pulses:
    def __init__(self, plugin: Plugin, now: int, level: int) -> None:
        self.level = level
        self.last_width = 0
        self._plugin = plugin
        self._rose = now
        self.clocks = 0  # since LE moved
        self.has_ones = False  # in the data since LE rose
        self._clocks_before = 0

    def count(self, sdi: str) -> None:
        self.clocks += len(sdi)
        if "1" in sdi:
            self.has_ones = True

    def edge(self, now: int) -> None:
        self.level = 1 - self.level
        if self.level:
            self._rose = now
            self._clocks_before = self.clocks
            self.has_ones = False
        else:
            self.last_width = now - self._rose
            self._show(now)
        self.clocks = 0

    def finish(self, end: int) -> None:
        if self.level:
            self._show(max(end, self._rose + 1))

    def _show(self, end: int) -> None:
        if "le-pulse" in self._plugin.wanted.classes:
            texts = _texts(self._clocks_before, self.clocks)
            self._plugin.annotate(self._rose, end, "le-pulse", *texts)
