"""Kinds of shift-bus board with good power and probes: styles of firmware, and its mistakes."""

from ..other_buses import bystanders
from ..shift_bench import Bench
from ..shift_chain import Chain
from ..truth import Led, State
from ..wires import Wire

PLAIN_CHIPS = ("sm16237", "mbi5026", "shift")


def real_time_monitor(rng):
    bench = Bench(rng)
    bench.maybe_break()
    bench.animate()
    return bench.board()


def i2s_never_pauses(rng):
    """The next burst follows each latch at once."""
    bench = Bench(rng, style="dma")
    bench.pause = 0
    bench.maybe_break()
    bench.animate(24)
    return bench.board()


def latched_twice(rng):
    bench = Bench(rng)
    bench.maybe_break()
    for _ in range(14):
        bench.firmware.show(bench.bits, bench.pattern())
        bench.firmware.latch()
        bench.firmware.rest(bench.pause)
    return bench.board()


def walking_one(rng):
    bench = Bench(rng, chips=["dm11c"])
    bench.maybe_break()
    bench.show(*(1 << place for place in range(bench.bits)), 0, 0)
    return bench.board(whole=True)


def bar_graph(rng):
    bench = Bench(rng)
    bench.maybe_break()
    level = bench.bits // 2
    for _ in range(20):
        level = min(max(level + rng.randint(-4, 4), 1), bench.bits - 1)
        bench.show((1 << level) - 1)
    return bench.board()


def self_test_at_boot(rng):
    """Open and short tests once, and then a picture that is latched in the dark."""
    bench = Bench(rng)
    firmware, method = bench.firmware, rng.choice([1, 2])
    bench.maybe_break(kinds=("open", "short"))
    bench.show(0, bench.ones)
    firmware.switch_mode(bench.bits, 0, method)
    bench.show(bench.ones)
    firmware.switch_mode(bench.bits, 0, method)
    for _ in range(6):
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.oe, 1)
        firmware.latch()
        firmware.write(firmware.oe, 0)
        firmware.rest(bench.pause)
    return bench.board(whole=True)


def dimmed_by_timer(rng):
    """OE comes from a timer that knows nothing of the latches, so only some of them test."""
    bench = Bench(rng)
    bench.maybe_break()
    bench.animate(24)
    period = bench.firmware.now / rng.uniform(7, 90)
    dark = period * rng.uniform(0.2, 0.7)
    for n in range(int(bench.firmware.now / period) + 1):
        bench.firmware.oe.pulse(n * period, dark)
    board = bench.board()
    board.needs_names = True
    return board


def bit_planes_never_tested(rng):
    bench = Bench(rng)
    firmware, planes = bench.firmware, [bench.pattern() for _ in range(4)]
    bench.maybe_break()
    firmware.oe = Wire(1)
    for n in range(20):
        firmware.show(bench.bits, planes[n % 4])
        firmware.write(firmware.oe, 0)
        firmware.rest(20 << n % 4)
        firmware.write(firmware.oe, 1)
    return bench.board()


def broken_cluster(rng):
    """A knock took out three or four neighbours on one chip."""
    bench = Bench(rng, chips=["dm13c", "se13c"])
    first = rng.randrange(bench.chips) * bench.width + rng.randrange(12)
    bench.chain.broken = {Led(first + n) for n in range(rng.randint(3, 4))}
    bench.animate()
    return bench.board()


def loose_led(rng):
    bench = Bench(rng)
    bench.break_leds(1)
    bench.animate(30)
    contact = Wire(1, sorted(rng.uniform(0, bench.firmware.now) for _ in range(5)))
    bench.chain.works = lambda led, time: contact.at(time)
    return bench.board()


def spare_outputs(rng):
    """Seven-segment digits leave one output in eight free, and a lamp test sets it too."""
    bench = Bench(rng)
    bench.chain.starved = lambda time, row, lit: int("80" * (bench.bits // 8), 16)
    for _ in range(4):
        bench.show(bench.ones, *(bench.pattern() for _ in range(3)))
    board = bench.board()
    board.options = ["--unused", "all:7" if bench.width == 8 else "all:7,all:15"]
    board.needs_chip = True
    return board


def shared_spi(rng):
    """A sensor with its own chip select is read between the frames."""
    bench = Bench(rng, style="spi")
    firmware, select = bench.firmware, Wire(1)
    bench.maybe_break()
    for _ in range(10):
        bench.animate(rng.randint(1, 3))
        firmware.write(select, 0)
        firmware.send(24, rng.getrandbits(24))
        firmware.write(select, 1)
        firmware.rest(bench.pause)
    board = bench.board(provable=False)
    if rng.random() < 0.5:
        board.wires["CS_ADC"] = select
    board.state = State.POOR_VIEW if "CS_ADC" not in board.wires else State.SOUND
    return board


def among_other_signals(rng):
    bench = Bench(rng)
    bench.maybe_break()
    bench.animate()
    board = bench.board()
    board.wires.update(bystanders(rng, board.end))
    return board


def two_boards(rng):
    """One clock and latch for two chains, and the second has a broken LED half the time."""
    bench = Bench(rng, lanes=2)
    firmware, second = bench.firmware, Chain(rng, bench.chip, bench.chips)
    if rng.random() < 0.5:
        second.broken = {Led(rng.randrange(bench.bits), lane="SDI2")}
    for _ in range(16):
        firmware.show(bench.bits, bench.pattern(), bench.pattern())
        firmware.rest(bench.pause)
    board = bench.board()
    board.wires["SDI1"], board.wires["SDO1"] = board.wires.pop("SDI"), board.wires.pop("SDO")
    board.wires["SDI2"] = firmware.data[1]
    board.wires["SDO2"] = second.run(firmware.clk, firmware.data[1], firmware.le, firmware.oe)
    board.broken = second.broken
    for detection in second.read_back(board.start + firmware.half, board.end - firmware.half):
        board.shown |= detection.found
    return board


def plain_registers(rng):
    """LE is the SPI's chip select, or a pulse of its own; SDO and OE may be unprobed."""
    bench = Bench(rng, chips=PLAIN_CHIPS)
    firmware = bench.firmware
    if bench.chip == "shift" and rng.random() < 0.7:
        firmware.le = Wire(1)
        for _ in range(14):
            firmware.write(firmware.le, 0)
            firmware.send(bench.bits, bench.pattern())
            firmware.write(firmware.le, 1)
            firmware.rest(bench.pause)
    else:
        bench.animate()
    board = bench.board(provable=False)
    for name in rng.sample(["SDO", "OE"], rng.randint(0, 2)):
        del board.wires[name]
    return board


def one_chip_forgotten(rng):
    bench = Bench(rng, least_chips=2)
    for _ in range(18):
        bench.firmware.show(bench.bits - bench.width, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def latch_before_spi_is_done(rng):
    """LE is pulsed when the last byte is queued, and not when it has left."""
    bench = Bench(rng, style="dma", least_chips=2)
    firmware, left = bench.firmware, rng.randint(2, 7)
    for _ in range(14):
        firmware.send(bench.bits, bench.pattern())
        firmware.le.pulse(firmware.clk.edges[-2 * left] - firmware.half / 2, firmware.half * 2)
        firmware.rest(bench.pause + 20)
    return bench.board(State.MISTAKE)


def clock_idles_high(rng):
    bench = Bench(rng, style="spi")
    firmware = bench.firmware
    for _ in range(14):
        firmware.clk.set(firmware.now, 0)
        firmware.send(bench.bits, bench.pattern(), hold_last_clock=True)
        firmware.latch()
        firmware.rest(bench.pause)
    board = bench.board(State.MISTAKE)
    board.needs_chip = True
    return board


KINDS = [
    real_time_monitor,
    i2s_never_pauses,
    latched_twice,
    walking_one,
    bar_graph,
    self_test_at_boot,
    dimmed_by_timer,
    bit_planes_never_tested,
    broken_cluster,
    loose_led,
    spare_outputs,
    shared_spi,
    among_other_signals,
    two_boards,
    plain_registers,
    one_chip_forgotten,
    latch_before_spi_is_done,
    clock_idles_high,
]
