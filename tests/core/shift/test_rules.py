"""Each function of `evidence`, and the small parts that mark a pulse, called directly."""

import pytest
from support.bench import GAP, Bench

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.shift import evidence
from ledtrace.core.shift.early_latch import clocks_to_compare
from ledtrace.core.shift.length import NO_LENGTH
from ledtrace.core.shift.pulse import Mark, Pulse
from ledtrace.core.shift.record import ShiftRecord
from ledtrace.core.shift.register import history_kept
from ledtrace.core.shift.spikes import longest_spike
from ledtrace.core.shift.view import PLAIN_BOARD, Stream, View
from ledtrace.core.timing import Timebase

KNOWN = NO_LENGTH._replace(bits=32, tap=32, known=True)
CONFIRMED = KNOWN._replace(confirmed=True)


def pulse(clocks, *marks, le_clocks=0):
    made = Pulse()
    made.take_burst(clocks)
    made.add_le_clocks(le_clocks)
    made.mark(*marks)
    return made


@pytest.mark.parametrize(
    "burst, length, odd",
    [
        (pulse(32), KNOWN, False),
        (pulse(0), KNOWN, False),
        (pulse(1), KNOWN, True),
        (pulse(16), CONFIRMED, False),
        (pulse(16, Mark.COARSE), CONFIRMED, True),
        (pulse(17, Mark.RAGGED), CONFIRMED, True),
        (pulse(17, Mark.CUT), KNOWN, False),
        (pulse(17, Mark.CUT), KNOWN._replace(known=False), True),
        (pulse(41, Mark.PADDED), KNOWN, False),
    ],
)
def test_which_counts_put_the_place_in_doubt(burst, length, odd):
    about = doubts.ODD_BURST.about(clocks=burst.clocks, chain_bits=32)
    assert evidence.of_count(burst, length) == [about] * odd


def test_which_marks_put_the_bits_in_doubt():
    def of(*burst, is_command=False):
        return evidence.of_bits(pulse(*burst), KNOWN, is_command)

    assert of(31, Mark.COARSE) == [doubts.LOST_CLOCKS]
    assert of(31) == of(32, Mark.COARSE) == of(31, Mark.COARSE, Mark.CUT) == []
    assert of(3, Mark.COARSE, is_command=True) == []
    assert of(32, Mark.SDI_TIE, Mark.SDI_ON_RISE) == [doubts.SDI_ON_RISE]
    assert evidence.of_latching(pulse(32, Mark.LE_SPIKE, Mark.LE_MAY_BE_SPIKE)) == [doubts.LE_SPIKE]


def test_spikes_and_ragged_bursts_matter_to_the_mode_only_at_a_switch():
    marks = (Mark.CLK_SPIKE, Mark.RAGGED)
    assert evidence.of_mode(pulse(9, *marks), False) == []
    found = evidence.of_mode(pulse(9, *marks, le_clocks=1), False)
    assert found == [doubts.MODE_SPIKE, doubts.MODE_IN_WORD]


def test_a_length_has_to_be_given_or_proved_and_not_contradicted():
    assert evidence.of_length(KNOWN) == [doubts.LENGTH_UNPROVED]
    assert evidence.of_length(KNOWN._replace(proved=True)) == []
    assert evidence.of_length(KNOWN._replace(given=True, tap=16)) == [doubts.LENGTH_CONTRADICTED]


def test_the_defaults():
    made = Pulse()
    assert not (made.first or made.clk or made.clocks or made.le_clocks or made.has_rows)
    assert (View.sees_end, View.sees_oe, View.sees_rate, Stream.sees_end) == (
        True,
        True,
        True,
        False,
    )
    assert PLAIN_BOARD == (False, False)
    record = ShiftRecord(8)
    assert not (record.bus_moved or record.latched_on or record.oe_was_low)
    assert record.state() == (0, 0, False)


def test_the_record_counts_only_news():
    record = ShiftRecord(8)
    for add in (record.add_kept, record.add_passed, record.add_failed):
        for mask in (0b110, 0b010):
            add(None, "open", mask)
    record.add_sdo_levels("00")
    record.add_sdo_levels("11")
    assert record.state() == (3, 2, False)
    assert [record.has_kept(None, "open", place) for place in range(4)] == [
        False,
        True,
        True,
        False,
    ]
    assert not record.has_kept(1, "open", 0)


def test_the_sizes_that_depend_on_the_chain_and_the_rate():
    assert history_kept(100) == 656
    assert [longest_spike(x) for x in (None, Timebase(10**6), Timebase(10**9))] == [1, 1, 14]
    assert [clocks_to_compare(x) for x in (1, 2, 8, 9, 16, 17)] == [[], [1], [7], [1], [8], [9, 1]]


def test_the_span_of_each_warning_about_le():
    bench = Bench(chips=1).show(1).send(1)
    rose = bench.now
    bench.latch(high=9).latch(under=3)
    glitch, extra = (x for x in bench.of("warning") if x.code != "timing")
    assert (glitch.start, glitch.end, glitch.count) == (rose, rose + 9, 1)
    assert glitch.numbers == {"line": "LE", "pulse": "latch", "length": "9 ns"}
    assert (extra.end - extra.start, extra.numbers) == (
        4 * GAP,
        {"clocks": 3, "clk_was_high": False},
    )


def test_the_span_of_an_early_latch_and_of_the_wrong_spi_mode():
    bench = Bench("shift", chips=2).send(1, 11).wait(-500).rise().wait(500)
    first = bench.now
    early = bench.send(1, 5).wait(9 * GAP).finish().of("warning")[-1]
    assert early.cause is causes.EARLY_LATCH
    assert (early.start, early.end, early.numbers) == (first, first + 4 * GAP + 1, {"clocks": 5})
    bench = Bench("shift")
    first = bench.now
    bench.span("sdi-late", 1, 2).wait(5).span("sdi-late", 2, 2).show(0b01010000, count=8)
    assert [(x.start, x.end, x.count) for x in bench.of("warning")] == [(first, first + 1, 4)]


def test_a_low_sample_rate_is_told_at_the_first_short_period_of_a_fast_burst():
    bench = Bench("shift", rate=24_000_000).span("clk-period", 2).show(1, count=8)
    first = bench.now
    bench.span("clk-period", 2).wait(7).span("clk-period", 2).span("clk-period", 3)
    for _ in range(2):
        bench.send(1, 8, gap=3).latch()
    assert [(x.start, x.end) for x in bench.of("warning")] == [(first, first + 2)]


@pytest.mark.parametrize(
    "chip, clocks, cause",
    [
        ("shift", 40, causes.SPARE_BITS),
        ("shift", 33, causes.BIT_COUNT),
        ("shift", 2, causes.BIT_COUNT),
    ],
)
def test_a_miscount_spans_its_burst_and_counts_once(chip, clocks, cause):
    bench = Bench(chip, chips=4).show(1, count=32)
    first = bench.now
    (warning,) = bench.show(1, count=clocks).of("warning")
    assert (warning.cause, warning.count) == (cause, 1)
    assert (warning.start, warning.end) == (first, first + clocks * GAP)
    assert warning.numbers == {"clocks": clocks, "width": 8, "chain_bits": 32, "by_sdo": False}


@pytest.mark.parametrize("clocks, cause", [(1, causes.CUT_START), (2, causes.BIT_COUNT)])
def test_a_lone_first_clock_is_never_blamed(clocks, cause):
    def run(**how):
        return Bench(chips=1, **how).show(1, count=clocks)

    assert run(measured=run().chain.measured()).causes() == [cause]


def test_sdo_contradicts_the_chips_option_with_both_lengths():
    bench = Bench("mbi5026", bits=32, chips=3).show(0x9E3779B97F5A, 0x123456789ABC, 0, count=48)
    assert [x.numbers for x in bench.of("warning")] == [{"sdo_delay": 32, "width": 16, "chips": 3}]


def test_an_inverted_sdo_gives_no_fault():
    bench, last = Bench(chips=2), 0
    for word in (0x9E3779B9, 0x7F4A7C15, 0x12345678):
        bench.send(word, 32, reads=~last & 0xFFFFFFFF).latch()
        last = word
    assert (bench.causes(), bench.of("fault")) == ([causes.SDO_INVERTED] * 2, [])
