"""The table of causes, and how events carry its rows."""

import pickle

from support.causes import CAUSES, DOUBTS

from ledtrace.core.cause import DOUBT, FAIL, HARMLESS, Cause, Doubt
from ledtrace.core.events import DecodeWarning, Fault, Latch
from ledtrace.core.outbox import Outbox
from ledtrace.core.timing import Judge

SPIKE = Cause("glitch", DOUBT, "spikes", "a spike on {line}", "Shorten the lead.")
SPARE = Cause("bit-count", HARMLESS, "spare bits", "a dummy byte", "None.")
MISFIT = Cause("bit-count", FAIL, "a wrong count", "too few", "Send more.")
UNPROBED = Doubt("{line} was not probed")
HURRIED = Doubt("the test was hurried", follows=[SPIKE])


def test_every_row_has_its_words_and_can_go_to_another_process():
    assert all(cause.title and cause.cure for cause in CAUSES)
    copies = pickle.loads(pickle.dumps(CAUSES + DOUBTS))
    assert all(copy is row for copy, row in zip(copies, CAUSES + DOUBTS))
    filled_in = DOUBTS[0].about(count=3)
    assert pickle.loads(pickle.dumps(filled_in)) == filled_in


def test_a_warning_has_its_cause_but_json_does_not():
    warning = DecodeWarning.of(SPIKE, 1, 2, {"line": "LE"}, count=3)
    warning.lane_index = 1
    assert warning.cause is SPIKE and warning.numbers == {"line": "LE"}
    assert warning == DecodeWarning(1, 2, "glitch", "a spike on LE. Shorten the lead", 3)
    assert DecodeWarning.of(SPARE, 1, 2, {}).message == "a dummy byte"


def test_doubts_make_the_reason():
    latch = Latch(0, [1], 16, None)
    latch.doubt([])
    assert latch == Latch(0, [1], 16, None)
    latch.doubt([UNPROBED.about(line="OE"), HURRIED])
    latch.doubt([UNPROBED.about(line="OE"), UNPROBED.about(line="SDO")])
    assert latch.reason == "OE was not probed; the test was hurried; SDO was not probed"
    assert not latch.certain and latch.lacks(UNPROBED) and "doubts" not in latch.as_dict()
    latch.clear_doubts()
    assert latch == Latch(0, [1], 16, None) and not latch.lacks(UNPROBED)
    assert Fault(0, 1, 0, 3, "open").certain and not Fault(0, 1, 0, 3, "open", "why").certain


def released(out):
    out.end_group()
    out.release()
    return [(x.cause, x.start, x.count, x.harmless) for x in out.take()]


def test_each_code_is_given_once_a_latch_for_its_first_case():
    out = Outbox(Judge([], None))
    out.report(SPIKE, 20, 21, line="CLK")
    out.report(MISFIT, 15, 30)
    out.report(SPIKE, 10, 11, count=2, line="LE")
    out.report(SPIKE, 10, 11, line="CLK")
    assert out.warnings_so_far()[1].numbers == {"line": "LE"}
    assert released(out) == [(SPIKE, 10, 4, False), (MISFIT, 15, 1, False)]
    assert released(out) == []


def test_a_habit_is_said_once_and_gives_way_to_a_mistake():
    out = Outbox(Judge([], None))
    out.report(MISFIT, 0, 5)
    out.report_once(SPARE, 0, 5)
    assert released(out) == [(MISFIT, 0, 1, False)]
    for expected in ([(SPARE, 10, 1, True)], []):
        out.report_once(SPARE, 10, 15)
        assert released(out) == expected
