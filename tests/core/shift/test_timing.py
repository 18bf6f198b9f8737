"""Each datasheet limit: caught when it is broken, and never when it is only just kept."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.decoding import broken
from support.signals import Builder

AT_THE_LIMITS = {
    "high": 15, "low": 25, "hold": 10, "setup": None, "le_setup": 40, "le_high": 15,
    "le_hold": 85, "oe_after": None, "le_clock": None, "oe_low": None,
}  # fmt: skip


def shift_bus(**changes):
    """Two bursts whose every span is within the DM13C's limits, unless changed."""
    t = AT_THE_LIMITS | changes
    bus = Builder(CLK=0, SDI=0, LE=0, OE=0).wait(1000)
    period = t["high"] + t["low"]
    for _ in range(2):
        for bit in range(16):
            rose = bus.now
            bus.set("CLK", 1).set("SDI", bit & 1, period - t["setup"] if t["setup"] else t["hold"])
            bus.wait(t["high"]).set("CLK", 0).wait(t["low"])
        bus.now = rose + t["le_setup"]
        bus.set("LE", 1)
        if t["oe_after"]:
            bus.set("OE", 1, t["oe_after"]).set("OE", 0, t["oe_after"] + 200)
        if t["le_clock"]:
            bus.set("CLK", 1, t["le_clock"]).set("CLK", 0, t["le_clock"] + 15).wait(60)
        bus.wait(t["le_high"]).set("LE", 0).wait(t["le_hold"])
    if t["oe_low"]:
        bus.set("OE", 1).wait(99).set("OE", 0).wait(t["oe_low"]).set("OE", 1)
    return bus.wait(500)


@pytest.mark.parametrize(
    "chip, changes, expected",
    [
        ("dm13c", {"low": 20}, {"CLK period": 35}),
        ("dm13c", {"high": 12, "low": 30}, {"CLK high": 12}),
        ("dm11c", {"high": 30, "low": 12}, {"CLK low": 12}),
        ("dm13c", {"setup": 6}, {"SDI set-up": 6}),
        ("dm13c", {"hold": 6}, {"SDI hold": 6}),
        ("dm13c", {"le_high": 12, "le_hold": 100}, {"LE high": 12}),
        ("dm13c", {"le_setup": 6}, {"LE set-up": 6, "mode set-up": 6}),
        ("dm13c", {"le_high": 100, "le_hold": 6}, {"LE hold": 6}),
        ("dm13c", {"le_clock": 20}, {"mode set-up": 20}),
        ("dm13c", {"le_hold": 45}, {"detection time": 60}),
        ("dm13c", {"oe_after": 50}, {"detection time": 50}),
        (
            "se13c",
            {"high": 8, "low": 20, "hold": 3, "le_high": 5},
            {"CLK period": 28, "detection time": 90},
        ),
        ("sm16237", {"low": 20}, {"CLK period": 35}),
        ("sm16237", {"low": 15}, {"CLK period": 30, "CLK period (absolute)": 30}),
        ("sm16237", {"oe_low": 20}, {"OE low": 20}),
        ("shift", {"high": 4, "low": 4, "hold": 2}, {}),
    ],
)
def test_a_broken_shift_bus_limit(chip, changes, expected):
    assert broken(shift_bus(**changes), chip) == expected


@given(st.integers(70, 1000), st.floats(0, 0.99), st.sampled_from(["dm13c", "se13c", "sm16237"]))
def test_no_sample_rate_gives_a_false_alarm(mhz, phase, chip):
    assert broken(shift_bus(oe_after=100, oe_low=25), chip, mhz * 10**6, phase) == {}


def test_a_clock_a_little_too_fast_is_proved_by_its_mean():
    (measured,) = broken(shift_bus(low=22), "se13c", 100_000_000).values()
    assert measured == pytest.approx(37, abs=0.7)
