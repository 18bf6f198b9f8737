"""A panel's controller that also sends commands, as clocks under LE."""

import random

from . import formats
from .signals import Builder


class Controller(Builder):
    """`half` is half a clock period in ns. With `late`, the data changes just after CLK rises."""

    def __init__(self, chips=4, lanes=("R1", "G1"), rows=4, half=250, late=False, under=0, seed=0):
        self.address = "ABCD"[: (rows - 1).bit_length()]
        super().__init__(CLK=0, LAT=0, OE=1, **dict.fromkeys([*lanes, *self.address], 0))
        self.bits, self.lanes, self.rows = 16 * chips, lanes, rows
        self.half, self.late, self.under = half, late, under
        self.random = random.Random(seed)
        self.wait(2000)

    def shift(self, values, under, count=None):
        for place in reversed(range(self.bits if count is None else count)):
            for lane, value in zip(self.lanes, values):
                self.set(lane, value >> place & 1, after=(self.half + 4) * self.late)
            self.set("LAT", int(place < under))
            self.wait(self.half).set("CLK", 1).wait(self.half).set("CLK", 0)
        return self.wait(self.half).set("LAT", 1).wait(2 * self.half).set("LAT", 0).wait(1000)

    def write(self, under, *words):
        """The same word to every chip of a lane: one for all lanes, or one for each."""
        words = words * len(self.lanes) if len(words) == 1 else words
        every_chip = sum(1 << 16 * chip for chip in range(self.bits // 16))
        return self.shift([word * every_chip for word in words], under)

    def bare(self, under):
        return self.shift([0] * len(self.lanes), under, count=under)

    def refresh(self, times=1, order=None, lit=20_000):
        for row in list(order or range(self.rows)) * times:
            self.shift([self.random.getrandbits(self.bits) for _ in self.lanes], self.under)
            for bit, line in enumerate(self.address):
                self.set(line, row >> bit & 1)
            self.wait(500).set("OE", 0).wait(lit).set("OE", 1).wait(500)
        return self

    def saved(self, path, rate=24_000_000):
        return formats.sr(self.sampled(rate), path)
