import numpy as np
import pytest
from support.light import listed, slots, stretch

from ledtrace.diagnosis.light.visits import NO_SLOTS, firsts_of, slots_of, visits_of


def test_slots_are_cut_at_latches_rows_and_cuts_and_only_lit_ones_count():
    lines = stretch(10, 100, le=[[0, 30, 32, 80, 82]], oe=[[0, 15, 40, 79]], row=[[1, 50]])
    assert listed(slots_of(lines, 7, np.array([60]))) == [
        [10, 30, 50, 60],
        [30, 50, 60, 80],
        [5, 10, 10, 19],
        [1, 1, 0, 0],
        [7, 8, 8, 8],
    ]


def test_with_neither_oe_nor_rows_all_is_lit_in_row_0():
    found = slots_of(stretch(0, 10, le=[[1, 3, 9]]), 0)
    assert listed(found) == [[0, 9], [9, 10], [9, 1], [0, 0], [0, 1]]


@pytest.mark.parametrize("passing, rows, lit", [(49, [0, 2], [149, 100]), (50, [0, 1, 2], None)])
def test_a_row_lit_for_under_half_of_another_was_passed_through(passing, rows, lit):
    found = visits_of(slots([0, 1, 2], [100, passing, 100], latches=[1, 2, 2]))
    assert found.rows.tolist() == rows
    assert found.lit.tolist() == (lit or [100, 50, 100])


def test_a_visit_has_all_the_planes_of_its_row():
    found = visits_of(slots([3, 3, 4, 4, 3], [1, 8, 1, 8, 2], start=100, dark=1))
    assert listed(found) == [[0, 2, 4], [100, 111, 122], [11, 11, 3], [9, 9, 2], [3, 4, 3]]
    assert listed(visits_of(NO_SLOTS)) == [[]] * 5


def test_runs_begin_where_any_column_changes():
    assert firsts_of(np.array([1, 1, 2, 2, 2]), np.array([0, 0, 0, 0, 5])).tolist() == [0, 2, 4]
