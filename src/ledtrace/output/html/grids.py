"""Something about each LED, by lane, row, chip and output: as a table, or for many LEDs as text."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from ...core.settings import MODES
from ...core.wording import led
from ...diagnosis.finding import on_lane
from ...diagnosis.leds import STATES, LedMap, Strand
from ...diagnosis.light.board import Board
from ...diagnosis.light.on_time import Light
from ...diagnosis.light.outputs import MOST_OUTPUTS
from ..phrases import time_in_page

# These keep the page small.
_MOST_CELLS = 1024
_MOST_AS_TEXT = 16384
_MOST_MARKS = 512
_NEAR_CHIPS_FOR_EACH_FAR = 4

# With more rows, each is lit for so small a share of the time that it needs another digit.
_MOST_ROWS_FOR_ONE_DIGIT = 4

Lanes = Sequence[str | None]  # their titles


class Look(NamedTuple):
    """How a state is shown: its `word` in a table, and its `letter` in text."""

    word: str
    letter: str
    meaning: str


_LOOKS = {
    "unused": Look("unused", "_", "no LED, by --unused"),
    "untested": Look("", ".", "untested"),
    "half": Look("half", "-", "passed one test"),
    "healthy": Look("ok", "+", "healthy: passed both tests"),
    "supply": Look("supply?", "V", "failed only together with others"),
    "suspect": Look("?", "?", "failed, but not certain"),
    "short": Look("short", "S", "short"),
    "open": Look("open", "O", "open"),
}
_FAILED = STATES.index("supply")  # and all states after it


class Cell(NamedTuple):
    """In text, one cell is a run of LEDs. `shade` is from 0 to 1."""

    style: str
    text: str
    about: str = ""
    shade: float = 0


class Line(NamedTuple):
    lane: str | None
    row: int | None
    chip: int
    cells: list[Cell]

    @property
    def label(self) -> str:
        return f"Chip {self.chip}" if self.row is None else f"Row {self.row}, chip {self.chip}"


class Grid(NamedTuple):
    """It is `cut` if some chips are left out. `key` has the states that occur."""

    lines: list[Line]
    as_text: bool
    cut: bool
    key: Sequence[Cell] = ()


class Mark(NamedTuple):
    line: int
    column: int
    state: str
    about: str


def marks_on(board: Board, leds: LedMap, lanes: Lanes) -> list[Mark]:
    """The LEDs that failed, worst first."""
    return list(islice(_marks(board, leds, lanes), _MOST_MARKS))


def _marks(board: Board, leds: LedMap, lanes: Lanes) -> Iterator[Mark]:
    strands = [(strand, strand.states().ravel()) for strand in leds.each_strand()]
    for state in reversed(STATES[_FAILED:]):
        for strand, states in strands:
            for place in np.flatnonzero(states == STATES.index(state)).tolist():
                if spot := board.place(strand.lane_index, strand.row or 0, place):
                    chip, output = divmod(place, leds.width)
                    about = led(chip, output, _LOOKS[state].meaning, strand.row)
                    yield Mark(*spot, state, about + on_lane(lanes[strand.lane_index]))


def health_grid(leds: LedMap, lanes: Lanes) -> Grid | None:
    """None if no LED was tested. Of very many chips, the nearest and those with faults."""
    strands = [(strand, strand.states()) for strand in leds.each_strand()]
    every_state = np.concatenate([states.ravel() for _, states in strands])
    occurring = [STATES[index] for index in np.unique(every_state).tolist()]
    if set(occurring) <= {"untested", "unused"}:
        return None
    as_text = len(every_state) > _MOST_CELLS
    near = max(_MOST_AS_TEXT // leds.width // len(strands), 1)
    lines = []
    for strand, states in strands:
        lane = lanes[strand.lane_index]
        far = near + np.flatnonzero(states[near:].max(axis=1, initial=0) >= _FAILED)
        far = far[: near // _NEAR_CHIPS_FOR_EACH_FAR + 1]
        for chip in [*range(min(near, len(states))), *far.tolist()]:
            names = [STATES[index] for index in states[chip].tolist()]
            cells = _letters(names) if as_text else _health_cells(strand, lane, chip, names)
            lines.append(Line(lane, strand.row, chip, cells))
    key = [
        Cell(state, _LOOKS[state].letter if as_text else "", _LOOKS[state].meaning)
        for state in reversed(occurring)
    ]
    return Grid(lines, as_text, len(lines) * leds.width < len(every_state), key)


def _letters(states: list[str]) -> list[Cell]:
    return [Cell(state, _LOOKS[state].letter * len(list(run))) for state, run in groupby(states)]


def _health_cells(strand: Strand, lane: str | None, chip: int, states: list[str]) -> list[Cell]:
    cells = []
    for output, state in enumerate(states):
        text, _, about = _LOOKS[state]
        place = chip * len(states) + output
        passed = [kind for kind in MODES if strand.passed(kind) >> place & 1]
        if state == "half" and passed:
            text = about = f"not {passed[0]}"
        cells.append(Cell(state, text, led(chip, output, about, strand.row) + on_lane(lane)))
    return cells


def on_time_grid(light: Light, lanes: Lanes) -> Grid | None:
    """None if nothing was lit. Of very many chips, the nearest."""
    rows, width = light.rows(), light.settings.width
    if not rows:
        return None
    strands, chips = len(lanes) * len(rows), light.outputs // width
    room = min(_MOST_AS_TEXT // strands, MOST_OUTPUTS)
    shown = min(chips, max(room // width, 1))
    ticks = np.array([light.on_time(row, shown * width) for row in rows])
    longest = ticks.max(initial=0)
    if not longest:
        return None
    as_text = strands * light.outputs > _MOST_CELLS
    digits = 1 if len(rows) <= _MOST_ROWS_FOR_ONE_DIGIT else 2
    timebase, has_rows = light.decoding.capture.timebase, "row" in light.decoding.wiring
    lines = []
    for lane, place, chip in np.ndindex(len(lanes), len(rows), shown):
        times = ticks[place, lane, chip * width : (chip + 1) * width].tolist()
        texts = [f"{100 * time / light.span:.{digits}f}" for time in times]
        if as_text:
            cells = [Cell("", " ".join(text.rjust(5) for text in texts))]
        else:
            cells = [
                Cell("lit", f"{text}%", time_in_page(timebase, time), time / longest)
                for text, time in zip(texts, times, strict=True)
            ]
        lines.append(Line(lanes[lane], rows[place] if has_rows else None, chip, cells))
    return Grid(lines, as_text, shown < chips)
