"""The trial's own models, held to the datasheets without ledtrace."""

import random

import numpy as np

from . import analyzer
from .shift_bench import Bench
from .strip import Strip
from .truth import Led
from .wires import Wire, bits_of


def read_at_clocks(board, name):
    return [board.wires[name].at(time) for time, level in board.wires["CLK"].changes() if level]


def test_an_open_led_clears_its_bit_in_the_next_burst():
    bench = Bench(random.Random(1))
    bench.chain.broken = {Led(3), Led(5, "short")}
    bench.show(bench.ones, 0)
    board = bench.board(whole=True)
    assert read_at_clocks(board, "SDO")[bench.bits :] == bits_of(bench.ones - 8, bench.bits)
    assert board.shown == {Led(3)}


def test_both_methods_switch_to_short_detection():
    for method in (1, 2):
        bench = Bench(random.Random(method))
        bench.chain.broken = {Led(3), Led(5, "short")}
        bench.firmware.switch_mode(bench.bits, 0, method)
        bench.show(bench.ones, 0)
        assert bench.board(whole=True).shown == {Led(5, "short")}


def test_dout_lacks_the_pixels_taken():
    strip = Strip(random.Random(1), chips=["ws2812b"], pixels=5)
    strip.animate(1)
    assert len(strip.dout(2).edges) == 2 * 3 * 24


def test_the_analyzer_keeps_a_pulse_to_within_a_sample():
    samples = analyzer.sample(random.Random(1), [Wire(1), Wire(0, [1000, 2000])], 10**7, 0, 5000)
    assert np.all(samples & 1)
    assert 9 <= np.count_nonzero(samples & 2) <= 11
