"""Kinds of board from working products, with their own data, rhythm and extra probes."""

import colorsys

from .. import other_buses
from ..shift_bench import Bench
from ..strip import Strip
from ..wires import US, Wire, bits_of

SEGMENTS = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]


def binary_counter(rng):
    bench = Bench(rng)
    bench.maybe_break()
    first = rng.choice([0, bench.pattern()])
    bench.show(*(first + count & bench.ones for count in range(24)))
    return bench.board(provable=False)


def scoreboard_counts_down(rng):
    bench, first = Bench(rng), rng.randrange(10**10, 10**11)
    bench.maybe_break()
    for count in range(first, first - 18, -1):
        bench.show(int.from_bytes(bytes(SEGMENTS[int(d)] for d in str(count)), "big") & bench.ones)
    return bench.board(provable=False)


def sweeping_indicator(rng):
    """A car's indicator fills up, stays on, and goes dark."""
    bench = Bench(rng)
    bench.maybe_break()
    sweep = [(1 << bench.bits * eighths // 8) - 1 for eighths in range(1, 9)]
    bench.show(*[*sweep, bench.ones, 0, 0] * 3)
    return bench.board()


def task_yields_after_each_byte(rng):
    bench = Bench(rng, style="spi")
    bench.maybe_break()
    for _ in range(14):
        for _ in range(bench.bits // 8):
            bench.firmware.send(8, rng.getrandbits(8))
            bench.firmware.rest(rng.choice([5, 5, rng.uniform(30, 400)]))
        bench.firmware.latch()
        bench.firmware.rest(bench.pause)
    return bench.board()


def shift_loop_slows_with_each_bit(rng):
    """An 8-bit CPU works out `1 << n` by a loop, so the lows differ and the highs do not."""
    bench = Bench(rng, style="bit-bang")
    bench.firmware.rests_low = False
    bench.maybe_break()
    for _ in range(12):
        for n, bit in enumerate(bits_of(bench.pattern(), bench.bits)):
            bench.firmware.rest(bench.width - n % bench.width)
            bench.firmware.send(1, bit)
        bench.firmware.latch()
        bench.firmware.rest(bench.pause)
    return bench.board()


def busy_pin_around_each_update(rng):
    bench, busy = Bench(rng), Wire()
    bench.maybe_break()
    for _ in range(16):
        bench.firmware.write(busy, 1)
        bench.firmware.rest(rng.uniform(5, 40))
        bench.firmware.show(bench.bits, bench.pattern())
        bench.firmware.write(busy, 0)
        bench.firmware.rest(bench.pause)
    board = bench.board()
    board.wires["BUSY"], board.needs_names = busy, True
    return board


def button_changes_the_picture(rng):
    bench, button = Bench(rng), Wire(1)
    bench.maybe_break()
    for _ in range(5):
        bench.show(*[bench.pattern()] * rng.randint(2, 5))
        for _ in range(rng.choice([1, 3, 7])):
            bench.firmware.write(button, 1 - button.at(bench.firmware.now))
            bench.firmware.rest(rng.uniform(1, 30))
    board = bench.board()
    board.wires["BUTTON"] = button
    return board


def keys_read_on_the_same_clock(rng):
    """A 74HC165 is loaded before each burst, and shifts its switches out during it."""
    bench, load, keys, switches = Bench(rng), Wire(1), Wire(), bits_of(rng.getrandbits(8), 8)
    bench.maybe_break()
    for _ in range(16):
        keys.set(bench.firmware.now + 20, switches[0])
        bench.firmware.write(load, 0)
        bench.firmware.write(load, 1)
        bench.animate(1)
        rises = bench.firmware.clk.edges[-2 * bench.bits :: 2]
        for time, level in zip(rises, [*switches[1:], 0], strict=False):
            keys.set(time + 20, level)
    board = bench.board(provable=False)  # KEYS could as well be another chain's data.
    board.wires.update(KEY_LD=load, KEYS=keys)
    board.needs_names = True
    return board


def breathing_in_step_with_the_latch(rng):
    """OE falls before each latch, and stays low for a time that grows and shrinks."""
    bench = Bench(rng)
    firmware = bench.firmware
    bench.maybe_break()
    for frame in range(20):
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.oe, 0)
        firmware.latch()
        firmware.rest(20 * abs(frame - 10))
        firmware.write(firmware.oe, 1)
        firmware.rest(200 - 20 * abs(frame - 10))
    return bench.board()


def badge_sleeps_between_flashes(rng):
    bench = Bench(rng)
    bench.maybe_break()
    for _ in range(4):
        bench.firmware.write(bench.firmware.oe, 0)
        bench.show(*(bench.pattern() for _ in range(3)), 0)
        bench.firmware.write(bench.firmware.oe, 1)
        bench.firmware.rest(rng.uniform(2000, 6000))
    return bench.board()


def sign_with_grey_levels(rng):
    """Each row shows two bit planes, and each is latched again while lit to test it."""
    bench, starts = Bench(rng, style=rng.choice(["dma", "spi"])), []
    firmware, planes = bench.firmware, [bench.pattern() for _ in range(8)]
    firmware.add_rows(4, "binary")
    bench.maybe_break(rows=range(4))
    for n in range(40):
        firmware.write(firmware.oe, 1)
        firmware.show(bench.bits, planes[n % 8])
        starts.append(firmware.now)
        firmware.choose_row(n // 2 % 4, "binary")
        firmware.write(firmware.oe, 0)
        firmware.latch()
        firmware.rest(60 << n % 2)
    bench.chain.row_at = lambda time: (sum(start < time for start in starts) - 1) // 2 % 4
    board = bench.board()
    board.needs_names = True
    return board


def a_chain_for_each_colour(rng):
    bench = Bench(rng, chips=["sm16237", "mbi5026"], lanes=3)
    for _ in range(14):
        bench.firmware.show(bench.bits, *(bench.pattern() for _ in range(3)))
        bench.firmware.rest(bench.pause)
    board = bench.board(provable=False)
    del board.wires["SDI"], board.wires["SDO"]
    board.wires.update(zip(["R1", "G1", "B1"], bench.firmware.data, strict=True))
    return board


def all_eight_channels_recorded(rng):
    """The spare inputs rest on their pull-ups, or are clipped to ground."""
    bench = Bench(rng)
    bench.maybe_break()
    bench.show(*(bench.pattern() & bench.pattern() for _ in range(20)))
    board = bench.board()
    board.wires.update({f"CH{n}": Wire(rng.getrandbits(1)) for n in (5, 6, 7)})
    return board


def rainbow_with_gamma(rng):
    strip, brightness = Strip(rng), rng.choice([20, 64, 255])
    for step in range(5):
        hues = [colorsys.hsv_to_rgb((n + step) / strip.pixels % 1, 1, 1) for n in range(32)]
        levels = [int(brightness * part**2.2) for hue in hues for part in hue]
        strip.send(strip.frame(levels.__getitem__))
    return strip.board()


def candle_on_the_white_channel(rng):
    strip = Strip(rng, chips=["sk6812rgbw"])
    for _ in range(5):
        strip.send(strip.frame(lambda index: rng.randint(90, 200) if index % 4 == 3 else 0))
    return strip.board()


def every_frame_sent_twice(rng):
    strip = Strip(rng)
    for _ in range(3):
        bits = strip.frame()
        strip.send(bits, pause=305 * US)
        strip.send(bits, pause=rng.uniform(1500, 2500) * US)
    return strip.board()


def strip_supply_switched_by_a_pin(rng):
    strip, power = Strip(rng), Wire()
    for _ in range(2):
        power.set(strip.now, 1)
        strip.now += 1000 * US
        strip.animate(rng.randint(2, 3))
        power.set(strip.now, 0)
        strip.now += 800 * US
    board = strip.board()
    board.wires["PWR"] = power
    return board


def both_wires_of_a_differential_link(rng):
    strip = Strip(rng)
    strip.animate()
    board = strip.board()
    board.wires["PAIR_N"] = strip.din.delayed(rng.uniform(0, 6), rng.uniform(0, 6)).inverted()
    return board


def level_meter_beside_its_microphone(rng):
    strip = Strip(rng)
    for lit in rng.choices(range(1, strip.pixels + 1), k=5):
        strip.send(strip.frame(lambda index, lit=lit: 180 * (index % 3 == 0 and index < 3 * lit)))
    board = strip.board()
    board.wires.update(other_buses.audio(rng, board.end))
    board.needs_names = True
    return board


def sprite_on_a_matrix(rng):
    """Eight by eight, with the input of a later line probed too."""
    strip = Strip(rng, chips=["ws2812b"], pixels=64)
    sprite, ink = rng.getrandbits(80) & rng.getrandbits(80), rng.randbytes(3)
    for step in range(3):
        lit = bits_of(sprite >> 8 * step, 64)
        strip.send(strip.frame(lambda index, lit=lit: ink[index % 3] * lit[index // 3]))
    board = strip.board()
    board.wires["DOUT"] = strip.dout(8 * rng.randint(1, 7))
    return board


KINDS = [
    binary_counter,
    scoreboard_counts_down,
    sweeping_indicator,
    task_yields_after_each_byte,
    shift_loop_slows_with_each_bit,
    busy_pin_around_each_update,
    button_changes_the_picture,
    keys_read_on_the_same_clock,
    breathing_in_step_with_the_latch,
    badge_sleeps_between_flashes,
    sign_with_grey_levels,
    a_chain_for_each_colour,
    all_eight_channels_recorded,
    rainbow_with_gamma,
    candle_on_the_white_channel,
    every_frame_sent_twice,
    strip_supply_switched_by_a_pin,
    both_wires_of_a_differential_link,
    level_meter_beside_its_microphone,
    sprite_on_a_matrix,
]
