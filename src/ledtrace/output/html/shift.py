"""What the report says of a shift-register board: its picture, its latches and its currents."""

from typing import NamedTuple

from ...core.errors import LedtraceError
from ...core.events import Event
from ...core.settings import ShiftSettings
from ...diagnosis.facts import Facts
from ...diagnosis.light.board import Board, Looks, looks_of
from ...diagnosis.light.on_time import Light
from ...engine.run import Run
from ...survey.stretch import Stretch
from ..commands import command_lines
from ..drawing import encoded
from ..picture import spans_of
from ..png import data_uri
from .grids import Grid, Mark, health_grid, marks_on, on_time_grid
from .latches import Latches
from .timeline import Timeline

_MOST_CHIPS_WITH_CURRENTS = 1024
_MOST_COMMAND_LINES = 64


class Drawn(NamedTuple):
    """`moments` have a picture's URI, with a pixel for each LED, and when it was shown."""

    board: Board
    moments: list[tuple[str, str]]
    marks: list[Mark]
    more: bool
    notes: list[str]


class ShiftView:
    """`why_not` is set where there is no picture. `lanes` are titles, or None for a lone lane."""

    def __init__(self, facts: Facts, settings: ShiftSettings) -> None:
        decoding = facts.decoding
        self.settings = settings
        self.lanes = [facts.lane_title(index) for index in range(len(facts.lanes))]
        self.light = Light(decoding, settings)
        # Over time, a scanned board's latches are only its rows going by.
        is_static = "row" not in decoding.wiring and not decoding.survey.own_memory
        self.latches = Latches(len(self.lanes), settings.width, charted=is_static)
        self.why_not = ""
        self._facts = facts
        self._looks: Looks | None = None

    def watch(self, stretch: Stretch) -> None:
        self.light.watch(stretch)

    def add(self, items: list[Event | Run]) -> None:
        self.light.add(items)
        self.latches.add(items)

    def finish(self) -> None:
        self.light.finish()
        try:
            self._looks = looks_of(self.light)
        except LedtraceError as error:
            self.why_not = str(error)

    def picture(self) -> Drawn | None:
        looks, leds = self._looks, self._facts.leds
        if not looks:
            return None
        uris = [data_uri(encoded(looks.board.image(x), linear=False)) for x in looks.moments]
        moments = list(zip(uris, spans_of(self._facts.decoding, looks), strict=True))
        marks = marks_on(looks.board, leds, self.lanes) if leds else []
        return Drawn(looks.board, moments, marks, looks.more, looks.notes)

    def health(self) -> Grid | None:
        leds = self._facts.leds
        return health_grid(leds, self.lanes) if leds else None

    def on_time(self) -> Grid | None:
        return on_time_grid(self.light, self.lanes)

    def commands(self) -> list[str]:
        return command_lines(self._facts, _MOST_COMMAND_LINES)

    def timelines(self) -> list[tuple[str | None, Timeline]]:
        end = self._facts.decoding.end
        each = [(lane, self.latches.timeline(n, end)) for n, lane in enumerate(self.lanes)]
        return [(lane, timeline) for lane, timeline in each if timeline]

    def currents(self) -> dict[str, list[str]]:
        """The chips that draw each current."""
        found: dict[str, list[str]] = {}
        for lane_index, lane in enumerate(self.lanes):
            for chip in range(min(self._facts.chips, _MOST_CHIPS_WITH_CURRENTS)):
                if text := self._current(lane_index, chip):
                    found.setdefault(text, []).append(f"{lane or ''} chip {chip}".lstrip())
        return found

    def _current(self, lane_index: int, chip: int) -> str:
        """What a lit output of a chip draws, if that is known."""
        settings = self.settings
        if gain := self.latches.gains.get((lane_index, chip)):
            text = "unknown gain" if gain.percent is None else f"last gain {gain.percent:.2f}%"
            return text + (f", {gain.milliamps:.2f} mA" if gain.milliamps else "")
        if settings.rext and settings.chip.gain_scale:
            return f"{settings.chip.gain_scale / settings.rext:.2f} mA if the gain is 100%"
        return f"about {self._facts.current_ma:g} mA" if self._facts.current_ma else ""
