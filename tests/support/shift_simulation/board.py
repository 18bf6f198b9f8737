"""One board, its firmware and how it is probed. A kind of board changes the defaults."""

import random

from . import probes
from .chips import Chain
from .firmware import TESTING_BLANKS, Firmware, content

WIDTHS = {"dm13c": 16, "dm11c": 8, "se13c": 16}
RATES = (12_000_000, 16_000_000, 24_000_000, 24_000_000, 50_000_000, 100_000_000)
STYLES = ("recipe", "recipes", "random", "random", "sparse", "walking", "ones")


class Board:
    """The truth is in `faults`, which is {(lane, row, place): kind}, and in these flags.

    `good_firmware`: no rule is broken at the chips' pins. `clean`: nothing excuses a doubt.
    `must_not_pass`: something besides a faulty LED is amiss, and the capture shows it.
    `exact`: the faults that were read out must all be named.
    """

    def __init__(self, kind, seed):
        self.pick = pick = random.Random(f"{kind} {seed}")
        self.chip = pick.choice(list(WIDTHS))
        self.width = WIDTHS[self.chip]
        self.chips = pick.randint(1, 5)
        self.bits = self.chips * self.width
        self.rate = pick.choice(RATES)
        self.style = pick.choice(STYLES)
        self.blank = pick.choice(TESTING_BLANKS)
        self.rows = 1
        self.lanes = 1
        self.faults = {}
        self.skew_ns = 3
        self.channels_named = pick.random() < 0.5
        self.options = {"chip": self.chip} if pick.random() < 0.65 else {}
        if self.options and pick.random() < 0.4:
            self.options["chips"] = self.chips
        self.good_firmware = self.clean = self.tests_leds = True
        self.must_not_pass = self.exact = False
        self.chains = []

    def break_leds(self, count):
        for _ in range(count):
            pick = self.pick
            led = (pick.randrange(self.lanes), pick.randrange(self.rows), pick.randrange(self.bits))
            self.faults[led] = pick.choice(["open", "open", "short"])

    def start(self):
        tick_ns = 1e9 / self.rate
        period = max(self.pick.uniform(5, 14) * tick_ns, 120)
        step = max(self.pick.uniform(150, 900), 3.5 * tick_ns)
        self.firmware = Firmware(self.pick, period, step, self.blank)
        self.wires = self.firmware.wires
        return self.firmware

    def run_firmware(self, faults=(0, 0, 1, 2, 3)):
        """The usual firmware, on a board with one of these numbers of faults."""
        self.break_leds(self.pick.choice(faults))
        self.start()
        self.send()

    def bursts(self):
        return content(self.pick, self.bits, self.style)

    def send(self, before_each=lambda: None):
        """The usual firmware, after `start`."""
        lanes = ["SDI", "SDI2"][: self.lanes]
        for row, bursts in self._updates():
            before_each()
            address = dict(zip("AB"[: self.rows // 2], (row % 2, row // 2), strict=False))
            values = {name: value for name, (value, _) in zip(lanes, bursts, strict=True)}
            self.firmware.show(values, self.bits, bursts[0][1], address)

    def _updates(self):
        def of_each_lane():
            return list(zip(*(self.bursts() for _ in range(self.lanes)), strict=False))

        if self.style.startswith("recipe"):
            return [(row, bursts) for row in range(self.rows) for bursts in of_each_lane()]
        updates = [bursts for _ in range(self.rows) for bursts in of_each_lane()]
        return [(number % self.rows, bursts) for number, bursts in enumerate(updates)]

    def moment(self):
        """Any time while the firmware sends."""
        return self.pick.uniform(self.wires["CLK"].edges[0], self.firmware.now)

    def row_at(self, time):
        lines = [self.wires[name] for name in "AB" if name in self.wires]
        return sum(line.at(time) << bit for bit, line in enumerate(lines))

    def answer(self, also=lambda time: {}, unpowered=None):
        """Run the chips. `also(time)` gives what else the outputs read as, by place."""
        wires = self.wires
        for lane, suffix in enumerate(["", "2"][: self.lanes]):

            def leds(time, row, lane=lane):
                own = {at[2]: kind for at, kind in self.faults.items() if at[:2] == (lane, row)}
                return own | also(time)

            chain = Chain(self.bits, leds, self.row_at, unpowered, self.pick.uniform(16, 25))
            chain.run(wires["CLK"], wires["SDI" + suffix], wires["LE"], wires["OE"])
            wires["SDO" + suffix] = chain.sdo
            self.chains.append(chain)
        self.span = (0, self.firmware.now + 10 * self.firmware.period)

    def signal(self):
        sampled = probes.sample(self.pick, self.wires, self.rate, self.span, self.skew_ns)
        return probes.rename(self.pick, sampled, self.channels_named)

    def reads(self):
        """The lane and result of each test that the capture holds whole."""
        start, end = self.span
        return [
            (lane, read)
            for lane, chain in enumerate(self.chains)
            for read in chain.reads
            if start < read.sent and read.read < end
        ]

    def __str__(self):
        return (
            f"{self.chips} {self.chip} at {self.rate / 1e6:g} MS/s, {self.style}, "
            f"blanked {self.blank}, {'named' if self.channels_named else 'unnamed'} channels, "
            f"{self.options}, faults {self.faults}"
        )
