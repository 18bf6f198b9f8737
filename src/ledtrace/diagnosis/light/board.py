"""Where a shift-register board's LEDs are, and what it looked like; or why that is not known."""

from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...core.rows import BINARY, SELECT
from ...survey.usual import hub75_lanes
from .fold_search import suggested_fold
from .folds import Layout, layout_of
from .moments import Moment
from .on_time import Light
from .outputs import MOST_OUTPUTS, Amounts
from .row_lines import RowLines
from .sampling import ALWAYS

_TINTS = {"R": (1, 0, 0), "G": (0, 1, 0), "B": (0, 0, 1), "": (1, 1, 1)}

# Outdoor modules have so few rows. Drawn unfolded, one is at least this wide, and this many times
# as wide as high, which few plain boards are.
_MOST_FOLDED_ROWS = 8
_LEAST_FOLDED_COLUMNS = 64
_FOLDED_ASPECT = 4


class Board(NamedTuple):
    """Each lane has a colour ("" is unknown) and belongs to a block of lines, such as a panel's
    upper half. Blocks count from the top, and the first bit sent is at the left."""

    colours: list[str]
    blocks: list[int]
    rows: int
    layout: Layout

    @property
    def lines(self) -> int:
        return (max(self.blocks) + 1) * self.layout.depth * self.rows

    @property
    def columns(self) -> int:
        return self.layout.width

    def place(self, lane: int, row: int, output: int) -> tuple[int, int] | None:
        """An LED's line and column. `output` counts along the chain, from chip 0's OUT0."""
        sent = len(self.layout.lines) - 1 - output
        if row >= self.rows or sent < 0:
            return None
        band = self.blocks[lane] * self.layout.depth + int(self.layout.lines[sent])
        return band * self.rows + row, int(self.layout.columns[sent])

    def as_sent(self, moment: Moment) -> Amounts:
        """Blocks by rows by LEDs in the order sent by RGB, as shares of the row's lit time."""
        sent = np.zeros((max(self.blocks) + 1, self.rows, len(self.layout.lines), 3))
        for colour, block, shares in zip(self.colours, self.blocks, moment.shares(), strict=True):
            sent[block, moment.rows] += shares[:, ::-1, None] * _TINTS[colour]
        return sent

    def image(self, moment: Moment) -> Amounts:
        """Lines by columns by RGB."""
        return self.layout.arranged(self.as_sent(moment))


class Looks(NamedTuple):
    """There were `more` moments than these. `notes` say how the picture is only approximate."""

    board: Board
    moments: list[Moment]
    more: bool
    notes: list[str]


def looks_of(light: Light) -> Looks:
    """Raises LedtraceError, with the reason, where no honest picture can be made."""
    moments, more = light.moments.chosen() if light.moments else ([], False)
    if not moments:
        raise LedtraceError(_why_not(light))
    board = _board(light, moments[0])
    notes = _notes_on_lines(light, board) + _notes_on_layout(light, board, moments)
    return Looks(board, moments, more, notes + _notes_on_latches(light, moments))


def _board(light: Light, moment: Moment) -> Board:
    names = light.decoding.lanes()
    lanes = hub75_lanes(names) or [("", place) for place in range(len(names))]
    blocks = list(range(len(lanes)))
    if "row" in light.decoding.wiring:
        halves = sorted({half for _, half in lanes})
        blocks = [halves.index(half) for _, half in lanes]
    rows = int(moment.rows[-1]) + 1
    driver = light.decoding.rows.driver
    if driver and driver.kind == BINARY:  # the last rows may need a line that is stuck low
        stuck = sum(1 << line for line in RowLines(light.decoding).stuck())
        rows = (rows - 1 | stuck) + 1
    layout = layout_of(light.settings.fold, moment.on.shape[2])
    return Board([colour for colour, _ in lanes], blocks, rows, layout)


def _why_not(light: Light) -> str:
    within = "" if light.window == ALWAYS else " in the time asked for"
    if light.decoding.survey.own_memory:
        return (
            "these chips make the brightness from their own PWM memory, which the bus does not "
            "show; OE is their grey-scale clock or line pulse"
        )
    if not light.span:
        return f"nothing was latched{within}, or no whole chain's worth of data"
    if not light.lit:
        return _why_dark(light, within)
    if not light.moments:
        return "it has no sample rate, so PWM cannot be told from a change: give --samplerate"
    if len(light.rows()) == 1:
        return (
            f"there is no whole refresh{within}: only row {light.rows()[0]} was lit. Capture for "
            "longer, or check the row lines"
        )
    return (
        f"there is no whole refresh{within}: the rows and their bit planes are not seen to come "
        "round again. Two refreshes are enough, which is 40 ms on most boards"
    )


def _why_dark(light: Light, within: str) -> str:
    driver = light.decoding.rows.driver
    if driver and driver.register and driver.register.data is None:
        return (
            "no row is known, as the rows' shift register is not seen to take in its 1. Capture "
            "for longer, and see that its data line is mapped, as in --map row=A+C"
        )
    if driver and driver.kind == SELECT and light.decoding.records[0].oe_was_low:
        return f"no one row was selected while OE was low{within}: check --row-driver"
    return f"OE was never low{within}, so nothing was lit; if it is active high, give --negate oe"


def _notes_on_lines(light: Light, board: Board) -> list[str]:
    wiring, notes = light.decoding.wiring, []
    if "oe" not in wiring:
        notes.append(
            "OE was not probed, so the brightness is approximate: each latch is taken to be lit "
            "until the next"
        )
    if "row" not in wiring and any(board.colours):
        notes.append("no row lines were probed, so any rows are drawn on top of each other")
    lines = RowLines(light.decoding)
    for line in lines.stuck():
        notes.append(
            f"the row line {lines.names[line]} never moves, so the rows that it tells apart are "
            "drawn on top of each other"
        )
    for line in lines.unused()[:1]:
        notes.append(
            f"the row line {lines.names[line]} never moves; if the board has more than "
            f"{board.lines} lines of LEDs, its rows are drawn on top of each other"
        )
    return notes


def _notes_on_layout(light: Light, board: Board, moments: list[Moment]) -> list[str]:
    if light.settings.fold or board.rows == 1:
        return []
    for moment in moments:
        if fold := suggested_fold(board.as_sent(moment)):
            return [f"the panel seems to be folded: --fold {fold} gives a far smoother picture"]
    is_long = board.columns >= max(_FOLDED_ASPECT * board.lines, _LEAST_FOLDED_COLUMNS)
    if is_long and board.rows <= _MOST_FOLDED_ROWS:
        return [
            f"if the board has more than {board.lines} lines of LEDs, its wiring folds each row "
            "over several of them, and the layout is approximate: rows are drawn as they were sent"
        ]
    return []


def _notes_on_latches(light: Light, moments: list[Moment]) -> list[str]:
    notes = []
    if light.outputs > MOST_OUTPUTS:
        notes.append(f"only the {MOST_OUTPUTS:,} outputs nearest the controller are drawn")
    for tick, reason in light.doubts.items:
        if any(moment.start <= tick < moment.end for moment in moments):
            return [*notes, f"some of its latches are not certain: {reason}"]
    return notes
