"""What a finding says of an LED, and what is said of those that were not tested."""

import pytest
from support import formats
from support.diagnosing import codes, diagnosed, sampled, words_of
from support.signals import ShiftBus, Signal

import ledtrace
from ledtrace.cli.main import main

ALL = 0xFFFF_FFFF


def recipe(**broken):
    bus = ShiftBus(32, **broken).show(0x5A7F_A4C9)
    return bus.show(ALL).show(0, method=2).show(ALL).show(0, method=2)


def fields(finding):
    return {name: finding[name] for name in list(finding)[5:]}


def test_a_finding_says_which_led_it_is_about(tmp_path):
    path = sampled(recipe(shorts=1 << 25), tmp_path)
    where = {"kind": "short", "place": 25, "row": None, "lane": None}
    assert fields(ledtrace.check(path)["findings"][0]) == where
    for chip, number, output in (("dm13c", 1, 9), ("dm11c", 3, 1)):
        (found,) = ledtrace.check(path, chip)["findings"]
        assert fields(found) == where | {"chip": number, "output": output}


def test_so_does_a_suspect_and_no_other(tmp_path):
    path = sampled(recipe(opens=1).send(0, 3), tmp_path)
    suspect, cut = ledtrace.check(path, "dm13c", map="oe=none")["findings"]
    assert (suspect["code"], suspect["chip"], suspect["output"]) == ("suspect", 0, 0)
    assert "settle this: OE was not probed" in suspect["cure"] and fields(cut) == {}


def two_lanes(tmp_path, second):
    first, second = (bus.sampled(24_000_000) for bus in (recipe(), second))
    lines = first.lines | {"SDI ": second.lines["SDI"], "SDO_": second.lines["SDO"]}
    # The reader strips the space, so both lanes are named SDI.
    signal = Signal(first.rate, lines, first.length)
    path = formats.sr(signal, tmp_path / "x")
    return diagnosed(path, "dm13c", map="sdi=1+5,sdo=4+6")


def test_lanes_of_one_name_are_told_apart(tmp_path):
    dark = ShiftBus(32).show(0).show(0).show(0, method=2).show(0).show(0, method=2)
    assert two_lanes(tmp_path, dark).headline == "no faulty LED among those tested, 32 of 64"
    (found,) = two_lanes(tmp_path, recipe(opens=2)).findings
    assert found.message == "Chip 0 OUT1 open on lane SDI (channel 5)"
    assert (found.led.lane, found.lane_index) == ("SDI", 1)


def test_unused_outputs_are_never_faulty_untested_or_counted(tmp_path):
    path = sampled(recipe(opens=0xC000_0000), tmp_path)
    diagnosis = diagnosed(path, "se13c", unused="1:14-15")
    assert (diagnosis.verdict, diagnosis.headline) == ("pass", "no faulty LED among all 30")
    assert "leaves out 2 outputs" in words_of(diagnosis)
    for command in ("check", "decode"):
        words = [command, str(path), "--chip=se13c", "--fail-on=untested"]
        assert (main(words), main([*words, "--unused=1:14-15"])) == (1, 0)


def test_without_the_option_the_cure_names_it(tmp_path):
    findings = diagnosed(sampled(recipe(opens=0xC000_0000), tmp_path), "se13c").findings
    assert [("--unused" in found.cure) for found in findings] == [True, True]


def test_outputs_that_are_unused_and_never_lit_or_a_whole_chip(tmp_path):
    never_lit = ShiftBus(32).show(0x5A7F_24C9).show(0x7FFF_7FFF).show(0)
    assert diagnosed(sampled(never_lit, tmp_path), "dm13c").untested
    assert not diagnosed(sampled(never_lit, tmp_path), "dm13c", unused="all:15").untested
    bare_chip = sampled(recipe(opens=0xFFFF_0001), tmp_path)
    diagnosis = diagnosed(bare_chip, "dm13c", unused="1:0-15", chips=2)
    assert (diagnosis.headline, codes(diagnosis)) == ("1 faulty LED", ["fault"])


@pytest.mark.parametrize("chip, said", [(1, False), (2, True)])
def test_an_unused_output_beyond_the_chain_is_mentioned(chip, said, tmp_path):
    diagnosis = diagnosed(sampled(recipe(), tmp_path), "dm13c", unused=f"{chip}:0")
    assert ("but the chain ends at chip 1." in words_of(diagnosis)) == said


@pytest.mark.parametrize(
    "chips, named",
    [(3, "(chip 0 OUT7; chip 1 OUT7; chip 2 OUT7)"), (4, "chip 2 OUT7; and more)")],
)
def test_untested_leds_are_named_for_three_chips(chips, named, tmp_path):
    bus = ShiftBus(8 * chips).show(0x5A7F_2449).show(0x7F7F_7F7F).show(0)
    diagnosis = diagnosed(sampled(bus, tmp_path), "dm11c", chips=chips)
    assert named in diagnosis.unchecked[0]
    assert diagnosis.unchecked[1].startswith(f"{7 * chips} LEDs passed only the open test")


@pytest.mark.parametrize(
    "bus, roles, said",
    [
        (recipe(), "sdo=none", "SDO was not probed"),
        (recipe(), "oe=none", "OE was not probed, so nothing shows"),
        (recipe(oe=1).set("OE", 0).wait(500), None, "No LED test was read back"),
        (ShiftBus(32).send(5, 8), None, "No whole burst or frame was seen"),
    ],
)
def test_a_capture_with_no_test_says_what_it_lacks(bus, roles, said, tmp_path):
    diagnosis = diagnosed(sampled(bus, tmp_path), "dm13c", map=roles)
    assert diagnosis.verdict != "pass" and diagnosis.untested
    assert any(sentence.startswith(said) for sentence in diagnosis.unchecked)


def test_what_was_checked_and_what_the_rate_is_too_coarse_for(tmp_path):
    diagnosis = diagnosed(sampled(recipe(), tmp_path), "se13c")
    assert diagnosis.checked == [
        "32 of 32 LEDs, the bits of 5 latches, SDO against SDI and 1 of 2 timing limits."
    ]
    assert diagnosis.unchecked == [
        "24 MHz is too coarse to check these minimums: CLK period 40 ns. 80 MHz would do."
    ]
    assert (diagnosis.advice, diagnosis.untested) == ([], False)


def test_what_a_fault_rests_on(tmp_path):
    bus = ShiftBus(32, opens=4).show(ALL).show(ALL).show(ALL)
    length, mode = diagnosed(sampled(bus, tmp_path), "dm13c", chips=2).advice
    assert "as long as --chips says" in length and "start in open mode" in mode
    assert len(diagnosed(sampled(bus, tmp_path), "dm13c", chips=2, mode="short").advice) == 1


@pytest.mark.parametrize("chips, hint", [(2, False), (None, True)])
def test_a_whole_chip_may_be_a_wrong_length_unless_that_is_known(chips, hint, tmp_path):
    bus = ShiftBus(32, opens=0xFFFF).show(ALL).show(ALL).show(ALL)
    (found,) = diagnosed(sampled(bus, tmp_path), "dm13c", chips=chips).findings
    assert found.message.startswith("Every tested output of chip 0 reads open")
    assert (found.count, found.message.endswith("a wrong chain length")) == (32, hint)


@pytest.mark.parametrize(
    "lit, opens, code",
    [
        (0xFF, 0x3F, "suspect"),
        (0x7F, 0x3F, "suspect"),
        (0x1FF, 0x3F, "fault"),
        (0x3F, 0x1F, "fault"),
    ],
)
def test_nearly_all_failing_on_constant_data_may_be_an_inverted_sdo(lit, opens, code, tmp_path):
    bus = ShiftBus(16, opens=opens).show(lit).show(lit).show(lit)
    assert set(codes(diagnosed(sampled(bus, tmp_path), "dm13c", chips=1))) == {code}


def test_but_not_if_varied_data_has_come_through(tmp_path):
    bus = ShiftBus(32, opens=0x7FFE_7FFE).show(0x5A7F_A4C9, 2).show(0x3B71_C4D2).show(ALL, 0)
    bus.show(0, method=2).show(ALL).show(0)
    assert diagnosed(sampled(bus, tmp_path), "dm13c").headline == "28 faulty LEDs"


@pytest.mark.parametrize("bad, good, is_certain", [(1, 2, True), (2, 4, False), (2, 5, True)])
def test_no_fault_is_certain_if_sdo_is_often_wrong(bad, good, is_certain, tmp_path):
    bus = ShiftBus(32, opens=1 << 9)
    for value in (0x5A7F_A6C9, 0x3B71_C6D2, 0x0FF0_56AA, 0x1234_5678, 0x7654_3210)[:good]:
        bus.show(value)
    for _ in range(bad):
        bus.register |= 0x0100  # which none of those has
        bus.show(0x5A7F_A4C9)
    found = codes(diagnosed(sampled(bus, tmp_path), "dm13c", chips=2))
    assert "readback-mismatch" in found and ("fault" in found) == is_certain
