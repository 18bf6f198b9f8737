"""The plain and the numpy one-wire links give the same events, whatever the signal and chunks."""

from hypothesis import given
from hypothesis import strategies as st
from support.decoding import agree
from support.noise import PULSES, line, signal_of


@given(
    st.data(),
    line(PULSES),
    PULSES,
    st.sampled_from([10_000_000, 24_000_000, 100_000_000]),
    st.sampled_from(["sm16813ph", "ws2812b"]),
    st.sampled_from([None, 5]),
)
def test_on_the_one_wire_bus(data, din, tail, rate, chip, reset_us):
    agree(data, signal_of(rate, {"DIN": din}, tail), chip, reset_us=reset_us)
