"""Samples with no header, as `sigrok-cli -O binary` writes them."""

import re
from collections.abc import Iterator, Sequence

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from . import remarks
from .capture import Channel, Chunk
from .samples import EdgeFinder
from .source import Reading, Source, StreamedCapture

_LONGEST_REMARK = 40
_UNFINISHED_REMARK = re.compile(rb"[AF][ -~\xc2\xb5\r]*\Z")
_OTHER_ANALOG = re.compile(rb": -?[0-9.]+ \S{0,2}V DC\r?\n")
_OPENING = re.compile(rb"(?:META [ -~]*\r?\n|FRAME-BEGIN\r?\n)*")


def opening_is_whole(head: bytes) -> bool:
    """Whether a sample has come after the lines that may stand before the first."""
    rest = head[_opening_size(head) :][:80]
    return not (b"META ".startswith(rest) or re.fullmatch(rb"META [ -~]*\r?", rest))


def _opening_size(head: bytes) -> int:
    opening = _OPENING.match(head)
    return opening.end() if opening else 0


class RawCapture(StreamedCapture):
    format = "raw samples"

    def __init__(self, source: Source, samplerate: int | None, bits: int) -> None:
        super().__init__(source)
        self.channels = [Channel(f"D{bit}", bit) for bit in range(bits)]
        head = source.head()
        self._skip = _opening_size(head)
        stated = remarks.RATE.search(head[: self._skip])
        rate = samplerate or (int(stated[1]) if stated else None)
        self.timebase = Timebase(rate) if rate else None

    def _samples(self, reading: Reading) -> Iterator[bytes]:
        skip, held = self._skip, b""
        for block in self._source.blocks(reading):
            data = remarks.without_remarks(held + block[skip:])
            skip = max(skip - len(block), 0)
            if b"V" in data and remarks.ANALOG in data and _OTHER_ANALOG.search(data):
                raise LedtraceError(
                    "sigrok-cli has mixed an analog channel's readings into the samples; choose "
                    "only logic channels with its option -C"
                )
            begun = block and _UNFINISHED_REMARK.search(data, max(len(data) - _LONGEST_REMARK, 0))
            data, held = (data[: begun.start()], begun[0]) if begun else (data, b"")
            yield data
        if held:
            yield held

    def _read(self, lines: Sequence[int], reading: Reading) -> Iterator[Chunk]:
        finder = EdgeFinder(len(self.channels) // 8, lines)
        for block in self._samples(reading):
            yield from finder.feed(block, self._source.done)
        finder.finish(self._source.cut)
