"""Text as people save it: any usual encoding, any line ending. CSV and VCD come through here."""

import codecs
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.errors import LedtraceError
from .capture import MAX_LINE
from .source import Reading, Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 19  # its numbers stay in the processor's cache while they are worked on


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.4 * len(head):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


class Lines(NamedTuple):
    """`size` whole lines, each ending in a line feed. The first is line `number` of the file."""

    data: bytes
    number: int
    size: int


class TextFile:
    """`head` is the start of the text. Blocks stay bytes, in an encoding that extends ASCII."""

    def __init__(self, source: Source) -> None:
        self.source = source
        head = source.head()
        self._encoding = _encoding(head)
        self.head = head.decode(self._encoding, "replace")

    def decode(self, data: bytes) -> str:
        return data.decode("cp1252" if self._encoding == "cp1252" else "utf-8", "replace")

    def name_notes(self, names: list[str]) -> list[str]:
        """A code page cannot be told from the bytes, and only channel names depend on it."""
        if self._encoding == "cp1252" and not all(map(str.isascii, names)):
            return ["it is not Unicode and was read as Windows-1252; if a channel's name looks "
                    "wrong, give its index in --map"]  # fmt: skip
        return []

    def _narrow(self, reading: Reading) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        for block in self.source.blocks(reading):
            for at in range(0, max(len(block), 1), _BLOCK):
                piece = block[at : at + _BLOCK]
                if self._encoding in ("utf-8", "cp1252"):
                    yield piece
                else:
                    yield decoder.decode(piece).encode()

    def blocks(self, reading: Reading, skip: int = 0) -> Iterator[Lines]:
        """The text after `skip` lines. A block of no lines means that a live input has stalled."""
        for lines in self._blocks(reading):
            if not (extra := min(max(skip + 1 - lines.number, 0), lines.size)):
                yield lines
            elif extra < lines.size:
                yield Lines(lines.data.split(b"\n", extra)[-1], skip + 1, lines.size - extra)

    def _blocks(self, reading: Reading) -> Iterator[Lines]:
        rest = b""
        number = 1
        after_return = False
        for block in self._narrow(reading):
            if not block:
                yield Lines(b"", number, 0)
                continue
            text = block.removeprefix(b"\n") if after_return else block
            after_return = block.endswith(b"\r")
            text = _with_line_feeds(text)
            stop = text.rfind(b"\n") + 1
            if len(rest) + (text.find(b"\n") if stop else len(text)) > MAX_LINE:
                raise LedtraceError(f"line {number} is over {MAX_LINE:,} characters long")
            if stop:
                size = int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))
                yield Lines(b"".join((rest, memoryview(text)[:stop])), number, size)
                number += size
                rest = b""
            rest += text[stop:]
        if (rest := rest.rstrip(b"\x1a")) and not self.source.cut:
            yield Lines(rest + b"\n", number, 1)


def _with_line_feeds(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text
