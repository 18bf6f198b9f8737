"""The link layer of the CLK/SDI/LE bus, an edge at a time. It knows wires and no chips.

Within one sample, SDI and OE take their new values first, then comes CLK's edge, then LE's.
SDO moves some 20 ns after CLK rises, often within the same sample, so it is read a sample before.
"""

from collections import deque
from collections.abc import Sequence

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

# Each of these is the first edge of a kind in the same sample as LE's rise, or just after it.
NEAR_LE = {"fall-tie": "clk-fall", "oe-tie": "oe-fall", "row-tie": "row"}
_SKEW_NS = 5  # between an analyzer's channels

# "sdi-late" is an edge of SDI so soon after a rising clock, with CLK still high.
LATE_SDI_NS = 15
# "clk-spike" is a pulse of one sample or under 15 ns, and at most a third as long as each of so
# many pulses of its level before it.
SPIKE_RATIO, SPIKE_AMONG = 3, 8
_SPIKE_NS = 15

# A clock period of this many samples or fewer may hide lost clocks.
COARSE_PERIOD = 2

_MOST_GATHERED = 256


def longest_spike(timebase: "Timebase | None") -> int:
    return max(timebase.slack, timebase.ticks(_SPIKE_NS) - 1) if timebase else 1


def is_spike(length: int, usual: int, longest: int) -> bool:
    """Whether a pulse is no longer than `longest_spike`, and far shorter than its line's usual."""
    return length <= longest and SPIKE_RATIO * length <= usual


def shortest_spans(limits: "Sequence[Limit]", timebase: "Timebase | None") -> "dict[str, int]":
    """For each measure worth taking, the shortest span that the link need not report."""
    found = windows(limits, timebase)
    least = {measure: found[measure][0] for measure in MEASURES if measure in found}
    coarse = (COARSE_PERIOD + 1) * (timebase.slack if timebase else 1)
    least["clk-period"] = max(least.get("clk-period", 0), coarse + 1)
    least["clk-spike"] = longest_spike(timebase) + 1
    if timebase:
        least["sdi-late"] = timebase.ticks(LATE_SDI_NS) + 1
    for limit in limits:
        if limit.measure == "detection":  # these bear only on a chip with an LED test
            # An LED has passed only if its test certainly had time enough.
            least["detection"] = timebase.ticks(limit.min_ns) + timebase.slack if timebase else 1
            least["fall-tie"] = int(_SKEW_NS / timebase.ns(1)) + 1 if timebase else 1
            least["row-tie"] = timebase.least(limit.min_ns) + 1 if timebase else 1
            least["oe-tie"] = 1
    return least


class Sink:
    """What both forms of the link tell."""

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        """Rising clocks with no LE edge among them, and the bits at them ("" without SDO).

        `spans` holds what was outside its window (see `timing`), and the clocks that shared their
        sample with another edge, as "sdi-tie" and "le-tie". It may come with no clocks.
        """

    def address(self, row: int, shown: "int | None") -> None:
        """The row at the LE rise that is told next, and the first that its data lights."""

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        """LE moved, with CLK and OE at these levels. OE is None if it is not probed."""


class ShiftLink:
    """Call the edge methods in time order, and within a sample in the order they stand here."""

    def __init__(self, sink: Sink, least: "dict[str, int]", oe: "int | None") -> None:
        self._sink = sink
        self._least = {measure: least.get(measure, 0) for measure in MEASURES}
        self._least.update({name: least.get(name, 0) for name in NEAR_LE})
        self._spike, self._late = least["clk-spike"], least.get("sdi-late", 0)
        self._pulses = [deque(maxlen=SPIKE_AMONG) for _ in "01"]  # type: list[deque[int]]
        self._row_moved = LONG_AGO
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

    def _near_le(self, measure: str, before: int, tick: int) -> None:
        if before < self._le_rose:
            self._measure(measure, self._le_rose, tick)

    def _clk_pulse(self, level: int, start: int, length: int) -> None:
        earlier = self._pulses[level]
        if length < self._spike and len(earlier) > 2 and SPIKE_RATIO * length <= min(earlier):
            tally(self._spans, "clk-spike", start, length)
        if start > 0:
            earlier.append(length)

    def row_edge(self, tick: int) -> None:
        self._near_le("row-tie", self._row_moved, tick)
        self._row_moved = tick

    def sdi_edge(self, tick: int, clk: int = 0) -> None:
        """`clk` is CLK's level in that sample. Unless `needs_sdi_edges`, only those with CLK high
        are needed."""
        self._sdi_moved = tick
        if clk and tick - self._rise < self._late:
            tally(self._spans, "sdi-late", self._rise, tick - self._rise)
        if self._fine:
            self._measure("sdi-hold", self._rise, tick)

    def oe_edge(self, tick: int, level: int) -> None:
        """Unless `needs_oe_edges`, those long after LE's rise may be told late, or in part."""
        self.oe = level
        if level:
            self._measure("oe-low", self._oe_fell, tick)
            self._measure("detection", self._le_rose, tick)
        else:
            self._near_le("oe-tie", self._oe_fell, tick)
            self._oe_fell = tick
            self.lit = True

    def clk_fall(self, tick: int) -> None:
        """Unless `needs_falls`, one may be left out if LE is low, though it may end a spike."""
        if self._le_rose > self._fall:
            self._near_le("fall-tie", self._fall, tick)
        self._fall = tick
        self._clk_pulse(1, self._rise, tick - self._rise)
        self._measure("clk-high", self._rise, tick)

    def clk_rise(self, tick: int, sdi: str, sdo: str) -> None:
        if tick - self._rise < self._period:
            self._measure("clk-period", self._rise, tick)
        if self._fall > self._rise:
            self._clk_pulse(0, self._fall, tick - self._fall)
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
        if len(times) >= _MOST_GATHERED:
            self.flush()

    def clk_rises(self, times: "Sequence[int]", sdi: str, sdo: str) -> None:
        """Clocks about which there is nothing to report, with no other edge told among them."""
        self._rise = times[-1]
        self._times += times
        self._sdi += sdi
        self._sdo += sdo
        if len(self._times) >= _MOST_GATHERED:
            self.flush()

    def le_edge(self, tick: int, level: int, clk: int) -> None:
        if tick == self._rise:
            tally(self._spans, "le-tie", tick, 0)
        if level:
            self._le_rose = tick
            edges = (self._fall, self._oe_fell, self._row_moved)
            if tick in edges:
                for measure, edge in zip(("fall-tie", "oe-tie", "row-tie"), edges):
                    if edge == tick:
                        self._measure(measure, tick, tick)
        self.flush()
        self._sink.le_edge(tick, clk, self.oe)

    def flush(self) -> None:
        """Hand on what has been gathered. Call it when the clock rests, and at the end."""
        if self._times or self._spans:
            gathered = (self._times, self._sdi, self._sdo, self._spans)
            self._times, self._sdi, self._sdo, self._spans = [], "", "", {}
            self._sink.clocks(*gathered)
