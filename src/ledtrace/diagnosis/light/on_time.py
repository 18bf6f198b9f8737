"""The light of a shift-register board: each LED's on-time, and what the board showed."""

from collections.abc import Iterable

import numpy as np

from ...core.events import Event, Latch
from ...core.settings import ShiftSettings
from ...engine.decoding import Decoding
from ...engine.rows import WholeLatches
from ...engine.run import Run
from ...readers.capture import Ticks
from ...survey.stretch import Stretch
from .glances import StaticGlances
from .moments import Moments
from .outputs import MOST_OUTPUTS, Amounts, Outputs, Shown
from .refreshes import ScannedGlances
from .sampling import ALWAYS, OverTime, Window

_MOST_DOUBTS = 256


class Light:
    """Give it a decoding's stretches and events, then `finish`. It looks only within `window`.

    span      The ticks for which the outputs were known.
    lit       Those of them in which OE was low, with a row selected.
    doubts    A sample of the reasons of the latches that are not certain.
    moments   None where PWM cannot be told from a change: with neither rows nor a sample rate.
    """

    def __init__(
        self, decoding: Decoding, settings: ShiftSettings, window: Window = ALWAYS
    ) -> None:
        self.decoding = decoding
        self.settings = settings
        self.window = window
        self.span = 0
        self.lit = 0
        self.doubts: OverTime[str | None] = OverTime(_MOST_DOUBTS)
        self.moments = _moments_for(decoding)
        self._on: dict[int, Amounts] = {}  # by row
        self._outputs = Outputs(settings, len(decoding.records))
        self._whole_latches = WholeLatches(decoding.capture.timebase)
        self._ready: list[Stretch] = []

    @property
    def outputs(self) -> int:
        """The length of the longest chain."""
        return int(max(record.length.bits for record in self.decoding.records))

    def watch(self, stretch: Stretch) -> None:
        if self.decoding.survey.own_memory:
            return
        if stretch.fresh:
            self.finish()
            self._outputs = Outputs(self.settings, len(self.decoding.records))
        if self._outputs.wants_whole_pulses:
            self._ready += self._whole_latches.add(stretch)
        else:
            self._ready.append(stretch)

    def add(self, items: Iterable[Event | Run]) -> None:
        """A stretch is followed after its events, which may have told the chain's length."""
        for item in items:
            if isinstance(item, Run):
                for repeat in item.repeats:
                    self._note_doubt(repeat.event, repeat.starts)
            elif isinstance(item, Latch) and not item.certain:
                self._note_doubt(item, np.array([item.start]))
        self._follow()

    def finish(self) -> None:
        self._ready += self._whole_latches.rest()
        self._follow()
        if self.moments:
            self.moments.close()

    def rows(self) -> list[int]:
        """Those that were ever lit. A board with no rows has row 0."""
        return sorted(self._on)

    def on_time(self, row: int, outputs: int) -> Amounts:
        """In ticks, for each of a row's LEDs: lanes by outputs, from chip 0's OUT0."""
        found = np.zeros((len(self.decoding.records), outputs))
        if row in self._on:
            known = self._on[row][:, :outputs]
            found[:, : known.shape[1]] = known
        return found

    def _note_doubt(self, event: Event, starts: Ticks) -> None:
        if isinstance(event, Latch) and not event.certain:
            self.doubts.offer_all(starts, lambda _: event.reason)

    def _follow(self) -> None:
        ready, self._ready = self._ready, []
        for stretch in ready:
            first, last = np.clip(self.window, stretch.start, stretch.end).tolist()
            bits = min(self.outputs, MOST_OUTPUTS)
            for shown in self._outputs.follow(stretch, bits, np.array([first, last])):
                starts = shown.slots.starts
                if self.window != ALWAYS:
                    shown = shown.part((first <= starts) & (starts < last))
                if len(shown.known):
                    self._expose(shown)
            if self._outputs.since is not None:
                self.span += max(last - max(first, self._outputs.since), 0)

    def _expose(self, shown: Shown) -> None:
        rows = np.flatnonzero(np.bincount(shown.slots.rows[shown.known]))
        on, lit = shown.exposure(rows)
        self.lit += int(lit.sum())
        for place, row in enumerate(rows.tolist()):
            self._on[row] = self.on_time(row, shown.bits) + on[:, place]
        if self.moments:
            self.moments.add(shown)


def _moments_for(decoding: Decoding) -> Moments | None:
    timebase = decoding.capture.timebase
    if "row" in decoding.wiring:
        return Moments(ScannedGlances(timebase))
    return Moments(StaticGlances(timebase)) if timebase else None
