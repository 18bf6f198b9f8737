import numpy as np
import pytest
from support.light import MICROSECONDS, shown, visits

from ledtrace.diagnosis.light.refreshes import ScannedGlances, _beginnings


def cut(glances, data, rows, last, lit=100, **how):
    found = glances.cut(shown(data, lit, rows, **how), last)
    return list(zip(found.firsts.tolist(), found.stops.tolist())), found.rest


def fresh():
    return ScannedGlances(MICROSECONDS)


def test_the_last_visit_counts_only_once_the_data_has_ended():
    glances = fresh()
    assert glances.rows().tolist() == []
    assert cut(glances, range(9), [2, 3, 5], False) == ([(0, 3), (3, 6)], 5)
    assert cut(fresh(), range(9), [2, 3, 5], True) == ([(0, 3), (3, 6), (6, 9)], 8)
    assert glances.rows().tolist() == [2, 3, 5]


def test_a_short_capture_may_hold_a_refresh_from_another_row_on():
    lit = [30, 100, 100, 100, 100, 100, 30]
    assert cut(fresh(), range(7), [0, 1, 2, 3], True, lit)[0] == [(1, 5)]
    assert cut(fresh(), range(7), [0, 1, 2, 3], False, lit) == ([], 0)


def test_a_new_scan_is_sought_when_the_old_one_stops_but_not_in_a_tail():
    glances = fresh()
    cut(glances, range(9), [0, 1, 2], False)
    assert cut(glances, range(8), [4, 5], True) == ([], 0)
    assert cut(glances, range(8), [4, 5], False) == ([(0, 2), (2, 4), (4, 6)], 5)


def test_refreshes_are_taken_together_once_pwm_has_come_round_three_times():
    data = [1, 1, 2, 2] * 4
    glances = fresh()
    assert cut(glances, data[:14], [0, 1], True)[0] == [(0, 4), (4, 8), (8, 12)]
    assert cut(glances, data[:3], [0, 1], False) == ([], 0)
    assert len(cut(fresh(), data[:10], [0, 1], True)[0]) == 5


@pytest.mark.parametrize("unknown, first", [(2, 0), (3, 3)])
def test_data_from_before_the_capture_may_be_lit_only_briefly(unknown, first):
    rows, lit = [0] + [0, 1] * 4, [unknown, 100 - unknown] + [100] * 7
    assert cut(fresh(), range(9), rows, True, lit, unknown=1)[0][0][0] == first


@pytest.mark.parametrize(
    "rows, lit, wanted",
    [
        ([0, 1, 2], [1021, 1000, 979], [0]),
        ([0, 1, 2], [1022, 1000, 1000], []),
        ([0, 1, 2], [1000, 1000, 978], []),
        ([0, 1, 2], [500, 500, 500], [0]),
        ([2, 0, 1, 2, 0], [1, 1200, 1000, 800, 1], [1]),
        ([1, 0, 1, 2, 0], [1, 1200, 1000, 1000, 1], []),
        ([2, 0, 1, 2, 1], [1, 1000, 1000, 800, 1], []),
        ([0, 2, 1], [1000] * 3, []),
        ([0, 1], [1000] * 2, []),
    ],
)
def test_a_refresh_is_whole_by_its_neighbours_or_its_times(rows, lit, wanted):
    assert _beginnings(visits(rows, lit), np.arange(3), np.full(3, 1000)).tolist() == wanted


@pytest.mark.parametrize("stretched, wanted", [(3, [0]), (4, [])])
def test_a_few_visits_may_be_stretched(stretched, wanted):
    lit = np.full(10, 1000)
    lit[1 : 1 + stretched] = 3000
    assert _beginnings(visits(range(10), lit), np.arange(10), np.full(10, 1000)).tolist() == wanted


def test_refreshes_do_not_overlap():
    order = np.array([0, 1, 0, 1])
    assert _beginnings(visits([0, 1] * 3, 100), order, np.full(4, 100)).tolist() == [0]
