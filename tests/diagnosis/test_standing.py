"""Which findings stand, in what order and words, from made-up warnings on a small capture."""

import pytest
from support import formats
from support.led_tests import as_run
from support.signals import ShiftBus, Signal

from ledtrace.core.cause import DOUBT, FAIL, HARMLESS, UNCHECKED, Cause, Doubt
from ledtrace.core.causes import leds, shift
from ledtrace.core.causes.common import DATA_GAP, LEVEL, TIMING
from ledtrace.core.events import DecodeWarning, Frame, Latch, Readback
from ledtrace.diagnosis import areas, standing
from ledtrace.diagnosis.bus_findings import warnings_by_cause
from ledtrace.diagnosis.explaining import Explanations, rank
from ledtrace.diagnosis.facts import Facts
from ledtrace.diagnosis.finding import DEPENDS, FailedLed, Finding
from ledtrace.diagnosis.verdict import diagnose
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job


def row(code, grade=FAIL, **more):
    return Cause(code, grade, f"{code} title", f"{code} seen", f"Cure {code}.", **more)


ROOT, SPIKE = row("root"), row("spike", DOUBT, local=True)
MIDDLE = row("middle", follows=[ROOT, SPIKE])
LEAF = row("leaf", follows=[MIDDLE])
BLIND = row("blind", DOUBT, hides_all=True)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    signal = ShiftBus(16, detects=False).show(0xA5C3).show(0x1E69).sampled(1_000_000_000 // 50)
    lines = {name: signal.lines[name] for name in ("CLK", "SDI", "LE")}
    lines |= {"B": lines["SDI"]}
    return str(
        formats.sr(Signal(signal.rate, lines, signal.length), tmp_path_factory.mktemp("x") / "x")
    )


@pytest.fixture
def facts(path):
    """Of two lanes, with nothing decoded."""
    return lambda chip="mbi5026", **options: Facts(
        Decoding(path, Job.of(chip, map="sdi=SDI+B", **options), print)
    )


def warning(cause, start=20, lane=None, count=1, length=1, **numbers):
    made = DecodeWarning(start, start + length, cause.code, "", count)
    made.cause, made.lane_index, made.numbers = cause, lane, numbers
    return made


def latches(*shapes, first=100):
    made = [Latch(first + 100 * n, [0], clocks, None) for n, clocks in enumerate(shapes)]
    return [event for latch in made for event in (latch, _on_lane_b(latch))]


def _on_lane_b(latch):
    other = Latch(latch.start, latch.words, latch.clocks, None)
    other.lane_index = 1
    return other


def found(facts, *events):
    facts.add(events)
    return standing.standing_findings(facts, None)


def messages(facts, *events):
    return [finding.message for finding in found(facts, *events)]


def test_rank():
    assert rank(BLIND) < rank(ROOT) == rank(SPIKE) < rank(MIDDLE) < rank(LEAF) < rank(TIMING)


def test_a_finding_has_all_its_cases_and_the_first_time(facts):
    (finding,) = found(facts(), warning(ROOT, 60, 1, 2), warning(ROOT, 40, 0, 3))
    assert finding[:7] == (ROOT, FAIL, "On lanes SDI and B, root seen", "Cure root.", 5, 40, 2e-6)


def test_what_follows_from_what_follows_is_taken_in_too(facts):
    events = [warning(LEAF, count=2), warning(MIDDLE), warning(ROOT)]
    said = "Root seen. It may account for 1 middle warning and 2 leaf warnings"
    assert messages(facts(), *events) == [said]


def test_but_only_near_a_local_root(facts):
    events = [warning(SPIKE), warning(MIDDLE), *latches(16, 16, 16), warning(LEAF, 400)]
    assert messages(facts(), *events) == [
        "Spike seen. It may account for 1 middle warning",
        "Leaf seen",
    ]


def test_all_of_a_warnings_lanes_must_have_the_cause(facts):
    assert len(found(facts(), warning(ROOT, lane=0), warning(MIDDLE))) == 2
    assert len(found(facts(), warning(ROOT, lane=0), warning(MIDDLE, lane=1))) == 2
    assert len(found(facts(), warning(ROOT, lane=1), warning(MIDDLE, lane=0))) == 2
    assert len(found(facts(), warning(ROOT, lane=1), warning(ROOT, lane=0), warning(MIDDLE))) == 1


def test_what_hides_all_spares_gaps_and_the_level(facts):
    low = warning(LEVEL, highs="3 V", chip="X", vdd=5, least=4, share=0.8)
    kept = found(facts(), warning(ROOT), warning(DATA_GAP), low, warning(BLIND))
    assert [x.cause for x in kept] == [BLIND, LEVEL, DATA_GAP] and kept[0].message == "Blind seen"


def finding(cause, **more):
    return Finding(cause, cause.grade, "Seen", "", 1, 0, None)._replace(**more)


def test_the_findings_that_are_taken_in_are_named():
    explanations, doubts = Explanations(1), (Doubt("why", [ROOT]),)
    explanations.stands(finding(ROOT), [None])
    suspects = [
        finding(leds.SUSPECT, doubts=doubts, led=FailedLed("open", 0, 0, None, 0, 0, name))
        for name in "ABCDE"
    ]
    others = [finding(leds.CHIP_READS_OPEN, doubts=doubts)] * 2 + [finding(MIDDLE)]
    assert all(map(explanations.takes_finding, suspects + others))
    assert not explanations.takes_finding(finding(SPIKE))
    assert explanations.with_consequences(finding(ROOT)).message == (
        "Seen. It may account for the doubt about A, B, C and 2 more, whole chips that seem to "
        "fail and the finding middle"
    )
    assert explanations.with_consequences(finding(ROOT)).message == "Seen"


def test_what_depends_on_the_chip_explains_nothing_and_the_harmless_says_nothing():
    explanations = Explanations(1)
    explanations.stands(finding(ROOT, grade=DEPENDS), [0])
    assert not explanations.takes_finding(finding(MIDDLE))
    explanations.stands(finding(ROOT), [0])
    assert explanations.takes_finding(finding(MIDDLE))
    assert explanations.with_consequences(finding(ROOT, grade=HARMLESS)).message == "Seen"


def test_the_order_of_cure(facts):
    codes = ["cut-off", "bit-count", "no-data", "level", "other"]
    assert [x.code for x in found(facts(), *(warning(row(code)) for code in codes))] == [
        *("other", "no-data", "level", "bit-count", "cut-off")
    ]


def only_transparent(chip):
    return chip.transparent


@pytest.mark.parametrize("suspicious, grade", [(True, DOUBT), (False, DEPENDS)])
def test_a_mistake_on_only_some_of_the_chips_that_fit(suspicious, grade, facts):
    some = row("some", only_on=only_transparent, suspicious=suspicious)
    (finding,) = found(facts(None), warning(some))
    assert finding.grade == grade and finding.message.startswith("On the SM16237")
    assert found(facts("shift"), warning(some))[0].grade == FAIL
    assert found(facts(None), warning(row("none", only_on=lambda chip: False))) == []


def test_ghosting_tells_of_a_longer_case(facts):
    def ghosts(*lengths):
        each = [warning(shift.GHOSTING, 20 + n, None, 1, x) for n, x in enumerate(lengths)]
        for ghost in each:
            ghost.numbers = {"length": "some time"}
        return messages(facts(), *each)[0]

    assert ghosts(4, 5).endswith("some time, and later for up to 250 ns")
    assert ghosts(5, 5).endswith("some time")


@pytest.mark.parametrize(
    "start, cause", [(200, leds.NOISE_AT_START), (201, None), (400, None), (401, leds.NOISE_AT_END)]
)
def test_a_broken_rule_in_the_noise_at_an_end(start, cause, facts):
    events = [warning(shift.MODE_EVERY_LATCH, start), *latches(3, 0, 16, 16, 0, 0)]
    assert [x.cause for x in found(facts(), *events)] == [cause or shift.MODE_EVERY_LATCH]
    assert [x.cause for x in found(facts(), warning(ROOT, start), *events[1:])] == [ROOT]


@pytest.mark.parametrize("early, fits", [(2, True), (1, False)])
def test_early_latches_at_half_of_the_bursts_fit_the_model(early, fits, facts):
    events = [warning(shift.EARLY_LATCH, count=early, clocks=3), *latches(9, 30, 13, 21)]
    (finding,) = found(facts("shift"), *events)
    assert (finding.cause, finding.start) == (
        (shift.EARLY_LATCH, 20) if fits else (leds.NO_STEADY_BURST, 100)
    )


def test_the_fit_matters_only_to_a_broken_rule_or_a_floating_le(facts):
    for cause, code in (
        (SPIKE, "spike"),
        (ROOT, "not-this-bus"),
        (shift.LE_FLOATS, "not-this-bus"),
    ):
        (finding,) = found(facts(), warning(cause), *latches(9, 30, 13, 21))
        assert finding.code == code and finding.cause is not shift.LE_FLOATS


@pytest.mark.parametrize("clocks, fits", [(8, True), (7, False)])
def test_with_no_chip_a_habit_is_a_byte_or_more(clocks, fits, facts):
    (finding,) = found(facts(None), warning(ROOT), *latches(*[clocks] * 4))
    assert (finding.cause is ROOT) == fits


@pytest.mark.parametrize(
    "miscounts, apart, proved, cause",
    [
        (4, 2, True, leds.MISSED_CLOCKS),
        (1, 3, True, shift.BIT_COUNT),
        (1, 2, False, shift.BIT_COUNT),
    ],
)
def test_a_miscount_that_sdo_contradicts(miscounts, apart, proved, cause, facts):
    each = facts()
    record = each.shift_records[1]
    record.length = record.length._replace(proved=proved)
    each.add([warning(shift.BIT_COUNT, lane=1) for _ in range(miscounts)])
    each.add([*latches(*[16] * apart), warning(shift.READBACK_MISMATCH, 500, lane=1)])
    assert set(warnings_by_cause(each)) == {cause, shift.READBACK_MISMATCH}


@pytest.mark.parametrize(
    "spikes, times, cause, is_near",
    [
        (3, 3, shift.BIT_COUNT, True),
        (3, 1, shift.SPLIT_BURST, True),
        (2, 1, shift.BIT_COUNT, False),
        (3, 4, shift.BIT_COUNT, False),
        (3, 1, shift.GHOSTING, False),
    ],
)
def test_a_rare_miscount_among_many_spikes(spikes, times, cause, is_near, facts):
    each = facts()
    each.add([*[warning(shift.GLITCH)] * spikes, *latches(16, 16, 16, 16)])
    each.add([warning(cause, 350)] * times)
    ((topic, _),) = warnings_by_cause(each)[cause]
    assert (shift.GLITCH in topic.near) == is_near


# The verdict.


def test_the_worst_finding_sets_the_verdict_and_comes_first(facts):
    rows = [row(grade, grade) for grade in (FAIL, DOUBT, UNCHECKED, HARMLESS)]
    for index, verdict in enumerate([FAIL, DOUBT, UNCHECKED]):
        each = facts()
        each.add([warning(cause) for cause in reversed(rows[index:])])
        diagnosis = diagnose(each)
        assert (diagnosis.verdict, [x.cause for x in diagnosis.findings]) == (verdict, rows[index:])
        assert diagnosis.headline == "; ".join(cause.title for cause in rows[index:-1])


def test_damage_is_the_first_doubt(facts):
    each = facts()
    each.add([warning(SPIKE), warning(ROOT)])
    diagnosis = diagnose(each, "x.sr: cut short")
    assert [x.message for x in diagnosis.findings] == ["Root seen", "x.sr: cut short", "Spike seen"]
    assert diagnosis.headline.endswith("was decoded; there: root title; spike title")


@pytest.mark.parametrize("lane, hides", [(None, True), (1, False)])
def test_nothing_was_checked_if_every_lane_is_hidden(lane, hides, facts, monkeypatch):
    each = facts()
    monkeypatch.setattr(areas, "findings", lambda _: [each.finding(BLIND, 40, lane_index=lane)])
    each.add(latches(16))
    diagnosis = diagnose(each)
    assert (diagnosis.checked == [], diagnosis.findings[0][4:7]) == (hides, (1, 40, 2e-6))


# The facts.


@pytest.mark.parametrize("in_a_run", [True, False])
def test_events_are_counted_alike_in_a_run(in_a_run, facts):
    events = latches(16, 16, 16)
    for latch, row_lit in zip(events[::2], [0, 2, None], strict=True):
        latch.row, latch.current_ma = row_lit, [12.5, 9]
    events += [Readback(n, n + 1, [0], n > 0) for n in range(3)] + [warning(ROOT)] * 2
    each = facts("dm13c")
    each.add([as_run(events)] if in_a_run else events)
    assert each.counts == {"latch": 3, "readback": 3, "warning": 2}
    assert (each.tests_read, each.current_ma, each.leds.rows, each.steps) == (
        2,
        12.5,
        [0, 2],
        [3, 3],
    )


def test_the_most_pixels_and_no_current_from_a_gain_word(facts):
    each, (gain, _) = facts("dm13c"), latches(16)
    assert (each.tests_read, each.most_pixels, each.current_ma) == (0, 0, None)
    gain.current_ma, gain.gain_percent = [3], [50]
    each.add([gain, *(Frame(0, 1, ["#000000"] * n, 0, None, None, True, 0) for n in (2, 3, 1))])
    assert (each.most_pixels, each.current_ma) == (3, None)
    assert (each.time_text(40), each.lane_title(1)) == ("2 µs", "B")
