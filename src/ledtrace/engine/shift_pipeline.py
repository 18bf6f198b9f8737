"""The shift bus, from stretches of edges to events: a chain for each lane, on one link."""

from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np

from ..core.cause import Cause
from ..core.chips.shift_measures import Measure
from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.rows import NO_ROW
from ..core.settings import ShiftSettings
from ..core.shift.chain import Measured, ShiftChain
from ..core.shift.link import shortest_spans
from ..core.shift.record import ShiftRecord
from ..core.shift.view import Board
from ..core.timing import Timebase, windows
from ..readers.capture import NO_EDGES, Ticks
from ..survey.result import Survey
from ..survey.rows import row_track
from ..survey.stretch import Stretch
from .fast.passage import FastPath
from .fast.steps import Steps
from .feeder import Feeder
from .floating_le import LeNoiseFilter
from .lanes import Lanes
from .pipeline import Pipeline
from .rows import Rows, WholeLatches, find_rows, ghost_spans
from .run import Run
from .search import count_before
from .segments import Segments
from .shift_link import ChunkedShiftLink, leading_roles
from .spans import Tally, tally

# A piece of a stretch holds no more than this, so that its events take a bounded amount of memory.
_MOST_LE_EDGES = 32768
_MOST_LATCHED_BITS = 1 << 20


def _rehearse(
    settings: ShiftSettings,
    timebase: Timebase | None,
    opening: Stretch,
    survey: Survey | None,
    leading: Collection[str],
) -> list[Measured]:
    """What each lane's chain measures on its way through the opening."""
    names = [""] * len(opening.edges["sdi"])
    pipeline = ShiftPipeline(
        settings, timebase, opening, names, None, survey, rehearse=False, leading=leading
    )
    with suppress(LedtraceError):  # decoding will come to it
        for piece in opening.split(pipeline.cuts(opening)):
            pipeline.feed(piece)
            pipeline.take()
        pipeline.finish(opening.end)
    return [chain.measured() for chain in pipeline.chains]


def _tally(stretch: Stretch, measure: str, starts: Ticks, lengths: Ticks) -> Tally:
    return tally(measure, stretch.edges["le"][0].searchsorted(starts), starts, lengths)


class ShiftPipeline(Pipeline):
    """`lanes` are the data lines' names, and `records` gather what each has shown.

    If it may `rehearse` the opening, what that shows holds from the first latch on: the chain's
    length, for one, and the roles that are `leading` the clock. The plugins cannot look ahead so.
    """

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
        records: Sequence[ShiftRecord] | None = None,
        survey: Survey | None = None,
        rehearse: bool = True,
        leading: Collection[str] = (),
    ) -> None:
        levels = opening.levels
        origin = (opening.start, levels["clk"][0], levels["le"][0])
        own_memory = survey is not None and survey.own_memory
        board = Board(own_memory, panel="row" in levels or len(lanes) > 1)
        measured: Sequence[Measured | None] = [None] * len(lanes)
        if rehearse:
            leading = leading_roles(opening, assumed=own_memory)
            measured = _rehearse(settings, timebase, opening, survey, leading)
        records = records or [ShiftRecord(settings.width) for _ in lanes]
        self.chains = [
            ShiftChain(settings, timebase, *origin, measured=known, record=record, board=board)
            for known, record in zip(measured, records, strict=True)
        ]
        self._lanes = Lanes(self.chains, lanes)
        self._fast_path = FastPath(self._lanes, timebase)
        self._timebase = timebase
        least = shortest_spans(settings.chip.limits, timebase)
        self._le_noise = LeNoiseFilter(least[Measure.LE_NOISE])
        self._link = ChunkedShiftLink(least, leading)
        least_period, _ = windows(settings.chip.limits, timebase).get(Measure.CLK_PERIOD, (0, 0))
        self._least_period = least_period
        scans = "row" in levels and not own_memory
        self._whole_latches = WholeLatches(timebase) if scans else None
        self._oe = levels.get("oe", [None])[0]
        self._oe_was_low = not self._oe
        self._row_shown = NO_ROW

    def cuts(self, stretch: Stretch) -> Ticks:
        """Each latch may hold as many bits as the chain, or as any burst."""
        (clk,), le = stretch.edges["clk"], self._le_noise.kept_edges(stretch)
        # A clock takes at least two ticks. That bound mostly saves counting them.
        edges = self._edges_a_piece(int(np.diff(le, prepend=stretch.start).max(initial=0)) // 2)
        if edges < min(len(le), _MOST_LE_EDGES):
            edges = self._edges_a_piece(int(np.diff(count_before(clk, le), prepend=0).max()) // 2)
        return le[edges::edges]

    def _edges_a_piece(self, longest_burst: int) -> int:
        bits = sum(
            max(chain.record.length.bits, chain.burst.count + longest_burst + 1)
            for chain in self.chains
        )
        latches = max(_MOST_LATCHED_BITS // bits, 1)
        return min(2 * latches, _MOST_LE_EDGES)

    def feed(self, stretch: Stretch) -> None:
        stretch = self._le_noise.clean(stretch)
        for piece in self._whole_latches.add(stretch) if self._whole_latches else [stretch]:
            self._decode(piece)

    def rest(self) -> None:
        self._decode_held()
        for chain in self.chains:
            chain.pause()
        self._end_step()

    def finish(self, end: int) -> None:
        self._decode_held(ended=True)
        for chain in self.chains:
            chain.finish(end, self._oe, self._oe_was_low)
        self._end_step()

    def break_off(self, end: int) -> None:
        self._decode_held(ended=True)
        for chain in self.chains:
            chain.break_off(end, self._oe, self._oe_was_low)
        self._end_step()

    def take(self) -> list[Event | Run]:
        return self._lanes.take()

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        for chain in self.chains:
            chain.report(cause, start, end, 1, **numbers)

    def _decode_held(self, ended: bool = False) -> None:
        """Decode what was held back for its row, which will now not come."""
        for piece in self._whole_latches.rest() if self._whole_latches else []:
            self._decode(piece, ended)

    def _decode(self, stretch: Stretch, ended: bool = False) -> None:
        unknown_periods = self.chains[0].unknown_periods()
        self._link.report_periods_under(max(self._least_period, unknown_periods))
        noise = self._le_noise.take_left_out(stretch.end)
        spans = [_tally(stretch, Measure.LE_NOISE, noise, np.zeros_like(noise))]
        rows, row_moves = None, NO_EDGES
        if self._whole_latches:
            rows = find_rows(stretch, self._row_shown if ended else None)
            shown = rows.shown[stretch.levels["le"][0] :: 2]
            self._row_shown = int(shown[-1]) if len(shown) else self._row_shown
            row_moves = row_track(stretch).ticks
            if "oe" in stretch.edges:
                ghosts = ghost_spans(stretch, self._timebase.slack if self._timebase else 1)
                spans.append(_tally(stretch, Measure.GHOST, *ghosts))
        if "oe" in stretch.edges:
            self._oe = stretch.levels_after()["oe"][0]
            self._oe_was_low |= len(stretch.edges["oe"][0]) > 0
        self._feed_segments(self._link.cut(stretch, row_moves, spans), rows)

    def _feed_segments(self, segments: Segments, rows: Rows | None) -> None:
        """The rest of the step in hand, the whole steps, and the start of another."""
        feeder, count = Feeder(segments, rows), len(segments.le) + 1
        if count <= segments.rise(0):  # LE does not fall
            self._lanes.feed(feeder, 0, count)
            return
        self._lanes.feed(feeder, 0, segments.rise(0))
        self._end_step()
        self._fast_path.feed(Steps(segments, rows, self.chains[0].settings.chip), feeder)
        self._lanes.feed(feeder, segments.rise(segments.whole_steps()), count)

    def _end_step(self) -> None:
        self._lanes.end_step()
        self._lanes.give()
