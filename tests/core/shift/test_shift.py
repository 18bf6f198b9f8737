"""The shift bus's rows of the table of causes: their grades, and the numbers in their words."""

import pytest

from ledtrace.core.cause import Cause
from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.chips import SHIFT_CHIPS

ROWS = {name: row for name, row in vars(causes).items() if isinstance(row, Cause)}
for other in ("DATA_GAP", "OUTAGE", "MISSED_CLOCKS"):
    del ROWS[other]


def named(wanted):
    return {name for name, row in ROWS.items() if wanted(row)}


def test_which_causes_are_local_suspicious_or_harmless():
    local = {"GLITCH", "EXTRA_CLOCKS", "AMBIGUOUS_EDGE", "SPLIT_BURST", "SDO_STUCK"}
    assert named(lambda row: row.local) == local
    assert named(lambda row: row.suspicious) == {"EARLY_LATCH", "SPLIT_BURST", "BIT_COUNT"}
    assert named(lambda row: row.grade == "harmless") == {
        "SAMPLE_RATE_HARMLESS",
        "SPARE_BITS",
        "SPARE_CLOCKS",
        "DARK_MISCOUNT",
        "CUT_START",
        "CUT_END",
    }


def test_on_which_chips_a_cause_is_a_mistake():
    def chips(cause):
        return {chip.id for chip in SHIFT_CHIPS if cause.only_on(chip)}

    testing = {"dm13c", "dm11c", "se13c"}
    assert chips(causes.EXTRA_CLOCKS) == chips(causes.MODE_EVERY_LATCH) == testing
    assert chips(causes.EARLY_LATCH) == testing | {"shift"}
    assert not causes.tests_leds(object()) and causes.latches_at_the_rise(object())


COUNT = {"clocks": 40, "width": 16, "chain_bits": 32, "by_sdo": False}
BY_SDO = COUNT | {"by_sdo": True}
MISMATCH = {"bits": 3, "chip": 1, "output": 7, "only_lost_ones": False}
STUCK = {"high": False, "clocks": 32, "after_test": True}
CUT = {"clocks": 10, "le_pulsed": True, "first_bits": "1010010111", "width": 4}
CURRENT = {"ohms": 400, "gain": "G", "chip": "X", "least": 1, "most": 32, "absolute": 45}


@pytest.mark.parametrize(
    "cause, numbers, ending",
    [
        (
            causes.EARLY_LATCH,
            {"clocks": 5},
            "5 clocks before the end of the transfer, so the outputs "
            "show the data that far out of step",
        ),
        (
            causes.EXTRA_CLOCKS,
            {"clocks": 2, "clk_was_high": False},
            "2 clocks while LE was high; "
            "they shift no data, and are assumed to switch the mode once",
        ),
        (
            causes.EXTRA_CLOCKS,
            {"clocks": 1, "clk_was_high": True},
            "high, which rose with CLK high; "
            "they shift no data, and are assumed to switch the mode once",
        ),
        (
            causes.BIT_COUNT,
            COUNT,
            "40 clocks before the latch, but a chain of 2 chips of 16 bits "
            "takes 32: LE came in the middle of a word, or a clock was lost or added",
        ),
        (
            causes.BIT_COUNT,
            BY_SDO | {"clocks": 16},
            "(by SDO's delay) takes 32: the firmware sends "
            "too few words, or the chain's length is set wrong",
        ),
        (
            causes.LOST_CLOCKS,
            COUNT | {"chain_bits": 0},
            "but each chip takes 16: the sample rate is "
            "low enough to lose clocks, or LE came in mid-word",
        ),
        (
            causes.LOST_LATCHES,
            COUNT,
            "takes 32: LE's pulses are so short that some may fall between samples",
        ),
        (
            causes.DARK_MISCOUNT,
            COUNT,
            "takes 32; every bit is off, so no LED could show it, which is harmless",
        ),
        (causes.SPARE_BITS, BY_SDO, "more chips, SDO is not the last one's"),
        (
            causes.CUT_START,
            {"clocks": 1},
            "only 1 clock before its first latch; earlier bits are unknown",
        ),
        (causes.CUT_END, CUT, "after them; in the order sent: 0xA 0x5 0b11"),
        (causes.CUT_END, CUT | {"clocks": 11}, "0b11 ..."),
        (causes.CUT_END, CUT | {"clocks": 1, "first_bits": "1"}, "in the order sent: 0b1"),
        (causes.CURRENT_TOO_HIGH, CURRENT | {"current": 45}, "1 to 32 mA at 5 V"),
        (causes.CURRENT_TOO_HIGH, CURRENT | {"current": 45.1}, "at 5 V, and 45 mA absolute"),
        (
            causes.SDO_STUCK,
            STUCK,
            "stayed low for 32 clocks where it should have followed the data: "
            "it is stuck, the probe is loose, or every LED failed, as with no LED supply",
        ),
        (
            causes.SDO_STUCK,
            STUCK | {"high": True, "after_test": False},
            "high for 32 clocks where "
            "it should have followed the data: it is stuck, or the probe is loose",
        ),
        (
            causes.READBACK_MISMATCH,
            MISMATCH,
            "at 3 bits, in a way that no LED test can cause; first at chip 1 OUT7",
        ),
        (causes.READBACK_MISMATCH, MISMATCH | {"only_lost_ones": True}, "OE is inverted"),
        (
            causes.SDO_CONTRADICTS_CHIPS,
            {"sdo_delay": 48, "width": 16, "chips": 2},
            "after 48 clocks, which is 3 chips of 16 bits, but the chips option says 2",
        ),
    ],
)
def test_the_words(cause, numbers, ending):
    assert cause.seen(numbers).endswith(ending)


def test_the_words_of_spare_clocks_and_of_doubts():
    seen = causes.SPARE_CLOCKS.seen({"clocks": 66, "chain_bits": 64})
    assert seen.startswith("a whole burst of 64 seems to have 2 spare clocks before it")
    odd = doubts.ODD_BURST.about(clocks=15, chain_bits=16).text()
    assert odd.startswith("a burst had 15 clocks for a chain of 16 bits")
    second = doubts.SECOND_TEST.about(chip=1, output=2, kind="short", row=3).text()
    assert second.endswith("may instead be Chip 1 OUT2 short in row 3")
    assert doubts.MODE_SPIKE.text() == "open and short may be swapped, because of a spike; cure it"
