"""A mistake that another reading of the lines explains is a doubt, and no other is."""

import random

import pytest
from support import formats
from support.signals import Builder, ShiftBus, Signal

import ledtrace

RATE = 24_000_000
UNNAMED = {"P": "CLK", "Q": "SDI", "R": "LE"}


@pytest.fixture
def check(tmp_path):
    def run(signal, chip=None, **options):
        result = ledtrace.check(formats.sr(signal, tmp_path / "x.sr"), chip, **options)
        return result["verdict"], result["findings"][0] if result["findings"] else None

    return run


def chain(frames=8):
    bus, numbers = ShiftBus(32), random.Random(1)
    for _ in range(frames):
        bus.show(numbers.getrandbits(32))
    return bus


def in_mode_1(rate):
    """SDI moves 4 ns after each rising clock."""
    bus, numbers = ShiftBus(32), random.Random(1)
    for clock in range(1, 8 * 32 + 1):
        bus.clock(bus.levels["SDI"]).set("SDI", numbers.getrandbits(1), after=4 - bus.half)
        if clock % 32 == 0:
            bus.latch()
    return bus.sampled(rate, phase=0.1)


def spi_device(lengths, answers=False, late_bytes=0):
    """Transfers of so many bytes under a chip select, which may rise before the last ones."""
    bus, numbers = Builder(SCK=0, MOSI=0, CS=1, MISO=0).wait(50_000), random.Random(2)
    for length in lengths:
        bus.set("CS", 0).wait(1000)
        for bit in range(8 * length):
            bus.set("CS", int(bit >= 8 * (length - late_bytes)))
            bus.set("MOSI", numbers.getrandbits(1)).set("MISO", numbers.getrandbits(1))
            bus.wait(500).set("SCK", 1).wait(500).set("SCK", 0)
        bus.wait(1000).set("CS", 1).wait(50_000)
    return bus.sampled(RATE).only(["SCK", "MOSI", "CS", "MISO"][: 3 + answers])


COMMANDS = [4, 4, 4, 1, 4, 4, 2, 4, 4]


@pytest.mark.parametrize("chip", ["dm13c", None])
def test_a_lone_line_that_follows_the_clock_may_be_sdo(chip, check):
    signal = chain().sampled(RATE).only(UNNAMED | {"Q": "SDO"})
    verdict, found = check(signal, chip)
    assert (verdict, found["code"], found["time"]) == ("doubt", "not-this-bus", None)
    assert "SPI mode" in found["message"] and "SDO" in found["message"]
    assert "--map sdi=Q says" in found["cure"]


@pytest.mark.parametrize(
    "lines, rate, options",
    [
        ({"P": "CLK", "MOSI": "SDI", "R": "LE"}, RATE, {}),
        (UNNAMED, RATE, {"map": "sdi=Q"}),
        (UNNAMED | {"S": "SDO"}, 100_000_000, {}),
        (UNNAMED, 250_000_000, {}),  # no SDO is so soon
    ],
)
def test_the_wrong_spi_mode_fails_on_a_line_that_is_surely_sdi(lines, rate, options, check):
    verdict, found = check(in_mode_1(rate).only(lines), "dm13c", **options)
    assert (verdict, found["code"]) == ("fail", "spi-mode")


def test_a_chip_select_shows_no_led_drivers(check):
    verdict, found = check(spi_device(COMMANDS))
    assert (verdict, found["code"]) == ("doubt", "not-this-bus")
    assert found["message"].endswith("would be a mistake: a wrong number of bits")
    assert check(spi_device([4] * 6)) == ("unchecked", None)


def test_a_chip_or_a_latch_by_name_or_an_oe_does(check):
    signal = spi_device(COMMANDS)
    assert check(signal, "shift")[0] == "fail"
    assert check(signal.only({"SCK": "SCK", "MOSI": "MOSI", "RCLK": "CS"}))[0] == "fail"
    assert check(signal.only(["SCK", "MOSI", "CS", "OE"]))[0] == "fail"


def test_a_chip_select_that_rises_early_is_a_mistake_on_any_device(check):
    verdict, found = check(spi_device([3] * 6, late_bytes=1))
    assert (verdict, found["code"]) == ("fail", "early-latch")


@pytest.mark.parametrize("chip", ["shift", None])
def test_a_device_that_answers_is_no_chain(chip, check):
    verdict, found = check(spi_device(COMMANDS, answers=True), chip)
    assert verdict == "doubt" and found["message"].startswith(
        "Channel MISO carries data of its own"
    )


@pytest.mark.parametrize("has_sdo, expected", [(True, "not-this-bus"), (False, "extra-clocks")])
def test_a_chain_that_shifts_under_le_was_not_given_it(has_sdo, expected, check):
    signal = chain(12).sampled(RATE)
    edges = signal.lines["LE"][1]
    loose = edges[:7] + edges[9:]  # it stays high through a burst
    signal = Signal(RATE, signal.lines | {"LE": (0, loose)}, signal.length)
    assert check(signal, "dm13c", map={} if has_sdo else "sdo=none")[1]["code"] == expected
