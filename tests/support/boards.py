"""Random boards with their truth: firmware with habits, LEDs with faults, and careless probing."""

import random

from .signals import ShiftBus, Signal

HABITS = (
    "plain short long partial dummy read-first cut middle-sdo spike-clk spike-le noise rows"
).split()


class Board:
    """`broken` holds (chip, output, kind), and `options` what its user tells the decoder."""

    def __init__(self, habit, seed, latches=6):
        self.random = pick = random.Random(f"{habit} {seed}")
        self.chip, self.width = pick.choice([("dm13c", 16), ("dm11c", 8)])
        self.chips = pick.randint(2, 5)
        bits = self.bits = self.chips * self.width
        tap = bits - self.width if habit == "middle-sdo" else bits
        places = {
            pick.randrange(tap): pick.choice(["open", "short"]) for _ in range(pick.randint(1, 3))
        }
        self.broken = {(*divmod(place, self.width), kind) for place, kind in places.items()}
        masks = [sum(1 << at for at in places if places[at] == kind) for kind in ("open", "short")]
        self.bus = ShiftBus(tap, pick.choice([130, 250, 500]), *masks)
        self.bus._drive(pick.getrandbits(tap) * pick.randint(0, 1))
        self.varied = pick.random() < 0.6
        # With constant data, nothing on the bus contradicts a user who probes the wrong chip.
        given = pick.random() < 0.5 and (self.varied or habit != "middle-sdo")
        self.options = {"chips": self.chips} if given else {}
        self._word = pick.choice([2**self.width - 1, pick.getrandbits(self.width)])
        self.bus.wait(30_000)
        for n in range(latches):
            self._frame(habit, n)
        self.signal = self._probe(habit, self.bus.sampled(24_000_000, pick.random()))

    def _frame(self, habit, n):
        pick, bus, width = self.random, self.bus, self.width
        count = self.bits + {"short": -width, "long": width, "dummy": 8}.get(habit, 0)
        count = width if habit == "partial" and n and pick.random() < 0.4 else count
        value = sum(self._word << at for at in range(0, count, width))
        method = pick.choice([1, 2]) if n % 20 == 3 and habit != "cut" else 0
        bus.send(pick.getrandbits(count) if self.varied else value, count, method == 1)
        if habit == "rows":
            self._next_row(n)
        bus.latch(method)
        if habit == "read-first":
            bus.send(0)

    def _next_row(self, n):
        bus = self.bus
        if not n:
            bus.first["ROW"], bus.levels["ROW"], bus.changes["ROW"] = 0, 0, []
        blanks = self.random.random() < 0.97
        bus.set("OE", int(blanks)).wait(200).set("ROW", n & 1).wait(200).set("OE", 0)

    def _probe(self, habit, signal):
        """Add what only the analyzer sees."""
        pick, lines = self.random, dict(signal.lines)
        extra = {}
        if habit == "cut":
            return signal.cut(
                pick.randrange(signal.length // 2), signal.length - pick.randrange(400)
            )
        if habit.startswith("spike"):
            tick = pick.randrange(900, signal.length - 2)
            extra = {habit[6:].upper(): [tick, tick + 1]}
        elif habit == "noise":
            extra = {name: pick.sample(range(5, 600), 2 * pick.randint(1, 4)) for name in lines}
        for name, edges in extra.items():
            lines[name] = (lines[name][0], sorted(set(lines[name][1]) ^ set(edges)))
        return Signal(signal.rate, lines, signal.length)
