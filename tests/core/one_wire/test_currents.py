"""Against the datasheets' own tables."""

import pytest
from support.decoding import chunked
from support.signals import OneWire

SM16813_MA = (
    1.65, 2.74, 3.83, 4.92, 6.01, 7.10, 8.19, 9.28,
    10.37, 11.46, 12.55, 13.64, 14.73, 15.82, 16.91, 18.00,
)  # fmt: skip


@pytest.mark.parametrize("nibble", range(16))
def test_each_sm16813_current(nibble):
    signal = OneWire().frame([0], nibble << 12 | (15 - nibble) << 4 | 9).sampled(12_000_000)
    (frame,) = chunked(signal, "sm16813ph")
    assert frame.current_ma == {"r": SM16813_MA[nibble], "g": 1.65, "b": SM16813_MA[15 - nibble]}
