"""The words and numbers of the findings on rows, from facts that are written out by hand."""

from types import SimpleNamespace as Fake

import pytest
from support.light import MICROSECONDS

from ledtrace.core.rows import SELECT, SHIFT, RowDriver, binary_driver, walking_register
from ledtrace.diagnosis import panel_findings
from ledtrace.diagnosis.light.overstays import Overstay
from ledtrace.diagnosis.light.row_lines import RowLines
from ledtrace.diagnosis.light.scan import Scan

SELECTED = RowDriver(SELECT, 3, 1, None, True)


def register(**fields):
    return RowDriver(SHIFT, 5, 1, walking_register(0, 2)._replace(**fields), True)


def facts(edges=(9, 9), driver=None, ticks=5000, timebase=MICROSECONDS, modes=0, overstays=(0, [])):
    scan = ticks and Scan(ticks, (0, 1, 2, 3), (1,) * 4, 77)
    decoding = Fake(
        wiring={"row": list(range(len(edges))), "oe": [9]},
        capture=Fake(channels=[Fake(name=name) for name in "ABCDE"]),
        first_levels={},
        edge_counts=edges,
        rows=Fake(driver=driver or binary_driver(len(edges))),
        survey=Fake(own_memory=False),
    )
    return Fake(
        decoding=decoding,
        timebase=timebase,
        counts={"mode": modes},
        panel=Fake(scan=lambda: scan, overstays=Fake(found=lambda: overstays)),
        finding=lambda cause, start, count=1, subject=None, **x: (start, count, cause.seen(x)),
    )


@pytest.mark.parametrize(
    "edges, driver, stuck, unused",
    [
        ((0, 0, 2), None, [], []),
        ((0, 3, 0, 3, 0), None, [0, 2], [4]),
        ((3, 1, 0), None, [], [2]),
        ((9, 0, 9, 0, 0), register(), [], []),
        ((0, 9, 9), register(clock=1), [0], []),
        ((9, 9, 9, 0, 9), register(bank=(3, 4)), [3], []),
        ((9, 9, 9, 0, 0), register(bank=(3, 4)), [], [3, 4]),
        ((129, 0, 0, 0), register(data=None), [], []),
        ((130, 0, 0, 0), register(data=None), [1, 2], []),
        ((9, 9, 0), register(data=None, style="reloaded"), [2], []),
    ],
)
def test_which_still_lines_matter(edges, driver, stuck, unused):
    lines = RowLines(facts(edges, driver).decoding)
    assert (lines.stuck(), lines.unused()) == (stuck, unused)


@pytest.mark.parametrize("edges, others", [((0, 9), "B is"), ((0, 9, 9), "B and C are")])
def test_a_stuck_line(edges, others):
    ((start, count, words),) = panel_findings.findings(facts(edges))
    assert (start, count) == (0, 1) and f"A stays low while {others} moving" in words


@pytest.mark.parametrize(
    "given, words",
    [
        (facts((9, 9, 0)), ["C never moved. A 1/4-scan board, such as a panel of 8", "drives it."]),
        (facts((9, 9, 0, 0)), ["C and D never moved", "drives them."]),
        (facts((9, 9, 0), SELECTED), ["A board of 4 rows does not use C"]),
    ],
)
def test_unused_lines(given, words):
    (note,) = panel_findings.advice(given)
    assert all(each in note for each in words)


def test_no_note_without_a_scan_or_beside_a_stuck_line():
    for given in (facts(), facts((9, 9, 0), ticks=None), facts((0, 9, 0))):
        assert panel_findings.advice(given) == panel_findings.unchecked(given) == []


@pytest.mark.parametrize(
    "given, first",
    [
        (facts(), "1/4 scan, refreshed at 200 Hz."),
        (facts(timebase=None), "1/4 scan, refreshed every 5000 samples."),
        (facts((0, 9)), "With a row line stuck, 4 rows are seen, refreshed at 200 Hz."),
        (facts(ticks=None), "The rows were not seen to repeat, so the refresh rate is unknown."),
    ],
)
def test_the_scan_in_words(given, first):
    named = "The rows are chosen by a binary address (A+B)."
    assert panel_findings.scan_lines(given) == [first, named]


def test_an_address_that_is_not_proved_is_not_named():
    assert len(panel_findings.scan_lines(facts(driver=binary_driver(2, False)))) == 1
    assert len(panel_findings.scan_lines(facts(driver=SELECTED._replace(proved=False)))) == 2


def test_overstays():
    firsts = [Overstay(3000, 2, 1600, 100), Overstay(9000, 1, 900, 100)]
    ((start, count, words),) = panel_findings.findings(facts(overstays=(3, firsts)))
    assert (start, count) == (3000, 3)
    assert words.endswith(
        "row 2 for 1.5 ms too long at 3 ms, row 1 for 800 µs too long at 9 ms, and 1 more time"
    )
    assert panel_findings.findings(facts(overstays=(2, firsts)))[0][2].endswith("at 9 ms")
    assert panel_findings.findings(facts(overstays=(2, firsts), ticks=None)) == []


@pytest.mark.parametrize(
    "how, is_slow",
    [
        ({"ticks": 22_222}, False),
        ({"ticks": 22_223}, True),
        ({"ticks": 800_000}, True),
        ({"ticks": 800_001}, False),
        ({"ticks": 50_000, "modes": 1}, False),
        ({"ticks": 50_000, "timebase": None}, False),
    ],
)
def test_a_slow_refresh(how, is_slow):
    found = panel_findings.findings(facts(**how))
    assert [(start, words[:10]) for start, _, words in found] == [(77, "the 4 rows")] * is_slow
