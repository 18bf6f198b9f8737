"""Pictures of what was showing over the whole capture, small whatever its length."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...diagnosis.light.strips import Colours
from ..png import data_uri

COLUMNS = 1000


class Timeline(NamedTuple):
    """`uri` is a picture with time across and so many `lines`, one for every `step`-th place."""

    uri: str
    lines: int
    step: int


def most_lines(lanes: int) -> int:
    """For each lane's picture."""
    return max(128 // lanes, 32)


def over_time(ticks: Sequence[int], states: Colours, end: int, step: int = 1) -> Timeline:
    """Each of the states has an RGBA for each place, and shows from its tick on."""
    palette = np.pad(states[:, ::step], ((1, 0), (0, 0), (0, 0)))
    showing = np.searchsorted(ticks, np.linspace(0, end, COLUMNS + 1)[1:], "right")
    return Timeline(data_uri(palette[showing].transpose(1, 0, 2)), palette.shape[1], step)
