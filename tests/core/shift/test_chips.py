"""The table of shift-register chips, against their datasheets."""

import pytest

from ledtrace.core.chips import find_chip
from ledtrace.core.chips.shift import ASSUMED_COMMANDS, ShiftChip
from ledtrace.core.shift.currents import rext_current

MILLIAMPS = (5, 10, 20, 30, 40, 50, 60, 70, 80, 90)
DM13C_M = (46.4, 45.9, 45, 44.5, 44.2, 44.3, 44.9, 43.7, 42.3, 42.7)
DM11C_M = (99.7, 98.1, 96.0, 94.2, 92.5, 90.8, 89.1, 87.1, 85.1, 84.4)
SE13C_OHMS = (480, 310, 230, 180, 150, 125, 110, 95)


def test_every_row_of_the_current_tables():
    rows = [("dm13c", 1200 * m / ma, ma) for m, ma in zip(DM13C_M, MILLIAMPS)]
    rows += [("dm11c", 600 * m / ma, ma) for m, ma in zip(DM11C_M, MILLIAMPS)]
    rows += [("se13c", ohms, ma) for ohms, ma in zip(SE13C_OHMS, MILLIAMPS[2:])]
    assert [rext_current(find_chip(chip), ohms) for chip, ohms, _ in rows] == [x[2] for x in rows]


DM_LIMITS = {
    "CLK period": 40, "CLK high": 15, "CLK low": 15, "SDI set-up": 10, "SDI hold": 10,
    "LE high": 15, "LE set-up": 10, "LE hold": 10, "mode set-up": 25, "detection time": 100,
}  # fmt: skip
SM16237_LIMITS = {"CLK period": 40, "CLK period (absolute)": 1000 / 30, "OE low": 25}


@pytest.mark.parametrize(
    "name, width, input_high, limits",
    [
        ("dm13c", 16, 0.8, DM_LIMITS),
        ("dm11c", 8, 0.8, DM_LIMITS),
        ("se13c", 16, 0.8, {"CLK period": 40, "detection time": 100}),
        ("sm16237", 16, 0.7, SM16237_LIMITS),
        ("mbi5026", 16, 0, {}),
        ("shift", 8, 0, {}),
    ],
)
def test_each_chips_row(name, width, input_high, limits):
    chip = find_chip(name)
    assert (chip.width, chip.input_high) == (width, input_high)
    assert {limit.name: limit.min_ns for limit in chip.limits} == limits
    assert chip.detects == name.endswith("c")
    assert chip.transparent == (name in ("sm16237", "mbi5026"))


def test_the_rows_of_the_current_tables_are_no_others():
    assert [row.ma for row in find_chip("dm13c").currents] == list(MILLIAMPS)
    assert [row.ma for row in find_chip("dm11c").currents] == list(MILLIAMPS)
    assert find_chip("se13c").currents == tuple(zip(SE13C_OHMS, MILLIAMPS[2:]))


@pytest.mark.parametrize(
    "name, rating, gain_scale, options",
    [
        ("dm13c", (5, 90, None), 0, "mode unused rext"),
        ("dm11c", (5, 120, None), 0, "mode unused rext"),
        ("se13c", (20, 90, None), 0, "mode unused rext"),
        ("sm16237", (1, 32, 45), 18110, "rext assume_commands gain_clocks gain_bit"),
        ("mbi5026", None, 0, ""),
        ("shift", None, 0, "width"),
    ],
)
def test_each_chips_currents_and_options(name, rating, gain_scale, options):
    chip = find_chip(name)
    assert (chip.rating, chip.gain_scale) == (rating, gain_scale)
    assert chip.options == ["chips", *options.split(), "row_driver", "fold"]


def test_a_new_row_is_a_plain_register_unless_it_says_otherwise():
    chip = ShiftChip("X", about="", source="", width=None)
    assert not (chip.transparent or chip.detects or chip.gain_scale or chip.input_high)
    assert ASSUMED_COMMANDS == {3: "latch", 11: "write register 1", 12: "write register 2"}
