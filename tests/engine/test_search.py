import numpy as np
import pytest

from ledtrace.engine.search import count_before


@pytest.mark.parametrize("size", [0, 4095, 4096, 4097, 9000])
def test_it_counts_as_numpy_does(size):
    edges = np.random.default_rng(size).integers(1, 4, size).cumsum()
    every_tick = np.arange(-2, 3 * size + 100)
    for ticks in (every_tick, *(every_tick[first::20] for first in range(20))):
        assert (count_before(edges, ticks) == edges.searchsorted(ticks)).all()
