"""Value change dumps (IEEE 1364), from sigrok, other analyzers and simulators."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...core.errors import LedtraceError
from ..capture import NO_EDGES, Chunk, Ticks
from ..lost_edges import LostEdges
from ..rates import PROBE
from ..remarks import without_remarks
from ..rows import MAX_LINES, NO_DATA, Rows, chunks_from_rows
from ..source import Reading, StreamedCapture
from ..textfile import TextFile
from .changes import Changes, Oddity
from .clock import FirstChanges, find_clock
from .header import Header

_GLANCE = 1000  # times that show how fast a design's clock runs
_ODDITIES = {
    Oddity.UNDEFINED: (
        "is x or z at times; there it is taken to keep its last level, or to be low before it has "
        "one"
    ),
    Oddity.NO_WIDTH: "has pulses that begin and end at one time; they are left out",
}


class VcdCapture(StreamedCapture):
    format = "VCD"

    def __init__(self, text: TextFile, samplerate: int | None) -> None:
        super().__init__(text.source)
        self._text = text
        self._header = Header(text)
        self.channels = self._header.channels
        self._clock = find_clock(
            self._header, samplerate, self._first_changes, lambda: text.source.cut
        )
        self.timebase = self._clock.timebase
        self.notes = text.name_notes([channel.name for channel in self.channels])
        self.notes += self._clock.notes

    def look_up(self, name: str) -> None:
        self._header.look_up(name)

    def _first_changes(self, thorough: bool) -> FirstChanges:
        """Of the first lines, among which a design has its clock. A rate takes more to find."""
        lines = range(min(len(self.channels), MAX_LINES))
        enough = PROBE if thorough else _GLANCE
        times = levels = NO_EDGES
        with suppress(LedtraceError):  # reading it will say so
            for more_times, more_levels in self._rows(lines, Reading.AT_HAND, lambda *_: None):
                times = np.concatenate((times, more_times))
                levels = np.concatenate((levels, more_levels))
                is_last_of_its_time = np.diff(times, append=-1) != 0
                times, levels = times[is_last_of_its_time], levels[is_last_of_its_time]
                if len(times) >= enough:
                    break
        return FirstChanges(times[:PROBE], *_pulses(times[:_GLANCE], levels[:_GLANCE], len(lines)))

    def _body(self, reading: Reading) -> Iterator[bytes]:
        header = self._header
        for data, number, size in self._text.blocks(reading, header.line - 1):
            if size and number == header.line:
                yield b"".join(data.split(None, header.words)[header.words :]) or b"\n"
            else:
                yield data

    def _rows(
        self, lines: Sequence[int], reading: Reading, tell: Callable[[int, Oddity], None]
    ) -> Iterator[Rows]:
        bits = [self._header.bits[line] for line in lines]
        changes = Changes(bits, lambda place, oddity: tell(lines[place], oddity))
        for data in self._body(reading):
            data = without_remarks(data, b"\n")
            # Remarks that go on arriving must not hide that the changes have stalled.
            stalled = not data or (self.live and data.isspace())
            yield from changes.pause() if stalled else changes.feed(data)
        yield from changes.finish()

    def _note_oddity(self, line: int, oddity: Oddity) -> None:
        self.note_once(f"{self.channels[line].name} {_ODDITIES[oddity]}")

    def _in_ticks(self, blocks: Iterator[Rows]) -> Iterator[Rows]:
        lost = LostEdges(self)
        for times, levels in blocks:
            ticks = self._clock.ticks(times)
            lost.see_rows(times, ticks, levels)
            yield ticks, levels

    def _read(self, lines: Sequence[int], reading: Reading) -> Iterator[Chunk]:
        rows = self._in_ticks(self._rows(lines, reading, self._note_oddity))
        return chunks_from_rows(rows, len(lines), lambda: self._source.done)


def _pulses(times: Ticks, levels: Ticks, lines: int) -> tuple[int, int]:
    """The usual pulse of the busiest line, and the shortest of any. 0 if none has a pulse."""
    recorded = levels != NO_DATA
    times, levels = times[recorded], levels[recorded]
    flips = levels[1:] ^ levels[:-1]
    widths = [np.diff(times[1:][flips >> line & 1 == 1]) for line in range(lines)]
    widths = [line for line in widths if len(line)]
    if not widths:
        return 0, 0
    busiest = np.sort(max(widths, key=len))
    return int(busiest[len(busiest) // 2]), min(int(line.min()) for line in widths)
