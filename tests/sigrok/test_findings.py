"""The rows of findings and their summary, in a host that never says that the data has ended."""

import pytest
from support import formats
from support.goldens import Golden, each_golden
from support.places import outside
from support.signals import OneWire, ShiftBus
from support.sigrok import in_dsview, in_sigrok_cli, sigrok_cli, stack_for

from ledtrace import plugins

RATE = 12_000_000
BUS = ("led_shift", {role: role.upper() for role in ("clk", "sdi", "le", "oe", "sdo")})
ONE_CHIP = [BUS, ("dm13c", {"chips": 1})]


def in_pulseview(signal, stack, name):
    return [a for a in in_dsview(signal, stack, silent_end=True).annotations if a.name == name]


def longest(annotations):
    return [annotation.texts[0] for annotation in annotations]


def sent(bus, *values):
    for value in values:
        bus.show(value)
    return bus


def test_each_led_has_one_finding_and_the_summary_spans_the_capture():
    signal = sent(ShiftBus(16, opens=1 << 3 | 1 << 9), *[0xFFFF, 0x0F0F] * 30).sampled(RATE)
    annotations = in_dsview(signal, ONE_CHIP, silent_end=True).annotations
    faults, findings, summaries = (
        [a for a in annotations if a.name == name] for name in ("fault", "finding", "summary")
    )
    assert len(faults) > 100
    assert [text.split(". ")[0] for text in longest(findings)] == [
        "Chip 0 OUT9 open",
        "Chip 0 OUT3 open",
    ]
    assert all("Cure: Open means" in text for text in longest(findings))
    assert (
        faults[0].start <= findings[0].start < findings[0].end <= findings[1].start < faults[1].end
    )
    last = summaries[-1]
    assert last.start == 0 and 0.75 * signal.length < last.end < signal.length
    assert last.texts[0].count("Open means") == 1
    assert {"Chip 0 OUT9 open; Chip 0 OUT3 open", "2 faulty LEDs"} <= set(last.texts)
    assert len(summaries) < 20


@each_golden(lambda golden: not golden.codes() and not golden.expected("fault"), boards=True)
def test_a_healthy_bus_has_no_finding(golden):
    stack = stack_for(golden)
    if golden.chip == "sm16237" and golden.is_board:
        stack[0] = ("led_shift", {"clk": "CLK", "sdi": "R1", "le": "LAT", "oe": "OE"})
    annotations = in_dsview(golden.path, stack).annotations
    assert annotations and not [a for a in annotations if a.name in ("finding", "summary")]


def test_sigrok_cli_waits_to_see_whether_a_suspect_is_proved():
    golden = Golden("dm11c_faults")
    drawn = longest(in_pulseview(golden.path, stack_for(golden), "finding"))
    assert sum("Chip 2 OUT7 short" in text for text in drawn) == 2
    printed = longest(in_sigrok_cli(golden.path, stack_for(golden), ["finding", "summary"]))
    assert [text for text in printed if "OUT7" in text] == [drawn[-1]]
    golden = Golden("dm11c_no_oe_probe")
    printed = longest(in_sigrok_cli(golden.path, stack_for(golden), ["finding"]))
    assert sum(text.startswith("Suspect: Chip 0 OUT5 open") for text in printed) == 1


def test_a_dark_board_says_so_in_every_text():
    signal = sent(ShiftBus(16, oe=1), 0x00FF, 0, 0x00FF, 0x00FF, 0x00FF).sampled(RATE)
    for lit in in_pulseview(signal, ONE_CHIP, "output"):
        assert all("dark" in text.lower() for text in lit.texts)
    (finding,) = in_pulseview(signal, ONE_CHIP, "finding")
    assert "Drive OE low" in finding.texts[0] and "OE never lights the LEDs" in finding.texts
    ended = in_dsview(signal, ONE_CHIP).annotations
    assert [a.name for a in ended if a.name in ("finding", "warning")] == ["finding", "warning"]


@pytest.mark.parametrize(
    "latches, wait_ms, findings", [(2, 0, 0), (3, 0, 1), (1, 19, 0), (1, 21, 1), (0, 21, 0)]
)
def test_how_long_a_board_may_stay_dark(latches, wait_ms, findings):
    bus = sent(ShiftBus(16, oe=1), 0, *[0x00FF] * latches).wait(wait_ms * 1e6)
    assert len(in_pulseview(bus.sampled(RATE), ONE_CHIP, "finding")) == findings


def test_a_board_that_lights_late_is_cleared(tmp_path):
    signal = sent(sent(ShiftBus(16, oe=1), 1, 2, 3, 4).set("OE", 0), 5, 6).sampled(RATE)
    assert "after all" in longest(in_pulseview(signal, ONE_CHIP, "finding"))[-1]
    assert longest(in_pulseview(signal, ONE_CHIP, "summary"))[-1] == "No finding so far"
    assert in_pulseview(signal, ONE_CHIP, "warning") == []
    path = formats.sr(signal, tmp_path / "late.sr")
    assert in_sigrok_cli(path, ONE_CHIP, ["finding", "warning"]) == []


def test_a_board_that_is_switched_off_is_one_finding():
    bus = sent(ShiftBus(32), 0xFFFFFFFF, 0x12345678, 0xFFFFFFFF)
    bus.broken["open"] = 0xFFFFFFFF
    signal = sent(bus, 0xF0F0FFFF, 0xFFFFFFFF, 0xFFFFFFFF).sampled(RATE)
    (text,) = longest(in_pulseview(signal, [BUS, ("dm13c", {"chips": 2})], "finding"))
    assert "supply" in text and "OUT" not in text


@pytest.mark.parametrize("name, chip", [("switched_off", "se13c"), ("late_supply", "dm11c")])
def test_a_supply_from_the_field_blames_no_led(name, chip):
    found = in_sigrok_cli(outside(f"{name}.sr"), [BUS, (chip, {})], ["finding"])
    assert found and not [text for text in longest(found) if text.startswith("Chip")]


@pytest.mark.parametrize("unused", ["0.3+all.9", "0:3,9", "all/3-9"])
def test_unused_outputs_are_no_faults(unused):
    signal = sent(ShiftBus(16, opens=1 << 3 | 1 << 9 | 1 << 12), 0xFFFF, 0).sampled(RATE)
    stack = [BUS, ("dm13c", {"chips": 1, "unused": unused})]
    assert longest(in_pulseview(signal, stack, "fault")) == ["Chip 0 OUT12 open"]


def test_a_ws2812b_is_told_once_to_set_the_chip():
    wire = OneWire()
    for _ in range(3):
        wire.frame([0x112233, 0x445566])
    signal, bottom = wire.sampled(RATE), ("led_rz", {"din": "DIN"})
    (finding,) = in_pulseview(signal, [bottom, ("sm16813", {})], "finding")
    warning = in_pulseview(signal, [bottom, ("sm16813", {})], "warning")[0]
    assert all("WS2812B" in text for text in finding.texts[:-2] + warning.texts[:-2])
    assert "chip option" in finding.texts[0]
    assert in_pulseview(signal, [bottom, ("sm16813", {"chip": "ws2812b"})], "finding") == []


@pytest.mark.parametrize(
    "word, decoder", [("WS2812", "sm16813"), ("SK6812", "sm16813"), ("HUB75", "sm16237")]
)
def test_a_search_finds_the_decoder(word, decoder):
    """PulseView searches the name, the long name and the id."""
    assert word in getattr(plugins, decoder).longname
    assert word.encode() in b"".join(x for x in sigrok_cli("-L").splitlines() if b" led_" in x)


def test_what_repeats_explains_a_stall(tmp_path):
    wire = OneWire(t0h=350, t1h=800)
    for stalls in (False, False, False, True, False):
        wire.send(0x112233445566, 48).send(0x7, 4).wait(100_000 * stalls).send(0x78899, 20)
        wire.wait(400_000)
    path = formats.sr(wire.sampled(RATE), tmp_path / "stall.sr")
    stack = [("led_rz", {"din": "DIN"}), ("sm16813", {"chip": "ws2812b"})]
    (printed,) = longest(in_sigrok_cli(path, stack, ["finding"]))
    assert "stalled for" in printed
    assert longest(in_pulseview(path, stack, "summary"))[-1] == printed
