"""Where the noise at a capture's ends stops and begins. Latch n ends at tick 10 n + 10."""

import numpy as np
import pytest

from ledtrace.core.events import Latch
from ledtrace.core.timing import FOREVER, LONG_AGO
from ledtrace.diagnosis.model import Bursts
from ledtrace.diagnosis.power_noise import PowerNoise


def latch(shape, start=0):
    clocks, le_clocks = shape if isinstance(shape, tuple) else (shape, 0)
    made = Latch(start, [], clocks, None)
    made.le_clocks = le_clocks
    return made


@pytest.fixture(params=["events", "run"])
def noise(request):
    def of(*shapes):
        made, ends = PowerNoise(), np.arange(1, len(shapes) + 1) * 10
        if request.param == "events":
            for shape, end in zip(shapes, ends.tolist(), strict=True):
                made.add(latch(shape), [end])
        else:
            for shape in reversed(dict.fromkeys(shapes)):
                made.add(latch(shape), ends[[x == shape for x in shapes]])
        return made

    return of


@pytest.mark.parametrize(
    "shapes, until",
    [
        ((32, 3, 32), LONG_AGO),
        ((3, 2), LONG_AGO),
        ((7, 32, 3, 32), 10),
        ((1, 8), 10),
        ((0, 32), LONG_AGO),
        (((0, 1), 32), 10),
        ((0, 0, 32), 20),
        ((9, 32), LONG_AGO),
        ((3, 9, 32), 20),
        ((3, 9, 9, 32), LONG_AGO),
        ((3,) * 63 + (32,), 630),
        ((3,) * 64 + (32,), LONG_AGO),
        ((3, 32) + (5,) * 200, 10),
    ],
)
def test_until(shapes, until, noise):
    assert noise(*shapes).until() == until


@pytest.mark.parametrize(
    "after, is_noise",
    [
        ((), False),
        ((3,), False),
        ((0, 0), True),
        ((8, 7), True),
        ((8, 9), False),
        ((9, 11, 13), False),
        ((9, 11, 13, 15), True),
        ((9, 9, 13, 15), False),
        ((9, 9, 13, 15, 17), True),
        (((0, 64),), False),
        (((0, 65),), True),
        ((9, 9) + (0,) * 62, False),
        ((9, 9) + (0,) * 63, True),
        ((0,) * 200 + (9, 9) + (0,) * 62, False),
    ],
)
def test_since(after, is_noise, noise):
    assert noise(16, 32, 3, 32, 32, *after).since() == (50 if is_noise else FOREVER)


def test_with_no_whole_burst_there_is_no_end_to_it(noise):
    assert noise(3, 5, 12).since() == FOREVER


def test_only_64_lengths_are_told_apart(noise):
    assert noise(*range(8, 8 * 64, 8), 800, 800, 0, 0).since() == 650
    made = PowerNoise()
    for number, clocks in enumerate([*range(8, 8 * 65, 8), 800, 800, 800]):
        made.add(latch(clocks), [number])
    assert made._usual() == 8


def test_bursts_are_counted_by_shape():
    for takes_commands, shapes in ((False, {(8, 0): 4, (8, 2): 2, (3, 2): 2}), (True, {(8, 0): 6})):
        bursts = Bursts(takes_commands)
        assert (bursts.total, bursts.first_start) == (0, 0)
        for start, shape in enumerate([0, 8, (8, 1), (8, 3), (3, 3)], 5):
            bursts.add(latch(shape, start), 2)
        assert (bursts.by_shape, bursts.total, bursts.first_start) == (
            shapes,
            sum(shapes.values()),
            6,
        )


@pytest.mark.parametrize(
    "shapes, has_chain, is_irregular",
    [
        ((8, 16, 24), True, False),
        ((8, 16, 24), False, True),
        ((9, 17, 25), True, True),
        (((8, 2), (16, 2), (24, 2)), True, True),
        (((4, 5),) * 3, False, False),
        (((4, 4),) * 3, False, True),
        ((8, 8, 9, 10), False, False),
    ],
)
def test_which_bursts_are_irregular(shapes, has_chain, is_irregular):
    bursts = Bursts(False)
    for shape in shapes:
        bursts.add(latch(shape), 1)
    assert bursts.are_irregular(8, has_chain) == is_irregular


def test_only_so_many_shapes_are_told_apart():
    bursts = Bursts(False)
    for clocks in [*range(1, 1100), 1]:
        bursts.add(latch(clocks), 1)
    assert (len(bursts.by_shape), bursts.by_shape[1, 0], bursts.total) == (1024, 2, 1100)
