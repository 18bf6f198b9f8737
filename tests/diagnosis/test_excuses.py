"""A broken rule amid noise is the noise's, from made-up warnings."""

from collections import Counter
from types import SimpleNamespace

import pytest

from ledtrace.core.causes import one_wire, shift
from ledtrace.core.causes.disturbance import DISTURBANCE, SIGNS_OF_NOISE
from ledtrace.diagnosis.cases import Topic
from ledtrace.diagnosis.excuses import Excuses


def is_excused(*nears, cause=one_wire.LONG_LOW, times=1, spikes=0, steps=6, limits=0, coarse=0):
    warned = SimpleNamespace(
        steps_with=Counter({cause: times, one_wire.GLITCH: spikes}),
        broken=range(limits),
        count=lambda asked, lane: coarse if asked is one_wire.SAMPLE_RATE else 0,
    )
    topics = [Topic(cause, None, None, frozenset(near)) for near in nears]
    topics += [Topic(one_wire.CUT_OFF, None, None), Topic(cause, None, None, never_shown=True)]
    facts = SimpleNamespace(warned=warned, steps=[1, steps])
    return Excuses(facts, topics).judged(topics[0], None).cause is DISTURBANCE


SPIKE = [one_wire.GLITCH]


@pytest.mark.parametrize("sign", SIGNS_OF_NOISE)
def test_every_case_must_be_near_a_sign_of_noise(sign):
    assert is_excused([sign], SPIKE) and not is_excused([sign], [])


def test_a_habit_is_excused_only_by_noise_that_comes_as_often():
    assert is_excused(SPIKE, times=3) and not is_excused(SPIKE, times=3, steps=5)
    assert is_excused(SPIKE, times=6, spikes=6) and not is_excused(SPIKE, times=6, spikes=5)


def test_too_low_a_rate_excuses_what_is_no_habit():
    assert is_excused([], coarse=1) and not is_excused([], coarse=1, times=4)


def test_signs_that_count_only_together():
    assert is_excused([shift.AMBIGUOUS_EDGE, shift.READBACK_MISMATCH])
    for times, is_rare in ((2, True), (3, False)):
        assert is_excused([shift.AMBIGUOUS_EDGE, shift.READBACK_MISMATCH], times=times) == is_rare
    assert not is_excused([shift.AMBIGUOUS_EDGE]) and not is_excused([shift.READBACK_MISMATCH])
    assert is_excused([one_wire.AMBIGUOUS_BIT], limits=3)
    assert not is_excused([one_wire.AMBIGUOUS_BIT], limits=2) and not is_excused([], limits=3)


@pytest.mark.parametrize("cause", [shift.OE_NEVER_LOW, one_wire.STALL, shift.SDO_STUCK])
def test_only_broken_rules_that_noise_can_give(cause):
    assert not is_excused(SPIKE, cause=cause)
