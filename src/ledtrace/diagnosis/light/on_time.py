"""The light of a shift-register board: each LED's on-time, and what the board showed."""

from collections.abc import Iterable

import numpy as np

from ...core.events import Event, Latch
from ...core.settings import ShiftSettings
from ...engine.decoding import Decoding
from ...engine.rows import WholeLatches
from ...engine.run import Run
from ...engine.shift_pipeline import ShiftPipeline
from ...survey.stretch import Stretch
from .glances import ScannedGlances, StaticGlances
from .moments import Moments
from .outputs import MOST_OUTPUTS, Amounts, Outputs, Shown
from .sampling import ALWAYS, OverTime, Window


class Light:
    """Give it a decoding's stretches and events, then `finish`. It looks only within `window`.

    The outputs were known for `span` ticks, and OE was low for `lit` of them. `outputs` is the
    chain's length. `doubts` samples the reasons of the latches that are not certain.
    """

    def __init__(
        self, decoding: Decoding, settings: ShiftSettings, window: Window = ALWAYS
    ) -> None:
        self.decoding, self.settings, self.window = decoding, settings, window
        self.span = self.lit = self.outputs = 0
        self.grey_scale_clock = False
        self.doubts: OverTime[str | None] = OverTime(256)
        timebase = decoding.capture.timebase
        self.moments: Moments | None = None
        if "row" in decoding.wiring:
            self.moments = Moments(ScannedGlances(timebase))
        elif timebase:
            self.moments = Moments(StaticGlances(timebase))
        self._on: dict[int, Amounts] = {}
        self._lanes = len(decoding.lanes())
        self._outputs = Outputs(settings, self._lanes)
        self._whole = WholeLatches(timebase)
        self._ready: list[Stretch] = []

    def watch(self, stretch: Stretch) -> None:
        if stretch.fresh:
            self.finish()
            self._outputs = Outputs(self.settings, self._lanes)
        self._ready += self._whole.add(stretch) if self._outputs.wants_whole_pulses else [stretch]

    def add(self, items: Iterable[Event | Run]) -> None:
        """A stretch is followed after its events, which may have told the chain's length."""
        for item in items:
            if isinstance(item, Latch) and not item.certain:
                self._doubt(item)
        pipeline = self.decoding.pipeline
        if isinstance(pipeline, ShiftPipeline):
            self.grey_scale_clock |= pipeline.grey_scale_clock
            self.outputs = max(chain.length.bits for chain in pipeline.chains) or self.outputs
        self._follow()

    def _doubt(self, latch: Latch) -> None:
        self.doubts.offer(latch.start, lambda: latch.reason)

    def finish(self) -> None:
        self._ready += self._whole.rest()
        self._follow()
        if self.moments:
            self.moments.close()

    def _follow(self) -> None:
        ready, self._ready = self._ready, []
        first, last = self.window
        for stretch in [] if self.grey_scale_clock else ready:
            cuts = np.clip(self.window, stretch.start, stretch.end)
            for shown in self._outputs.follow(stretch, min(self.outputs, MOST_OUTPUTS), cuts):
                if self.window != ALWAYS:
                    shown = shown.part((first <= shown.slots.starts) & (shown.slots.starts < last))
                if len(shown.known):
                    self._expose(shown)
            if self._outputs.since is not None:
                self.span += max(int(cuts[1] - max(cuts[0], self._outputs.since)), 0)

    def _expose(self, shown: Shown) -> None:
        rows = np.flatnonzero(np.bincount(shown.slots.rows[shown.known]))
        on, lit = shown.exposure(rows)
        self.lit += int(lit.sum())
        for place, row in enumerate(rows.tolist()):
            self._on[row] = self.on_time(row, shown.bits) + on[:, place]
        if self.moments:
            self.moments.add(shown)

    def rows(self) -> list[int]:
        """Those that were ever lit. A board with no rows has row 0."""
        return sorted(self._on)

    def on_time(self, row: int, outputs: int) -> Amounts:
        """In ticks, for each of a row's LEDs: lanes by outputs, from chip 0's OUT0."""
        found = np.zeros((self._lanes, outputs))
        if row in self._on:
            found[:, : self._on[row].shape[1]] = self._on[row][:, :outputs]
        return found
