"""A shift-bus board on the bench: firmware, chips and probes, made into a Board with its truth."""

from bisect import bisect_right

from .shift_chain import TESTING_CHIPS, WIDTHS, Chain
from .shift_firmware import STYLES, Firmware
from .truth import Board, Led, State

RATES = [rate * 10**6 for rate in (4, 8, 12, 16, 24, 24, 25, 50, 100)]


class Bench:
    def __init__(self, rng, chips=TESTING_CHIPS, style=None, least_chips=1, lanes=1):
        self.rng = rng
        self.chip = rng.choice(chips)
        self.width = WIDTHS[self.chip]
        self.chips = rng.randint(least_chips, 5)
        self.bits = self.width * self.chips
        self.ones = (1 << self.bits) - 1
        self.rate = rng.choice(RATES)
        self.firmware = Firmware(rng, self.rate, style or rng.choice(STYLES), lanes)
        self.chain = Chain(rng, self.chip, self.chips)
        self.pause = rng.uniform(10, 300)

    def pattern(self):
        return self.rng.getrandbits(self.bits)

    def show(self, *words):
        """Show each word in turn."""
        for word in words:
            self.firmware.show(self.bits, word)
            self.firmware.rest(self.pause)

    def animate(self, frames=16):
        self.show(*(self.pattern() for _ in range(frames)))

    def break_leds(self, count, kinds=("open",), rows=(None,)):
        for place in self.rng.sample(range(self.bits), count):
            self.chain.broken.add(Led(place, self.rng.choice(kinds), self.rng.choice(rows)))

    def maybe_break(self, **where):
        """Half of all boards have a broken LED or two."""
        self.break_leds(self.rng.choice([0, 0, 1, 2]), **where)

    def midway(self):
        return self.firmware.now * self.rng.uniform(0.35, 0.6)

    def scan(self, order, driver, frames=4, ghosting=False):
        """A sign: each row is latched in the dark, lit, and latched again to test it."""
        firmware = self.firmware
        firmware.add_rows(max(order) + 1, driver)
        picture = {row: self.pattern() for row in sorted(order)}
        changes = []
        for frame in range(frames):
            for row in order:
                firmware.send(self.bits, self.ones if frame == 2 else picture[row])
                firmware.write(firmware.oe, 0 if ghosting else 1)
                firmware.latch()
                firmware.rest(40 if ghosting else 0)
                changes.append(firmware.now)
                firmware.choose_row(row, driver)
                firmware.write(firmware.oe, 0)
                firmware.now += 200
                if self.chain.has_test:
                    firmware.latch()
                firmware.rest(self.pause)
        self.chain.row_at = lambda time: order[(bisect_right(changes, time) - 1) % len(order)]

    def board(self, state=State.SOUND, whole=False, provable=True):
        """Run the chips and capture the bus: from and to any moment, unless `whole`."""
        firmware, chain = self.firmware, self.chain
        wires = {"CLK": firmware.clk, "SDI": firmware.data[0], "LE": firmware.le, "OE": firmware.oe}
        wires["SDO"] = chain.run(*wires.values())
        wires.update(firmware.rows)
        start, end = 0, firmware.now + 20 * firmware.half
        if not whole:
            start, end = end * self.rng.uniform(0, 0.2), end * self.rng.uniform(0.85, 1)
        board = Board(wires, self.rate, start, end, self.chip, state, broken=set(chain.broken))
        margin = 2 * firmware.half
        read_back = chain.read_back(start + margin, end - margin)
        board.shown = {led for detection in read_back for led in detection.found}
        board.kind_known = not chain.short_mode.at(start) and not chain.short_mode.at(
            start + margin
        )
        board.untested = chain.has_test and not any(
            start < detection.latched < end for detection in chain.detections
        )
        has_verdict = bool(read_back) or self.chip == "sm16237"
        board.provable = provable and has_verdict and state is State.SOUND
        board.needs_names = not firmware.oe.edges  # Nothing else tells OE from a spare channel.
        assert board.shown <= board.broken
        return board


def animated(rng, **choices):
    bench = Bench(rng, **choices)
    bench.animate(24)
    return bench
