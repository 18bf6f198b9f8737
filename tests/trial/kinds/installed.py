"""Kinds of shift-bus board as installed, with the cables, supplies and firmware of a product."""

from ..shift_bench import Bench, animated
from ..truth import Led, State
from ..wires import Wire, noise


def sent_only_on_change(rng):
    bench = Bench(rng)
    bench.maybe_break()
    word = bench.pattern()
    for _ in range(14):
        word ^= 1 << rng.randrange(bench.bits)
        bench.show(word)
        bench.firmware.rest(rng.expovariate(1 / 600))
    return bench.board()


def blanked_between_pictures(rng):
    bench = Bench(rng)
    bench.maybe_break()
    for _ in range(10):
        bench.firmware.show(bench.bits, 0)
        bench.show(bench.pattern())
    return bench.board()


def checkerboard_test(rng):
    """0x55 and 0xAA in turn, after a flush of zeros."""
    bench = Bench(rng)
    bench.maybe_break()
    bench.show(0, *[bench.ones // 3, bench.ones // 3 * 2] * 3, 0)
    return bench.board(whole=True)


def dimmed_by_software(rng):
    """Each LED is on for its own share of eight frames."""
    bench = Bench(rng)
    bench.maybe_break()
    levels = [rng.randrange(9) for _ in range(bench.bits)]
    for frame in range(24):
        bench.show(sum(1 << place for place, level in enumerate(levels) if frame % 8 < level))
    return bench.board()


def one_chip_tested_at_a_time(rng):
    bench = Bench(rng, least_chips=2)
    bench.maybe_break()
    outputs = (1 << bench.width) - 1
    bench.show(*[outputs << bench.width * chip for chip in range(bench.chips)] * 3, 0)
    return bench.board()


def sign_with_several_dead_leds(rng):
    bench = Bench(rng, least_chips=2)
    bench.chain.broken = {Led(rng.randrange(bench.bits), row=rng.randrange(8)) for _ in range(5)}
    bench.scan(range(8), rng.choice(["binary", "select"]))
    board = bench.board()
    board.needs_names = True
    return board


def last_module_unplugged(rng):
    """SDO, on the module that has gone, floats slowly from then on."""
    bench = animated(rng)
    board, moment = bench.board(State.OUTAGE), bench.midway()
    drift = noise(rng, moment, board.end, board.end / rng.uniform(10, 100))
    board.wires["SDO"] = board.wires["SDO"].replaced(moment, 2 * board.end, drift)
    return board


def led_fuse_blows(rng):
    bench = animated(rng)
    bench.maybe_break()
    blown = bench.midway()
    bench.chain.starved = lambda time, row, lit: bench.ones if time > blown else 0
    return bench.board(State.OUTAGE)


def power_switch_bounces(rng):
    bench = animated(rng)
    closed, bounce = bench.midway(), bench.firmware.now / 10
    bench.chain.power = Wire(0, sorted(closed + rng.uniform(0, bounce) for _ in range(5)))
    return bench.board(State.OUTAGE)


def le_wire_to_the_chips_is_cut(rng):
    """The probe, at the controller, sees LE. No signal tells this from a healthy board."""
    bench = animated(rng)
    sent, bench.firmware.le = bench.firmware.le, Wire()
    board = bench.board(State.RULE_BENT)
    board.wires["LE"], board.untested = sent, False
    return board


def clk_clip_lets_go_for_a_while(rng):
    bench = animated(rng)
    board, start = bench.board(State.POOR_VIEW), bench.midway()
    end = start + board.end * rng.uniform(0.05, 0.2)
    board.wires["CLK"] = board.wires["CLK"].replaced(start, end, Wire())
    return board


def clock_couples_into_sdo(rng):
    bench = animated(rng)
    bench.maybe_break()
    board = bench.board(State.POOR_VIEW)
    edges = [time + 2 for time in board.wires["CLK"].edges if rng.random() < 0.2]
    board.wires["SDO"] = board.wires["SDO"].spiked(edges, rng.uniform(4, 12))
    return board


def clocked_too_fast(rng):
    bench = Bench(rng, chips=["dm13c", "dm11c"], style="dma")
    bench.rate, bench.firmware.half = 100 * 10**6, rng.uniform(13.5, 15)
    bench.animate()
    board = bench.board(State.MISTAKE)
    board.needs_chip = True
    return board


KINDS = [
    sent_only_on_change,
    blanked_between_pictures,
    checkerboard_test,
    dimmed_by_software,
    one_chip_tested_at_a_time,
    sign_with_several_dead_leds,
    last_module_unplugged,
    led_fuse_blows,
    power_switch_bounces,
    le_wire_to_the_chips_is_cut,
    clk_clip_lets_go_for_a_while,
    clock_couples_into_sdo,
    clocked_too_fast,
]
