"""Other signals are not taken for an LED bus, and do not hide one."""

import math
import random

import pytest
from support import formats
from support.signals import OneWire, ShiftBus, Signal
from support.wired import unnamed, wiring

import ledtrace

RATE = 24_000_000


def pulses(highs_and_lows, rate=RATE):
    wire = OneWire()
    for high, low in highs_and_lows:
        wire.pulse(high, low)
    return wire.wait(300_000).sampled(rate)


def manchester(cell):
    wire, numbers = OneWire(), random.Random(cell)
    for _ in range(3):
        for bit in (numbers.getrandbits(1) for _ in range(96)):
            wire.set("DIN", bit).wait(cell).set("DIN", 1 - bit).wait(cell)
        wire.set("DIN", 0).wait(400_000)
    return wire.sampled(RATE)


def swept():
    duties = [0.5 + 0.4 * math.sin(n / 30) for n in range(600)]
    return pulses((2000 * duty, 2000 * (1 - duty)) for duty in duties)


def slow_packets():
    """Bits of two widths at 100 kbit/s, 50 at a time, on a slow analyzer."""
    widths = [(3000, 7000), (7000, 3000), (7000, 3000)] * 16 + [(3000, 7000), (3000, 400_000)]
    return pulses(widths * 4, rate=1_000_000)


def dshot():
    wire = OneWire(t0h=625, t1h=1250, period=1667)
    for _ in range(3):
        wire.send(0x82C6, 16).wait(230_000)
    return wire.sampled(RATE)


@pytest.mark.parametrize(
    "make", [lambda: manchester(300), lambda: manchester(500), swept, slow_packets, dshot]
)
@pytest.mark.parametrize("chip", ["ws2812b", None])
def test_another_code_is_neither_passed_nor_failed(make, chip, tmp_path):
    result = ledtrace.check(formats.sr(make(), tmp_path / "x"), chip)
    assert [x["code"] for x in result["findings"]] in (["not-this-bus"], ["no-bus"])


def plain_strip(pixel):
    wire = OneWire(t0h=375, t1h=625, lead=60_000)
    for _ in range(5):
        wire.frame([pixel] * 12, reset=60_000)
    return wire.sampled(RATE).only({"P": "DIN"})


def neighbours(signal):
    numbers, edges = random.Random(1), signal.lines["P"][1]
    return {
        "fan": (0, list(range(100, signal.length, 517))),
        "floating": (0, sorted(numbers.sample(range(1, signal.length), 300))),
        "crosstalk": (0, [tick + x for tick in edges[::6] for x in (0, 1)]),
        "inverted copy": (1, [tick + 1 for tick in edges]),
    }


@pytest.mark.parametrize("pixel", [0, 0xFFFFFF])
@pytest.mark.parametrize("neighbour", ["fan", "floating", "crosstalk", "inverted copy"])
def test_a_neighbour_that_keeps_no_time_does_not_make_a_strip_a_clock(pixel, neighbour, tmp_path):
    signal = plain_strip(pixel)
    signal.lines["Q"] = neighbours(signal)[neighbour]
    assert ledtrace.inspect(formats.sr(signal, tmp_path / "x"))["wiring"] == {"din": "P"}


def test_a_boot_loaders_text_does_not_make_a_strip_inverted(tmp_path):
    wire = OneWire(lead=1000).pulse(2_000_000, 9000).pulse(1_000_000, 300_000)
    for _ in range(3):
        wire.frame([0x123456] * 4)
    signal = wire.sampled(RATE).only({"P": "DIN"})
    assert ledtrace.inspect(formats.sr(signal, tmp_path / "x"))["wiring"] == {"din": "P"}


def test_a_first_frame_that_clears_more_pixels_tells_the_chips_apart(tmp_path):
    wire = OneWire().frame([0] * 7)
    for _ in range(3):
        wire.frame([0x123456] * 4)
    path = formats.sr(wire.sampled(RATE), tmp_path / "x")
    assert "sk6812rgbw" not in ledtrace.inspect(path)["candidates"]


def test_a_chain_whose_data_looks_like_pixels_is_a_chain(tmp_path):
    bus, numbers = ShiftBus(144, half=208), random.Random(1)
    for _ in range(6):
        bits = "".join(numbers.choice(["100", "110"]) for _ in range(48))
        bus.show(int(bits, 2)).wait(300_000)
    unnamed(bus.sampled(RATE), tmp_path / "x")
    assert ledtrace.inspect(tmp_path / "x")["bus"] == "shift"


def test_ones_that_go_back_to_idle_are_data(tmp_path):
    bus = ShiftBus(32, opens=0x100)
    for _ in range(6):
        bus.send(2**32 - 1).set("SDI", 0).latch()
    expected = unnamed(bus.sampled(RATE).only(["CLK", "SDI", "LE", "SDO"]), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_a_latch_that_rings_is_still_the_latch(tmp_path):
    bus, numbers = ShiftBus(32), random.Random(1)
    for _ in range(6):
        bus.send(numbers.getrandbits(32)).wait(300).set("OE", 1).latch().set("OE", 0).wait(9000)
    signal = bus.sampled(100_000_000)
    ringing = [tick + x for tick in signal.lines["LE"][1] for x in (0, 1, 2)]
    signal = Signal(signal.rate, signal.lines | {"LE": (0, ringing)}, signal.length)
    expected = unnamed(signal, tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_an_oe_that_blanks_every_other_latch_is_no_row(tmp_path):
    bus, numbers = ShiftBus(32), random.Random(1)
    for n in range(7):
        bus.send(numbers.getrandbits(32)).wait(300).set("OE", n % 2).latch().set("OE", 0).wait(9000)
    expected = unnamed(bus.sampled(RATE), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_a_button_is_no_rival_for_oe(tmp_path):
    bus, numbers = ShiftBus(32, oe=1).set("OE", 0).wait(500), random.Random(1)
    for _ in range(6):
        bus.show(numbers.getrandbits(32))
    signal = bus.sampled(RATE)
    after_a_latch = signal.lines["LE"][1][3]
    signal.lines["BUTTON"] = (1, [after_a_latch + 5, after_a_latch + 20])
    expected = unnamed(signal, tmp_path / "x")
    del expected["button"]
    assert wiring(tmp_path / "x")[0] == expected


def test_a_pixel_that_is_sent_amid_a_burst_is_no_latch(tmp_path):
    bus, numbers = ShiftBus(64, half=156), random.Random(1)
    for _ in range(20):
        bus.show(numbers.getrandbits(64)).wait(40_000)
    signal = bus.sampled(RATE).only(["CLK", "SDI", "LE", "SDO"])
    falls = signal.lines["CLK"][1][1::2]
    signal.lines["PIXEL"] = (0, [x + n for x in falls[196:320:4] for n in (0, 2)])
    expected = unnamed(signal, tmp_path / "x")
    assert wiring(tmp_path / "x")[0]["le"] == expected["le"]


def test_with_no_le_the_sdo_of_a_blinking_chain_is_not_taken_for_it(tmp_path):
    bus = ShiftBus(32)
    for n in range(12):
        bus.show((2**32 - 1) * (n % 2))
    unnamed(bus.sampled(RATE).only(["CLK", "SDI", "SDO"]), tmp_path / "x")
    with pytest.raises(ledtrace.LedtraceError, match="choose with --map"):
        wiring(tmp_path / "x")
