"""Steady traffic on a chain of DM13Cs, right and wrong, for the fast path's tests and benchmark.

Each kind is a function that sends one round of it, with data from `numbers`.
"""

from .signals import Builder, ShiftBus

WORD = 16


def healthy(bus, numbers):
    bus.show(numbers.getrandbits(bus.bits))


def word_short(bus, numbers):
    bus.send(numbers.getrandbits(bus.bits), bus.bits - WORD).latch()


def word_long(bus, numbers):
    bus.send(numbers.getrandbits(bus.bits + WORD), bus.bits + WORD).latch()


def led_test(bus, numbers):
    """The manual's five bursts, and a switch back to open detection."""
    ones = (1 << bus.bits) - 1
    bus.show(0xA5C3_0F96_1234_8E71 & ones).show(ones).show(0, method=2)
    bus.show(ones).show(0).latch(method=2)


def spi_mode(bus, numbers):
    """Mode 1: SDI moves as CLK rises, so the chip takes the bit before."""
    for _ in range(bus.bits):
        before = bus.levels["SDI"]
        bus.wait(bus.half).set("CLK", 1).set("SDI", numbers.getrandbits(1), after=5)
        bus._drive(bus.register << 1 | before)
        bus.wait(bus.half).set("CLK", 0)
    bus.latch()


def early_latch(bus, numbers):
    """LE pulses while the last byte is still on its way, and is high for two of its clocks."""
    bus.send(numbers.getrandbits(bus.bits), bus.bits - 8).set("LE", 1, after=bus.half / 2)
    bus.mode = "short" if bus.mode == "open" else "open"
    bus.wait(bus.half / 2)._drive(bus.register & ~bus.broken[bus.mode])
    bus.wait(-bus.half / 2)
    bus.send(numbers.getrandbits(2), 2).set("LE", 0, after=bus.half / 2)
    bus.send(numbers.getrandbits(6), 6).wait(14 * bus.half)


KINDS = {
    "healthy": healthy,
    "word-short": word_short,
    "word-long": word_long,
    "led-test": led_test,
    "spi-mode": spi_mode,
    "early-latch": early_latch,
    "dead-chip": healthy,
    "dead-sdo": healthy,
}


def chain(kind, numbers, rounds, bits=64, half=125, opens=1 << 21, shorts=0):
    """The bus after so many rounds. It ends as it began, so it can be repeated without a seam."""
    if kind == "dead-chip":
        opens |= 0xFFFF << WORD
    bus = ShiftBus(bits, half, opens, shorts)
    for _ in range(rounds):
        KINDS[kind](bus, numbers)
    for _ in range(4):
        KINDS[kind](bus, _Zeros)
    if kind == "dead-sdo":
        bus.changes["SDO"] = []
    return bus


class _Zeros:
    @staticmethod
    def getrandbits(bits):
        return 0


def panel(numbers, shifted=False, scans=1, columns=64, lanes=6, rows=16, planes=4):
    """A HUB75 panel on a 4 MHz clock. If its rows are `shifted`, A clocks a walking 1 in from C."""
    lanes, lines = "R1 G1 B1 R2 G2 B2".split()[:lanes], "ABC" if shifted else "ABCD"
    bus = Builder(CLK=0, LAT=0, OE=1, **dict.fromkeys([*lanes, *lines], 0)).wait(1000)
    for row in [*range(1, rows), 0] * scans:
        for plane in range(planes):
            for column in range(columns):
                for lane in lanes:
                    bus.set(lane, numbers.getrandbits(1) if column < columns - 1 else 0)
                bus.wait(125).set("CLK", 1).wait(125).set("CLK", 0)
            if not shifted:
                for bit, line in enumerate(lines):
                    bus.set(line, row >> bit & 1)
            elif plane == 0:
                bus.set("B", 1).set("C", int(row == 0)).wait(125).set("A", 1).wait(125)
                bus.set("A", 0).set("B", 0).set("C", 0)
            bus.wait(250).set("LAT", 1).wait(250).set("LAT", 0).wait(250)
            bus.set("OE", 0).wait(1000 << plane).set("OE", 1).wait(250)
    return bus
