"""The register's bits, the doubts and tests that they carry, and latches that take them stale."""

import pytest

from ledtrace.core.causes.shift_doubts import CLK_SPIKE, SDI_TIE, STALE
from ledtrace.core.events import Latch
from ledtrace.core.shift.led_test import LedTest
from ledtrace.core.shift.pulse import Pulse
from ledtrace.core.shift.register import DoubtedBits, Register
from ledtrace.core.shift.stale import StaleLatches


def shift(register, bits, tests=(), chain_bits=8):
    register.burst.add(range(len(bits)), bits, "")
    register.end_burst(chain_bits)
    for mode in tests:
        register.add_test(LedTest(register.shifted, Pulse(), mode, [], False), chain_bits)
    return register


def test_the_bits_that_are_kept():
    register = shift(Register(), "101")
    assert (register.shifted, register.bits(5), register.bits(0)) == (3, "??101", "")
    assert shift(register, "1" * 400).bits(289) == "?" + "1" * 288


def test_a_doubt_holds_for_the_bits_before_it():
    doubted = DoubtedBits()
    doubted.add(10, [SDI_TIE])
    doubted.add(20, [])
    assert (doubted.of(9), doubted.of(10)) == ([SDI_TIE], [])
    assert (doubted.state(7), doubted.state(10)) == ((3, (SDI_TIE,)), None)


def test_the_state_has_what_is_still_inside_by_its_age():
    register = shift(shift(Register(), "1" * 4, ["open"]), "1" * 4, ["short"])
    register.misread.add(6, [CLK_SPIKE])
    tests = ((7, None, "open", (), frozenset()), (3, None, "short", (), frozenset()))
    assert shift(register, "111").state(8) == (8, 0, (3, (CLK_SPIKE,)), None, tests)
    assert len(shift(register, "1").state(8)[-1]) == 1
    assert register.state(99)[0] == 12


def test_tests_are_kept_once_and_for_four_chains_at_most():
    register = shift(Register(), "1", ["open", "short", "open"])
    assert [test.mode for test in register.tests] == ["open", "short"]
    assert [register.count_tested(first) for first in (-2, 1, 5)] == [3, 0, 0]
    assert len(shift(register, "1" * 31, ["open"]).tests) == 3
    assert [test.shifted for test in shift(register, "1", ["open"]).tests] == [32, 33]
    assert Register().count_tested(-5) == 0


def stale_latch(tested="11110000", since="11", later_tests=()):
    """A latch of the 8 bits that were `tested`, less those pushed out `since`."""
    register = shift(shift(Register(), tested, ["open"]), since)
    stale, latch = StaleLatches(register, 4), Latch(0, ["as sent"], 0, "low")
    stale.check(latch, register.bits(8), can_be_read=True)
    shift(register, "", later_tests)
    return stale, latch


@pytest.mark.parametrize(
    "read, first, cleared, later_tests, words, certain",
    [
        ("01000011", 2, [0], [], [3, 4], True),
        ("01000011", 2, [0], ["open"], [3, None], True),
        ("11000001", 2, [6], ["open"], [3, 12], True),  # that bit came after its test
        ("11", 2, [], [], [3, 12], True),
        ("1", 2, [], [], [3, 12], False),
        ("1?000011", 2, [], [], [3, 12], False),
        ("11000011", 3, [], [], ["as sent"], False),
    ],
)
def test_a_readback_settles_a_stale_latch(read, first, cleared, later_tests, words, certain):
    stale, latch = stale_latch(later_tests=later_tests)
    assert (latch.doubts, stale.state()) == ((STALE,), ((8, 2),))
    stale.settle(read, first, cleared)
    assert (latch.words, latch.certain, stale.waiting) == (words, certain, [])


def test_only_tested_ones_make_a_latch_stale():
    assert stale_latch("11000000")[1].certain
    assert not stale_latch("00000001")[1].certain


@pytest.mark.parametrize("can_be_read, doubts", [(False, []), (True, [SDI_TIE])])
def test_a_latch_that_no_readback_can_settle_ends_all_waiting(can_be_read, doubts):
    stale, _ = stale_latch()
    latch = Latch(0, [], 0, "low")
    latch.doubt(doubts)
    stale.check(latch, "11000011", can_be_read)
    assert stale.waiting == [] and latch.lacks(STALE)
