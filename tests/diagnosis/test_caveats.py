"""Each sentence on what was checked, what was not, and what a verdict rests on."""

import pytest
from support import formats
from support.diagnosing import diagnosed
from support.signals import OneWire, ShiftBus

ALL = 0xFFFF_FFFF
VARIED = (0xA5C3_1E69, 0x3B71_C4D2)


def shown(*values, **board):
    bus = ShiftBus(32, half=125, **board)
    for value in values:
        bus.show(value)
    return bus


@pytest.fixture
def check(tmp_path):
    def check(builder, chip=None, rate=24_000_000, stated=True, **options):
        signal = builder.sampled(rate)
        signal.rate = rate if stated else None
        return diagnosed(formats.sr(signal, tmp_path / "x"), chip, **options)

    return check


def test_a_healthy_board_with_no_chip_named(check):
    diagnosis = check(shown(*VARIED, 0xFFFF, 0))
    assert diagnosis.headline == "nothing wrong seen, but a pass needs --chip"
    assert diagnosis.checked == ["the bits of 4 latches and SDO against SDI."]
    assert diagnosis.unchecked == [
        "The signal fits dm13c, dm11c, se13c, sm16237, shift and mbi5026. Name the chip with "
        "--chip to add its own timing limits, and on a DM13C, DM11C or SE13C the LED tests "
        "(29 of 32 LEDs passed)."
    ]


def test_the_same_with_no_test_read(check):
    (sentence,) = check(shown(*VARIED), map="sdo=none").unchecked
    assert sentence.endswith("the LED tests, which need SDO.")
    first, second = check(shown(*VARIED, oe=1).set("OE", 0).wait(500)).unchecked
    assert first.endswith("the LED tests.") and second.startswith("No LED test was read back")


def test_a_faulty_board_with_no_chip_named(check):
    diagnosis = check(shown(*VARIED, ALL, 0, opens=1))
    assert diagnosis.unchecked[0].endswith("with --chip to add its own timing limits.")
    assert diagnosis.checked[0].endswith("SDO against SDI and 1 timing limit.")
    assert not any("It is read as" in sentence for sentence in diagnosis.advice)


@pytest.mark.parametrize("chips, evidence", [(None, "the signal."), (3, "the signal and --chips.")])
def test_the_only_chip_that_fits(chips, evidence, check):
    bus = ShiftBus(24, half=125, opens=1).show(0xA5C31E).show(0x3B71C5).show(0x0FF055).show(0)
    assert (
        check(bus, chips=chips).advice[0]
        == f"It is read as the DM11C, the only one that fits {evidence}"
    )
    assert "It is read as" not in check(bus, "dm11c").advice[0]


@pytest.mark.parametrize(
    "chip, first, second",
    [
        ("sm16237", "No LED faults are reported", "24 MHz is too coarse"),
        ("shift", "The LEDs themselves", "No timing limits are checked"),
    ],
)
def test_chips_with_no_test(chip, first, second, check):
    diagnosis = check(shown(*VARIED, detects=False), chip)
    assert (
        diagnosis.headline == "nothing wrong seen, but no LED test or timing limit could be judged"
    )
    assert [x[: len(y)] for x, y in zip(diagnosis.unchecked, [first, second], strict=True)] == [
        first,
        second,
    ]
    assert diagnosis.untested


def test_oe_is_timed_only_if_it_is_probed(check):
    bus = shown(*VARIED, detects=False)
    probed, unprobed = (check(bus, "sm16237", 200_000_000, map=x) for x in (None, "oe=none"))
    assert probed.headline == "no broken rule seen"
    assert probed.checked[0].endswith("3 of 3 timing limits.") and len(probed.unchecked) == 1
    assert unprobed.checked[0].endswith("2 of 3 timing limits.")
    assert unprobed.unchecked[1] == "OE was not probed, so its pulses were not timed."


def test_no_sample_rate(check):
    diagnosis = check(shown(*VARIED, ALL, 0), "dm13c", stated=False)
    assert diagnosis.unchecked[-1].startswith("No timing was checked")
    assert diagnosis.checked[0].endswith("SDO against SDI.")


def test_headlines_of_a_chip_with_a_test(check):
    assert check(shown().send(5, 8), "dm13c").headline == "nothing was latched"
    assert check(shown(*VARIED), "dm13c", map="sdo=none").headline == "no LED test was read back"
    one = check(shown(1, 0, 0), "dm13c", chips=2)
    assert (one.verdict, one.headline) == ("pass", "no faulty LED among those tested, 1 of 32")


def test_the_cure_for_untested_leds(check):
    plain, faulty = (check(shown(*VARIED, 0, opens=x), "dm13c").unchecked[0] for x in (0, 1))
    assert "with OE low. Name" in plain and "with OE low, and cure the findings. Name" in faulty


def test_leds_that_passed_one_test_or_the_other(check):
    bus = shown(0xFFFF).show(0, method=2).show(0xFFFF_0000).show(0)
    assert (
        check(bus, "dm13c", chips=2).unchecked[0].startswith("32 LEDs passed only one of the two")
    )
    said = check(shown(ALL, 0), "dm13c", chips=2, mode="short").unchecked[0]
    assert said.startswith("32 LEDs passed only the short test")


def test_a_length_that_only_the_bursts_give(check):
    assert "as long as the bursts say" in check(shown(ALL, ALL, 0), "dm13c").advice[0]


def test_one_wire_chips_that_fit(check):
    plain = OneWire().frame([0x123456] * 5).frame([0xFF00AA] * 5)
    gain = OneWire().frame([0x123456] * 4, 0x8880).frame([0xFF00AA] * 4, 0x8880)
    assert check(plain).unchecked[0].endswith("such as the SM16813PH, is sent none.")
    assert check(gain).unchecked[0].endswith("its own timing limits and reset time.")
    assert check(plain, "ws2812b").checked[0].startswith("the bits of 2 frames")


def test_whole_chips_are_named_with_their_rows_and_kind(check):
    bus = ShiftBus(32, half=125, shorts=0xFFFF_0000)
    bus.mode, bus.first["A"], bus.levels["A"], bus.changes["A"] = "short", 0, 0, []
    for number, value in enumerate([*VARIED, ALL, ALL, ALL, ALL]):
        bus.send(value).set("OE", 1).wait(200).set("A", number % 2).wait(200).set("OE", 0).latch()
    (found,) = check(bus, "dm13c", mode="short", chips=2).findings
    assert found.message == (
        "Every tested output of chip 1 in rows 0 and 1 reads as shorted, which points to the supply"
    )
    bus = ShiftBus(32, half=125, opens=ALL >> 16).show(ALL).show(ALL).show(0)
    (found,) = check(bus, "dm13c", chips=2).findings
    # The second burst begins at 12.375 µs, and chip 0 is read from its seventeenth clock on.
    assert found.time == pytest.approx(12.375e-6 + 16 * 250e-9, abs=5e-8)


def test_leds_come_in_the_boards_order_and_suspects_last(check):
    bus = shown(*VARIED, opens=1 << 20 | 1 << 3, shorts=1 << 5).show(ALL).show(0, method=2)
    diagnosis = check(bus.show(ALL).show(0), "dm13c")
    assert [(x.led.place, x.led.kind) for x in diagnosis.findings] == [
        (3, "open"),
        (5, "short"),
        (20, "open"),
    ]
    assert diagnosis.headline == "3 faulty LEDs"
