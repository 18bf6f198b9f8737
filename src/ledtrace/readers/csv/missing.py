"""Logic 2's "X" on some channels while others have data."""

from collections.abc import Callable, Iterator

import numpy as np

from ..analog import Floats


def bridged(
    blocks: Iterator[list[Floats]], first_level: Callable[[int], float]
) -> Iterator[list[Floats]]:
    """Leave NaN only in rows where all channels have it.

    Elsewhere a channel keeps its last level, or has `first_level(place)` before its data begins.
    """
    last: dict[int, float] = {}
    for times, *channels in blocks:
        if len(times) and channels:
            gap = np.logical_and.reduce([np.isnan(levels) for levels in channels])
            for place, levels in enumerate(channels):
                if np.isnan(levels).any():
                    levels = _held(levels, last[place] if place in last else first_level(place))
                    channels[place] = np.where(gap, np.nan, levels)
                last[place] = levels[-1]
        yield [times, *channels]


def _held(levels: Floats, before: float) -> Floats:
    levels = np.concatenate(([before], levels))
    rows = np.arange(len(levels))
    last_with_data = np.maximum.accumulate(np.where(np.isnan(levels), 0, rows))
    return np.asarray(levels[last_with_data][1:])
