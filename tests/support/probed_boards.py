"""Random boards as a user might probe them: any order of channels, spare lines, skewed probes."""

import random

from . import formats
from .signals import ShiftBus, Signal

ROLES = ("CLK", "SDI", "LE", "OE", "SDO")

# What the firmware does after a burst. A capital raises a line, and a small letter lowers it:
# L for LE, O for OE. "?" waits a varying time, and "|" is the time for which the LEDs are shown.
ORDERS = {
    "OE stays low": "Ll|",
    "blank around the latch": "OLlo|",
    "blank, wait and latch": "O?Llo|",
    "latch and wait in the blank": "OLl?o|",
    "blank first, overlapping": "OLol|",
    "latch first, overlapping": "LOlo|",
    "blank, then latch": "OoLl|",
    "latch, then blank": "LlOo|",
    "dark while shifting": "oLl|O",
    "lit after the latch": "Llo|O",
    "dimming": "LloOo?Oo|O",
    "latch in the dark, and again to test": "OLloLl|",
    "chip select": "L|l",
    "chip select in a blank": "OLo|l",
}
UNRELATED = ("uart", "heartbeat", "blip", "other clock", "copy", "inverted copy")
WITH_THE_BUS = ("chip select", "frame mark", "middle SDO")
MORE_OF_THE_BOARD = ("binary rows", "select rows", "second chain", "second SDI")


class ProbedBoard:
    """`lines` are its true names by channel. `spares` are the kinds of its other lines."""

    def __init__(self, seed, spares=None, named=None, order=None):
        self.random = pick = random.Random(seed)
        self.chip, width = pick.choice([("dm13c", 16), ("dm11c", 8)])
        self.chips = pick.randint(2, 4)
        self.bits = self.chips * width
        self.order = order or pick.choice(list(ORDERS))
        self.named = pick.random() < 0.3 if named is None else named
        everything = UNRELATED + WITH_THE_BUS + MORE_OF_THE_BOARD
        self.spares = pick.sample(everything, pick.randint(0, 2)) if spares is None else spares
        self.data = pick.choice(["random", "random", "ones", "walking", "same word"])
        self.opens = pick.choice([0, 1 << pick.randrange(self.bits)])
        self.rate = pick.choice([12, 24, 100]) * 10**6
        self._half = pick.choice([250, 333, 1000])
        self._pin = pick.uniform(250, 900)
        self._shown = pick.choice([3e3, 3e4, 3e5])
        self._values = [self._value(n) for n in range(pick.choice([8, 12, 17]))]
        self._seed = seed
        signal = self._probe(self._draw())
        self.lines = list(signal.lines) + [None] * pick.randint(0, 2)
        pick.shuffle(self.lines)
        self.names = [
            line if self.named and line in ROLES else f"D{n}" for n, line in enumerate(self.lines)
        ]
        self.signal = signal.only(dict(zip(self.names, self.lines)))

    def __repr__(self):
        named = "named" if self.named else "unnamed"
        return f"<{self._seed}: {self.order}, {self.data}, {named}, {self.spares}, {self.lines}>"

    def save(self, path):
        return formats.sr(self.signal, path, unitsize=2)

    def true_map(self):
        return {line.lower(): n for n, line in enumerate(self.lines) if line in ROLES}

    def _value(self, n):
        if self.data == "random":
            return self.random.getrandbits(self.bits)
        word = {"ones": 2**64 - 1, "walking": 3 << n % self.bits}.get(self.data, 0x5C39 * 65537**3)
        return word % 2**self.bits

    def _draw(self):
        bus = self._run(self.bits, self.opens, self._values)
        if "middle SDO" in self.spares:
            self._take(bus, self._run(self.bits // self.chips, 0, self._values), SDO="TAP")
        if "second chain" in self.spares or "second SDI" in self.spares:
            other = self._run(
                self.bits, 4, [self.random.getrandbits(self.bits) for _ in self._values]
            )
            self._take(bus, other, SDI="SDI2")
            if "second chain" in self.spares:
                self._take(bus, other, SDO="SDO2")
        for kind in set(self.spares) & {"uart", "heartbeat", "blip", "other clock"}:
            bus.first[kind], bus.changes[kind] = int(kind == "uart"), self._edges(kind, bus.now)
        return bus

    def _take(self, bus, other, **names):
        for theirs, ours in names.items():
            bus.first[ours], bus.changes[ours] = other.first[theirs], other.changes[theirs]

    def _run(self, bits, opens, values):
        """The same firmware, with the same waits, before a chain of so many bits."""
        steps, waits = ORDERS[self.order], random.Random(self._seed)
        bus = ShiftBus(bits, self._half, opens, oe=1)
        for name, level in self._spare_outputs(0).items():
            bus.first[name] = bus.levels[name] = level
            bus.changes[name] = []
        bus.set("OE", int(steps.endswith("O"))).wait(2000)
        for n, value in enumerate(values):
            if "CS" in bus.levels:
                bus.set("CS", 0).wait(self._pin)
            bus.send(value, self.bits).wait(self._pin)
            if "CS" in bus.levels:
                bus.set("CS", 1).wait(self._pin)
            for step in steps:
                if step == "L":
                    for name, level in self._spare_outputs(n + 1).items():
                        bus.set(name, level)
                    bus.wait(self._pin).set("LE", 1)
                    if not bus.levels["OE"]:
                        bus.wait(40)._drive(bus.register & ~opens)
                elif step in "?|":
                    bus.wait(waits.uniform(0, 2e4) if step == "?" else self._shown)
                else:
                    bus.set("LE" if step == "l" else "OE", int(step == "O"))
                bus.wait(self._pin)
            if "MARK" in bus.levels and n % 4 == 3:
                bus.set("MARK", 1).wait(self._pin).set("MARK", 0).wait(self._pin)
        return bus

    def _spare_outputs(self, row):
        levels = {}
        if "binary rows" in self.spares:
            levels |= {"ROWA": row & 1, "ROWB": row >> 1 & 1}
        elif "select rows" in self.spares:
            levels |= {f"ROW{n}": int(row % 3 != n) for n in range(3)}
        if "chip select" in self.spares:
            levels["CS"] = 1
        if "frame mark" in self.spares:
            levels["MARK"] = 0
        return levels

    def _edges(self, kind, end):
        pick = random.Random(f"{self._seed} {kind}")
        if kind == "uart":
            edges, now, bit_ns = [], pick.uniform(0, end / 4), pick.choice([8680, 1085])
            while now < end:
                levels = [1, 0, *(pick.getrandbits(1) for _ in range(8)), 1]
                edges += [now + n * bit_ns for n in range(10) if levels[n] != levels[n + 1]]
                now += 10 * bit_ns + pick.choice([0, 0, 0, end / 7])
            return edges
        period = pick.uniform(400, 3000) if kind == "other clock" else end / pick.uniform(0.7, 9)
        high = min(2000, period / 3) if kind == "blip" else period / 2
        first = pick.uniform(0, period)
        return [first + n * period + x for n in range(int(end / period) + 1) for x in (0, high)]

    def _probe(self, bus):
        pick = self.random
        for kind in sorted(set(self.spares) & {"copy", "inverted copy"}):
            original = pick.choice(ROLES)
            name = f"{'not ' * (kind != 'copy')}{original} again"
            bus.first[name] = bus.first[original] ^ (kind != "copy")
            bus.changes[name] = [ns + 8 for ns in bus.changes[original]]
        most_skew = pick.choice([0, 3, min(0.5e9 / self.rate, 10)])
        for name, times in bus.changes.items():
            skew = pick.uniform(-most_skew, most_skew)
            bus.changes[name] = [ns + skew for ns in times]
        signal = bus.sampled(self.rate, pick.random())
        unprobed = pick.choice([[], [], [], ["SDO"], ["OE"]])
        lines = {name: line for name, line in signal.lines.items() if name not in unprobed}
        return Signal(signal.rate, lines, signal.length)
