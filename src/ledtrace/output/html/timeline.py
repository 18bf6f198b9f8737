"""Pictures of what was showing over the whole capture, small whatever its length."""

from collections.abc import Sequence

import numpy as np

from ...diagnosis.strips import Colours
from ..png import data_uri

COLUMNS = 1000
MOST_ROWS = 128


def over_time(states: Sequence[tuple[int, Colours]], end: int) -> str:
    """A data URI of what was showing at each moment. A state is a tick and an RGBA for each row."""
    height = max(len(colours) for _, colours in states)
    palette = np.zeros((len(states) + 1, height, 4), np.uint8)
    for index, (_, colours) in enumerate(states):
        palette[index + 1, : len(colours)] = colours
    moments = np.linspace(0, end, COLUMNS + 1)[1:]
    showing = np.searchsorted([tick for tick, _ in states], moments, "right")
    return data_uri(palette[showing].transpose(1, 0, 2))
