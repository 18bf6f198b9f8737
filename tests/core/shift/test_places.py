"""Where each event lies in time, and which bits of the register it is about."""

import pytest
from support.bench import GAP, Bench

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.settings import configure
from ledtrace.core.shift import bits
from ledtrace.core.shift.bits import count_ones, differences, split_words
from ledtrace.core.shift.burst import Burst
from ledtrace.core.shift.chain import ShiftChain
from ledtrace.core.shift.view import Stream, View
from ledtrace.core.timing import Timebase


def burst_at(*pieces):
    burst = Burst()
    for times in pieces:
        burst.add(times, "0" * len(times), "")
    return burst


def test_a_bursts_times():
    burst = burst_at([100, 110], [150, 160, 172], [200])
    assert [burst.tick(clock) for clock in range(6)] == [100, 110, 150, 160, 172, 200]
    spans = [(100, 101), (100, 120), (100, 160), (100, 170), (100, 182), (100, 212)]
    assert [burst.span(0, stop) for stop in range(1, 7)] == spans
    assert burst.word_spans(3, 4) == [(150, 212), (100, 120), None]
    assert burst.word_spans(2, 5) == [(110, 212), (100, 101)]
    assert burst.read_span(0, 4, [1, None]) == (150, 212)
    assert burst.read_span(1, 4, [None, 1]) == (100, 170)
    assert (burst.usual_gap(), burst.longest_gap(), burst.longest_gap(2)) == (12, 40, 28)
    assert burst_at([5]).longest_gap() == 0


def test_bits_as_words():
    assert split_words("0" * 31 + "1" + "1" + "0" * 31, 32) == [2**31, 1]
    assert count_ones(0b10110) == bits._count_ones(0b10110) == 3
    for width in range(1, 66):
        assert split_words("1" * width + "0" * (width - 1) + "1", width) == [1, 2**width - 1]
    assert split_words("?01110", 3) == [6, None]
    assert differences("1100", "0101") == differences("1?00", "0101") == [0, 3]


def spans(bench, since):
    """Of the warnings, in clock periods."""
    found = bench.of("warning")
    return [(x.cause, (x.start - since) / GAP, (x.end - since) / GAP, x.count) for x in found]


def after_a_test(word=0xFFFF, **options):
    """One chip, whose OUT2 is open, has just tested that word."""
    return Bench(bits=16, opens=4, chips=1, **options).show(0x5A50, 0x1234, oe=1).show(word)


def test_a_readback_and_its_fault():
    bench = after_a_test()
    since = bench.now
    readback, (fault,) = bench.show(0).of("readback")[-1], bench.of("fault")
    assert (readback.start, readback.end) == (since, since + 16 * GAP)
    assert (fault.start, fault.end) == (since + 13 * GAP, since + 14 * GAP)
    assert [x.detection for x in bench.of("readback")] == [None, False, False, True]


def test_a_stuck_sdo_spans_its_readback():
    bench = after_a_test(0x00FF)
    since = bench.now
    bench.send(0, reads=0xFFFF).latch()
    assert spans(bench, since) == [
        (causes.READBACK_MISMATCH, 0, 1 / GAP, 8),
        (causes.SDO_STUCK, 0, 16, 1),
    ]
    assert bench.of("warning")[1].numbers == {"high": True, "clocks": 16, "after_test": False}


def test_bits_that_pass_through_in_one_burst_are_checked_too():
    bench = after_a_test(0)
    since = bench.now
    bench.send(0x123456, 24, reads=0x000016).latch()
    assert spans(bench, since) == [
        (causes.SPARE_BITS, 0, 24, 1),
        (causes.READBACK_MISMATCH, 21, 22, 1),
    ]
    assert bench.of("warning")[1].numbers["output"] == 10


@pytest.mark.parametrize(
    "measure, length, cause, lasts",
    [
        ("sdi-tie", 0, causes.AMBIGUOUS_EDGE, 1),
        ("le-noise", 0, causes.LE_FLOATS, 1),
        ("clk-spike", 9, causes.GLITCH, 9),
        ("ghost", 70, causes.GHOSTING, 70),
    ],
)
def test_a_warning_lies_where_the_link_found_it(measure, length, cause, lasts):
    bench = Bench("mbi5026").show(1)
    since = bench.now
    assert spans(bench.span(measure, length, 2).show(1), since) == [(cause, 0, lasts / GAP, 2)]


@pytest.mark.parametrize(
    "measure, length, cause",
    [("clk-spike", 1, causes.GLITCH), ("sdi-late", 0, causes.SPI_MODE), ("clk-period", 2, None)],
)
def test_clocks_with_no_latch_after_them_are_judged_too(measure, length, cause):
    bench = Bench("mbi5026", rate=24_000_000).show(1).span("clk-period", 3).span(measure, length, 3)
    bench.send(0x0005, gap=GAP if cause else 3).finish()
    assert set(bench.causes()) == {cause or causes.SAMPLE_RATE, causes.CUT_END}


@pytest.mark.parametrize("gap, too_fast", [(39, True), (40, False)])
def test_the_mean_period_of_an_unlatched_burst(gap, too_fast):
    assert len(Bench().send(1, gap=gap).finish().causes()) == 1 + too_fast


def test_a_miscount_spoils_the_readback_of_the_last_clocks_too():
    assert after_a_test().span("clk-spike", 5).send(0).finish().doubts() == [[doubts.CLK_SPIKE]]


def test_a_doubt_about_bits_lasts_until_they_have_left_the_chain():
    bench = Bench("shift", chips=2).span("sdi-tie").show(1, count=16).show(1, 1, count=8)
    assert bench.doubts("latch") == [[doubts.SDI_TIE], [doubts.SDI_TIE], []]


def test_on_a_plain_register_the_clocks_under_le_take_their_doubts_to_the_next_latch():
    bench = Bench("shift", chips=1).send(1, 8).rise().span("sdi-tie").span("le-tie")
    bench.wait(9 * GAP).send(1, 8).fall().latch()
    assert bench.doubts("latch") == [[doubts.LE_TIE], [doubts.SDI_TIE]]


def test_le_high_at_the_start_leaves_a_plain_registers_burst_its_doubts():
    chain = ShiftChain(configure("shift", chips=1), Timebase(10**9), 0, clk=0, le=1)
    chain.clocks(range(GAP, 9 * GAP, GAP), "1" * 8, "", {("sdi-tie", 0): [GAP, 1]})
    for tick in (20 * GAP, 30 * GAP, 40 * GAP):
        chain.le_edge(tick, 0, 0)
    (latch,) = [event for event in chain.take() if event.type == "latch"]
    assert (latch.words, latch.doubts) == ([0xFF], (doubts.SDI_TIE,))


def test_a_bit_sent_after_a_test_was_not_in_it():
    bench = Bench("dm11c", bits=16, opens=1 << 7, chips=2).show(0x5A5A, 0x1234, oe=1)
    (fault,) = bench.show(0x0101).show(0x80, count=8).show(0).of("fault")
    assert (fault.chip, fault.output) == (0, 7) and not fault.lacks(doubts.SECOND_TEST)


def test_a_test_that_is_repeated_keeps_the_doubts_about_both():
    bench = after_a_test(0).send(0xFFFF).span("row-tie").latch().latch().show(0)
    assert bench.doubts() == [[doubts.ROW_CHANGED]]
    bench = after_a_test(0).show(0, under=1).show(0xFFFF, under=1).latch().show(0)
    assert bench.doubts() == [[doubts.TESTED_AT_SWITCH]]


@pytest.mark.parametrize("oe", [0, 1])
def test_a_stale_latch_is_settled_by_the_next_readback(oe):
    bench = after_a_test()
    bench.take()
    assert bench.latch(oe=oe).take() == [] and len(bench.chain.held_events()) == 1
    stale = bench.show(0).of("latch")[-2]
    assert (stale.words, stale.certain) == ([0xFFFB], True)


@pytest.mark.parametrize(
    "then",
    [
        lambda x: x.span("le-tie").latch(),
        lambda x: x.send(0, reads=0x0000).chain.lose(),
        lambda x: x.show(0, count=8),
        lambda x: x,
    ],
)
def test_a_stale_latch_stays_in_doubt_without_a_sound_readback(then):
    bench = after_a_test().latch(oe=1)
    then(bench)
    assert bench.finish().of("latch")[3].lacks(doubts.STALE)


def test_a_stale_latch_with_another_doubt_does_not_wait():
    bench = after_a_test()
    bench.take()
    assert [x.type for x in bench.span("le-tie").latch().take()] == ["latch", "warning"]


def test_a_stream_gives_a_readback_as_soon_as_le_rises():
    for view, faults in ((View(), 0), (Stream(), 1)):
        bench = after_a_test(view=view).send(0).rise()
        assert len(bench.of("fault")) == faults
        assert bench.chain.sure_latch().words == [0]
    assert after_a_test().rise().chain.sure_latch() is None
    assert after_a_test().send(0).span("le-tie").rise().chain.sure_latch() is None


def test_what_a_host_can_say_it_missed():
    bench = after_a_test()
    assert [bench.chain.unseen_switch(bench.now) for _ in range(2)] == ["short", "open"]
    assert bench.show(0, count=16).causes() == []
    bench = after_a_test()
    bench.chain.lose()
    assert bench.show(1, count=8).of("latch")[-1].words == [None]
    assert bench.of("fault") == []


def test_only_a_test_is_timed():
    assert Bench().show(1, oe=1, high=20, rest=20).show(1).causes() == []
    assert len(Bench().show(1, high=20, rest=20).show(1).causes()) == 1


def test_a_cut_burst_is_taken_for_all_ones_only_if_the_next_is_whole_and_all_ones():
    def faults(sent, oe=0):
        bench = Bench(chips=1, start=GAP).send("1" * 8, reads="0" * 8).latch(oe=oe)
        return bench.send(sent, reads="0" + "1" * (len(sent) - 1)).latch()

    assert faults("1" * 8).of("fault") == faults("1" * 15 + "0").of("fault") == []
    assert faults("1" * 16, oe=1).causes() == [causes.CUT_START]


def test_a_short_burst_with_no_clock_under_le_is_no_command():
    assert Bench("sm16237").show(1, 1).show(1, count=3).causes() == [causes.BIT_COUNT]
