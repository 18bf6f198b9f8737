"""A chain of DM13Cs or their relatives, from the datasheets."""

from typing import NamedTuple

from .firmware import Wire

DETECTION_NS = 100
OTHER_MODE = {"open": "short", "short": "open"}


class Read(NamedTuple):
    """One LED's test, which began with the bit sent at `sent` and came out of SDO at `read`."""

    place: int
    row: int
    mode: str
    failed: bool
    sent: float
    read: float = 0


class Chain:
    """`leds(time, row)` gives {place: "open" or "short"}, and `row(time)` the row that is on.

    The chips have no power in the span `unpowered`, and come out of it cleared, in open mode.
    """

    def __init__(self, bits, leds, row, unpowered=None, delay=18):
        self.bits, self.leds, self.row, self.delay = bits, leds, row, delay
        self.unpowered = unpowered
        self.sdo = Wire()
        self.reads = []
        self.hurried = False
        self._reset()

    def _reset(self):
        self.mode = "open"
        self.cells = [(0, -1, None)] * self.bits  # the bit, when it was sent, and its test

    def run(self, clk, sdi, le, oe):
        steps = [(time, "clk") for time in clk.rises()] + [(time, "le") for time in le.rises()]
        off, on = self.unpowered or (0, 0)
        steps = [step for step in steps if not off <= step[0] < on]
        for time, pin in sorted([*steps, (off, "power")]):
            if pin == "power":
                self._reset()
            elif pin == "le":
                self._latch(time, clk, oe)
            elif le.at(time):
                self.mode = OTHER_MODE[self.mode]
            else:
                self._shift(time, sdi.at(time))
            self.sdo.drive(time + (60 if pin == "le" else self.delay), self.cells[-1][0])
        return self

    def _shift(self, time, bit):
        test = self.cells[-1][2]
        if test:
            self.reads.append(test._replace(read=time))
        self.cells = [(bit, time, None), *self.cells[:-1]]

    def _latch(self, time, clk, oe):
        if clk.at(time):
            self.mode = OTHER_MODE[self.mode]
        if oe.at(time):
            return
        if oe.at(time + DETECTION_NS):
            self.hurried = True
            return
        row = self.row(time)
        faults = self.leds(time, row)
        for place, (bit, sent, _) in enumerate(self.cells):
            if bit:
                failed = faults.get(place) == self.mode
                test = Read(place, row, self.mode, failed, sent)
                self.cells[place] = (int(not failed), sent, test)
