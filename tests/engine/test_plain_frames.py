"""Frames that are taken many at a time are what the chip layer would have said one by one."""

import json
import random
from types import SimpleNamespace

import numpy as np
import pytest
from support.decoding import stretch_of
from support.signals import OneWire

from ledtrace.core.chips import ONE_WIRE_CHIPS
from ledtrace.core.one_wire.chain import OneWireChain
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.one_wire_pipeline import OneWirePipeline
from ledtrace.engine.run import stamp
from ledtrace.output.jsonl import JsonlWriter

# High and low, in ns: a spike, a bit that could be either, a hurried bit, and a line left high.
ODD_PULSES = [(45, 30_000), (45, 300), (600, 650), (300, 300), (300_000, 300_000), (300_000, 900)]


def frames_and_mishaps(chip, pick):
    """The signal, and places to cut it: some anywhere, and some in a frame's first bit."""
    wire, chips, starts = OneWire(lead=pick.choice([1000, 300_000])), 2, []
    for _ in range(40):
        chips = pick.randint(1, 3) if pick.random() < 0.1 else chips
        count = chips * chip.pixel_bits + chip.gain_bits - (pick.random() < 0.05)
        starts.append(wire.now + 1100)
        wire.send(pick.getrandbits(count), count)
        if pick.random() < 0.05:
            wire.pulse(*pick.choice(ODD_PULSES))
        wire.wait(pick.choice([0, 30_000]) if pick.random() < 0.1 else pick.randint(210, 900) * 1e3)
        if pick.random() < 0.1:
            wire.pulse(*pick.choice(ODD_PULSES))
    signal = wire.sampled(pick.choice([4_000_000, 24_000_000, 24_000_000, 100_000_000]))
    cuts = [(ns - pick.choice([0, 900])) * signal.rate / 1e9 for ns in pick.sample(starts, 20)]
    return signal, np.unique([*cuts, *pick.sample(range(1, signal.length), 10)]).astype(int)


def decode(signal, settings, cuts):
    whole = stretch_of(signal)
    pipeline = OneWirePipeline(settings, Timebase(signal.rate), whole, ["DIN"])
    for piece in whole.split(cuts):
        pipeline.feed(piece)
    pipeline.finish(signal.length)
    (record,) = pipeline.records
    tallies = [tally.counts for tally in (record.lengths, record.resets, record.gain_words)]
    return pipeline.take(), record.chips, (record.bits, record.shortest_reset, tallies)


@pytest.mark.parametrize("chip", ONE_WIRE_CHIPS, ids=lambda chip: chip.id)
def test_among_frames_of_every_kind(chip, monkeypatch):
    quick, take_many = [], OneWireChain.frames

    def counted(chain, frames):
        quick.extend(frames)
        take_many(chain, frames)

    monkeypatch.setattr(OneWireChain, "frames", counted)
    for seed in range(12):
        pick = random.Random(f"{chip.id} {seed}")
        signal, cuts = frames_and_mishaps(chip, pick)
        settings = configure(chip.id, chips=pick.choice([None, None, 2]))
        found = decode(signal, settings, cuts)
        with monkeypatch.context() as patch:
            patch.setattr(OneWireChain, "plain_bits", lambda _: 0)
            assert found == decode(signal, settings, cuts), seed
        events = stamp(found[0], "a", signal.rate)
        text = JsonlWriter(SimpleNamespace(path="a")).body(events)
        assert text == "".join(json.dumps(event.as_dict()) + "\n" for event in events)
    assert len(quick) > 40


def test_frames_with_one_gain_word_do_not_share_its_fields():
    wire = OneWire()
    for _ in range(4):
        wire.frame([0x102030], 0x1230)
    frames, _, _ = decode(wire.sampled(24_000_000), configure("sm16813ph"), np.array([], int))
    frames[2].gain.clear()
    frames[2].current_ma.clear()
    assert frames[3].gain == {"r": 1, "g": 2, "b": 3, "reserved": 0}
    assert frames[3].current_ma == {"r": 2.74, "g": 3.83, "b": 4.92}
