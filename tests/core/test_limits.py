"""A limit is broken only if every span that the samples allow breaks it."""

import pytest

from ledtrace.core.causes.common import TIMING
from ledtrace.core.timing import FOREVER, Judge, Limit, Timebase, how_long, tally, windows

TEN_NS = Timebase(100_000_000)
PERIOD = Limit("clk-period", "CLK period", 40, None, "too fast")
HIGH = Limit("t0h", "T0H", 200, 405, "off")


def test_a_span_may_be_off_by_a_sample():
    assert (TEN_NS.ticks(40), TEN_NS.ticks(41), TEN_NS.ns(3)) == (4, 5, 30)
    assert PERIOD.window(TEN_NS) == (3, FOREVER)
    assert HIGH.window(TEN_NS) == (19, 41)
    assert HIGH.window(Timebase(100_000_000, slack=0)) == (20, 40)
    assert Timebase(30_000_000).ticks(100 / 3) == 1  # not 2, by a float's rounding
    assert (how_long(TEN_NS, 3), how_long(None, 2.6)) == ("30 ns", "3 samples")


@pytest.mark.parametrize(
    "measure, least_checkable_ns",
    [("clk-period", 31), ("bit-period", 31), ("clk-high", 21)]
    + [(measure, 11) for measure in ("sdi-setup", "le-setup", "mode-setup")],
)
def test_which_limits_a_rate_can_check(measure, least_checkable_ns):
    assert Limit(measure, "", least_checkable_ns, None, "").checkable(TEN_NS)
    assert not Limit(measure, "", least_checkable_ns - 1, None, "").checkable(TEN_NS)


def test_the_tightest_window_of_each_measure():
    looser = Limit("t0h", "", 100, 300, "")
    too_fine = Limit("clk-high", "", 15, None, "")
    found = windows([PERIOD, HIGH, looser, too_fine], TEN_NS)
    assert found == {"clk-period": (3, FOREVER), "t0h": (19, 31)}
    assert windows([PERIOD], None) == {}


def test_one_warning_has_the_worst_case_of_each_limit():
    judge = Judge([PERIOD, HIGH], TEN_NS)
    assert not any([judge.span("t0h", 0, 19), judge.span("t0h", 0, 41), judge.span("x", 0, 0)])
    assert judge.span("t0h", 500, 42, count=2) and judge.span("t0h", 300, 15)
    assert judge.span("clk-period", 700, 2)
    warning = judge.warning()
    assert (warning.cause, warning.start, warning.end, warning.count) == (TIMING, 300, 315, 4)
    assert warning.limits == [
        {"name": "CLK period", "measured_ns": 20, "min_ns": 40, "max_ns": None, "count": 1},
        {"name": "T0H", "measured_ns": 150, "min_ns": 200, "max_ns": 405, "count": 3},
    ]
    assert "CLK period was 20 ns (±10 ns), the datasheet wants at least 40 ns" in warning.message
    assert "200 ns to 405 ns" in warning.message


def test_many_periods_are_judged_by_their_mean():
    judge = Judge([PERIOD], TEN_NS)
    judge.train("clk-period", 0, 39, 10)
    assert not judge.breaches
    judge.train("clk-period", 0, 38, 10)
    assert judge.warning().limits[0]["measured_ns"] == 38


def test_nothing_is_judged_without_a_rate():
    assert not Judge([PERIOD], None).span("clk-period", 0, -5)


def test_like_spans_are_counted_from_the_first():
    spans = {}
    tally(spans, "t0h", 5, 2)
    tally(spans, "t0h", 9, 2, count=3)
    assert spans == {("t0h", 2): [5, 4]}
