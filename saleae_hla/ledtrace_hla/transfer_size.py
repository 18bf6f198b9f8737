"""Whether the SPI analyzer is set to 1 bit a transfer or to 8, which its frames do not say.

A value over 1 proves bytes, and a transfer too short for eight clocks proves bits. But the bytes
0x00 and 0x01 look like bits, so until then the bursts' shapes must tell.
"""

from __future__ import annotations

from typing import Sequence

from .core.errors import LedtraceError
from .frames import Input
from .shift_bus import WRONG_INPUT

BIT, BYTE = 1, 8

_EDGES_IN_A_BYTE = 16  # each takes a sample at least
# Back to back, a byte lasts 15/16 of the time to the next, and a bit about a half.
_SHARE_OF_BYTES = 0.85


def value_of(transfer: Input, line: str) -> int:
    """0 if the line is not set."""
    value = transfer.data.get(line, b"\0")
    if not isinstance(value, (bytes, bytearray)) or len(value) != 1:
        raise LedtraceError(WRONG_INPUT)
    return value[0]


def proves_bytes(transfer: Input) -> bool:
    return max(value_of(transfer, "mosi"), value_of(transfer, "miso")) > 1


def size_by_shape(burst: Sequence[Input], period: int, width: int, chips: int | None) -> int | None:
    """For the transfers before a latch, all of 0 or 1. None if they could be either."""
    count = len(burst)
    if any(transfer.length < (_EDGES_IN_A_BYTE - 1.5) * period for transfer in burst):
        return BIT
    if count > 1:
        busy = sum(transfer.length for transfer in burst[:-1])
        if busy > _SHARE_OF_BYTES * (burst[-1].start - burst[0].start):
            return BYTE
    if chips and BYTE * count == chips * width:
        return BYTE
    if count and count % width == 0:
        return BIT
    return None


def size_by_count(most_transfers: int, width: int) -> int:
    """The last resort, from the longest of several bursts: no chain takes less than a word."""
    return BYTE if most_transfers < width else BIT
