"""A controller that drives CLK, SDI, LE, OE and row lines, in the styles of real firmware."""

from .wires import US, Wire, bits_of

STYLES = ("dma", "spi", "bit-bang", "linux")
SAMPLES_IN_SHORTEST_PULSE = 2.6
SHORTEST_PULSE_NS = 30


class Firmware:
    def __init__(self, rng, rate, style, lanes=1):
        self.rng = rng
        self.style = style
        shortest = max(SAMPLES_IN_SHORTEST_PULSE * 1e9 / rate, SHORTEST_PULSE_NS)
        self.half = shortest * rng.choice([1, 1.3, 2, 3.1, 5])
        self.byte_gap = self.half * rng.uniform(1, 9)
        self.rests_low = rng.random() < 0.5
        self.now = rng.uniform(5, 40) * US
        self.clk, self.le, self.oe = Wire(), Wire(), Wire()
        self.data = [Wire() for _ in range(lanes)]
        self.rows = {}

    def step(self):
        """The time between two writes to a pin."""
        self.now += self.half
        if self.style == "linux":
            self.now += self.half * self.rng.expovariate(2)
        if self.style in ("linux", "bit-bang") and self.rng.random() < 0.004:
            self.now += self.half * self.rng.uniform(10, 150)  # An interrupt.

    def write(self, wire, level):
        wire.set(self.now, level)
        self.step()

    def rest(self, halves):
        self.now += self.half * halves

    def send(self, count, *words, hold_last_clock=False):
        """Shift `count` bits of a word on each lane."""
        for n, bits in enumerate(zip(*(bits_of(word, count) for word in words), strict=True)):
            if self.style == "spi" and n % 8 == 0:
                self.now += self.byte_gap
            for wire, bit in zip(self.data, bits, strict=True):
                wire.set(self.now + 2, bit)
            self.step()
            self.write(self.clk, 1)
            if hold_last_clock and n == count - 1:
                return
            self.clk.set(self.now, 0)
            if self.style in ("bit-bang", "linux"):
                self.step()
        self.step()
        if self.rests_low:
            for wire in self.data:
                wire.set(self.now, 0)

    def latch(self, clocks=0):
        self.rest(1)
        self.write(self.le, 1)
        for _ in range(clocks):
            self.write(self.clk, 1)
            self.write(self.clk, 0)
        self.now += 120  # The LED test needs 100 ns.
        self.write(self.le, 0)

    def show(self, count, *words):
        self.send(count, *words)
        self.latch()

    def switch_mode(self, count, word, method):
        self.send(count, word, hold_last_clock=method == 1)
        if method == 1:
            self.latch()
            self.write(self.clk, 0)
        else:
            self.latch(clocks=1)

    def add_rows(self, count, driver):
        if driver == "binary":
            self.rows = {name: Wire() for name in "ABCDE"[: (count - 1).bit_length()]}
        elif driver == "select":
            self.rows = {f"ROW{n}": Wire(1) for n in range(count)}
        else:
            self.rows = {"A": Wire(), "C": Wire()}

    def choose_row(self, row, driver):
        if driver == "walking":
            self.write(self.rows["C"], int(row == 0))
            self.write(self.rows["A"], 1)
            self.write(self.rows["A"], 0)
            return
        for n, wire in enumerate(self.rows.values()):
            level = row >> n & 1 if driver == "binary" else int(n != row)
            wire.set(self.now, level)
        self.step()
