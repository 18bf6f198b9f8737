"""The plain and the numpy links give the same events, whatever the signal and the chunks."""

import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import traffic
from support.decoding import agree, chunked, codes, edge_by_edge, of
from support.noise import SHIFT_LINES, signal_of
from support.signals import ShiftBus


@given(
    st.data(),
    SHIFT_LINES,
    st.sampled_from([None, 24_000_000, 100_000_000, 400_000_000]),
    st.sampled_from(["dm11c", "se13c", "sm16237", "shift"]),
    st.sampled_from([None, 1, 2]),
)
def test_on_shift_bus_noise(data, lines, rate, chip, chips):
    agree(data, signal_of(rate, lines, 3), chip, chips=chips)


@given(
    st.data(),
    st.lists(
        st.tuples(
            st.integers(0, 2**24), st.sampled_from([16, 16, 16, 0, 3, 8, 24]), st.integers(0, 2)
        ),
        max_size=8,
    ),
    st.integers(0, 2**16 - 1),
    st.sampled_from([(24_000_000, 250), (24_000_000, 50), (500_000_000, 14)]),
)
def test_on_shift_bus_traffic(data, bursts, broken, speed):
    bus = ShiftBus(16, speed[1], opens=broken & 0x1248, shorts=broken & 0x8021)
    for value, count, method in bursts:
        bus.send(value, count, stay_high=method == 1).latch(method)
    signal = bus.sampled(speed[0])
    start = data.draw(st.integers(0, signal.length // 3))
    agree(data, signal.cut(start, data.draw(st.integers(start + 1, signal.length))), "dm11c")


@pytest.mark.parametrize("seed", range(4))
def test_on_an_le_that_floats_for_a_while(seed):
    pick = random.Random(seed)
    signal = traffic.chain("healthy", pick, 30, half=63).sampled(24_000_000)
    noise = itertools.accumulate([pick.randint(1, 7 + 4 * seed) for _ in range(400)], initial=1000)
    signal.lines["LE"] = (0, sorted({*signal.lines["LE"][1]} ^ {*list(noise)[1:]}))
    events = chunked(signal, "dm13c", pick.sample(range(1, signal.length), 60), surveyed=False)
    assert [event.as_dict() for event in events] == edge_by_edge(signal, "dm13c")
    assert "not-this-bus" in codes(events) and len(of(events, "latch")) < 200
