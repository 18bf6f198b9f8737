"""The clocks between two latches, and their split into one word for each chip."""

import struct
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache

from ..timing import FOREVER
from ..wording import hex_words

_SHOWN_WORDS = 16
_PACKED = {8: "B", 16: "H", 32: "I"}


@lru_cache(64)
def _unpacker(size: int, width: int) -> "Callable[[bytes], tuple[int, ...]]":
    return struct.Struct("<{}{}".format(size // width, _PACKED[width])).unpack


def split_words(bits: str, width: int) -> "list[int | None]":
    """Chip 0's word first: it is the last one sent. A word with an unseen bit is None."""
    return list(_split(bits, width))


@lru_cache(2)  # a readback is mostly what the last latch took
def _split(bits: str, width: int) -> "Sequence[int | None]":
    size = len(bits)
    if size and width in _PACKED and "?" not in bits:
        return _unpacker(size, width)(int(bits, 2).to_bytes(size >> 3, "little"))
    words = [bits[end - width : end] for end in range(size, 0, -width)]
    return [None if "?" in word else int(word, 2) for word in words]


@lru_cache(4)
def as_number(bits: str) -> int:
    """With unseen bits as 0."""
    return int(bits.replace("?", "0"), 2)


def differences(expected: str, read: str) -> "list[int]":
    """Where two bit strings differ, leaving out unseen bits."""
    if "?" in read or "?" in expected:
        pairs = enumerate(zip(expected, read))
        return [index for index, pair in pairs if pair in (("0", "1"), ("1", "0"))]
    flips = format(int(expected[: len(read)], 2) ^ int(read, 2), "b").zfill(len(read))
    found = []
    index = flips.find("1")
    while index >= 0:
        found.append(index)
        index = flips.find("1", index + 1)
    return found


class Burst:
    """Gathers the pieces of a burst without copying their clock times."""

    __slots__ = ("count", "offsets", "sdi", "sdo", "times")

    def __init__(self) -> None:
        self.count = 0
        self.offsets = []  # type: list[int]
        self.times = []  # type: list[Sequence[int]]
        self.sdi = []  # type: list[str]
        self.sdo = []  # type: list[str]

    def add(self, times: "Sequence[int]", sdi: str, sdo: str) -> None:
        self.offsets.append(self.count)
        self.times.append(times)
        self.sdi.append(sdi)
        self.sdo.append(sdo)
        self.count += len(sdi)

    def tick(self, index: int) -> int:
        if len(self.times) == 1:
            return self.times[0][index]
        piece = bisect_right(self.offsets, index) - 1
        return self.times[piece][index - self.offsets[piece]]

    def span(self, first: int, stop: int) -> "tuple[int, int]":
        """The ticks that clocks `first` to `stop - 1` take up, the last one's period included."""
        if stop < 3:
            last = self.tick(stop - 1)
            return self.tick(first), last + (last - self.tick(0) if stop == 2 else 1)
        times = self.times[0]
        if stop <= len(times):
            start, (older, before, last) = times[first], times[stop - 3 : stop]
        else:
            start, older, before, last = map(self.tick, (first, stop - 3, stop - 2, stop - 1))
        return start, last + (last - before if last - before < before - older else before - older)

    def word_spans(self, chips: int, width: int) -> "list[tuple[int, int] | None]":
        """The ticks that carried each chip's word, or None if it is left from an earlier burst."""
        return [
            self.span(stop - width if stop > width else 0, stop) if stop > 0 else None
            for stop in range(self.count, self.count - chips * width, -width)
        ]

    def read_span(self, chip: int, width: int, words: "list[int | None]") -> "tuple[int, int]":
        """The ticks that carried one of the `words` of this burst's readback."""
        last = width * len(words)
        if words[0] is not None:  # with fewer clocks than that, the capture's start cut them
            last = min(last, self.count)
        return self.span(last - (chip + 1) * width, last - chip * width)

    def gaps(self) -> "list[int]":
        ticks = [tick for piece in self.times for tick in piece]
        return [later - tick for tick, later in zip(ticks, ticks[1:])]

    def usual_gap(self) -> int:
        gaps = sorted(self.gaps()) or [FOREVER]
        return gaps[len(gaps) // 2]

    def longest_gap(self) -> int:
        return max(self.gaps(), default=0)

    def text(self, width: int) -> str:
        """Its first words, in the order sent."""
        bits = "".join(self.sdi)[: _SHOWN_WORDS * width]
        whole = len(bits) - len(bits) % width
        shown = [hex_words(split_words(bits[:whole], width)[::-1], width)] if whole else []
        shown += ["0b" + bits[whole:]] if whole < len(bits) else []
        return " ".join(shown + ["..."] * (len(bits) < self.count))
