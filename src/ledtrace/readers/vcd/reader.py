"""Value change dumps (IEEE 1364), from sigrok, other analyzers and simulators."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...core.errors import LedtraceError
from ...core.timing import Timebase
from ..capture import NO_EDGES, Chunk, Ticks, excerpt
from ..rates import PROBE, Grid, Seconds, parse_rate
from ..remarks import without_remarks
from ..rows import Rows, chunks_from_rows
from ..source import Reading, StreamedCapture
from ..textfile import TextFile
from .changes import Changes
from .header import Header

_TIMESCALE = re.compile(r"([0-9]{1,6})(?:\.0*)?(s|ms|us|ns|ps|fs)")
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15}
# A simulator's times are exact, where an analyzer's are only as good as its sample rate.
_SIMULATOR = re.compile(
    r"icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xsim|vivado|xcelium|xmsim|ncsim|riviera", re.I
)
# Vivado's logic analyzer writes "1ps" for one sample, of a clock that it does not know.
_ILA = re.compile(r"vivado v[0-9]", re.I)


class VcdCapture(StreamedCapture):
    format = "VCD"

    def __init__(self, text: TextFile, samplerate: int | None) -> None:
        super().__init__(text.source)
        self._text = text
        self._header = Header(text)
        self.channels = self._header.channels
        self.notes = text.name_notes([channel.name for channel in self.channels])
        self._grid: Grid | None = None
        self._unit = 0.0
        commands = self._header.commands
        version = commands.get("$version", "")
        per_second = _per_second(commands["$timescale"]) if "$timescale" in commands else None
        from_ila = per_second == 10**12 and _ILA.match(version)
        if not per_second or from_ila:
            self.timebase = Timebase(samplerate) if samplerate else None
            if from_ila and not samplerate:
                self.notes.append(
                    "Vivado's ILA does not record its clock's rate; give it with --samplerate"
                )
            return
        self._unit = 1 / per_second
        stated = re.search(r"channels at ([0-9.]+ ?[kMG]?Hz)", commands.get("$comment", ""))
        rate = samplerate or (parse_rate(stated[1]) if stated else None)
        if not rate and _SIMULATOR.search(version):
            self.timebase = Timebase(round(per_second), slack=0)
            return
        times = NO_EDGES if rate else self._first_times()
        self._grid = Grid(rate, self._seconds(times[1:-1]), self._unit, text.source.cut)
        self.timebase = self._grid.timebase
        self.notes += [self._grid.note] if self._grid.note else []

    def look_up(self, name: str) -> None:
        self._header.look_up(name)

    def _seconds(self, times: Ticks) -> Seconds:
        return np.multiply(times, self._unit, dtype=np.float64)

    def _first_times(self) -> Ticks:
        times = NO_EDGES
        with suppress(LedtraceError):  # reading it will say so
            for more, _ in self._rows([], Reading.AT_HAND):
                times = np.concatenate((times, more))
                times = times[np.diff(times, prepend=-1) > 0]
                if len(times) >= PROBE:
                    break
        return times[:PROBE]

    def _body(self, reading: Reading) -> Iterator[bytes]:
        header = self._header
        for data, number, size in self._text.blocks(reading, header.line - 1):
            if size and number == header.line:
                yield b"".join(data.split(None, header.words)[header.words :]) or b"\n"
            else:
                yield data

    def _rows(self, lines: Sequence[int], reading: Reading) -> Iterator[Rows]:
        bits = [self._header.bits[line] for line in lines]
        changes = Changes(bits, lambda place: self._note_undefined(lines[place]))
        for data in self._body(reading):
            data = without_remarks(data, b"\n")
            # Remarks that go on arriving must not hide that the changes have stalled.
            stalled = not data or (self.live and data.isspace())
            yield from changes.pause() if stalled else changes.feed(data)
        yield from changes.finish()

    def _note_undefined(self, line: int) -> None:
        note = (
            f"{self.channels[line].name} is x or z at times; there it is taken to keep its last "
            "level, or to be low before it has one"
        )
        if note not in self.notes:
            self.notes.append(note)

    def _in_ticks(self, blocks: Iterator[Rows]) -> Iterator[Rows]:
        for times, levels in blocks:
            if self._grid:
                seconds = self._seconds(times)
                self._grid.check(seconds[seconds.searchsorted(0, "right") : -1])
                times = self._grid.ticks(seconds)
            yield times, levels

    def _read(self, lines: Sequence[int], reading: Reading) -> Iterator[Chunk]:
        rows = self._in_ticks(self._rows(lines, reading))
        return chunks_from_rows(rows, len(lines), lambda: self._source.done)


def _per_second(timescale: str) -> float:
    scale = _TIMESCALE.fullmatch(timescale.replace(" ", "").lower())
    if not scale or not 1 <= int(scale[1]) <= _PER_SECOND[scale[2]]:
        raise LedtraceError(f"its timescale {excerpt(timescale)} is not 1 fs to 1 s")
    return _PER_SECOND[scale[2]] / int(scale[1])
