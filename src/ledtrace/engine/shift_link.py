"""The CLK/SDI/LE link layer over chunks, by the rules of `core.shift.link`."""

from collections.abc import Collection, Sequence

import numpy as np

from ..core.chips.shift_measures import Measure
from ..core.shift.leading import leads
from ..core.shift.spikes import SPIKE_AMONG, SPIKE_AMONG_AT_LEAST, is_spike
from ..core.timing import FOREVER
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch
from .clocked import clock_in
from .search import count_before
from .segments import LaneBits, Segments
from .shift_spans import Edges
from .spans import SpanTable, Tally, holds, tally

# Highs and lows alternate, and a pulse is held against those of its own level.
_PULSES_BEFORE_A_SPIKE = 2 * SPIKE_AMONG_AT_LEAST
_KEPT_CLK_EDGES = 2 * SPIKE_AMONG + 1


def leading_roles(opening: Stretch, assumed: bool) -> set[str]:
    """Those of "sdi" and "le" whose edges come before the clocks whose sample they share."""
    clocks = np.append(opening.edges["clk"][0][opening.levels["clk"][0] :: 2], FOREVER)
    found = set()
    for role in ("sdi", "le"):
        edges = np.concatenate(opening.edges[role])
        to_next_clock = clocks[clocks.searchsorted(edges - 1)] - edges
        early, tied, late = (int((to_next_clock == ticks).sum()) for ticks in (1, 0, -1))
        if leads(early, tied, late, len(edges), assumed):
            found.add(role)
    return found


class ChunkedShiftLink:
    """`least` is as `shortest_spans` gives it. `leading` is as `leading_roles` does."""

    def __init__(self, least: dict[str, int], leading: Collection[str] = ()) -> None:
        self._least = dict(least)
        self._leading = leading
        self._earlier: dict[str, Ticks] = {}  # as `Edges` takes them
        self._clk_tail = NO_EDGES

    def report_periods_under(self, ticks: int) -> None:
        self._least[Measure.CLK_PERIOD] = ticks

    def cut(self, stretch: Stretch, row_moves: Ticks, spans: Sequence[Tally]) -> Segments:
        """`row_moves` are the ticks at which the row changes. `spans` join the link's own."""
        (clk,), (le,) = stretch.edges["clk"], stretch.edges["le"]
        (clk_level,), (le_level,) = stretch.levels["clk"], stretch.levels["le"]
        edges = Edges(stretch, row_moves, self._earlier, self._least)

        # Count CLK's edges before each of LE's. One in the same sample is taken to be the first.
        before = count_before(clk, le)
        together = clk.take(before, mode="clip") == le if len(clk) else np.zeros(len(le), bool)
        is_tie = together & ((before + clk_level) % 2 == 0)  # CLK was low, so that edge rises
        if "le" in self._leading:
            together &= ~is_tie
            is_tie[:] = False
        counted = before + together
        bounds = np.concatenate(([0], (counted + 1 - clk_level) // 2, [len(edges.clocks)]))

        shortest_pulse, spikes = self._clk_pulses(clk, le)
        shared = [*edges.bus_spans(before, shortest_pulse), *spikes, *spans]
        shared.append(edges.tally(Measure.LE_TIE, le[is_tie], le[is_tie]))
        lanes = self._lanes(stretch, edges, shared)
        self._earlier = edges.latest()
        oe = None
        if "oe" in stretch.edges:
            oe = (count_before(stretch.edges["oe"][0], le + 1) + stretch.levels["oe"][0]) % 2
        return Segments(edges.clocks, le, le_level, bounds, (counted + clk_level) % 2, oe, lanes)

    def _lanes(self, stretch: Stretch, edges: Edges, shared: list[Tally]) -> list[LaneBits]:
        clocked = clock_in(stretch, edges.clocks, max(self._least.get(Measure.SDI_LATE, 0), 1))
        count, segments = len(stretch.edges["sdi"]), len(stretch.edges["le"][0]) + 1
        lanes = []
        for lane, sdi in enumerate(clocked[:count]):
            spans = [*shared, *edges.setup_and_hold(lane)]
            spans += edges.sdi_at_the_rise(sdi, "sdi" in self._leading)
            sdo = None
            if "sdo" in stretch.edges:
                sdo = clocked[count + lane].bits
                early = edges.sdo_early(lane, clocked[count + lane])
                sdo[early] ^= 1  # the bit is its level before that edge
            lanes.append(LaneBits(sdi.bits, sdo, SpanTable(spans, segments)))
        return lanes

    def _clk_pulses(self, clk: Ticks, le: Ticks) -> tuple[int, list[Tally]]:
        """The length of CLK's shortest pulse, and the spikes: those that are very short, and far
        shorter than the ones of their level before them."""
        tail, longest = self._clk_tail, self._least[Measure.CLK_SPIKE] - 1
        seam = np.concatenate((tail, clk[:1]))
        self._clk_tail = np.concatenate((tail, clk[-_KEPT_CLK_EDGES:]))[-_KEPT_CLK_EDGES:]
        shortest = min(int(np.diff(ticks).min(initial=FOREVER)) for ticks in (seam, clk))
        if shortest > longest:
            return shortest, []
        ticks = np.concatenate((tail, clk))
        lengths = np.diff(ticks)
        # Few are short beside the last of their level, so only those are held against the others.
        found = np.flatnonzero(holds(is_spike, lengths[2:], lengths[:-2], longest)) + 2
        found = found[found >= max(len(tail) - 1, _PULSES_BEFORE_A_SPIKE)]
        for back in range(4, _KEPT_CLK_EDGES, 2):
            earliest_of_its_level = found % 2
            before = lengths[np.maximum(found - back, earliest_of_its_level)]
            found = found[holds(is_spike, lengths[found], before, longest)]
        segments = le.searchsorted(ticks[found + 1])
        return shortest, [tally(Measure.CLK_SPIKE, segments, ticks[found], lengths[found])]
