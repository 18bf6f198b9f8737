"""DSView sessions: a ZIP of an INI `header`, and each channel's bits in `L-CHANNEL/BLOCK`."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..core.errors import LedtraceError
from . import keyfile
from .archive import Archive
from .capture import MAX_TICK, Capture, Channel, Chunk, check_channel_count, excerpt
from .merge import EdgeStream, merge

_BLOCK_NAME = re.compile(r"L-(0|[1-9][0-9]{0,5})/(0|[1-9][0-9]{0,8})")
_SLICE = 1 << 15  # bytes; every channel in use has the edges of one in memory


class DslCapture(Capture):
    format = "DSView session"

    def __init__(self, archive: Archive, samplerate: int | None) -> None:
        super().__init__(archive.path)
        self._archive = archive
        keys = keyfile.section(archive.read("header"), "header")
        if not keys:
            raise LedtraceError("its header describes no DSView session")
        if keys.get("device mode", "0") != "0":
            raise LedtraceError(
                "this DSView session is of an oscilloscope or a recorder, not of a logic "
                "analyzer. In DSView, use File > Export to save it as CSV"
            )
        if "data" in archive.members:
            raise LedtraceError(
                "this session is in DSView's first layout, which is not read. Open it in DSView, "
                "and use File > Export to save it as CSV or VCD"
            )
        blocks = [match for name in archive.members if (match := _BLOCK_NAME.fullmatch(name))]
        numbers = sorted({int(match[1]) for match in blocks})
        check_channel_count(len(numbers))
        self.channels = [Channel(keys.get(f"probe{n}") or str(n), n) for n in numbers]
        self.timebase = keyfile.timebase(keys, samplerate)
        self._blocks = 1 + max((int(match[2]) for match in blocks), default=0)
        # The last block is padded; but once a range has been saved, this total is too large.
        total = keys.get("total samples", "")
        self._end = int(total) if re.fullmatch("[1-9][0-9]{0,17}", total) else MAX_TICK
        stored = sum(archive.members[match[0]].size for match in blocks) * 8
        self._expected = max(min(self._end, stored // max(len(numbers), 1)), 1)

    def _bytes(self, number: int) -> Iterator[bytes]:
        for block in range(self._blocks):
            name = f"L-{number}/{block}"
            if name not in self._archive.members:
                self._archive.check_whole()
                raise LedtraceError(f"it is damaged: its samples in {excerpt(name)} are missing")
            for data in self._archive.stream(name):
                for at in range(0, len(data), _SLICE):
                    yield data[at : at + _SLICE]

    def _edges(self, number: int) -> EdgeStream:
        end = level = 0
        for data in self._bytes(number):
            bits = np.frombuffer(data, np.uint8)
            flips = bits ^ bits << 1
            flips[0] ^= level
            flips[1:] ^= bits[:-1] >> 7
            busy = (flips != 0).nonzero()[0]
            found = np.unpackbits(flips[busy], bitorder="little").view(bool).nonzero()[0]
            edges = (busy[found >> 3] * 8 + (found & 7)).astype(np.int64, copy=False) + end
            end, level = end + 8 * len(data), data[-1] >> 7
            yield edges, end

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        streams = [self._edges(self.channels[line].number) for line in lines]
        yield from merge(streams, [(0, self._end)], lambda tick: min(tick / self._expected, 1))
        self._archive.check_whole()
