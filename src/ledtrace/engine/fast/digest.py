"""Rows of numbers boiled down to one number each, so that rows can be compared and looked up.

Two rows that differ share a digest about once in 2**64 times.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...readers.capture import Ticks

Columns = dict[str, NDArray[Any]]

_STIR = np.int64(0x2545F4914F6CDD1D)  # any large odd number will do


def digest(columns: Columns) -> Ticks:
    """The columns' order does not count, and one that is 0 in a row is as good as absent there."""
    total = np.zeros(len(next(iter(columns.values()))), np.int64)
    for name, column in columns.items():
        total += column * np.int64(hash(name) | 1)
    return _stirred(total)


def digest_rows(matrix: NDArray[Any]) -> Ticks:
    rows = np.ascontiguousarray(matrix).view(f"V{matrix.shape[1] * matrix.itemsize}")
    return np.fromiter(map(hash, rows.ravel().tolist()), np.int64, len(matrix))


def _stirred(numbers: Ticks) -> Ticks:
    """After this, digests can be summed or digested again."""
    numbers = (numbers ^ (numbers >> 32)) * _STIR
    return numbers ^ (numbers >> 29)
