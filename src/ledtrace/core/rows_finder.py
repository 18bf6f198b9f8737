"""Finding a board's row driver from its signals, an edge at a time.

The row lines pass through many words that mean nothing, as they move one after another or shift a
register. So the signal is first cut down to one `Showing` for each latch: the word that was lit
the longest with its data. The showings then tell the drivers apart:

shift    a line pulses between them, and is at the same level in each;
select   the lines take turns at being the only active one;
binary   anything else.
"""

from collections import deque, namedtuple
from collections.abc import Sequence

from .rows import (
    BINARY,
    NO_ROW,
    SELECT,
    SEVERAL_ROWS,
    SHIFT,
    RowDriver,
    active_lines,
    binary_driver,
    level_of,
    selected_row,
)
from .rows_register import RegisterReading

# A walking 1 comes round within so many rows, on the tallest panels that there are.
MOST_SHOWINGS = 80
# A latch after fewer clocks than the smallest chip takes is noise, and is not to be told.
LEAST_CLOCKS = 8
# More words between two latches than any driver needs are noise, and are not kept.
_MOST_WORDS = 1024
# A binary count has two lines high (3) before it has had three alone (1, 2, 4).
_SURE_SELECT_LINES = 3
# Two select lines must alternate twice: 1, 2 is also part of a count.
_SURE_TURNS_OF_TWO = 4
# Start-up and noise may spoil this share of the turns. A count of 0 to 4 spoils a fifth.
_SPOILT_SHARE = 1 / 8

# The lines stayed at a word, and OE was low for `lit` ticks of that.
Dwell = namedtuple("Dwell", "word lit")

# step    The words that the lines went through, from the showing before to this one.
# turns   The row that it shows if the lines are select lines, active low and active high;
#         None if that says nothing.
Showing = namedtuple("Showing", "step turns")


class RowFinder:
    """Call `move`, `light` and `latch` in order of time. `lit` is whether OE is low."""

    def __init__(self, lines: int, word: int, lit: bool, tick: int, asked: "str | None") -> None:
        self.showings = deque(maxlen=MOST_SHOWINGS)  # type: deque[Showing]
        self._lines = lines
        self._asked = asked
        self._lit = lit
        self._tick = tick
        self._dwells = [Dwell(word, 0)]  # since the last latch
        self._passed = []  # type: list[int]  # the words between the last showing and that latch
        self._lights = None  # type: bool | None  # None before the first latch

    def move(self, tick: int, word: int) -> None:
        self._advance(tick)
        self._dwells.append(Dwell(word, 0))
        del self._dwells[:-_MOST_WORDS]

    def light(self, tick: int, lit: bool) -> None:
        self._advance(tick)
        self._lit = lit

    def latch(self, tick: int, lights: bool) -> None:
        """LE rose. `lights` is whether the data that it latches turns any output on."""
        self._advance(tick)
        words = [dwell.word for dwell in self._dwells]
        shown_at = 0
        showing = self._showing(self._dwells, bool(self._lights))
        if showing:
            shown_at = len(showing.step) - len(self._passed) - 1
            self._passed = []
            if self._is_news(showing):
                self.showings.append(showing)
        self._passed = (self._passed + words[shown_at:-1])[-_MOST_WORDS:]
        self._dwells = [Dwell(words[-1], 0)]
        self._lights = lights

    def driver(self, tick: int) -> RowDriver:
        """The likeliest driver, by all that has been seen up to now."""
        self._advance(tick)
        dwells = list(self._dwells)
        if self._lit and not any(dwell.lit for dwell in dwells):  # OE has only just fallen
            dwells[-1] = Dwell(dwells[-1].word, 1)
        showings = list(self.showings)
        unfinished = self._showing(dwells, lights=False)
        if unfinished and self._is_news(unfinished):
            showings.append(unfinished)
        return _likeliest(showings, self._lines, self._asked)

    def _advance(self, tick: int) -> None:
        if self._lit:
            word, lit = self._dwells[-1]
            self._dwells[-1] = Dwell(word, lit + tick - self._tick)
        self._tick = tick

    def _showing(self, dwells: "Sequence[Dwell]", lights: bool) -> "Showing | None":
        lit = [dwell for dwell in dwells if dwell.lit]
        if not lit or self._lights is None:
            return None
        longest = max(range(len(dwells)), key=lambda place: dwells[place].lit)
        step = self._passed + [dwell.word for dwell in dwells[: longest + 1]]
        return Showing(step, [self._turn(lit, active, lights) for active in (0, 1)])

    def _turn(self, lit: "Sequence[Dwell]", active: int, lights: bool) -> "int | None":
        """Select lines are all off while the next data is sent, however long that takes. And
        firmware may clear the outputs before it has set the lines up."""
        longest = max(lit, key=lambda dwell: dwell.lit)
        on = [dwell for dwell in lit if active_lines(dwell.word, self._lines, active)]
        if on and longest is not lit[0]:
            longest = max(on, key=lambda dwell: dwell.lit)
        active_word = active_lines(longest.word, self._lines, active)
        all_alike = active_word in (0, (1 << self._lines) - 1)
        return None if all_alike and not lights else selected_row(active_word)

    def _is_news(self, showing: Showing) -> bool:
        """Further bit planes of the same row are none."""
        if len(showing.step) > 1 or not self.showings:
            return True
        return showing.turns != self.showings[-1].turns and None not in showing.turns


class _SelectReading:
    """Some showings, read as those of select lines with this `active` level."""

    def __init__(self, showings: "Sequence[Showing]", lines: int, active: int) -> None:
        self.active = active
        self._lines = lines
        rows = [x.turns[active] for x in showings if x.turns[active] is not None]
        self._turns = [row for row, before in zip(rows, [None] + rows) if row != before]
        self._dark_turns = [x.turns[active] for x in showings[1:-1]].count(None)
        words = [word for showing in showings for word in showing.step]
        self._times_all_off = len([x for x in words if not active_lines(x, lines, active)])

    def _seldom(self, *rows: int) -> bool:
        return sum(map(self._turns.count, rows)) <= _SPOILT_SHARE * len(self._turns)

    def is_possible(self) -> bool:
        return self._lines > 1 and self._seldom(NO_ROW, SEVERAL_ROWS)

    def convinces(self) -> bool:
        rows = set(self._turns) - {NO_ROW, SEVERAL_ROWS}
        if len(rows) >= _SURE_SELECT_LINES:
            return self._seldom(SEVERAL_ROWS)  # a dead line has its turn with none active
        if len(rows) < 2 or len(self._turns) < _SURE_TURNS_OF_TWO:
            return False
        # An address of 0, 1 and 2 whose row 0 is dark has no more than two turns either.
        return self.is_possible() and self._dark_turns <= _SPOILT_SHARE * len(self._turns)

    def merit(self) -> "tuple[bool, int, int]":
        """Of two lines, either level fits. The idle one is that which both have between rows."""
        return self.convinces(), -self._turns.count(SEVERAL_ROWS), self._times_all_off


def _likeliest(showings: "Sequence[Showing]", lines: int, asked: "str | None") -> RowDriver:
    if asked == BINARY:
        return binary_driver(lines)
    register = RegisterReading([x.step for x in showings if len(x.step) > 1], lines)
    if asked == SHIFT or (not asked and register.convinces()):
        return register.driver()
    high, low = (_SelectReading(showings, lines, active) for active in (1, 0))
    select = low if low.merit() > high.merit() else high
    if asked == SELECT or select.convinces():
        return RowDriver(SELECT, lines, select.active, None, proved=low.merit() != high.merit())
    has_rival = register.has_clock() or high.is_possible() or low.is_possible()
    return binary_driver(lines, proved=_counts(showings, lines) and not has_rival)


def _counts(showings: "Sequence[Showing]", lines: int) -> bool:
    """Whether the words shown differ by more than a shift register's data line could make them."""
    words = [showing.step[-1] for showing in showings]
    moved = [line for line in range(lines) if len({level_of(x, line) for x in words}) > 1]
    return 0 in moved or len(moved) > 1
