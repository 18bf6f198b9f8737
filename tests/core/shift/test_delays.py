"""How delays are scored and weighed against each other."""

import pytest

from ledtrace.core.shift.delays import Delays, Score
from ledtrace.core.shift.echo import NO_ECHO, Echo


def scored(scores, size=256):
    """Each delay that is not listed fits not at all."""
    delays = Delays(0, 0, size, 8)
    delays._compare = lambda delay: Score(64, *scores.get(delay, (9, 9, 0)))
    return delays


def test_a_score_at_a_negative_delay_and_at_none():
    delays = Delays(0b0110_1001, 0b1001_0110, 8, 4)
    assert delays.score(-4) == Score(overlap=4, gained=0, lost=0, support=2)
    assert delays.score(4) == Score(overlap=4, gained=0, lost=0, support=3)
    assert delays.score(0) == Score(overlap=8, gained=4, lost=4, support=0)
    assert delays.score(8) == delays.score(-9) == Score(0, 0, 0, 0)
    assert delays.with_sdo_inverted().score(0) == Score(8, 0, 0, 5)


@pytest.mark.parametrize("lost, best", [(7, 16), (8, 32)])
def test_the_expected_delay_stands_if_it_costs_twice_as_much_and_three_more(lost, best):
    assert scored({16: (0, lost, 10), 32: (0, 2, 10)}).best(16) == best


@pytest.mark.parametrize("lost, best", [(3, 32), (5, 24)])
def test_a_change_that_agrees_is_worth_four_lost_ones(lost, best):
    assert scored({24: (0, 0, 10), 32: (0, lost, 11)}).best(16) == best


@pytest.mark.parametrize("size, best", [(64, 32), (63, 0), (32, 0)])
def test_a_weak_delay_has_to_be_seen_in_half_of_the_bits(size, best):
    assert scored({32: (0, 0, 5)}, size).best(16) == best


def test_only_whole_chips_within_the_bits_are_tried():
    fits = (0, 0, 99)
    assert scored({0: fits, 12: fits, 256: fits, -8: fits}).best(24) == 0


@pytest.mark.parametrize(
    "other, expected, sole",
    [(8, 16, False), (-32, 16, False), (-40, 16, True), (24, 16, True), (24, 8, False)]
    + [(64, 8, False), (72, 8, True)],
)
def test_which_other_delays_spoil_a_proof(other, expected, sole):
    assert scored({16: (0, 0, 9), other: (0, 0, 9)}).is_sole(16, expected) == sole


def test_a_rival_has_to_explain_some_change_and_a_longer_one_has_to_show():
    assert scored({16: (0, 0, 9), 8: (0, 0, 0), 24: (0, 0, 1), 32: (0, 9, 9)}).is_sole(16, 8)


@pytest.mark.parametrize("repeat, sole", [(112, False), (128, True)])
def test_a_chain_may_be_up_to_four_times_as_long(repeat, sole):
    assert scored({40: (0, 0, 9), 40 - repeat: (0, 0, 9)}).is_sole(40, 40) == sole


@pytest.mark.parametrize("repeat, sole", [(512, False), (520, True), (800, False), (2400, False)])
def test_long_chains_are_held_against_whole_multiples(repeat, sole):
    assert scored({800: (0, 0, 9), 800 - repeat: (0, 0, 9)}).is_sole(800, 800) == sole


@pytest.mark.parametrize(
    "score, best, darker",
    [((0, 30, 9), 32, True), ((1, 30, 9), 32, False), ((0, 30, 8), 32, False)]
    + [((0, 30, 9), 8, False), ((0, 0, 9), 16, False)],
)
def test_when_the_expected_delay_is_only_darker(score, best, darker):
    assert scored({best: (0, 0, 9), 16: score}).is_only_darker(16, best) == darker


PROVED = NO_ECHO._replace(delay=16, proved=True)
WORD = "0110100100011101"


@pytest.mark.parametrize(
    "before, sdi, sdo, after",
    [
        (PROVED, "1" * 48, "1" * 48, PROVED),
        (PROVED, "0" * 48, "1" * 48, NO_ECHO),
        (NO_ECHO._replace(delay=16), "1" * 48, "1" * 48, NO_ECHO),
        (NO_ECHO._replace(confirms=True), "1" * 48, "1" * 48, NO_ECHO._replace(confirms=True)),
        (NO_ECHO._replace(confirms=True), "0" * 48, "1" * 48, NO_ECHO),
        (NO_ECHO, WORD * 4, WORD * 4, NO_ECHO._replace(delay=16)),
    ],
)
def test_what_a_look_keeps_of_the_last(before, sdi, sdo, after):
    echo = Echo(8, before)
    echo.learn(0, sdi, sdo, expected=8)
    assert echo.found == after


def test_an_echo_rests_up_to_its_position_exactly():
    echo = Echo(8, rests_until=16)
    assert echo.state() == Echo(8, rests_until=99).state() == echo.found
    echo.learn(0, WORD, WORD, 8)
    assert echo.state() == (0, 64, 0)
    echo.learn(16, WORD, WORD, 8)
    assert echo.state() == (5, 63, 1)
    assert (Echo(8).position, Echo(8).rests_until) == (0, 0)
