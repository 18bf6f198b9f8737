"""Against the datasheets' own tables."""

import pytest
from support.decoding import chunked, codes, of
from support.signals import ShiftBus

SM16237_PERCENT = {
    0b11000: (6.67, 7.50, 8.33, 9.17, 10.00, 10.83, 11.67, 12.50),
    0b10000: (13.33, 15.00, 16.67, 18.33, 20.00, 21.67, 23.33, 25.00),
    0b01000: (26.67, 30.00, 33.33, 36.67, 40.00, 43.33, 46.67, 50.00),
    0b00000: (53.33, 60.00, 66.67, 73.33, 80.00, 86.67, 93.33, 100.00),
}


def latch_of(word, chip, **options):
    events = chunked(ShiftBus(16, detects=False).show(word).sampled(24_000_000), chip, **options)
    return of(events, "latch")[0], codes(events)


@pytest.mark.parametrize("field", range(32))
def test_each_sm16237_gain(field):
    latch, _ = latch_of(0xFF07 | field << 3, "sm16237", gain_clocks=0, gain_bit=3, rext=1811)
    percent = SM16237_PERCENT[field & 0b11000][field & 7]
    assert latch.gain_percent == [percent]
    assert latch.current_ma == [pytest.approx(percent / 10, abs=0.006)]


@pytest.mark.parametrize(
    "chip, ohms, milliamps",
    [
        ("dm13c", 1.2 * 45 / 0.020, 20),
        ("dm13c", 1.2 * 42.7 / 0.090, 90),
        ("dm11c", 0.6 * 99.7 / 0.005, 5),
        ("dm11c", 2200, pytest.approx(25, abs=1.5)),  # the electrical characteristics' 23.5 to 26.5
        ("se13c", 180, 50),
        ("se13c", 480, 20),
    ],
)
def test_rext(chip, ohms, milliamps):
    assert latch_of(1, chip, rext=ohms)[0].current_ma[0] == milliamps


def test_a_resistor_beyond_the_table_gives_no_current():
    latch, warned = latch_of(1, "se13c", rext=2200)
    assert (latch.current_ma, warned) == (None, ["current-range"])
