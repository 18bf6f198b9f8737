"""Against the datasheets' own tables."""

import pytest
from support.bench import Bench
from support.decoding import chunked, codes, of
from support.signals import ShiftBus

from ledtrace.core.chips import find_chip
from ledtrace.core.settings import configure
from ledtrace.core.shift.currents import drives_outputs, is_data, rext_current, varies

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


def test_between_rows_the_current_follows_the_conductance():
    assert rext_current(find_chip("se13c"), 200) == 45.4  # 40 + 10 * (30 / 46000) / (50 / 41400)
    # The electrical characteristics give 23.5 to 26.5 mA.
    assert latch_of(1, "dm11c", rext=2200)[0].current_ma[0] == pytest.approx(25, abs=1.5)


@pytest.mark.parametrize(
    "chip, rated, unrated, size",
    [
        ("dm13c", 11136, 11200, "low"),
        ("dm13c", 569.4, 569, "high"),
        ("dm11c", 11964, 12000, "low"),
        ("dm11c", 422, 421.9, "high"),
        ("se13c", 480, 481, "low"),
        ("se13c", 95, 94.9, "high"),
    ],
)
def test_a_current_is_given_only_within_the_rating(chip, rated, unrated, size):
    assert Bench(chip, rext=rated).show(1).causes() == []
    bench = Bench(chip, rext=unrated).show(1)
    assert bench.of("latch")[0].current_ma is None
    assert f"too {size} a current" in bench.of("warning")[0].message


@pytest.mark.parametrize("ohms, said", [(566, None), (565, ""), (403, ""), (402, "45 mA absolute")])
def test_the_sm16237_is_rated_for_32_ma(ohms, said):
    full_gain = {"gain_clocks": 0, "gain_bit": 0}
    for bench in (Bench("sm16237", rext=ohms), Bench("sm16237", rext=ohms, **full_gain)):
        seen = [x.cause.seen(x.numbers) for x in bench.show(7).of("warning")]
        endings = [text.split("1 to 32 mA at 5 V")[1].removeprefix(", and ") for text in seen]
        assert endings == ([] if said is None else [said])


@pytest.mark.parametrize(
    "under, command, data",
    [(1, None, True), (3, "latch", True), (11, "write register 1", False)]
    + [(12, "write register 2", False), (5, None, False)],
)
def test_which_latches_are_data(under, command, data):
    bench = Bench("sm16237", assume_commands=True, gain_clocks=5, gain_bit=0)
    (latch,) = bench.send(1, 16 - under).latch(under=under).of("latch")
    assert (latch.assumed_command, drives_outputs(latch)) == (command, data)
    assert is_data(bench.chain.settings, under) == data
    assert is_data(configure("sm16237"), under)


def test_the_options_that_make_latches_differ():
    assert not varies(configure("sm16237", rext=1000))
    assert varies(configure("sm16237", assume_commands=True))
    assert varies(configure("sm16237", gain_clocks=0, gain_bit=0))
