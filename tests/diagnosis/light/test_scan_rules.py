import numpy as np
import pytest
from support.light import visits

from ledtrace.diagnosis.light import scan
from ledtrace.diagnosis.light.scan import Scan, find_scan, unlike


def scanned(rows, lit, dark=0):
    return find_scan(visits(rows, np.resize(lit, len(rows)), dark))


def test_planes_differ_by_more_than_1_4_times_and_a_tick():
    these, those = np.array([100, 100, 142, 1, 1]), np.array([141, 142, 100, 2, 3])
    assert unlike(these, those).tolist() == [False, True, True, False, True]


def test_times_are_the_same_within_3_per_cent_and_a_tick():
    assert scan._same(np.array([1031, 1032, 969, 968]), np.full(4, 1000)).tolist() == [1, 0, 1, 0]


def test_the_scan_begins_at_its_lowest_row_and_leaves_out_the_first_visit():
    found = scanned([2, 3, 1] * 4, [5] + [103, 101, 102] * 4, dark=10)
    assert found == Scan(336, (1, 2, 3), (101, 102, 103), 15) and found.rows == 3


@pytest.mark.parametrize(
    "rows, lit, wanted",
    [
        ([0, 1], 100, None),
        ([0, 1, 2, 0], 100, None),
        ([0, 1, 2, 0, 1], 100, Scan(300, (0, 1, 2), (100,) * 3, 100)),
        ([0, 1, 0, 1], 100, Scan(200, (0, 1), (100,) * 2, 100)),
        ([0, 1, 2, 0, 1], [50, 100, 100, 100, 100], None),
        ([0, 1, 2, 0, 1, 2], [50, 100, 100, 100, 100, 20], Scan(300, (0, 1, 2), (100,) * 3, 50)),
        ([0, 1, 2, 0, 1, 2], [100, 100, 200], None),
        ([0, 1, 2] * 2 + [0], [100, 100, 200], Scan(400, (0, 1, 2), (100, 100, 200), 100)),
        (list(range(12)), 100, None),
    ],
)
def test_how_little_shows_a_refresh(rows, lit, wanted):
    assert scanned(rows, lit) == wanted


@pytest.mark.parametrize("passes, found", [(3, True), (64, True), (65, False)])
def test_a_refresh_has_up_to_64_passes(passes, found):
    lit = np.repeat(100 * 2 ** np.random.default_rng(0).permutation(np.arange(passes) % 16), 2)
    assert scan._passes_in_a_refresh(np.tile(lit, 3), 2) == passes * found


@pytest.mark.parametrize("long, passes", [([], 1), ([20], 1), (range(20, 23), 1)])
def test_interrupts_do_not_lengthen_the_refresh(long, passes):
    lit = np.full(402, 100)
    lit[list(long)] = 900
    assert scan._passes_in_a_refresh(lit, 4) == passes


@pytest.mark.parametrize("every, passes", [(80, 1), (20, 20)])
def test_a_longer_pass_that_recurs_often_enough_is_part_of_the_refresh(every, passes):
    lit = np.full((every, 2), 100)
    lit[5] = 900
    assert scan._passes_in_a_refresh(np.tile(lit.ravel(), 6), 2) == passes


def test_of_lags_that_fit_about_as_badly_the_shortest_is_taken():
    lit = np.where(np.random.default_rng(1).random(4000) < 0.2, 900, 100)
    assert scan._passes_in_a_refresh(lit, 4) == 1


@pytest.mark.parametrize("quarter", range(4))
def test_a_pass_is_sought_in_each_quarter_of_the_capture(quarter):
    rows = np.tile([0, 1, 2, 3, 4], 40)
    strays = [place for place in (0, 49, 99, 149) if place != (0, 49, 99, 149)[quarter]]
    rows[strays] = 10 + np.arange(3)
    assert scan._visits_in_a_pass(visits(rows, 100)) == 5


@pytest.mark.parametrize("steady, wanted", [(62, 2), (58, 0)])
def test_the_rows_must_repeat_for_most_of_the_time(steady, wanted):
    rows = [0, 1] * (steady // 2 + 1) + list(range(10, 110 - steady))
    assert scan._visits_in_a_pass(visits(rows, 100)) == wanted


@pytest.mark.parametrize("size, wanted", [(11, 11), (9, 18)])
def test_a_shorter_pass_is_taken_if_it_fits_nearly_as_well(size, wanted):
    others = list(range(2, size))
    rows = ([0, 1, *others] + [1, 0, *others]) * 20
    rows = [*others, *rows]
    assert scan._visits_in_a_pass(visits(rows, 100)) == wanted


def test_rests_at_both_ends_and_noise_do_not_hide_the_scan():
    rows = [7, 5, 9, 8] + [0, 1, 2] * 5 + [6, 4, 11]
    found = scanned(rows, [10**6, 1, 1, 1] + [100] * 15 + [1, 1, 10**6])
    assert found == Scan(300, (0, 1, 2), (100,) * 3, 10**6 + 103)


@pytest.mark.parametrize(
    "order, lit, begin",
    [
        ([1, 0, 1, 0], [100] * 4, 1),
        ([2, 0, 1], [800, 100, 100], 1),
        ([0, 1] * 3, [200, 200, 400, 400, 100, 100], 4),
        ([0, 1] * 3, [100, 100, 400, 400, 200, 200], 2),
        ([0, 1] * 2, [200, 200, 100, 100], 2),
        ([1, 0] * 3, [200, 100, 100, 200, 100, 200], 1),
        ([1, 0] * 2, [100, 100, 200, 200], 0),
    ],
)
def test_a_refresh_begins_where_the_planes_start_over(order, lit, begin):
    assert scan._beginning(np.array(order), np.array(lit)) == begin
