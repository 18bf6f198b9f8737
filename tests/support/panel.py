"""A controller that scans a board's rows, and shows bit planes for unequal times under OE."""

import numpy as np

from .signals import Builder

HUB75 = ("R1", "G1", "B1", "R2", "G2", "B2")
RATE = 10_000_000


def binary(panel, row):
    for line in range(len(panel.address)):
        panel.put(line, row >> line & 1)


def select(active=1):
    def drive(panel, row):
        for line in range(len(panel.address)):
            panel.put(line, 1 - active)
        panel.put(row, active)

    return drive


def walking(clock=0, data=2, raised=None, active=1):
    def drive(panel, row):
        if panel.shown[-1:] == [row]:
            return
        if raised is not None:
            panel.put(raised, 1)
        panel.put(data, active if row == 0 else 1 - active).pulse(clock)
        if raised is not None:
            panel.put(raised, 0)

    return drive


def reloaded(rows, clock=0, data=2, active=1, lag=False):
    def drive(panel, row):
        for place in reversed(range(rows)):
            panel.put(data, active if place == row else 1 - active).pulse(clock)
        if lag:
            panel.pulse(clock)

    return drive


def banked(panel, row):
    reloaded(8, data=1)(panel.put(2, 1), row % 8)
    panel.put(2, 0).put(1, 0)
    for line in range(3, len(panel.address)):
        panel.put(line, row >> line & 1)


# Each one's name, its numbers of rows and of row lines, and further arguments for a Panel.
DRIVERS = {
    "binary": ("a binary address", 6, 3, {}),
    "select high": ("select lines", 5, 5, {"driver": select()}),
    "select low": ("select lines", 3, 3, {"driver": select(0), "rest": 1}),
    "two select lines": ("select lines", 2, 2, {"driver": select(0), "rest": 1}),
    "walking": ("a walking shift register", 10, 3, {"driver": walking()}),
    "walking, B raised": ("a walking shift register", 5, 5, {"driver": walking(raised=1)}),
    "walking 0": ("a walking shift register", 7, 2, {"driver": walking(1, 0, None, 0), "rest": 1}),
    "reloaded": ("a reloaded shift register", 6, 3, {"driver": reloaded(6)}),
    "reloaded 8": ("a reloaded shift register", 8, 5, {"driver": reloaded(8)}),
    "74HC595": (
        "a reloaded shift register",
        8,
        2,
        {"driver": reloaded(8, data=1, active=0, lag=True), "rest": 1},
    ),
    "banked": ("a banked shift register", 16, 4, {"driver": banked}),
}


def driven_by(kind, names=None, **options):
    """A panel with one of the DRIVERS, and its number of rows."""
    _, rows, lines, how = DRIVERS[kind]
    address = (names or [f"ROW{line}" for line in range(lines)])[:lines]
    return Panel(address=address, **how, **options), rows


class Panel(Builder):
    """Levels are lanes by rows by columns, with the first bit sent in column 0.

    `shown` has the row of each latch. The row lines `rest` at that level to begin with.
    """

    def __init__(self, lanes=("SDI",), address="ABC", unit=2000, driver=binary, rest=0):
        levels = dict.fromkeys(lanes, 0) | dict.fromkeys(address, rest)
        super().__init__(CLK=0, LE=0, OE=1, **levels)
        self.lanes, self.address, self.unit, self.driver = lanes, address, unit, driver
        self.shown = []
        self.wait(5000)

    def put(self, line, level):
        return self.set(self.address[line], level).wait(100)

    def pulse(self, line):
        """A rising edge, whichever level the line rests at."""
        rest = self.levels[self.address[line]]
        return self.put(line, 1 - rest).put(line, rest)

    def send(self, bits):
        for column in np.transpose(bits).tolist():
            for lane, bit in zip(self.lanes, column):
                self.set(lane, bit)
            self.wait(100).set("CLK", 1).wait(200).set("CLK", 0).wait(100)
        return self

    def show(self, row, bits, lit):
        self.send(bits).set("LE", 1).wait(200).set("LE", 0)
        self.driver(self, row)
        self.shown.append(row)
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
