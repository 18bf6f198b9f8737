"""The annotation of each clock's bits."""

from collections.abc import Sequence

from .core.timing import FOREVER, LONG_AGO
from .sigrok.plugin import Plugin

# As put() takes them: the class's place in `Decoder.annotations`, and the texts.
_SDI_BIT = {"0": [0, ["0"]], "1": [0, ["1"]]}
_SDO_BIT = {"0": [1, ["0"]], "1": [1, ["1"]]}


class Bits:
    """A bit lasts to the next clock or LE edge, or for one clock period if a pause follows it."""

    def __init__(self, plugin: Plugin) -> None:
        self._plugin = plugin
        self._are_wanted = not plugin.wanted.classes.isdisjoint(["sdi-bit", "sdo-bit"])
        self._rose = LONG_AGO
        self._period = FOREVER
        # The last clock's bits wait for their end. Each is "" if there is none.
        self._sdi = ""
        self._sdo = ""

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str) -> None:
        if not self._are_wanted:
            return
        self.show_last(times[0])
        start = times[0]
        period = start - self._rose
        ends = []
        for following in times[1:]:
            gap = following - start
            ends.append(following if gap <= 2 * period else start + period)
            start, period = following, gap
        put, out = self._plugin.put, self._plugin.out_ann
        for begin, end, bit in zip(times, ends, sdi):
            put(begin, end, out, _SDI_BIT[bit])
        for begin, end, bit in zip(times, ends, sdo):
            put(begin, end, out, _SDO_BIT[bit])
        self._rose, self._period = start, period
        self._sdi, self._sdo = sdi[-1:], sdo[-1:]

    def show_last(self, end: int) -> None:
        """An edge came at sample `end`."""
        start, plugin = self._rose, self._plugin
        if not self._sdi or end <= start:
            return
        if end - start > 2 * self._period:
            end = start + self._period
        plugin.put(start, end, plugin.out_ann, _SDI_BIT[self._sdi])
        if self._sdo:
            plugin.put(start, end, plugin.out_ann, _SDO_BIT[self._sdo])
        self._sdi = self._sdo = ""

    def rest(self, now: int) -> None:
        """No edge may follow."""
        end = min(now, self._rose + self._period)
        self.show_last(max(end, self._rose + 1))
