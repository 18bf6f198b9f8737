"""Failed tests judged by the whole capture, from made-up results."""

import pytest
from support.led_tests import history, mask, places_of

from ledtrace.core.causes.leds_doubts import MAY_BE_INVERTED, OFTEN_MISMATCHED
from ledtrace.core.causes.shift_doubts import HURRIED, NO_WITNESS, OE_UNPROBED, SDO_LOW, SUPPLY
from ledtrace.core.timing import FOREVER, LONG_AGO
from ledtrace.diagnosis import failures, outage_signs, outages
from ledtrace.diagnosis.hindsight import Context, Hindsight
from ledtrace.diagnosis.leds import LedMap, as_flags, by_chip

OPEN = failures.Test(0, None, "open")
CONTEXT = Context(least_width=8, has_unmapped_rows=False, readbacks=6, mismatches=0)
WORKS = ([0, 8, 16, 24, 31], [])


def judged(*tests, context=CONTEXT, **more):
    results, record = history(*tests, **more)
    return Hindsight(results, 0, record, context)


def blamed(lane):
    return {name: places_of(x) for name, x in lane.blame(None, "open")._asdict().items() if x}


def among_others(*failed, passed=()):
    return [*WORKS[0], *passed], failed


def cleared(*tests, **more):
    return blamed(judged(*tests, **more)).get("in_outage", [])


def test_each_led_has_one_blame():
    assert blamed(judged(among_others(3))) == {"certain": [3]}
    assert blamed(judged(among_others(3), doubts=[HURRIED])) == {"suspect": [3]}
    assert blamed(judged(among_others(3), doubts=[SUPPLY["open"]])) == {"with_chip": [3]}
    assert blamed(judged(([0, 31], [8, 9, 10, 11, 20]))) == {
        "certain": [20],
        "with_chip": [8, 9, 10, 11],
    }
    assert blamed(judged(among_others(3, 4), unused="0:4")) == {"certain": [3]}
    assert judged(among_others(3)).blame(None, "short") == (0, 0, 0, 0)


def test_the_chain_reaches_as_far_as_a_fault_in_whole_chips():
    results, record = history(([0], [17]))
    for bits, size in ((8, 24), (24, 24), (25, 32)):
        record.length = record.length._replace(bits=bits)
        assert Hindsight(results, 0, record, CONTEXT).size == size
    results.spells.append(results.spells[0])
    record.length = record.length._replace(bits=8)
    assert Hindsight(results, 1, record, CONTEXT).size == 8


def test_a_doubt_for_want_of_a_witness_is_added_last():
    lane = judged(([], [3]), among_others(5))
    assert lane.doubts(OPEN, 3, (HURRIED,)) == (HURRIED, NO_WITNESS)
    assert (lane.doubts(OPEN, 5, (HURRIED,)), lane.doubts(OPEN, 5, ())) == ((HURRIED,), ())


@pytest.mark.parametrize("wrong, readbacks, often", [(2, 6, True), (2, 7, False), (1, 1, False)])
def test_mismatches_in_a_third_of_the_readbacks(wrong, readbacks, often):
    context = CONTEXT._replace(mismatches=wrong, readbacks=readbacks)
    lane = judged(among_others(3), context=context)
    assert lane.doubts(OPEN, 3, ()) == (OFTEN_MISMATCHED,) * often
    assert list(blamed(lane)) == ["suspect" if often else "certain"]
    with_outage = judged(among_others(3), among_others(3), ([], [8, 16]), context=context)
    assert blamed(with_outage)["certain"] == [3]


@pytest.mark.parametrize(
    "passed, failed, proved, inverted",
    [
        (2, 6, False, True),
        (1, 5, False, False),
        (3, 8, False, False),
        (3, 9, False, True),
        (2, 6, True, False),
    ],
)
def test_three_in_four_failing_on_constant_data(passed, failed, proved, inverted):
    results, record = history((range(passed), range(passed, passed + failed)))
    record.length = record.length._replace(proved=proved)
    doubts = Hindsight(results, 0, record, CONTEXT).doubts(OPEN, passed, ())
    assert doubts == (MAY_BE_INVERTED,) * inverted


# Outages. test_outages.py has them on whole boards.


def test_leds_of_unmapped_rows_may_change_together():
    tests = [among_others(passed=[3, 12]), among_others(3, 12), among_others(passed=[3, 12])]
    unmapped = CONTEXT._replace(has_unmapped_rows=True)
    assert cleared(*tests, *tests) == cleared(*tests, context=unmapped) == [3, 12]
    assert cleared(*tests, *tests, context=unmapped) == []


def test_another_cause_for_all_the_failures_stands_in_its_place():
    tests = [([], [3, 12]), WORKS]
    assert cleared(*tests, doubts=[SDO_LOW, OE_UNPROBED]) == [3, 12]
    assert cleared(*tests, doubts=[HURRIED]) == []


def test_so_does_an_sdo_or_a_chip_that_never_worked():
    results, record = history(([], [3, 12]))
    assert Hindsight(results, 0, record, CONTEXT).outages.spells
    record.sdo_levels = {"0"}
    assert not Hindsight(results, 0, record, CONTEXT).outages.spells
    assert cleared(([], [1, 2, 3, 4]), ([8], [])) == []
    assert cleared(([], [1, 2, 3, 4, 12]), ([8], [])) == [1, 2, 3, 4, 12]


def test_passes_that_were_not_sound_do_not_part_a_spell():
    results, record = history(([0], [3]), ([0, 3], []), ([], [3]), ([0], []), doubts=[HURRIED])
    for sound, count in (({}, 1), ({(None, "open"): 8}, 2), ({(None, None): 8}, 2)):
        record.passed = sound
        (spells,) = outages._each_led(results.spells[0], record)
        assert len(spells) == count
    whole = outages._joined(spells)
    assert (whole.start, whole.first, whole.last, whole.any_passed) == (128, 100, 300, 200)
    assert (whole.before, whole.after, whole.witnessed) == (LONG_AGO, FOREVER, 1)


def test_silence_is_by_the_order_in_which_places_are_read():
    assert cleared(([20], [21, 22, 23]), WORKS) == [21, 22, 23]
    assert cleared(([22], [20, 21, 23]), WORKS) == []
    assert cleared(WORKS, ([20], [17, 18, 19])) == [17, 18, 19]
    assert cleared(WORKS, ([18], [17, 19, 20])) == []


def test_leds_begin_together_if_one_moment_lies_between_each_pass_and_failure():
    """Place 25 is read before places 12 and 3 of the same test."""
    good = among_others(passed=[3, 12, 25])
    assert cleared(good, among_others(3, 12, passed=[25]), among_others(3, 12, 25)) == [3, 12, 25]
    assert cleared(good, among_others(25, passed=[3, 12]), among_others(3, 25, passed=[12])) == []


def test_and_cease_together_likewise():
    bad = among_others(3, 12, 25)
    assert cleared(bad, among_others(25, passed=[3, 12]), among_others(passed=[25])) == [3, 12, 25]
    assert (
        cleared(bad, among_others(3, passed=[25]), among_others(3, 12), among_others(passed=[3]))
        == []
    )


def test_an_led_that_never_passed_is_in_a_sag_only_between_its_passes():
    good, bad = among_others(passed=[10, 12, 14]), among_others(10, 12, 14)
    for place, is_inside in ((9, True), (11, False)):
        first = among_others(place, passed=[10, 12, 14])
        assert (place in cleared(first, bad, good)) == is_inside
    for place, is_inside in ((15, True), (13, False)):
        last = among_others(place, passed=[10, 12, 14])
        assert (place in cleared(good, bad, last)) == is_inside


def test_a_spell_must_hold_a_test_of_the_outage_to_span_it():
    dark = ([], [8, 16])
    assert cleared(WORKS, ([], [8, 16, 3]), WORKS, ([], [3]), WORKS) == [3, 8, 16]
    assert cleared(WORKS, dark, WORKS, ([], [3]), WORKS) == [8, 16]
    assert cleared(WORKS, ([], [3]), WORKS, dark, WORKS) == [8, 16]
    assert not outage_signs._any_between([5], 5, 9) and not outage_signs._any_between([9], 5, 9)


def test_a_failure_is_next_only_to_tests_that_no_led_passed():
    good = among_others(passed=[3, 10, 12, 14])
    sag = among_others(10, 12, 14)
    tests = [good, among_others(3, passed=[10, 12, 14]), among_others(passed=[10, 12, 14])]
    assert cleared(*tests, sag, among_others(passed=[10, 12, 14])) == [10, 12, 14]


def test_where_outages_come_and_go_a_single_failure_is_one_more():
    good, dropout = among_others(passed=[3, 10, 12]), among_others(10, 12, passed=[3])
    once = among_others(3, passed=[10, 12])
    assert cleared(good, dropout, good, once, good) == [3, 10, 12]
    assert cleared(good, dropout, good, once, once, good) == [10, 12]
    assert cleared(good, dropout, good, once, good, once, good) == [10, 12]
    assert cleared(good, dropout, good, once) == [10, 12]
    assert cleared(dropout, good, once, good) == [10, 12]


# The map.


def test_each_state_and_its_count():
    results, record = history(([0, 1, 8, 31], [3]), unused="0:7")
    record.passed |= {(None, "short"): mask(0, 3, 4), (None, None): mask(5)}
    leds = LedMap([None], [Hindsight(results, 0, record, CONTEXT)], [None])
    (strand,) = leds.each_strand()
    found = {state: places_of(x) for state, x in strand.by_state().items() if state != "untested"}
    assert {state: x for state, x in found.items() if x} == {
        "unused": [7],
        "open": [3],
        "healthy": [0],
        "half": [1, 4, 5, 8, 31],
    }
    assert (leds.counts()["untested"], sum(leds.counts().values()), leds.width) == (24, 32, 8)
    assert strand.states().shape == (4, 8) and strand.passed("short") == mask(0, 3, 4)
    record.sdo_levels = {"1"}
    assert strand.passed("short") == 0


def test_the_rows_are_those_scanned_or_tested():
    results, record = history()
    record.kept[5, "open"], record.failed[2, "short"] = 1, 1
    leds = LedMap(["A", "B"], [Hindsight(results, 0, record, CONTEXT)] * 2, [None, 0])
    assert [(x.lane, x.row) for x in leds.each_strand()] == [
        (x, y) for x in "AB" for y in (0, 2, 5)
    ]
    assert leds.strand(0, 7).passed("open") == 0


def test_masks_by_chip_and_as_flags():
    assert list(by_chip(0x81_00_FF, 8)) == [(0, 0xFF), (2, 0x81)]
    assert as_flags(0x181, 10).tolist() == [x in (0, 7, 8) for x in range(10)]
