"""A controller that scans a board's rows, and shows bit planes for unequal times under OE."""

import numpy as np

from .signals import Builder

HUB75 = ("R1", "G1", "B1", "R2", "G2", "B2")
RATE = 10_000_000


class Panel(Builder):
    """Levels are lanes by rows by columns, with the first bit sent in column 0."""

    def __init__(self, lanes=("SDI",), address="ABC", unit=2000):
        super().__init__(CLK=0, LE=0, OE=1, **dict.fromkeys([*lanes, *address], 0))
        self.lanes, self.address, self.unit = lanes, address, unit
        self.wait(5000)

    def send(self, bits):
        for column in np.transpose(bits).tolist():
            for lane, bit in zip(self.lanes, column):
                self.set(lane, bit)
            self.wait(100).set("CLK", 1).wait(200).set("CLK", 0).wait(100)
        return self

    def show(self, row, bits, lit):
        self.send(bits).set("LE", 1).wait(200).set("LE", 0)
        for bit, line in enumerate(self.address):
            self.set(line, row >> bit & 1).wait(100)
        return self.set("OE", 0).wait(lit).set("OE", 1).wait(200)

    def refresh(self, levels, planes=1, by_plane=False, order=None, times=1):
        turns = [(row, n) for row in order or range(levels.shape[1]) for n in range(planes)]
        for row, plane in (sorted(turns, key=lambda turn: turn[1]) if by_plane else turns) * times:
            self.show(row, levels[:, row] >> plane & 1, self.unit << plane)
        return self

    def noise(self, count, seed=0):
        random = np.random.default_rng(seed)
        for _ in range(count):
            for name in self.levels:
                self.set(name, int(random.integers(2)))
            self.wait(100)
        return self

    def signal(self):
        return self.sampled(RATE)


def random_levels(lanes, rows, columns, planes, seed=0):
    return np.random.default_rng(seed).integers(1 << planes, size=(lanes, rows, columns))
