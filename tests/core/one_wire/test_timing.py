"""Each datasheet limit: caught when it is broken, and never when it is only just kept."""

import pytest
from support.decoding import broken, chunked, of
from support.signals import OneWire


@pytest.mark.parametrize(
    "timing, names",
    [
        ({"t0h": 460, "period": 1300}, {"T0H"}),
        ({"t0h": 500, "period": 1300}, {"T0H"}),
        ({"t0h": 110}, {"T0H"}),
        ({"t1h": 700}, {"T1H"}),
        ({"t1h": 1200, "period": 1300}, {"T1H", "T1L"}),
        ({"t1h": 800, "period": 1020}, {"T0L", "bit"}),
    ],
)
@pytest.mark.parametrize("rate", [24_000_000, 100_000_000])
def test_a_broken_one_wire_limit(timing, names, rate):
    wire = OneWire(**timing).frame([0x5A5A5A] * 3, 0x1234)
    assert {name.split()[0] for name in broken(wire, "sm16813ph", rate)} == names
    assert of(chunked(wire.sampled(rate), "sm16813ph"), "frame")[0].pixels == ["#5a5a5a"] * 3


def test_the_message_has_the_measured_value_the_limit_and_the_count():
    signal = OneWire(t0h=480, period=1300).frame([0xFFFFF0], 0xFFFF).sampled(100_000_000)
    (warning,) = of(chunked(signal, "sm16813ph"), "warning")
    assert warning.count == 4
    assert "was 480 ns (±10 ns), the datasheet wants 200 ns to 400 ns" in warning.message


@pytest.mark.parametrize(
    "chip, zero, one, period, names",
    [
        ("ws2812b", 220, 580, 1250, set()),
        ("ws2812b", 500, 1050, 1250, set()),
        ("ws2812b", 380, 1600, 1900, set()),
        ("ws2812b", 625, 1250, 2500, {"T0H"}),
        ("ws2812b", 250, 490, 1250, {"T1H"}),
        ("ws2812b", 200, 580, 700, {"T0L", "T1L"}),
        ("ws2811", 500, 1200, 2500, set()),
        ("ws2811", 1000, 2400, 5000, {"T0H", "T1H"}),
        ("sk6812rgbw", 150, 450, 1250, set()),
        ("sk6812rgbw", 500, 850, 1250, {"T0H"}),
        ("sm16714p", 250, 875, 1000, set()),
    ],
)
def test_a_relative_is_held_to_its_loosest_datasheet(chip, zero, one, period, names):
    wire = OneWire(t0h=zero, t1h=one, period=period).frame([0x5A5A5A] * 4)
    assert {name.split()[0] for name in broken(wire, chip, 100_000_000)} == names
