"""Signals as lists of edges, builders for both buses, and a chain that answers on SDO."""

import functools
import re
import zipfile
from bisect import bisect_right

import numpy as np


class Signal:
    """`lines` maps each name to its first level and its edges, in samples."""

    def __init__(self, rate, lines, length):
        self.rate, self.lines, self.length = rate, lines, length

    @staticmethod
    @functools.cache
    def from_sr(path):
        """For the sample captures only; it shares no code with the reader under test."""
        with zipfile.ZipFile(path) as archive:
            metadata = archive.read("metadata").decode()
            names = sorted(name for name in archive.namelist() if name.startswith("logic"))
            size = re.search(r"unitsize=(\d)", metadata)[1]
            samples = np.frombuffer(b"".join(map(archive.read, names)), f"<u{size}")
        lines = {}
        for number, name in re.findall(r"probe(\d+)=(\w+)", metadata):
            bits = samples >> int(number) - 1 & 1
            lines[name] = (int(bits[0]), (np.flatnonzero(np.diff(bits)) + 1).tolist())
        return Signal(
            int(re.search(r"samplerate=(\d+) MHz", metadata)[1]) * 10**6, lines, len(samples)
        )

    def level(self, name, tick):
        first, edges = self.lines[name]
        return first ^ bisect_right(edges, tick) & 1

    def rows(self):
        """The first sample and each change, with all levels."""
        ticks = sorted({0, *(tick for _, edges in self.lines.values() for tick in edges)})
        return [(tick, [self.level(name, tick) for name in self.lines]) for tick in ticks]

    def samples(self):
        values = np.zeros(self.length, np.uint64)
        for bit, (first, edges) in enumerate(self.lines.values()):
            lengths = np.diff([0, *edges, self.length])
            levels = (np.arange(len(lengths), dtype=np.uint64) + np.uint64(first)) % np.uint64(2)
            values |= np.repeat(levels, lengths) << np.uint64(bit)
        return values

    def cut(self, start, end):
        lines = {
            name: (self.level(name, start), [tick - start for tick in edges if start < tick < end])
            for name, (_, edges) in self.lines.items()
        }
        return Signal(self.rate, lines, end - start)

    def only(self, names):
        """Some lines, in another order or renamed: a list of names, or {new name: old}."""
        names = names if isinstance(names, dict) else {name: name for name in names}
        lines = {new: self.lines.get(old, (0, [])) for new, old in names.items()}
        return Signal(self.rate, lines, self.length)


class Builder:
    """Levels set at times in nanoseconds, to be sampled at any rate."""

    def __init__(self, **levels):
        self.now = 0.0
        self.first = dict(levels)
        self.levels = dict(levels)
        self.changes = {name: [] for name in levels}

    def wait(self, ns):
        self.now += ns
        return self

    def set(self, name, level, after=0):
        if level != self.levels[name]:
            self.levels[name] = level
            self.changes[name].append(self.now + after)
        return self

    def sampled(self, rate, phase=0.5):
        def tick(ns):
            return int(np.ceil(ns * rate / 1e9 - phase))

        length = tick(self.now) + 1
        lines = {}
        for name, times in self.changes.items():
            ticks, counts = np.unique([tick(ns) for ns in times], return_counts=True)
            edges = [int(tick) for tick in ticks[counts % 2 == 1] if tick < length]
            early = sum(tick <= 0 for tick in edges)
            lines[name] = (self.first[name] ^ early & 1, edges[early:])
        return Signal(rate, lines, length)


class ShiftBus(Builder):
    """A controller and a chain that answers like a DM13C; `opens` and `shorts` are masks."""

    def __init__(self, bits, half=250, opens=0, shorts=0, oe=0, detects=True):
        super().__init__(CLK=0, SDI=0, LE=0, OE=oe, SDO=0)
        self.bits, self.half, self.detects = bits, half, detects
        self.broken = {"open": opens, "short": shorts}
        self.mode = "open"
        self.register = 0
        self.wait(20 * half)

    def _drive(self, register):
        self.register = register & (1 << self.bits) - 1
        self.set("SDO", self.register >> self.bits - 1, after=18)

    def clock(self, bit, stay_high=False):
        self.wait(self.half / 2).set("SDI", bit).wait(self.half / 2).set("CLK", 1)
        if not (self.levels["LE"] and self.detects):
            self._drive(self.register << 1 | bit)
        return self.wait(self.half).set("CLK", int(stay_high))

    def send(self, value, count=None, stay_high=False):
        for place in reversed(range(self.bits if count is None else count)):
            self.clock(value >> place & 1, stay_high and place == 0)
        return self

    def latch(self, method=0):
        self.wait(2 * self.half).set("LE", 1)
        if method:
            self.mode = "short" if self.mode == "open" else "open"
        if self.detects and not self.levels["OE"]:
            self._drive(self.register & ~self.broken[self.mode])
        self.wait(2 * self.half)
        if method == 2:
            self.clock(self.levels["SDI"]).wait(self.half)
        return self.set("LE", 0).wait(2 * self.half).set("CLK", 0).wait(8 * self.half)

    def show(self, value, method=0):
        return self.send(value, stay_high=method == 1).latch(method)


class OneWire(Builder):
    def __init__(self, lead=250_000, t0h=300, t1h=900, period=1250):
        super().__init__(DIN=0)
        self.highs, self.period = (t0h, t1h), period
        self.wait(lead)

    def pulse(self, high, low):
        return self.set("DIN", 1).wait(high).set("DIN", 0).wait(low)

    def send(self, value, count):
        for place in reversed(range(count)):
            high = self.highs[value >> place & 1]
            self.pulse(high, self.period - high)
        return self

    def frame(self, pixels, gain=None, reset=250_000):
        for pixel in pixels:
            self.send(pixel, 24)
        return (self if gain is None else self.send(gain, 16)).wait(reset)


def words(value, chips, width=16):
    return [value >> width * chip & (1 << width) - 1 for chip in range(chips)]
