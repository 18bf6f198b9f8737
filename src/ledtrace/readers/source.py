"""Bytes that are read from the start: a file, or what is packed in one. See also `pipe`."""

import os
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from ..core.errors import LedtraceError
from .archive import BLOCK, Archive, gunzip
from .capture import Capture, Chunk

HEAD = 1 << 16
_LEAST = 1 << 10


class Reading(Enum):
    """How much of a live input to read. A file is read to its end by each."""

    AT_HAND = auto()  # what has arrived, without waiting
    PREVIEW = auto()  # on into what is still to come, as long as it can be retained
    ALL = auto()  # everything, once


class Source:
    """`done` is the share that `blocks` has read, and `cut` says that it ended before the data."""

    live = False

    def __init__(self, path: str) -> None:
        self.path = path
        self.done = 0.0
        self.cut = False

    def blocks(self, reading: Reading) -> Iterator[bytes]:
        """An empty block means that a live input has stalled."""
        raise NotImplementedError

    def head(self) -> bytes:
        head = b""
        try:
            for block in self.blocks(Reading.AT_HAND):
                head += block[: HEAD - len(head)]
                if len(head) == HEAD:
                    break
        except LedtraceError:  # what comes before the damage is still to be decoded
            if len(head) < _LEAST:
                raise
        return head

    def stop(self) -> None:
        pass


class File(Source):
    def blocks(self, reading: Reading) -> Iterator[bytes]:
        return self._read(BLOCK)

    def _read(self, size: int) -> Iterator[bytes]:
        with open(self.path, "rb") as file:
            total = file.seek(0, os.SEEK_END)
            file.seek(0)
            while block := file.read(size):
                self.done = file.tell() / max(total, file.tell())
                yield block


class GzipFile(File):
    def blocks(self, reading: Reading) -> Iterator[bytes]:
        return gunzip(self._read(BLOCK // 4))


class ZipMember(Source):
    def __init__(self, archive: Archive, name: str) -> None:
        super().__init__(archive.path)
        self._archive = archive
        self._name = name

    def blocks(self, reading: Reading) -> Iterator[bytes]:
        size = 0
        for block in self._archive.stream(self._name):
            size += len(block)
            self.done = size / max(self._archive.members[self._name].size, size)
            yield block
        self._archive.check_whole()


class StreamedCapture(Capture):
    """A format that is read straight through, and so can come from a pipe."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.path)
        self.live = source.live
        self._source = source

    def _read(self, lines: Sequence[int], reading: Reading) -> Iterator[Chunk]:
        raise NotImplementedError

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return self._read(lines, Reading.ALL)

    def preview(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return self._read(lines, Reading.PREVIEW)

    def stop(self) -> None:
        self._source.stop()
