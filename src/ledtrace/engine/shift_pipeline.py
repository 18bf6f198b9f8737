"""The shift bus, from stretches of edges to events: a chain for each lane, on one link."""

from contextlib import suppress

import numpy as np

from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.settings import ShiftSettings
from ..core.shift.chain import ShiftChain
from ..core.shift.evidence import MODE_AFTER_GAP
from ..core.shift.link import shortest_spans
from ..core.timing import Timebase, windows
from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .feeder import Feeder
from .lanes import lane_labels, merge_lanes
from .pipeline import Pipeline
from .plain import WIDTHS, PlainLatches
from .rows import Rows, WholeLatches, find_ghosts, find_rows, has_grey_scale_clock
from .run import NO_ROW, Run
from .shift_link import ChunkedShiftLink, Segments

_MOST_LE_EDGES = 8192
_MOST_LATCHED_BITS = 1 << 22
# Fewer plain latches in a row than this are quicker one by one.
LEAST_RUN = 8


def survey(
    settings: ShiftSettings, timebase: Timebase | None, opening: Stretch
) -> list[ShiftChain]:
    """Each lane's chain, once it has been through the opening and measured what it could."""
    pipeline = ShiftPipeline(settings, timebase, opening, [""] * len(opening.edges["sdi"]), False)
    with suppress(LedtraceError):  # decoding will come to it
        for piece in opening.split(pipeline.cuts(opening)):
            pipeline.feed(piece)
            pipeline.take()
        pipeline.finish(opening.end)
    return pipeline.chains


class ShiftPipeline(Pipeline):
    """`lanes` are the data lines' names. With `grey_scale_clock`, rows mean nothing to a latch."""

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
        surveys: bool = True,
    ) -> None:
        levels = opening.levels
        first = (opening.start, levels["clk"][0], levels["le"][0])
        surveyed = survey(settings, timebase, opening) if surveys else [None] * len(lanes)
        self.chains = [ShiftChain(settings, timebase, *first, None, chain) for chain in surveyed]
        self.grey_scale_clock = has_grey_scale_clock(opening)
        self._names = lane_labels(lanes)
        self._timebase = timebase
        self._link = ChunkedShiftLink(shortest_spans(settings.chip.limits, timebase))
        self._period = windows(settings.chip.limits, timebase).get("clk-period", (0, 0))[0]
        scans = "row" in levels and not self.grey_scale_clock
        self._whole_latches = WholeLatches(timebase) if scans else None
        self._oe = levels.get("oe", [None])[0]
        self._shown = NO_ROW
        self._lit = not self._oe
        self._ready: list[Event | Run] = []
        self._most = 8 * LEAST_RUN  # latches to look at for the next run
        self._patience = 1

    def follow(self, before: "ShiftPipeline") -> None:
        """Go on after a gap in the data."""
        for chain, earlier in zip(self.chains, before.chains, strict=True):
            chain.modes.mode = earlier.modes.mode
            chain.tests.record = earlier.tests.record
            chain.lose(MODE_AFTER_GAP)

    def cuts(self, stretch: Stretch) -> Ticks:
        """Each latch may hold as many bits as any burst."""
        (clk,), (le,) = stretch.edges["clk"], stretch.edges["le"]
        longest = int(np.diff(clk.searchsorted(le), prepend=0).max(initial=0))
        bits = max(max(x.length.bits, x.register.burst.count + longest, 1) for x in self.chains)
        step = min(max(_MOST_LATCHED_BITS // bits // len(self.chains), 2), _MOST_LE_EDGES)
        return le[step::step]

    def feed(self, stretch: Stretch) -> None:
        for piece in self._whole_latches.add(stretch) if self._whole_latches else [stretch]:
            self._decode(piece)

    def _release(self, ended: bool = False) -> None:
        for piece in self._whole_latches.rest() if self._whole_latches else []:
            self._decode(piece, ended)

    def rest(self) -> None:
        self._release()
        for chain in self.chains:
            chain.pause()

    def finish(self, end: int) -> None:
        self._release(ended=True)
        for chain in self.chains:
            chain.finish(end, self._oe, self._lit)

    def take(self) -> list[Event | Run]:
        self._collect()
        ready, self._ready = self._ready, []
        return ready

    def warn(self, code: str, start: int, end: int, message: str) -> None:
        for chain in self.chains:
            chain.warn(code, start, end, message)

    def _collect(self) -> None:
        self._ready += merge_lanes([chain.take() for chain in self.chains], self._names)

    def _decode(self, stretch: Stretch, ended: bool = False) -> None:
        unknown = self.chains[0].bus.timing.unknown_periods()
        self._link.least["clk-period"] = max(self._period, unknown)
        if self.grey_scale_clock:
            stretch = stretch._replace(edges={r: x for r, x in stretch.edges.items() if r != "row"})
        segments = self._link.cut(stretch)
        rows = self._scan(stretch, segments, ended) if self._whole_latches else None
        if "oe" in stretch.edges:
            self._oe = stretch.levels["oe"][0] ^ len(stretch.edges["oe"][0]) & 1
            self._lit |= len(stretch.edges["oe"][0]) > 0
        feeder = Feeder(segments, rows, self.chains)
        if self.chains[0].length.width in WIDTHS:
            self._feed_with_runs(feeder)
        feeder.feed_to(len(segments.le) + 1)

    def _scan(self, stretch: Stretch, segments: Segments, ended: bool) -> Rows:
        """Find each latch's row, and add the ghosts to the segments."""
        rows = find_rows(stretch, self._shown if ended else None)
        self._shown = int(np.append(self._shown, rows.shown[segments.first_rise :: 2])[-1])
        if "oe" in stretch.edges:
            ghosts = find_ghosts(stretch, self._timebase.slack if self._timebase else 1)
            for lane in segments.lanes:
                for index, found in ghosts.items():
                    lane.spans.setdefault(index, {}).update(found)
        return rows

    def _feed_with_runs(self, feeder: Feeder) -> None:
        """Where a run cannot start, the next try comes after ever more latches."""
        segments, chains, plain = feeder.segments, self.chains, None
        pulse, pulses = 1, (len(segments.le) + segments.first_rise) // 2 - 1
        while pulse + LEAST_RUN <= pulses:
            feeder.feed_to(segments.rise(pulse))
            size, count = chains[0].length.bits, 0
            if all(chain.length.bits == size and chain.is_steady() for chain in chains):
                if not plain or plain.size != size:
                    plain = PlainLatches(segments, feeder.rows, chains, self._timebase)
                count = plain.count(pulse, self._most)
            self._most = min(8 * max(count, LEAST_RUN), _MOST_LE_EDGES)
            if plain and count >= LEAST_RUN:
                self._collect()
                self._ready.append(plain.take(pulse, count, self._names))
                pulse, self._patience = pulse + count, 1
                feeder.catch_up(segments.rise(pulse - 1))
            else:
                pulse, self._patience = pulse + count + self._patience, min(2 * self._patience, 32)
