import numpy as np
import pytest
from support.light import MICROSECONDS, shown

from ledtrace.diagnosis.light.glances import Glances, StaticGlances
from ledtrace.diagnosis.light.moments import Moment, Moments, _like_runs

LONG = 20_000


def moment(on, start=0, end=100, glances=1, mark=None, row=0, lit=1000):
    on = np.array(on, float).reshape(1, 1, -1)
    return Moment(start, end, glances, mark, np.array([row]), on, np.array([float(lit)]))


def test_moments_add_up():
    both = moment(100, 5, 10, 2, 7).then(moment(500, 10, 30, 3, 8))
    assert (both[:4], both.length, both.shares().item()) == ((5, 30, 5, 8), 25, 0.3)
    assert (moment(0, lit=0).shares().item(), moment(1, lit=1).shares().item()) == (0, 1)


def test_what_looks_alike():
    assert moment(0).looks_like(moment(50)) and not moment(0).looks_like(moment(51))
    assert moment(0, mark=3).looks_like(moment(900, mark=3))
    assert not moment(0, mark=3).looks_like(moment(900, mark=4))
    assert not moment(0).looks_like(moment(0, row=1)) and not moment(0).looks_like(moment([0, 0]))


@pytest.mark.parametrize(
    "middle, after, wanted",
    [
        (moment(250), moment(500, end=150), True),
        (moment(250), moment(500, end=149), False),
        (moment(250, glances=2), moment(500, end=150), False),
        (moment(549), moment(500, end=150), True),
        (moment(551), moment(500, end=150), False),
        (moment(149), moment(500, end=150), False),
        (moment(250), moment(500, end=150, row=1), False),
    ],
)
def test_a_glance_that_only_caught_a_change(middle, after, wanted):
    assert middle.is_between(moment(200), after) is wanted
    assert middle.is_between(after, moment(200)) is wanted


def chosen(*parts):
    moments = Moments(StaticGlances(MICROSECONDS))
    for part in parts:
        moments.add(part)
    moments.close()
    found, more = moments.chosen()
    return [(x.start // LONG, x.end // LONG, x.glances) for x in found], more


def test_each_picture_is_given_once_and_at_most_four():
    assert chosen() == ([], False)
    assert chosen(shown([1, 1, 2, 1], LONG)) == ([(0, 2, 2), (2, 3, 1)], False)
    assert chosen(shown([1, 2, 4, 8], LONG)) == ([(n, n + 1, 1) for n in range(4)], False)
    assert chosen(shown([1, 2, 4, 8, 16], LONG)) == ([(n, n + 1, 1) for n in (0, 1, 3, 4)], True)


def test_a_change_is_left_out_only_between_two_others():
    assert [x[0] for x in chosen(shown([1, 1, 3, 6, 6], LONG))[0]] == [0, 3]
    assert [x[0] for x in chosen(shown([3, 1, 1, 6, 6], LONG))[0]] == [0, 1, 3]


def test_of_many_pictures_an_even_spread_is_kept():
    moments = Moments(StaticGlances(MICROSECONDS))
    moments.add(shown(range(1, 101), LONG))
    moments.close()
    starts = [x.start // LONG for x in moments._kept]
    assert (len(starts), starts[0], starts[-1]) == (24, 0, 99) and max(np.diff(starts)) <= 8


def test_only_pictures_of_the_size_shown_longest_are_given():
    other_size = shown([2, 2], LONG, start=LONG)._replace(bits=7)
    assert chosen(shown([1], LONG), other_size) == ([(1, 3, 2)], False)


def test_slots_are_looked_at_in_batches_and_none_is_lost(monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.moments.ENOUGH_SLOTS", 6)
    moments = Moments(StaticGlances(MICROSECONDS))
    for turn in range(6):
        assert moments.chosen() == ([], False)
        moments.add(shown([1], LONG // 2, start=turn * LONG // 2))
    assert moments.chosen()[0][0].end == 2 * LONG
    moments.add(shown([1], LONG // 2, start=3 * LONG))
    moments.close()
    moments.close()
    assert moments.chosen()[0][0][:3] == (0, 3 * LONG, 3)


def test_glances_are_summed_only_if_alike_and_unbroken():
    firsts, stops = np.array([1, 3, 5, 8, 10]), np.array([3, 5, 7, 10, 12])
    marks = np.array([4, 4, 9, 9, 9], np.uint64)
    assert _like_runs(Glances(firsts, stops, marks, 0)) == [(0, 2), (2, 3), (3, 5)]
    assert _like_runs(Glances(firsts[:2], stops[:2], None, 0)) == [(0, 1), (1, 2)]


@pytest.mark.parametrize("count, looked", [(7, False), (8, True)])
def test_slots_are_held_up_to_8_mib(count, looked):
    moments = Moments(StaticGlances(MICROSECONDS))
    moments.add(shown([0] * count, LONG)._replace(data=np.zeros((count, 1, 1 << 20), np.uint8)))
    assert bool(moments.chosen()[0]) == looked
