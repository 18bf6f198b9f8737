"""The logic analyzer: its probes' delays, its sampling and its channels' names."""

import numpy as np

from ..signals import Signal
from .firmware import Wire

OTHER_NAMES = {"CLK": "SCK", "SDI": "MOSI", "LE": "LAT", "OE": "BLANK", "SDO": "MISO"}


def sample(pick, wires, rate, span, skew_ns):
    """Each probe is late by a time of its own, up to `skew_ns`."""
    tick_ns = 1e9 / rate * pick.uniform(0.9999, 1.0001)
    start, end = span[0] + pick.uniform(0, tick_ns), span[1]
    length = int((end - start) / tick_ns)
    lines = {}
    for name, wire in wires.items():
        times = np.array(wire.edges) + pick.uniform(0, skew_ns) - start
        ticks, counts = np.unique(np.ceil(times / tick_ns).astype(int), return_counts=True)
        ticks = ticks[counts % 2 == 1]
        first = (wire.first + int((ticks <= 0).sum())) % 2
        lines[name] = (first, ticks[(ticks > 0) & (ticks < length)].tolist())
    return Signal(rate, lines, length)


def rename(pick, signal, named):
    """With other usual names, or as D0, D1 and so on in any order, among idle inputs."""
    if named:
        others = OTHER_NAMES if pick.random() < 0.3 and "SDI2" not in signal.lines else {}
        return signal.only({others.get(name, name): name for name in signal.lines})
    names = [*signal.lines, *["idle"] * (8 - len(signal.lines))]
    pick.shuffle(names)
    return signal.only({f"D{number}": name for number, name in enumerate(names)})


def floating(pick, end, mean_ns):
    """A probe that touches nothing."""
    wire, now = Wire(), 0
    while now < end:
        now += pick.expovariate(1 / mean_ns)
        wire.edges.append(now)
    return wire
