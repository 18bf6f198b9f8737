"""CSV from Logic 2, Logic 1, Kingst and sigrok-cli, also after a trip through a spreadsheet."""

import csv
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from operator import itemgetter

import numpy as np

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from ..core.wording import duration
from .capture import MAX_TICK, Capture, Chunk, Ticks, excerpt
from .csv_layout import Layout, level_of
from .csv_times import ROUNDED, TimeColumn
from .rates import PROBE, Grid
from .rows import NO_DATA, chunks_from_rows, in_blocks
from .textfile import TextFile

_REMEMBERED = 1 << 14


class CsvCapture(Capture):
    format = "CSV"

    def __init__(self, text: TextFile, layout: Layout, samplerate: int | None) -> None:
        super().__init__(text.path)
        self._text = text
        self._layout = layout
        self.channels = layout.channels
        self.notes = text.name_notes([channel.name for channel in self.channels])
        rate = samplerate or layout.rate
        self.timebase = Timebase(rate) if rate else None
        self._unit = layout.unit
        self._origin = 0.0
        self._grid: Grid | None = None
        self._column: TimeColumn | None = None
        if layout.time is not None:
            self._probe(layout.time, rate)

    def _probe(self, place: int, rate: int | None) -> None:
        cells = []
        with suppress(LedtraceError):  # reading that far will say so
            for _, row in islice(self._table(), PROBE):
                cells += [cell for cell in row[place : place + 1] if cell.strip()]
        self._column = TimeColumn(cells or [""])
        rows = in_blocks(self._rows([]), PROBE)
        times = np.array([time for time, _ in next(rows, [(0, 0)])], float)
        self._origin = float(times[0])
        if self._layout.rate and self._origin == int(1 / self._layout.rate / (self._unit or 1)) > 0:
            # sigrok-cli 0.7 adds a period, cut to a whole number, before each sample
            self._unit = 1 / self._layout.rate / self._origin
        if self._unit:
            step = self._column.step * self._unit
            self._grid = Grid(rate, (times[1:-1] - self._origin) * self._unit, step)
            self.timebase = self._grid.timebase
            self.notes += [self._grid.note] if self._grid.note else []
            if step > 5e-8 and not self._layout.rate and not self._column.digits:
                self.notes.append(
                    f"its times are only given to {duration(step * 1e9)}, as if a spreadsheet had "
                    "rounded them, so they are no finer than that"
                )
                self.timebase.slack = max(self.timebase.slack, self.timebase.ticks(step * 1e9))

    def _table(self) -> Iterator[tuple[int, list[str]]]:
        """The rows below the header, each with its line's number."""
        layout = self._layout
        lines = islice(chain.from_iterable(self._text.blocks()), layout.skip, None)
        reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True)
        try:
            for row in reader:
                yield layout.skip + reader.line_num, row
        except csv.Error as error:
            raise LedtraceError(
                f"line {layout.skip + reader.line_num} is not CSV: {error}"
            ) from None

    def _rows(self, lines: Sequence[int]) -> Iterator[tuple[float, int]]:
        """Times in the file's unit, and levels. Without a time column, only rows that change."""
        place = self._layout.time
        columns = [self._layout.columns[line] for line in lines]
        # The last column is always fetched, so that a row that was cut short is noticed.
        fetch = itemgetter(*columns, self._layout.columns[-1], self._layout.columns[-1])
        parse = self._column.parse if self._column else float
        known: dict[tuple[str, ...], int] = {}
        before: list[str] = []
        last, sample, state = -np.inf, 0, None
        for number, row in self._table():
            try:
                cells = fetch(row)
                levels = known.get(cells)
                if levels is None:
                    if len(known) > _REMEMBERED:
                        known.clear()
                    levels = known[cells] = _levels(cells[:-1])
                time = sample if place is None else parse(row[place])
            except (IndexError, ValueError):
                if not "".join(row).strip():
                    continue
                text = excerpt(self._layout.delimiter.join(row))
                what = "" if place is None else "a time and "
                raise LedtraceError(
                    f"line {number}, {text}, is not {what}a 0 or 1 for each channel"
                ) from None
            if place is None:
                sample += 1
                if levels == state:
                    continue
                state = levels
            elif not last < time < MAX_TICK:
                if row == before:
                    continue
                raise _out_of_order(number, row[place], time, last)
            yield time, levels
            last, before = time, row
        if place is None and state is not None:
            yield sample, state

    def _blocks(self, lines: Sequence[int]) -> Iterator[tuple[Ticks, Ticks]]:
        for block in in_blocks(self._rows(lines)):
            times = np.array([time for time, _ in block], float)
            levels = np.array([levels for _, levels in block], np.int64)
            if self._grid and self._column:
                timebase = self._grid.timebase
                self._column.check_digits(times, timebase.slack / timebase.rate / self._unit)
                seconds = (times - self._origin) * self._unit
                self._grid.check(seconds[1:-1])
                yield self._grid.ticks(seconds), levels
            else:
                yield np.rint(np.clip(times - self._origin, 0, MAX_TICK)).astype(np.int64), levels

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return chunks_from_rows(self._blocks(lines), len(lines), lambda: self._text.done)


def _levels(cells: Sequence[str]) -> int:
    """The bits of all cells but the last, which only has to be there."""
    levels = [level_of(cell) for cell in cells]
    if None in levels[:-1] or not cells[-1].strip():
        raise ValueError(cells)
    if -1 in levels[:-1]:
        return NO_DATA
    return sum(1 << place for place, level in enumerate(levels[:-1]) if level)


def _out_of_order(number: int, cell: str, time: float, last: float) -> LedtraceError:
    where = f"line {number} has the time {excerpt(cell)}"
    if time == last:
        return LedtraceError(f"{where} again, with other levels. {ROUNDED}")
    if -MAX_TICK < time < last:
        return LedtraceError(
            f"{where}, earlier than the row before: were the rows sorted or joined?"
        )
    return LedtraceError(f"{where}, which is out of range")
