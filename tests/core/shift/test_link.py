"""The link layer, an edge at a time: what it asks for, and edges that nearly meet a clock."""

import pytest
from support.decoding import chunked, codes, of
from support.signals import Builder

from ledtrace.core.chips import find_chip
from ledtrace.core.shift.leading import leads
from ledtrace.core.shift.link import ShiftLink, Sink
from ledtrace.core.shift.link_rules import shortest_spans
from ledtrace.core.timing import Timebase


class Log(Sink):
    """`told` has SDI's bits, with "|" for each edge of LE."""

    def __init__(self):
        self.told = self.sdo = ""
        self.spans = []

    def clocks(self, times, sdi, sdo, spans):
        self.told += sdi
        self.sdo += sdo
        self.spans += [measure for measure, _ in spans]

    def le_edge(self, tick, clk, oe):
        self.told += "|"


def least(chip, mhz):
    return shortest_spans(find_chip(chip).limits, mhz and Timebase(mhz * 10**6))


def link_of(chip="dm13c", mhz=24, **how):
    log = Log()
    return ShiftLink(log, least(chip, mhz), 0, **how), log


def test_the_spans_that_are_asked_for():
    assert least("dm13c", 1000) == {
        "clk-period": 39, "clk-high": 14, "clk-low": 14, "sdi-setup": 9, "sdi-hold": 9,
        "clk-spike": 15, "sdi-late": 16, "detection": 101, "fall-tie": 6, "row-tie": 100,
        "oe-tie": 1, "sdo-early": 21, "sdo-settled": 36, "test-settled": 106, "le-noise": 64_000,
    }  # fmt: skip
    assert least("shift", 24) == {
        "clk-period": 4, "clk-spike": 2, "sdi-late": 2, "le-noise": 1536,
        "sdo-early": 2, "sdo-settled": 2, "test-settled": 4,
    }  # fmt: skip
    ties = dict.fromkeys(["detection", "fall-tie", "oe-tie", "row-tie"], 1)
    assert least("dm13c", None) == {"clk-period": 4, "clk-spike": 2, "le-noise": 1024, **ties}


@pytest.mark.parametrize(
    "le_rose, rose, fell, moves, early",
    [
        (0, 96, 97, [99], True),
        (0, 96, 97, [98], False),
        (0, 96, 99, [99], False),  # with CLK's fall
        (0, 97, 98, [99], True),
        (0, 98, 98, [99], False),  # it answers the last clock
        (95, 50, 51, [99], True),
        (96, 50, 51, [99], False),  # it answers the test
        (0, 50, 71, [90], True),  # within half of CLK's high time
        (0, 50, 70, [90], False),
        (0, 50, 71, [90, 99], False),  # a spike
        (0, 50, 71, [89, 99], True),
        (0, 50, 95, [95, 99], True),  # the first came with CLK's fall
    ],
)
def test_sdo_is_read_before_an_edge_that_answers_this_clock(le_rose, rose, fell, moves, early):
    link, log = link_of()
    link.clk_rise(rose, "0", "0")
    link.clk_fall(fell)
    link.le_edge(le_rose, 1, 0)
    for tick in moves:
        link.sdo_edge(tick)
    link.clk_rise(100, "0", "1")
    link.flush()
    assert log.sdo[-1] == ("0" if early else "1")


@pytest.mark.parametrize(
    "highs, spike",
    [([3, 3, 3], True), ([3, 3], False), ([2] + [3] * 7, False), ([2] + [3] * 8, True)],
)
def test_a_spike_is_held_against_the_last_eight_pulses(highs, spike):
    link, log = link_of("shift")
    for number, high in enumerate([*highs, 1], 1):
        link.clk_rise(10 * number, "0", "")
        link.clk_fall(10 * number + high)
    link.flush()
    assert log.spans == ["clk-spike"] * spike


def test_edges_lead_if_some_are_early_and_hardly_any_is_late():
    assert leads(early=4, tied=14, late=0, edges=20)
    assert not leads(early=4, tied=13, late=0, edges=19)
    assert not leads(early=3, tied=17, late=0, edges=20)
    assert leads(early=10, tied=89, late=1, edges=100)
    assert not leads(early=9, tied=90, late=1, edges=100)
    assert not leads(early=1, tied=97, late=2, edges=100, assumed=True)
    assert leads(early=0, tied=0, late=0, edges=20, assumed=True)


def feed(link, offsets):
    """SDI and LE both move so many samples from each clock."""
    for number, offset in enumerate(offsets, 1):
        tick, level = 20 * number, number % 2
        edges = [(tick + offset, 0, link.sdi_edge, ()), (tick, 1, link.clk_rise, (str(level), ""))]
        for at, _, tell, more in sorted([*edges, (tick + offset, 2, link.le_edge, (level, 1))]):
            tell(at, *more)
    link.flush()


@pytest.mark.parametrize(
    "before, learnt",
    [([-1] * 4, True), ([-1] * 3, False), ([-1] * 9 + [1], False)]
    + [([-4] * 16 + [-1] * 150, True), ([-4] * 17 + [-1] * 200, False)],
)
def test_a_link_learns_that_edges_lead(before, learnt):
    link, log = link_of("shift", learns=True)
    feed(link, [*before, 0])
    assert log.spans == ([] if learnt else ["sdi-tie", "le-tie"])
    assert log.told.endswith("|") != learnt


def test_a_link_learns_only_if_it_is_asked_to():
    link, log = link_of("shift")
    feed(link, [-1] * 4 + [0])
    assert log.spans == ["sdi-tie", "le-tie"]


def receiver_card(lead_ns):
    """Its clock never stops, and it pads 32 bits to 41. LE is high for the last of them."""
    bus = Builder(CLK=0, SDI=0, LE=0).wait(100)
    for word in range(0x9E3779B9, 0x9E3779B9 + 14 * 0x1234567, 0x1234567):
        for place in reversed(range(41)):
            bus.set("SDI", word >> place & 1, 48 - lead_ns).set("LE", int(place == 0), 48 - lead_ns)
            bus.wait(48).set("CLK", 1).wait(48).set("CLK", 0)
    return bus.set("LE", 0).wait(500).sampled(50_000_000)


def test_a_receiver_card_makes_no_mistake():
    events = chunked(receiver_card(4), "mbi5026")
    assert codes(events) == []
    latches = of(events, "latch")
    assert {(x.clocks, x.le_clocks, x.certain) for x in latches} == {(41, 1, True)}
    assert latches[0].words == [0x79B9, 0x9E37]


def test_the_same_edges_after_the_clock_are_the_wrong_phase():
    assert "spi-mode" in codes(chunked(receiver_card(-4), "mbi5026"))


@pytest.mark.parametrize(
    "mhz, period, clocks, floats",
    [(24, 23, 5, True), (24, 24, 5, False), (24, 23, 6, False)]
    + [(1, 15, 0, True), (1, 16, 0, False), (None, 15, 0, True), (None, 16, 0, False)],
)
def test_le_floats_if_it_pulses_too_often_for_any_data(mhz, period, clocks, floats):
    link, log = link_of("shift", mhz)
    for start in range(period, 71 * period, period):
        for clock in range(clocks):
            link.clk_rise(start + 3 * clock, "0", "")
        link.le_edge(start + period - 2, 1, 0)
        link.le_edge(start + period - 1, 0, 0)
    link.le_edge(10**6, 1, 0)
    assert (log.told.count("|"), "le-noise" in log.spans) == (129 if floats else 141, floats)


def reported(*edges, mhz=1000):
    """Each edge is a method's name and its arguments."""
    found = {}
    sink = Sink()
    sink.clocks = lambda times, sdi, sdo, spans: found.update(spans)
    link = ShiftLink(sink, least("dm13c", mhz) | {"oe-low": 24}, 1)
    for name, *arguments in edges:
        getattr(link, name)(*arguments)
    link.flush()
    return {(measure, start, length) for (measure, length), (start, _) in found.items()}


def rise(tick):
    return ("clk_rise", tick, "0", "")


LE_RISES = ("le_edge", 100, 1, 0)


@pytest.mark.parametrize(
    "measure, shortest, first, then",
    [
        ("clk-period", 39, rise(100), rise),
        ("clk-high", 14, rise(100), lambda tick: ("clk_fall", tick)),
        ("clk-low", 14, ("clk_fall", 100), rise),
        ("sdi-setup", 9, ("sdi_edge", 100), rise),
        ("sdi-hold", 9, rise(100), lambda tick: ("sdi_edge", tick)),
        ("oe-low", 24, ("oe_edge", 100, 0), lambda tick: ("oe_edge", tick, 1)),
        ("detection", 101, LE_RISES, lambda tick: ("oe_edge", tick, 1)),
        ("fall-tie", 6, LE_RISES, lambda tick: ("clk_fall", tick)),
        ("row-tie", 100, LE_RISES, lambda tick: ("row_edge", tick)),
        ("sdi-late", 16, rise(100), lambda tick: ("sdi_edge", tick, 1)),
    ],
)
def test_each_span_is_reported_only_if_it_is_too_short(measure, shortest, first, then):
    assert reported(first, then(99 + shortest)) == {(measure, 100, shortest - 1)}
    assert reported(first, then(100 + shortest)) == set()


@pytest.mark.parametrize(
    "measure, edge",
    [
        ("fall-tie", ("clk_fall", 100)),
        ("oe-tie", ("oe_edge", 100, 0)),
        ("row-tie", ("row_edge", 100)),
    ]
    + [("le-tie", rise(100))],
)
def test_an_edge_in_the_sample_in_which_le_rises(measure, edge):
    assert reported(edge, LE_RISES) == {(measure, 100, 0)}
    assert reported(edge, ("le_edge", 101, 1, 0)) == set()


def test_only_the_first_change_of_row_after_le_counts():
    assert reported(("row_edge", 100), LE_RISES, ("row_edge", 105)) == {("row-tie", 100, 0)}


def test_a_spike_is_reported_with_its_place_and_length():
    clocks = [edge for at in (100, 200, 300) for edge in (rise(at), ("clk_fall", at + 50))]
    assert reported(*clocks, rise(400), ("clk_fall", 414)) == {("clk-spike", 400, 14)}
    assert reported(*clocks, rise(400), ("clk_fall", 415)) == set()


def test_a_long_burst_is_told_as_it_comes():
    link, log = link_of()
    for clock in range(257):
        link.clk_rise(10 * clock, "1", "0")
    assert (log.told, log.sdo) == ("1" * 256, "0" * 256)


def test_a_clock_after_a_leading_le_keeps_its_bits():
    link, log = link_of("shift", learns=True)
    feed(link, [-1] * 4)
    for tick, bit in ((100, "1"), (110, "0"), (120, "1")):
        link.clk_rise(tick, bit, bit)
    link.le_edge(120, 1, 1)
    link.flush()
    assert (log.told[-4:], log.sdo) == ("10|1", "101")
