"""Kinds of capture with more on them than one bus, or with less than really happened."""

from .. import strip
from ..shift_bench import Bench, animated
from ..shift_chain import Chain
from ..truth import State
from ..wires import Wire, pwm


def analyzer_drops_samples(rng):
    """A USB transfer is lost, and the file joins what came before and after it."""
    board = rng.choice([animated, strip.animated])(rng).board(State.POOR_VIEW)
    start, lost = board.end * rng.uniform(0.4, 0.6), board.end * rng.uniform(0.02, 0.1)
    board.wires = {name: wire.without(start, start + lost) for name, wire in board.wires.items()}
    board.end -= lost
    return board


def spare_lead_picks_up_a_neighbour(rng):
    board = rng.choice([animated, strip.animated])(rng).board()
    neighbour, ghost = board.wires[rng.choice(list(board.wires))], Wire()
    share = rng.uniform(0.05, 0.9)
    for time, level in neighbour.changes():
        if level and rng.random() < share:
            ghost.pulse(time, min(0.9e9 / board.rate, 25))
    board.wires["SPARE"] = ghost
    return board


def probed_at_both_ends(rng):
    """CLK and LE are also probed at the far end of the cable."""
    bench = animated(rng)
    bench.maybe_break()
    board, delay = bench.board(), rng.uniform(3, 15)
    board.wires["FAR1"] = board.wires["CLK"].delayed(delay, delay)
    board.wires["FAR2"] = board.wires["LE"].delayed(delay, delay)
    return board


def probed_between_chips(rng):
    bench = animated(rng, least_chips=2)
    bench.maybe_break()
    board, firmware = bench.board(), bench.firmware
    first = Chain(rng, bench.chip, rng.randint(1, bench.chips - 1))
    first.broken = {led for led in board.broken if led.place < first.length}
    board.wires["TP1"] = first.run(firmware.clk, firmware.data[0], firmware.le, firmware.oe)
    return board


def sdo_clip_is_loose(rng):
    bench = animated(rng)
    board, bit = bench.board(State.POOR_VIEW), 2 * bench.firmware.half
    for start in rng.sample(bench.firmware.clk.edges, rng.randint(3, 8)):
        end = start + bit * rng.uniform(8, 40)
        board.wires["SDO"] = board.wires["SDO"].replaced(start + 1, end, Wire())
    return board


def strip_beside_a_chain(rng):
    """The same controller also has a status pixel or a few."""
    bench = animated(rng)
    bench.maybe_break()
    board = bench.board()
    board.rate = max(board.rate, 12 * 10**6)
    pixels = strip.Strip(rng, chips=["ws2812b"], pixels=rng.randint(1, 4))
    while pixels.now < board.end:
        pixels.animate(1)
    board.wires["PIXEL"] = pixels.din
    return board


def strip_with_its_spi_clock(rng):
    pixels = strip.Strip(rng, chips=["ws2812b", "sm16813ph"])
    pixels.timing = strip.Timing(312.5, 937.5, 1250)
    pixels.animate(4)
    board, clock = pixels.board(), Wire()
    for frame in pixels.frames:
        for n in range(4 * len(frame)):
            clock.pulse(frame[0][0] + (n + 0.5) * 312.5, 156)
    board.wires["CLK"] = clock
    board.rate = max(board.rate, 20 * 10**6)
    return board


def two_latches_on_one_bus(rng):
    """A second chain shares CLK and SDI, and has its own LE."""
    bench = Bench(rng)
    firmware, other_le = bench.firmware, Wire()
    bench.maybe_break()
    for _ in range(12):
        bench.animate(1)
        firmware.send(bench.bits, bench.pattern())
        firmware.write(other_le, 1)
        firmware.write(other_le, 0)
        firmware.rest(bench.pause)
    board = bench.board(State.POOR_VIEW)
    board.wires["STROBE_B"] = other_le
    return board


def crystal_on_a_spare_channel(rng):
    bench = animated(rng)
    board, period = bench.board(), bench.firmware.half * rng.uniform(2, 5)
    board.wires["MCO"] = pwm(board.end, period, period / 2)
    return board


KINDS = [
    analyzer_drops_samples,
    spare_lead_picks_up_a_neighbour,
    probed_at_both_ends,
    probed_between_chips,
    sdo_clip_is_loose,
    strip_beside_a_chain,
    strip_with_its_spi_clock,
    two_latches_on_one_bus,
    crystal_on_a_spare_channel,
]
