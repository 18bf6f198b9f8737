"""Spells gathered in bulk are those that a plain walk through the tests finds."""

import random

import pytest
from support.led_tests import APART, BITS, as_run, history, places_of, read_out

from ledtrace.core.causes.shift_doubts import HURRIED, OE_UNPROBED
from ledtrace.core.events import Latch, ModeSwitch, Readback
from ledtrace.core.settings import configure
from ledtrace.core.timing import FOREVER, LONG_AGO
from ledtrace.diagnosis import spells as module
from ledtrace.diagnosis.results import LedResults

FIELDS = ("start", "first", "last", "before", "after", "any_passed", "witnessed")


def invented(pick, rows):
    """Each test's tick, row, kind, passes and failures. A kind of None is an echo, and no test."""
    flaky = {place: pick.choice([0.1, 0.5, 1]) for place in pick.sample(range(BITS), 5)}
    kind, tests = "short", []
    for number in range(1, pick.choice([5, 40, 200])):
        if pick.random() < 0.1:
            kind = "open" if kind == "short" else "short"
        lit = pick.getrandbits(BITS) & pick.getrandbits(BITS) & (2**BITS - 1 if number < 30 else ~6)
        failed = sum(1 << place for place, share in flaky.items() if pick.random() < share)
        failed = lit if pick.random() < 0.2 else lit & failed
        if pick.random() < 0.1:
            tests.append((APART * number, pick.choice(rows), kind, None, lit, 0))
        else:
            tests.append((APART * number, pick.choice(rows), kind, kind, lit & ~failed, failed))
    return tests


def events_of(test, mode_before, lane):
    start, row, mode, kind, passed, failed = test
    latch = Latch(start - 10, [], BITS, "low")
    latch.row, latch.lane_index = row, lane
    switch = [ModeSwitch(start - 10, start - 5, mode, 2)] if mode != mode_before else []
    read = read_out(start, passed, failed, kind, row, lane=lane, is_test=bool(kind))
    other_lane = read_out(start, 2**BITS - 1, 0, lane=0) if lane else []
    return [latch, *switch, *read, *other_lane]


def walked(tests):
    found, last_pass, any_passed = {}, {}, dict.fromkeys(["open", "short"], LONG_AGO)
    mode = "short"
    for start, row, new_mode, kind, passed, failed in tests:
        if new_mode != mode:  # the latch that switches may test in either mode
            mode, passed = new_mode, 0
        if kind is None:
            continue
        if passed:
            any_passed[kind] = start
        for place in places_of(passed):
            last_pass[row, kind, place] = start
            for spell in found.get((row, kind, place), []):
                spell["after"] = min(spell["after"], start)
        for place in places_of(failed):
            spells = found.setdefault((row, kind, place), [])
            if not spells or spells[-1]["after"] != FOREVER:
                before = last_pass.get((row, kind, place), LONG_AGO)
                spells.append({"start": start + BITS - 1 - place, "first": start, "before": before})
                spells[-1] |= {"after": FOREVER, "witnessed": 0}
            witnessed = min(spells[-1]["witnessed"] + bool(passed), 2)
            spells[-1] |= {"last": start, "any_passed": any_passed[kind], "witnessed": witnessed}
    return {led: spells[:8] for led, spells in found.items()}, any_passed


@pytest.mark.parametrize("seed", range(30))
def test_events_and_runs_in_any_batches(seed):
    pick = random.Random(seed)
    tests, lane = invented(pick, pick.choice([[None], [0, 1, 3]])), pick.choice([None, 1])
    results = LedResults(configure("dm11c", mode="short"), 2 if lane else 1, True)
    modes = ["short", *(test[2] for test in tests)]
    each = [events_of(test, mode, lane) for test, mode in zip(tests, modes, strict=False)]
    while each:
        batch = []
        for _ in range(pick.randint(0, 3)):
            count = pick.choice([1, 3, 90])
            part, each = [event for events in each[:count] for event in events], each[count:]
            for latch in [x for x in part if isinstance(x, Latch) and x.lane_index]:
                part.append(Latch(latch.start, [], BITS, "low"))
                part[-1].row, part[-1].lane_index = latch.row, 0
            batch += [as_run(part)] if part and pick.random() < 0.5 else part
        results.add(batch)
    spells = results.spells[lane or 0]
    found = {
        (*test, place): [{name: getattr(spell, name) for name in FIELDS} for spell in of_led]
        for test, leds in spells.of_leds.items()
        for place, of_led in leds.items()
    }
    assert (found, spells.any_passed) == walked(tests)
    highs = [(test[0], places_of(test[4])) for test in tests if test[4]]
    assert spells.first_high == (highs[0][0], highs[0][1][-1])
    assert spells.last_high == (highs[-1][0], highs[-1][1][0])
    counts = [seen.count for seen in results.failures.of_leds.values()]
    assert sum(counts) == sum(test[5].bit_count() for test in tests)


def test_an_sdo_that_is_never_high():
    (spells,) = history(([], [3]), ([], [3]))[0].spells
    assert (spells.first_high, spells.last_high) == (None, None)


@pytest.mark.parametrize("in_one_batch", [True, False])
def test_a_spell_has_the_fewest_doubts_of_its_faults(in_one_batch):
    results = LedResults(configure("dm11c"), 1, True)
    doubts = [(HURRIED, OE_UNPROBED), (HURRIED,), (HURRIED, OE_UNPROBED)]
    batches = [read_out(APART * n, 1, 8, doubts=each) for n, each in enumerate(doubts, 1)]
    for batch in [sum(batches, [])] if in_one_batch else batches:
        results.add(batch)
    (spell,) = results.spells[0].of_leds[None, "open"][3]
    assert (spell.doubts, spell.row, spell.kind, spell.place) == ((HURRIED,), None, "open", 3)


def test_words_that_are_unknown_or_missing_pass_nothing():
    results = LedResults(configure("dm11c"), 1, True)
    results.add([Readback(100, 110, [None, 2], True), Readback(200, 210, [4], None)])
    (spells,) = results.spells
    assert (spells.first_high, spells.last_high) == ((100, 9), (200, 2))
    assert spells.any_passed["open"] == 100


def test_nothing_is_gathered_without_sdo():
    results = LedResults(configure("dm11c"), 1, False)
    results.add(read_out(100, 1, 2))
    assert not results.spells[0].of_leds


def test_the_room_for_leds_is_shared_by_all_tests(monkeypatch):
    assert module.MOST_LEDS == 512 * 64
    monkeypatch.setattr(module, "MOST_LEDS", 3)
    (spells,) = history(([0], [4, 5]), ([0], [4, 6, 7]), ([0], [4, 9]))[0].spells
    assert sorted(spells.of_leds[None, "open"]) == [4, 5, 7]
    assert spells.of_leds[None, "open"][4][0].last == 300
