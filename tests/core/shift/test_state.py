"""What the chip layer promises a fast path: its state, and what it may pass over."""

import random

import pytest
from support.bench import GAP, Bench, text

from ledtrace.core.shift.burst import Burst
from ledtrace.core.timing import FOREVER

# Each is what a latch has out of the ordinary.
ODDITIES = [
    {"count": 8}, {"count": 24}, {"count": 17}, {"count": 0}, {"clk": 1}, {"under": 1}, {"oe": 1},
    {"high": 5}, {"span": "sdi-tie"}, {"span": "ghost"}, {"span": "oe-tie"}, {"opens": 0x24},
    {"word": 0}, {"word": 0xFFFF},
]  # fmt: skip


def step(bench, count=16, word=0x5A5F, span=None, opens=4, **how):
    bench.opens = opens
    if span:
        bench.span(span)
    bench.send(text(word, count)).latch(**how)
    return [
        (event.type, getattr(event, "cause", None), getattr(event, "doubts", None))
        for event in bench.take()
    ]


@pytest.mark.parametrize("chip", ["dm11c", "mbi5026", "shift"])
@pytest.mark.parametrize("seed", range(6))
def test_equal_states_answer_equal_latches_alike(chip, seed):
    pick, bench = random.Random(seed), Bench(chip, bits=16)
    kinds = [{}, {}, *pick.sample(ODDITIES, 3)]
    for _ in range(70):
        step(bench, word=pick.getrandbits(16), oe=1)
    answers, repeats, sent = {}, 0, ""
    for _ in range(250):
        kind = pick.choice(kinds)
        state, register = bench.chain.state(), bench.register
        answer = step(bench, **kind), bench.chain.state()
        key = (state, register, sent, str(kind))
        sent = (sent + text(kind.get("word", 0x5A5F), kind.get("count", 16)))[-16:]
        sent = (sent + "0" * kind.get("under", 0) * (chip != "dm11c"))[-16:]
        if state is not None:
            repeats += key in answers
            assert answers.setdefault(key, answer) == answer
    assert repeats > 10


def test_there_is_no_state_at_the_start_or_within_a_pulse():
    bench = Bench(bits=16)
    assert bench.chain.state() is None
    assert bench.latch().chain.state() is None  # the lines may still be floating
    assert bench.show(1).chain.state() is not None
    assert bench.send(1).rise().chain.state() is None
    bench.fall().send(1).chain.pause()
    assert bench.chain.state() is None


def test_how_much_time_matters():
    assert Bench("dm13c").chain.horizon() == 99
    assert Bench("shift").chain.horizon() == 42
    assert [Bench("dm13c").chain.shortest_train(clocks) for clocks in (2, 3, 11)] == [0, 79, 399]
    assert Bench("dm13c", rate=50_000_000).chain.shortest_train(11) == 0


def test_a_skip_stops_where_the_survey_did():
    surveyed = Bench(bits=16).show(0xFFFF, 0xFFFF, 0xFFFF)
    bench = Bench(bits=16, measured=surveyed.chain.measured()).show(0xFFFF)
    assert (bench.chain.most_skipped(), bench.chain.listens()) == (32, False)
    bench.chain.skip(32, bench.now, bench.now + GAP, "1" * 48, "1" * 48, Burst())
    assert (bench.chain.most_skipped(), bench.chain.listens()) == (FOREVER, True)


def test_a_skip_leaves_the_register_and_the_times_as_the_last_latch_did():
    bench = Bench(chips=1).show(1, 2, oe=1)
    assert bench.chain.bits_kept() == 1024
    bench.chain.skip(160, bench.now - GAP, bench.now - 5, text(0xABCD, 16), "", Burst())
    bench.show(0x12, count=8, oe=1)
    assert bench.of("latch")[-1].words == [0xCD12]
    assert [x["name"] for x in bench.of("warning")[0].limits] == ["LE hold"]
