"""Each mistake is named, and its innocent neighbours are not."""

import pytest
from support.decoding import chunked, codes, of
from support.signals import Builder, ShiftBus

WORDS = (0x1234, 0xA1B2, 0x5AC3, 0x0F96)


def run(bus, chip="shift", rate=24_000_000, **options):
    signal = bus.sampled(rate)
    return chunked(signal.only([x for x in signal.lines if x != "SDO"]), chip, **options)


@pytest.mark.parametrize("chip", ["shift", "dm13c"])
@pytest.mark.parametrize("late", [2, 5, 8, 13])
def test_an_early_latch(chip, late):
    bus = ShiftBus(32)
    for word in WORDS:
        bus.send(word, 32 - late).set("LE", 1, after=50).send(word, late).wait(500)
        bus.set("LE", 0).wait(9000)
    found = [w.message for w in of(run(bus, chip), "warning") if w.code == "early-latch"]
    assert len(found) >= 2 and all(f"LE rose {late} clocks before" in text for text in found)


@pytest.mark.parametrize("before", [3, 8, 21])
def test_an_interrupt_in_a_burst_after_a_quick_latch_is_no_early_latch(before):
    bus = ShiftBus(32)
    for stall in (0, 0, 9000, 0):
        bus.send(0xAB, before).wait(stall).send(0x123456, 32 - before).set("LE", 1, 20).set(
            "LE", 0, 110
        )
    assert codes(run(bus.wait(1000))) == []


def spi(delay, half=500):
    """SDI moves so many nanoseconds after each rising clock."""
    bus = Builder(CLK=0, SDI=0, LE=0).wait(3000)
    for word in WORDS:
        for place in reversed(range(16)):
            bus.set("CLK", 1).set("SDI", word >> place & 1, delay).wait(half)
            bus.set("CLK", 0).wait(half + 7)
        bus.set("LE", 1).wait(half).set("LE", 0).wait(4 * half)
    return bus


@pytest.mark.parametrize("mhz", [8, 24, 100, 500])
@pytest.mark.parametrize("delay", [0, 4, 9])
def test_the_wrong_spi_mode(mhz, delay):
    events = run(spi(delay), rate=mhz * 10**6)
    assert codes(events).count("spi-mode") >= 3
    assert not any(latch.certain for latch in of(events, "latch")[1:])


@pytest.mark.parametrize("mhz, delay", [(24, 62), (16, 125), (100, 30), (500, 22), (4, 500)])
def test_data_that_moves_well_after_the_clock_is_fine(mhz, delay):
    assert codes(run(spi(delay), rate=mhz * 10**6)) == []


@pytest.mark.parametrize("line, level", [("CLK", 1), ("CLK", 0), ("LE", 1)])
def test_a_spike(line, level):
    bus = (
        ShiftBus(16)
        .show(1)
        .show(2)
        .send(3, 7)
        .clock(0, stay_high=not level)
        .wait(-100 * (not level))
    )
    bus.wait(60 * level).set(line, level).wait(42).set(line, 1 - level).wait(150).set("CLK", 0)
    events = run(bus.send(4, 8).latch().show(5), width=16)
    (glitch,) = [warning for warning in of(events, "warning") if warning.code == "glitch"]
    assert f"spike of 41.7 ns on {line}" in glitch.message
    assert [latch.certain for latch in of(events, "latch")].count(False) == 1


def test_pulses_that_are_all_short_are_no_spikes():
    bus = ShiftBus(16)
    for word in WORDS:
        bus.send(word).wait(200).set("LE", 1).wait(50).set("LE", 0).wait(3000)
    assert codes(run(bus, width=16)) == []


@pytest.mark.parametrize("chips", [1, None])
def test_other_devices_on_the_bus_are_said_once(chips):
    bus = ShiftBus(16)
    for others, word in zip((32, 0, 16, 48), WORDS):
        bus.send(0x9E3779B97F, others).wait(3000).show(word)
    events = run(bus, width=16, chips=chips)
    assert [latch.words for latch in of(events, "latch")] == [[word] for word in WORDS]
    assert [(w.code, w.harmless) for w in of(events, "warning")] == [("bit-count", True)]


@pytest.mark.parametrize(
    "chip, ohms, milliamps, warned",
    [
        ("dm11c", 460, pytest.approx(110, abs=0.2), False),
        ("dm11c", 400, None, True),
        ("dm13c", 500, None, True),
        ("sm16237", 570, None, False),
        ("sm16237", 470, None, True),
    ],
)
def test_current_ratings(chip, ohms, milliamps, warned):
    events = run(ShiftBus(16).show(1), chip, rext=ohms)
    assert (of(events, "latch")[0].current_ma or [None])[0] == milliamps
    assert codes(events) == ["current-range"] * warned


def test_a_command_before_any_length_is_known():
    bus = ShiftBus(16, detects=False).set("LE", 1).wait(42).set("LE", 0).wait(900)
    events = run(bus.set("LE", 1).send(0, 3).set("LE", 0).wait(900).show(7), "sm16237")
    assert of(events, "latch")[-1].words == [7]
