"""Where a shift-register board's LEDs are, and what it looked like; or why that is not known."""

from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...survey.usual import hub75_lanes
from .moments import Moment
from .on_time import Light
from .outputs import MOST_OUTPUTS, Amounts
from .sampling import ALWAYS

_TINTS = {"R": (1, 0, 0), "G": (0, 1, 0), "B": (0, 0, 1), "": (1, 1, 1)}


class Board(NamedTuple):
    """Each lane has a colour ("" is unknown) and a block of lines, one for each of `rows`.
    Blocks count from the top, and the first bit sent is at the left."""

    colours: list[str]
    blocks: list[int]
    rows: list[int]
    columns: int

    @property
    def lines(self) -> int:
        return (max(self.blocks) + 1) * len(self.rows)

    def place(self, lane: int, row: int, output: int) -> tuple[int, int] | None:
        """An LED's line and column. `output` counts along the chain, from chip 0's OUT0."""
        if row not in self.rows or output >= self.columns:
            return None
        return self.blocks[lane] * len(self.rows) + self.rows.index(row), self.columns - 1 - output

    def image(self, moment: Moment) -> Amounts:
        """Lines by columns by RGB, as shares of the row's lit time."""
        image = np.zeros((max(self.blocks) + 1, len(self.rows), self.columns, 3))
        lines = [self.rows.index(row) for row in moment.rows.tolist()]
        for colour, block, shares in zip(self.colours, self.blocks, moment.shares(), strict=True):
            image[block, lines] += shares[:, ::-1, None] * _TINTS[colour]
        return image.reshape(-1, self.columns, 3)


class Looks(NamedTuple):
    """There were `more` moments than these. `notes` say how the picture is only approximate."""

    board: Board
    moments: list[Moment]
    more: bool
    notes: list[str]


def looks_of(light: Light) -> Looks:
    """Raises LedtraceError, with the reason, where no honest picture can be made."""
    moments, more = light.moments.chosen() if light.moments else ([], False)
    if light.grey_scale_clock or not moments:
        raise LedtraceError(_why_not(light))
    names, address = light.decoding.lanes(), light.decoding.wiring.get("row", [])
    lanes = hub75_lanes(names) or [("", place) for place in range(len(names))]
    halves = sorted({half for _, half in lanes})
    blocks = [halves.index(half) for _, half in lanes] if address else list(range(len(lanes)))
    rows = _rows_from_the_top(moments[0].rows.tolist(), len(address))
    board = Board([colour for colour, _ in lanes], blocks, rows, moments[0].on.shape[2])
    return Looks(board, moments, more, _notes(light, board, moments))


def _rows_from_the_top(lit: list[int], lines: int) -> list[int]:
    """An address is a number, unless each row has a line of its own."""
    for idle in (0, (1 << lines) - 1):
        own = [idle ^ 1 << line for line in range(lines)]
        if lines > 1 and sorted(own) == lit:
            return own
    return list(range(lit[-1] + 1))


def _why_not(light: Light) -> str:
    within = "" if light.window == ALWAYS else " in the time asked for"
    if light.grey_scale_clock:
        return (
            "OE is a grey-scale clock, so these chips make the brightness from their own PWM "
            "memory, which the bus does not show"
        )
    if not light.span:
        return f"nothing was latched{within}, or no whole chain's worth of data"
    if not light.lit:
        return (
            f"OE was never low{within}, so nothing was lit; if it is active high, give --negate oe"
        )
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


def _notes(light: Light, board: Board, moments: list[Moment]) -> list[str]:
    wiring, notes = light.decoding.wiring, []
    if "oe" not in wiring:
        notes.append(
            "OE was not probed, so the brightness is approximate: each latch is taken to be lit "
            "until the next"
        )
    if "row" not in wiring and any(board.colours):
        notes.append("no row lines were probed, so any rows are drawn on top of each other")
    elif 1 < len(board.rows) <= 8 and board.columns >= max(4 * board.lines, 64):
        notes.append(
            f"if the board has more than {board.lines} lines of LEDs, its wiring folds each row "
            "over several of them, and the layout is approximate: rows are drawn as they were sent"
        )
    if light.outputs > MOST_OUTPUTS:
        notes.append(f"only the {MOST_OUTPUTS:,} outputs nearest the controller are drawn")
    for tick, reason in light.doubts.items:
        if any(moment.start <= tick < moment.end for moment in moments):
            return [*notes, f"some of its latches are not certain: {reason}"]
    return notes
