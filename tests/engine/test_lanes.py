"""Lanes that differ give the same events wherever the file's chunks end."""

import random

import pytest
from support.decoding import chunked, of
from support.signals import ShiftBus, Signal


def two_lanes(seed):
    """One firmware drives both, with other data and other faults. It latches some data twice, so
    that a lit lane waits for its readback while a dark one does not."""
    lines = {}
    for suffix in ("", "1"):
        firmware, data = random.Random(seed), random.Random(f"{seed} {suffix}")
        bus = ShiftBus(32, opens=1 << data.randrange(32), shorts=1 << data.randrange(32))
        for _ in range(12):
            clocks = firmware.choice([32, 32, 32, 16, 0])
            bus.send(data.choice([0, data.getrandbits(32)]), clocks).latch(firmware.choice([0, 2]))
        signal = bus.sampled(24_000_000)
        lines |= {name + suffix: signal.lines[name] for name in ("SDI", "SDO")}
    return Signal(signal.rate, signal.lines | lines, signal.length)


@pytest.mark.parametrize("seed", range(20))
def test_events_do_not_depend_on_where_chunks_end(seed):
    signal = two_lanes(seed)
    whole = chunked(signal, "dm13c", chips=2)
    cuts = random.Random(seed).sample(range(1, signal.length), 25)
    assert chunked(signal, "dm13c", cuts, chips=2) == whole
    switches = of(whole, "mode")
    assert [switch.lane for switch in switches] == [None] * len({x.start for x in switches})
    latches = of(whole, "latch")
    assert [(x.lane, x.lane_index) for x in latches] == [("SDI", 0), ("SDI1", 1)] * 12
