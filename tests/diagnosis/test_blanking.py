"""Which latches were replaced before OE let any LED show them."""

import random

import numpy as np
import pytest

from ledtrace.diagnosis.blanking import Blanking
from ledtrace.survey.stretch import Stretch


def stretch(rises, oe_level, oe_edges, fresh=False):
    le = np.array([tick for rise in rises for tick in (rise, rise + 2)], np.int64)
    edges = {"le": [le], "oe": [np.array(oe_edges, np.int64)]}
    return Stretch(0, 0, {"le": [0], "oe": [oe_level]}, edges, fresh)


def never_shown(blanking, ticks):
    return blanking.never_shown(np.array(ticks)).tolist()


@pytest.mark.parametrize("seed", range(10))
def test_in_any_stretches(seed):
    pick, blanking = random.Random(seed), Blanking()
    rises, oe = list(range(10, 170, 10)), sorted(pick.sample(range(5, 175, 10), 6))
    cuts = [0, *sorted(pick.sample(range(7, 170, 10), 3)), 200]
    for start, end in zip(cuts, cuts[1:], strict=False):
        level = (seed + sum(tick < start for tick in oe)) % 2
        inside = [[tick for tick in ticks if start <= tick < end] for ticks in (rises, oe)]
        blanking.watch(stretch(inside[0], level, inside[1], fresh=not start))
    is_high = [(seed + sum(tick < rise for tick in oe)) % 2 == 1 for rise in rises]
    dark = [high and rise + 5 not in oe for rise, high in zip(rises[:-1], is_high, strict=False)]
    assert never_shown(blanking, [9, *rises]) == [False, *dark, False]
    assert never_shown(blanking, [rise + 2 for rise in rises[:-1]]) == dark


@pytest.mark.parametrize("gap", [True, False])
def test_oe_may_have_moved_in_a_gap(gap):
    blanking = Blanking()
    blanking.watch(stretch([10], 0, [5], fresh=True))
    blanking.watch(stretch([20], 1, [], fresh=gap))
    assert never_shown(blanking, [10]) == [not gap]


def test_sixteen_latches_are_kept_from_earlier_stretches():
    blanking = Blanking()
    blanking.watch(stretch(range(10, 180, 10), 1, []))
    blanking.watch(stretch([180], 1, []))
    assert never_shown(blanking, [10, 20, 170]) == [False, True, True]


def test_without_oe_everything_may_have_been_shown():
    blanking = Blanking()
    blanking.watch(stretch([10, 20], 1, [])._replace(edges={"le": [np.array([10, 12, 20, 22])]}))
    assert never_shown(blanking, [10]) == [False]
