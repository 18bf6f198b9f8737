import pytest
from support.light import MICROSECONDS, shown

from ledtrace.diagnosis.light.glances import StaticGlances

MS = 1000


def cut(data, lit, last=True, glances=None, **how):
    found = (glances or StaticGlances(MICROSECONDS)).cut(shown(data, lit, **how), last)
    assert found.marks is None
    return list(zip(found.firsts.tolist(), found.stops.tolist())), found.rest


@pytest.mark.parametrize(
    "lit, last, wanted",
    [
        ([20 * MS] * 2, True, [(0, 1), (1, 2)]),
        ([20 * MS] * 2, False, [(0, 1), (1, 2)]),
        ([20 * MS - 1] * 3, True, [(0, 2)]),
        ([20 * MS, 20 * MS, 5], True, [(0, 1), (1, 2), (2, 3)]),
        ([20 * MS, 20 * MS, 5], False, [(0, 1), (1, 2)]),
        ([2001, 20 * MS], True, [(0, 1), (1, 2)]),
        ([2000, 20 * MS], True, [(0, 2)]),
        ([2000, 20 * MS, 5], True, [(0, 2)]),
        ([10 * MS] * 5, True, [(0, 2), (2, 4)]),
        ([10 * MS] * 4, True, [(0, 2)]),
        ([5, 5, 5], True, [(0, 3)]),
        ([5, 5, 5], False, [(0, 3)]),
    ],
)
def test_a_glance_is_a_long_latch_or_20_ms_of_quick_ones(lit, last, wanted):
    assert cut(range(len(lit)), lit, last) == (wanted, wanted[-1][1])


@pytest.mark.parametrize(
    "count, lit, wanted",
    [(20, 3 * MS, [(1, 10), (10, 19)]), (11, 5, [(1, 10)]), (10, 5, [(1, 7)]), (6, 5, [(1, 4)])],
)
def test_pwm_is_taken_in_whole_rounds_after_the_first_latch(count, lit, wanted):
    assert cut(([1, 2, 3] * 7)[:count], lit)[0] == wanted


def test_only_the_very_first_latch_is_skipped():
    glances = StaticGlances(MICROSECONDS)
    assert cut([1, 2] * 4, 5, False, glances)[0] == [(1, 7)]
    assert cut([1, 2] * 4, 5, False, glances)[0] == [(0, 6)]
    assert cut([1, 2], 5, False, glances)[0] == [(0, 2)]
    assert cut([1, 2, 1], 5, False, glances)[0] == [(0, 2)]
    assert cut([1, 2], 5, True, glances) == ([], 0)


def test_data_from_before_the_capture_is_in_no_glance():
    assert cut([1, 2, 3], 5, unknown=3) == ([], 3)
    assert cut([1, 2, 3], 5, unknown=1, latches=[0, 0, 1]) == ([(1, 3)], 3)
    assert StaticGlances(MICROSECONDS).rows().tolist() == [0]
