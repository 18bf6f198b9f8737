"""The annotation of each clock's bits."""

from .core.timing import FOREVER, LONG_AGO
from .sigrok.plugin import Plugin

# As put() takes them, for a 0 and a 1: the class's place in `Decoder.annotations`, and the texts.
_SDI_BIT = ([0, ["0"]], [0, ["1"]])
_SDO_BIT = ([1, ["0"]], [1, ["1"]])


class Bits:
    """A bit lasts to the next clock or LE edge, or for one clock period if a pause follows it."""

    def __init__(self, plugin: Plugin, has_sdo: bool) -> None:
        self.period = FOREVER
        self._put = plugin.put
        self._out = plugin.out_ann
        self._has_sdo = has_sdo
        self._rose = LONG_AGO
        self._unshown = None  # type: tuple[int, int] | None  # SDI and SDO at the last clock

    def clock(self, now: int, sdi: int, sdo: int) -> None:
        self.show(now)
        self.period = now - self._rose
        self._rose = now
        self._unshown = (sdi, sdo)

    def show(self, end: int) -> None:
        """Show the last clock's bits, as something has happened at sample `end`."""
        start = self._rose
        if self._unshown and end > start:
            sdi, sdo = self._unshown
            self._unshown = None
            if end - start > 2 * self.period:
                end = start + self.period
            self._put(start, end, self._out, _SDI_BIT[sdi])
            if self._has_sdo:
                self._put(start, end, self._out, _SDO_BIT[sdo])

    def show_last(self, now: int) -> None:
        """No edge may follow."""
        end = min(now, self._rose + self.period)
        self.show(max(end, self._rose + 1))
