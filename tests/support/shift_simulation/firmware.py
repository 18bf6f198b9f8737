"""What a controller drives, in nanoseconds."""

from bisect import bisect_right

# When OE is high. The chips test their LEDs only if it is low as LE rises.
TESTING_BLANKS = ("never", "while shifting", "after the latch", "for the row")
DARK_BLANKS = ("around the latch", "long before the latch", "until the latch")


class Wire:
    def __init__(self, first=0, edges=()):
        self.first, self.edges = first, list(edges)

    def at(self, time):
        return (self.first + bisect_right(self.edges, time)) % 2

    def drive(self, time, level):
        if (self.first + len(self.edges)) % 2 != level:
            self.edges.append(max([time, *self.edges[-1:]]))

    def rises(self):
        return self.edges[self.first :: 2]

    def low_from(self, time):
        """The same wire, if its driver loses power."""
        wire = Wire(self.first, [edge for edge in self.edges if edge < time])
        wire.drive(time, 0)
        return wire


class Firmware:
    """`period` is the clock's, and `step` the time that one write to a pin takes."""

    def __init__(self, pick, period, step, blank):
        self.pick, self.period, self.step, self.blank = pick, period, step, blank
        self.byte_gap = pick.choice([0, 0, pick.uniform(0.2, 3) * period])
        self.stalls = pick.random() < 0.25
        self.sdi_delay = 3  # after the falling clock
        self.wires = {name: Wire() for name in ("CLK", "SDI", "LE")}
        self.wires["OE"] = Wire(int(blank != "never" and pick.random() < 0.5))
        self.now = pick.uniform(15, 40) * max(period, step)
        if blank in ("never", "for the row", "after the latch"):
            self.write("OE", 0)

    def write(self, name, level):
        self.wires.setdefault(name, Wire()).drive(self.now, level)
        self.now += self.step

    def shift(self, lanes, count, leave_high=False):
        """Clock out `count` bits of each lane's value, the highest first."""
        for sent in range(count):
            if sent and sent % 8 == 0:
                self.now += self.byte_gap
                if self.stalls and self.pick.random() < 0.05:
                    self.now += self.pick.uniform(2, 20) * self.period
            for name, value in lanes.items():
                bit = value >> (count - 1 - sent) & 1
                self.wires.setdefault(name, Wire()).drive(self.now + self.sdi_delay, bit)
            self.wires["CLK"].drive(self.now + self.period / 2, 1)
            self.now += self.period
            if not (leave_high and sent == count - 1):
                self.wires["CLK"].drive(self.now, 0)
        self.now += self.step

    def pulse_le(self, switch=0):
        """`switch` is the datasheet's method of changing the detection mode, if any."""
        self.write("LE", 1)
        if switch == 2:
            self.write("CLK", 1)
        if switch:
            self.write("CLK", 0)
        self.write("LE", 0)

    def show(self, lanes, count, switch=0, address=None):
        """One update. `address` gives the level of each row line."""
        if self.blank in ("while shifting", "until the latch"):
            self.write("OE", 1)
        self.shift(lanes, count, leave_high=switch == 1)
        if address or self.blank in DARK_BLANKS:
            self.write("OE", 1)
        for name, level in (address or {}).items():
            self.write(name, level)
        if self.blank == "long before the latch":
            self.now += self.pick.uniform(0, 12) * self.step
        if self.blank in TESTING_BLANKS:
            self.write("OE", 0)
        self.pulse_le(switch)
        self.write("OE", 0)
        self.now += self.pick.uniform(2, 8) * max(self.period, self.step)
        if self.blank == "after the latch":
            self.write("OE", 1)


def recipe(bits):
    """The five bursts of docs/first-capture.md, each with its mode switch."""
    varied = int.from_bytes(bytes((90 + 37 * n) % 256 for n in range(bits // 8)), "big")
    ones = 2**bits - 1
    return [(varied, 0), (ones, 0), (0, 2), (ones, 0), (0, 2)]


def content(pick, bits, style):
    """The values and mode switches of a capture's bursts."""
    count = pick.randint(8, 14)
    if style == "recipe":
        return recipe(bits)
    if style == "recipes":
        return recipe(bits) * 3
    if style == "ones":
        return [(2**bits - 1, 0)] * count
    if style == "walking":
        first = pick.randrange(bits)
        places = [(first + n) % bits for n in range(12)] * 2
        return [(1 << place, 0) for place in places]
    if style == "sparse":
        masks = [[pick.getrandbits(bits) for _ in range(3)] for _ in range(count)]
        return [(a & b & c, 0) for a, b, c in masks]
    method = pick.choice([0, 1, 2])
    return [(pick.getrandbits(bits), method if n % 4 == 3 else 0) for n in range(count)]
