import numpy as np
import pytest
from support.light import shown, stretch

from ledtrace.core.settings import configure
from ledtrace.diagnosis.light.outputs import Outputs
from ledtrace.readers.capture import NO_EDGES


@pytest.mark.parametrize("block", [1 << 20, 1])
def test_exposure_sums_known_slots_by_row(block, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.outputs._SUMMED_BITS", block)
    each = shown([0xFF, 0x80, 0xC0, 0x01], [50, 1, 2, 4], [1, 1, 1, 3], unknown=1)
    on, lit = each.exposure(np.array([1, 3]))
    assert on.tolist() == [[[3, 2, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 4]]]
    assert lit.tolist() == [3, 4]


def followed(outputs, lines, bits):
    return [
        (start, int(data[0, 0]) >> 8 - bits, known)
        for part in outputs.follow(lines, bits, NO_EDGES)
        for start, data, known in zip(part.slots.starts, part.data, part.known)
    ]


@pytest.mark.parametrize("block", [1 << 22, 1])
def test_outputs_are_known_from_the_first_latch_of_a_whole_chain(block, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.outputs._PACKED_BITS", block)
    outputs = Outputs(configure("shift"), 1)
    first = stretch(0, 20, clk=[[0, 2, 3]], sdi=[[1]], le=[[0, 5, 6]])
    assert followed(outputs, first, 2) == [(0, 0, False), (5, 0b10, False)]
    assert outputs.since is None
    second = stretch(20, 40, clk=[[0, 22, 23, 32, 33]], sdi=[[0]], le=[[0, 25, 26]])
    assert followed(outputs, second, 2) == [(20, 0b10, False), (25, 0b01, True)]
    third = stretch(40, 60, clk=[[0]], sdi=[[0]], le=[[0, 45, 46]])
    assert followed(outputs, third, 2) == [(40, 0b01, True), (45, 0, True)]
    assert outputs.since == 25


def test_nothing_is_shown_until_the_length_is_known():
    outputs = Outputs(configure("shift"), 1)
    assert followed(outputs, stretch(0, 20, clk=[[0, 2, 3]], sdi=[[1]], le=[[0, 5, 6]]), 0) == []
    assert followed(outputs, stretch(20, 30, clk=[[0]], sdi=[[1]], le=[[0]]), 1) == [(20, 1, True)]
    assert outputs.since == 20


@pytest.mark.parametrize("chip, last", [("dm11c", 0b101), ("shift", 0b101), ("mbi5026", 0b010)])
def test_a_clock_in_the_sample_of_le_comes_before_it(chip, last):
    lines = stretch(0, 20, clk=[[0, 1, 2, 3, 4, 5, 6, 9, 10]], sdi=[[1, 2, 4, 6]], le=[[0, 5, 9]])
    assert followed(Outputs(configure(chip), 1), lines, 3)[-1][1] == last
