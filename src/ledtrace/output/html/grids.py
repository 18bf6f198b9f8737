"""Something about each LED, by lane, row, chip and output: as a table, or for many LEDs as text."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.wording import led
from ...diagnosis.finding import on_lane
from ...diagnosis.leds import STATES, LedMap
from ...diagnosis.light.board import Board
from ...diagnosis.light.on_time import Light
from ...diagnosis.light.outputs import MOST_OUTPUTS
from ..phrases import how_long

_MOST_CELLS = 1024
_MOST_AS_TEXT = 16384
_MOST_MARKS = 512

# Each state's word in a table, letter in text, and meaning.
_LOOKS = {
    "untested": ("", ".", "untested"),
    "half": ("half", "-", "passed one test"),
    "healthy": ("ok", "+", "healthy: passed both tests"),
    "supply": ("supply?", "V", "its whole chip fails alike"),
    "suspect": ("?", "?", "failed, but not certain"),
    "short": ("short", "S", "short"),
    "open": ("open", "O", "open"),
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


def _named(lane: str | None, row: int | None, chip: int, output: int, what: str) -> str:
    return led(chip, output, what, row) + on_lane(lane)


def marks_on(board: Board, leds: LedMap) -> list[Mark]:
    """The LEDs that failed, worst first."""

    def marks() -> Iterator[Mark]:
        each = {strand: leds.states(*strand).ravel() for strand in leds.strands()}
        for index in reversed(range(_FAILED, len(STATES))):
            for (lane, row), states in each.items():
                for at in np.flatnonzero(states == index).tolist():
                    if place := board.place(leds.lanes.index(lane), row or 0, at):
                        what = _LOOKS[STATES[index]][2]
                        about = _named(lane, row, *divmod(at, leds.width), what)
                        yield Mark(*place, STATES[index], about)

    return list(islice(marks(), _MOST_MARKS))


def health_grid(leds: LedMap) -> Grid | None:
    """None if no LED was tested. Of very many chips, the nearest and those with faults."""
    counts = leds.counts()
    total = sum(counts.values())
    if total == counts["untested"]:
        return None
    as_text, strands = total > _MOST_CELLS, leds.strands()
    most = max(_MOST_AS_TEXT // leds.width // len(strands), 1)
    lines = []
    for lane, row in strands:
        states = leds.states(lane, row)
        faulty = np.flatnonzero(states[most:].max(axis=1, initial=0) >= _FAILED) + most
        passed = {kind: leds.passed(lane, row, kind) for kind in ("open", "short")}
        for chip in [*range(min(most, len(states))), *faulty[: most // 4 + 1].tolist()]:
            names = [STATES[state] for state in states[chip].tolist()]
            if as_text:
                cells = [Cell(x, _LOOKS[x][1] * len(list(run))) for x, run in groupby(names)]
            else:
                cells = list(_health_cells(Line(lane, row, chip, []), names, passed))
            lines.append(Line(lane, row, chip, cells))
    key = [Cell(x, _LOOKS[x][1] * as_text, _LOOKS[x][2]) for x in reversed(STATES) if counts[x]]
    return Grid(lines, as_text, len(lines) * leds.width < total, key)


def _health_cells(
    line: Line, states: list[str], passed: dict[str, NDArray[np.bool_]]
) -> Iterator[Cell]:
    for output, state in enumerate(states):
        text, _, about = _LOOKS[state]
        kinds = [kind for kind in passed if passed[kind][line.chip * len(states) + output]]
        if state == "half" and kinds:
            text = about = f"not {kinds[0]}"
        yield Cell(state, text, _named(line.lane, line.row, line.chip, output, about))


def on_time_grid(light: Light, lanes: Sequence[str | None]) -> Grid | None:
    """None if nothing was lit. Of very many chips, the nearest."""
    rows, width = light.rows(), light.settings.width
    if not rows or light.grey_scale_clock:
        return None
    chips = light.outputs // width
    as_text = len(lanes) * len(rows) * light.outputs > _MOST_CELLS
    shown = min(chips, max(min(_MOST_AS_TEXT // len(lanes) // len(rows), MOST_OUTPUTS) // width, 1))
    ticks = np.array([light.on_time(row, shown * width) for row in rows]).swapaxes(0, 1)
    longest, timebase = ticks.max(), light.decoding.capture.timebase
    if not longest:
        return None
    # A scanned row is lit for only its share of the time, which needs another digit.
    digits = 1 if len(rows) <= 4 else 2
    lines = []
    for lane, row, chip in np.ndindex(len(lanes), len(rows), shown):
        times = ticks[lane, row, chip * width : (chip + 1) * width].tolist()
        texts = [f"{100 * time / light.span:.{digits}f}" for time in times]
        if as_text:
            cells = [Cell("", " ".join(text.rjust(5) for text in texts))]
        else:
            cells = [
                Cell("lit", f"{text}%", how_long(timebase, time), time / longest)
                for text, time in zip(texts, times, strict=True)
            ]
        number = rows[row] if "row" in light.decoding.wiring else None
        lines.append(Line(lanes[lane], number, chip, cells))
    return Grid(lines, as_text, shown < chips)
