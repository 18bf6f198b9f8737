"""Bits as text, in the order sent: "0", "1", and "?" for one that the capture did not show."""

import struct
from collections.abc import Callable, Sequence
from functools import lru_cache

# struct splits words of these widths far more quickly than slicing does.
_STRUCT_CODES = {8: "B", 16: "H", 32: "I"}


def _count_ones(mask: int) -> int:
    return bin(mask).count("1")


# Python 3.10 has it built in, many times as fast.
count_ones = getattr(int, "bit_count", _count_ones)  # type: Callable[[int], int]


def word_of(mask: int, chip: int, width: int) -> int:
    """One chip's part of a mask in which bit 0 is chip 0's OUT0."""
    return (mask >> (chip * width)) & ((1 << width) - 1)


@lru_cache(2)
def ones(bits: str) -> int:
    """The mask of the bits that are 1. The last one sent is bit 0."""
    return int(bits.replace("?", "0"), 2)


def split_words(bits: str, width: int) -> "list[int | None]":
    """Chip 0's word first: it is the last one sent. A word with an unseen bit is None."""
    return list(_split(bits, width))


@lru_cache(2)  # a readback is mostly what the last latch took
def _split(bits: str, width: int) -> "Sequence[int | None]":
    size = len(bits)
    if size and width in _STRUCT_CODES and "?" not in bits:
        return _unpacker(size, width)(int(bits, 2).to_bytes(size // 8, "little"))
    words = [bits[end - width : end] for end in range(size, 0, -width)]
    return [None if "?" in word else int(word, 2) for word in words]


@lru_cache(8)
def _unpacker(size: int, width: int) -> "Callable[[bytes], tuple[int, ...]]":
    return struct.Struct("<{}{}".format(size // width, _STRUCT_CODES[width])).unpack


def differences(expected: str, read: str) -> "list[int]":
    """Where the bits read differ from those expected, leaving out unseen ones."""
    if expected.startswith(read):
        return []
    if "?" in read or "?" in expected:
        pairs = enumerate(zip(expected, read))
        return [index for index, pair in pairs if pair in (("0", "1"), ("1", "0"))]
    flipped = int(expected[: len(read)], 2) ^ int(read, 2)
    flips = format(flipped, "b").zfill(len(read))
    found = []
    index = flips.find("1")
    while index >= 0:
        found.append(index)
        index = flips.find("1", index + 1)
    return found
