"""The CLK/SDI/LE link layer over chunks. `core.shift.link` states the rules."""

from itertools import repeat

import numpy as np

from ..core.shift.link import MEASURES, Sink
from ..core.timing import LONG_AGO, Spans
from ..readers.capture import NO_EDGES, Ticks
from .spans import as_text, tally_groups


def _bits_at(clocks: Ticks, places: Ticks, level: int) -> str:
    """A line's level at each clock, given the first clock that sees each of its edges."""
    levels = np.empty(len(places) + 1, np.uint8)
    levels[::2], levels[1::2] = level, level ^ 1
    return as_text(levels.repeat(np.diff(places, prepend=0, append=len(clocks))))


def _levels_at(ticks: Ticks, edges: Ticks, level: int) -> list[int]:
    levels: list[int] = ((edges.searchsorted(ticks, "right") + level) & 1).tolist()
    return levels


class ChunkedShiftLink:
    """`levels` and each chunk's edges are by role; OE and SDO may be missing."""

    def __init__(self, sink: Sink, least: dict[str, int], levels: dict[str, int]) -> None:
        self._sink = sink
        self._least = least
        self.levels = dict(levels)
        self.lit = not levels.get("oe")
        self._latest = {MEASURES[measure][0]: LONG_AGO for measure in least}

    def feed(self, edges: dict[str, Ticks]) -> None:
        levels = self.levels
        clk, le, oe = edges["clk"], edges["le"], edges.get("oe", NO_EDGES)
        rises = np.ascontiguousarray(clk[levels["clk"] :: 2])
        sdi_places = rises.searchsorted(edges["sdi"])
        stops = rises.searchsorted(le, "right")
        sdi = _bits_at(rises, sdi_places, levels["sdi"])
        sdo = ""
        if "sdo" in levels:
            sdo = _bits_at(rises, rises.searchsorted(edges["sdo"], "right"), levels["sdo"])
        spans = self._measure(edges, rises)
        if len(rises):
            for measure, moved, places in (
                ("sdi-tie", edges["sdi"], sdi_places),
                ("le-tie", le, stops - 1),
            ):
                ties = moved[rises.take(places, mode="clip") == moved]
                tally_groups(spans, measure, le.searchsorted(ties), ties, np.zeros_like(ties))
        self.lit |= len(oe) > 0

        clocks, le_edge, first = self._sink.clocks, self._sink.le_edge, 0
        times = rises.data  # as a memoryview, it slices quickly and gives plain ints
        for index, stop, edge, clk_level, oe_level in zip(
            range(len(le)),
            stops.tolist(),
            le.tolist(),
            _levels_at(le, clk, levels["clk"]),
            _levels_at(le, oe, levels["oe"]) if "oe" in levels else repeat(None),
            strict=False,
        ):
            if first < stop or index in spans:
                clocks(times[first:stop], sdi[first:stop], sdo[first:stop], spans.get(index, {}))
            le_edge(edge, clk_level, oe_level)
            first = stop
        clocks(times[first:], sdi[first:], sdo[first:], spans.get(len(le), {}))
        for role in levels:
            levels[role] ^= len(edges[role]) & 1

    def _measure(self, edges: dict[str, Ticks], rises: Ticks) -> dict[int, Spans]:
        """The spans that are too short, by the segment in which they end."""
        kinds = {"sdi": edges["sdi"]}
        for role in ("clk", "le", "oe"):
            level, ticks = self.levels.get(role, 0), edges.get(role, NO_EDGES)
            kinds[role + "-rise"], kinds[role + "-fall"] = ticks[level::2], ticks[level ^ 1 :: 2]
        kinds["clk-rise"] = rises
        spans: dict[int, Spans] = {}
        for measure, least in self._least.items():
            source, target = MEASURES[measure]
            ends = kinds[target]
            if not len(ends):
                continue
            starts = np.concatenate(([self._latest[source]], kinds[source]))
            if source[:3] == target[:3]:  # edges of one line alternate
                skipped = int(len(starts) > 1 and starts[1] < ends[0])
                starts = starts[skipped : skipped + len(ends)]
            else:  # of edges in one sample, only SDI's counts as earlier than the other
                starts = starts[kinds[source].searchsorted(ends + (source == "sdi"))]
            lengths = ends - starts
            if lengths.min() < least:
                short = np.flatnonzero(lengths < least)
                segments = edges["le"].searchsorted(ends[short])
                tally_groups(spans, measure, segments, starts[short], lengths[short])
        for kind in self._latest:
            if len(kinds[kind]):
                self._latest[kind] = int(kinds[kind][-1])
        return spans
