"""Random boards whose firmware does the same again and again, right or wrong, on changing data."""

import random

from .signals import ShiftBus, Signal

CHIPS = ["dm13c", "dm13c", "dm13c", "dm11c", "se13c", "sm16237", "sm16237", "mbi5026", "shift"]


class Firmware:
    """All that a board's lanes share. Each of `cycle` is a count of clocks and a way to latch."""

    def __init__(self, pick):
        self.chip = pick.choice(CHIPS)
        self.detects = self.chip in ("dm13c", "dm11c", "se13c")
        self.width = {"dm11c": 8, "shift": pick.choice([8, 12, 16])}.get(self.chip, 16)
        self.bits = bits = self.width * pick.randint(1, 3)
        counts = [bits] * 8 + [0, 8, bits - self.width, bits + self.width, bits + 1, bits - 3]
        ways = ["plain"] * 10 + ["switch 1", "switch 2", "dark", "early", "thin", "tie", "under"]
        self.cycle = [
            (pick.choice(counts), pick.choice(ways)) for _ in range(pick.choice([1, 1, 2, 3]))
        ]
        self.oddities = [(pick.choice(counts), pick.choice(ways)) for _ in range(2)]
        self.odd_share = pick.choice([0, 0, 0.02, 0.02, 0.1])
        self.rate, self.half = pick.choice(
            [(24e6, 125)] * 4 + [(24e6, 137), (24e6, 61), (200e6, 19), (200e6, 45)]
        )
        self.sdi_at = pick.choice([None] * 9 + [0, 5, -5])  # ns after the rising clock
        self.rows = pick.choice([0, 0, 2])
        self.ghosts = pick.random() < 0.4
        self.pause = pick.choice([0, 0, 5])  # half periods, between bytes

    def options(self, pick):
        options = {"width": self.width} if self.chip == "shift" else {}
        if pick.random() < 0.4:
            options["chips"] = self.bits // self.width + pick.choice([0, 0, 0, 1])
        if self.chip != "shift" and self.chip != "mbi5026" and pick.random() < 0.4:
            options["rext"] = pick.choice([330, 2000])
        if self.chip == "sm16237" and pick.random() < 0.7:
            options |= pick.choice([{"assume_commands": True}, {"gain_clocks": 3, "gain_bit": 2}])
        if self.detects and pick.random() < 0.2:
            options["unused"] = "0:0-3"
        return options


class Lane(ShiftBus):
    """One chain, with its own data and faults. `timing` must be seeded alike on all lanes."""

    def __init__(self, firmware, pick, timing):
        super().__init__(firmware.bits, firmware.half, detects=firmware.detects)
        self.firmware, self.pick, self.timing = firmware, pick, timing
        self.data = pick.choice(["random", "random", "sparse", "few", "ones"])
        self.fate = pick.choice(["same"] * 4 + ["loose", "outage"])
        self.faults = {kind: self._faults() for kind in self.broken}
        for bit in range(firmware.rows):
            self.first[f"ROW{bit}"], self.levels[f"ROW{bit}"], self.changes[f"ROW{bit}"] = 0, 0, []

    def _faults(self):
        pick, width = self.pick, self.firmware.width
        few = sum({1 << pick.randrange(self.bits) for _ in range(pick.randint(1, 3))})
        whole_chip = (1 << width) - 1 << width * pick.randrange(self.bits // width)
        return pick.choice([0, few, few, few, whole_chip])

    def run(self, steps):
        firmware = self.firmware
        for step in range(steps):
            self.broken = dict(self.faults)
            if self.fate == "loose" and self.pick.random() < 0.5:
                self.broken["open"] |= 2
            elif self.fate == "outage" and steps // 2 < step < 3 * steps // 4:
                self.broken["open"] = -1 << firmware.width * (steps % 2)
            count, way = firmware.cycle[step % len(firmware.cycle)]
            if self.timing.random() < firmware.odd_share:
                count, way = self.timing.choice(firmware.oddities)
            self._burst(count, stay_high=way == "switch 1")
            self._next_row(step, way)
            self._latch(way)
        return self

    def _burst(self, count, stay_high=False):
        value = self._value()
        for place in range(count):
            if place % 8 == 0:
                self.wait(self.firmware.pause * self.half)
            self._clock(value >> place & 1, stay_high and place == count - 1)

    def _value(self):
        pick = self.pick
        if self.data == "sparse":
            return pick.getrandbits(1) << pick.randrange(self.bits)
        if self.data == "few":
            return pick.choice([0, 0x3C5A_96E1_0F73_A5D2, 0x3C5A_96E1_0F73_A5D2, -1])
        return -1 if self.data == "ones" else pick.getrandbits(2 * self.bits)

    def _clock(self, bit, stay_high):
        after = self.firmware.sdi_at
        if after is None:
            self.clock(bit, stay_high)
            return
        taken = bit if after < 0 else self.levels["SDI"]
        self.wait(self.half).set("CLK", 1).set("SDI", bit, after)
        if not (self.levels["LE"] and self.detects):
            self._drive(self.register << 1 | taken)
        self.wait(self.half).set("CLK", int(stay_high))

    def _next_row(self, step, way):
        if way in ("early", "tie"):
            return
        if self.firmware.rows:
            self.set("OE", int(not self.firmware.ghosts)).wait(2 * self.half)
            self.set("ROW0", step & 1).set("ROW1", step >> 1 & 1).wait(2 * self.half)
        self.set("OE", int(way == "dark"))

    def _latch(self, way):
        if way in ("plain", "dark", "switch 1", "switch 2"):
            self.latch({"switch 1": 1, "switch 2": 2}.get(way, 0))
            return
        self.wait({"tie": 0, "early": self.half / 4}.get(way, 2 * self.half)).set("LE", 1)
        if self.detects and way in ("early", "under"):
            self.mode = "short" if self.mode == "open" else "open"
        if self.detects and not self.levels["OE"]:
            self._drive(self.register & ~self.broken[self.mode])
        if way in ("early", "under"):
            self.wait(-self.half / 4).send(self.pick.getrandbits(3), 3).wait(self.half / 4)
        else:
            self.wait(1.3e9 / self.firmware.rate)
        self.set("LE", 0)
        if way == "early":
            self.send(self.pick.getrandbits(5), 5)
        self.wait(self.timing.choice([10, 10, 17]) * self.half)


def board(seed, steps=240):
    """A signal, its chip and the options to decode it with."""
    pick = random.Random(seed)
    firmware = Firmware(pick)
    lines, skew, ringing = {}, pick.choice([0] * 9 + [1]), pick.random() < 0.05
    for suffix in ["", "1"][: pick.choice([1, 1, 2])]:
        lane = Lane(firmware, random.Random(f"{seed} {suffix}"), random.Random(seed)).run(steps)
        signal = lane.sampled(int(firmware.rate), phase=0.3)
        lines |= {x + suffix if x[:2] == "SD" else x: line for x, line in signal.lines.items()}
    level, clk = lines["CLK"]
    if ringing:
        clk = sorted({*clk, *(edge + late for edge in clk[5::46] for late in (1, 2))})
    lines["CLK"] = (level, [edge + 2 * skew for edge in clk if edge + 2 < signal.length])
    missing = pick.choice(["", "", "", "", "OE", "SDO"])
    lines = {name: line for name, line in lines.items() if not missing or missing not in name}
    if "SDO" in lines and pick.random() < 0.1:
        lines["SDO"] = pick.choice([(0, []), (1, []), (1, lines["SDO"][1])])
    return Signal(signal.rate, lines, signal.length), firmware.chip, firmware.options(pick)
