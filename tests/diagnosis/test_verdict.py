"""The verdict and findings of a capture whose chip is named."""

import pytest
from support import formats
from support.boards import HABITS, Board
from support.diagnosing import codes, diagnosed, facts_of, sampled, words_of
from support.goldens import Golden, each_golden
from support.places import outside
from support.signals import OneWire, ShiftBus, Signal

from ledtrace.diagnosis import failures, leds
from ledtrace.diagnosis.facts import Facts
from ledtrace.diagnosis.verdict import diagnose
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

VARIED = (0xA5C3_1E69, 0x5A3C_E196, 0x0FF0_55AA)


def is_healthy(golden):
    harmless = {"cut-off", "bit-count"} if "dummy_byte" in golden.name else {"cut-off"}
    return not golden.expected("fault") and golden.codes() <= harmless


@each_golden()
def test_a_healthy_golden_is_never_doubted_and_no_other_passes(golden):
    verdict = diagnosed(golden.path, golden.chip, **golden.options).verdict
    assert verdict in (("pass", "unchecked") if is_healthy(golden) else ("fail", "doubt"))


@pytest.mark.parametrize(
    "name, verdict, found",
    [
        ("dm13c_healthy", "pass", []),
        ("dm13c_cut", "pass", ["cut-off"]),
        ("dm13c_faults", "fail", ["fault"] * 3),
        ("dm13c_spi_mode_1", "fail", ["spi-mode"]),
        ("dm13c_too_fast", "fail", ["timing"]),
        ("se13c_sdo_stuck", "doubt", ["sdo-stuck"]),
        ("shift_early_latch", "fail", ["early-latch"]),
        ("sm16813ph_healthy", "pass", []),
        ("sm16813ph_idles_high", "fail", ["idle-high"]),
        ("sm16813ph_no_gain", "fail", ["missing-gain"]),
        ("sm16813ph_slow_sampling", "doubt", ["sample-rate"]),
        ("sm16813ph_spikes", "doubt", ["glitch"]),
    ],
)
def test_goldens_have_one_finding_for_each_cause(name, verdict, found):
    golden = Golden(name)
    diagnosis = diagnosed(golden.path, golden.chip, **golden.options)
    assert (diagnosis.verdict, codes(diagnosis)) == (verdict, found)


@pytest.mark.parametrize(
    "name, chip, options, verdict, found, said",
    [
        ("never_tested.sr", "dm13c", {}, "unchecked", [], "No LED test was read back"),
        ("whole_chip.sr", "dm13c", {"chips": 2, "mode": "short"}, "doubt", ["supply"], "chip 1"),
        ("one_chip_too_few.sr", "dm13c", {}, "doubt", ["supply"], "wrong chain length"),
        ("one_chip_too_many.sr", "dm13c", {}, "doubt", ["suspect"], "set --chips"),
        ("middle_sdo.sr", "dm13c", {"chips": 3}, "fail", ["fault"], "taken to be the last chip's"),
        ("se13c_hurried.sr", "se13c", {"chips": 1}, "fail", ["timing"], "No LED passed"),
        ("sdo_inverted.sr", "dm13c", {}, "doubt", ["readback-mismatch"], "--negate sdo"),
        ("sdo_inverted.sr", "dm13c", {"negate": "sdo"}, "fail", ["fault"], "Chip 0 OUT3 open"),
        ("lost_latch.sr", "dm13c", {}, "doubt", ["bit-count"], "higher rate"),
        ("spike_clk_place.sr", "dm13c", {"chips": 1}, "doubt", ["glitch"], "1 bit-count warning"),
        ("spike_le_mode.sr", "dm13c", {"chips": 1}, "doubt", ["glitch"], "Chip 0 OUT3"),
        ("early_latch.sr", "shift", {}, "fail", ["early-latch"], "busy flag"),
        ("spi_mode_1.sr", "dm13c", {}, "fail", ["spi-mode"], "SPI mode 0"),
        ("dummy_byte.sr", "shift", {"chips": 3}, "unchecked", ["bit-count"], "dummy byte"),
        ("ghost_row.sr", "sm16237", {}, "fail", ["ghosting", "cut-off"], "lit another for"),
        ("reset_60us.sr", "ws2812b", {}, "pass", [], "need 280 µs"),
        ("dout.sr", "sm16813ph", {}, "pass", [], "count from the probe"),
        ("inverted.sr", "ws2812b", {}, "doubt", ["idle-high"], "give --invert"),
        ("inverted.sr", "ws2812b", {"invert": True}, "pass", [], "no broken rule"),
        ("lost_lows_at_4MHz.sr", "sm16813ph", {}, "doubt", ["sample-rate"], "5 MHz"),
        ("scope_3v3.csv", "sm16813ph", {}, "pass", [], "Give --vdd"),
        ("scope_3v3.csv", "sm16813ph", {"vdd": 5}, "fail", ["level"], "level shifter"),
    ],
)
def test_situations_from_the_field(name, chip, options, verdict, found, said):
    diagnosis = diagnosed(outside(name), chip, **options)
    assert (diagnosis.verdict, codes(diagnosis)) == (verdict, found)
    assert said in words_of(diagnosis)


@pytest.mark.parametrize(
    "name, chip",
    [
        ("ws281x_4ch_5mhz_snippet.sr", None),
        ("ws2812b_neopixel24_6mhz.sr", "ws2812b"),
        ("sm16823e_8_pixels.sr", "sm16813ph"),
        ("64x64_50fps.sr", "sm16237"),
        ("hub75_32x16.sr", None),
        ("free_running_clock.sr", "sm16237"),
        ("read_then_write.sr", "dm11c"),
    ],
)
def test_healthy_outside_captures_are_not_doubted(name, chip):
    assert diagnosed(outside(name), chip).verdict in ("pass", "unchecked")


def test_noise_at_the_end_of_a_real_capture_is_one_doubt_and_no_broken_rule():
    diagnosis = diagnosed(outside("hub75.sr"), "shift", width=16)
    assert (diagnosis.verdict, codes(diagnosis)[0]) == ("doubt", "glitch")


@pytest.mark.parametrize("habit", HABITS)
def test_a_random_broken_board_never_passes_an_led_that_fails(habit, tmp_path):
    for seed in range(8):
        board = Board(habit, seed)
        facts = facts_of(formats.sr(board.signal, tmp_path / "x"), board.chip, **board.options)
        diagnosis = diagnose(facts)
        assert not facts.counts["fault"] or diagnosis.verdict in ("fail", "doubt")
        named = {(x.led.chip, x.led.output, x.led.kind) for x in faults(diagnosis)}
        assert named <= board.broken
        if habit != "middle-sdo" and facts.chips == board.chips:
            for chip, output, _ in board.broken:
                states = {
                    facts.leds.strand(0, row).states()[chip, output] for row in facts.leds.rows
                }
                assert leds.STATES.index("healthy") not in states


def faults(diagnosis):
    return [found for found in diagnosis.findings if found.code == "fault"]


def shown(bus, *values):
    for value in values:
        bus.show(value)
    return bus


def test_runs_and_events_give_the_same_diagnosis(tmp_path):
    for habit in ("plain", "rows", "partial"):
        board = Board(habit, 1, latches=120)
        path = str(formats.sr(board.signal, tmp_path / "x"))
        facts = Facts(Decoding(path, Job.of(board.chip, **board.options), print))
        for events in facts.decoding.batches(facts.watch):
            facts.add(events)
        quick = facts_of(path, board.chip, **board.options)
        assert (diagnose(facts), facts.counts) == (diagnose(quick), +quick.counts)


def test_an_sdo_that_was_never_low_has_tested_nothing(tmp_path):
    signal = shown(ShiftBus(16), *[0xFFFF] * 4).sampled(24_000_000)
    signal.lines["SDO"] = (1, [])
    diagnosis = diagnosed(formats.sr(signal, tmp_path / "x"), "dm13c", chips=1)
    assert (diagnosis.verdict, diagnosis.untested) == ("unchecked", True)
    assert "SDO was never low" in words_of(diagnosis)


def test_each_state_of_an_led(tmp_path):
    bus = shown(ShiftBus(32, opens=1 << 3, shorts=1 << 1), *(x & 0xFFFF00FF for x in VARIED))
    bus.show(0xFFFF00FF).show(0, method=2).show(0x000000FF).show(0)
    facts = facts_of(sampled(bus, tmp_path), "dm13c")
    states = [[leds.STATES[x] for x in chip] for chip in facts.leds.strand(0, None).states()]
    lit = ["healthy", "short", "healthy", "open", *["healthy"] * 4]
    assert states == [lit + ["untested"] * 8, ["half"] * 16]
    assert "8 LEDs untested (chip 0 OUT8-15)" in words_of(diagnose(facts))


def test_leds_are_told_apart_by_row():
    facts = facts_of(outside("untested_row.sr"), "dm13c", chips=1)
    assert leds.STATES[facts.leds.strand(0, 0).states()[0, 3]] == "healthy"
    assert leds.STATES[facts.leds.strand(0, 1).states()[0, 3]] == "untested"
    assert diagnose(facts).untested
    (fault,) = faults(diagnosed(outside("open_led_in_row_2.sr"), "dm13c", chips=2))
    assert fault.message == "Chip 0 OUT3 open in row 2"


def test_leds_are_told_apart_by_lane(tmp_path):
    left, right = (
        shown(ShiftBus(32, opens=opens), *VARIED, 0).sampled(24_000_000) for opens in (0, 1 << 17)
    )
    lines = left.lines | {"SDI2": right.lines["SDI"], "SDO2": right.lines["SDO"]}
    path = formats.sr(Signal(left.rate, lines, left.length), tmp_path / "x")
    diagnosis = diagnosed(path, "dm13c", map="sdi=SDI+SDI2,sdo=SDO+SDO2")
    assert [found.message for found in diagnosis.findings] == ["Chip 1 OUT1 open on lane SDI2"]
    assert "64 of 64 LEDs, the bits of 4 latches" in diagnosis.checked[0]


def test_a_chip_that_fails_one_output_at_a_time_is_still_the_supply(tmp_path):
    bus = shown(ShiftBus(32, opens=0xFFFF0000), *(0xA5C3 | 1 << 16 + n for n in range(16)), 0)
    diagnosis = diagnosed(sampled(bus, tmp_path), "dm13c", chips=2)
    assert (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["supply"])
    assert "faulty" not in diagnosis.headline and "suspect LED" not in diagnosis.headline


def test_an_led_that_fails_only_at_times_is_said_to(tmp_path):
    bus = shown(ShiftBus(32), *VARIED)
    bus.broken["open"] = 1
    (fault,) = diagnosed(sampled(shown(bus, *VARIED), tmp_path), "dm13c").findings
    assert fault.message.startswith("Chip 0 OUT0 open, but not at every test")


def test_a_spike_excuses_only_the_miscounts_near_it(tmp_path):
    def diagnosis(last_burst):
        bus = shown(ShiftBus(32, half=1000, detects=False), *VARIED)
        bus.send(0xA5, 16).wait(1000).set("CLK", 1).wait(42).set("CLK", 0).send(0xC3, 16).latch()
        shown(bus, *VARIED, *VARIED).send(0x1234, last_burst).latch().show(0)
        found = diagnosed(sampled(bus, tmp_path), "shift", width=16, map="sdo=none")
        return found.verdict, [(x.code, x.count) for x in found.findings]

    assert diagnosis(32) == ("doubt", [("glitch", 1)])
    assert diagnosis(29) == ("fail", [("bit-count", 1), ("glitch", 1)])


def test_a_low_sample_rate_is_a_doubt_where_it_loses_clocks(tmp_path):
    bus = shown(ShiftBus(32, half=50, detects=False), *VARIED * 3)

    def diagnosis(rate, sdi):
        signal = bus.sampled(rate).only({"CLK": "CLK", "SDI": sdi, "LE": "LE"})
        found = diagnosed(formats.sr(signal, tmp_path / "x"), "shift", width=16, chips=2)
        return found.verdict, [code for code in codes(found) if code != "cut-off"]

    assert diagnosis(17_000_000, "SDI") == ("doubt", ["sample-rate"])
    assert diagnosis(24_000_000, "at rest") == ("unchecked", ["sample-rate"])


def test_a_chip_with_no_led_test_passes_only_if_a_limit_was_judged(tmp_path):
    bus = shown(ShiftBus(32, detects=False), *VARIED)
    verdicts = [
        diagnosed(formats.sr(bus.sampled(rate), tmp_path / "x"), chip).verdict
        for chip, rate in (("sm16237", 24_000_000), ("sm16237", 100_000_000), ("shift", 10**8))
    ]
    assert verdicts == ["unchecked", "pass", "unchecked"]


def test_a_bus_that_never_moves_is_a_doubt(tmp_path):
    diagnosis = diagnosed(sampled(OneWire(), tmp_path), "ws2812b")
    assert (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["no-data"])


def test_only_so_many_leds_are_kept_in_detail_but_all_are_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(failures, "MOST_DETAILED", 4)
    bus = shown(ShiftBus(32, opens=0x11111111), *VARIED, 0xFFFFFFFF, 0)
    diagnosis = diagnosed(sampled(bus, tmp_path), "dm13c")
    assert diagnosis.headline == "8 faulty LEDs"
    assert [x.message for x in diagnosis.findings[4:]] == ["Further LEDs failed"]
