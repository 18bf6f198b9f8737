"""Whole numbers from text, many at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .capture import Ticks

Bytes = NDArray[np.uint8]
MOST_DIGITS = 18


def from_digits(digits: Bytes, places: Sequence[int]) -> Ticks:
    """A number from each row of digit values. `places` are its columns, the highest first."""
    numbers = np.zeros(len(digits), np.int64)
    for at in range(0, len(places), 4):  # narrow numbers are several times as fast to work on
        group = places[at : at + 4]
        part = digits[:, group[0]].astype(np.uint16)
        for place in group[1:]:
            part *= 10
            part += digits[:, place]
        numbers *= 10 ** len(group)
        numbers += part
    return numbers
