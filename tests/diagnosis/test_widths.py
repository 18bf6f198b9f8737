from types import SimpleNamespace as Fake

import numpy as np
import pytest
from support.light import MICROSECONDS, stretch

from ledtrace.diagnosis.widths import Span, Widths


def counted(*stretches):
    widths = Widths(Fake(capture=Fake(timebase=MICROSECONDS), records=[Fake(threshold_ns=5000)]))
    for each in stretches:
        widths.watch(each)
    return {key: dict(counts) for key, counts in widths.counts.items() if counts}


@pytest.mark.parametrize("step", [1, 7, 11, 100])
def test_each_span_counts_once_wherever_the_stretches_end(step):
    whole = stretch(
        0,
        60,
        True,
        clk=[[1, 1, 3, 6, 10, 13, 21]],
        le=[[0, 5, 9, 20]],
        oe=[[0, 2, 10, 17]],
        din=[[0, 1, 5, 12, 17, 20, 26, 28]],
    )
    assert counted(*whole.split(np.arange(step, 60, step))) == {
        ("clk", Span.PERIOD): {7: 1, 11: 1},
        ("clk", Span.HIGH): {3: 2},
        ("clk", Span.LOW): {2: 1, 4: 1, 8: 1},
        ("le", Span.HIGH): {4: 1},
        ("oe", Span.LOW): {7: 1},
        ("din", Span.HIGH): {4: 1, 5: 1, 6: 1},
        ("din", Span.LOW_OF_A_0): {7: 1},
        ("din", Span.LOW_OF_A_1): {3: 1, 2: 1},
        ("din", Span.PERIOD): {11: 1, 8: 2},
    }


def test_no_span_crosses_a_gap():
    assert counted(stretch(0, 9, True, le=[[0, 5]]), stretch(20, 30, True, le=[[1, 25]])) == {}


def test_long_widths_keep_their_leading_13_bits():
    edges = np.cumsum([1, 4095, 1, 4096, 1, 8191, 1, 8193, 1, 8192, 1, 16391])
    found = counted(stretch(0, 10**6, True, le=[[0, *edges]]))["le", Span.HIGH]
    assert found == {4095: 1, 4096: 1, 8191: 1, 8192: 2, 16388: 1}
