"""With no chip named, the diagnosis claims only what holds for every chip that fits."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import formats, noise
from support.boards import HABITS, Board
from support.diagnosing import codes, diagnosed, facts_of, sampled, words_of
from support.goldens import Golden, each_golden
from support.places import CAPTURES, outside
from support.signals import OneWire, ShiftBus

import ledtrace
from ledtrace.diagnosis.verdict import diagnose
from ledtrace.engine.decoding import Decoding
from ledtrace.output.check import CheckText
from ledtrace.readers.sr import SrCapture

VARIED = (0xA5C3_1E69, 0x5A3C_E196, 0x0FF0_55AA, 0xFFFF_FFFF, 0)


def board(**how):
    bus = ShiftBus(32, **how)
    for value in VARIED:
        bus.show(value)
    return bus


@each_golden()
def test_a_pass_or_a_fail_holds_for_each_chip_that_fits(golden):
    facts = facts_of(golden.path)
    verdict = diagnose(facts).verdict
    if verdict in ("pass", "fail"):
        for chip in facts.candidates:
            if chip.id == "sm16703p" and verdict == "pass":
                continue  # unless it is named, its narrow limits are only a note
            assert diagnosed(golden.path, chip.id).verdict == verdict, chip.id
    if not golden.expected("fault") and golden.codes() <= {"cut-off"}:
        assert verdict in ("pass", "unchecked")


@pytest.mark.parametrize("habit", HABITS)
def test_a_certain_fault_is_at_its_true_place_whatever_the_width(habit, tmp_path):
    for seed in (8, 15, 22):
        truth = Board(habit, seed)
        facts = facts_of(formats.sr(truth.signal, tmp_path / "x"))
        leds = [x.led for x in diagnose(facts).findings if x.code == "fault"]
        assert {(*divmod(led.place, truth.width), led.kind) for led in leds} <= truth.broken


def test_faulty_leds_are_named_for_both_widths():
    found = ledtrace.check(Golden("dm13c_faults").path)
    assert found["verdict"] == "fail"
    assert [(x["message"], x["count"]) for x in found["findings"]] == [
        ("Chip 0 OUT3 open", 2),
        ("Chip 1 OUT8 short (DM11C: chip 3 OUT0)", 1),
        ("Chip 2 OUT15 open (DM11C: chip 5 OUT7)", 3),
    ]


def test_a_healthy_echo_could_be_a_plain_register():
    diagnosis = diagnosed(Golden("dm13c_healthy").path)
    assert (diagnosis.verdict, diagnosis.findings, diagnosis.untested) == ("unchecked", [], True)
    assert "--chip" in diagnosis.headline and "LEDs passed" in words_of(diagnosis)


@pytest.mark.parametrize("name", ["dm13c_too_fast", "sm16813ph_bad_timing"])
def test_one_chips_limit_is_no_broken_rule_of_another(name):
    golden = Golden(name)
    diagnosis = diagnosed(golden.path)
    (found,) = diagnosis.findings
    assert found.message.startswith(f"On the {golden.chip.upper()}")
    assert (diagnosis.verdict, diagnosis.as_dict()["findings"]) == ("unchecked", [])


def test_timing_that_no_chip_takes_fails(tmp_path):
    line = OneWire(t0h=4000, t1h=8000, period=12500).frame([0xFF0000, 0x123456]).frame([0, 0xFF])
    diagnosis = diagnosed(sampled(line, tmp_path))
    assert (diagnosis.verdict, codes(diagnosis)) == ("fail", ["timing"])


def test_no_gain_word_is_no_mistake_but_is_mentioned():
    diagnosis = diagnosed(Golden("sm16813ph_no_gain").path)
    assert diagnosis.findings == [] and "gain word" in words_of(diagnosis)


def test_a_chip_that_needs_a_longer_reset_does_not_fit(tmp_path):
    def fits(reset_ns):
        line = OneWire()
        for _ in range(3):
            line.frame([0x123456] * 6, reset=reset_ns)  # as long as 4 RGBW pixels and a gain word
        return {chip.id for chip in facts_of(sampled(line, tmp_path)).candidates}

    assert {"ws2812b", "sm16824e"} & fits(250_000) - fits(60_000) == {"sm16824e"}


def test_a_pause_that_some_chips_take_for_a_reset_is_a_doubt(tmp_path):
    line = OneWire(lead=1000).frame([0x123456] * 60, 0x8880, reset=60_000).send(5, 7)
    diagnosis = diagnosed(sampled(line, tmp_path))
    assert (diagnosis.verdict, codes(diagnosis)[0]) == ("doubt", "long-low")


def test_half_a_chip_may_be_a_whole_narrow_one(tmp_path):
    path = sampled(board(opens=0x00FF0000), tmp_path)
    assert diagnosed(path, "dm13c").headline == "8 faulty LEDs"
    (found,) = diagnosed(path).findings
    assert found.code == "supply" and "chip 2 (if the chips have 8 outputs)" in found.message


@pytest.mark.parametrize("chips, led", [(2, "Chip 1 OUT9 open"), (4, "Chip 3 OUT1 open")])
def test_the_count_of_chips_tells_their_width(chips, led, tmp_path):
    bus = ShiftBus(32, opens=1 << 25)
    for _ in range(4):
        bus.show(0xFFFFFFFF)
    assert [x.message for x in diagnosed(sampled(bus, tmp_path), chips=chips).findings] == [led]
    (suspect,) = diagnosed(sampled(bus, tmp_path)).findings
    assert suspect.message == "Chip 1 OUT9 open (DM11C: chip 3 OUT1)"
    with pytest.raises(ledtrace.LedtraceError, match="give --chip too"):
        diagnosed(sampled(bus, tmp_path), chips=3)


@pytest.mark.parametrize(
    "name, advice", [("inverted", "--invert"), ("sdo_inverted", "--negate sdo")]
)
def test_an_inverted_line_is_one_doubt_with_its_option(name, advice):
    diagnosis = diagnosed(outside(name + ".sr"))
    (found,) = diagnosis.findings
    assert diagnosis.verdict == "doubt" and advice in found.cure


def test_no_led_bus(tmp_path):
    path = formats.sr(board().sampled(24_000_000).only({"A0": "CLK"}), tmp_path / "x")
    diagnosis = diagnosed(path)
    assert (diagnosis.verdict, codes(diagnosis)) == ("unchecked", ["no-bus"])


@settings(max_examples=30)
@given(
    noise.SHIFT_LINES, st.sampled_from([None, "dm13c", "sm16237"]), st.sampled_from([None, 10**8])
)
def test_noise_gets_a_diagnosis_of_one_screen(tmp_path_factory, lines, chip, rate):
    path = formats.sr(noise.signal_of(rate, lines, 5), tmp_path_factory.getbasetemp() / "noise")
    diagnosis = diagnosed(path, chip)._replace(file="noise")
    facts = None if codes(diagnosis) == ["no-bus"] else facts_of(path, chip)
    assert CheckText(100, False).screen(facts, diagnosis).count("\n") <= 24


def test_the_capture_is_decoded_once(monkeypatch):
    calls, runs = [], Decoding.runs
    monkeypatch.setattr(Decoding, "runs", lambda *args: calls.append(args) or runs(*args))
    assert len(facts_of(Golden("dm13c_healthy").path).candidates) > 3
    assert len(calls) == 1


def test_options_that_mean_nothing_without_a_chip_are_refused():
    with pytest.raises(ledtrace.LedtraceError, match="--rext needs --chip"):
        ledtrace.check("missing.sr", rext=2200)
    with pytest.raises(ledtrace.LedtraceError, match="chip-count"):
        ledtrace.check("missing.sr", chip_count=2)


def test_a_channel_is_not_lost_for_its_name(tmp_path):
    names = {"1": None, "MOSI, SDI": "SDI"} | {name: name for name in ("CLK", "LE", "OE", "SDO")}
    path = formats.sr(board(opens=1 << 8).sampled(24_000_000).only(names), tmp_path / "x")
    for each in (path, outside("comma_in_name.sr")):
        assert [x["place"] for x in ledtrace.check(each)["findings"] if "place" in x] == [8]
        sdi = ledtrace.inspect(each)["wiring"]["sdi"]
        assert ledtrace.check(each, "dm13c", map=f"sdi={sdi}")["verdict"] == "fail"


def test_the_file_is_read_once(monkeypatch):
    readings, chunks = [], SrCapture.chunks
    monkeypatch.setattr(SrCapture, "chunks", lambda *args: readings.append(args) or chunks(*args))
    ledtrace.check(Golden("dm13c_healthy").path)
    assert len(readings) == 1


@pytest.mark.parametrize("names", [None, ["D0", "D1", "D2", "D3", "D4"]])
def test_an_led_test_that_comes_after_the_opening(names, tmp_path, monkeypatch):
    for kind in ("NAMED", "SEARCHED"):
        monkeypatch.setattr(f"ledtrace.survey.surveyor.EDGES_WHEN_{kind}", 100)
    bus = ShiftBus(32)
    for _ in range(30):
        bus.show(0)
    bus.wait(250_000_000)  # which ends the file's first chunk
    for value, method in zip(VARIED * 2, [0, 0, 0, 2, 0] * 2):
        bus.show(value, method)
    signal = bus.sampled(24_000_000)
    if names:
        signal = signal.only(dict(zip(names, signal.lines)))
    result = ledtrace.check(formats.sr(signal, tmp_path / "x"))
    assert (result["verdict"], result["findings"]) == ("unchecked", [])


def test_late_test():
    assert ledtrace.check(outside("late_test.sr"))["verdict"] == "unchecked"


def test_a_fast_burst_is_no_spikes():
    """The sample's bursts have 32, 32 and 20 clocks, and the second is five times as fast."""
    path = CAPTURES / "sm16237_mistakes.sr"
    result = ledtrace.check(path)
    assert (result["verdict"], result["findings"][0]["code"]) == ("fail", "bit-count")
    assert ledtrace.inspect(path)["chips"] == 2
