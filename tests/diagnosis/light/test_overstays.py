import numpy as np
import pytest
from support.light import MICROSECONDS, slots, stretch

from ledtrace.diagnosis.light.overstays import Overstay, Overstays, _usual_times
from ledtrace.diagnosis.light.watch import PanelWatch


def add(overstays, lit, fresh=False, first_row=0, start=0, rows=4):
    each = slots((first_row + np.arange(len(lit))) % rows, lit, start)
    overstays.add(each, np.ones(len(lit), bool), fresh)
    return overstays


def found(lit, timebase=MICROSECONDS, **how):
    return add(Overstays(timebase), lit, **how).found()


def test_an_overstay_has_its_start_row_and_times():
    lit = [100] * 5 + [600] + [100] * 4
    assert found(lit) == (1, [Overstay(500, 1, 600, 100)])
    assert found(lit, None) == (0, [])


@pytest.mark.parametrize("usual, long, count", [(100, 599, 0), (300, 900, 0), (300, 901, 1)])
def test_the_edges_of_too_long(usual, long, count):
    assert found([usual] * 5 + [long] + [usual] * 4)[0] == count


def test_a_row_that_is_seen_once_is_not_judged():
    assert found([100, 900, 100, 100, 100])[0] == 0
    assert found([100, 100, 900, 100, 100], rows=2)[0] == 1
    assert found([100, 100, 900, 100], rows=2)[0] == 0


def test_the_first_and_last_visits_are_not_judged_but_their_neighbours_are():
    assert found([100, 900] + [100] * 8 + [900, 100])[0] == 2
    assert found([900] + [100] * 10 + [900])[0] == 0


@pytest.mark.parametrize("visits, long, usual", [(40, 3, 1), (40, 4, 9), (96, 5, 1), (95, 5, 9)])
def test_a_length_is_common_in_one_visit_of_16_and_at_least_4(visits, long, usual):
    lit = np.array([9] * long + [1] * (visits - long))
    assert set(_usual_times(np.zeros(visits, int), lit)) == {usual}


def test_a_row_is_held_against_its_own_lower_median():
    rows, lit = np.array([0] * 9 + [1] * 3), np.array([10] * 9 + [50, 40, 60])
    assert _usual_times(rows, lit).tolist() == [10] * 9 + [50] * 3
    assert _usual_times(rows[:-1], lit[:-1])[-1] == 40


def test_nothing_is_joined_across_a_gap():
    overstays = add(Overstays(MICROSECONDS), [100] * 5 + [900] + [100] * 4)
    add(overstays, [900] + [100] * 9, fresh=True, first_row=2, start=9000)
    assert overstays.found() == (1, [Overstay(500, 1, 900, 100)])


@pytest.mark.parametrize("place", [9, 10, 11, 12])
def test_one_at_the_end_of_a_batch_is_counted_once(place, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.overstays._BATCH_SLOTS", 12)
    lit = [100] * 20
    lit[place] = 900
    overstays = add(Overstays(MICROSECONDS), lit[:12])
    assert len(overstays._shining) == 2
    assert add(overstays, lit[12:], start=sum(lit[:12])).found()[0] == 1


def test_a_watch_follows_which_latches_hold_a_one_across_stretches():
    watch = PanelWatch(MICROSECONDS)
    first = stretch(0, 50, le=[[0, 10, 11, 30, 31]], sdi=[[0, 2, 4, 40, 42]])
    assert watch._shining(first).tolist() == [False, True, False]
    second = stretch(50, 90, le=[[0, 60, 61, 70, 71, 80, 81]], sdi=[[0, 75]])
    assert watch._shining(second).tolist() == [False, True, False, True]
    third = stretch(90, 99, le=[[0]], sdi=[[1]])
    assert watch._shining(third).tolist() == [True]


def test_a_watch_keeps_the_scan_once_it_has_seen_enough(monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.watch.ENOUGH_SLOTS", 10)
    watch = PanelWatch(None)
    for start, step in ((0, 10), (100, 2)):
        ticks = range(start + step, start + 100, step)
        le = [0, *(edge for tick in ticks for edge in (tick, tick + 1))]
        watch.watch(stretch(start, start + 100, le=[le], sdi=[[0]], row=[[0, *ticks]]))
        assert watch.scan().ticks == 20
