"""Bursts that are not the chain's length, and what that length is taken to be."""

import random

import pytest
from support.bench import GAP, Bench

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.shift.length import least_sent, measure_length
from ledtrace.core.shift.usual import UsualBurst
from ledtrace.core.shift.view import Board

MEMORY = Board(own_memory=True, panel=True)


def steady(chip="mbi5026", **options):
    return Bench(chip, **options).show(0x1234ABCD, 0x5A5A0FF0, count=32)


@pytest.mark.parametrize("pause, cause", [(3, causes.BIT_COUNT), (3.001, causes.SPARE_CLOCKS)])
@pytest.mark.parametrize("spare", [1, 3])
def test_spare_clocks_well_ahead_of_a_whole_burst_are_harmless(pause, cause, spare):
    bench = steady().send(1, spare).wait(round((pause - 1) * GAP)).show(0xC0DEF00D, count=32)
    assert bench.causes() == [cause]
    assert bench.of("latch")[-1].words == [0xF00D, 0xC0DE]
    assert bench.of("warning")[0].harmless == (cause is causes.SPARE_CLOCKS)


def test_a_spare_clock_after_the_data_is_not():
    bench = steady().send(0xC0DEF00D, 32).wait(9 * GAP).show(0, count=1)
    assert bench.causes() == [causes.BIT_COUNT]


@pytest.mark.parametrize(
    "before, sent, cause",
    [
        (0xFFFFFFFF, "0" * 33, causes.DARK_MISCOUNT),
        (0xFFFFFFFE, "0" * 31, causes.DARK_MISCOUNT),
        (0x00000001, "0" * 31, causes.BIT_COUNT),
        (0x00000000, "1" + "0" * 32, causes.BIT_COUNT),
    ],
)
def test_a_miscount_that_leaves_every_led_off_is_harmless(before, sent, cause):
    assert steady().show(before, count=32).show(sent).causes() == [cause]


def test_a_count_that_is_always_wrong_is_meant_even_in_the_dark():
    bench = Bench("mbi5026", chips=2).show(0, 0, 0, count=16)
    assert bench.causes() == [causes.CUT_START, causes.BIT_COUNT, causes.BIT_COUNT]


@pytest.mark.parametrize("rest, second", [(19, causes.SPLIT_BURST), (18, causes.BIT_COUNT)])
def test_two_parts_that_add_up_to_the_usual_burst(rest, second):
    bench = steady().show(0x1555, count=13).show(0x25555, count=rest)
    assert bench.causes() == [causes.BIT_COUNT, second]


def test_two_partial_updates_are_no_split_burst():
    assert steady().show(1, 2, count=16).causes() == [causes.BIT_COUNT] * 2


def test_the_messages_give_the_numbers():
    bench = steady().show(0x1555, count=13).show(0x25555, count=19).show(1, count=16)
    bench.show(1, count=40).send(0x2468D, 19).finish()
    seen = [warning.cause.seen(warning.numbers) for warning in bench.of("warning")]
    assert seen[0].startswith("13 clocks before the latch, but a chain of 2 chips of 16 bits takes")
    assert "middle of a word" in seen[0] and "too few words" in seen[2]
    assert "13 clocks before that pulse and the 19 after it add up to the usual 32" in seen[1]
    assert "The first 8 pass through" in seen[3] and seen[3].endswith("set --chips")
    assert seen[4].endswith("19 clocks and no latch after them; in the order sent: 0x48D1 0b101")


def test_only_the_first_words_of_a_long_unlatched_burst_are_shown():
    (warning,) = Bench("shift").send("00000001" * 17).finish().of("warning")
    assert warning.message.endswith("check its probe); in the order sent: " + "0x01 " * 16 + "...")


@pytest.mark.parametrize(
    "rest, later, cause",
    [
        (8 * GAP, 11, causes.CUT_START),
        (8 * GAP + 1, 11, causes.BIT_COUNT),
        (999 * GAP, 16, causes.CUT_START),
    ],
)
def test_a_short_first_burst_is_the_senders_only_if_it_never_does_better(rest, later, cause):
    def run(**how):
        return Bench(chips=1, start=rest, **how).show(5, count=11).show(5, count=later)

    assert run().causes()[0] is causes.CUT_START
    assert run(measured=run().chain.measured()).causes()[0] is cause


@pytest.mark.parametrize(
    "rest, clocks, settled", [(2 * GAP, 16, False), (2 * GAP + 1, 16, True), (99 * GAP, 8, False)]
)
def test_a_first_burst_settles_the_length_only_after_a_rest(rest, clocks, settled):
    assert Bench("shift", start=rest).show(1, count=clocks).record.length.settled == settled


@pytest.mark.parametrize("wait, stray", [(3 * GAP, False), (3 * GAP + 1, True)])
def test_a_first_clock_far_from_the_start_is_a_stray(wait, stray):
    bench = Bench(bits=16, opens=1, chips=1, start=wait).show("1").show(0)
    assert (doubts.STRAY_CLOCKS in bench.doubts()[0]) == stray


@pytest.mark.parametrize(
    "before, under, is_command", [(7, 3, True), (8, 3, False), (0, 31, True), (1, 31, False)]
)
def test_a_few_clocks_around_le_are_a_command(before, under, is_command):
    bench = Bench("sm16237", chips=3).show(1, count=48).send("1" * before).latch(under=under)
    assert bench.causes() == ([] if is_command else [causes.BIT_COUNT])


@pytest.mark.parametrize(
    "gaps, stray",
    [([3], False), ([3.001], True), ([9, 9], True), ([9, 9, 9], False), ([9, 9, 12], True)]
    + [([9] * 5 + [12], True), ([9] * 6 + [12], False)],
)
def test_a_few_first_clocks_are_strays_if_they_are_slow_and_not_steady(gaps, stray):
    bench = Bench(bits=16, opens=1, chips=1)
    for gap in [*gaps, 1]:
        bench.send("1", gap=round(gap * GAP))
    assert bench.latch().show(0).doubts() == [[doubts.STRAY_CLOCKS] * stray]


def test_a_pause_in_a_cut_burst_of_a_byte_or_more_makes_no_strays():
    bench = Bench(bits=16, opens=1, chips=1).send("1111").wait(9 * GAP).show("1111").show(0)
    assert bench.doubts() == [[]]


def test_clocks_after_the_last_latch_set_no_length():
    bench = Bench("mbi5026", start=GAP).show(7, count=16).send(1, 4000).finish()
    assert bench.record.length.bits == 16
    bench = Bench("mbi5026", bits=64).send(1, 40).finish()
    assert bench.record.length.bits == 0
    assert [readback.words for readback in bench.of("readback")] == [[None, 0, 0]]


def card(bench, bursts, rest=0):
    """The clock runs on at its pace through LE, which is high for the last clocks of a burst."""
    for clocks, under in bursts:
        bits = ("0" * clocks + "1010101111001101" * 2)[-clocks:]
        bench.send(bits[:-under]).wait(-GAP // 2).rise().wait(GAP // 2)
        bench.send(bits[-under:]).wait(-GAP // 2).fall(rest=GAP // 2 + rest)
    return bench


def test_a_clock_that_never_stops_is_learnt_to_pad_and_a_survey_knows_it_at_once():
    bursts = [(41, 1)] * 6 + [(25, 3), (42, 1)]
    learner = card(Bench("mbi5026"), bursts)
    assert learner.causes() == [causes.CUT_START] + [causes.BIT_COUNT] * 2
    bench = card(Bench("mbi5026", measured=learner.chain.measured()), bursts)
    assert bench.causes() == []
    assert [latch.words for latch in bench.of("latch")[:6]] == [[0xABCD, 0xABCD]] * 6


@pytest.mark.parametrize("bursts, rest", [([(41, 1)] * 6, GAP), ([(41, 1), (42, 1)] * 3, 0)])
def test_a_clock_that_pauses_or_a_count_that_varies_is_no_padding(bursts, rest):
    assert card(Bench("mbi5026"), bursts, rest).causes()[1:] == [causes.BIT_COUNT] * 5


def test_a_padded_burst_can_still_be_too_short():
    bench = card(Bench("mbi5026", chips=3), [(41, 1)] * 6)
    assert bench.causes().count(causes.BIT_COUNT) == 5


def test_chips_with_their_own_memory_get_no_rule_about_counts_or_light():
    bench = card(Bench("sm16237", board=MEMORY), [(25, 3), (41, 5), (43, 1), (17, 14)], 9 * GAP)
    bench.span("oe-low", 5).finish(lit=False)
    assert (bench.causes(), bench.record.length.bits) == ([], 32)


def test_a_named_chip_with_an_led_test_has_no_memory():
    bench = Bench(board=MEMORY, chips=1).show(1, 1, count=17).finish(lit=False)
    assert bench.causes() == [causes.BIT_COUNT, causes.BIT_COUNT, causes.OE_NEVER_LOW]


def test_a_ring_on_clk_excuses_only_its_own_burst():
    bench = steady(rate=24_000_000).span("clk-period", 2).span("clk-period", 3).show(1, count=33)
    bench.show(1, count=29)
    assert bench.causes() == [causes.LOST_CLOCKS, causes.BIT_COUNT]
    assert bench.doubts("latch")[-2] == [doubts.LOST_CLOCKS]


@pytest.mark.parametrize("gap, coarse", [(3, True), (4, False)])
def test_a_burst_of_three_samples_a_clock_makes_all_later_counts_doubtful(gap, coarse):
    bench = steady(rate=24_000_000)
    assert bench.chain.unknown_periods() == 4
    bench.span("clk-period", 3)
    assert bench.chain.unknown_periods() == 3
    bench.span("clk-period", 2).send(1, 32, gap).latch().show(1, count=29)
    assert bench.causes() == (
        [causes.SAMPLE_RATE, causes.LOST_CLOCKS] if coarse else [causes.BIT_COUNT]
    )
    assert bench.chain.unknown_periods() == (0 if coarse else 3)


def test_a_clock_at_exactly_half_the_sample_rate_loses_nothing():
    bench = steady(rate=24_000_000).span("clk-period", 2).span("clk-period", 4)
    assert bench.send(1, 32, gap=2).latch().finish().causes() == []


def usual_of(*lengths):
    return measure_length([("0" * clocks, "") for clocks in lengths], 8).usual


def test_the_usual_burst():
    assert usual_of(24, 16, 16, 17, 17, 17) == 16
    assert usual_of(32, 16) == 16  # the first may be cut
    assert usual_of(1, 16, 32) == usual_of(1, 32, 16) == 32  # a whole and a partial update
    assert usual_of(1, 32, 16, 48) == 16  # a shared bus


@pytest.mark.parametrize("rivals, usual", [(63, 8), (64, 16)])
def test_the_usual_burst_follows_the_last_few_dozen(rivals, usual):
    assert usual_of(1, *[8] * 500, *[16] * rivals) == usual


def test_what_is_kept_for_each_length_is_bounded():
    usual, pick = UsualBurst(), random.Random(1)
    for _ in range(300):
        usual.add(8 * pick.randrange(1, 750), False, 0)
    assert len(usual.state()) == 16
    for _ in range(200):
        usual.add(64, False, 0)
    assert usual.state() == ((64, 128),)


def test_firmware_sends_bytes_unless_the_chips_are_odd():
    assert [least_sent(width) for width in (8, 16, 12, 1)] == [8, 8, 12, 1]


@pytest.mark.parametrize("spare, cause", [(7, causes.SPARE_CLOCKS), (9, causes.BIT_COUNT)])
def test_a_few_clocks_too_many_in_the_first_burst_alone_are_from_start_up(spare, cause):
    bench = Bench("mbi5026", measured=steady().chain.measured())
    assert bench.show(0x1234ABCD, count=32 + spare).causes() == [cause]


def test_padded_bursts_have_to_come_in_a_row():
    bench = card(Bench("mbi5026"), [(32, 1), (41, 1), (41, 1)] * 3)
    assert not bench.chain.measured().padded
