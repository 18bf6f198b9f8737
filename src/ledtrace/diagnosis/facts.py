"""What a capture amounts to, gathered as it is decoded, in a bounded amount of memory."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ..core.chips import Chip, ShiftChip
from ..core.events import DecodeWarning, Event, Fault, Frame, Latch, Readback
from ..core.settings import ShiftSettings
from ..engine.decoding import Decoding
from ..engine.lanes import lane_labels
from ..engine.one_wire_pipeline import OneWirePipeline
from ..engine.run import NO_ROW, Run
from ..engine.shift_pipeline import ShiftPipeline
from ..survey.stretch import Stretch
from .causes import tests_leds
from .commands import Commands
from .leds import LedMap
from .light.scan import ScanWatch
from .warned import Warned

_MOST_FRAME_SIZES = 64


class Facts:
    """Give it everything that `decoding.runs(facts.watch)` or `batches` yields.

    `candidates` are the chips that the capture may be of, if the user named none. `counts` has
    the events by type, with those of several lanes' latches once. `leds` is None for chips with
    no LED test, and `commands` for those that cannot take any. `frame_sizes` are in bits.
    """

    def __init__(self, decoding: Decoding, candidates: Sequence[Chip] = ()) -> None:
        self.decoding = decoding
        settings = decoding.settings
        self.named = not candidates
        self._candidates = list(candidates) or [settings.chip]
        self.counts: Counter[str] = Counter()
        self.warned = Warned(settings.chip.limits)
        self.leds: LedMap | None = None
        self.commands: Commands | None = None
        self.scan_watch = ScanWatch()
        self.tests_read = 0
        self.current_ma: float | None = None
        self.frame_sizes: set[int] = set()
        self._pixels = 0
        lanes = decoding.lanes()
        self._lanes = len(lanes)
        self._first_lane = lane_labels(lanes)[0]
        if isinstance(settings, ShiftSettings) and settings.chip.detects:
            widths = [x.width for x in self._candidates if isinstance(x, ShiftChip) and x.detects]
            self.leds = LedMap(lanes, settings.width, min([settings.width, *widths]))
        elif isinstance(settings, ShiftSettings) and settings.chip.transparent:
            self.commands = Commands()

    @property
    def candidates(self) -> list[Chip]:
        """Less those that decoding has ruled out: by the resets, the length, or a cleared bit."""
        chips, pipeline = self._candidates, self.decoding.pipeline
        if isinstance(pipeline, OneWirePipeline) and (timebase := self.decoding.capture.timebase):
            reset = min(lane.chain.shortest_reset for lane in pipeline.lanes)
            needed = [timebase.least(1000 * getattr(x, "reset_us", 0)) for x in chips]
            return [x for x, least in zip(chips, needed, strict=True) if least <= reset] or chips
        if self.leds:
            bits = self.chips * self.leds.width
            chips = [x for x in chips if bits % getattr(x, "width", 1) == 0] or chips
        return list(filter(tests_leds, chips)) if self.counts["fault"] else chips

    @property
    def widths(self) -> list[int]:
        """The numbers of outputs that a shift-register chip may have, the most first."""
        widths = {x.width for x in self.candidates if isinstance(x, ShiftChip) and x.id != "shift"}
        return sorted(widths, reverse=True) or [getattr(self.decoding.settings, "width", 0)]

    @property
    def chips(self) -> int:
        """The length of the chain, or of the longest one; 0 if there was no traffic."""
        pipeline = self.decoding.pipeline
        if isinstance(pipeline, ShiftPipeline):
            return max(x.record.length.bits // x.record.width for x in pipeline.chains)
        return getattr(pipeline, "chips", 0) or self._pixels

    def seconds(self, tick: int) -> float | None:
        timebase = self.decoding.capture.timebase
        return tick / timebase.rate if timebase else None

    def watch(self, stretch: Stretch) -> None:
        self.scan_watch.watch(stretch)

    def add(self, items: Iterable[Event | Run]) -> None:
        if self.leds and isinstance(self.decoding.pipeline, ShiftPipeline):
            self.leds.chains = self.decoding.pipeline.chains
        for item in items:
            if isinstance(item, Run):
                self._add_run(item)
            else:
                self._add_event(item)

    def _add_event(self, event: Event) -> None:
        counts = self.counts
        if isinstance(event, Latch):
            if event.lane != self._first_lane:
                return
            if event.current_ma and not event.gain_percent:
                self.current_ma = event.current_ma[0]
            if self.leds:
                self.leds.scanned.add(event.row)
            elif self.commands:
                self.commands.add(event)
        elif isinstance(event, Readback):
            self.tests_read += bool(event.detection)
        elif isinstance(event, Fault) and self.leds:
            self.leds.add(event)
        elif isinstance(event, DecodeWarning):
            self.warned.add(event, counts["latch"] + counts["frame"] // self._lanes)
        elif isinstance(event, Frame):
            self._pixels = max(self._pixels, len(event.pixels))
            if event.complete and len(self.frame_sizes) < _MOST_FRAME_SIZES:
                self.frame_sizes.add(event.bits)
        counts[event.type] += 1

    def _add_run(self, run: Run) -> None:
        self.counts["latch"] += len(run.starts)
        self.current_ma = run.current_ma
        for lane in run.lanes:
            if lane.reads is not None:
                self.counts["readback"] += len(run.starts)
                self.tests_read += int(run.detection.sum())
            if lane.faults and self.leds:
                self.counts["fault"] += len(lane.faults.starts)
                self.leds.add_run(run, lane)
        if self.leds and run.rows is not None:
            rows = np.bincount(run.rows[run.rows != NO_ROW])
            self.leds.scanned.update(np.flatnonzero(rows).tolist())
        elif self.commands:
            self.commands.add_run(run)
