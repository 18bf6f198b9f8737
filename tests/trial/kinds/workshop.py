"""Kinds of board as they are during bring-up and repair."""

from .. import strip
from ..shift_bench import Bench, animated
from ..truth import Led, State
from ..wires import US, Wire


def stopped_at_a_breakpoint(rng):
    """The debugger halts the firmware in a burst, for a long time, and it then goes on."""
    bench = Bench(rng, style="bit-bang")
    firmware, sent = bench.firmware, rng.randrange(1, bench.bits)
    bench.maybe_break()
    bench.animate(7)
    firmware.send(sent, bench.pattern())
    firmware.rest(20000)
    firmware.show(bench.bits - sent, bench.pattern())
    bench.animate(7)
    return bench.board(whole=True)


def latched_after_each_chip(rng):
    """The driver was written for one chip, and is called once for each."""
    bench = Bench(rng, least_chips=2)
    for _ in range(8):
        for _ in range(bench.chips):
            bench.firmware.show(bench.width, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def loop_is_off_by_one(rng):
    bench = Bench(rng, style="bit-bang")
    for _ in range(16):
        bench.firmware.show(bench.bits - 1, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def enabled_after_a_while(rng):
    bench = animated(rng)
    bench.maybe_break()
    bench.firmware.oe = Wire(1, [bench.midway()])
    board = bench.board()
    board.needs_names = True
    return board


def led_bridged_with_tweezers(rng):
    """An open LED works while it is pressed, and another stays open."""
    bench = animated(rng, least_chips=2)
    bench.break_leds(2)
    pressed, start = min(bench.chain.broken), bench.midway()
    end = start + bench.firmware.now / 4
    bench.chain.works = lambda led, time: led == pressed and start < time < end
    return bench.board()


def rgb_pixel_missing(rng):
    """A three-colour LED is off the board: three outputs, which may span two chips."""
    bench = animated(rng, least_chips=2)
    first = 3 * rng.randrange(bench.bits // 3)
    bench.chain.broken = {Led(first + colour) for colour in range(3)}
    return bench.board()


def led_supply_has_ripple(rng):
    """The supply dips below the LEDs' voltage again and again."""
    bench = animated(rng)
    period = bench.firmware.now / rng.uniform(3, 9)
    bench.chain.starved = lambda time, row, lit: bench.ones if time % period < period / 3 else 0
    return bench.board(State.OUTAGE)


def sdo_looped_back(rng):
    """The SDO clip is on the chain's input by mistake, so no test can be read."""
    bench = animated(rng)
    bench.break_leds(1)
    board = bench.board(State.OUTAGE)
    board.wires["SDO"] = board.wires["SDI"].delayed(3, 3)
    return board


def clock_and_data_bridged(rng):
    """Solder joins SDI to CLK, and the low one wins."""
    board = animated(rng).board(State.OUTAGE)
    clk, sdi, joined = board.wires["CLK"], board.wires["SDI"], Wire()
    for time in sorted(clk.edges + sdi.edges):
        joined.set(time, clk.at(time) & sdi.at(time))
    board.wires.update(CLK=joined, SDI=joined, SDO=Wire(1))
    return board


def sign_skips_its_dark_rows(rng):
    bench = Bench(rng)
    rows = sorted(rng.sample(range(8), 6))
    bench.maybe_break(rows=rows)
    bench.scan(rows, "binary")
    board = bench.board(State.RULE_BENT)
    board.needs_names = True
    return board


def strip_cleared_at_boot(rng):
    """A long black frame, in case the strip is longer, and then the usual ones."""
    pixels = strip.Strip(rng)
    usual, pixels.pixels = pixels.pixels, 60
    pixels.send(pixels.frame(lambda index: 0))
    pixels.pixels = usual
    pixels.animate(4)
    return pixels.board(whole=True)


def ws2812_library_on_other_chips(rng):
    """Ones of 580 to 650 ns are too short for chips that want 800."""
    pixels = strip.Strip(rng, chips=["sm16813ph", "sm16703p"])
    pixels.timing = strip.Timing(300, rng.uniform(580, 650), 1250)
    pixels.animate()
    board = pixels.board(State.MISTAKE)
    board.needs_chip = True
    return board


def interrupt_stretches_a_high(rng):
    pixels = strip.animated(rng)
    edges = pixels.din.edges
    fall, held = rng.randrange(len(edges) // 6, len(edges) // 3) * 2 + 1, rng.uniform(4, 15) * US
    pixels.din.edges = edges[:fall] + [time + held for time in edges[fall:]]
    pixels.now += held
    return pixels.board(State.MISTAKE)


def din_and_dout_swapped(rng):
    pixels = strip.animated(rng)
    board = pixels.board(State.POOR_VIEW)
    board.wires = {"DIN": pixels.dout(rng.randint(1, pixels.pixels - 1)), "DOUT": pixels.din}
    return board


def before_and_after_a_level_shifter(rng):
    pixels = strip.animated(rng)
    board = pixels.board()
    board.wires["GPIO"] = pixels.din
    board.wires["DIN"] = pixels.din.delayed(rng.uniform(8, 20), rng.uniform(8, 20))
    board.needs_names = True
    return board


def far_pixels_brown_out_on_white(rng):
    pixels = strip.Strip(rng)
    for level in (20, 60, 120, 255, 255, 60, 20):
        pixels.send(pixels.frame(lambda index, level=level: level))
    board = pixels.board(State.OUTAGE)
    start, end = pixels.frames[3][40][0], pixels.frames[5][0][0] - US
    board.wires["DOUT"] = pixels.dout(pixels.pixels - 1).replaced(start, end, Wire())
    return board


KINDS = [
    stopped_at_a_breakpoint,
    latched_after_each_chip,
    loop_is_off_by_one,
    enabled_after_a_while,
    led_bridged_with_tweezers,
    rgb_pixel_missing,
    led_supply_has_ripple,
    sdo_looped_back,
    clock_and_data_bridged,
    sign_skips_its_dark_rows,
    strip_cleared_at_boot,
    ws2812_library_on_other_chips,
    interrupt_stretches_a_high,
    din_and_dout_swapped,
    before_and_after_a_level_shifter,
    far_pixels_brown_out_on_white,
]
