"""Kinds of sound board from appliances, toys and stage gear, some with a broken LED."""

from ..shift_bench import Bench, animated
from ..strip import IN_SPEC, Strip, Timing
from ..wires import US, Wire, bits_of


def serial(wire, time, bit_time, data):
    """Write the bytes as a UART does, and return when they end."""
    for byte in data:
        for level in [0, *reversed(bits_of(byte, 8)), 1, 1]:
            wire.set(time, level)
            time += bit_time
    return time


def traffic_lights(rng):
    """Each head has three lamps, and crossing roads are half a cycle apart."""
    bench, phases = Bench(rng), [0b100, 0b100, 0b100, 0b110, 0b001, 0b010]
    bench.maybe_break()
    for step in range(9):
        heads = [phases[(step + head % 2 * 3) % 6] << 3 * head for head in range(bench.bits // 3)]
        bench.show(*[sum(heads)] * 2)
    return bench.board(provable=False)


def stereo_meter_with_peak_hold(rng):
    bench, peaks = Bench(rng, least_chips=2), [0, 0]
    bench.maybe_break()
    size = bench.bits // 2
    for _ in range(24):
        levels = [rng.randrange(size) for _ in peaks]
        peaks = [max(peak - 1, level) for peak, level in zip(peaks, levels, strict=True)]
        left, right = ((1 << levels[side]) - 1 | 1 << peaks[side] for side in (0, 1))
        bench.show(left << size | right)
    return bench.board()


def walking_zero_at_the_factory(rng):
    bench = Bench(rng, style=rng.choice(["dma", "spi"]))
    bench.pause = rng.uniform(10, 40)
    bench.maybe_break()
    bench.show(0, bench.ones, *(bench.ones ^ 1 << place for place in range(bench.bits)), 0)
    return bench.board(whole=True)


def mosi_rests_high(rng):
    bench = Bench(rng, style="spi")
    firmware = bench.firmware
    firmware.rests_low = False
    bench.maybe_break()
    for _ in range(16):
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.data[0], 1)
        firmware.latch()
        firmware.rest(bench.pause)
    return bench.board()


def clock_is_a_write_strobe(rng):
    """A memory bus's strobe clocks each bit, so highs are far shorter than lows."""
    bench, low = Bench(rng, style="dma"), rng.uniform(3, 10)
    firmware = bench.firmware
    bench.maybe_break()
    for _ in range(14):
        for bit in bits_of(bench.pattern(), bench.bits):
            firmware.write(firmware.data[0], bit)
            firmware.write(firmware.clk, 1)
            firmware.write(firmware.clk, 0)
            firmware.rest(low)
        firmware.latch()
        firmware.rest(bench.pause)
    return bench.board()


def latch_held_for_a_delay(rng):
    bench, held = Bench(rng), rng.uniform(50, 800)
    firmware = bench.firmware
    bench.maybe_break()
    for _ in range(14):
        firmware.send(bench.bits, bench.pattern())
        firmware.write(firmware.le, 1)
        firmware.rest(held)
        firmware.write(firmware.le, 0)
        firmware.rest(bench.pause)
    return bench.board()


def spi_follows_the_cpu_governor(rng):
    bench = Bench(rng, style="spi")
    fastest = bench.firmware.half
    bench.maybe_break()
    for _ in range(6):
        bench.firmware.half = fastest * rng.choice([1, 1.6, 2, 3])
        bench.animate(rng.randint(2, 4))
    return bench.board()


def pictures_arrive_by_serial(rng):
    """The receive pin is probed too, and carries each picture just before it is shown."""
    bench, received = Bench(rng), Wire(1)
    firmware = bench.firmware
    bit_time = max(1e9 / rng.choice([460800, 921600]), 2 * firmware.half)
    bench.maybe_break()
    for _ in range(12):
        word = bench.pattern()
        message = b"\x02" + word.to_bytes(bench.bits // 8, "big")
        firmware.now = serial(received, firmware.now, bit_time, message)
        bench.show(word)
    board = bench.board()
    board.wires["RX"], board.needs_names = received, True
    return board


def spinning_text_with_its_index_pulse(rng):
    """A Hall sensor starts each turn, in which columns of letters are shown."""
    bench, hall = Bench(rng), Wire(1)
    bench.maybe_break()
    columns = [bench.pattern() if n % 6 < 5 else 0 for n in range(12)]
    for _ in range(3):
        bench.firmware.write(hall, 0)
        bench.firmware.rest(rng.uniform(150, 170))
        bench.firmware.write(hall, 1)
        bench.show(*columns)
        bench.firmware.rest(600)
    board = bench.board()
    board.wires["HALL"], board.needs_names = hall, True
    return board


def cube_with_layers_active_high(rng):
    bench, layers = Bench(rng), rng.choice([3, 4, 5])
    bench.maybe_break(rows=range(layers))
    bench.scan(range(layers), "select", frames=6)
    bench.firmware.rows = {name: wire.inverted() for name, wire in bench.firmware.rows.items()}
    board = bench.board()
    board.needs_names = True
    return board


def registers_cleared_by_their_reset_pin(rng):
    """74HC595s are cleared and latched at boot, before OE falls."""
    bench, clear = Bench(rng, chips=["shift"]), Wire(0)
    firmware = bench.firmware
    firmware.oe = Wire(1)
    firmware.write(clear, 1)
    firmware.latch()
    firmware.write(firmware.oe, 0)
    firmware.rest(bench.pause)
    bench.animate()
    board = bench.board(whole=True)
    board.wires["MR"] = clear
    return board


def watchdog_kicked_from_the_main_loop(rng):
    bench, kick = Bench(rng), Wire()
    bench.maybe_break()
    for _ in range(6):
        bench.animate(rng.randint(2, 5))
        bench.firmware.write(kick, 1)
        bench.firmware.write(kick, 0)
    board = bench.board()
    board.wires["WDI"], board.needs_names = kick, True
    return board


def data_probed_on_both_sides_of_a_buffer(rng):
    bench = animated(rng)
    bench.maybe_break()
    board, delay = bench.board(), rng.uniform(4, 10)
    board.wires["GPIO"] = board.wires["SDI"].delayed(-delay, -delay)
    board.needs_names = True
    return board


def theatre_chase(rng):
    strip = Strip(rng)
    size = strip.pixel_bits // 8
    ink = rng.choice([b"\x7f" * 4, b"\xff\0\0\0", rng.randbytes(4)])
    for step in range(6):
        levels = [ink[n % size] * ((n // size + step) % 3 == 0) for n in range(strip.pixels * size)]
        strip.send(strip.frame(levels.__getitem__))
    return strip.board()


def strobe_with_a_camera_trigger(rng):
    strip, trigger = Strip(rng), Wire()
    for _ in range(3):
        strip.send(strip.frame(lambda index: 255))
        trigger.pulse(strip.now, rng.uniform(10, 100) * US)
        strip.now += 500 * US
        strip.send(strip.frame(lambda index: 0))
    board = strip.board()
    board.wires["TRIG"] = trigger
    return board


def dmx_decoder_with_its_input(rng):
    strip, dmx = Strip(rng, pixels=rng.randint(3, 10)), Wire(1)
    for _ in range(4):
        levels = rng.randbytes(strip.pixels * strip.pixel_bits // 8)
        dmx.set(strip.now, 0)
        dmx.set(strip.now + 100 * US, 1)
        strip.now = serial(dmx, strip.now + 112 * US, 4 * US, b"\0" + levels)
        strip.send(strip.frame(levels.__getitem__))
    board = strip.board()
    board.wires["DMX"], board.needs_names = dmx, True
    return board


def tapped_at_two_places(rng):
    strip = Strip(rng, pixels=rng.randint(8, 24))
    strip.animate()
    board = strip.board()
    near, far = sorted(rng.sample(range(1, strip.pixels - 1), 2))
    board.wires.update(TP1=strip.dout(near), DOUT=strip.dout(far))
    return board


def fractional_divider_moves_the_edges(rng):
    """Each edge waits for the next tick of the system clock."""
    strip, tick = Strip(rng), 1e3 / rng.choice([48, 125, 133])
    strip.timing = Timing(300, 650 if strip.chip == "sk6812rgbw" else 900, rng.uniform(1250, 1300))
    strip.animate()
    strip.din.edges = [time - time % tick for time in strip.din.edges]
    return strip.board()


def one_strip_updated_more_often(rng):
    """Two tasks, each with its own strip and pace."""
    busy = Strip(rng)
    calm = Strip(rng, chips=[busy.chip])
    busy.animate(8)
    calm.timing, calm.now = busy.timing, calm.now * rng.uniform(1, 2)
    while calm.now < busy.now:
        calm.send(calm.frame(), pause=busy.now / rng.uniform(3, 5))
    board = busy.board()
    board.wires, board.needs_names = {"DIN1": busy.din, "DIN2": calm.din}, True
    return board


def keyboard_backlight_and_its_matrix(rng):
    """The columns of keys are scanned between frames of one colour."""
    strip, ink = Strip(rng, chips=["ws2812b", "sm16703p"]), rng.randbytes(3)
    strip.timing = rng.choice(IN_SPEC)
    columns = {f"KEY{n}": Wire() for n in range(rng.randint(2, 4))}
    for _ in range(5):
        strip.send(strip.frame(lambda index: ink[index % 3]), pause=20 * US)
        for column in [*columns.values()] * 6:
            column.pulse(strip.now, 30 * US)
            strip.now += 35 * US
    board = strip.board()
    board.wires.update({name: column.inverted() for name, column in columns.items()})
    board.needs_names = True
    return board


KINDS = [
    traffic_lights,
    stereo_meter_with_peak_hold,
    walking_zero_at_the_factory,
    mosi_rests_high,
    clock_is_a_write_strobe,
    latch_held_for_a_delay,
    spi_follows_the_cpu_governor,
    pictures_arrive_by_serial,
    spinning_text_with_its_index_pulse,
    cube_with_layers_active_high,
    registers_cleared_by_their_reset_pin,
    watchdog_kicked_from_the_main_loop,
    data_probed_on_both_sides_of_a_buffer,
    theatre_chase,
    strobe_with_a_camera_trigger,
    dmx_decoder_with_its_input,
    tapped_at_two_places,
    fractional_divider_moves_the_edges,
    one_strip_updated_more_often,
    keyboard_backlight_and_its_matrix,
]
