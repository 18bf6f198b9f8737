"""The CLK/SDI/LE link layer over chunks, by the rules of `core.shift.link`."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.chips.shift_measures import Measure
from ..core.shift.link import MEASURES, NEAR_LE
from ..core.shift.spikes import SPIKE_AMONG, SPIKE_AMONG_AT_LEAST, is_spike
from ..core.timing import LONG_AGO
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch, levels_at
from .segments import Bits, LaneBits, Segments
from .spans import SpanTable, Tally, holds, tally

# A table of every tick is quicker than a search for each edge, up to so many ticks an edge.
_TICKS_WORTH_A_SEARCH = 40
# Highs and lows alternate, and a pulse is held against those of its own level.
_PULSES_BEFORE_A_SPIKE = 2 * SPIKE_AMONG_AT_LEAST
_KEPT_CLK_EDGES = 2 * SPIKE_AMONG + 1


class ChunkedShiftLink:
    """`least` is as `shortest_spans` gives it, and may be lowered as the decoding goes."""

    def __init__(self, least: dict[str, int]) -> None:
        self.least = dict(least)
        self._latest: dict[str, int] = {}  # of each kind of edge, before this stretch
        self._clk_tail = NO_EDGES

    def cut(self, stretch: Stretch, row_moves: Ticks, ghosts: Sequence[Tally]) -> Segments:
        """`row_moves` are the ticks at which the row changes. `ghosts` join the lanes' spans."""
        (clk,), (le,) = stretch.edges["clk"], stretch.edges["le"]
        edges = _Edges(stretch, row_moves, self._latest, self.least)
        clocks = edges.clocks
        bounds = np.concatenate(([0], clocks.searchsorted(le, "right"), [len(clocks)]))
        shared = [*edges.bus_spans(), self._spikes(clk, le)]
        shared.append(edges.ties(Measure.LE_TIE, le, bounds[1:-1] - 1))
        ranks = _ClockRanks(clocks, stretch)
        lanes = []
        for lane, moves in enumerate(stretch.edges["sdi"]):
            seen_by = ranks.before(moves)
            sdi = _bits_at(clocks, seen_by, stretch.levels["sdi"][lane])
            spans = [*shared, *edges.sdi_spans(lane, seen_by), *ghosts]
            sdo = None
            if "sdo" in stretch.edges:
                seen_by = ranks.before(stretch.edges["sdo"][lane], inclusive=True)
                sdo = _bits_at(clocks, seen_by, stretch.levels["sdo"][lane])
            lanes.append(LaneBits(sdi, sdo, SpanTable(spans, len(le) + 1)))
        self._latest |= edges.latest()
        oe = None
        if "oe" in stretch.edges:
            oe = levels_at(le, stretch.edges["oe"][0], stretch.levels["oe"][0])
        clk_levels = levels_at(le, clk, stretch.levels["clk"][0])
        return Segments(clocks, le, stretch.levels["le"][0], bounds, clk_levels, oe, lanes)

    def _spikes(self, clk: Ticks, le: Ticks) -> Tally:
        """CLK's pulses that are very short, and far shorter than those of their level before."""
        tail, longest = self._clk_tail, self.least[Measure.CLK_SPIKE] - 1
        ticks = np.concatenate((tail, clk))
        self._clk_tail = ticks[-_KEPT_CLK_EDGES:].copy()
        lengths = np.diff(ticks)
        found = np.flatnonzero(lengths <= longest)
        found = found[found >= max(len(tail) - 1, _PULSES_BEFORE_A_SPIKE)]
        for back in range(2, _KEPT_CLK_EDGES, 2):
            earliest_of_its_level = found % 2
            before = lengths[np.maximum(found - back, earliest_of_its_level)]
            found = found[holds(is_spike, lengths[found], before, longest)]
        return tally(
            Measure.CLK_SPIKE, le.searchsorted(ticks[found + 1]), ticks[found], lengths[found]
        )


class _Edges:
    """One stretch's edges by kind, such as "clk-rise", and the spans between them.

    `earlier` has the latest edge of each kind before the stretch. A span is tallied in the segment
    where it ends.
    """

    def __init__(
        self, stretch: Stretch, row_moves: Ticks, earlier: dict[str, int], least: dict[str, int]
    ) -> None:
        self._stretch, self._earlier, self._least = stretch, earlier, least
        self._le = stretch.edges["le"][0]
        self._kinds = {"row": row_moves}
        for role in ("clk", "le", "oe"):
            (level,), (ticks,) = stretch.levels.get(role, [0]), stretch.edges.get(role, [NO_EDGES])
            self._kinds[role + "-rise"] = ticks[level::2]
            self._kinds[role + "-fall"] = ticks[1 - level :: 2]
        for lane, moves in enumerate(stretch.edges["sdi"]):
            self._kinds[f"sdi {lane}"] = moves
        self.clocks = self._kinds["clk-rise"] = np.ascontiguousarray(self._kinds["clk-rise"])

    def latest(self) -> dict[str, int]:
        return {kind: int(ticks[-1]) for kind, ticks in self._kinds.items() if len(ticks)}

    def bus_spans(self) -> Iterator[Tally]:
        """Those that all lanes share."""
        for measure in self._least:
            if measure in MEASURES and "sdi" not in MEASURES[measure]:
                yield from self._too_short(measure, *MEASURES[measure])
            elif measure in NEAR_LE:
                yield from self._near_le(measure)

    def sdi_spans(self, lane: int, seen_by: Ticks) -> Iterator[Tally]:
        """`seen_by` has the first clock that sees each of the lane's edges."""
        kind = f"sdi {lane}"
        moves = self._kinds[kind]
        yield self.ties(Measure.SDI_TIE, moves, seen_by)
        if Measure.SDI_LATE in self._least and len(moves):
            yield self._late(moves, seen_by)
        yield from self._too_short(Measure.SDI_SETUP, kind, "clk-rise")
        yield from self._too_short(Measure.SDI_HOLD, "clk-rise", kind)

    def ties(self, measure: str, moves: Ticks, nearest_clocks: Ticks) -> Tally:
        """The edges that share their sample with a clock."""
        ties = NO_EDGES
        if len(self.clocks):
            ties = moves[self.clocks.take(nearest_clocks, mode="clip") == moves]
        return self._tally(measure, ties, ties)

    def _tally(self, measure: str, starts: Ticks, ends: Ticks) -> Tally:
        before_each_edge = ends.searchsorted(self._le, "right")
        in_each_segment = np.diff(before_each_edge, prepend=0, append=len(ends))
        segments = np.arange(len(in_each_segment)).repeat(in_each_segment)
        return tally(measure, segments, starts, ends - starts)

    def _with_earlier(self, kind: str) -> Ticks:
        return np.concatenate(([self._earlier.get(kind, LONG_AGO)], self._kinds[kind]))

    def _late(self, moves: Ticks, seen_by: Ticks) -> Tally:
        """SDI's edges just after a rising clock, with CLK still high."""
        rises = self._with_earlier("clk-rise")[seen_by]
        late = np.flatnonzero(moves - rises < self._least[Measure.SDI_LATE])
        clk = levels_at(moves[late], self._stretch.edges["clk"][0], self._stretch.levels["clk"][0])
        late = late[clk == 1]
        return self._tally(Measure.SDI_LATE, rises[late], moves[late])

    def _too_short(self, measure: str, source: str, target: str) -> Iterator[Tally]:
        """Of the spans to each edge of kind `target` from the latest of kind `source`."""
        ends, least = self._kinds[target], self._least.get(measure, 0)
        if not len(ends) or not least:
            return
        starts = self._with_earlier(source)
        if _line_of(source) == _line_of(target):  # its edges alternate, so no search is needed
            if len(starts) > 1 and starts[1] < ends[0]:
                starts = starts[1:]
            starts = starts[: len(ends)]
        elif source.startswith("sdi"):  # of edges in one sample, only SDI's counts as the earlier
            starts = starts[self._kinds[source].searchsorted(ends, "right")]
        else:
            starts = starts[self._kinds[source].searchsorted(ends, "left")]
        short = np.flatnonzero(ends - starts < least)
        if len(short):
            yield self._tally(measure, starts[short], ends[short])

    def _near_le(self, measure: str) -> Iterator[Tally]:
        """The first edge of a kind at or after each rise of LE, if it comes too soon."""
        kind, rises = NEAR_LE[measure], self._kinds["le-rise"]
        edges = self._kinds[kind]
        if not len(edges):
            return
        if self._earlier.get(kind, LONG_AGO) < self._earlier.get("le-rise", LONG_AGO):
            rises = self._with_earlier("le-rise")
        ends = edges.take(edges.searchsorted(rises), mode="clip")
        near = (ends >= rises) & (ends - rises < self._least[measure])
        near[:-1] &= ends[:-1] <= rises[1:]
        yield self._tally(measure, rises[near], ends[near])


def _line_of(kind: str) -> str:
    return kind.partition("-")[0]


class _ClockRanks:
    """Tells how many of a stretch's rising clocks come before a tick."""

    def __init__(self, clocks: Ticks, stretch: Stretch) -> None:
        self._clocks, self._start, self._table = clocks, stretch.start, None
        asked = sum(len(line) for role in ("sdi", "sdo") for line in stretch.edges.get(role, ()))
        if 0 < stretch.end - stretch.start < _TICKS_WORTH_A_SEARCH * asked:
            lengths = np.diff(clocks, prepend=stretch.start - 1, append=stretch.end + 1)
            self._table = np.arange(len(lengths), dtype=np.int32).repeat(lengths)

    def before(self, ticks: Ticks, inclusive: bool = False) -> Ticks:
        if self._table is None:
            return self._clocks.searchsorted(ticks, "right" if inclusive else "left")
        table = self._table[1:] if inclusive else self._table
        return table.take(ticks - self._start).astype(np.int64)


def _bits_at(clocks: Ticks, seen_by: Ticks, level: int) -> Bits:
    """A line's level at each clock, given the first clock that sees each of its edges."""
    levels = np.empty(len(seen_by) + 1, np.uint8)
    levels[::2], levels[1::2] = level, 1 - level
    return levels.repeat(np.diff(seen_by, prepend=0, append=len(clocks)))
