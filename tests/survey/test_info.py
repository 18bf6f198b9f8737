"""`info` and `inspect` claim only what the signal shows."""

import json
import random
import shlex

import pytest
from support import formats
from support.goldens import Golden, each_golden
from support.places import outside
from support.signals import Builder, ShiftBus
from support.wired import unnamed

from ledtrace import LedtraceError, inspect
from ledtrace.cli.main import main

TESTING = ["dm13c", "dm11c", "se13c"]
PLAIN = ["sm16237", "shift", "mbi5026"]


@pytest.fixture
def info(capsys):
    def run(*words):
        capsys.readouterr()
        assert main(["info", *map(str, words)]) == 0
        return capsys.readouterr().out

    return run


def test_the_fields(info):
    golden = Golden("dm11c_faults")
    signal = golden.signal()
    assert inspect(golden.path) == json.loads(info(golden.path, "--format", "jsonl"))
    assert inspect(golden.path) == {
        "file": str(golden.path),
        "samplerate": signal.rate,
        "samples": signal.length,
        "channels": [{"name": name, "edges": len(x)} for name, (_, x) in signal.lines.items()],
        "bus": "shift",
        "wiring": {name.lower(): name for name in signal.lines},
        "chips": 3,
        "candidates": ["dm11c"],
        "chip": "dm11c",
    }
    with pytest.raises(LedtraceError, match="missing.sr"):
        inspect("missing.sr")


@each_golden(lambda golden: golden.is_shift or not {"missing-gain", "bit-count"} & golden.codes())
def test_the_true_chip_is_never_ruled_out_and_the_command_works(golden, info):
    assert golden.chip in inspect(golden.path)["candidates"]
    command = info(golden.path).strip().splitlines()[-1].split("Decode:")[1]
    assert main(shlex.split(command)[1:]) == 0


@pytest.mark.parametrize(
    "name, candidates, chips",
    [
        ("dm13c_faults", TESTING, 3),
        ("dm13c_healthy", TESTING + PLAIN, 3),
        ("dm11c_healthy", ["dm11c", "shift"], 3),
        ("sm16237_gain", PLAIN, 2),
    ],
)
def test_what_the_signal_rules_out(name, candidates, chips):
    found = inspect(Golden(name).path)
    assert (found["candidates"], found["chip"], found["chips"]) == (candidates, None, chips)


def test_only_the_delay_proves_a_length(tmp_path):
    for data, chips in ((random.Random(3).getrandbits, 3), (lambda bits: 2**bits - 1, None)):
        bus = ShiftBus(48)
        for _ in range(8):
            bus.send(data(32), 32).latch()
        assert inspect(formats.sr(bus.sampled(24_000_000), tmp_path / "x"))["chips"] == chips


def i2c(numbers):
    bus = Builder(SCL=1, SDA=1)
    for _ in range(12):
        bus.wait(40_000).set("SDA", 0).wait(600)
        for _ in range(27):
            bus.set("SCL", 0).wait(300).set("SDA", numbers.getrandbits(1)).wait(1000)
            bus.set("SCL", 1).wait(1200)
        bus.set("SCL", 0).wait(300).set("SDA", 0).wait(1000).set("SCL", 1).wait(600).set("SDA", 1)
    return bus


def uart(numbers):
    bus = Builder(TX=1, RX=1, RTS=1)
    for name in ("TX", "RX") * 4:
        bus.wait(60_000).set("RTS", int(name == "RX"))
        for _ in range(10):
            for bit in (0, *(numbers.getrandbits(1) for _ in range(8)), 1):
                bus.set(name, bit).wait(1085)
    return bus


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("other", [i2c, uart])
def test_other_buses_are_no_led_bus(other, seed, tmp_path, info):
    unnamed(other(random.Random(seed)).sampled(24_000_000), tmp_path / "x", seed)
    found = inspect(tmp_path / "x")
    assert (found["bus"], found["wiring"], found["candidates"]) == (None, {}, [])
    assert "Decode" not in info(tmp_path / "x")


@pytest.mark.parametrize(
    "name", ["early_latch.sr", "le_pulses_low.sr", "max7219_4x_cascaded_chips.sr"]
)
def test_plain_spi_names_no_chip(name, info):
    found = inspect(outside(name))
    assert (found["bus"], found["candidates"], found["chip"]) == ("shift", TESTING + PLAIN, None)
    assert "--chip shift --width 16" in info(outside(name))


@pytest.mark.parametrize(
    "name, din, said",
    [
        ("inverted.sr", "D0", "--map din=D0 --invert"),
        ("spi_with_clock.sr", "MOSI", "--map din=MOSI"),
        ("no_reset.sr", "D0", "the chain may be longer"),
        ("dout.sr", "DOUT", "chips count from the probe"),
        ("din_and_dout.sr", "D0", "D1 repeats D0 less one pixel"),
        ("ws281x_4ch_5mhz_snippet.sr", "UNI1+UNI2+UNI3+UNI4", "255 chips"),
    ],
)
def test_one_wire_boards(name, din, said, info):
    found = inspect(outside(name))
    assert (found["bus"], found["wiring"]["din"]) == ("one-wire", din)
    assert said in info(outside(name))


def test_a_frame_that_fits_several_chips_names_them_all():
    found = inspect(outside("sm16824e.sr"))
    assert {"sm16824e", "sm16813ph"} <= set(found["candidates"])
    assert (found["chip"], found["chips"]) == (None, None)
    found = inspect(outside("sm16714p.sr"))
    assert (found["chip"], found["chips"]) == ("sm16714p", 4)


def test_other_boards(info):
    assert inspect(outside("ws2801_2ch_5mhz.sr"))["bus"] is None
    assert "--negate sdo" in info(outside("sdo_inverted.sr"))
    assert "sdi could be 1=D1, 4=D4" in info(outside("sdo_taken_for_sdi.sr"))
    wiring = inspect(outside("hub75_32x16.sr"))["wiring"]
    assert (wiring["sdi"], wiring["row"]) == ("R1+G1+B1+R2+G2+B2", "A+B+C")
