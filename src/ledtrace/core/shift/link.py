"""The link layer of the CLK/SDI/LE bus, an edge at a time. It knows wires and no chips.

Within one sample, SDI and OE take their new values first, then comes CLK's edge, then LE's.
SDO moves some 20 ns after CLK rises, often within the same sample, so it is read a sample before.
"""

from collections.abc import Iterable, Sequence

from ..timing import LONG_AGO, Limit, Spans, Timebase, tally, windows

# Each measure that the link takes runs to an edge from the latest edge of another kind.
MEASURES = {
    "clk-period": ("clk-rise", "clk-rise"),
    "clk-high": ("clk-rise", "clk-fall"),
    "clk-low": ("clk-fall", "clk-rise"),
    "sdi-setup": ("sdi", "clk-rise"),
    "sdi-hold": ("clk-rise", "sdi"),
    "oe-low": ("oe-fall", "oe-rise"),
    "detection": ("le-rise", "oe-rise"),
}

# A clock period of this many samples or fewer may hide lost clocks.
COARSE_PERIOD = 2

# Plugin hosts may never say that data has ended, and a readback needs no latch after it. So with
# SDO, clocks are handed on a byte at a time.
_WITH_SDO, _WITHOUT_SDO = 8, 256


def shortest_spans(limits: "Iterable[Limit]", timebase: "Timebase | None") -> "dict[str, int]":
    """For each measure worth taking, the shortest span that the link need not report."""
    found = windows(limits, timebase)
    least = {measure: found[measure][0] for measure in MEASURES if measure in found}
    coarse = (COARSE_PERIOD + 1) * (timebase.slack if timebase else 1)
    least["clk-period"] = max(least.get("clk-period", 0), coarse + 1)
    return least


class Sink:
    """What both forms of the link tell."""

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        """Rising clocks with no LE edge among them, and the bits at them ("" without SDO).

        `spans` holds what was outside its window (see `timing`), and the clocks that shared their
        sample with another edge, as "sdi-tie" and "le-tie". It may come with no clocks.
        """

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        """LE moved, with CLK and OE at these levels. OE is None if it is not probed."""


class ShiftLink:
    """Call the edge methods in time order, and within a sample in the order they stand here."""

    def __init__(self, sink: Sink, least: "dict[str, int]", oe: "int | None") -> None:
        self._sink = sink
        self._least = {measure: least.get(measure, 0) for measure in MEASURES}
        self._period = self._least["clk-period"]
        self._fine = any(measure in least for measure in ("clk-low", "sdi-setup", "sdi-hold"))
        self.needs_falls = "clk-high" in least or "clk-low" in least
        self.needs_sdi_edges = "sdi-setup" in least or "sdi-hold" in least
        self.needs_oe_edges = "oe-low" in least
        self.oe = oe
        self.lit = not oe  # whether OE has been low so far, or is not probed
        self._rise = self._fall = self._sdi_moved = self._oe_fell = self._le_rose = LONG_AGO
        self._times = []  # type: list[int]
        self._sdi = ""
        self._sdo = ""
        self._spans = {}  # type: Spans

    def _measure(self, measure: str, start: int, end: int) -> None:
        if end - start < self._least[measure]:
            tally(self._spans, measure, start, end - start)

    def sdi_edge(self, tick: int) -> None:
        """Unless `needs_sdi_edges`, only those in the sample of a rising clock are needed."""
        self._sdi_moved = tick
        if self._fine:
            self._measure("sdi-hold", self._rise, tick)

    def oe_edge(self, tick: int, level: int) -> None:
        """Unless `needs_oe_edges`, those long after LE's rise may be told late, or in part."""
        self.oe = level
        if level:
            self._measure("oe-low", self._oe_fell, tick)
            self._measure("detection", self._le_rose, tick)
        else:
            self._oe_fell = tick
            self.lit = True

    def clk_fall(self, tick: int) -> None:
        """May be left out unless `needs_falls`."""
        self._fall = tick
        self._measure("clk-high", self._rise, tick)

    def clk_rise(self, tick: int, sdi: str, sdo: str) -> None:
        if tick - self._rise < self._period:
            self._measure("clk-period", self._rise, tick)
        if self._fine:
            self._measure("clk-low", self._fall, tick)
            self._measure("sdi-setup", self._sdi_moved, tick)
        if tick == self._sdi_moved:
            tally(self._spans, "sdi-tie", tick, 0)
        self._rise = tick
        times = self._times
        times.append(tick)
        self._sdi += sdi
        if sdo:
            self._sdo += sdo
        if len(times) == (_WITH_SDO if sdo else _WITHOUT_SDO):
            self.flush()

    def le_edge(self, tick: int, level: int, clk: int) -> None:
        if tick == self._rise:
            tally(self._spans, "le-tie", tick, 0)
        if level:
            self._le_rose = tick
        self.flush()
        self._sink.le_edge(tick, clk, self.oe)

    def flush(self) -> None:
        """Hand on what has been gathered. Call it at the end of the data."""
        if self._times or self._spans:
            gathered = (self._times, self._sdi, self._sdo, self._spans)
            self._times, self._sdi, self._sdo, self._spans = [], "", "", {}
            self._sink.clocks(*gathered)
