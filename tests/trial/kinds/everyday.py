"""Kinds of shift-bus board from everyday work: plain pictures, short captures, power cycles."""

from ..other_buses import bystanders
from ..shift_bench import Bench, animated
from ..truth import Led, State
from ..wires import Wire, noise


def faulty_board_switched_off(rng):
    bench = animated(rng)
    bench.break_leds(rng.randint(1, 2))
    off = bench.firmware.now * rng.uniform(0.6, 0.8)
    bench.chain.power = Wire(1, [off])
    board = bench.board(State.OUTAGE)
    if rng.random() < 0.5:  # The controller shares that supply, and lasts a little longer.
        last = off + bench.firmware.half * rng.uniform(0, 300)
        for name, wire in board.wires.items():
            board.wires[name] = wire.replaced(last, 2 * board.end, Wire())
        board.state = State.POOR_VIEW
    return board


def lines_float_until_boot(rng):
    bench = Bench(rng)
    firmware = bench.firmware
    booted = firmware.now = firmware.half * 2000
    firmware.rest(rng.uniform(200, 2000))
    bench.maybe_break()
    bench.animate(10)
    for wire in (firmware.clk, firmware.data[0], firmware.le):
        wire.edges = wire.replaced(1, booted, noise(rng, 0, booted, booted / 20)).edges
    board = bench.board(State.POOR_VIEW, whole=True)
    board.kind_known = False
    return board


def sign_browns_out(rng):
    bench = Bench(rng)
    bench.scan(range(8), rng.choice(["binary", "select", "walking"]), frames=5)
    start = bench.midway()
    bench.chain.power = Wire(1, [start, start + bench.firmware.now * rng.uniform(0.08, 0.2)])
    return bench.board(State.OUTAGE)


def sign_among_other_signals(rng):
    bench = Bench(rng)
    bench.maybe_break(rows=range(4))
    bench.scan(range(4), "binary", frames=6)
    board = bench.board()
    board.wires.update(bystanders(rng, board.end))
    board.needs_names = True
    return board


def sign_with_a_row_line_unprobed(rng):
    """Row numbers cannot be known, but no healthy output may be called faulty."""
    bench = Bench(rng)
    bench.maybe_break(rows=range(8))
    bench.scan(range(8), "binary")
    board = bench.board(State.POOR_VIEW)
    del board.wires[rng.choice("ABC")]
    board.broken = {led._replace(row=None) for led in board.broken}
    return board


def few_leds_lit(rng):
    """An indicator panel, with two or three lamps on, one of which may be broken."""
    bench = Bench(rng, least_chips=2)
    lamps = rng.sample(range(bench.bits), 4)
    if rng.random() < 0.5:
        bench.chain.broken = {Led(lamps[0])}
    for _ in range(4):
        lit = [lamps[0], *rng.sample(lamps[1:], rng.randint(1, 2))]
        bench.show(*[sum(1 << lamp for lamp in lit)] * 4)
    return bench.board(provable=False)


def still_picture(rng):
    bench = Bench(rng)
    bench.maybe_break()
    word = rng.getrandbits(bench.width)
    same_on_every_chip = sum(word << bench.width * chip for chip in range(bench.chips))
    bench.show(*[rng.choice([bench.pattern(), same_on_every_chip])] * 14)
    return bench.board(provable=False)


def two_or_three_bursts(rng):
    """All that a scope's short memory holds."""
    bench = Bench(rng)
    bench.maybe_break()
    bench.animate(rng.randint(2, 3))
    return bench.board(provable=False)


def many_leds_broken(rng):
    """After a winter outdoors, one LED in six is open."""
    bench = animated(rng, least_chips=2)
    bench.break_leds(bench.bits // 6)
    return bench.board()


def sdo_through_an_isolator(rng):
    """The way back takes a good part of a clock's high time."""
    bench = animated(rng)
    bench.maybe_break()
    board = bench.board()
    rise, fall = (bench.firmware.half * rng.uniform(0.2, 0.9) for _ in range(2))
    board.wires["SDO"] = board.wires["SDO"].delayed(rise, fall)
    return board


def oe_dark_while_shifting(rng):
    """OE is high for each burst, and is lowered before or after the latch."""
    bench = Bench(rng)
    firmware, lit_at_latch = bench.firmware, rng.random() < 0.5
    bench.maybe_break()
    for _ in range(16):
        firmware.write(firmware.oe, 1)
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.oe, 0 if lit_at_latch else 1)
        firmware.now += 150
        firmware.latch()
        firmware.write(firmware.oe, 0)
        firmware.rest(bench.pause)
    return bench.board()


def le_is_a_chip_select(rng):
    """LE is low for each burst, and rests high from its end until the next."""
    bench = Bench(rng, chips=["dm13c", "dm11c", "sm16237"], style="spi")
    firmware = bench.firmware
    firmware.le = Wire(1)
    if bench.chain.has_test:
        bench.maybe_break()
    for _ in range(16):
        firmware.write(firmware.le, 0)
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.le, 1)
        firmware.rest(bench.pause)
    return bench.board(provable=bench.chain.has_test)


def long_chain(rng):
    bench = Bench(rng, style="dma")
    bench.chips = rng.randint(12, 30)
    bench.bits = bench.chain.length = bench.chips * bench.width
    bench.maybe_break()
    bench.animate(6)
    return bench.board()


KINDS = [
    faulty_board_switched_off,
    lines_float_until_boot,
    sign_browns_out,
    sign_among_other_signals,
    sign_with_a_row_line_unprobed,
    few_leds_lit,
    still_picture,
    two_or_three_bursts,
    many_leds_broken,
    sdo_through_an_isolator,
    oe_dark_while_shifting,
    le_is_a_chip_select,
    long_chain,
]
