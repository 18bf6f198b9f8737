import numpy as np
import pytest
from support.light import MICROSECONDS, shown

from ledtrace.diagnosis.light.repetition import marks_of, pwm_steps


def steps(marks, apart=10, rounds=2, timebase=MICROSECONDS):
    starts = 500 + apart * np.arange(len(marks))
    return pwm_steps(np.array(marks, np.uint64), starts, timebase, rounds)


def test_marks_tell_data_and_its_order_but_not_its_timing():
    data = shown([1, 2, 1, 2, 2, 2, 1, 1, 3], range(5, 14), latches=[1, 2, 3, 4, 4, 5, 6, 7, 8])
    first, again, swapped, other = marks_of(data, np.array([0, 2, 5, 7]), np.array([2, 5, 7, 9]))
    assert first == again and len({first, swapped, other}) == 3


def test_marks_tell_where_in_a_long_chain_the_data_is():
    data = np.zeros((2, 1, 17), np.uint8)
    data[0, 0, 0] = data[1, 0, 8] = 1
    marks = marks_of(shown([0, 0], 5)._replace(data=data), np.array([0, 1]), np.array([1, 2]))
    assert marks[0] != marks[1]


@pytest.mark.parametrize(
    "marks, how, wanted",
    [
        ([1, 2, 1, 2], {}, 2),
        ([1, 2, 1], {"rounds": 1}, 1),
        ([1, 2, 1, 2], {"timebase": None}, 1),
        ([1, 2, 3] * 3, {"rounds": 3}, 3),
        ([1, 2, 3] * 2 + [1, 2], {"rounds": 3}, 1),
        ([1, 2, 3] * 4, {"apart": 11_100}, 3),
        ([1, 2, 3] * 4, {"apart": 11_120}, 1),
        ([1, 2, 3] * 4, {"apart": 99_000}, 1),
        ([*range(1024)] * 2, {}, 1024),
        ([*range(1025)] * 2, {}, 1),
        ([1, 2, 1, 2, 1, 9], {}, 2),
        ([1, 2, 1, 2, 9], {}, 1),
        ([1, 2] * 2048 + [*range(3, 9000)], {}, 2),
    ],
)
def test_when_data_counts_as_pwm(marks, how, wanted):
    assert steps(marks, **how) == wanted


@pytest.mark.parametrize("flaws, wanted", [(120, 2), (50, 40)])
def test_the_shortest_round_is_taken_that_fits_nearly_as_well(flaws, wanted):
    marks = np.tile([1, 2] * 19 + [1, 3], 40)
    marks[np.random.default_rng(0).choice(1600, flaws, replace=False)] = 9
    assert steps(marks, rounds=40) == wanted
