"""A run of clocks tells the sink what its edges would, one by one."""

import random

import pytest

from ledtrace.core.chips import find_chip
from ledtrace.core.shift.link import ShiftLink, Sink
from ledtrace.core.shift.link_rules import shortest_spans
from ledtrace.core.timing import Timebase


class Log(Sink):
    def __init__(self):
        self.told = []

    def clocks(self, *gathered):
        self.told.append(gathered)


def linked(mhz):
    log = Log()
    least = shortest_spans(find_chip("dm13c").limits, Timebase(mhz * 10**6))
    return ShiftLink(log, least, 0), log


def pulses(pick, longest):
    """Highs and lows in turn, each about its usual length, and now and then any other."""
    usual = [pick.randint(1, longest), pick.randint(1, longest)]
    jitter = pick.randint(0, 1)
    for number in range(160):
        if pick.random() < 0.04:
            yield pick.randint(1, longest)
        else:
            yield usual[number % 2] + pick.randint(0, jitter)


@pytest.mark.parametrize("mhz, longest", [(24, 4), (100, 4), (250, 10), (1000, 45)])
def test_a_run_is_its_edges(mhz, longest):
    found = set()
    for seed in range(150):
        pick = random.Random(seed)
        (whole, of_runs), (single, of_edges) = linked(mhz), linked(mhz)
        tick, clk = 10, pick.randint(0, 1)
        rises, falls, sdi, sdo = [], [], "", ""
        for length in pulses(pick, longest):
            tick, clk = tick + length, 1 - clk
            if clk:
                rises.append(tick)
                sdi, sdo = sdi + pick.choice("01"), sdo + pick.choice("01")
                single.clk_rise(tick, sdi[-1], sdo[-1])
            else:
                falls.append(tick)
                single.clk_fall(tick)
            if pick.random() < 0.06:
                whole.clk_run(rises, falls, sdi, sdo)
                rises, falls, sdi, sdo = [], [], "", ""
                for link in (whole, single):
                    link.sdi_edge(tick, clk)
                    link.flush()
        whole.clk_run(rises, falls, sdi, sdo)
        whole.flush()
        single.flush()
        assert of_runs.told == of_edges.told
        found |= {measure for *_, spans in of_runs.told for measure, _ in spans}
    assert {"clk-spike", "clk-period"} <= found


@pytest.mark.parametrize("mhz, needed", [(24, False), (100, False), (101, True)])
def test_every_edge_of_sdi_is_needed_where_its_set_up_can_be_timed(mhz, needed):
    assert linked(mhz)[0].needs_sdi_edges() == needed
