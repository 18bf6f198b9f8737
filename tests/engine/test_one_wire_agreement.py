"""The plain and the numpy one-wire links give the same events, whatever the signal and chunks."""

import json

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support.noise import PULSES, line, signal_of

from ledtrace.core.one_wire.chain import OneWireChain
from ledtrace.core.one_wire.gauge import Gauge
from ledtrace.core.one_wire.link import OneWireLink
from ledtrace.core.one_wire.sink import OneWireRules
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.one_wire_link import ChunkedOneWireLink


class Settled(Gauge):
    """It learns nothing more, as what a gauge learns depends on how the highs are handed to it."""

    def see(self, rises, highs):
        pass


def events(kind, drive, signal, settings, highs):
    timebase = Timebase(signal.rate)
    chain = OneWireChain(settings, timebase, 0)
    gauge = Settled(timebase, settings.threshold_ns)
    gauge.add({timebase.ticks(ns): 100 for ns in highs}, timebase.ticks(1250))
    rules = OneWireRules(timebase, settings.chip.limits, [settings.reset_ns])
    level, edges = signal.lines["DIN"]
    link = kind(chain, rules, gauge, 0, level)
    drive(link, edges, signal.length)
    link.finish(signal.length)
    chain.finish(signal.length)
    return [json.dumps(event.as_dict()) for event in chain.take()]


def plainly(link, edges, length):
    for tick in edges:
        link.edge(tick)


def as_a_plugin(link, edges, length):
    for tick in [*edges, length]:
        while link.deadline() is not None and link.deadline() < tick:
            link.quiet(link.deadline())
        if tick < length:
            link.edge(tick)


@given(
    st.data(),
    line(PULSES),
    PULSES,
    st.sampled_from([10_000_000, 24_000_000, 100_000_000]),
    st.sampled_from(["sm16813ph", "ws2812b"]),
    st.sampled_from([{}, {"reset_us": 5}, {"threshold_ns": 600}]),
    st.sampled_from([(300, 900), (500,)]),
)
def test_on_the_one_wire_bus(data, din, tail, rate, chip, options, highs):
    signal = signal_of(rate, {"DIN": din}, tail)
    cuts = sorted(data.draw(st.lists(st.integers(1, signal.length), max_size=8)))

    def in_chunks(link, edges, length):
        edges = np.array(edges, np.int64)
        for chunk, end in zip(np.split(edges, edges.searchsorted(cuts)), [*cuts, length]):
            link.feed(chunk)
            link.quiet(end)

    case = signal, configure(chip, **options), highs
    expected = events(OneWireLink, plainly, *case)
    assert events(ChunkedOneWireLink, in_chunks, *case) == expected
    assert sorted(events(OneWireLink, as_a_plugin, *case)) == sorted(expected)
