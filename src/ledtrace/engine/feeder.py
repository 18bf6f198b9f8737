"""Telling the chains of a stretch's segments one by one, as the plain link would."""

from collections.abc import Sequence

from ..core.shift.chain import ShiftChain
from .rows import Rows
from .run import NO_ROW
from .shift_link import Segments
from .spans import as_text


class Feeder:
    def __init__(self, segments: Segments, rows: Rows | None, chains: Sequence[ShiftChain]) -> None:
        self.segments, self.rows = segments, rows
        self._chains = chains
        self._next = 0  # the segment

    def feed_to(self, stop: int, with_sdo: bool = True) -> None:
        """Feed the segments before `stop`. The one after LE's last edge has no edge."""
        segments, first, self._next = self.segments, self._next, max(stop, self._next)
        if first >= stop:
            return
        begin = int(segments.stops[first - 1]) if first else 0
        stops = (segments.stops[first:stop] - begin).tolist()
        le, clk = segments.le[first:stop].tolist(), segments.clk[first:stop].tolist()
        oe = [None] * len(le) if segments.oe is None else segments.oe[first:stop].tolist()
        if stop > len(segments.le):
            stops.append(len(segments.clocks) - begin)
        rows = shown = []
        if self.rows:
            rows, shown = (column[first:stop].tolist() for column in self.rows)
        part = slice(begin, begin + stops[-1])
        times = segments.clocks[part].data  # as a memoryview, it slices quickly into plain ints
        for chain, lane in zip(self._chains, segments.lanes, strict=True):
            sdi, spans, at = as_text(lane.sdi[part]), lane.spans, 0
            sdo = as_text(lane.sdo[part]) if with_sdo and lane.sdo is not None else ""
            for n, end in enumerate(stops):
                if at < end or first + n in spans:
                    chain.clocks(times[at:end], sdi[at:end], sdo[at:end], spans.get(first + n, {}))
                at = end
                if n < len(le):
                    if rows and (first + n + segments.first_rise) % 2 == 0:
                        chain.address(rows[n], None if shown[n] == NO_ROW else shown[n])
                    chain.le_edge(le[n], clk[n], oe[n])

    def catch_up(self, rise: int) -> None:
        """Give the chains a run's last latch, which rose at that edge, for its after-effects."""
        self._next = rise
        self.feed_to(rise + 2, with_sdo=False)
        for chain in self._chains:
            chain.take()
