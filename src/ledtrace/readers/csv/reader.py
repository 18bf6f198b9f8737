"""CSV from logic analyzers and oscilloscopes, also after a trip through a spreadsheet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...core.errors import LedtraceError
from ..analog import Comparators, Floats, Threshold, measure
from ..capture import Chunk, Ticks
from ..lost_edges import LostEdges
from ..rates import PROBE
from ..rows import NO_DATA, NO_ROWS, Rows, chunks_from_rows
from ..source import Reading, StreamedCapture
from ..textfile import TextFile
from .clock import find_clock, first_times
from .columns import Column
from .layout import Layout
from .missing import bridged
from .numbers import Numbers, split_row
from .times import TimeColumn

_MOST_ANALOG = 64
_CELLS = 1000  # of the first times, and as many from the rest of the probe, show their form


class CsvCapture(StreamedCapture):
    format = "CSV"

    def __init__(
        self, text: TextFile, layout: Layout, samplerate: int | None, level: float | None
    ) -> None:
        super().__init__(text.source)
        self._text = text
        self._layout = layout
        self.channels = layout.channels
        self.notes = text.name_notes([channel.name for channel in self.channels]) + layout.notes
        self._times = TimeColumn(self._time_cells() or [""])
        self._layout = layout = self._as_ideal_volts() or layout
        analog = [place for place, column in enumerate(layout.columns) if column.volts]
        if len(analog) > _MOST_ANALOG:
            raise LedtraceError(f"it has more than {_MOST_ANALOG} columns of analog samples")
        times = np.zeros(1)
        if layout.time is not None:
            times = first_times(self._numbers([], Reading.AT_HAND), self._times, bool(analog))
        self._clock = find_clock(layout, self._times, times, samplerate, self._source.cut)
        self.timebase = self._clock.timebase
        self.notes += self._clock.notes
        self._thresholds = self._measure(analog, level) if analog else {}
        self.notes += [found.note for found in self._thresholds.values() if found.note]

    def is_analog(self, place: int) -> bool:
        return place in self._thresholds

    def high_volts(self, place: int) -> float | None:
        return self._thresholds[place].high if self.is_analog(place) else None

    def overview(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return self._read(lines, Reading.ALL, each_alone=True)

    def preview(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return self._read(lines, Reading.PREVIEW, each_alone=True)

    def _time_cells(self) -> list[str]:
        place = self._layout.time
        if place is None:
            return []
        lines: list[bytes] = []
        with suppress(LedtraceError):  # reading that far will say so
            for block in self._text.blocks(Reading.AT_HAND, self._layout.skip):
                lines += block.data.split(b"\n", PROBE)[:-1]
                if len(lines) >= PROBE or len(lines) * len(self.channels) > 100 * PROBE:
                    break
        chosen = lines[:_CELLS] + lines[_CELLS : PROBE : len(lines[:PROBE]) // _CELLS | 1]
        rows = (split_row(self._text.decode(line), self._layout.delimiter) for line in chosen)
        return [cell for row in rows for cell in row[place : place + 1] if cell.strip()]

    def _as_ideal_volts(self) -> Layout | None:
        """A simulated 0 V reads as a logic level, so look at what first follows the zeros."""
        layout = self._layout
        if not layout.all_zero or len(layout.columns) > _MOST_ANALOG:
            return None
        layout = layout._replace(columns=[Column(column.place, 1) for column in layout.columns])
        numbers = Numbers(self._text, layout, self._times, layout.columns, ordered=False)
        with suppress(LedtraceError):  # reading that far will say so
            for _, *values in numbers.read(self._text.blocks(Reading.AT_HAND, layout.skip)):
                cells = np.concatenate(values)
                if len(cells := cells[np.abs(cells) > 0]):
                    return layout if 2 * np.count_nonzero(cells != 1) > len(cells) > 1 else None
        return None

    def _measure(self, analog: list[int], level: float | None) -> dict[int, Threshold]:
        names = [self.channels[place].name for place in analog]
        blocks = (block[1:] for block in self._numbers(analog, Reading.AT_HAND))
        found = measure(names, blocks, level, self._source.cut)
        return dict(zip(analog, found, strict=True))

    def _numbers(
        self, lines: Sequence[int], reading: Reading, ordered: bool = False
    ) -> Iterator[list[Floats]]:
        columns = [self._layout.columns[line] for line in lines]
        numbers = Numbers(self._text, self._layout, self._times, columns, ordered)
        for times, *values in numbers.read(self._text.blocks(reading, self._layout.skip)):
            for column, cells in zip(columns, values, strict=True):
                if column.volts:
                    cells *= column.volts
            yield [times, *values]

    def _rows(self, lines: Sequence[int], reading: Reading, each_alone: bool) -> Iterator[Rows]:
        columns = [self._layout.columns[line] for line in lines]
        blocks = self._numbers(lines, reading, self._clock.ordered)
        analog = {at: line for at, line in enumerate(lines, 1) if self.is_analog(line)}
        if analog:
            thresholds = {at: self._thresholds[line] for at, line in analog.items()}
            blocks = Comparators(thresholds).through(blocks)
        if each_alone:
            blocks = bridged(blocks, lambda place: self._first_level(lines[place]))
        lost = LostEdges(self)
        count = 0
        end = NO_ROWS
        for times, *values in blocks:
            if not len(times):
                yield NO_ROWS
                continue
            ticks, levels = self._clock.ticks(times, count), _levels(columns, values, len(times))
            if self._clock.ordered:
                lost.see_rows(times, ticks, levels)
            count += len(times)
            end = (ticks[-1:] + 1, levels[-1:])
            yield ticks, levels
        if count and self._clock.last_is_sample:
            yield end

    def _first_level(self, line: int) -> float:
        """Low for a channel that has no data at all, or none yet in a pipe."""
        if not self.live:
            with suppress(LedtraceError):  # reading that far will say so
                for _, cells in self._numbers([line], Reading.ALL):
                    if len(known := cells[~np.isnan(cells)]):
                        return float(known[0])
        return 0.0

    def _read(
        self, lines: Sequence[int], reading: Reading, each_alone: bool = False
    ) -> Iterator[Chunk]:
        rows = self._rows(lines, reading, each_alone)
        return chunks_from_rows(rows, len(lines), lambda: self._source.done)


def _levels(columns: Sequence[Column], values: Sequence[Floats], count: int) -> Ticks:
    levels = np.zeros(count, np.int64)
    missing = np.zeros(count, bool)
    for place, (column, numbers) in enumerate(zip(columns, values, strict=True)):
        if column.radix:
            levels |= (numbers.astype(np.int64) >> column.bit & 1) << place
        else:
            levels |= (numbers == 1).astype(np.int64) << place
            missing |= np.isnan(numbers)
    levels[missing] = NO_DATA
    return levels
