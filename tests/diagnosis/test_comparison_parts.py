"""The thresholds of a comparison, each at both sides of its edge."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from ledtrace.core.events import Latch
from ledtrace.core.one_wire.record import Mean, OneWireRecord, Widths
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.diagnosis.commands.sent import Command, Commands, Step
from ledtrace.diagnosis.commands.words import CommandWords
from ledtrace.diagnosis.comparison import commands, shift_bus
from ledtrace.diagnosis.comparison.compare import _has_commands
from ledtrace.diagnosis.comparison.one_wire import compare_one_wire
from ledtrace.diagnosis.comparison.result import Comparison, Range
from ledtrace.diagnosis.comparison.side import Side, common_lanes
from ledtrace.diagnosis.comparison.sightings import Sightings
from ledtrace.diagnosis.comparison.traffic import Clock, Traffic
from ledtrace.survey.stretch import Stretch

NS = Timebase(10**9)


def compared(topic, a, b):
    result = Comparison("a", "b")
    topic(a, b, result)
    return result


def topics(topic, a, b):
    return [difference.topic for difference in compared(topic, a, b).differences]


def clock_of(gaps, data_after=(), high=5, first=100):
    rises = first + np.cumsum([0, *gaps])
    edges = np.column_stack([rises, rises + high]).ravel()
    data = np.sort(rises[: len(data_after)] + np.array(data_after, int))
    traffic = Traffic()
    lines = {"clk": [edges], "sdi": [data]}
    traffic.watch(Stretch(10, edges[-1] + 1, {"clk": [0], "sdi": [0]}, lines, fresh=True))
    return traffic.clock(slack=1)


def test_the_clocks_period_leaves_pauses_out():
    assert clock_of([20] * 6) is None
    assert clock_of([20] * 7) == Clock(20, Range(20 - 1 / 7, 20 + 1 / 7), None, None, 20, 90)
    assert clock_of([20] * 9 + [30]).period == 21 and clock_of([20] * 9 + [31]).period == 20
    assert clock_of([20] * 9 + [60]).idle is None and clock_of([20] * 9 + [61]).idle == 0


def test_the_phase_is_a_mean_round_the_circle():
    assert clock_of([20] * 9, [10] * 7).phase is None
    assert clock_of([20] * 9, [5] * 8).phase == pytest.approx(0.25)
    assert clock_of([20] * 9, [18, 0] * 4).phase == pytest.approx(0.95)
    assert clock_of([20] * 9, [0, 7] * 4).phase is None
    assert clock_of([20] * 9, [0, 6] * 4).phase == pytest.approx(0.15)


def clocked(period=100, phase=0.5, idle=0, timebase=NS):
    clock = Clock(period, Range(period, period), phase, idle, 0, 0)
    return SimpleNamespace(clock=clock, timebase=timebase, sample=1)


def test_how_far_clocks_must_differ():
    compare = shift_bus.compare_clocks
    assert topics(compare, clocked(), clocked(104.9)) == []
    assert topics(compare, clocked(105.1), clocked()) == ["clock-rate"]
    assert topics(compare, clocked(phase=0.9), clocked(phase=0.19)) == []
    (phase,) = compared(compare, clocked(phase=0.9), clocked(phase=0.211)).differences
    assert (phase.a, phase.b) == (0.9, 0.21)
    assert "as CLK rises in A, and 21% of a period after CLK rises in B" in phase.message
    assert topics(compare, clocked(2, phase=0), clocked(2, phase=0.5)) == []
    assert topics(compare, clocked(phase=None, idle=None), clocked(phase=0, idle=1)) == []
    (idle,) = compared(compare, clocked(), clocked(idle=1)).differences
    assert (idle.topic, idle.a, idle.b) == ("clock-phase", "low", "high")
    no_rate = compared(compare, clocked(timebase=None), clocked(200))
    assert no_rate.alike == ["clock-phase"] and "--samplerate" in no_rate.not_compared[0]


@pytest.mark.parametrize(
    "a, b, differs",
    [
        ({0: 9, 3: 1}, {3: 9, 0: 1}, True),
        ({0: 8, 3: 1}, {3: 9}, False),
        ({0: 9}, {3: 8, 0: 1}, False),
        ({0: 2, 1: 1, 2: 1}, {3: 2, 4: 1, 5: 1}, False),
        ({0: 3, 1: 1, 2: 1}, {3: 2, 4: 1, 5: 1}, True),
        ({0: 2, 1: 1, 2: 1}, {3: 3, 4: 1, 5: 1}, True),
        ({}, {3: 9}, False),
    ],
)
def test_counts_differ_only_if_they_are_each_senders_own(a, b, differs):
    sides = [SimpleNamespace(traffic=SimpleNamespace(under_le=Counter(x))) for x in (a, b)]
    assert bool(topics(shift_bus.compare_latches, *sides)) == differs


def strip(zero=300, resets=(100_000,), lengths=(112,), gains=(0xF840,), lanes=("DIN",)):
    record = OneWireRecord()
    record.widths = Widths(Mean(zero, 9, zero, zero), None, None)
    for ticks in resets:
        record.add_reset(ticks)
    for tally, values in ((record.lengths, lengths), (record.gain_words, gains)):
        for value in values:
            tally.add(value)
    decoding = SimpleNamespace(
        records=[record] * len(lanes), settings=configure("sm16813ph"), lanes=lambda: list(lanes)
    )
    return SimpleNamespace(decoding=decoding, timebase=NS)


@pytest.mark.parametrize(
    "a, b, expected, skipped",
    [
        ({}, {"zero": 314}, [], 0),
        ({}, {"zero": 316}, ["widths"], 0),
        ({}, {"resets": [115_002]}, [], 0),
        ({}, {"resets": [115_003]}, ["reset"], 0),
        ({"resets": [50_000, 200_000]}, {}, [], 0),
        ({}, {"resets": []}, [], 1),
        ({}, {"lengths": [136, 136, 112]}, [], 0),
        ({}, {"lengths": []}, [], 1),
        ({}, {"gains": []}, [], 0),
        ({}, {"gains": [0x1110, 0x2220]}, ["gain"], 0),
        ({"gains": [0x1110, 0x3330]}, {"gains": [0x1110, 0x2220]}, [], 0),
        ({"gains": [0x4440, 0x3330]}, {"gains": [0x1110, 0x2220]}, [], 1),
    ],
)
def test_how_far_strips_must_differ(a, b, expected, skipped):
    result = compared(compare_one_wire, strip(**a), strip(**b))
    assert [each.topic for each in result.differences] == expected
    assert len(result.not_compared) == skipped


def test_lanes_are_paired_by_name_or_else_in_order():
    def pairs(a, b):
        return common_lanes(strip(lanes=a), strip(lanes=b))

    assert pairs("RGB", "BR") == [(0, 1), (2, 0)]
    assert pairs("RG", "XRY") == pairs("RR", "RR") == [(0, 0), (1, 1)]
    (_, second) = compared(compare_one_wire, strip(lanes="XY"), strip(400, lanes="YX")).differences
    assert second.message == "A zero is high for 300 ns in A, and 400 ns in B (lane Y)"


@pytest.mark.parametrize(
    "change, expected",
    [
        ({}, False),
        ({"clocks": 63}, True),
        ({"clocks": 14, "under": 14}, False),
        ({"oe": 0}, True),
        ({"oe": 0, "oe_edges": 1}, False),
        ({"row": 3}, True),
        ({"row": None}, False),
        ({"le": 1}, True),
        ({"le": 1, "first_rise": 501}, False),
    ],
)
def test_the_signs_of_a_start_in_mid_traffic(change, expected):
    how = {"clocks": 64, "under": 0, "oe": 1, "oe_edges": 2, "row": 2, "le": 0, "first_rise": 500}
    how = SimpleNamespace(**how | change)
    latch = Latch(0, [], how.clocks, None)
    latch.le_clocks, latch.row = how.under, how.row
    opening = Stretch(0, 9, {"oe": [how.oe], "le": [how.le]}, {"oe": [np.arange(how.oe_edges)]})
    side = SimpleNamespace(
        traffic=SimpleNamespace(first_latch=latch, opening=opening, bursts=Counter({64: 9, 70: 1})),
        clock=Clock(10, Range(10, 10), None, None, 500, how.first_rise),
        facts=SimpleNamespace(panel=SimpleNamespace(scan=lambda: SimpleNamespace(order=(3, 2)))),
    )
    assert Side.starts_in_mid_traffic(side) == expected


def test_one_word_in_place_of_another_differs_though_each_came_once():
    def seen(*words):
        return Sightings([(9, Command(4, ((word,),))) for word in words], 20, 0, False)

    first = Command(4, ((1,),))
    assert commands._is_rewritten(first, seen(1), seen(2))
    assert not commands._is_rewritten(first, seen(1), seen())
    assert not commands._is_rewritten(first, seen(1, 3), seen(2))


def sent(*latches, lanes=1):
    found = Commands(lanes, 16)
    for start, (under, clocks, words) in enumerate(latches):
        latch = Latch(start, words, clocks, None)
        latch.le_clocks = under
        found.add([latch])
    return found


def test_a_command_carries_words_if_half_the_chain_was_clocked():
    steps = sent(
        (11, 31, [1, 2, 3, 4]), (12, 32, [1, 2, 3, 4]), (13, 15, [7]), (14, 16, [7])
    ).steps()
    assert [step.command.words for step in steps] == [(), ((1, 2),), (), ((7,),)]
    (long,) = sent((11, 640, list(range(40)))).steps()
    assert long.command.words == (tuple(range(32)),) and not long.command.is_cut
    assert sent((11, 64, [1, None])).steps()[0].command.is_cut


def test_the_commands_kept_are_bounded():
    latches = [(4 + n % 2, 16, [n]) for n in range(4100)]
    assert not sent(*latches[:4095]).is_full
    full = sent(*latches)
    assert full.is_full and sum(step.times for step in full.steps()) == 4096
    assert full.by_clocks == {4: (0, 2050), 5: (1, 2050)}


def test_a_long_write_is_shortened_in_words():
    words = CommandWords(["SDI"], 8)
    assert words.of_step(Step(Command(2, (tuple(range(8)),)), 1)).endswith("0x06 0x07")
    assert words.of_step(Step(Command(2, (tuple(range(9)),)), 1)).endswith("0x07 ...")


def test_the_idle_level_is_the_one_in_the_middle_of_a_rest():
    rises = np.cumsum([10] + [20] * 9 + [200])
    falls = np.append(rises[:-2] + 5, [rises[-2] + 195, rises[-1] + 5])
    traffic = Traffic()
    lines = {"clk": [np.column_stack([rises, falls]).ravel()], "sdi": [rises[:0]]}
    traffic.watch(Stretch(0, 1000, {"clk": [0], "sdi": [0]}, lines, fresh=True))
    assert traffic.clock(slack=1).idle == 1
    after_a_gap = {"clk": [np.arange(2000, 3000)], "sdi": [rises[:0]]}
    traffic.watch(Stretch(1990, 3000, {"clk": [0], "sdi": [0]}, after_a_gap, fresh=True))
    assert traffic.clock(slack=1).period == 20


def test_data_that_moves_before_the_first_clock_has_no_phase():
    assert clock_of([20] * 9, [-3] + [5] * 7).phase is None


def test_commands_are_for_chips_of_sixteen_outputs():
    def side(bits):
        record = SimpleNamespace(length=SimpleNamespace(bits=bits))
        facts = SimpleNamespace(commands=sent((11, bits, [1]), (0, bits, [2]), (0, bits, [3])))
        decoding = SimpleNamespace(records=[record])
        return SimpleNamespace(facts=facts, decoding=decoding, decode=lambda: None)

    assert _has_commands(side(32)) and not _has_commands(side(24))


def test_a_plain_latch_is_data_beside_the_commonest_too():
    steps = sent((0, 16, [1]), (1, 16, [2]), (1, 16, [3])).steps()
    assert steps == [(Command(0, None), 1), (Command(1, None), 2)]


def test_changed_bits_are_named_after_a_write_that_has_no_twin():
    in_a, in_b = [Command(11, ((1,),)), Command(12, ((4,),))], [Command(12, ((0,),))]
    assert commands._changed_bits(in_a, in_b) == [
        "The words with 12 clocks under LE differ in bit 2"
    ]
