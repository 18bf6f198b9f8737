"""`compare` tells what the senders differ in, and nothing about the captures themselves."""

import json
import random

import pytest
from support import formats
from support.controller import Controller
from support.places import CAPTURES, outside
from support.signals import OneWire, ShiftBus

import ledtrace
from ledtrace.cli.main import main
from ledtrace.diagnosis.comparison.sightings import Sightings

RATE = 24_000_000


@pytest.fixture
def compare(tmp_path):
    def run(a, b, **options):
        signals = [x.sampled(RATE) if hasattr(x, "sampled") else x for x in (a, b)]
        paths = [formats.sr(signal, tmp_path / name) for signal, name in zip(signals, "ab")]
        return ledtrace.compare(*paths, **options)

    return run


def found(result):
    return [(each["topic"], each["a"], each["b"]) for each in result["differences"]]


def started(first=0x7FFF, second=0x0040, **how):
    return Controller(**how).write(11, first).write(12, second).refresh(4)


def card(frames=4, word=0x1F70, sync=3, size=5, **how):
    bus = Controller(under=1, chips=2, **how)
    for _ in range(frames):
        bus.bare(sync).bare(14).write(4, word).refresh(size, lit=500)
    return bus


def strip(pixels=4, gain=0xF840, reset=300_000, frames=4, seed=0, **how):
    bus, rng = OneWire(**how), random.Random(seed)
    for _ in range(frames):
        bus.frame([rng.getrandbits(24) for _ in range(pixels)], gain, reset)
    return bus


@pytest.mark.parametrize("chip", [None, "sm16237"])
def test_missing_start_up_writes_are_the_only_difference(chip, compare):
    writes = ["11 clocks: 0x7FFF in every chip", "12 clocks: 0x0040 in every chip"]
    plain = Controller(seed=1).refresh(5)
    assert found(compare(started(), plain, chip=chip)) == [("commands", writes, [])]
    assert found(compare(plain, started(), chip=chip)) == [("commands", [], writes)]


def test_a_lone_write_is_read_as_a_command(compare):
    result = compare(Controller().write(11, 0x1234).refresh(4), Controller().refresh(4))
    assert found(result) == [("commands", ["11 clocks: 0x1234 in every chip"], [])]


def test_a_wrong_word_names_its_bits(compare):
    (difference,) = compare(started(), started(second=0x0021))["differences"]
    assert difference["b"] == ["12 clocks: 0x0021 in every chip"]
    assert "bits 0, 5 and 6" in difference["message"]


def test_commands_in_another_order(compare):
    swapped = Controller().write(12, 0x0040).write(11, 0x7FFF).refresh(4)
    (difference,) = compare(started(), swapped)["differences"]
    assert difference["topic"] == "order" and difference["b"][0].startswith("[12 clocks")


@pytest.mark.parametrize("start", [3000, 3600, 4100])
def test_a_start_up_that_may_lie_before_the_capture_is_not_missed(start, compare):
    whole = started().sampled(RATE)
    result = compare(whole, whole.cut(start, whole.length))
    assert found(result) == [] and "power-up" in result["not_compared"][0]


@pytest.mark.parametrize(
    "other, topic",
    [({"word": 0x1F71}, "commands"), ({"sync": 2}, "commands"), ({"size": 6}, "frame")],
)
def test_a_cards_repeated_commands_in_mid_traffic(other, topic, compare):
    a, b = card().sampled(RATE), card(**other).sampled(RATE)
    result = compare(a.cut(2000, a.length), b.cut(3333, b.length))
    assert [x for x, _, _ in found(result) if x != "refresh"] == [topic]


@pytest.mark.parametrize(
    "how, scan, expected",
    [
        ({"under": 3}, {}, ("le-clocks", 0, 3)),
        ({"chips": 5}, {"lit": 12_000}, ("chain", 64, 80)),
        ({"rows": 8}, {}, ("rows", 4, 8)),
        ({}, {"order": [0, 2, 1, 3]}, ("rows", "0 1 2 3", "0 2 1 3")),
        ({"half": 200}, {"lit": 26_500}, ("clock-rate", 2e6, pytest.approx(2.5e6, rel=0.01))),
    ],
)
def test_one_change_is_one_difference(how, scan, expected, compare):
    result = compare(Controller().refresh(4), Controller(seed=1, **how).refresh(4, **scan))
    assert found(result) == [expected]


def test_a_slower_refresh_and_another_phase(compare):
    usual = Controller().refresh(4)
    ((topic, fast, slow),) = found(compare(usual, Controller().refresh(4, lit=40_000)))
    assert topic == "refresh" and 1e9 / slow - 1e9 / fast == pytest.approx(80_000, rel=0.01)
    topic, a, b = found(compare(usual, Controller(late=True).refresh(4)))[0]
    assert topic == "clock-phase" and abs(a - 0.5) < 0.1 and min(b, 1 - b) < 0.1


@pytest.mark.parametrize(
    "how, expected",
    [
        ({"t0h": 400}, ("widths", pytest.approx(300, abs=25), pytest.approx(400, abs=25))),
        ({"period": 1500}, ("widths", pytest.approx(1250, abs=9), pytest.approx(1500, abs=9))),
        ({"reset": 500_000}, ("reset", pytest.approx(3e5, abs=2e3), pytest.approx(5e5, abs=2e3))),
        ({"pixels": 5}, ("length", 112, 136)),
        ({"gain": 0xF850}, ("gain", ["R 15, G 8, B 4"], ["R 15, G 8, B 5"])),
    ],
)
def test_one_wire(how, expected, compare):
    assert found(compare(strip(), strip(seed=1, **how), chip="sm16813ph")) == [expected]


def under_test(opens=0, rounds=3):
    bus = ShiftBus(32, opens=opens)
    for value in [0x5A7FA4C9, 0xFFFFFFFF, 0x12345678] * rounds:
        bus.show(value)
    return bus


@pytest.mark.parametrize("chip", [None, "dm13c"])
def test_a_good_unit_against_a_bad_one(chip, compare):
    ((topic, good, bad),) = found(compare(under_test(), under_test(opens=1 << 3), chip=chip))
    assert (topic, good) == ("leds", []) and "OUT3 open" in bad[0]
    assert found(compare(under_test(1 << 3), under_test(1 << 3, rounds=2), chip=chip)) == []


def test_an_led_that_the_other_never_tested_is_no_difference(compare):
    dark = ShiftBus(32).show(0x5A7FA4C1).show(0x12345670).show(0x0F0F0F00).show(0)
    result = compare(under_test(opens=1 << 3), dark, chip="dm13c")
    assert found(result) == [] and "no such test" in result["not_compared"][0]


def test_a_dark_unit(compare):
    dark = ShiftBus(32, oe=1).show(0x5A7FA4C9).show(0xFFFFFFFF).show(0x12345678)
    assert found(compare(under_test(), dark, chip="dm13c")) == [("findings", [], ["oe-never-low"])]


def test_two_buses(compare):
    assert found(compare(under_test(), strip())) == [("bus", "shift", "one-wire")]


@pytest.mark.parametrize("seed", range(20))
def test_start_length_rate_order_and_picture_are_no_differences(seed, compare):
    rng = random.Random(seed)
    makers = [
        lambda seed: Controller(rows=8, seed=seed).refresh(8),
        lambda seed: card(frames=6, seed=seed),
        lambda seed: strip(frames=8, seed=seed),
        lambda seed: under_test(opens=1 << 20, rounds=6),
    ]
    signals = []
    for picture in (0, 1):
        signal = makers[seed % 4](picture).sampled(
            rng.choice([12, 16, 24, 50]) * 10**6, rng.random()
        )
        start, end = rng.uniform(0, 0.45), rng.uniform(0.55, 1)
        signal = signal.cut(int(start * signal.length), int(end * signal.length))
        signals.append(signal.only(rng.sample(list(signal.lines), len(signal.lines))))
    assert found(compare(*signals)) == []


def test_what_a_capture_would_have_shown():
    def sightings(latches, length, holds_start_up=False):
        return Sightings([(at, "x") for at in latches], length, 5, holds_start_up)

    def shows(own, length, holds_start_up=False):
        return own.would_show_in(sightings([], length, holds_start_up), "x")

    periodic = sightings([100, 613, 1126], 1300)
    assert shows(periodic, 514) and not shows(periodic, 513, True)
    assert shows(sightings([100, 613], 1126), 514) and not shows(sightings([100, 613], 1127), 514)
    at_start_up = sightings([2, 3], 50, holds_start_up=True)
    assert shows(at_start_up, 3, True) and not shows(at_start_up, 2, True)
    assert not shows(at_start_up, 5000)
    assert shows(sightings([6], 50), 100) and not shows(sightings([6], 50), 99)
    assert not shows(sightings([5], 50), 5000)


def test_the_command_line(capsys, tmp_path):
    a, b = started().saved(tmp_path / "a"), started(first=1, half=200).saved(tmp_path / "b")
    assert main(["compare", str(a), str(a)]) == 0
    assert "No difference" in capsys.readouterr().out
    assert main(["compare", str(a), str(b)]) == 1
    text = capsys.readouterr().out
    assert text.index("0x7FFF") < text.index("MHz") and text.count("\n") <= 24
    assert main(["compare", str(a), str(b), "--format=jsonl"]) == 1
    assert json.loads(capsys.readouterr().out) == ledtrace.compare(a, b)
    assert main(["compare", str(CAPTURES / "dm13c_healthy.sr"), str(tmp_path / "none.sr")]) == 2
    assert "none.sr" in capsys.readouterr().err


def test_a_librarys_start_up():
    result = ledtrace.compare(outside("with_init.sr"), outside("without_init.sr"))
    writes = ["11 clocks: 0x7FFF in every chip", "12 clocks: 0x0040 in every chip"]
    assert found(result) == [("commands", writes, [])]


def test_the_sample_pair():
    """The benches write 11: 0x7FFF, 12: 0x0040, 13: 0x1F0C; the copy has 12: 0x0400, and no 13."""
    paths = [CAPTURES / f"sm16237_startup_{name}.sr" for name in ("reference", "copy")]
    ((topic, reference, copy),) = found(ledtrace.compare(*paths))
    assert reference == ["12 clocks: 0x0040 in every chip", "13 clocks: 0x1F0C in every chip"]
    assert (topic, copy) == ("commands", ["12 clocks: 0x0400 in every chip"])
