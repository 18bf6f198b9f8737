"""The shift bus, from stretches of edges to events: a chain for each lane, on one link."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.cause import Cause
from ..core.chips.shift_measures import Measure
from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import ShiftSettings
from ..core.shift.chain import Measured, ShiftChain
from ..core.shift.link_rules import shortest_spans
from ..core.shift.record import ShiftRecord
from ..core.shift.view import Board
from ..core.timing import Timebase, windows
from ..readers.capture import Ticks
from ..survey.result import Survey
from ..survey.stretch import Stretch
from .feeder import Feeder
from .lanes import Lanes
from .pipeline import Pipeline
from .run import Run
from .search import count_before
from .shift_link import leading_roles
from .shift_wires import Piece, ShiftWires

if TYPE_CHECKING:
    from .fast.passage import FastPath

# In a piece with no more steps than this, the fast path could skip none.
FEW_STEPS = 16
# A piece of a stretch holds no more than this, so that its events take a bounded amount of memory.
_MOST_LE_EDGES = 32768
_MOST_LATCHED_BITS = 1 << 20


class Foresight(NamedTuple):
    """What a capture's opening shows, which then holds from the first latch on: the roles that are
    `leading` the clock, and what each lane's chain `measured`. The plugins have none of it."""

    leading: Collection[str] = ()
    measured: Sequence[Measured] = ()


def _rehearse(
    settings: ShiftSettings, timebase: Timebase | None, opening: Stretch, survey: Survey | None
) -> Foresight:
    """Decode the opening once, only for what the chains measure on the way."""
    leading = leading_roles(opening, assumed=survey is not None and survey.own_memory)
    names = [""] * len(opening.edges["sdi"])
    pipeline = ShiftPipeline(settings, timebase, opening, names, None, survey, Foresight(leading))
    with suppress(LedtraceError):  # decoding will come to it
        for piece in opening.split(pipeline.cuts(opening)):
            pipeline.feed(piece)
            pipeline.take()
        pipeline.finish(opening.end)
    return Foresight(leading, [chain.measured() for chain in pipeline.chains])


class ShiftPipeline(Pipeline):
    """`lanes` are the data lines' names, and `records` gather what each has shown.

    Unless it is given its `foresight`, it rehearses the opening for that.
    """

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
        records: Sequence[ShiftRecord] | None = None,
        survey: Survey | None = None,
        foresight: Foresight | None = None,
    ) -> None:
        if foresight is None:
            foresight = _rehearse(settings, timebase, opening, survey)
        levels, limits = opening.levels, settings.chip.limits
        origin = (opening.start, levels["clk"][0], levels["le"][0])
        own_memory = survey is not None and survey.own_memory
        board = Board(own_memory, panel="row" in levels or len(lanes) > 1)
        self.chains = [
            ShiftChain(
                settings,
                timebase,
                *origin,
                measured=foresight.measured[lane] if foresight.measured else None,
                record=records[lane] if records else None,
                board=board,
            )
            for lane in range(len(lanes))
        ]
        self._lanes = Lanes(self.chains, lanes)
        self._timebase = timebase
        scans = "row" in levels and not own_memory  # such chips' rows run apart from their data
        least = shortest_spans(limits, timebase)
        self._wires = ShiftWires(least, foresight.leading, timebase, opening, scans)
        self._least_period, _ = windows(limits, timebase).get(Measure.CLK_PERIOD, (0, 0))

    def cuts(self, stretch: Stretch) -> Ticks:
        """Each latch may hold as many bits as the chain, or as any burst."""
        (clk,), le = stretch.edges["clk"], self._wires.le_noise.kept_edges(stretch)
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
        # Once the chains know how the clock is sampled, only periods that break a limit matter.
        telling = self.chains[0].unknown_periods()
        self._wires.link.report_periods_under(max(self._least_period, telling))
        self._decode(self._wires.add(stretch))

    def rest(self) -> None:
        self._decode(self._wires.held(data_ended=False))
        for chain in self.chains:
            chain.pause()
        self._end_step()

    def finish(self, end: int) -> None:
        self._decode(self._wires.held(data_ended=True))
        for chain in self.chains:
            chain.finish(end, self._wires.oe, self._wires.oe_was_low)
        self._end_step()

    def break_off(self, end: int) -> None:
        self._decode(self._wires.held(data_ended=True))
        for chain in self.chains:
            chain.break_off(end, self._wires.oe, self._wires.oe_was_low)
        self._end_step()

    def take(self) -> list[Event | Run]:
        return self._lanes.take()

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        for chain in self.chains:
            chain.report(cause, start, end, 1, **numbers)

    def _decode(self, pieces: Iterable[Piece]) -> None:
        """Each has the rest of the step in hand, some whole steps, and the start of another."""
        for segments, rows in pieces:
            feeder, count = Feeder(segments, rows), len(segments.le) + 1
            if count <= segments.rise(0):  # LE does not fall
                self._lanes.feed(feeder, 0, count)
                continue
            self._lanes.feed(feeder, 0, segments.rise(0))
            self._end_step()
            if segments.whole_steps() <= FEW_STEPS:
                self._lanes.judge_steps(feeder, segments)
            else:
                self._fast_path.feed(segments, rows, feeder)
            self._lanes.feed(feeder, segments.rise(segments.whole_steps()), count)

    @cached_property
    def _fast_path(self) -> "FastPath":
        """A short capture has no use for it, and starts sooner without."""
        from .fast.passage import FastPath

        return FastPath(self._lanes, self._timebase)

    def _end_step(self) -> None:
        self._lanes.end_step()
        self._lanes.give()
