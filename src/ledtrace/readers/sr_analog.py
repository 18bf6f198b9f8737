"""An analog channel of a .sr file, whose samples are single-precision volts."""

from collections.abc import Iterator

import numpy as np

from .analog import Comparators, Floats, Threshold, measure
from .merge import EdgeStream


def _volts(blocks: Iterator[bytes]) -> Iterator[list[Floats]]:
    rest = b""
    for block in blocks:
        block = rest + block
        count = len(block) // 4
        rest = block[4 * count :]
        if count:
            with np.errstate(invalid="ignore"):  # some bit patterns are signalling NaNs
                volts = np.frombuffer(block, "<f4", count).astype(np.float64)
            yield [volts]


def threshold(name: str, blocks: Iterator[bytes], level: float | None) -> Threshold:
    return measure([name], _volts(blocks), level)[0]


def edges(blocks: Iterator[bytes], threshold: Threshold) -> EdgeStream:
    end, level = 0, False
    for (levels,) in Comparators({0: threshold}).through(_volts(blocks)):
        high = levels == 1
        flips = np.flatnonzero(high != np.append(level, high[:-1]))
        yield flips.astype(np.int64) + end, end + len(high)
        end, level = end + len(high), high[-1]
