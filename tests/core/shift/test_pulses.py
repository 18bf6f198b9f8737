"""What each oddity of a burst or an LE pulse puts in doubt, at both sides of its limit."""

import pytest
from support.bench import GAP, Bench

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.chips import MAX_BITS
from ledtrace.core.shift.record import ShiftRecord
from ledtrace.core.shift.view import Board, Stream

SPIKE = 14  # the longest, at a tick a nanosecond
PASSED = {(None, "open"): 0xFFFB}


def ready(**options):
    """A test of all ones is about to be latched, on one chip whose OUT2 is open."""
    return Bench(bits=16, opens=4, chips=1, **options).show(0x5A50, oe=1).send(0xFFFF)


@pytest.mark.parametrize(
    "measure, on_latch, on_fault, passed",
    [
        ("sdi-tie", [doubts.SDI_TIE], [doubts.SDI_TIE], {}),
        ("le-tie", [doubts.LE_TIE], [doubts.MODE_TIE], {(None, None): 0xFFFB}),
        ("fall-tie", [], [doubts.MODE_TIE], {(None, None): 0xFFFB}),
        ("oe-tie", [], [], {}),
        ("row-tie", [], [doubts.ROW_CHANGED], {}),
        ("clk-spike", [doubts.CLK_SPIKE], [doubts.CLK_SPIKE], {}),
        ("le-noise", [doubts.LE_NOISE], [doubts.LE_NOISE, doubts.MODE_STRAYS], {}),
        ("ghost", [], [], PASSED),
    ],
)
def test_what_the_link_reports_before_a_latch(measure, on_latch, on_fault, passed):
    bench = ready().span(measure).latch().show(0)
    assert (bench.doubts("latch")[1], bench.doubts()) == (on_latch, [on_fault])
    assert bench.record.passed == passed


@pytest.mark.parametrize("lasted, on_fault", [(98, [doubts.HURRIED]), (99, [])])
def test_a_test_that_oe_ends_after_le_has_fallen(lasted, on_fault):
    bench = ready().latch(high=50).span("detection", lasted).show(0)
    assert (bench.doubts(), bench.record.passed) == ([on_fault], {})


def test_a_test_with_oe_unprobed_or_its_row_unknown_passes_nothing():
    bench = ready().latch(oe=None).show(0)
    assert (bench.doubts(), bench.record.passed) == ([[doubts.OE_UNPROBED]], {})
    bench = ready()
    bench.chain.address(None, None)
    assert (bench.latch().show(0).doubts(), bench.record.passed) == ([[doubts.ROW_UNKNOWN]], {})


def test_a_spike_on_le():
    bench = ready().latch(high=SPIKE).show(0)
    assert bench.doubts("latch")[1] == [doubts.LE_SPIKE]
    assert bench.doubts() == [[doubts.TEST_BY_SPIKE, doubts.MODE_SPIKE]]
    assert ready().latch(high=SPIKE + 1).show(0).doubts() == [[]]


def le_doubts(*highs):
    bench = Bench("shift", width=16)
    for high in highs:
        bench.show(1, high=high)
    return bench.doubts("latch")


def test_short_pulses_are_spikes_until_they_are_over_twice_as_many_as_long_ones():
    spike, maybe = [doubts.LE_SPIKE], [doubts.LE_MAY_BE_SPIKE]
    assert le_doubts(3 * SPIKE, SPIKE, SPIKE, SPIKE) == [[], spike, spike, []]
    assert le_doubts(3 * SPIKE - 1, SPIKE, SPIKE, SPIKE) == [[], maybe, maybe, []]
    assert le_doubts(*[GAP] * 50, *[SPIKE] * 66).count(spike) == 64
    assert le_doubts(*[SPIKE] * 70, *[GAP] * 32, SPIKE)[-1] == []
    assert le_doubts(*[SPIKE] * 70, *[GAP] * 33, SPIKE)[-1] == spike


@pytest.mark.parametrize("low, high, spike", [(14, 42, True), (15, 99, False), (14, 41, False)])
def test_a_dip_in_le_is_a_spike(low, high, spike):
    bench = Bench("shift", width=16).show(1, rest=low).latch(high=high)
    assert bench.causes() == [causes.GLITCH] * spike


def test_le_pulses_of_one_sample_can_hide_a_switch_and_whole_latches():
    bench = Bench(bits=16, opens=4, chips=1, rate=24_000_000).show(0x5A5F, 0, 0, high=1)
    assert bench.doubts() == [[doubts.MODE_THIN_LE]]
    assert bench.show(1, count=32).show(1, count=24).causes() == [
        causes.LOST_LATCHES,
        causes.SPARE_BITS,
    ]


@pytest.mark.parametrize("gap, spike", [(30, False), (31, True)])
def test_a_short_pulse_of_clk_is_a_spike_only_in_a_slower_burst(gap, spike):
    bench = Bench("shift", width=16).span("clk-spike", 10).send(1, gap=gap).latch()
    assert bench.causes() == [causes.GLITCH] * spike


def test_a_spike_among_the_clocks_under_le_may_be_the_switch():
    bench = ready().rise().wait(GAP).span("clk-spike", 5).send("0").fall().show(0)
    assert bench.doubts() == [[doubts.TESTED_AT_SWITCH, doubts.MODE_SPIKE]]


def test_the_third_latch_in_a_row_with_clk_high_shows_a_clock_that_idles_high():
    bench = Bench().show(1, 1, clk=1).show(1).show(1, 1, clk=1)
    assert bench.causes() == []
    assert bench.show(1, 1, clk=1).causes() == [causes.MODE_EVERY_LATCH] * 2
    assert [(x.mode, x.method) for x in bench.of("mode")[:2]] == [("short", 1), ("open", 1)]


@pytest.mark.parametrize("clk, under, extra", [(0, 1, 0), (0, 2, 1), (1, 1, 1), (1, 3, 3)])
def test_extra_clocks_under_le(clk, under, extra):
    bench = ready().latch(clk, under=under).show(0xFFFF, 0)
    assert [(w.cause, w.count) for w in bench.of("warning")] == [(causes.EXTRA_CLOCKS, extra)][
        :extra
    ]
    assert bench.doubts()[-1] == [doubts.MODE_EXTRA_CLOCKS][:extra]


def test_a_switch_in_the_middle_of_a_word():
    bench = ready().latch(oe=1).show(1, count=11, clk=1).show(0, oe=1).show(0x5A5F, 0)
    assert bench.doubts()[-1] == [doubts.MODE_IN_WORD]


def mode_is_known_after(begin):
    bench = Bench(bits=16, opens=4, chips=1)
    begin(bench)
    return doubts.MODE_STRAYS not in bench.show(0, oe=1).show(0x5A5F, 0).doubts()[-1]


def test_what_may_come_before_the_first_whole_burst():
    assert mode_is_known_after(lambda x: x.latch(high=100).latch(high=400))
    assert not mode_is_known_after(lambda x: x.latch(high=401).latch(high=100))
    assert mode_is_known_after(lambda x: x.latch(under=1))
    assert not mode_is_known_after(lambda x: x.latch(under=1).latch())
    assert not mode_is_known_after(lambda x: x.latch().latch(under=1))
    assert mode_is_known_after(lambda x: x.show(0, count=9))
    assert not mode_is_known_after(lambda x: x.show(0, count=7, under=1))
    assert not mode_is_known_after(lambda x: x.latch().show(0, count=9))
    assert mode_is_known_after(lambda x: x.show(0, count=8).show(0, count=7))


def spi_mode(edges, changes=10, delay=0, gap=GAP, before=None, **options):
    bench = before or Bench("shift", width=16, **options)
    bits = ("01" * 8)[: changes + 1]
    bench.take()
    bench.span("sdi-late", delay, edges).send(bits.ljust(16, bits[-1]), gap=gap).latch()
    return [event.cause for event in bench.take() if event.type == "warning"]


def test_the_signs_of_the_wrong_spi_mode():
    found = [causes.SPI_MODE]
    assert (spi_mode(8), spi_mode(7), spi_mode(11, 14)) == (found, [], [])
    assert (spi_mode(3, 3), spi_mode(2, 2)) == (found, [])
    assert (spi_mode(10, delay=15), spi_mode(10, delay=16)) == (found, [])
    assert (spi_mode(10, delay=10, gap=50), spi_mode(10, delay=10, gap=49)) == (found, [])
    # 15 ns are 0.75 samples, and the mean of 4 delays is good to a quarter of one.
    assert (spi_mode(4, 4, 1, rate=50_000_000), spi_mode(5, 5, 1, rate=50_000_000)) == (found, [])
    bench = Bench("shift", width=16)
    assert spi_mode(8, before=bench) == spi_mode(1, 1, before=bench) == found


def test_on_a_panel_the_wrong_spi_mode_is_the_clocks_phase():
    assert spi_mode(8, board=Board(own_memory=False, panel=True)) == [causes.CLOCK_PHASE]
    bench = Bench("shift", width=16)
    bench.chain.address(1, 1)
    assert spi_mode(8, before=bench) == [causes.CLOCK_PHASE]


def is_early(late, wait=GAP, pause=9 * GAP, chip="shift", sent=64):
    bench = Bench(chip, chips=64 // Bench(chip).record.width).send(1, sent - late).wait(-GAP // 2)
    bench.rise().wait(wait - GAP // 2).send(1, late).wait(pause - GAP).finish()
    return causes.EARLY_LATCH in bench.causes()


def test_the_signs_of_an_early_latch():
    assert is_early(5, wait=1251) and not is_early(5, wait=1252)
    assert is_early(5, pause=3001) and not is_early(5, pause=3000)
    assert is_early(32) and not is_early(33)
    assert is_early(1) and not is_early(1, chip="dm13c") and is_early(2, chip="dm13c")
    assert is_early(5, sent=40) and not is_early(5, sent=41) and not is_early(8, sent=40)
    assert not is_early(5, chip="mbi5026")


def test_ghosting_needs_an_output_that_may_be_on():
    assert Bench("mbi5026").show(0).span("ghost", 500).show(1).causes() == []
    assert Bench("mbi5026").show(1).span("ghost", 500).show(0).causes() == [causes.GHOSTING]


def test_a_bit_that_two_latches_tested_names_the_led_that_has_not_passed_before():
    bench = Bench("dm11c", bits=16, chips=2).show(0x5A5A, 0x0100, 0x0004, 0, oe=1)
    bench.show(0x0001, 0)
    bench.opens = 1 << 8
    (fault,) = bench.show(0x0001).show(0, count=8).show(0).of("fault")
    assert (fault.chip, fault.output) == (1, 0)
    assert fault.doubts[-1].numbers == {"chip": 0, "output": 0, "kind": "open", "row": None}


@pytest.mark.parametrize("latches, settled", [(64, True), (65, False)])
def test_only_so_many_latches_wait_for_one_readback(latches, settled):
    bench = ready().latch()
    for _ in range(latches):
        bench.latch(oe=1)
    stale = bench.show(0).of("latch")[2]
    assert (stale.words, stale.certain) == ([0xFFFB if settled else 0xFFFF], settled)


def test_a_mismatch_is_distrusted_until_both_levels_have_been_echoed():
    bench = ready().latch(oe=1).send(0x0004, reads=0xFFEF).latch()
    (warning,) = bench.of("warning")
    assert warning.numbers == {"bits": 1, "chip": 0, "output": 4, "only_lost_ones": True}
    assert bench.show(0x5A5F, 0).doubts() == [[doubts.EARLIER_MISMATCH], []]


@pytest.mark.parametrize("seen, found", [(7, False), (8, True)])
def test_a_cut_all_ones_test_is_still_read(seen, found):
    bench = Bench(chips=1, start=GAP).send("1" * seen, reads="0" * seen).latch()
    assert bench.send(0xFFFF, reads=0x7FFF).latch().doubts() == [[doubts.CUT_TEST]] * found


def test_a_stream_gives_a_whole_readback_at_a_pause_and_only_once():
    bench = ready(view=Stream()).latch().send(0, 8)
    bench.chain.pause()
    assert bench.of("fault") == []
    bench.send(0, 8).chain.pause()
    assert len(bench.of("fault")) == len(bench.latch().finish().of("fault")) == 1


def after_a_gap(before, lit):
    record = ShiftRecord(16)
    bench = Bench(bits=16, chips=1, record=record)
    before(bench)
    bench.chain.break_off(bench.now, 0, lit)
    assert bench.causes() == []
    return Bench(bits=16, opens=4, chips=1, record=record)


def test_the_record_outlives_a_gap():
    assert after_a_gap(lambda x: x.show(1), True).finish(lit=False).causes() == []
    assert after_a_gap(lambda x: x.show(1, oe=1), False).show(1).finish().causes() == []
    assert after_a_gap(lambda x: x, True).finish().causes() == [causes.NO_DATA]
    dark = after_a_gap(lambda x: x.show(1, oe=1), False).finish(lit=False)
    assert dark.causes() == [causes.OE_NEVER_LOW]


def test_the_mode_goes_on_after_a_gap_with_a_doubt():
    bench = after_a_gap(lambda x: x.show(0, under=1).show(0xFF00, 0), True).show(0x5A5F, 0)
    assert [fault.kind for fault in bench.of("fault")] == ["short"]
    assert bench.doubts() == [[doubts.MODE_AFTER_GAP]]
    assert bench.record.passed == {(None, "short"): 0xFF00, (None, None): 0x5A5B}


def test_the_clocks_under_a_floating_le_may_be_any_number():
    bench = Bench("shift").span("le-noise", count=9)
    bench.chain.clocks(range(MAX_BITS + 1), "1" * (MAX_BITS + 1), "", {})
    assert [(x.cause, x.count) for x in bench.show(1, count=8).of("warning")] == [
        (causes.LE_FLOATS, 9)
    ]


@pytest.mark.parametrize("reads, faults", [(0x00FB, 1), (0x01FB, 0)])
def test_a_readback_that_the_wrong_spi_mode_garbled_gives_no_fault(reads, faults):
    bench = ready().latch(oe=1).span("sdi-late", count=3).show(0x00FF).send(0, reads=reads).latch()
    assert bench.doubts() == [[doubts.SDI_ON_RISE]] * faults
