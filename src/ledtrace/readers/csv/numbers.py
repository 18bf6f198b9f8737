"""The cells of a CSV table as numbers, a block of lines at a time.

A block is read by the fastest of three ways that fits it. Only the last, which goes cell by cell,
takes every spelling and says what is wrong.
"""

import csv
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.errors import LedtraceError
from ..analog import Floats
from ..capture import MAX_TICK, excerpt
from ..digits import MOST_DIGITS, Bytes, from_digits
from ..remarks import without_remarks
from ..textfile import Lines, TextFile
from .columns import Column
from .layout import Layout
from .table import ISO, level_of, number_of
from .times import ROUNDED, TimeColumn

_DECIMAL = re.compile(r" *([-+]?)[0-9]+(?:\.([0-9]*))? *")
_ZERO = np.uint8(ord("0"))
_REMEMBERED = 1 << 14


class Numbers:
    """Gives the times (zeros if there are none), and then each of `columns`. NaN is no data.

    If `ordered`, each time must be later than the last, unless its whole row is repeated.
    """

    def __init__(
        self,
        text: TextFile,
        layout: Layout,
        times: TimeColumn,
        columns: Sequence[Column],
        ordered: bool,
    ) -> None:
        self._text = text
        self._layout = layout
        self._times = times
        self._columns = columns
        self._ordered = ordered and layout.time is not None
        self._last_time = -np.inf
        self._last_row: list[str] = []
        # The last channel's cell must be there too, so that a row that was cut short is noticed.
        places = {layout.time, layout.columns[-1].place, *(column.place for column in columns)}
        self._places = sorted(place for place in places if place is not None)
        self._decimal = all(column.radix in (0, 10) for column in columns)
        self._known: dict[tuple[str, Column], float] = {}

    def read(self, blocks: Iterator[Lines]) -> Iterator[list[Floats]]:
        """No rows are given only for a block of no lines."""
        for lines in blocks:
            if not lines.size:
                yield [np.empty(0) for _ in range(1 + len(self._columns))]
            elif numbers := self._at_once(lines):
                yield numbers
            else:
                yield from self._cell_by_cell(lines)

    def _at_once(self, lines: Lines) -> list[Floats] | None:
        data, delimiter = lines.data, self._layout.delimiter
        if delimiter != "," and b"," in data:
            data = data.replace(b",", b".")
        cells = self._decimal and (self._aligned(data, lines.size) or self._loaded(data))
        if not cells or len(cells[self._places[0]]) != lines.size:
            return None
        place = self._layout.time
        times = np.zeros(lines.size) if place is None else cells[place]
        values = [cells[column.place] for column in self._columns]
        if not all(map(_is_valid, self._columns, values)) or not np.abs(times).max() < MAX_TICK:
            return None
        if self._ordered:
            if not (self._last_time < times[0] and (times[:-1] < times[1:]).all()):
                return None
            last_line = self._text.decode(lines.data[data.rfind(b"\n", 0, -1) + 1 : -1])
            self._last_time, self._last_row = times[-1], split_row(last_line, delimiter)
        return [times, *values]

    def _aligned(self, data: bytes, count: int) -> dict[int, Floats] | None:
        """Lines that differ only in their digits, as most analyzers write, need no parsing."""
        size = data.find(b"\n") + 1
        first = data[: size - 1].decode("latin-1")
        cells = first.split(self._layout.delimiter)
        if size * count != len(data) or len(cells) <= self._places[-1] or '"' in first:
            return None
        pattern = np.frombuffer(data, np.uint8, size)
        is_digit = (pattern >= ord("0")) & (pattern <= ord("9"))
        digits = np.frombuffer(data, np.uint8) - np.tile(np.where(is_digit, _ZERO, pattern), count)
        if (digits > np.tile(is_digit * np.uint8(9), count)).any():
            return None
        starts = np.cumsum([0] + [len(cell) + 1 for cell in cells]).tolist()
        found = {}
        for place in self._places:
            column = digits.reshape(count, size)[:, starts[place] : starts[place + 1] - 1]
            stamped = place == self._layout.time and self._times.stamped
            values = (self._stamps if stamped else _decimals)(cells[place], column)
            if values is None:
                return None
            found[place] = values
        return found

    def _stamps(self, first: str, digits: Bytes) -> Floats | None:
        """Timestamps that differ only in their seconds."""
        stamp = ISO.fullmatch(first)
        if not stamp or not stamp[2] or len(stamp[2]) > MOST_DIGITS - 2:
            return None
        places = [17, 18, *range(*stamp.span(2))]
        others = np.delete(digits, places, 1)
        if (others != others[0]).any() or digits[:, 17].max() > 5:
            return None
        try:
            minute = self._times.parse(first[:17] + "00" + first[stamp.end(2) :])
        except ValueError:
            return None
        fractions = from_digits(digits, places[2:]) / 10.0 ** len(stamp[2])
        return minute + from_digits(digits, places[:2]) + fractions

    def _loaded(self, data: bytes) -> dict[int, Floats] | None:
        if data.isspace() or (self._times.stamped and self._layout.time is not None):
            return None
        try:
            table = np.loadtxt(
                data.decode("latin-1").split("\n"),
                delimiter=self._layout.delimiter,
                comments=None,
                quotechar='"',
                usecols=self._places,
                ndmin=2,
            )
        except ValueError:
            return None
        return dict(zip(self._places, np.ascontiguousarray(table.T), strict=True))

    def _cell_by_cell(self, lines: Lines) -> Iterator[list[Floats]]:
        rows = []
        failure = None
        text = self._text.decode(without_remarks(lines.data, b"\n")).split("\n")
        try:
            for number, line in enumerate(text, lines.number):
                if numbers := self._row(number, line):
                    rows.append(numbers)
        except LedtraceError as error:
            failure = error
        if rows:
            yield list(np.array(rows).T.copy())
        if failure:
            raise failure

    def _row(self, number: int, line: str) -> list[float] | None:
        layout = self._layout
        row = split_row(line, layout.delimiter)
        try:
            if not row[self._places[-1]].strip() and not layout.columns[-1].volts:
                raise ValueError(line)
            time = 0 if layout.time is None else self._times.parse(row[layout.time])
            values = [self._value(row[column.place], column) for column in self._columns]
        except (IndexError, ValueError):
            if not "".join(row).strip():
                return None
            what = "" if layout.time is None else "a time and "
            what += "a number" if any(column.volts for column in layout.columns) else "a 0 or 1"
            raise LedtraceError(
                f"line {number}, {excerpt(line)}, is not {what} for each channel"
            ) from None
        if not (self._last_time if self._ordered else -MAX_TICK) < time < MAX_TICK:
            if row == self._last_row:
                return None
            raise _out_of_order(number, row[layout.time or 0].strip(), time, self._last_time)
        if self._ordered:
            self._last_time, self._last_row = time, row
        return [time, *values]

    def _value(self, cell: str, column: Column) -> float:
        value = self._known.get((cell, column))
        if value is None:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            value = self._known[cell, column] = _value(cell, column)
        return value


def split_row(line: str, delimiter: str) -> list[str]:
    if '"' not in line and delimiter != " ":
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _value(cell: str, column: Column) -> float:
    if column.volts:
        return number_of(cell) if cell.strip() else np.nan
    if column.radix:
        number = number_of(cell) if column.radix == 10 else int(cell, column.radix)
        if not abs(number) < 1 << 53 or number != int(number):
            raise ValueError(cell)
        return number
    level = level_of(cell)
    if level is None:
        raise ValueError(cell)
    return np.nan if level < 0 else level


def _is_valid(column: Column, values: Floats) -> bool:
    if column.radix:
        return bool(((np.abs(values) < 1 << 53) & (values == np.rint(values))).all())
    return bool(column.volts or ((values == 0) | (values == 1)).all())


def _decimals(first: str, digits: Bytes) -> Floats | None:
    number = _DECIMAL.fullmatch(first)
    places = [place for place, letter in enumerate(first) if letter.isdigit()]
    if not number or len(places) > MOST_DIGITS:
        return None
    scale = 10.0 ** len(number[2] or "")
    return from_digits(digits, places) / (-scale if number[1] == "-" else scale)


def _out_of_order(number: int, cell: str, time: float, last: float) -> LedtraceError:
    where = f"line {number} has the time {excerpt(cell)}"
    if time == last:
        return LedtraceError(f"{where} again, with other levels. {ROUNDED}")
    if -MAX_TICK < time < last:
        return LedtraceError(
            f"{where}, earlier than the row before: were rows sorted, or captures joined?"
        )
    return LedtraceError(f"{where}, which is no number, or out of range (over 2^60)")
