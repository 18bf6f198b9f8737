"""A rare broken rule amid noise is the noise's, from made-up warnings."""

from collections import Counter
from types import SimpleNamespace

import pytest

from ledtrace.core.causes import one_wire, shift
from ledtrace.core.causes.disturbance import DISTURBANCE
from ledtrace.diagnosis.cases import Topic
from ledtrace.diagnosis.excuses import Excuses


def is_excused(*nears, cause=one_wire.LONG_LOW, events=1, latches=3, frames=3, limits=0):
    by_code = {cause.code: SimpleNamespace(events=events)}
    facts = SimpleNamespace(
        warned=SimpleNamespace(by_code=by_code, broken=range(limits)),
        counts=Counter(latch=latches, frame=frames),
    )
    topics = [Topic(cause, None, None, frozenset(near)) for near in nears]
    topics.append(Topic(one_wire.CUT_OFF, None, None))
    return Excuses(facts, topics).judged(topics[0], None).cause is DISTURBANCE


SPIKE = [one_wire.GLITCH]


@pytest.mark.parametrize("sign", [shift.GLITCH, one_wire.GLITCH, one_wire.NOISE])
def test_every_case_must_be_near_a_sign_of_noise(sign):
    assert is_excused([sign], SPIKE) and not is_excused([sign], [])


def test_it_must_be_rare_among_traffic_that_is_mostly_good():
    assert is_excused(SPIKE, events=3) and not is_excused(SPIKE, events=4, frames=50)
    assert not is_excused(SPIKE, events=3, frames=2)


def test_signs_that_count_only_together():
    assert is_excused([shift.AMBIGUOUS_EDGE, shift.READBACK_MISMATCH])
    assert not is_excused([shift.AMBIGUOUS_EDGE]) and not is_excused([shift.READBACK_MISMATCH])
    assert is_excused([one_wire.AMBIGUOUS_BIT], limits=3)
    assert not is_excused([one_wire.AMBIGUOUS_BIT], limits=2) and not is_excused([], limits=3)


@pytest.mark.parametrize("cause", [shift.OE_NEVER_LOW, one_wire.STALL, shift.SDO_STUCK])
def test_only_broken_rules_that_noise_can_give(cause):
    assert not is_excused(SPIKE, cause=cause)
