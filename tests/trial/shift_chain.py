"""A chain of driver chips, from their datasheets: it follows the bus and drives SDO."""

from dataclasses import dataclass

from .wires import Wire

WIDTHS = {"dm13c": 16, "dm11c": 8, "se13c": 16, "sm16237": 16, "mbi5026": 16, "shift": 8}
TESTING_CHIPS = ("dm13c", "dm11c", "se13c")
CLK, LE, POWER = range(3)


@dataclass
class Detection:
    """One LED test: when its data began to arrive, and when its result had all been read."""

    written: float
    latched: float
    found: set
    switched_mode: bool
    clocks_before: int
    read: float = float("inf")


class Chain:
    def __init__(self, rng, chip, chips):
        self.rng = rng
        self.has_test = chip in TESTING_CHIPS
        self.length = WIDTHS[chip] * chips
        self.broken = set()
        self.works = lambda led, time: False  # True while a broken LED makes contact.
        self.starved = lambda time, row, lit: 0  # The outputs whose supply is too low.
        self.row_at = lambda time: None
        self.power = Wire(1)
        self.short_mode = Wire()
        self.detections = []
        self.register = 0
        self.clocks = []

    def run(self, clk, sdi, le, oe):
        """Follow the whole stimulus, and return SDO."""
        sdo, delay = Wire(), self.rng.uniform(16, 25)
        events = [(time, CLK, 1) for time, level in clk.changes() if level]
        events += [(time, LE, 1) for time, level in le.changes() if level]
        events += [(time, POWER, level) for time, level in self.power.changes()]
        for time, line, level in sorted(events):
            if line == POWER:
                self.register = self.rng.choice([0, self.rng.getrandbits(self.length)]) * level
                self.short_mode.set(time, 0)
            elif not self.power.at(time):
                continue
            elif line == CLK and not (self.has_test and le.at(time)):
                self.register = (self.register << 1 | sdi.at(time)) % (1 << self.length)
                self.clocks.append(time)
            elif line == LE and self.has_test:
                self.latch(time, clk, le, oe)
            sdo.set(time + delay, self.register >> self.length - 1)
        for detection in self.detections:
            last = detection.clocks_before + self.length - 1
            if last < len(self.clocks):
                detection.read = self.clocks[last]
        return sdo

    def latch(self, time, clk, le, oe):
        fall = next((edge for edge in le.edges if edge > time), time)
        switches = bool(clk.at(time)) or any(time < edge < fall for edge in clk.edges)
        if switches:
            self.short_mode.set(time, 1 - self.short_mode.at(time))
        if oe.at(time) or not self.register:
            return
        kind = "short" if self.short_mode.at(time) else "open"
        row = self.row_at(time)
        found = {
            led
            for led in self.broken
            if led.kind == kind and led.row in (row, None) and self.register >> led.place & 1
        }
        found = {led for led in found if not self.works(led, time)}
        if kind == "open":
            self.register &= ~self.starved(time, row, self.register.bit_count())
        for led in found:
            self.register &= ~(1 << led.place)
        whole = len(self.clocks) >= self.length
        written = self.clocks[-self.length] if whole else -1
        self.detections.append(Detection(written, time, found, switches, len(self.clocks)))

    def read_back(self, start, end):
        """The detections that a capture holds whole, less those whose mode is undocumented."""
        return [
            detection
            for detection in self.detections
            if start < detection.written and detection.read < end and not detection.switched_mode
        ]
