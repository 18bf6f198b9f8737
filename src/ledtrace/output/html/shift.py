"""What the report says of a shift-register board: its picture, its latches and its currents."""

from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...core.events import Event, Latch
from ...core.settings import ShiftSettings
from ...core.shift.currents import drives_outputs
from ...core.wording import hex_words, latch_facts
from ...diagnosis.facts import Facts
from ...diagnosis.light.board import Board, Looks, looks_of
from ...diagnosis.light.on_time import Light
from ...diagnosis.light.sampling import OverTime
from ...engine.lanes import lane_labels
from ...engine.run import Run, RunLane
from ...survey.stretch import Stretch
from ..drawing import encoded
from ..phrases import when
from ..picture import spans_of
from ..png import data_uri
from .grids import Grid, Mark, health_grid, marks_on, on_time_grid
from .timeline import COLUMNS, Timeline, most_lines, over_time

_OFF, _ON, _UNKNOWN = (24, 28, 38, 255), (255, 196, 61, 255), (0, 0, 0, 0)
_PALETTE = np.array([_OFF, _ON, _UNKNOWN], np.uint8)
_MOST_LISTED = 100
_MOST_WORDS = 16


class Drawn(NamedTuple):
    """`moments` have a picture's URI, with a pixel for each LED, and when it was shown."""

    board: Board
    moments: list[tuple[str, str]]
    marks: list[Mark]
    more: bool
    notes: list[str]


class ShiftView:
    """`listed` has the first latches. `why_not` is set where there is no picture."""

    def __init__(self, facts: Facts, settings: ShiftSettings) -> None:
        self.light = Light(facts.decoding, settings)
        self.listed: list[tuple[str, str, str]] = []
        self.why_not = ""
        self.width = settings.width
        self._facts, self._settings = facts, settings
        self._looks: Looks | None = None
        names = facts.decoding.lanes()
        self._lanes = lane_labels(names)
        self._lines = most_lines(len(names))
        self._chips = -(-self._lines // self.width)  # those in a timeline
        # On a scanned board, the latches over time are only the rows going by.
        self._states: dict[str | None, OverTime[list[int | None]]] = {
            lane: OverTime(2 * COLUMNS)
            for lane in self._lanes
            if "row" not in facts.decoding.wiring
        }
        self._gains: dict[tuple[str | None, int], tuple[float | None, float | None]] = {}

    def watch(self, stretch: Stretch) -> None:
        self.light.watch(stretch)

    def add(self, items: list[Event | Run]) -> None:
        self.light.add(items)
        for item in items:
            if isinstance(item, Latch):
                self._add_latch(item)
            elif isinstance(item, Run):
                for lane in item.lanes if self._states else []:
                    self._add_run(item, lane)
            if len(self.listed) < _MOST_LISTED:
                events = item.events() if isinstance(item, Run) else [item]
                latches = [event for event in events if isinstance(event, Latch)]
                self.listed += map(self._listing, latches[: _MOST_LISTED - len(self.listed)])

    def _add_latch(self, latch: Latch) -> None:
        for chip, percent in enumerate(latch.gain_percent or []):
            milliamps = latch.current_ma[chip] if latch.current_ma else None
            self._gains[latch.lane, chip] = (percent, milliamps)
        if self._states and drives_outputs(latch):
            self._states[latch.lane].offer(latch.start, lambda: latch.words[: self._chips])

    def _add_run(self, run: Run, lane: RunLane) -> None:
        words = lane.words[:, : self._chips]
        self._states[lane.name].offer_all(run.starts, lambda index: words[index].tolist())

    def _listing(self, latch: Latch) -> tuple[str, str, str]:
        words = hex_words(latch.words[:_MOST_WORDS], self.width)
        lane = f"{latch.lane}: " if latch.lane else ""
        more = " ..." * (len(latch.words) > _MOST_WORDS)
        return when(latch), lane + words + more, latch_facts(latch)

    def finish(self) -> None:
        self.light.finish()
        try:
            self._looks = looks_of(self.light)
        except LedtraceError as error:
            self.why_not = str(error)

    def picture(self) -> Drawn | None:
        if not (looks := self._looks):
            return None
        uris = [data_uri(encoded(looks.board.image(x), linear=False)) for x in looks.moments]
        moments = list(zip(uris, spans_of(self._facts.decoding, looks), strict=True))
        marks = marks_on(looks.board, self._facts.leds) if self._facts.leds else []
        return Drawn(looks.board, moments, marks, looks.more, looks.notes)

    def health(self) -> Grid | None:
        return health_grid(self._facts.leds) if self._facts.leds else None

    def on_time(self) -> Grid | None:
        return on_time_grid(self.light, self._lanes)

    def timelines(self) -> list[tuple[str | None, Timeline]]:
        found = []
        for lane, states in self._states.items():
            chips = max((len(words) for _, words in states.items), default=0)
            if chips:
                width = min(self.width, self._lines)
                text = "".join(
                    "2" * width if word is None else f"{word:0{width}b}"[: -width - 1 : -1]
                    for _, words in states.items
                    for word in words + [None] * (chips - len(words))
                )
                codes = np.frombuffer(text.encode(), np.uint8).reshape(-1, chips * width) - ord("0")
                ticks, colours = (
                    [tick for tick, _ in states.items],
                    _PALETTE[codes[:, : self._lines]],
                )
                found.append((lane, over_time(ticks, colours, self._facts.decoding.end)))
        return found

    def _current(self, lane: str | None, chip: int) -> str:
        """What a lit output of a chip draws, if that is known."""
        settings = self._settings
        if (lane, chip) in self._gains:
            percent, milliamps = self._gains[lane, chip]
            text = "unknown gain" if percent is None else f"last gain {percent:.2f}%"
            return text + (f", {milliamps:.2f} mA" if milliamps else "")
        if settings.rext and settings.chip.gain_scale:
            return f"{settings.chip.gain_scale / settings.rext:.2f} mA if the gain is 100%"
        return f"about {self._facts.current_ma:g} mA" if self._facts.current_ma else ""

    def currents(self) -> dict[str, list[str]]:
        """The chips that draw each current."""
        found: dict[str, list[str]] = {}
        for lane in self._lanes:
            for chip in range(min(self._facts.chips, 1024)):
                if text := self._current(lane, chip):
                    found.setdefault(text, []).append(f"{lane or ''} chip {chip}".lstrip())
        return found
