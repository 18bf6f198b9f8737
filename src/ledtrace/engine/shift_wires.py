"""From stretches of the shift bus's edges to segments with their rows. It knows no chain."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from ..core.chips.shift_measures import Measure
from ..core.rows import NO_ROW
from ..core.timing import Timebase
from ..readers.capture import NO_EDGES, Ticks
from ..survey.rows import row_track
from ..survey.stretch import Stretch
from .floating_le import LeNoiseFilter
from .rows import Rows, WholeLatches, find_rows, ghost_spans
from .segments import Segments
from .shift_link import ChunkedShiftLink
from .spans import Tally, tally


class Piece(NamedTuple):
    segments: Segments
    rows: Rows | None


class ShiftWires:
    """`least` and `leading` are as the link takes them. Unless it `scans`, rows are left out.

    `oe` is OE's level so far, or None if it is not probed; then `oe_was_low` is assumed.
    """

    def __init__(
        self,
        least: dict[str, int],
        leading: Collection[str],
        timebase: Timebase | None,
        opening: Stretch,
        scans: bool,
    ) -> None:
        self.link = ChunkedShiftLink(least, leading)
        self.le_noise = LeNoiseFilter(least[Measure.LE_NOISE])
        self.oe = opening.levels["oe"][0] if "oe" in opening.levels else None
        self.oe_was_low = not self.oe
        self._slack = timebase.slack if timebase else 1
        self._whole_latches = WholeLatches(timebase) if scans else None
        self._row_shown = NO_ROW

    def add(self, stretch: Stretch) -> Iterator[Piece]:
        """With rows, the last latch is held back until its row is known."""
        stretch = self.le_noise.clean(stretch)
        for ready in self._whole_latches.add(stretch) if self._whole_latches else [stretch]:
            yield self._cut(ready, data_ended=False)

    def held(self, data_ended: bool) -> Iterator[Piece]:
        """What was held back for a row that will not come now."""
        for stretch in self._whole_latches.rest() if self._whole_latches else []:
            yield self._cut(stretch, data_ended)

    def _cut(self, stretch: Stretch, data_ended: bool) -> Piece:
        if "oe" in stretch.edges:
            self.oe = stretch.levels_after()["oe"][0]
            self.oe_was_low |= len(stretch.edges["oe"][0]) > 0
        noise = self.le_noise.take_left_out(stretch.end)
        spans = [_tally(stretch, Measure.LE_NOISE, noise, np.zeros_like(noise))]
        if not self._whole_latches:
            return Piece(self.link.cut(stretch, NO_EDGES, spans), None)

        rows = find_rows(stretch, self._row_shown if data_ended else None)
        shown_at_rises = rows.shown[stretch.levels["le"][0] :: 2]
        if len(shown_at_rises):
            self._row_shown = int(shown_at_rises[-1])
        if "oe" in stretch.edges:
            spans.append(_tally(stretch, Measure.GHOST, *ghost_spans(stretch, self._slack)))
        return Piece(self.link.cut(stretch, row_track(stretch).ticks, spans), rows)


def _tally(stretch: Stretch, measure: str, starts: Ticks, lengths: Ticks) -> Tally:
    return tally(measure, stretch.edges["le"][0].searchsorted(starts), starts, lengths)
