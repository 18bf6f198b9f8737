"""The shift analyzer on SPI at its default of 8 bits a transfer, and its findings."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from saleae_hla.test_shift import latched, leds, parallel, run, spi, values
from support import logic2_inputs as inputs
from support.logic2 import host
from support.places import ROOT
from support.signals import OneWire, ShiftBus, words

RATE = 100_000_000


def in_bytes(bus, **settings):
    return run(spi(bus.sampled(RATE), bits=8), RATE, **settings)


def sent(values, chips, gap_ns):
    bus = ShiftBus(16 * chips).latch()
    for value in values:
        for shift in range(16 * chips - 8, -1, -8):
            bus.wait(gap_ns).send(value >> shift, 8)
        bus.latch()
    return bus


@given(
    st.lists(st.sampled_from([0, 1, 0x0100, 0xFFFFFF, 0x123456]), max_size=6),
    st.integers(1, 3),
    st.sampled_from([0, 2000]),
)
def test_words_are_read_whatever_the_first_bytes_are(first, chips, gap_ns):
    data = [value % (1 << 16 * chips) for value in [*first, 0xA5C3]]
    results = in_bytes(sent(data, chips, gap_ns))
    assert latched(results) == [words(value, chips) for value in data]
    assert {result["type"] for result in results} <= {"word", "readback", "latch", "note"}


def test_what_it_hides_is_said_once_and_marked_in_each_word():
    results = in_bytes(sent([0x00FF, 0x8001], 1, 0))
    assert "".join(text for (text,) in values(results, "note", "text")).count("hides") == 1
    assert all("8 bits" in why for (why,) in values(results, "word", "inferred"))
    assert values(results, "word", "text") == [
        ("Chip 0: 0x00FF, on: OUT0-7",),
        ("Chip 0: 0x8001, on: OUT0, 15",),
    ]


def test_bytes_that_were_taken_for_bits_are_owned_up_to():
    data = [0, 0x1234]
    results = in_bytes(sent(data, 8, 2000))
    assert ("transfer-size",) in values(results, "warning", "code")
    assert latched(results)[-1] == words(0x1234, 8)
    assert latched(in_bytes(sent(data, 8, 2000), chips=8)) == [words(x, 8) for x in data]


def test_a_switch_by_method_1_is_seen_in_the_short_last_byte():
    bus = ShiftBus(32, shorts=1 << 5).latch().show(0x12345678).show(0, method=1)
    results = in_bytes(bus.show(0).show(2**32 - 1).show(0x1234))
    assert values(results, "mode", "mode", "method") == [("short", 1)]
    assert leds(results) == [(0, 5, "short")]


@pytest.mark.parametrize("source", [spi, parallel, lambda signal: spi(signal, bits=8)])
def test_each_led_has_one_finding_with_its_cure(source):
    bus = ShiftBus(32, opens=1 << 3 | 1 << 20).latch().show(0x12345678)
    for _ in range(4):
        bus.show(2**32 - 1)
    results = run(source(bus.sampled(RATE)), RATE, chips=2)
    assert len(leds(results)) >= 6
    assert sorted(values(results, "finding", "chip", "output")) == [(0, 3), (1, 4)]
    cured = [result["data"]["text"] for result in results if "Cure: " in result["data"]["text"]]
    assert len(cured) == 2 and all("ledtrace check" in x and "bad joint" in x for x in cured)


def test_a_cause_has_one_finding_on_either_bus():
    wire = OneWire()
    for _ in range(4):
        wire.frame([0x112233, 0x445566])
    signal = wire.sampled(24_000_000)
    frames = inputs.parallel(signal, "DIN", {0: "DIN"})
    results = host.run(ROOT / "saleae_hla", "LED one-wire", {}, signal.rate, frames)
    text = " ".join(result["data"]["text"] for result in results)
    assert text.count("missing-gain") > 1 and text.count("Cure: If the LEDs") == 1

    bus = ShiftBus(32).latch().show(0x12345678)
    for _ in range(3):
        bus.send(0x1234, 16).latch()
    text = " ".join(result["data"]["text"] for result in in_bytes(bus, chips=2))
    assert text.count("bit-count") == 3 and text.count("Send all the chain's bits") == 1
