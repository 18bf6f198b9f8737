"""What each cause on one wire means for a verdict."""

import pytest

from ledtrace.core.cause import Cause
from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes import one_wire_margins
from ledtrace.core.chips import find_chip

ROWS = {
    "NO_DATA": "no-data doubt",
    "ALWAYS_HIGH": "no-data doubt",
    "NOT_THIS_BUS": "not-this-bus doubt hides_all",
    "BEFORE_THE_START": "glitch harmless",
    "WENT_STILL": "stuck-line doubt",
    "BEGINS_LATE": "stuck-line doubt",
    "INVERTED": "idle-high doubt hides_all",
    "STALL": "long-low fail local",
    "SHORT_RESET": "short-reset fail",
    "ONE_SHORT_RESET": "long-low fail local",
    "NOISE": "not-this-bus doubt local",
    "GLITCH": "glitch doubt local",
    "STRAY_PULSE": "glitch doubt local",
    "SAMPLE_RATE": "sample-rate doubt",
    "AMBIGUOUS_BIT": "ambiguous-bit doubt",
    "LEFT_HIGH": "idle-high fail local",
    "LONG_LOW": "long-low fail local suspicious",
    "LOST_BITS": "bit-count doubt local",
    "BIT_COUNT": "bit-count fail suspicious",
    "CHAIN_LENGTH": "chain-length fail",
    "MISSING_GAIN": "missing-gain fail",
    "CUT_OFF": "cut-off harmless",
    "LONG_ZEROS": "marginal doubt",
    "SHORT_ONES": "marginal doubt",
    "MEAN_OUTSIDE": "marginal doubt",
    "SLOW_ZEROS": "marginal doubt",
    "SILENT_DOUT": "stuck-line doubt",
    "NOISY_DOUT": "not-this-bus doubt",
    "DOUT_FIRST": "dout-mismatch doubt",
    "DOUT_MISMATCH": "dout-mismatch fail",
}


@pytest.mark.parametrize("name", ROWS)
def test_each_row(name):
    row = (vars(causes) | vars(one_wire_margins))[name]
    assert isinstance(row, Cause)
    flags = [flag for flag in ("hides_all", "local", "suspicious") if getattr(row, flag)]
    assert " ".join([row.code, row.grade, *flags]) == ROWS[name]


def test_a_missing_gain_word_is_a_mistake_only_on_chips_that_take_one():
    chips = ("sm16813ph", "sm16825e", "ws2812b", "dm13c")
    assert [causes.MISSING_GAIN.only_on(find_chip(x)) for x in chips] == [True, True, False, False]
    assert "WS2812B" in causes.MISSING_GAIN.cure and "--chip" in causes.MISSING_GAIN.cure
