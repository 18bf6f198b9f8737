"""Edges from packed samples, as in a .sr file and in sigrok-cli's binary output."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from .capture import NO_EDGES, Activity, Chunk, Start

Bytes = NDArray[np.uint8]


class EdgeFinder:
    """Samples are `unit` bytes, lowest first, and the lines are these `bits` of them."""

    def __init__(self, unit: int, bits: Sequence[int]) -> None:
        self._unit = unit
        self._places = [divmod(bit, 8) for bit in bits]
        self._last = b""
        self._rest = b""
        self._end = 0

    def feed(self, block: bytes, done: float) -> Iterator[Chunk]:
        """One chunk, or none before the first whole sample. A block may end within a sample."""
        first = self._end
        start, samples, before = self._take(block)
        edges = [NO_EDGES] * len(self._places)
        for line, flips in self._flips(samples, before):
            found = (flips != 0).nonzero()[0]  # which is fastest by far on booleans
            edges[line] = found.astype(np.int64, copy=False)
            edges[line] += first
        if self._end:
            yield Chunk(start, edges, self._end, done)

    def count(self, block: bytes, done: float) -> Iterator[Activity]:
        """As `feed`, in a fraction of the time."""
        start, samples, before = self._take(block)
        counts = [0] * len(self._places)
        for line, flips in self._flips(samples, before):
            counts[line] = int(np.count_nonzero(flips))
        if self._end:
            yield Activity(start, counts, self._end, done)

    def _take(self, block: bytes) -> tuple[Start | None, Bytes, bytes]:
        """The data's start if it is here, the whole samples, and the sample before them."""
        block = self._rest + block
        count = len(block) // self._unit
        self._rest = block[count * self._unit :]
        samples = np.frombuffer(block, np.uint8, count * self._unit)
        start, before = None, self._last
        if count and not self._end:
            start = Start(0, [block[byte] >> bit & 1 for byte, bit in self._places])
            before = block[: self._unit]
        if count:
            self._end += count
            self._last = samples[-self._unit :].tobytes()
        return start, samples, before

    def _flips(self, samples: Bytes, before: bytes) -> Iterator[tuple[int, Bytes]]:
        """Each line that moves, with a byte for each sample, which is 0 unless it has an edge."""
        if not len(samples):
            return
        for byte in {byte for byte, _ in self._places}:
            column = np.ascontiguousarray(samples[byte :: self._unit])
            flips = np.empty_like(column)
            flips[0] = int(column[0]) ^ before[byte]
            np.bitwise_xor(column[1:], column[:-1], out=flips[1:])
            moved = int(np.bitwise_or.reduce(flips))
            for line, (its_byte, bit) in enumerate(self._places):
                mask = 1 << bit
                if its_byte == byte and moved & mask:
                    yield line, flips if moved == mask else flips & np.uint8(mask)

    def finish(self, cut: bool = False) -> None:
        """`cut` says that reading was broken off, so that half a sample is no fault."""
        if self._rest and not cut:
            raise LedtraceError("it is truncated: it ends in the middle of a sample")
        if not self._end:
            raise LedtraceError("it holds no samples")
