"""On any signal, the stacks give the batch decoder's events."""

import json

from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.decoding import chunked
from support.noise import PULSES, SHIFT_LINES, line, signal_of
from support.sigrok import in_pysigrok


def check(folder, signal, chip, bottom, top, **options):
    path = formats.sr(signal, folder.getbasetemp() / "noise.sr")
    channels = {name.lower(): name for name in signal.lines}
    found = in_pysigrok(path, [(bottom, channels | options), top]).events(top[0])
    expected = [event.as_dict() for event in chunked(signal, chip, surveyed=False, **options)]
    for event in expected:
        del event["file"], event["time"]
    assert sorted(map(json.dumps, found)) == sorted(map(json.dumps, expected))


@given(SHIFT_LINES, st.sampled_from([24, 100, 400]), st.sampled_from(["dm11c", "se13c", "sm16237"]))
def test_the_shift_bus(tmp_path_factory, lines, mhz, chip):
    check(tmp_path_factory, signal_of(mhz * 10**6, lines, 3), chip, "led_shift", (chip, {}))


@given(line(PULSES.map(lambda ticks: ticks // 8 + 1)), st.sampled_from(["sm16813ph", "ws2812b"]))
def test_the_one_wire_bus(tmp_path_factory, din, chip):
    signal = signal_of(6_000_000, {"DIN": din}, 150)
    check(tmp_path_factory, signal, chip, "led_rz", ("sm16813", {"chip": chip}), threshold_ns=600)
