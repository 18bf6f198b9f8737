"""Kinds of shift-bus board whose edges come in another order or shape than the usual."""

from ..shift_bench import Bench, animated
from ..truth import State
from ..wires import Wire


def latched_at_the_next_tick(rng):
    """A timer's interrupt latches what it sent last time, and at once sends the next picture."""
    bench = Bench(rng)
    bench.maybe_break()
    for _ in range(16):
        bench.firmware.latch()
        bench.firmware.send(bench.bits, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board()


def data_cleared_after_each_clock(rng):
    bench = Bench(rng)
    firmware = bench.firmware
    firmware.rests_low = True
    bench.maybe_break()
    for _ in range(14):
        for _ in range(bench.bits):
            firmware.send(1, rng.getrandbits(1))
            firmware.step()
        firmware.latch()
        firmware.rest(bench.pause)
    return bench.board()


def both_tests_in_a_loop(rng):
    bench = Bench(rng)
    method = rng.choice([1, 2])
    bench.maybe_break(kinds=("open", "short"))
    for _ in range(6):
        bench.show(bench.pattern(), bench.ones)
        bench.firmware.switch_mode(bench.bits, 0, method)
        bench.firmware.rest(bench.pause)
    return bench.board()


def data_changes_on_the_rising_clock(rng):
    bench = Bench(rng, chips=["dm13c", "sm16237", "shift"], style=rng.choice(["dma", "spi"]))
    firmware = bench.firmware
    firmware.rests_low = False
    bench.animate()
    firmware.data[0] = firmware.data[0].delayed(firmware.half + 2, firmware.half + 2)
    return bench.board(State.MISTAKE)


def byte_lost_now_and_then(rng):
    bench = Bench(rng, style="spi", least_chips=2)
    for _ in range(3):
        bench.animate(6)
        bench.firmware.show(bench.bits - 8, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def chips_miss_a_clock(rng):
    """A 3.3 V clock is marginal on 5 V chips, which miss a few edges that the analyzer sees."""
    bench = animated(rng, least_chips=2)
    firmware, sent = bench.firmware, bench.firmware.clk
    pulses = len(sent.edges) // 2
    missed = rng.sample(range(pulses // 4, 3 * pulses // 4), 4)
    firmware.clk = Wire(0, [time for n, time in enumerate(sent.edges) if n // 2 not in missed])
    board = bench.board(State.OUTAGE)
    board.wires["CLK"] = sent
    return board


def blinking(rng):
    bench = Bench(rng)
    bench.maybe_break()
    bench.show(*[rng.choice([bench.ones, bench.ones // 3]), 0] * 7)
    return bench.board(provable=False)


def broken_column(rng):
    """A sign's track is cut, so one output is open in every row."""
    bench = Bench(rng)
    bench.break_leds(1)
    bench.scan(range(rng.choice([4, 8])), rng.choice(["binary", "select"]))
    board = bench.board()
    board.needs_names = True
    return board


KINDS = [
    latched_at_the_next_tick,
    data_cleared_after_each_clock,
    both_tests_in_a_loop,
    data_changes_on_the_rising_clock,
    byte_lost_now_and_then,
    chips_miss_a_clock,
    blinking,
    broken_column,
]
