"""Several strips in one pass, and what the pipeline tells the summary."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.decoding import chunked, of, stretch_of
from support.noise import PULSES, line, signal_of
from support.signals import OneWire, Signal

import ledtrace
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine import one_wire_pipeline

RATE = 24_000_000


def together(**wires):
    signals = {name: wire.sampled(RATE) for name, wire in wires.items()}
    lines = {name: signal.lines["DIN"] for name, signal in signals.items()}
    return Signal(RATE, lines, max(signal.length for signal in signals.values()))


def repeated(pixels, times, wire):
    for _ in range(times):
        wire.frame(pixels)
    return wire


def batches(signal, chip="ws2811", names=None, pieces=1, **options):
    """The pipeline, and what could be taken after each piece and at the end."""
    whole = stretch_of(signal)
    pipeline = one_wire_pipeline.OneWirePipeline(
        configure(chip, **options), Timebase(RATE), whole, names or list(signal.lines)
    )
    taken = []
    for piece in whole.split(np.linspace(0, signal.length, pieces + 1).astype(int)[1:-1]):
        pipeline.feed(piece)
        taken.append(pipeline.take())
    pipeline.finish(signal.length)
    return pipeline, [*taken, pipeline.take()]


def test_each_lane_has_its_own_threshold_and_length(tmp_path):
    left = repeated([0x123456] * 5, 2, OneWire(t0h=225, t1h=490))
    right = repeated([0xABCDEF], 3, OneWire(lead=300_000, t0h=520, t1h=900))
    path = formats.sr(together(A=left, B=right), tmp_path / "two.sr")
    events = list(ledtrace.decode(path, "ws2811", map="din=A+B"))
    a, b = ("A", ["#123456"] * 5), ("B", ["#abcdef"])
    assert [(event.lane, event.pixels) for event in events] == [a, b, b, a, b]
    assert "lane" not in next(iter(ledtrace.decode(path, "ws2811", map="din=A"))).as_dict()


@given(st.data(), line(PULSES), line(PULSES))
def test_lanes_come_in_order_and_are_what_each_gives_alone(data, first, second):
    signal = signal_of(RATE, {"DIN": first, "DIN1": second}, 6000)
    cuts = data.draw(st.lists(st.integers(1, signal.length), max_size=8))
    events = chunked(signal, "ws2812b", cuts)
    assert [event.start for event in events] == sorted(event.start for event in events)
    for name in signal.lines:
        alone = chunked(signal.only({"DIN": name}), "ws2812b", cuts)
        found = [event for event in events if event.lane == name]
        assert len(found) == len(alone)
        for event, expected in zip(found, alone):
            if getattr(event, "code", "") != "no-data":
                assert event.as_dict() == expected.as_dict() | {"lane": name}


@pytest.mark.parametrize(
    "other", [OneWire(), OneWire().frame([1]), OneWire().frame([1]).set("DIN", 1)]
)
def test_a_lane_that_falls_silent_does_not_hold_the_others_up(other, monkeypatch):
    monkeypatch.setattr(one_wire_pipeline, "_MOST_WAITING", 2000)
    signal = together(DIN=repeated([0x123456], 100, OneWire()), DIN1=other.wait(1000))
    _, taken = batches(signal, pieces=25)
    assert max(map(len, taken)) < 15
    starts = [event.start for events in taken for event in events]
    assert len(starts) > 100 and starts == sorted(starts)


def test_the_chains_length_is_that_of_most_frames():
    wire = repeated([1, 2, 3], 2, OneWire().frame([1] * 9)).frame([1] * 4)
    assert batches(together(DIN=wire))[0].records[0].chips == 3
    assert batches(together(DIN=OneWire(lead=500).frame([1, 2])))[0].records[0].chips is None


@pytest.mark.parametrize(
    "chip, name, reset, options, advised",
    [
        ("ws2812b", "DIN", 300_000, {}, None),
        ("sk6812rgbw", "DIN", 90_000, {}, None),
        ("ws2812b", "DIN", 60_000, {}, "Recent WS2812Bs need 280 µs"),
        ("ws2812b", "Data out", 300_000, {}, "chips count from the probe"),
        ("ws2812b", "DIN", 300_000, {"threshold_ns": 100}, "reads both as 1"),
    ],
)
def test_advice(chip, name, reset, options, advised):
    wire = OneWire(lead=100_000).frame([0xF0F0F0] * 4, reset=reset).frame([0] * 4, reset=100_000)
    pipeline, taken = batches(together(DIN=wire), chip, [name], **options)
    assert [advised in sentence for sentence in pipeline.advice()] == [True] * bool(advised)
    assert options or not of(sum(taken, []), "warning")
