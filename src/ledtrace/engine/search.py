"""Finding a few ticks among a great many."""

import numpy as np

from ..readers.capture import Ticks

_COARSE = 64  # so few of the edges fit in the processor's nearest cache
_LEAST_EDGES_A_TICK = 4  # with fewer, each search finds its edges in the cache from the last


def count_before(edges: Ticks, ticks: Ticks) -> Ticks:
    """As `edges.searchsorted(ticks)`, which waits for memory at each step of each search.

    Here all the searches take each of their last steps together, which is several times as fast.
    """
    are_few = _COARSE <= len(ticks) <= len(edges) // _LEAST_EDGES_A_TICK
    if len(edges) < _COARSE * _COARSE or not are_few:
        return edges.searchsorted(ticks)
    counts = _COARSE * np.ascontiguousarray(edges[_COARSE - 1 :: _COARSE]).searchsorted(ticks)
    step = _COARSE // 2
    while step:
        counts += step * (edges.take(counts + (step - 1), mode="clip") < ticks)
        step //= 2
    return np.minimum(counts, len(edges))
