"""The CLK/SDI/LE link layer over chunks, by the rules of `core.shift.link`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.shift.link import MEASURES, NEAR_LE, SPIKE_AMONG, SPIKE_RATIO
from ..core.timing import LONG_AGO, Spans
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch, levels_at
from .spans import tally_groups

Bits = NDArray[np.uint8]


class Lane(NamedTuple):
    """A data line's bit at each clock, and the spans that end in each segment."""

    sdi: Bits
    sdo: Bits | None
    spans: dict[int, Spans]


class Segments(NamedTuple):
    """A stretch, cut at LE's edges. Segment n is the clocks up to `stops[n]`, then edge n.

    `first_rise` is the first of those edges that rises. `clk` and `oe` are the levels at them.
    """

    clocks: Ticks
    le: Ticks
    first_rise: int
    stops: Ticks
    clk: Ticks
    oe: Ticks | None
    lanes: list[Lane]

    def rise(self, pulse: int) -> int:
        """The edge that begins a pulse. Pulse 0 is the one after LE's first fall."""
        return 2 - self.first_rise + 2 * pulse


def _bits_at(clocks: Ticks, places: Ticks, level: int) -> Bits:
    """A line's level at each clock, given the first clock that sees each of its edges."""
    levels = np.empty(len(places) + 1, np.uint8)
    levels[::2], levels[1::2] = level, level ^ 1
    lengths = np.empty(len(levels), np.int64)
    lengths[:-1], lengths[-1] = places, len(clocks)
    lengths[1:] -= places
    return levels.repeat(lengths)


class _Clocks:
    """A stretch's rising clocks. Where edges are dense, a table is quicker than a search."""

    def __init__(self, ticks: Ticks, stretch: Stretch) -> None:
        self.ticks, self._start, self._table = ticks, stretch.start, None
        asked = sum(len(line) for role in ("sdi", "sdo") for line in stretch.edges.get(role, ()))
        if 0 < stretch.end - stretch.start < 40 * asked:
            lengths = np.diff(ticks, prepend=stretch.start - 1, append=stretch.end + 1)
            self._table = np.arange(len(lengths), dtype=np.int32).repeat(lengths)

    def before(self, ticks: Ticks, inclusive: bool = False) -> Ticks:
        """How many come before each tick."""
        if self._table is None:
            return self.ticks.searchsorted(ticks, "right" if inclusive else "left")
        return self._table.take(ticks - (self._start - inclusive)).astype(np.int64)


class ChunkedShiftLink:
    """`least` is as `shortest_spans` gives it, and may be lowered as the decoding goes."""

    def __init__(self, least: dict[str, int]) -> None:
        self.least = dict(least)
        self._latest: dict[str, int] = {}  # of each kind of edge, before this stretch
        self._clk_tail = NO_EDGES

    def cut(self, stretch: Stretch) -> Segments:
        edges, levels = stretch.edges, stretch.levels
        (clk,), (le,) = edges["clk"], edges["le"]
        kinds = {"row": np.sort(np.concatenate(edges["row"])) if "row" in edges else NO_EDGES}
        for role in ("clk", "le", "oe"):
            (level,), (ticks,) = levels.get(role, [0]), edges.get(role, [NO_EDGES])
            kinds[role + "-rise"], kinds[role + "-fall"] = ticks[level::2], ticks[level ^ 1 :: 2]
        clocks = kinds["clk-rise"] = np.ascontiguousarray(kinds["clk-rise"])
        stops = clocks.searchsorted(le, "right")
        spans: dict[int, Spans] = {}
        for measure in self.least:
            if measure in MEASURES and "sdi" not in MEASURES[measure]:
                self._measure(spans, measure, MEASURES[measure], kinds, le)
            elif measure in NEAR_LE:
                self._near_le(spans, measure, kinds, le)
        self._spikes(spans, clk, le)
        _ties(spans, "le-tie", le, clocks, stops - 1, le)
        ranks = _Clocks(clocks, stretch)
        lanes = [self._lane(stretch, n, ranks, kinds, spans) for n in range(len(edges["sdi"]))]
        self._latest |= {kind: int(ticks[-1]) for kind, ticks in kinds.items() if len(ticks)}
        oe = levels_at(le, edges["oe"][0], levels["oe"][0]) if "oe" in edges else None
        clk_levels = levels_at(le, clk, levels["clk"][0])
        return Segments(clocks, le, levels["le"][0], stops, clk_levels, oe, lanes)

    def _lane(
        self,
        stretch: Stretch,
        lane: int,
        ranks: _Clocks,
        kinds: dict[str, Ticks],
        shared: dict[int, Spans],
    ) -> Lane:
        clocks, le, moves = kinds["clk-rise"], stretch.edges["le"][0], stretch.edges["sdi"][lane]
        spans = {index: dict(found) for index, found in shared.items()}
        places = ranks.before(moves)
        _ties(spans, "sdi-tie", moves, clocks, places, le)
        if "sdi-late" in self.least and len(moves):
            before = np.append(self._latest.get("clk-rise", LONG_AGO), clocks)[places]
            late = np.flatnonzero(moves - before < self.least["sdi-late"])
            high = levels_at(moves[late], stretch.edges["clk"][0], stretch.levels["clk"][0])
            ends, starts = moves[late[high > 0]], before[late[high > 0]]
            tally_groups(spans, "sdi-late", le.searchsorted(ends), starts, ends - starts)
        name = f"sdi {lane}"
        kinds[name] = moves
        for measure, kinds_between in (
            ("sdi-setup", (name, "clk-rise")),
            ("sdi-hold", ("clk-rise", name)),
        ):
            if measure in self.least:
                self._measure(spans, measure, kinds_between, kinds, le)
        sdo = None
        if "sdo" in stretch.edges:
            seen_by = ranks.before(stretch.edges["sdo"][lane], inclusive=True)
            sdo = _bits_at(clocks, seen_by, stretch.levels["sdo"][lane])
        return Lane(_bits_at(clocks, places, stretch.levels["sdi"][lane]), sdo, spans)

    def _measure(
        self,
        spans: dict[int, Spans],
        measure: str,
        between: tuple[str, str],
        kinds: dict[str, Ticks],
        le: Ticks,
    ) -> None:
        """Report the spans to each edge of one kind from the latest of another."""
        source, target = between
        ends = kinds[target]
        if not len(ends) or not self.least[measure]:
            return
        starts = np.concatenate(([self._latest.get(source, LONG_AGO)], kinds[source]))
        if source[:3] == target[:3]:  # edges of one line alternate
            skipped = int(len(starts) > 1 and starts[1] < ends[0])
            starts = starts[skipped : skipped + len(ends)]
        else:  # of edges in one sample, only SDI's counts as earlier than the other
            starts = starts[kinds[source].searchsorted(ends + source.startswith("sdi"))]
        lengths = ends - starts
        if lengths.min() < self.least[measure]:
            short = np.flatnonzero(lengths < self.least[measure])
            segments = le.searchsorted(ends[short])
            tally_groups(spans, measure, segments, starts[short], lengths[short])

    def _near_le(
        self, spans: dict[int, Spans], measure: str, kinds: dict[str, Ticks], le: Ticks
    ) -> None:
        kind, rises = NEAR_LE[measure], kinds["le-rise"]
        edges, earlier = kinds[kind], self._latest.get("le-rise", LONG_AGO)
        if not len(edges):
            return
        if self._latest.get(kind, LONG_AGO) < earlier:
            rises = np.append(earlier, rises)
        ends = edges.take(edges.searchsorted(rises), mode="clip")
        near = (ends >= rises) & (ends - rises < self.least[measure])
        near[:-1] &= ends[:-1] <= rises[1:]
        tally_groups(spans, measure, le.searchsorted(ends[near]), rises[near], (ends - rises)[near])

    def _spikes(self, spans: dict[int, Spans], clk: Ticks, le: Ticks) -> None:
        tail, longest = self._clk_tail, self.least["clk-spike"] - 1
        kept = 2 * SPIKE_AMONG + 1
        self._clk_tail = np.concatenate((tail, clk[-kept:]))[-kept:]
        if not len(clk) or (
            (clk[1:] - clk[:-1]).min(initial=longest + 1) > longest
            and (not len(tail) or clk[0] - tail[-1] > longest)
        ):
            return
        ticks = np.concatenate((tail, clk))
        lengths = np.diff(ticks)
        found = np.flatnonzero(lengths <= longest)
        found = found[found >= max(len(tail) - 1, 6)]  # with three of its level before it
        for back in range(2, kept, 2):
            before = lengths[np.maximum(found - back, found % 2)]
            found = found[before >= SPIKE_RATIO * lengths[found]]
        segments = le.searchsorted(ticks[found + 1])
        tally_groups(spans, "clk-spike", segments, ticks[found], lengths[found])


def _ties(
    spans: dict[int, Spans], measure: str, moves: Ticks, clocks: Ticks, places: Ticks, le: Ticks
) -> None:
    """Report the edges that share their sample with the clock at their place."""
    if len(clocks):
        ties = moves[clocks.take(places, mode="clip") == moves]
        tally_groups(spans, measure, le.searchsorted(ties), ties, np.zeros_like(ties))
