"""On-time, against what was driven."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.decoding import chunked, of, stretch_of
from support.panel import RATE, Panel, random_levels
from support.places import outside
from support.signals import ShiftBus

from ledtrace.core.settings import configure
from ledtrace.diagnosis.light.on_time import Light
from ledtrace.diagnosis.light.outputs import Outputs
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job
from ledtrace.readers.capture import NO_EDGES


def light_of(path, chip, **options):
    decoding = Decoding(str(path), Job.of(chip, **options), print)
    light = Light(decoding, decoding.settings)
    for items in decoding.runs(light.watch):
        light.add(items)
    light.finish()
    return light


@given(
    chip=st.sampled_from(["dm11c", "shift", "sm16237"]),
    bursts=st.lists(
        st.tuples(st.integers(0, 2**40 - 1), st.integers(0, 40), st.integers(0, 2)),
        min_size=1,
        max_size=8,
    ),
    step=st.integers(50, 2000),
)
def test_the_outputs_hold_what_the_latch_events_say(chip, bursts, step):
    settings = configure(chip, chips=2)
    bits = 2 * settings.width
    bus = ShiftBus(bits, detects=False).show(0x5A5A)
    for value, count, method in bursts:
        bus.send(value, count, stay_high=method == 1).latch(method)
    signal = bus.sampled(RATE).only(["CLK", "SDI", "LE"])
    outputs, held = Outputs(settings, 1), {}
    for piece in stretch_of(signal).split(np.arange(step, signal.length, step)):
        for shown in outputs.follow(piece, bits, NO_EDGES):
            held |= zip(shown.slots.latches.tolist(), np.unpackbits(shown.data[:, 0], axis=1))
    for number, latch in enumerate(of(chunked(signal, chip, chips=2), "latch"), 1):
        wanted = [word >> n & 1 for word in latch.words for n in range(settings.width)]
        assert held[number].tolist() == wanted


def test_each_led_of_a_panel_has_its_own_on_time(tmp_path):
    levels = random_levels(2, 4, 16, 3)
    panel = Panel(("R1", "R2"), "AB").refresh(levels, 3, times=5)
    light = light_of(formats.sr(panel.signal(), tmp_path / "a.sr", member=999), "mbi5026")
    found = np.array([light.on_time(row, 16) for row in light.rows()]).swapaxes(0, 1)
    assert found.tolist() == (5 * levels[:, :, ::-1] * panel.unit * RATE / 1e9).tolist()
    assert light.lit == 5 * 4 * 7 * panel.unit * RATE / 1e9


def test_a_transparent_latch_follows_the_register_while_le_is_high(tmp_path):
    bus = ShiftBus(16, detects=False).show(0).show(0x0001).set("LE", 1).wait(10_000)
    bus.clock(0).wait(29_500).clock(0).wait(19_750).set("LE", 0).wait(40_000)
    path = formats.sr(bus.sampled(100_000_000), tmp_path / "a.sr")
    assert light_of(path, "sm16237", chips=1).on_time(0, 4)[0, 1:].tolist() == [3000, 6001, 0]
    assert not light_of(path, "shift", width=16, chips=1).on_time(0, 4)[0, 1:].any()


def test_a_register_write_leaves_the_outputs_alone(tmp_path):
    bus = ShiftBus(16, detects=False).show(0x0001).show(0x0001).send(0x1F, 5).set("LE", 1)
    bus.send(0x7FF, 11).wait(500).set("LE", 0).wait(50_000)
    path = formats.sr(bus.sampled(RATE), tmp_path / "a.sr", member=100)
    light = light_of(path, "sm16237", assume_commands=True)
    assert light.on_time(0, 16)[0].tolist() == [light.span] + [0] * 15


def test_le_that_idles_high():
    light = light_of(outside("transparent_latch.sr"), "sm16237")
    assert light.on_time(0, 3)[0] / light.span == pytest.approx([0.9, 0.1, 0], abs=0.01)
