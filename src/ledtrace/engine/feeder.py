"""Telling a chain of a stretch's segments one by one, as the link in the core would."""

from ..core.rows import NO_ROW
from ..core.shift.chain import ShiftChain
from .rows import Rows
from .segments import Segments
from .spans import as_text


class Feeder:
    """It reads its columns through memoryviews, which give plain ints quickly."""

    def __init__(self, segments: Segments, rows: Rows | None) -> None:
        self._lanes = segments.lanes
        self._first_rise = segments.first_rise
        self._clocks = segments.clocks.data
        self._bounds = segments.bounds.data
        self._le = segments.le.data
        self._clk = segments.clk.data
        self._oe = None if segments.oe is None else segments.oe.data
        self._rows = None if rows is None else (rows.at_edge.data, rows.shown.data)

    def feed(self, chain: ShiftChain, lane_index: int, first: int, stop: int) -> None:
        """Feed the segments from `first` to before `stop`."""
        lane = self._lanes[lane_index]
        for segment in range(first, stop):
            begin, end = self._bounds[segment], self._bounds[segment + 1]
            spans = lane.spans.report(segment)
            if begin < end or spans:
                sdi = as_text(lane.sdi[begin:end])
                sdo = "" if lane.sdo is None else as_text(lane.sdo[begin:end])
                chain.clocks(self._clocks[begin:end], sdi, sdo, spans)
            if segment < len(self._le):
                self._feed_edge(chain, segment)

    def _feed_edge(self, chain: ShiftChain, edge: int) -> None:
        if self._rows and edge % 2 == self._first_rise:
            at_edge, shown = self._rows
            chain.address(_row(at_edge[edge]), _row(shown[edge]))
        oe = None if self._oe is None else self._oe[edge]
        chain.le_edge(self._le[edge], self._clk[edge], oe)


def _row(row: int) -> int | None:
    return None if row == NO_ROW else row
