"""Logic 2's binary export: a folder with the edge times of each channel in `digital_N.bin`."""

import os
import struct
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..core.errors import LedtraceError
from .capture import MAX_RATE, Capture, Channel, Chunk, check_channel_count, distinct
from .lost_edges import LostEdges
from .merge import EdgeStream, merge
from .rates import PROBE, Grid, Seconds
from .saleae_files import MAGIC, channel_files, channel_number

_BLOCK = 1 << 16
_MAX_PARTS = 100_000


class _Part(NamedTuple):
    """A stretch without missing data; its times lie at `offset` in the file."""

    level: int
    rate: float
    begin: float
    end: float
    edge_count: int
    offset: int


class _File:
    def __init__(self, path: str) -> None:
        self.path = path
        self._name = os.path.basename(path)
        self.parts: list[_Part] = []
        with open(path, "rb") as file:
            size = file.seek(0, 2)
            file.seek(0)
            magic, version, kind = self._unpack(file, "<8sii")
            if (magic, kind) == (MAGIC, 1):
                raise LedtraceError(
                    f"{self._name} is an analog channel of Logic 2's binary export; export "
                    "analog channels as CSV instead"
                )
            if (magic, kind) != (MAGIC, 0) or version not in (0, 1):
                raise LedtraceError(
                    f"{self._name} is not a digital channel in version 0 or 1 of Logic 2's "
                    "binary export"
                )
            count = self._unpack(file, "<Q")[0] if version else 1
            if not 1 <= count <= _MAX_PARTS:
                raise LedtraceError(f"{self._name} has {count:,} chunks, not 1 to {_MAX_PARTS:,}")
            for _ in range(count):
                level, *rate, begin, end, edges = self._unpack(
                    file, "<IdddQ" if version else "<IddQ"
                )
                earliest = self.parts[-1].end if self.parts else -1e12
                if level > 1 or not earliest <= begin <= end < 1e12:
                    raise LedtraceError(f"{self._name} is damaged: its header makes no sense")
                self.parts.append(
                    _Part(level, rate[0] if rate else 0, begin, end, edges, file.tell())
                )
                if file.seek(min(size, file.tell() + 8 * edges)) == size:
                    break
            self._whole = len(self.parts) == count

    def _unpack(self, file: BinaryIO, layout: str) -> tuple[Any, ...]:
        data = file.read(struct.calcsize(layout))
        if len(data) < struct.calcsize(layout):
            raise LedtraceError(f"{self._name} is truncated")
        return struct.unpack(layout, data)

    def times(self, part: _Part) -> Iterator[Seconds]:
        last = part.begin
        with open(self.path, "rb") as file:
            file.seek(part.offset)
            for done in range(0, part.edge_count, _BLOCK):
                wanted = min(_BLOCK, part.edge_count - done)
                data = file.read(8 * wanted)
                times = np.frombuffer(data, "<f8", len(data) // 8)
                if len(times):
                    ordered = last <= times[0] and (times[:-1] <= times[1:]).all()
                    if not (ordered and times[-1] <= part.end):
                        raise LedtraceError(f"{self._name} is damaged: its times are out of order")
                    last = times[-1]
                    yield times
                if len(times) < wanted:
                    raise LedtraceError(f"{self._name} is truncated")

    def edges(self, grid: Grid, origin: float, lost: LostEdges) -> EdgeStream:
        level = 0
        for part in self.parts:
            bounds = grid.ticks(np.array([part.begin, part.end]) - origin)
            if part.level != level:
                yield bounds[:1], int(bounds[0])
            for times in self.times(part):
                ticks = grid.ticks(times - origin)
                grid.check(times - origin)
                lost.see_edges(times, ticks)
                yield ticks, int(ticks[-1])
            yield bounds[:0], int(bounds[1])
            level = part.level ^ part.edge_count & 1
        if not self._whole:
            raise LedtraceError(f"{self._name} is truncated")

    def first_times(self) -> Seconds:
        try:
            return next(self.times(self.parts[0]), np.empty(0))[:PROBE]
        except LedtraceError:  # reading this channel will say so
            return np.empty(0)


class BinaryExport(Capture):
    format = "Logic 2 binary export"

    def __init__(self, path: str, samplerate: int | None) -> None:
        super().__init__(path)
        if os.path.isdir(path):
            paths = channel_files(path)
        else:
            paths = {channel_number(os.path.basename(path)) or 0: path}
        check_channel_count(len(paths))
        self.channels = [Channel(f"Channel {number}", number) for number in paths]
        self._files = [_File(path) for path in paths.values()]
        self._origin = max(file.parts[0].begin for file in self._files)
        stated = self._files[0].parts[0].rate
        rate = samplerate or (round(stated) if 1 <= stated <= MAX_RATE else None)
        times = distinct(np.concatenate([file.first_times() for file in self._files[:64]]))
        self._grid = Grid(rate, times - self._origin, 1e-10)
        self.timebase = self._grid.timebase
        self.notes = [self._grid.note] if self._grid.note else []

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        files = [self._files[line] for line in lines]
        steps = []  # +1 where a channel's data begins, -1 where it ends
        for file in files:
            times = np.array([(part.begin, part.end) for part in file.parts]) - self._origin
            for begin, end in self._grid.ticks(times).tolist():
                steps += [(max(begin, 0), 1), (max(end, 0), -1)]
        spans: list[tuple[int, int]] = []
        present = 0
        steps.sort()
        for (tick, step), (following, _) in zip(steps, steps[1:], strict=False):
            present += step
            if present == len(files) and following > tick:
                joined = spans and spans[-1][1] == tick
                spans.append((spans.pop()[0] if joined else tick, following))
        streams = [file.edges(self._grid, self._origin, LostEdges(self)) for file in files]
        yield from merge(streams, spans, lambda tick: tick / spans[-1][1])
