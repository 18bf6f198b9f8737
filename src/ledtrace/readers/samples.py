"""Edges from packed samples, as in a .sr file and in sigrok-cli's binary output."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.errors import LedtraceError
from .capture import NO_EDGES, Chunk, Start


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
        block = self._rest + block
        count = len(block) // self._unit
        self._rest = block[count * self._unit :]
        start = None
        edges = [NO_EDGES] * len(self._places)
        if count:
            if not self._end:
                start = Start(0, [block[byte] >> bit & 1 for byte, bit in self._places])
                self._last = block
            samples = np.frombuffer(block, np.uint8, count * self._unit)
            for byte in {byte for byte, _ in self._places}:
                column = np.ascontiguousarray(samples[byte :: self._unit])
                flips = np.empty_like(column)
                flips[0] = block[byte] ^ self._last[byte]
                np.bitwise_xor(column[1:], column[:-1], out=flips[1:])
                moved = int(np.bitwise_or.reduce(flips))
                for line, place in enumerate(self._places):
                    mask = 1 << place[1]
                    if place[0] == byte and moved & mask:
                        # nonzero() is fastest by far on booleans
                        found = ((flips if moved == mask else flips & mask) != 0).nonzero()[0]
                        edges[line] = found.astype(np.int64, copy=False)
                        edges[line] += self._end
            self._end += count
            self._last = samples[-self._unit :].tobytes()
        if self._end:
            yield Chunk(start, edges, self._end, done)

    def finish(self, cut: bool = False) -> None:
        """`cut` says that reading was broken off, so that half a sample is no fault."""
        if self._rest and not cut:
            raise LedtraceError("it is truncated: it ends in the middle of a sample")
        if not self._end:
            raise LedtraceError("it holds no samples")
