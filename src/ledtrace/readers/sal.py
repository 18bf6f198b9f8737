"""Saleae Logic 2 captures: a ZIP of `meta.json` and a run-length `digital-N.bin` for each channel.

Saleae does not document this layout, so every invariant is checked and anything else refused.
docs/formats.md describes it.
"""

import json
import re
import struct
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from .archive import Archive
from .capture import (
    MAX_RATE,
    MAX_TICK,
    NO_EDGES,
    Capture,
    Channel,
    Chunk,
    Ticks,
    check_channel_count,
)
from .merge import EdgeStream, merge

_MAX_RUN_BYTES = 32 << 20
_SLICE = 1 << 16
_IDLE_CHUNKS = 256
_LONGEST_RUN = 7  # bytes: 48 bits, or six days at 500 MS/s

_Runs = tuple[int, int, int, bytes]  # a chunk's first sample, end sample, starting level and runs


def _refusal(what: str) -> LedtraceError:
    return LedtraceError(
        f"this .sal file is damaged or of a layout that ledtrace does not know ({what}). In "
        "Logic 2, use File > Export Data to save the digital channels as binary or CSV"
    )


def _require(holds: object, what: str) -> None:
    if not holds:
        raise _refusal(what)


class _Track:
    """One channel's file, read from the top."""

    def __init__(self, archive: Archive, number: int) -> None:
        self._blocks = archive.stream(f"digital-{number}.bin")
        self._data = bytearray()
        magic, version, kind, _, self.rate, _, _ = self._unpack("<8siiBdQd")
        known = (magic, kind) == (b"<SALEAE>", 100) and version in (1, 2, 3)
        _require(known, f"version {version}, type {kind}")
        self._indexed = version == 1
        _require(1 <= self.rate <= MAX_RATE, "sample rate")
        self.trim = [self._unpack("<Q")[0] if self._unpack("B")[0] else None for _ in range(2)]
        _require(all((point or 0) < MAX_TICK for point in self.trim), "trim points")
        (self.count,) = self._unpack("<Q")
        self.read_chunks = 0

    def _read(self, size: int) -> bytes:
        while len(self._data) < size:
            block = next(self._blocks, b"")
            _require(block, "a channel ends early")
            self._data += block
        data = bytes(self._data[:size])
        del self._data[:size]
        return data

    def _unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(layout, self._read(struct.calcsize(layout)))

    def _runs(self) -> bytes:
        (size,) = self._unpack("<Q")
        _require(size <= _MAX_RUN_BYTES, f"a chunk over the limit of {_MAX_RUN_BYTES >> 20} MiB")
        return self._read(size)

    def _indexed_chunk(self) -> _Runs:
        first, end, samples, _, _ = self._unpack("<5Q")
        _require(samples == end - first, "chunk bounds")
        runs = self._runs()
        (entries,) = self._unpack("<Q")
        _require(1 <= entries <= _MAX_RUN_BYTES // 20, "chunk index")
        return first, end, struct.unpack_from("<QQI", self._read(20 * entries))[2], runs

    def _plain_chunk(self) -> _Runs:
        first, end, level = self._unpack("<QQH")
        return first, end, level, self._runs()

    def chunks(self) -> Iterator[_Runs]:
        while self.read_chunks < self.count:
            self.read_chunks += 1
            first, end, level, runs = (
                self._indexed_chunk() if self._indexed else self._plain_chunk()
            )
            _require(first < end, "chunk bounds")
            _require(end < MAX_TICK, "a time beyond the limit of 2^60 ticks")
            _require(level <= 1, "starting level")
            yield first, end, level, runs
        _require(not self._data and not next(self._blocks, b""), "bytes after the last chunk")

    def edges(self, origin: int) -> EdgeStream:
        level, reached = 0, None
        for tick, end, first_level, runs in self.chunks():
            _require(reached in (None, tick), "a gap between chunks")
            if first_level != level:
                yield np.array([tick - origin]), tick - origin
            level = first_level
            if runs == _single_run(end - tick):  # Logic 2 writes thousands of such idle chunks
                runs, tick = b"", end
            while runs:
                lengths, used = _run_lengths(runs[:_SLICE])
                runs = runs[used:]
                _require(lengths.sum(dtype=float) <= 1.001 * (end - tick), "run lengths")
                edges = tick + lengths.cumsum()
                tick = int(edges[-1])
                _require(tick < end if runs else tick == end, "run lengths")
                edges = edges if runs else edges[:-1]
                level ^= len(edges) & 1
                yield edges - origin, tick - origin
            _require(tick == end, "run lengths")
            reached = end
            if self.read_chunks % _IDLE_CHUNKS == 0 or self.read_chunks == self.count:
                yield NO_EDGES, end - origin


def _single_run(length: int) -> bytes:
    later = (length - 1).bit_length() // 7
    groups = [length - 1 >> 7 * place & 0x7F | 0x80 for place in range(later, -1, -1)]
    groups[-1] &= 0x7F
    groups[0] = groups[0] & 0x3F | 0x40 * bool(later)
    return bytes(groups)


def _run_lengths(data: bytes) -> tuple[Ticks, int]:
    """Decode the whole big-endian varints at the head of `data`; also return the bytes they took.

    A first byte has six value bits and continues if 0x40 is set; a later one has seven and
    continues if 0x80 is set. So bytes from 0x80 always continue, bytes under 0x40 never do, and
    each of the others does the opposite of the byte before it.
    """
    codes = np.frombuffer(b"\0" + data, np.uint8)
    places = np.arange(len(codes))
    anchors = np.maximum.accumulate(np.where(codes >> 6 == 1, 0, places))
    goes_on = ((codes[anchors] >> 7) ^ ((places - anchors) & 1))[1:]
    stops = np.flatnonzero(goes_on == 0) + 1
    _require(len(stops), "an unfinished run")
    starts = np.concatenate(([0], stops[:-1]))
    sizes = stops - starts
    codes = codes[1:]
    _require(sizes.max() <= _LONGEST_RUN and codes[starts].max() < 0x80, "run coding")
    values = (codes[starts] & 0x3F).astype(np.int64)
    for place in range(1, sizes.max()):
        longer = sizes > place
        values[longer] = values[longer] << 7 | codes[starts[longer] + place] & 0x7F
    return values + 1, int(stops[-1])


def _describe(meta: bytes) -> tuple[dict[int, str], float, float]:
    """The channels' names, and the seconds between which Logic 2 shows and exports data."""
    try:
        data = json.loads(meta)["data"]
        names = {
            row["channel"]["deviceChannel"]: str(row["name"])
            for row in data["rowsSettings"]
            if row.get("channel", {}).get("type") == "Digital"
        }
        shown = data.get("captureProgress", {}).get("processedInterval") or {}
        return names, float(shown.get("begin", 0)), float(shown.get("end", 0))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        raise _refusal("meta.json") from None


class SalCapture(Capture):
    format = "Logic 2 capture"

    def __init__(self, archive: Archive, samplerate: int | None) -> None:
        super().__init__(archive.path)
        self._archive = archive
        names, begin, end = _describe(archive.read("meta.json"))
        found = (
            re.fullmatch(r"digital-(0|[1-9][0-9]{0,5})\.bin", name) for name in archive.members
        )
        numbers = sorted(int(match[1]) for match in found if match)
        check_channel_count(len(numbers))
        if not numbers and any(name.startswith("analog-") for name in archive.members):
            raise LedtraceError(
                "it has only analog channels, which are not read from a .sal file. In Logic 2, "
                "use File > Export Data to save them as CSV"
            )
        self.channels = [Channel(names.get(n, f"Channel {n}"), n) for n in numbers]
        if numbers:
            track = _Track(archive, numbers[0])
            self.timebase = Timebase(samplerate or round(track.rate))
            self._rate = track.rate
            first = next(track.chunks(), (0,))[0]
            self._origin = max(first, track.trim[0] or 0)
            stop = MAX_TICK if track.trim[1] is None else track.trim[1]
            # A channel's last chunk is padded past the end of the capture.
            if abs(begin - self._origin / track.rate) < 1e-3 and begin < end < stop / track.rate:
                stop = round(end * track.rate)
            self._end = stop - self._origin

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        tracks = [_Track(self._archive, self.channels[line].number) for line in lines]
        _require(all(track.rate == self._rate for track in tracks), "unequal sample rates")
        yield from merge(
            [track.edges(self._origin) for track in tracks],
            [(0, self._end)],
            lambda _: tracks[0].read_chunks / tracks[0].count,
        )
        self._archive.check_whole()
