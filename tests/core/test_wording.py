import pytest

from ledtrace.core import wording
from ledtrace.core.events import DecodeWarning, Latch


@pytest.mark.parametrize(
    "ns, text",
    [
        (0, "0 ns"),
        (0.0125, "0.013 ns"),
        (1.25, "1.2 ns"),
        (99.44, "99.4 ns"),
        (100.4, "100 ns"),
        (1999, "1999 ns"),
        (2000, "2 µs"),
        (999_900, "999.9 µs"),
        (1e6, "1 ms"),
        (2.5e12, "2500 s"),
    ],
)
def test_durations(ns, text):
    assert wording.duration(ns) == text


def test_numbers():
    assert [wording.frequency(x) for x in (999, 1000, 24e6)] == ["999 Hz", "1 kHz", "24 MHz"]
    counted = [(0, "bit"), (1, "latch"), (2, "latch"), (1200, "flash")]
    assert [wording.plural(*x) for x in counted] == [
        "0 bits",
        "1 latch",
        "2 latches",
        "1,200 flashes",
    ]
    assert wording.hex_words([0xAB, None], 16) == "0x00AB 0x????"
    assert [wording.hex_word(1, width) for width in (1, 4, 5)] == ["0x1", "0x1", "0x01"]


@pytest.mark.parametrize(
    "word, text",
    [(None, "unknown"), (0, "none"), (1, "OUT0"), (0x8F, "OUT0-3, 7"), (0xC004, "OUT2, 14-15")],
)
def test_lit_outputs(word, text):
    assert wording.outputs(word) == text


def test_leds_and_gains():
    assert wording.fault(1, 8, "open", None) == "Chip 1 OUT8 open"
    assert wording.fault(1, 8, "short", "why", 0) == "Chip 1 OUT8 short in row 0 (not certain: why)"
    assert wording.gain_levels({"r": 0, "reserved": 3}, {"r": 1.65}) == "R level 1 (1.65 mA)"
    assert wording.gain_levels({"r": 3, "w": 4}, None) == "R 3, W 4"
    assert wording.gain_levels({"r": 3, "standby": 2}, None) == "R 3, in standby"
    gains = [(None, None), (50, None), (50, 9)]
    assert [wording.chip_gain(*x) for x in gains] == ["unknown", "50.00%", "50.00% (9.00 mA)"]
    assert "CLK high" in wording.mode_switch("open", 1)
    assert "while LE was high" in wording.mode_switch("short", 2)


def test_a_latchs_facts_and_a_warnings_count():
    latch = Latch(0, [], 16, None)
    assert wording.latch_facts(latch) == "16 clocks"
    latch.le_clocks, latch.row, latch.oe, latch.assumed_command = 3, 0, "low", "latch"
    assert (
        wording.latch_facts(latch) == "16 clocks, 3 under LE, row 0, OE low, assumed command: latch"
    )
    codes = [wording.warning_code(DecodeWarning(0, 0, "glitch", "", n)) for n in (1, 2)]
    assert codes == ["glitch", "glitch x2"]
