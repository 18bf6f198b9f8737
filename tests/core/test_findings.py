"""core/findings.py, on events alone."""

import pytest

from ledtrace.core.cause import DOUBT, FAIL, HARMLESS, Cause, Doubt
from ledtrace.core.causes import leds
from ledtrace.core.causes import shift_doubts as doubts
from ledtrace.core.causes.one_wire import MISSING_GAIN
from ledtrace.core.events import DecodeWarning, Fault, Frame, Latch
from ledtrace.core.findings import Findings, few_words
from ledtrace.core.timing import Judge, Limit, Timebase

SPIKE = Cause("glitch", DOUBT, "a spike", "it took {ns} ns", "Ground it.", local=True)
SLOW = Cause("rate", DOUBT, "too slow", "slow", "Hurry.")
COUNT = Cause("count", FAIL, "a miscount", "one more", "Count.", follows=[SPIKE, SLOW])
CUT = Cause("cut", HARMLESS, "a cut", "cut", "None.")
NOISE = Cause("noise", DOUBT, "noise", "noise", "Probe.", hides_all=True)
LATCH = Latch(0, [0], 16, "low")


def warning(cause, start=0):
    return DecodeWarning.of(cause, start, start + 5, {"ns": 40})


def fault(output, *lacking, chip=0, kind="open", row=None):
    event = Fault(100 - output, 101 - output, chip, output, kind)
    event.row = row
    event.doubt(lacking)
    return event


def briefs(*batches):
    findings = Findings()
    return [finding.brief for batch in batches for finding in findings.add(batch)]


def test_a_cause_is_found_once_with_its_words_and_cure():
    findings = Findings()
    (found,) = findings.add([warning(SPIKE, 7), warning(CUT)])
    assert found == (SPIKE, 7, 12, "A spike", "It took 40 ns (glitch)", "Ground it.", (), None)
    assert findings.add([warning(SPIKE, 70)]) == []
    findings.withdraw(SPIKE)
    assert not findings.standing


def test_findings_come_in_order_of_time():
    assert briefs([fault(3), warning(SLOW, 200), warning(SPIKE, 5)]) == [
        "A spike",
        "Chip 0 OUT3 open",
        "Too slow",
    ]


@pytest.mark.parametrize("between", [LATCH, Frame(0, 1, [], 0, None, None, True, 0)])
@pytest.mark.parametrize("cause, latches, stands", [(SPIKE, 2, 0), (SPIKE, 3, 1), (SLOW, 9, 0)])
def test_what_follows_from_a_cause_is_left_out(cause, latches, stands, between):
    found = briefs([warning(cause)], [between] * latches, [warning(COUNT)])
    assert found[1:] == ["A miscount"] * stands


def test_a_cause_explains_what_comes_with_it_in_any_order():
    assert briefs([warning(COUNT), fault(3, Doubt("spiky", [SPIKE])), warning(SPIKE)]) == [
        "A spike"
    ]
    assert briefs([fault(3), warning(SLOW), warning(NOISE)], [warning(SPIKE)]) == ["Noise"]


@pytest.mark.parametrize(
    "later, latches, standing",
    [(SPIKE, 2, [SPIKE]), (SPIKE, 3, [COUNT, leds.SUSPECT, SPIKE]), (NOISE, 9, [NOISE])],
)
def test_a_later_cause_can_account_for_what_stands(later, latches, standing):
    findings = Findings()
    findings.add([warning(COUNT), fault(3, Doubt("spiky", [SPIKE]))])
    findings.add([LATCH] * latches + [warning(later)])
    assert [finding.cause for finding in findings.standing.values()] == standing


def test_an_led_is_a_row_chip_output_and_kind():
    each = [fault(3), fault(4), fault(3, chip=1), fault(3, kind="short"), fault(3, row=2)]
    assert len(briefs(each, each)) == 5


def test_a_suspect_is_replaced_once_it_is_proved():
    findings, suspect = Findings(), fault(3, Doubt("unseen"), kind="short")
    (first,) = findings.add([suspect, suspect])
    assert (first.brief, first.message) == ("Chip 0 OUT3 short?", "Suspect: Chip 0 OUT3 short")
    assert first.cure == leds.SUSPECT.cure + ": unseen."
    (second,) = findings.add([fault(3, kind="short"), fault(3, kind="short"), suspect])
    assert (second.cause, second.cure) == (leds.SHORTED_LED, leds.SHORTED_LED.cure)
    assert list(findings.standing.values()) == [second]


def test_whole_chips_are_one_finding():
    supply = doubts.SUPPLY["open"]
    (one,) = Findings().add([fault(5, supply, chip=1), fault(2, supply, chip=1)])
    assert (one.start, one.end) == (95, 99) and one.cause is leds.CHIP_READS_OPEN
    assert (
        one.message.startswith("Every") and "chip 1 " in one.message and "length" not in one.message
    )
    two = [fault(1, supply, doubts.LENGTH_UNPROVED, chip=chip) for chip in (2, 0)]
    assert "wrong chain length" in Findings().add(two)[0].message
    assert briefs(two, two) == ["Check the LED supply: all of chips 0, 2 open"]


@pytest.mark.parametrize("doubt", [doubts.TOGETHER, doubts.NO_WITNESS, doubts.SDO_LOW])
def test_leds_that_fail_together_are_one_finding(doubt):
    assert briefs([fault(3, doubt)]) == ["Chip 0 OUT3 open?"]
    findings = Findings()
    together, alone = findings.add([fault(5, doubt), fault(4, doubt), fault(1)])
    assert together.cause is leds.OUTAGE and together.message.startswith("2 LEDs read open")
    assert (together.start, together.end, alone.brief) == (95, 97, "Chip 0 OUT1 open")
    assert findings.add([fault(7, doubt)]) == []


def test_each_broken_limit_is_a_finding():
    limits = [Limit(name, name + " time", 50, None, "too fast") for name in ("a", "b")]
    findings, judge = Findings(), Judge(limits, Timebase(10**9))
    judge.span("a", 30, 10)
    (first,) = findings.add([judge.warning()])
    assert (first.start, first.end, first.brief) == (30, 40, "A time is out of spec")
    assert first.message.startswith("A time was 10 ns")
    judge.span("b", 60, 10)
    assert [finding.brief for finding in findings.add([judge.warning()])] == [
        "B time is out of spec"
    ]


def test_a_suspect_that_was_accounted_for_can_still_be_proved():
    found = briefs([fault(3, Doubt("spiky", [SPIKE]))], [warning(SPIKE)], [fault(3)], [fault(3)])
    assert found == ["Chip 0 OUT3 open?", "A spike", "Chip 0 OUT3 open"]


def test_a_proved_led_has_its_place_time_and_cure():
    event = fault(3, chip=2, row=5)
    name = "Chip 2 OUT3 open in row 5"
    assert Findings().add([event]) == [
        (leds.OPEN_LED, 97, 98, name, name, leds.OPEN_LED.cure, [], event)
    ]


@pytest.mark.parametrize("latches, stands", [(2, False), (3, True)])
def test_nearness_counts_from_a_causes_latest_case(latches, stands):
    spike = [LATCH] * 5 + [warning(SPIKE)]
    assert ("A miscount" in briefs(spike, spike, [LATCH] * latches, [warning(COUNT)])) == stands


def test_a_finding_that_was_taken_in_is_not_made_again():
    found = briefs([warning(COUNT)], [warning(SPIKE)], [LATCH] * 9, [warning(COUNT)])
    assert found == ["A miscount", "A spike"]


def test_withdrawing_what_does_not_stand_leaves_the_rest():
    findings = Findings()
    findings.add([warning(SLOW)])
    findings.withdraw(SPIKE)
    assert list(findings.standing) == [SLOW]


@pytest.mark.parametrize("doubt", [doubts.TOGETHER, doubts.SUPPLY["open"]])
def test_a_group_is_accounted_for_by_its_first_faults_doubts(doubt):
    slow = Doubt("slow", [SLOW])
    assert briefs([warning(SLOW), fault(5, doubt, slow), fault(4, doubt)]) == ["Too slow"]
    assert len(briefs([warning(SLOW), fault(5, doubt), fault(4, doubt, slow)])) == 2


def test_the_words_of_groups():
    supply = doubts.SUPPLY["short"]
    chips = [fault(3, supply, kind="short", chip=chip) for chip in (4, 4, 1)] + [fault(2)]
    whole, alone = Findings().add(chips)
    assert whole.brief == "Check the LED supply: all of chips 1, 4 short"
    assert whole.message.endswith(
        "of chips 1, 4 reads as shorted, which points to the supply (supply)"
    )
    assert alone.brief == "Chip 0 OUT2 open"
    (outage,) = Findings().add([fault(output, doubts.TOGETHER) for output in (9, 5, 2)])
    assert (outage.start, outage.end) == (91, 99)
    assert outage.message.startswith("3 LEDs read open together from here on, which points to the")


def test_an_outage_accounts_for_what_follows_from_it():
    stuck = Cause("stuck", DOUBT, "stuck", "stuck", "Look.", follows=[leds.OUTAGE])
    outage = [fault(5, doubts.SDO_LOW), fault(4, doubts.SDO_LOW)]
    assert len(briefs(outage, [warning(stuck)])) == 1


def test_a_broken_limit_follows_from_its_own_causes():
    judge = Judge([Limit("a", "a time", 50, None, "fast", follows=[SLOW])], Timebase(10**9))
    judge.span("a", 30, 10)
    assert briefs([warning(SLOW), judge.warning()]) == ["Too slow"]
    findings = Findings()
    findings.add([judge.warning()])
    findings.add([warning(SLOW)])
    assert list(findings.standing) == [SLOW]


def test_only_a_missing_gain_word_has_a_hint():
    assert few_words(MISSING_GAIN) == "no gain word (a WS2812B? Set chip)"
    assert few_words(SLOW) == "too slow"
