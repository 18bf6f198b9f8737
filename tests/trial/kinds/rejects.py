"""Kinds of board that a test bench should reject, for a slip in the firmware or a failed LED."""

from ..shift_bench import Bench, animated
from ..strip import Strip, Timing
from ..truth import Led, State
from ..wires import US
from .defects import chip_is_named


def length_taken_with_strlen(rng):
    """A picture with a dark byte in it is sent only as far as that byte."""
    bench = Bench(rng, style="spi", least_chips=2)
    count, dark = bench.bits // 8, rng.sample(range(6, 16), rng.randint(1, 4))
    for frame in range(22):
        sent = rng.randrange(1, count) if frame in dark else count
        text = bytes(rng.randint(1, 255) for _ in range(sent))
        bench.firmware.show(8 * sent, int.from_bytes(text, "big"))
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def size_of_a_pointer_sent(rng):
    bench = Bench(rng, chips=["dm13c", "se13c", "sm16237"], style="spi", least_chips=3)
    for _ in range(24):
        bench.firmware.show(32, rng.getrandbits(32))
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def spi_frames_of_seven_bits(rng):
    """The register takes the size less one, and the firmware takes one off as well."""
    bench = Bench(rng, style="dma")
    for _ in range(20):
        for _ in range(bench.bits // 8):
            bench.firmware.send(7, rng.getrandbits(7))
            bench.firmware.rest(3)
        bench.firmware.latch()
        bench.firmware.rest(bench.pause)
    return bench.board(State.MISTAKE)


def latch_timer_drifts_through_the_bursts(rng):
    bench = Bench(rng, style="dma", least_chips=2)
    firmware, began = bench.firmware, bench.firmware.now
    for _ in range(30):
        firmware.send(bench.bits, bench.pattern())
        firmware.rest(bench.bits)
    period = (firmware.now - began) / 30 * rng.uniform(1.07, 1.2)
    for n in range(1, int((firmware.now - began) / period)):
        firmware.le.pulse(began + n * period, firmware.half + 120)
    return bench.board(State.MISTAKE)


def other_library_leaves_spi_in_mode_1(rng):
    """From some frame on, data changes as the clock rises."""
    bench = Bench(rng, style="spi", least_chips=2)
    firmware = bench.firmware
    bench.animate(rng.randint(6, 12))
    changed = firmware.now
    bench.animate(rng.randint(8, 12))
    late = firmware.data[0].delayed(firmware.half + 2, firmware.half + 2)
    firmware.data[0] = firmware.data[0].replaced(changed, 2 * firmware.now, late)
    return bench.board(State.MISTAKE)


def latch_toggled_and_not_pulsed(rng):
    bench = Bench(rng)
    for frame in range(20):
        bench.firmware.send(bench.bits, bench.pattern())
        bench.firmware.write(bench.firmware.le, 1 - frame % 2)
        bench.firmware.rest(bench.pause)
    return chip_is_named(bench.board(State.MISTAKE))


def address_written_after_unblanking(rng):
    """The lines change one by one, by slow calls, when the LEDs are already lit."""
    bench, rows = Bench(rng, chips=["sm16237", "mbi5026"]), rng.choice([4, 8])
    firmware, picture = bench.firmware, [bench.pattern() for _ in range(rows)]
    firmware.add_rows(rows, "binary")
    for n in range(4 * rows):
        firmware.send(bench.bits, picture[n % rows])
        firmware.write(firmware.oe, 1)
        firmware.latch()
        firmware.write(firmware.oe, 0)
        for place, line in enumerate(firmware.rows.values()):
            firmware.now += 4 * US
            firmware.write(line, n % rows >> place & 1)
        firmware.rest(bench.pause)
    board = bench.board(State.MISTAKE)
    board.needs_names = True
    return board


def scan_paced_by_a_slow_main_loop(rng):
    """The whole sign is refreshed only 8 to 15 times a second."""
    bench, rows = Bench(rng, chips=["sm16237", "mbi5026"], style="spi"), rng.choice([4, 8])
    bench.rate, bench.firmware.half = 10**6, rng.uniform(4, 8) * US
    bench.pause = 1e9 / rng.uniform(9, 15) / rows / bench.firmware.half
    bench.scan(range(rows), "binary", frames=5)
    board = bench.board(State.MISTAKE)
    board.needs_names = True
    return board


def blanked_before_the_test_is_done(rng):
    """OE rises with LE still high, well inside the 100 ns that detection takes."""
    bench, lit = Bench(rng, style="dma"), rng.uniform(30, 60)
    firmware = bench.firmware
    bench.rate, firmware.half = 100 * 10**6, rng.uniform(60, 200)
    bench.animate()
    for rise in firmware.le.edges[::2]:
        firmware.oe.pulse(rise + lit, 200 + 6 * firmware.half)
    board = chip_is_named(bench.board(State.MISTAKE))
    board.needs_names = True
    return board


def same_output_open_on_every_chip(rng):
    """A footprint's error, repeated on each module."""
    bench = animated(rng, least_chips=2)
    first = rng.randrange(bench.width)
    bench.chain.broken = {Led(place) for place in range(first, bench.bits, bench.width)}
    return bench.board()


def led_shorts_and_then_burns_open(rng):
    bench, method = Bench(rng), rng.choice([1, 2])
    place = rng.randrange(bench.bits)
    for _ in range(8):
        bench.show(bench.pattern(), bench.ones, bench.pattern())
        bench.firmware.switch_mode(bench.bits, 0, method)
        bench.firmware.rest(bench.pause)
    burnt = bench.midway()
    bench.chain.broken = {Led(place, "short"), Led(place, "open")}
    bench.chain.works = lambda led, time: (led.kind == "open") == (time < burnt)
    return bench.board(whole=True)


def cold_joint_on_a_shaker(rng):
    """Each test finds the LED open or not by chance."""
    bench, share = animated(rng), rng.uniform(0.2, 0.7)
    bench.break_leds(1)
    bench.chain.works = lambda led, time: rng.random() > share
    return bench.board()


def scratch_across_a_sign(rng):
    """One LED is open in each of some neighbouring rows, each a column further on."""
    bench, count = Bench(rng, least_chips=2), rng.randint(2, 4)
    place, row = rng.randrange(bench.bits - count), rng.randrange(8 - count)
    bench.chain.broken = {Led(place + n, row=row + n) for n in range(count)}
    bench.scan(range(8), rng.choice(["binary", "select", "walking"]))
    board = bench.board()
    board.needs_names = True
    return board


def last_byte_left_in_the_buffer(rng):
    strip = Strip(rng)
    for _ in range(5):
        strip.send(strip.frame()[:-8])
    return chip_is_named(strip.board(State.MISTAKE))


def gain_sent_only_when_it_changes(rng):
    strip, changes = Strip(rng, chips=["sm16813ph"]), (0, rng.randint(2, 5))
    for frame in range(8):
        bits = strip.frame()
        strip.send(bits if frame in changes else bits[:-16])
    return chip_is_named(strip.board(State.MISTAKE))


def reset_taken_from_an_old_datasheet(rng):
    """The driver waits 50 us and a little, and these chips need 200."""
    strip = Strip(rng, chips=["sm16813ph", "sm16703p"])
    strip.reset = rng.uniform(52, 90) * US
    strip.animate(8)
    return chip_is_named(strip.board(State.MISTAKE))


def bits_made_by_slow_pin_calls(rng):
    strip, call = Strip(rng, pixels=rng.randint(2, 8)), rng.uniform(1500, 4000)
    strip.timing = Timing(call, call + 1000, 2 * call + 1500)
    strip.animate(4)
    return chip_is_named(strip.board(State.MISTAKE))


def transfer_restarted_before_it_ends(rng):
    """A new frame follows part of the last one, cut inside a pixel, with no reset between."""
    strip = Strip(rng, pixels=rng.randint(6, 24))
    for _ in range(rng.randint(1, 2)):
        strip.animate(3)
        sent = strip.pixel_bits * rng.randrange(1, strip.pixels) + rng.randint(1, 7)
        strip.send(strip.frame()[:sent], pause=rng.uniform(2, 8) * US)
        strip.animate(1)
    strip.animate(3)
    return strip.board(State.MISTAKE)


def library_set_to_four_colours(rng):
    pixels = rng.choice([4, 7, 8, 10, 16, 20])  # Other counts add up to whole pixels of three.
    strip = Strip(rng, chips=["ws2812b", "ws2811", "sm16703p"], pixels=pixels)
    strip.pixel_bits = 32
    for _ in range(5):
        strip.send(strip.frame(lambda index: 0 if index % 4 == 3 else rng.getrandbits(8)))
    return chip_is_named(strip.board(State.MISTAKE))


def debug_pulse_left_on_the_data_pin(rng):
    """It marks the start of some updates, and the chips take it for a first bit."""
    strip, marked = Strip(rng), rng.sample(range(2, 6), rng.randint(1, 4))
    width, before = rng.uniform(2, 10) * US, rng.uniform(2, 8) * US
    for frame in range(8):
        if frame in marked:
            strip.din.pulse(strip.now, width)
            strip.now += width + before
        strip.animate(1)
    return strip.board(State.MISTAKE)


KINDS = [
    length_taken_with_strlen,
    size_of_a_pointer_sent,
    spi_frames_of_seven_bits,
    latch_timer_drifts_through_the_bursts,
    other_library_leaves_spi_in_mode_1,
    latch_toggled_and_not_pulsed,
    address_written_after_unblanking,
    scan_paced_by_a_slow_main_loop,
    blanked_before_the_test_is_done,
    same_output_open_on_every_chip,
    led_shorts_and_then_burns_open,
    cold_joint_on_a_shaker,
    scratch_across_a_sign,
    last_byte_left_in_the_buffer,
    gain_sent_only_when_it_changes,
    reset_taken_from_an_old_datasheet,
    bits_made_by_slow_pin_calls,
    transfer_restarted_before_it_ends,
    library_set_to_four_colours,
    debug_pulse_left_on_the_data_pin,
]
