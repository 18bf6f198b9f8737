"""Warnings counted one by one, or in runs, against a plain count."""

import random
from collections import Counter
from types import SimpleNamespace

import pytest
from support.led_tests import as_run

from ledtrace.core.causes import shift
from ledtrace.core.causes.common import TIMING
from ledtrace.core.events import DecodeWarning, Latch
from ledtrace.core.timing import Limit
from ledtrace.diagnosis import warned as module
from ledtrace.diagnosis.cases import Cases
from ledtrace.diagnosis.warned import Warned

# Every third latch is replaced in the dark. Latch n is at tick 100 n + 50.
BLANKING = SimpleNamespace(never_shown=lambda ticks: ticks // 100 % 3 == 0)
SHARES = {shift.GLITCH: 0.06, shift.EXTRA_CLOCKS: 0.06, shift.BIT_COUNT: 0.5, shift.GHOSTING: 0.3}


def warning(cause, start, length=1, lane=None, count=1):
    made = DecodeWarning(start, start + length, cause.code, "", count)
    made.cause, made.lane_index = cause, lane
    return made


def plainly_counted(warnings):
    """A warning's step is the count of latches before it."""
    totals = {}
    for each in warnings:
        near = frozenset(
            other.cause
            for other in warnings
            if other.cause.local
            and other.lane_index in (None, each.lane_index or 0)
            and abs((other.start + 50) // 100 - (each.start + 50) // 100) <= 2
        )
        unseen = each.cause is shift.BIT_COUNT and each.end // 100 % 3 == 0
        totals.setdefault((each.cause, None, each.lane_index, near, unseen), []).append(each)
    return {topic: summed(alike) for topic, alike in totals.items()}


def summed(alike):
    longest = max(x.end - x.start for x in alike)
    return (
        alike[0].start,
        alike[0].end,
        sum(x.count for x in alike),
        len(alike),
        longest,
        alike[-1].start,
    )


def summary(cases):
    return cases.first.start, cases.first.end, *cases[1:5]


@pytest.mark.parametrize("seed", range(20))
def test_events_and_runs_in_any_batches(seed):
    pick, warned, everything, step = random.Random(seed), Warned(2, BLANKING), [], 0
    while step < 60:
        count = pick.choice([1, 2, 9, 20])
        latches = [Latch(100 * n + 50, [], 8, None) for n in range(step, step + count)]
        warnings = [
            warning(cause, latch.start + offset, pick.randint(1, 9), pick.choice([None, 0, 1]), n)
            for latch in latches
            for n, (cause, offset) in enumerate(zip(SHARES, (-20, 0, -10, 10), strict=True), 1)
            if pick.random() < SHARES[cause]
        ]
        warnings.sort(key=lambda each: each.start)
        if pick.random() < 0.6:
            run = as_run(latches + warnings, rate=1000)
            warned.add_run(run, [x for x in run.repeats if x.event.type == "warning"], step)
        else:
            for each in warnings:
                each.time = each.start / 1000
                warned.add(each, [(each.start + 50) // 100] * 2)
        step += count
        everything += warnings
        warned.settle([step, step])
    found = warned.by_topic()
    assert {tuple(x): summary(cases) for x, cases in found.items()} == plainly_counted(everything)
    assert all(cases.first.time == cases.first.start / 1000 for cases in found.values())
    assert warned.events(shift.BIT_COUNT) == Counter(x.code for x in everything)["bit-count"]


def test_each_lane_has_its_own_steps():
    warned = Warned(2, BLANKING)
    warned.add(warning(shift.GHOSTING, 10, lane=1), [50, 3])
    warned.settle([60, 5])
    warned.add(warning(shift.GLITCH, 20), [60, 5])
    assert {x.near for x in warned.by_topic() if x.lane_index} == {frozenset([shift.GLITCH])}


def test_what_is_kept_is_bounded():
    warned = Warned(1, BLANKING)
    for step in range(50):
        warned.add(warning(shift.GLITCH, step), [step])
        warned.settle([step])
    assert (len(warned._waiting), warned._local[shift.GLITCH, 0]) == (3, [45, 46, 47, 48, 49])
    assert module._MOST_WAITING == 4096


def test_a_timing_warning_is_counted_for_each_limit():
    high, low = Limit("clk-high", "high", 15, None, ""), Limit("clk-low", "low", 15, 30, "")
    warned, latches = Warned(1, BLANKING), [Latch(100 * n, [], 8, None) for n in range(9)]
    repeated = [warning(TIMING, 100 * n + 10, count=5) for n in range(4)]
    single = warning(TIMING, 1000, count=1)
    for each in repeated:
        each.numbers = {
            "breaches": [
                SimpleNamespace(limit=high, count=2, worst_ns=9),
                SimpleNamespace(limit=low, count=3, worst_ns=40),
            ]
        }
    single.numbers = {"breaches": [SimpleNamespace(limit=high, count=1, worst_ns=12)]}
    run = as_run(latches + repeated)
    warned.add_run(run, [x for x in run.repeats if x.event.type == "warning"], 0)
    warned.add(single, [9])
    broken = {limit: (x.cases, x.events, x.worst_ns) for limit, x in warned.broken.items()}
    assert broken == {high: (9, 5, 9), low: (12, 4, 40)}
    assert (warned.by_code["timing"].cases, warned.broken[low].first.time) == (21, None)
    assert {topic.limit for topic in warned.by_topic()} == {high, low}


def test_of_two_first_cases_at_one_tick_the_earlier_told_stays():
    earlier, later = (Cases(warning(shift.GLITCH, 5), 1, 1, 1, 5) for _ in range(2))
    total = later.plus(earlier)
    assert total.first is earlier.first and (total.worst_ns, earlier.worst_ns) == (0, 0)
