"""The shift bus, from stretches of edges to events: a chain for each lane, on one link."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..core.cause import Cause
from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import ShiftSettings
from ..core.shift.chain import ShiftChain
from ..core.shift.link import shortest_spans
from ..core.shift.record import ShiftRecord
from ..core.timing import Timebase, windows
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch
from .feeder import Feeder
from .lanes import StepQueue, lane_labels, merge_lanes
from .pipeline import Pipeline
from .rows import Rows, WholeLatches, find_ghosts, find_rows, has_grey_scale_clock
from .run import NO_ROW, Run
from .segments import Segments
from .shift_link import ChunkedShiftLink
from .spans import Tally

# A piece of a stretch holds no more than this, so that its events take a bounded amount of memory.
_MOST_LE_EDGES = 8192
_MOST_LATCHED_BITS = 1 << 22


def rehearsed(
    settings: ShiftSettings, timebase: Timebase | None, opening: Stretch, survey: object = None
) -> list[ShiftChain]:
    """Each lane's chain, once it has been through the opening and measured what it could."""
    names = [""] * len(opening.edges["sdi"])
    pipeline = ShiftPipeline(settings, timebase, opening, names, survey=survey, rehearse=False)
    with suppress(LedtraceError):  # decoding will come to it
        for piece in opening.split(pipeline.cuts(opening)):
            pipeline.feed(piece)
            pipeline.take()
        pipeline.finish(opening.end)
    return pipeline.chains


survey = rehearsed  # COMPAT


class ShiftPipeline(Pipeline):
    """`lanes` are the data lines' names, and `records` gather what each has shown.

    If it may `rehearse` the opening, what that measures, such as the chain's length, holds from the
    first latch on. The plugins cannot look ahead in that way.
    """

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
        records: Sequence[ShiftRecord] | None = None,
        survey: object = None,
        rehearse: bool = True,
    ) -> None:
        levels = opening.levels
        origin = (opening.start, levels["clk"][0], levels["le"][0])
        measured: list[Any] = [None] * len(lanes)
        if rehearse:
            measured = [x.measured() for x in rehearsed(settings, timebase, opening, survey)]
        records = records or [ShiftRecord(settings.width) for _ in lanes]
        self.chains = [
            ShiftChain(settings, timebase, *origin, measured=known, record=record)
            for known, record in zip(measured, records, strict=True)
        ]
        self.grey_scale_clock = has_grey_scale_clock(opening)
        self._queues = [StepQueue(chain) for chain in self.chains]
        self._names = lane_labels(lanes)
        self._timebase = timebase
        self._link = ChunkedShiftLink(shortest_spans(settings.chip.limits, timebase))
        self._least_period = windows(settings.chip.limits, timebase).get("clk-period", (0, 0))[0]
        scans = "row" in levels and not self.grey_scale_clock
        self._whole_latches = WholeLatches(timebase) if scans else None
        self._oe = levels.get("oe", [None])[0]
        self._oe_was_low = not self._oe
        self._row_shown = NO_ROW
        self._ready: list[Event | Run] = []

    def cuts(self, stretch: Stretch) -> Ticks:
        """Each latch may hold as many bits as the chain, or as any burst."""
        (clk,), (le,) = stretch.edges["clk"], stretch.edges["le"]
        longest_burst = int(np.diff(clk.searchsorted(le), prepend=0).max(initial=1))
        bits = sum(
            max(chain.record.length.bits, chain.burst.count + longest_burst)
            for chain in self.chains
        )
        edges = min(max(_MOST_LATCHED_BITS // bits, 2), _MOST_LE_EDGES)
        return le[edges::edges]

    def feed(self, stretch: Stretch) -> None:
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
        ready, self._ready = self._ready, []
        return ready

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        for chain in self.chains:
            chain._out.report(cause, start, end, 1, **numbers)  # COMPAT: chain.report

    def warn(self, code: str, start: int, end: int, message: str) -> None:  # COMPAT
        for chain in self.chains:
            chain._out.warn(code, start, end, message)

    def _decode_held(self, ended: bool = False) -> None:
        """Decode what was held back for its row, which will now not come."""
        for piece in self._whole_latches.rest() if self._whole_latches else []:
            self._decode(piece, ended)

    def _decode(self, stretch: Stretch, ended: bool = False) -> None:
        self._link.least["clk-period"] = max(self._least_period, self.chains[0].unknown_periods())
        rows, row_moves, ghosts = None, NO_EDGES, []
        if self._whole_latches:
            rows = find_rows(stretch, self._row_shown if ended else None)
            shown = rows.shown[stretch.levels["le"][0] :: 2]
            self._row_shown = int(shown[-1]) if len(shown) else self._row_shown
            row_moves = np.sort(np.concatenate(stretch.edges["row"]))
            ghosts = self._ghosts(stretch)
        if "oe" in stretch.edges:
            self._oe = stretch.levels_after()["oe"][0]
            self._oe_was_low |= len(stretch.edges["oe"][0]) > 0
        self._feed_segments(self._link.cut(stretch, row_moves, ghosts), rows)

    def _ghosts(self, stretch: Stretch) -> list[Tally]:
        if "oe" not in stretch.edges:
            return []
        found = find_ghosts(stretch, self._timebase.slack if self._timebase else 1)
        rows = [(n, x[1], *found[n][x]) for n in found for x in found[n]]
        return [Tally("ghost", *np.array(rows, np.int64).reshape(-1, 4).T)]

    def _feed_segments(self, segments: Segments, rows: Rows | None) -> None:
        feeder = Feeder(segments, rows)
        edges, steps = len(segments.le), segments.whole_steps()
        if edges < segments.rise(0):  # LE does not fall
            self._feed(feeder, 0, edges + 1)
            return
        self._feed(feeder, 0, segments.rise(0))
        self._end_step()
        for step in range(steps):
            self._feed(feeder, segments.rise(step), segments.rise(step + 1))
            self._end_step()
        self._feed(feeder, segments.rise(steps), edges + 1)

    def _feed(self, feeder: Feeder, first: int, stop: int, with_sdo: bool = True) -> None:
        for index, chain in enumerate(self.chains):
            feeder.feed(chain, index, first, stop, with_sdo)

    def _end_step(self) -> None:
        for queue in self._queues:
            queue.end_step()
        while all(queue.has_step() for queue in self._queues):
            self._ready += merge_lanes([queue.take_step() for queue in self._queues], self._names)
