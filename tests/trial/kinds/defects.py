"""Kinds of board with a defect of their own: a bug in the firmware, or LEDs that have failed."""

from ..shift_bench import Bench, animated
from ..strip import Strip, Timing
from ..truth import Led, State
from ..wires import US, Wire


def chip_is_named(board):
    board.needs_chip = True
    return board


def one_clock_too_many(rng):
    """The picture is one place off, but a harmless leading bit would look the same."""
    bench = Bench(rng, style="bit-bang")
    bench.maybe_break()
    for _ in range(16):
        bench.firmware.show(bench.bits + 1, bench.pattern() << 1)
        bench.firmware.rest(bench.pause)
    return bench.board(State.RULE_BENT)


def words_counted_as_bytes(rng):
    """Half of the buffer is sent."""
    bench = Bench(rng, chips=["dm13c", "se13c"], style="spi")
    for _ in range(24):
        bench.firmware.show(bench.bits // 2, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def interrupt_updates_inside_an_update(rng):
    bench = Bench(rng)
    for _ in range(2):
        bench.animate(rng.randint(6, 9))
        sent = rng.randrange(1, bench.bits)
        bench.firmware.send(sent, bench.pattern())
        bench.firmware.show(bench.bits, bench.pattern())
        bench.firmware.show(bench.bits - sent, bench.pattern())
        bench.firmware.rest(bench.pause)
    bench.animate(5)
    return bench.board(State.MISTAKE)


def latch_pin_never_made_an_output(rng):
    bench = animated(rng)
    bench.firmware.le = Wire()
    board = bench.board(State.MISTAKE)
    board.needs_names = True
    return board


def le_high_while_shifting(rng):
    """LE is driven as an enable that is active high, so these chips never shift."""
    bench = Bench(rng)
    for _ in range(16):
        bench.firmware.write(bench.firmware.le, 1)
        bench.firmware.send(bench.bits, bench.pattern())
        bench.firmware.write(bench.firmware.le, 0)
        bench.firmware.rest(bench.pause)
    return chip_is_named(bench.board(State.MISTAKE))


def latch_lasts_one_fpga_cycle(rng):
    bench = Bench(rng, chips=["dm13c", "dm11c"], style="dma")
    bench.rate, bench.firmware.half = rng.choice([400, 500]) * 10**6, rng.uniform(30, 60)
    bench.animate()
    rises, width = bench.firmware.le.edges[::2], rng.uniform(5, 8)
    bench.firmware.le = Wire().spiked(rises, width)
    return chip_is_named(bench.board(State.MISTAKE))


def spi_in_mode_2(rng):
    """The clock rests high, and data changes as it rises."""
    bench = Bench(rng, style=rng.choice(["dma", "spi"]))
    bench.animate()
    bench.firmware.clk = bench.firmware.clk.inverted()
    return bench.board(State.MISTAKE)


def row_switched_before_blanking(rng):
    """The next row's select line is driven first, so it shows the last row's data."""
    bench, rows = Bench(rng, chips=["sm16237", "mbi5026"], style="spi"), rng.choice([4, 6, 8])
    firmware, picture = bench.firmware, [bench.pattern() for _ in range(rows)]
    firmware.add_rows(rows, "select")
    for n in range(5 * rows):
        firmware.choose_row(n % rows, "select")
        firmware.send(bench.bits, picture[n % rows])
        firmware.write(firmware.oe, 1)
        firmware.latch()
        firmware.write(firmware.oe, 0)
        firmware.rest(bench.pause)
    board = bench.board(State.MISTAKE)
    board.needs_names = True
    return board


def scan_halts_for_a_flash_write(rng):
    """One row stays lit for longer than two whole frames."""
    bench = Bench(rng, chips=["sm16237", "mbi5026"])
    bench.scan(range(8), "binary", frames=6)
    board = bench.board(State.MISTAKE, whole=True)
    lit = rng.choice(bench.firmware.oe.edges[1::2][16:32]) + 100
    held = max(board.end / 3, rng.uniform(3000, 6000) * US)
    for wire in board.wires.values():
        wire.edges = [time + held * (time > lit) for time in wire.edges]
    board.end, board.needs_names = board.end + held, True
    return board


def latch_sometimes_beats_the_last_fall(rng):
    """The mode is switched by accident, which looks just like a switch that was meant."""
    bench = Bench(rng)
    bench.break_leds(rng.randint(0, 2), kinds=("open", "short"))
    for _ in range(3):
        bench.animate(rng.randint(4, 8))
        bench.firmware.switch_mode(bench.bits, bench.pattern(), 1)
        bench.firmware.rest(bench.pause)
    return bench.board(State.RULE_BENT, whole=True)


def one_colour_fitted_backwards(rng):
    """A reel was loaded the wrong way round, and a dead supply would look the same."""
    bench = animated(rng, least_chips=2)
    bench.chain.broken = {Led(place) for place in range(rng.randrange(3), bench.bits, 3)}
    return bench.board(provable=False)


def bond_wire_lifts_when_hot(rng):
    bench = Bench(rng)
    bench.break_leds(1)
    bench.animate(36)
    period, cool = bench.firmware.now / rng.uniform(2, 4), rng.uniform(0.3, 0.6)
    bench.chain.works = lambda led, time: time % period < cool * period
    return bench.board()


def both_ends_knocked_off(rng):
    """The first and last LEDs sit at the edges that are snapped from the panel."""
    bench = animated(rng)
    bench.chain.broken = set(rng.sample([Led(0), Led(bench.bits - 1)], rng.randint(1, 2)))
    return bench.board()


def sign_watched_for_shorts(rng):
    bench = Bench(rng)
    bench.break_leds(rng.randint(1, 2), kinds=("short",), rows=range(4))
    bench.show(0)
    bench.firmware.switch_mode(bench.bits, 0, rng.choice([1, 2]))
    bench.scan(range(4), rng.choice(["binary", "select"]), frames=5)
    board = bench.board(whole=True)
    board.needs_names = True
    return board


def built_for_half_the_cpu_clock(rng):
    strip = Strip(rng)
    strip.timing = Timing(*(time / 2 for time in strip.timing))
    strip.animate()
    board = strip.board(State.MISTAKE)
    board.rate = max(board.rate, 24 * 10**6)
    return board


def gain_sent_after_every_pixel(rng):
    strip = Strip(rng, chips=["sm16813ph"], pixels=1)
    pixels = rng.choice([5, 8, 11, 14, 20])  # Other counts add up to a lawful frame.
    for _ in range(5):
        strip.send([bit for _ in range(pixels) for bit in strip.frame()])
    return chip_is_named(strip.board(State.MISTAKE))


def stale_half_buffer_sent_again(rng):
    """A refill comes late in one frame, so 32 bits go out twice."""
    strip = Strip(rng, chips=["ws2812b", "ws2811", "sm16703p", "sm16813ph"])
    strip.animate(3)
    bits = strip.frame()
    late = rng.randrange(32, len(bits), 32)
    strip.send(bits[:late] + bits[late - 32 :])
    strip.animate(3)
    return strip.board(State.MISTAKE)


def tick_interrupt_outlasts_a_reset(rng):
    """Every frame is interrupted somewhere, for longer than the chips wait."""
    strip = Strip(rng, chips=["ws2812b", "ws2811", "sk6812rgbw"], pixels=rng.randint(12, 40))
    held = rng.uniform(90, 160) * US
    for _ in range(5):
        bits = strip.frame()
        cut = rng.randrange(1, len(bits))
        strip.send(bits[:cut], pause=held)
        strip.send(bits[cut:])
    return strip.board(State.MISTAKE)


def mosi_rests_high_with_no_reset(rng):
    strip = Strip(rng)
    for _ in range(5):
        strip.send(strip.frame(), pause=rng.uniform(0.2, 1) * US)
        strip.din.set(strip.now, 1)
        strip.now += strip.reset
    return strip.board(State.MISTAKE)


def library_set_to_400_khz(rng):
    strip = Strip(rng, chips=["ws2812b", "sk6812rgbw", "sm16703p", "sm16813ph"])
    strip.timing = Timing(rng.uniform(500, 650), rng.uniform(1200, 1300), 2500)
    strip.animate(4)
    return chip_is_named(strip.board(State.MISTAKE))


KINDS = [
    one_clock_too_many,
    words_counted_as_bytes,
    interrupt_updates_inside_an_update,
    latch_pin_never_made_an_output,
    le_high_while_shifting,
    latch_lasts_one_fpga_cycle,
    spi_in_mode_2,
    row_switched_before_blanking,
    scan_halts_for_a_flash_write,
    latch_sometimes_beats_the_last_fall,
    one_colour_fitted_backwards,
    bond_wire_lifts_when_hot,
    both_ends_knocked_off,
    sign_watched_for_shorts,
    built_for_half_the_cpu_clock,
    gain_sent_after_every_pixel,
    stale_half_buffer_sent_again,
    tick_interrupt_outlasts_a_reset,
    mosi_rests_high_with_no_reset,
    library_set_to_400_khz,
]
