"""The spans between the shift bus's edges that `core.shift.link` reports, found over a chunk."""

from collections.abc import Iterator

import numpy as np

from ..core.chips.shift_measures import Measure
from ..core.shift.link_rules import MEASURES, NEAR_LE, is_just_before
from ..core.timing import FOREVER, LONG_AGO
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch
from .clocked import Clocked
from .spans import Tally, holds, tally

_NEVER = np.array([LONG_AGO, LONG_AGO])
_SHORTEST_PERIOD = 2  # in ticks: one high, and one low


class Edges:
    """One stretch's edges by kind, such as "clk-rise" or "sdi 0", and the spans between them.

    `earlier` has the last two edges of each kind before the stretch. A span is reported if it is
    shorter than its measure's `least`, in the segment where it ends.
    """

    def __init__(
        self, stretch: Stretch, row_moves: Ticks, earlier: dict[str, Ticks], least: dict[str, int]
    ) -> None:
        self._stretch, self._earlier, self._least = stretch, earlier, least
        self._le = stretch.edges["le"][0]
        self._kinds = {"row": row_moves}
        for role in ("clk", "le", "oe"):
            (level,), (ticks,) = stretch.levels.get(role, [0]), stretch.edges.get(role, [NO_EDGES])
            self._kinds[role + "-rise"] = ticks[level::2]
            self._kinds[role + "-fall"] = ticks[1 - level :: 2]
        for role in ("sdi", "sdo"):
            for lane, moves in enumerate(stretch.edges.get(role, [])):
                self._kinds[f"{role} {lane}"] = moves
        self.clocks = self._kinds["clk-rise"] = np.ascontiguousarray(self._kinds["clk-rise"])

    def latest(self) -> dict[str, Ticks]:
        """What is `earlier` for the next stretch."""
        return {
            kind: np.append(self._earlier.get(kind, _NEVER), ticks[-2:])[-2:]
            for kind, ticks in self._kinds.items()
        }

    def bus_spans(self, clk_before_le: Ticks, shortest_pulse: int) -> Iterator[Tally]:
        """Those that all lanes share. `clk_before_le` counts CLK's edges before each of LE's."""
        for measure, least in self._least.items():
            if measure in MEASURES and "sdi" not in MEASURES[measure]:
                if measure != Measure.CLK_PERIOD or 2 * shortest_pulse < least:
                    yield from self._too_short(measure, *MEASURES[measure])
            elif measure in NEAR_LE:
                yield from self._near_le(measure, clk_before_le)

    def setup_and_hold(self, lane: int) -> Iterator[Tally]:
        yield from self._too_short(Measure.SDI_SETUP, f"sdi {lane}", "clk-rise")
        yield from self._too_short(Measure.SDI_HOLD, "clk-rise", f"sdi {lane}")

    def sdi_at_the_rise(self, sdi: Clocked, leads: bool) -> Iterator[Tally]:
        """SDI's edges in a rising clock's sample, unless it `leads` the clock, and just after."""
        moves, clocks = sdi.odd_edges, self.clocks
        if not len(moves):
            return
        is_tie = np.zeros(len(moves), bool)
        if len(clocks):
            is_tie = clocks.take(sdi.next_clocks, mode="clip") == moves
        if not leads:
            ties = moves[is_tie]
            yield self.tally(Measure.SDI_TIE, ties, ties)
        least = self._least.get(Measure.SDI_LATE, 0)
        if least <= _SHORTEST_PERIOD and is_tie.all():  # then none is soon after the clock before
            return
        rises = self._clocks_before(sdi.next_clocks)
        is_late = moves - rises < least
        if is_late.any():
            is_still_high = self._falls_before(sdi.next_clocks) > moves
            is_late &= is_tie | is_still_high
            yield self.tally(Measure.SDI_LATE, rises[is_late], moves[is_late])

    def sdo_early(self, lane: int, sdo: Clocked) -> Ticks:
        """The indexes of the clocks whose answer SDO seems to give just before them."""
        least, window = self._least, self._least.get(Measure.SDO_EARLY)
        if not window or not len(self.clocks):
            return NO_EDGES
        # The first clock may follow an edge of the stretch before.
        found = np.append(0, sdo.next_clocks[sdo.next_clocks < len(self.clocks)])
        found = found[np.diff(found, prepend=-1) > 0]
        ticks, rose = self.clocks[found], self._clocks_before(found)
        fell = self._falls_before(found)
        moved = self._edge_before(f"sdo {lane}", ticks)
        moved_before = self._edge_before(f"sdo {lane}", ticks, back=2)
        is_early = (moved > fell) & holds(is_just_before, ticks - moved, fell - rose, window)
        if not is_early.any():
            return NO_EDGES
        is_spike = moved_before > fell
        is_spike &= holds(is_just_before, ticks - moved_before, fell - rose, window)
        answers_last_clock = moved - rose < least[Measure.SDO_SETTLED]
        answers_a_test = moved - self._edge_before("le-rise", ticks) < least[Measure.TEST_SETTLED]
        return np.asarray(found[is_early & ~(is_spike | answers_last_clock | answers_a_test)])

    def tally(self, measure: str, starts: Ticks, ends: Ticks) -> Tally:
        lengths = ends - starts
        if len(ends) <= len(self._le):
            return tally(measure, self._le.searchsorted(ends), starts, lengths)
        firsts = np.append(0, ends.searchsorted(self._le, "right"))  # of each segment
        counts = np.diff(firsts, append=len(ends))
        if lengths.min() < lengths.max():
            return tally(measure, np.arange(len(counts)).repeat(counts), starts, lengths)
        segments = np.flatnonzero(counts)  # with one length, these are tallied already
        firsts = firsts[segments]
        return Tally(measure, segments, lengths[firsts], starts[firsts], counts[segments])

    def _with_earlier(self, kind: str) -> Ticks:
        return np.concatenate((self._earlier.get(kind, _NEVER)[-1:], self._kinds[kind]))

    def _edges_at(self, kind: str, indexes: Ticks) -> Ticks:
        """Indexes below 0 are for the edges before the stretch. One past the last never comes."""
        own = self._kinds[kind]
        found = own.take(indexes, mode="clip") if len(own) else np.empty_like(indexes)
        # The indexes are in order.
        first, stop = indexes.searchsorted([0, len(own)])
        found[:first] = self._earlier.get(kind, _NEVER)[indexes[:first]]
        found[stop:] = FOREVER
        return found

    def _edge_before(self, kind: str, ticks: Ticks, back: int = 1) -> Ticks:
        return self._edges_at(kind, self._kinds[kind].searchsorted(ticks) - back)

    def _clocks_before(self, clocks: Ticks) -> Ticks:
        """For the clocks with these indexes."""
        return self._edges_at("clk-rise", clocks - 1)

    def _falls_before(self, clocks: Ticks) -> Ticks:
        return self._edges_at("clk-fall", clocks - 1 + self._stretch.levels["clk"][0])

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
            yield self.tally(measure, starts[short], ends[short])

    def _near_le(self, measure: str, clk_before_le: Ticks) -> Iterator[Tally]:
        """The first edge of a kind at or after each rise of LE, if it comes too soon."""
        kind, rises = NEAR_LE[measure], self._kinds["le-rise"]
        edges, levels = self._kinds[kind], self._stretch.levels
        if not len(edges):
            return
        if kind == "clk-fall":  # these are too many to search a second time
            nexts = (clk_before_le[levels["le"][0] :: 2] + levels["clk"][0]) // 2
        else:
            nexts = edges.searchsorted(rises)
        if self._earlier.get(kind, _NEVER)[-1] < self._earlier.get("le-rise", _NEVER)[-1]:
            rises, nexts = self._with_earlier("le-rise"), np.append(0, nexts)
        ends = edges[np.minimum(nexts, len(edges) - 1)]
        near = (ends >= rises) & (ends - rises < self._least[measure])
        near[:-1] &= ends[:-1] <= rises[1:]
        if near.any():
            yield self.tally(measure, rises[near], ends[near])


def _line_of(kind: str) -> str:
    return kind.partition("-")[0]
