"""The threshold is measured, in batch and as a plugin learns it."""

import numpy as np
import pytest
from support.decoding import chunked, codes, edge_by_edge, of, stretch_of
from support.signals import OneWire

from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.one_wire_pipeline import OneWirePipeline

PIXELS = [0x000001, 0xFF0080, 0x00A55A]
COLOURS = ["#000001", "#ff0080", "#00a55a"]


def both_ways(wire, rate=24_000_000, chip="ws2811", **options):
    """The frames' pixels and the warnings, on which batch and plugin must agree."""
    signal = wire.sampled(rate)
    batch = [event.as_dict() for event in chunked(signal, chip, **options)]
    found = [
        (
            [event["pixels"] for event in events if event["type"] == "frame"],
            {event["code"] for event in events if event["type"] == "warning"},
        )
        for events in (batch, edge_by_edge(signal, chip, streamed=True, **options))
    ]
    assert found[0] == found[1]
    return found[0]


@pytest.mark.parametrize("rate", [12_000_000, 24_000_000, 500_000_000])
@pytest.mark.parametrize(
    "zero, one, period, warned",
    [
        (225, 580, 1251, set()),
        (250, 490, 1251, set()),
        (520, 830, 1251, set()),
        (500, 1200, 2503, set()),
        (710, 1100, 1251, {"timing"}),
        (800, 1600, 2503, {"timing"}),
        (4000, 8000, 12_503, {"timing"}),
    ],
)
def test_any_two_widths(zero, one, period, warned, rate):
    wire = OneWire(t0h=zero, t1h=one, period=period).frame(PIXELS).frame(PIXELS)
    pixels, found = both_ways(wire, rate)
    assert pixels == [COLOURS] * 2
    assert found == warned or (rate < 20e6 and not found)


@pytest.mark.parametrize(
    "high, period, colour",
    [(225, 1250, "#000000"), (420, 1250, "#000000"), (500, 2500, "#000000")]
    + [(620, 1250, "#ffffff"), (900, 1250, "#ffffff")],
)
def test_one_width_that_can_mean_only_one_bit(high, period, colour):
    wire = OneWire(t0h=high, period=period).frame([0] * 3)
    assert both_ways(wire, 100_000_000) == ([[colour] * 3], set())


def test_one_width_is_left_to_the_chips_windows():
    signal = OneWire(t0h=500).frame([0] * 4).sampled(100_000_000)
    (frame,) = chunked(signal, "ws2812b")
    assert (frame.pixels, frame.certain) == (["#000000"] * 4, True)
    events = chunked(signal, "ws2811")  # whose zeros and ones can both be so long
    assert (codes(events), of(events, "frame")[0].certain) == (["ambiguous-bit"], False)
    (learnt,) = edge_by_edge(signal, "ws2812b")  # which may yet meet shorter zeros
    assert not learnt["certain"]


@pytest.mark.parametrize("usual, last, colour", [(310, 400, "#000000"), (800, 1200, "#ffffff")])
def test_a_stretched_last_bit_of_each_byte_is_no_second_group(usual, last, colour):
    wire = OneWire(t0h=usual)
    for _ in range(9):
        wire.send(0, 7).pulse(last, 600)
    assert both_ways(wire.wait(60_000)) == ([[colour] * 3], set())


def test_a_high_between_the_groups_is_ambiguous():
    wire = OneWire().frame(PIXELS).pulse(600, 650).send(0, 23).wait(60_000)
    events = chunked(wire.sampled(24_000_000), "ws2812b")
    (warning,) = [event for event in of(events, "warning") if event.code == "ambiguous-bit"]
    assert warning.start == of(events, "frame")[1].start
    assert [frame.certain for frame in of(events, "frame")] == [True, False]


def test_a_width_that_sampling_gives_to_both_groups_is_ambiguous():
    wire = OneWire(t0h=450, t1h=720, period=1253).frame(PIXELS * 3)
    assert both_ways(wire, 5_000_000)[1] == {"ambiguous-bit"}


def test_a_given_threshold_wins():
    wire = OneWire(t0h=225, t1h=580).frame(PIXELS)
    assert both_ways(wire, 100_000_000, threshold_ns=600) == ([["#000000"] * 3], set())
    assert "ambiguous-bit" in both_ways(wire, threshold_ns=580)[1]


@pytest.mark.parametrize(
    "zero, one, period, first",
    [(225, 580, 1250, 0), (750, 1500, 2500, 0), (250, 500, 1250, 0xFFFFFF)],
)
def test_a_second_width_that_comes_only_after_the_opening(zero, one, period, first):
    wire = OneWire(t0h=zero, t1h=one, period=period).frame([first] * 3).frame([first] * 3)
    cut = int(wire.now * 0.024)
    opening, rest = stretch_of(wire.frame(PIXELS).sampled(24_000_000)).split(np.array([cut]))
    pipeline = OneWirePipeline(
        configure("ws2812b", order="RGB"), Timebase(24_000_000), opening, [""]
    )
    pipeline.feed(opening)
    pipeline.feed(rest)
    pipeline.finish(rest.end)
    frames = of(pipeline.take(), "frame")
    assert [frame.pixels for frame in frames] == [[f"#{first:06x}"] * 3] * 2 + [COLOURS]
    assert zero < pipeline.records[0].threshold_ns < one


def test_bits_in_step_with_coarse_samples_are_read_one_by_one():
    signal = OneWire(t0h=417, t1h=833).frame([0xFF00FF] * 2).sampled(4_000_000)
    assert set(np.diff(signal.lines["DIN"][1])[::2]) == {2, 3}
    events = chunked(signal, "ws2812b", order="RGB")
    assert (of(events, "frame")[0].pixels, codes(events)) == (["#ff00ff"] * 2, ["sample-rate"])
