"""Kinds of shift-bus board with good firmware, whose power, joints or probes let it down."""

from ..shift_bench import Bench, animated
from ..truth import State
from ..wires import Wire, noise


def brown_out(rng):
    bench = animated(rng)
    start = bench.midway()
    bench.chain.power = Wire(1, [start, start + bench.firmware.now * rng.uniform(0.08, 0.2)])
    return bench.board(State.OUTAGE)


def plugged_in_or_out(rng):
    """SDO bounces while the connector's pins make or break."""
    bench = animated(rng)
    moment, half = bench.midway(), bench.firmware.half
    bench.chain.power = Wire(rng.getrandbits(1), [moment])
    board = bench.board(State.OUTAGE)
    settled = moment + half * rng.uniform(20, 200)
    bounce = noise(rng, moment, settled, 9 * half)
    board.wires["SDO"] = board.wires["SDO"].replaced(moment, settled, bounce)
    return board


def supply_sags_under_load(rng):
    """With nearly all on, the blue LEDs, at every third output, run out of voltage."""
    bench = Bench(rng, least_chips=2)
    blue = sum(1 << place for place in range(2, bench.bits, 3))
    starved = rng.choice([blue, bench.ones])
    bench.chain.starved = lambda time, row, lit: starved if lit > 0.9 * bench.bits else 0
    for _ in range(4):
        bench.animate(3)
        bench.show(bench.ones)
        bench.animate(2)
    return bench.board(State.OUTAGE)


def dead_row_transistor(rng):
    bench = Bench(rng)
    dead = rng.randrange(8)
    bench.chain.starved = lambda time, row, lit: bench.ones if row == dead else 0
    bench.scan(range(8), "binary")
    return bench.board(State.OUTAGE)


def controller_resets(rng):
    """A burst is cut short, the pins rest, and the firmware begins again."""
    bench = Bench(rng)
    firmware = bench.firmware
    bench.maybe_break()
    bench.animate(8)
    firmware.send(rng.randrange(1, bench.bits), bench.pattern())
    firmware.write(firmware.oe, 1)
    firmware.rest(3000)
    bench.show(0)
    firmware.write(firmware.oe, 0)
    bench.animate(8)
    return bench.board(State.POOR_VIEW)


def joint_breaks(rng):
    """The data line between two chips comes apart, and the input behind it rests high or low."""
    bench = animated(rng, least_chips=2)
    board = bench.board(State.OUTAGE)
    moment = rng.choice([0, bench.midway()])
    stuck = Wire(rng.getrandbits(1))
    board.wires["SDO"] = board.wires["SDO"].replaced(moment, 2 * board.end, stuck)
    return board


def probe_falls_off(rng):
    bench = animated(rng)
    board = bench.board(State.POOR_VIEW)
    name, moment = rng.choice(["CLK", "SDI", "LE", "SDO"]), bench.midway()
    floating = rng.choice([Wire(0), Wire(1), noise(rng, moment, board.end, board.end / 60)])
    board.wires[name] = board.wires[name].replaced(moment, 2 * board.end, floating)
    return board


def probes_swapped(rng):
    """Two clips are on each other's pins, so their channels' names mislead."""
    board = animated(rng).board(State.POOR_VIEW)
    one, other = rng.choice([("SDI", "SDO"), ("CLK", "SDI"), ("LE", "OE"), ("CLK", "LE")])
    board.wires[one], board.wires[other] = board.wires[other], board.wires[one]
    return board


def probed_before_inverter(rng):
    board = animated(rng).board(State.POOR_VIEW)
    inverted = rng.choice([["SDO"], ["OE"], ["LE"], ["CLK", "SDI", "LE", "OE"]])
    for name in inverted:
        board.wires[name] = board.wires[name].inverted()
    if inverted == ["OE"]:
        board.state = State.MISTAKE  # It is the very signal of a healthy board left dark.
    return board


def slow_edges(rng):
    """On a long cable each line crosses the analyzer's threshold later one way than the other."""
    bench = Bench(rng)
    bench.firmware.half *= 2
    bench.maybe_break()
    bench.animate()
    board = bench.board()
    rise, fall = (bench.firmware.half * rng.uniform(0, 0.3) for _ in range(2))
    for name, wire in board.wires.items():
        load = rng.uniform(0.8, 1.2)
        board.wires[name] = wire.delayed(rise * load, fall * load)
    return board


def long_ground_lead(rng):
    """The analyzer sees a few spikes that the chips do not."""
    bench = animated(rng)
    board = bench.board(State.POOR_VIEW)
    name = rng.choice(["CLK", "LE", "SDO", "SDI"])
    edges = rng.sample(bench.firmware.clk.edges, 6)
    times = [edge + rng.uniform(0.3, 1.6) * 1e9 / board.rate for edge in edges]
    board.wires[name] = board.wires[name].spiked(times, 0.8e9 / board.rate)
    return board


def sampled_too_slowly(rng):
    bench = Bench(rng, style=rng.choice(["dma", "spi"]))
    bench.rate = rng.choice([4, 8, 12]) * 10**6
    bench.firmware.half = 1e9 / bench.rate * rng.uniform(0.6, 1.6)
    bench.animate(24)
    return bench.board(State.POOR_VIEW)


def supply_comes_up_slowly(rng):
    """Red LEDs conduct first, then green and then blue, a few frames apart."""
    bench = animated(rng, least_chips=2)
    first, apart = bench.midway(), bench.firmware.now * rng.uniform(0.03, 0.1)
    conducts = [
        first + place % 3 * apart + rng.uniform(0, apart / 2) for place in range(bench.bits)
    ]
    bench.chain.starved = lambda time, row, lit: sum(
        1 << place for place, moment in enumerate(conducts) if time < moment
    )
    return bench.board(State.OUTAGE)


def one_module_unpowered(rng):
    """One chip's LEDs have their own supply lead, which is off."""
    bench = animated(rng, least_chips=2)
    outputs = (1 << bench.width) - 1 << bench.width * rng.randrange(bench.chips)
    bench.chain.starved = lambda time, row, lit: outputs
    return bench.board(State.OUTAGE)


KINDS = [
    supply_comes_up_slowly,
    one_module_unpowered,
    brown_out,
    plugged_in_or_out,
    supply_sags_under_load,
    dead_row_transistor,
    controller_resets,
    joint_breaks,
    probe_falls_off,
    probes_swapped,
    probed_before_inverter,
    slow_edges,
    long_ground_lead,
    sampled_too_slowly,
]
