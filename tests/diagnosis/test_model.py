"""The firmware is blamed only where the model fits, and only for what an LED could have shown."""

import random

import pytest
from support import formats
from support.diagnosing import codes, diagnosed, sampled, words_of
from support.signals import ShiftBus

VARIED = (0xA5C3_1E69, 0x5A3C_E196, 0x0FF0_55AA)


def bursts(*lengths, lead=0):
    pick, bus = random.Random(1), ShiftBus(32, detects=False).wait(lead)
    for clocks in lengths:
        bus.send(pick.getrandbits(clocks), clocks).latch()
    return bus


@pytest.fixture
def check(tmp_path):
    def check(bus, chip="dm13c", **options):
        options = {"chips": 2, "map": "sdo=none"} | options
        diagnosis = diagnosed(sampled(bus.wait(5000), tmp_path), chip, **options)
        return diagnosis.verdict, [code for code in codes(diagnosis) if code != "cut-off"]

    return check


BLAMED = ("fail", ["bit-count"])
NO_FIT = ("doubt", ["not-this-bus"])


def test_noise_on_le_is_one_finding_with_no_cure_for_the_firmware(tmp_path):
    signal = bursts(*[32] * 12).sampled(24_000_000)
    signal.lines["LE"] = (0, sorted(random.Random(2).sample(range(1, signal.length), 400)))
    diagnosis = diagnosed(formats.sr(signal, tmp_path / "x"), "dm13c")
    assert (diagnosis.verdict, codes(diagnosis)) == NO_FIT
    assert (diagnosis.checked, diagnosis.untested) == ([], True)
    assert "firmware" not in words_of(diagnosis) and "SPI" not in words_of(diagnosis)


def test_the_finding_says_how_the_bursts_differ(tmp_path):
    bus = bursts(45, 13, 27, 70)
    (found,) = diagnosed(sampled(bus, tmp_path), "dm13c", map="sdo=none").findings
    assert "from 13 to 70 clocks" in found.message and found.count == 4


def test_a_mistake_that_repeats_is_the_firmwares(check):
    assert check(bursts(*[29] * 6)) == BLAMED


def test_two_odd_bursts_are_mistakes_and_three_are_no_bus(check):
    assert check(bursts(45, 27)) == BLAMED
    assert check(bursts(45, 27, 13)) == NO_FIT


def test_half_of_the_bursts_must_be_a_habit(check):
    assert check(bursts(32, 32, 32, 45, 27, 13)) == BLAMED
    assert check(bursts(32, 32, 45, 27, 13)) == NO_FIT


@pytest.mark.parametrize("odd, usual, expected", [(8, 16, NO_FIT), (8, 17, BLAMED), (7, 9, BLAMED)])
def test_but_eight_odd_bursts_need_only_be_a_third(odd, usual, expected, check):
    assert check(bursts(32, *range(41, 41 + 2 * odd, 2), *[32] * (usual - 1))) == expected


def test_a_habit_is_one_burst_in_four(check):
    assert check(bursts(32, 29, 29, 45, 27, 13, 21, 32)) == BLAMED
    assert check(bursts(32, 32, 29, 29, 45, 27, 13, 21, 32)) == NO_FIT


def test_less_than_a_byte_is_no_habit_unless_the_chips_are_narrower(check):
    assert check(bursts(*[8] * 4)) == BLAMED
    assert check(bursts(*[7] * 4)) == NO_FIT
    assert check(bursts(*[7] * 4), "shift", width=4) == BLAMED


def test_any_whole_bytes_suit_a_chain_that_sdo_proves(check):
    bus = bursts(32, 8, 40, 16, 56, 24, 48, 64, 72, 32)
    assert check(bus) == NO_FIT
    assert check(bus, "shift", width=16, map=None)[0] == "fail"


def test_irregular_bursts_that_break_no_rule_are_no_finding(check):
    assert check(bursts(32, 40, 56, 48, 64, 72)) == ("unchecked", ["bit-count"])


def test_early_latches_are_blamed_though_their_bursts_differ(check):
    bus = ShiftBus(32, detects=False)
    for late in (1, 3, 2, 6, 3, 7, 5, 2):
        bus.send(0xA5C3_1E69 >> late, 32 - late).set("LE", 1, after=60)
        bus.send(0x69, late).wait(500).set("LE", 0).wait(5000)
    assert check(bus, "shift", width=16) == ("fail", ["early-latch"])


def test_commands_are_no_bursts(check):
    bus = bursts(32, 29, 32)
    for clocks in range(2, 8):
        bus.set("LE", 1).send(0, clocks).wait(500).set("LE", 0).wait(2000)
    assert check(bus, "sm16237") == BLAMED


def blanked(lit_between, times=1):
    """A short burst is latched in the dark, and then a whole one."""
    bus = bursts(32, 32)
    for _ in range(times):
        bus.set("OE", 1).send(0x1234, 13).latch()
        bus.set("OE", int(not lit_between)).wait(500).set("OE", 1).show(VARIED[0]).set("OE", 0)
        bus.show(VARIED[1])
    return bus


@pytest.mark.parametrize("times", [1, 40])
def test_a_miscount_is_harmless_if_oe_stays_high_until_the_next_latch(times, check):
    assert check(blanked(False, times)) == ("unchecked", ["bit-count"])
    assert check(blanked(True, times)) == BLAMED


def test_but_not_if_it_is_the_last(check):
    assert check(bursts(32, 32).set("OE", 1).send(0x1234, 13).latch()) == BLAMED


STRAYS = ("unchecked", ["glitch"])
FLOATS = ("doubt", ["glitch"])


@pytest.mark.parametrize(
    "start, expected",
    [
        ((3, 5), STRAYS),
        ((7, 2, 35), STRAYS),
        ((0, 0, 35), STRAYS),
        ((0, 35), BLAMED),  # firmware may well begin with a pulse
        ((2, 29, 35), BLAMED),
        ((32, 3, 2), BLAMED),
    ],
)
def test_stray_pulses_before_the_first_whole_burst_are_harmless(start, expected, check):
    assert check(bursts(*start, *[32] * 4, lead=50_000)) == expected


@pytest.mark.parametrize(
    "end, expected",
    [
        ((13, 3), FLOATS),
        ((16, 0, 0), FLOATS),
        ((13, 27, 45, 9), FLOATS),
        ((3,), BLAMED),
        ((13, 27, 45), BLAMED),
        ((13, 27, 27, 9), BLAMED),
    ],
)
def test_those_after_the_last_are_a_doubt(end, expected, check):
    assert check(bursts(*[32] * 6, *end)) == expected


@pytest.mark.parametrize("clocks, verdict", [(64, "fail"), (65, "doubt")])
def test_an_le_that_sticks_high_for_over_two_bursts(clocks, verdict, check):
    assert check(bursts(32, 32, 32).set("LE", 1).send(0, clocks))[0] == verdict


def test_a_mistake_that_comes_later_too_is_not_put_down_to_noise(check):
    assert check(bursts(3, 2, 32, 32, 29, 32, lead=50_000)) == BLAMED
