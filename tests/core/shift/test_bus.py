"""LE pulses at the capture's ends, limits at the latch, and hosts that see only part of the bus."""

import pytest
from support.bench import GAP, Bench

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.settings import configure
from ledtrace.core.shift.chain import ShiftChain
from ledtrace.core.shift.leading import Leading
from ledtrace.core.shift.outages import Outages
from ledtrace.core.shift.padding import Padding
from ledtrace.core.shift.view import View
from ledtrace.core.timing import Timebase


class ClocksOnly(View):
    sees_oe = sees_rate = False
    measures = ("clk-period",)


def starting(clk, le, chip="dm13c"):
    bench = Bench(chip, start=5 * GAP)
    bench.chain = ShiftChain(configure(chip, chips=1), Timebase(10**9), 2 * GAP, clk, le)
    return bench


@pytest.mark.parametrize("clk, warned", [(0, []), (1, [causes.MODE_EVERY_LATCH])])
def test_a_clock_that_is_high_at_the_start_counts_as_one_latch(clk, warned):
    assert starting(clk, 0).show(1, 1, clk=1).causes() == warned


def test_a_switch_under_an_le_that_was_high_at_the_start_begins_with_the_capture():
    bench = starting(0, 1).send("0").fall()
    assert [(x.start, x.end, x.method) for x in bench.of("mode")] == [(2 * GAP, 6 * GAP, 2)]
    assert bench.of("latch") == []


def test_a_transparent_latch_that_was_open_at_the_start_has_shifted():
    bench = starting(0, 1, "mbi5026").send(0xAB, 8).fall().show(0xCD, count=8)
    assert [(x.words, x.clocks) for x in bench.of("latch")] == [([0xABCD], 8)]


def test_a_pulse_that_the_end_cuts_short_is_no_spike():
    assert Bench().show(1).send(1).rise().wait(3).finish().causes() == []


def test_the_end_of_a_capture_with_no_latch():
    assert [(x.start, x.end) for x in starting(0, 0).finish().of("warning")] == [(2 * GAP, 5 * GAP)]
    assert Bench().send("1").finish().causes() == [causes.CUT_END]
    assert Bench().latch().finish(lit=False).causes() == []
    assert starting(0, 1).fall().finish().causes() == []


def test_ghosting_counts_before_the_first_latch_and_with_unknown_bits():
    assert Bench("mbi5026").span("ghost", 500).show(0).causes() == [causes.GHOSTING]
    bench = Bench("mbi5026", chips=2).show(0).span("ghost", 500).show(0, count=32)
    assert causes.GHOSTING in bench.causes()


@pytest.mark.parametrize("length, passed", [(0, 0xFF00), (1, 0x00FF)])
def test_a_span_of_no_length_belongs_to_the_coming_pulse(length, passed):
    bench = Bench(bits=16, chips=1).show(0xFF00).span("oe-tie", length).show(0x00FF, 0)
    assert bench.record.passed == {(None, "open"): passed}


def test_a_span_under_le_belongs_to_its_own_pulse():
    bench = Bench(bits=16, chips=1).show(0xFF00).send(0x00FF).rise().span("detection", 100)
    assert bench.wait(GAP).fall().show(0).record.passed == {(None, "open"): 0xFF00}


def broken(bench):
    return {
        x["name"]: (x["measured_ns"], x["count"])
        for w in bench.of("warning")
        for x in w.limits or ()
    }


def test_only_the_first_clock_after_an_edge_of_le_is_timed():
    bench = Bench().show(1, oe=1, rest=2).send("1", gap=2).send("1" * 15).latch()
    assert broken(bench) == {"LE hold": (2, 1)}
    bench = Bench().send(1).rise(oe=1).wait(5).send("1", gap=5).send("1").fall()
    assert broken(bench) == {"mode set-up": (5, 1)}
    assert broken(Bench().send(1).rise(clk=1, oe=1).wait(5).send("1").fall()) == {}


def test_a_clock_in_the_sample_of_an_le_edge_comes_before_it():
    bench = Bench().send(1).wait(-GAP).rise(oe=1).wait(5).send("1").wait(-GAP).fall(rest=3)
    assert set(broken(bench.show(1))) == {"LE set-up", "mode set-up", "LE high", "LE hold"}


@pytest.mark.parametrize("clocks, judged", [(2, False), (3, True)])
def test_a_mean_period_takes_three_clocks(clocks, judged):
    bench = Bench("se13c").send(1, clocks, gap=30).finish()
    assert broken(bench) == ({"CLK period": (30, 2)} if judged else {})


def test_a_host_that_sees_only_the_clocks_gets_no_verdict_on_the_rest():
    bench = Bench(bits=16, opens=4, chips=1, view=ClocksOnly())
    assert [limit.measure for limit in bench.chain.limits] == ["clk-period"]
    bench.show(0x5A5F, oe=None, high=1).span("clk-period", 2).span("clk-period", 3)
    bench.send(0, 24, gap=3, reads="0101101001011011" + "1" * 8).latch(oe=None)
    assert not {causes.GLITCH, causes.SAMPLE_RATE, causes.READBACK_MISMATCH} & set(bench.causes())
    assert doubts.OE_UNPROBED not in bench.doubts()[0]


@pytest.mark.parametrize("options", [{"bits": 0}, {"bits": 16, "view": ClocksOnly()}])
def test_a_stale_latch_does_not_wait_for_what_cannot_be_read(options):
    assert len(Bench(chips=1, **options).show(0x5A5F).latch().of("latch")) == 2


def test_a_cut_readback_ends_with_chip_0_and_an_unlatched_one_starts_with_the_last():
    def words(bench):
        return bench.of("readback")[0].words

    assert words(Bench(chips=2).send(0, reads=7).latch()) == [7, None]
    assert words(Bench(chips=2).send(0, reads=7).finish()) == [None, 7]
    assert Bench("mbi5026", bits=16).show(1).of("readback")[0].detection is False


def test_a_pause_judges_only_whole_bytes_of_a_settled_chain():
    def readbacks(clocks, **options):
        bench = Bench(bits=16, **options).send(1, clocks)
        bench.chain.pause()
        return len(bench.of("readback"))

    assert [readbacks(16, chips=1), readbacks(17, chips=1), readbacks(16)] == [1, 0, 0]


def test_a_mismatch_among_bits_judged_at_a_pause_is_not_counted_again():
    bench = Bench("mbi5026", chips=1).send(0, 24, reads=1)
    bench.chain.pause()
    bench.send(0, 8, reads=1).latch()
    assert [x.count for x in bench.of("warning") if x.cause is causes.READBACK_MISMATCH] == [2]


def test_an_sdo_that_has_never_moved_is_stuck_at_its_first_missing_bit():
    assert Bench(chips=1).send(1, reads=0).latch().send(0, reads=0).latch().causes() == [
        causes.SDO_STUCK
    ]


@pytest.mark.parametrize("rest, doubted", [(24, True), (32, False), (25, True)])
def test_a_switch_that_ends_a_cut_burst_depends_on_the_next(rest, doubted):
    bench = Bench(bits=32, opens=1, chips=2, start=GAP).show(0, count=8, clk=1)
    assert bench.chain.state() is None
    bench.show(0, count=rest).show(0x12345678, oe=1).show(0x9E3779B9, 0)
    assert bench.doubts()[-1] == [doubts.MODE_IN_BURST] * doubted


def test_a_leading_line_is_counted_by_its_distance_from_the_clock():
    leading = Leading()
    for since_rise, since_edge in ((1, 9), (0, 0), (2, 1), (9, 2)):
        leading.edge(since_rise)
        leading.clock(since_edge)
    assert vars(leading) == {"_early": 1, "_tied": 1, "_late": 1, "_edges": 4}
    for _ in range(16):
        leading.edge(9)
    assert not leading.is_ruled_out()
    leading.edge(9)
    assert leading.is_ruled_out()


def test_padding_is_looked_for_once_in_a_run_of_like_bursts():
    def state_after(*counts, width=4):
        bench, padding = Bench("shift", width=width), Padding(width, found=False)
        for count in counts:
            burst = bench.send(1, count).chain.burst
            padding.is_in(burst, bench.latch().chain._bus.pulse)
        return padding.state()

    assert [state_after(), state_after(3), state_after(5, 8)] == [(0, 0)] * 3
    assert [state_after(5), state_after(6, 5, 5), state_after(*[5] * 9)] == [(5, 1), (5, 2), (5, 3)]
    assert state_after(12, width=12) == (0, 0)


def test_an_outage_counts_only_the_tests_that_tell_something_new():
    outages = Outages()
    states = [outages.state()]
    for failed, kept in (
        (0, 0b111),
        (0, 0),
        (0b010, 0b101),
        (0b010, 0b101),
        (0b010, 0),
        (0b001, 0),
    ):
        outages.add(None, "open", failed, kept)
        states.append(outages.state())
    assert states == [(0, False)] * 3 + [(1, False)] * 3 + [(2, True)]


def test_a_gain_is_read_from_bit_0_and_an_unseen_word_has_none():
    bench = Bench("sm16237", chips=2, gain_clocks=0, gain_bit=0, rext=1000).show(0b11001)
    (latch,) = bench.of("latch")
    assert (latch.gain_percent, latch.current_ma) == ([7.5, None], [1.36, None])
    bench = Bench("sm16237", chips=1, gain_clocks=0, gain_bit=0, rext=100).latch().show(7)
    assert [(x.count, x.numbers["current"]) for x in bench.of("warning")] == [(1, 181.1)]
    assert [x.count for x in Bench("se13c", rext=9000).show(1).of("warning")] == [1]
