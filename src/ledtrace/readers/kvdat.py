"""Kingst VIS captures: XML settings, and then the sample number of each channel's edges.

Kingst does not document this layout, so every invariant is checked and anything else refused.
docs/formats.md describes it.
"""

import html
import re
import struct
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from .capture import MAX_METADATA, MAX_RATE, NO_EDGES, Capture, Channel, Chunk
from .merge import EdgeStream, merge

_MARK = b"kvdat\0\0\0"
_NAME = re.compile(r"<chnShowName([0-9]{1,3})>([^<]*)<")
_NUMBER = 5  # bytes
_BLOCK = 1 << 16  # numbers


def _require(holds: object, what: str) -> None:
    if not holds:
        raise LedtraceError(
            f"this Kingst file is damaged or of a layout that ledtrace does not know ({what}). "
            "In KingstVIS, export the data as CSV"
        )


def _unpack(file: BinaryIO, layout: str) -> tuple[Any, ...]:
    data = file.read(struct.calcsize(layout))
    _require(len(data) == struct.calcsize(layout), "it ends early")
    return struct.unpack(layout, data)


class _Track(NamedTuple):
    """`numbers` sample numbers lie at `offset` in the file. The last is the end, not an edge."""

    level: int
    numbers: int
    offset: int


class KvdatCapture(Capture):
    format = "Kingst capture"

    def __init__(self, path: str, samplerate: int | None) -> None:
        super().__init__(path)
        self._file = path
        self._tracks: list[_Track] = []
        with open(path, "rb") as file:
            settings, mark, _ = file.read(MAX_METADATA).partition(_MARK)
            if len(settings) == MAX_METADATA:
                raise LedtraceError(f"its settings are over the limit of {MAX_METADATA >> 20} MiB")
            _require(mark, "settings, but no samples")
            names = {int(n): name for n, name in _NAME.findall(settings.decode("utf-8", "replace"))}
            size = file.seek(0, 2)
            file.seek(len(settings) + len(mark))
            self._end, rate, _, _ = _unpack(file, "<4Q")
            _require(1 <= rate <= MAX_RATE and self._end < 1 << 8 * _NUMBER, "rate or length")
            while file.tell() < size:
                mark, number, level, _, count = _unpack(file, "<4sBBHQ")
                fresh = all(number != channel.number for channel in self.channels)
                _require(mark == b"##D\0" and level <= 1 and fresh, "a channel's header")
                _require(file.tell() + _NUMBER * count <= size, "it ends early")
                name = html.unescape(names.get(number, "")) or f"Channel {number}"
                self.channels.append(Channel(name, number))
                self._tracks.append(_Track(level, count, file.tell()))
                file.seek(_NUMBER * count, 1)
        self.timebase = Timebase(samplerate or rate)

    def _edges(self, track: _Track) -> EdgeStream:
        yield np.zeros(track.level, np.int64), 0
        last = 0
        with open(self._file, "rb") as file:
            file.seek(track.offset)
            for done in range(0, track.numbers - 1, _BLOCK):
                count = min(_BLOCK, track.numbers - 1 - done)
                (data,) = _unpack(file, f"{_NUMBER * count}s")
                wide = np.ndarray(count, "<i8", data + bytes(8 - _NUMBER), strides=_NUMBER)
                ticks = wide & (1 << 8 * _NUMBER) - 1
                ordered = last <= ticks[0] and (ticks[:-1] <= ticks[1:]).all()
                last = int(ticks[-1])
                _require(ordered and last <= self._end, "the order of its edges")
                yield ticks, last
        yield NO_EDGES, self._end

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        streams = [self._edges(self._tracks[line]) for line in lines]
        return merge(streams, [(0, self._end)], lambda tick: tick / self._end)
