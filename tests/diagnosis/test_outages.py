"""LEDs that fail together are one finding, and one that fails by itself is named."""

import pytest
from support.diagnosing import codes, diagnosed, facts_of, sampled
from support.signals import ShiftBus

from ledtrace.diagnosis import spells
from ledtrace.diagnosis.verdict import diagnose

ALL = 0xFFFF_FFFF
WORKING = 0x0101_0101  # lit to show that the board has power


def leds(*places):
    return sum(1 << place for place in places)


def play(*tests):
    """Each test is the LEDs lit, and those that read open. A last burst reads the last one out."""
    bus = ShiftBus(32, half=125)
    for lit, opens in tests:
        bus.broken["open"] = opens
        bus.show(lit)
    return bus.show(0)


@pytest.fixture
def check(tmp_path):
    return lambda bus, **more: diagnosed(sampled(bus, tmp_path), "dm13c", chips=2, **more)


def named(diagnosis):
    return [found.led.place for found in diagnosis.findings if found.code == "fault"]


def is_outage(diagnosis):
    return (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["supply"])


GOOD = (ALL, 0)
LITTLE = (WORKING, 0)


def test_a_late_supply_is_one_finding_with_its_times(check):
    diagnosis = check(play((leds(3, 20), ALL), (leds(5, 17), ALL), GOOD, GOOD))
    assert is_outage(diagnosis)
    (found,) = diagnosis.findings
    # Bursts are 9.75 µs apart, and the second begins at 12.375 µs. Place 20 is its twelfth bit.
    assert found.message.startswith("4 LEDs read open together from 15.12 µs to 31.88 µs, which")
    assert (found.count, found.time) == (4, pytest.approx(15.125e-6, abs=1e-8))
    assert diagnosis.headline == found.cause.title


def test_a_supply_that_never_returns_has_no_end(check):
    (found,) = check(play(GOOD, (leds(3, 20), ALL), (leds(5), ALL))).findings
    assert found.message.startswith("3 LEDs read open together from 24.88 µs on, which points")


def test_an_led_that_is_broken_all_along_is_still_named(check):
    diagnosis = check(play((leds(3, 9, 20), ALL), (ALL, leds(9)), (ALL, leds(9))))
    assert (named(diagnosis), codes(diagnosis)) == ([9], ["fault", "supply"])
    assert diagnosis.headline.startswith("1 faulty LED; ")


@pytest.mark.parametrize("place", [0, 13, 31])
@pytest.mark.parametrize("failing", [[1], [2], [1, 3]])
def test_a_lone_led_that_comes_and_goes_is_a_loose_contact(place, failing, check):
    tests = [(ALL, leds(place) if n in failing else 0) for n in range(5)]
    (found,) = check(play(*tests)).findings
    assert (found.code, found.led.place, found.count) == ("fault", place, len(failing))
    assert found.message.endswith("but not at every test, as with a loose contact")


def test_so_is_one_that_is_lit_alone(check):
    assert named(check(play(GOOD, (leds(4), ALL), GOOD))) == [4]


@pytest.mark.parametrize("first", [True, False])
def test_one_led_is_enough_if_it_was_all_that_the_first_or_last_test_lit(first, check):
    tests = [(leds(4), ALL), GOOD, GOOD]
    assert is_outage(check(play(*(tests if first else tests[::-1]))))


@pytest.mark.parametrize("first", [True, False])
def test_two_that_never_passed_are_enough_there(first, check):
    def board(*places):
        tests = [(leds(*places), ALL), LITTLE, LITTLE]
        return check(play(*(tests if first else tests[::-1])))

    assert [(found.code, found.led.place) for found in board(4).findings] == [("suspect", 4)]
    assert is_outage(board(4, 20))


def test_one_led_that_failed_before_any_passed_is_a_suspect(check):
    (found,) = check(play((leds(4), ALL), LITTLE)).findings
    assert found.code == "suspect" and "no working LED" in found.cure
    assert named(check(play((leds(4), ALL), LITTLE, (leds(4), ALL), LITTLE))) == [4]


def test_in_other_tests_it_takes_four_that_never_passed_or_two_if_one_did(check):
    def board(*places):
        return check(play(LITTLE, *((leds(place), ALL) for place in places), LITTLE))

    assert named(board(4, 5, 6)) == [4, 5, 6]
    assert is_outage(board(4, 5, 6, 7))
    assert is_outage(board(4, 8))


def test_neighbours_that_fail_at_each_round_are_broken(check):
    a_round = [LITTLE, *((leds(place), ALL) for place in (4, 5, 6, 7))]
    assert named(check(play(*a_round, *a_round, LITTLE))) == [4, 5, 6, 7]


def test_the_last_bits_of_a_capture_may_be_the_power_going(check):
    assert named(check(play((ALL, leds(0, 1))))) == [0, 1]
    assert is_outage(check(play((ALL, leds(0, 1, 2)))))
    assert is_outage(check(play(GOOD, (ALL, leds(0)))))
    assert named(check(play((ALL, leds(0, 1, 2, 3)), (0xFF00, 0)))) == [0, 1, 2, 3]


def test_one_failure_long_after_the_last_pass_is_a_suspect(check):
    assert codes(check(play((leds(19, 4), leds(4))))) == ["fault"]
    assert codes(check(play((leds(20, 4), leds(4))))) == ["suspect"]


def test_and_its_first_bits_the_power_coming(check):
    assert named(check(play((ALL, leds(30, 31))))) == [30, 31]
    assert is_outage(check(play((ALL, leds(29, 30, 31)))))
    assert is_outage(check(play((ALL, leds(31)), GOOD)))


def test_leds_far_apart_that_begin_together(check):
    diagnosis = check(play(GOOD, (ALL, leds(3, 12, 25)), (ALL, leds(3, 12)), (ALL, leds(3)), GOOD))
    assert is_outage(diagnosis)


def test_leds_far_apart_that_cease_together(check):
    diagnosis = check(play((ALL, leds(3, 12, 25)), (ALL, leds(3, 12, 25)), GOOD))
    assert is_outage(diagnosis)


def test_two_leds_must_both_begin_and_cease_together(check):
    assert is_outage(check(play(GOOD, (ALL, leds(3, 25)), GOOD)))
    apart = play(GOOD, (ALL, leds(3)), (ALL, leds(3)), (ALL, leds(3, 25)), GOOD)
    assert named(check(apart)) == [3, 25]


def test_an_led_first_lit_in_a_sag_is_part_of_it(check):
    sag = leds(3, 12, 25)
    without = ALL & ~leds(9)
    assert is_outage(check(play((without, 0), (without, sag), (ALL, sag | leds(9)), (without, 0))))
    before = play((ALL, leds(9)), (without, 0), (without, sag), (without, 0))
    after = play((without, 0), (without, sag), (without, 0), (ALL, leds(9)))
    assert named(check(before)) == named(check(after)) == [9]


def test_an_led_that_is_lit_only_in_two_outages(check):
    dark, rest = (leds(3, 9, 20), ALL), (ALL & ~leds(9), 0)
    assert is_outage(check(play(rest, dark, rest, dark, rest)))


def test_an_led_that_fails_once_next_to_an_outage_is_part_of_it(check):
    once, dark = (ALL, leds(9)), (leds(3, 20), ALL)
    assert is_outage(check(play(GOOD, once, dark, GOOD)))
    assert named(check(play(GOOD, once, once, dark))) == [9]
    assert named(check(play(GOOD, once, GOOD, dark))) == [9]
    assert named(check(play(once, dark, (ALL & ~leds(9), 0)))) == [9]


@pytest.mark.parametrize("rises", [True, False])
def test_the_last_led_to_work_on_a_supply_that_ramps(rises, check):
    tests = [(ALL, leds(3, 9, 12, 25)), (ALL, leds(9)), (ALL, leds(9)), (ALL, leds(9)), GOOD]
    assert is_outage(check(play(*(tests if rises else tests[::-1]))))


def test_tests_that_were_cut_short_do_not_make_broken_leds_come_and_go(check):
    bus = ShiftBus(32, half=125, opens=leds(3, 12, 25)).show(ALL).send(ALL).wait(250)
    bus.set("LE", 1).wait(30).set("OE", 1).wait(250).set("LE", 0).wait(250).set("OE", 0)
    assert named(check(bus.show(ALL).show(0))) == [3, 12, 25]


def test_the_short_test_is_no_witness_for_the_open_test(check):
    bus = ShiftBus(32, half=125).show(ALL)
    bus.broken["open"] = ALL
    bus.show(leds(4)).show(0, method=2).show(ALL).show(0)
    assert is_outage(check(bus))


def test_a_board_that_is_switched_off_in_a_readback(check):
    bus = ShiftBus(32, half=125).show(0xA5C3_1E69).show(ALL).send(ALL, 20)
    bus.register, bus.broken["open"] = 0, ALL
    diagnosis = check(bus.send(ALL, 12).latch().show(ALL).show(ALL))
    assert is_outage(diagnosis) and "sdo-stuck warning" in diagnosis.findings[0].message


def test_an_outage_among_many_like_tests(check):
    tests = [GOOD] * 70 + [(ALL & ~leds(3, 12, 25), 0)] * 70 + [(ALL, leds(3, 12, 25))] * 70
    assert is_outage(check(play(*tests)))


def test_only_an_leds_first_spells_are_kept(tmp_path):
    tests = [GOOD, (ALL, leds(5))] * 12 + [GOOD]
    facts = facts_of(sampled(play(*tests), tmp_path), "dm13c", chips=2)
    assert len(facts.results.spells[0].of_leds[None, "open"][5]) == 8
    assert [(found.led.place, found.count) for found in diagnose(facts).findings] == [(5, 12)]


def test_only_so_many_leds_have_spells(check, monkeypatch):
    monkeypatch.setattr(spells, "MOST_LEDS", 3)
    diagnosis = check(play((ALL, leds(3, 12, 20, 25)), GOOD))
    assert codes(diagnosis) == ["fault", "supply"]


def test_a_chip_that_goes_dark_takes_the_leds_that_were_first_lit_afterwards(check):
    before, chip = (0xFFFF | leds(16), 0), 0xFFFF_0000
    assert is_outage(check(play(before, (0xFFFF | leds(16, 17, 18, 19), chip))))
    assert named(check(play(before, (0xFFFF | leds(16, 17, 18), chip)))) == [16, 17, 18]
    assert named(check(play(before, (0xFFFF | leds(17, 18, 19, 20), chip)))) == [17, 18, 19, 20]


def test_many_that_were_seen_to_fail_just_once_belong_to_an_outage(check):
    dark = (leds(5, 21), ALL)
    assert is_outage(check(play((ALL, leds(9, 12, 18, 25)), dark, LITTLE)))
    assert named(check(play((ALL, leds(9, 12, 25)), dark, LITTLE))) == [9, 12, 25]


def test_an_led_that_was_tested_only_while_others_failed_is_one_of_them(check):
    sag, others = leds(3, 12, 25), ALL & ~leds(9)
    during = (ALL, sag | leds(9))
    assert is_outage(check(play((others, 0), during, during, during)))
    assert named(check(play((ALL, leds(9)), (others, 0), during, during))) == [9]


def test_two_that_are_lit_alone_and_fail_at_once(check):
    others = (ALL & ~leds(9, 20), 0)
    assert is_outage(check(play(others, (leds(9, 20), ALL), others)))
    assert named(check(play(others, (leds(9), ALL), (leds(20), ALL), others))) == [9, 20]


def test_the_latch_that_switches_the_mode_may_test_in_the_old_one(check):
    bus = ShiftBus(32, half=125, opens=leds(9, 20)).show(ALL).show(ALL)
    for as_before in ({"open": 0, "short": leds(9, 20)}, {"open": 0, "short": 0}):
        truly, bus.broken = bus.broken, as_before
        bus.show(ALL, method=2).broken = truly
        bus.show(ALL).show(ALL)
    diagnosis = check(bus.show(0))
    assert (codes(diagnosis), named(diagnosis)) == (["fault"] * 2, [9, 20])
