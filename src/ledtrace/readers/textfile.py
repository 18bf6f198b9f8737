"""Text as people save it: any usual encoding, any line ending. CSV and VCD come through here."""

import codecs
import io
import os
from collections.abc import Iterator

from ..core.errors import LedtraceError
from .capture import MAX_LINE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD = 1 << 16
_BLOCK = 1 << 17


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


class TextFile:
    """`head` is the start of the text, and `done` the share that `blocks` has read."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.done = 0.0
        with open(path, "rb") as file:
            head = file.read(_HEAD)
        self._encoding = _encoding(head)
        self.head = head.decode(self._encoding, "replace")

    def name_notes(self, names: list[str]) -> list[str]:
        """A code page cannot be told from the bytes, and only channel names depend on it."""
        if self._encoding == "cp1252" and not all(map(str.isascii, names)):
            return ["it is not Unicode and was read as Windows-1252; if a channel's name looks "
                    "wrong, give its index in --map"]  # fmt: skip
        return []

    def blocks(self) -> Iterator[list[str]]:
        """The lines, without their endings, some thousands at a time."""
        size = max(os.path.getsize(self.path), 1)
        rest = ""
        number = 1
        with open(self.path, "rb") as raw, io.TextIOWrapper(raw, self._encoding, "replace") as file:
            while text := file.read(_BLOCK):
                *lines, rest = (rest + text).split("\n")
                if len(lines[0] if lines else rest) > MAX_LINE:
                    raise LedtraceError(f"line {number} is over {MAX_LINE:,} characters long")
                number += len(lines)
                self.done = min(raw.tell() / size, 1)
                yield lines
        yield [rest.rstrip("\x1a")]
