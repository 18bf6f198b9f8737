"""Row drivers: how a board's row lines choose the row that is lit.

The levels of the row lines are one number, the `word`, with the first line as bit 0.

binary   A decoder such as the 74HC138. The word is the row.
select   A line for each row. The row is the place of the one line that is active.
shift    A shift register takes the data line in at each rise of its clock, and lights the row that
         holds the 1. After the bits 1, 0, 0 that is row 2. Senders use it in three ways:
         walking    one clock a row, with a 1 for row 0 (SM5368, TC7558, RT5958);
         reloaded   a clock for every row before each latch, with a single 1;
         banked     eight such clocks, while further lines choose a bank of eight (SM5266).

`survey/rows_track.py` has the same rules for whole arrays.
"""

from collections import namedtuple
from collections.abc import Sequence

BINARY, SELECT, SHIFT = "binary", "select", "shift"
WALKING, RELOADED, BANKED = "walking", "reloaded", "banked"

NO_ROW = -1  # none is selected, or the capture has not yet shown which
SEVERAL_ROWS = -2

MOST_ADDRESS_LINES = 8
MOST_ROWS = 1 << MOST_ADDRESS_LINES
BANK_ROWS = 8

# kind      BINARY, SELECT or SHIFT.
# lines     How many row lines there are.
# active    The level of a select line, or of a shifted bit, that lights its row.
# register  A RowRegister, if the kind is SHIFT.
# proved    Whether the user gave it, or the signal has ruled the others out.
RowDriver = namedtuple("RowDriver", "kind lines active register proved")

# style     WALKING, RELOADED or BANKED.
# clock     The clock's line.
# data      The data's line; None while every bit shifted in has been the same.
# length    How many rows it has; None if the sender does not show that.
# lag       1 if its outputs follow a clock late, as a 74HC595's do with both clocks tied; else 0.
# bank      The lines that count the banks, lowest bit first.
# gate      The line that is high while a banked one shifts, and is assumed to blank it; or None.
RowRegister = namedtuple("RowRegister", "style clock data length lag bank gate")


def binary_driver(lines: int, proved: bool = True) -> RowDriver:
    return RowDriver(BINARY, lines, 1, None, proved)


def walking_register(clock: int, data: "int | None") -> RowRegister:
    return RowRegister(WALKING, clock, data, length=None, lag=0, bank=(), gate=None)


def level_of(word: int, line: int) -> int:
    return word >> line & 1


def active_lines(word: int, lines: int, active: int) -> int:
    """The word with a 1 for each line that is at the `active` level."""
    all_lines = (1 << lines) - 1
    return word if active else word ^ all_lines


def selected_row(active_word: int) -> int:
    if not active_word:
        return NO_ROW
    row = active_word.bit_length() - 1
    return row if active_word == 1 << row else SEVERAL_ROWS


def driver_name(driver: RowDriver) -> str:
    if driver.kind == BINARY:
        return "a binary address"
    if driver.kind == SELECT:
        return "select lines"
    return "a {} shift register".format(driver.register.style)


def describe_driver(driver: RowDriver, names: "Sequence[str]") -> str:
    """Its name, and what each of the row lines does. They have these `names`."""
    parts = []
    register = driver.register
    if register:
        parts.append("clock " + names[register.clock])
        if register.data is not None:
            parts.append("data " + names[register.data])
        if register.style == BANKED and register.bank:
            parts.append("bank " + "+".join(names[line] for line in register.bank))
    else:
        parts.append("+".join(names))
    if not driver.active:
        parts.append("active low")
    return "{} ({})".format(driver_name(driver), ", ".join(parts))


class RowFollower:
    """A row driver, an edge at a time."""

    def __init__(self, driver: RowDriver, word: int) -> None:
        self._driver = driver
        self._word = word
        self._shifted = 0  # the bits taken in, with the latest as bit 0

    def move(self, word: int) -> None:
        """The lines have these levels now. Data that moves with the clock has its new level."""
        register, before = self._driver.register, self._word
        self._word = word
        if not register or register.data is None:
            return
        if level_of(word, register.clock) > level_of(before, register.clock):
            self._shifted <<= 1
            if level_of(word, register.data) == self._driver.active:
                self._shifted |= 1
            self._shifted &= (1 << MOST_ROWS + register.lag) - 1

    def row(self) -> int:
        """Or else NO_ROW, or SEVERAL_ROWS."""
        driver = self._driver
        if driver.kind == BINARY:
            return self._word
        if driver.kind == SELECT:
            return selected_row(active_lines(self._word, driver.lines, driver.active))
        return self._shifted_row(driver.register)

    def _shifted_row(self, register: RowRegister) -> int:
        if register.gate is not None and level_of(self._word, register.gate):
            return NO_ROW
        outputs = self._shifted >> register.lag  # type: int
        if register.length:
            outputs &= (1 << register.length) - 1
        else:  # earlier ones are taken to have walked off its end
            outputs &= -outputs
        row = selected_row(outputs)
        if row < 0:
            return row
        bank = sum(level_of(self._word, line) << bit for bit, line in enumerate(register.bank))
        return BANK_ROWS * bank + row
