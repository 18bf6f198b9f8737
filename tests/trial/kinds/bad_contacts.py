"""Kinds of board with good firmware, and a bad contact or supply on the board or at a probe."""

from .. import strip
from ..shift_bench import Bench, animated
from ..truth import Led, State
from ..wires import US, Wire, noise, pwm


def spells(rng, end, count, shortest, longest):
    """Stretches of the capture's middle, with lengths given as shares of the whole."""
    starts = [end * rng.uniform(0.25, 0.7) for _ in range(count)]
    return [(start, start + end * rng.uniform(shortest, longest)) for start in starts]


def logic_supply_dips_as_leds_come_on(rng):
    """The chips restart just after some latches, and lose what their registers held."""
    bench = animated(rng)
    falls = sorted(rng.sample(bench.firmware.le.edges[1::2][6:18], rng.randint(2, 4)))
    bench.chain.power = Wire(1).spiked(falls, 5 * bench.firmware.half)
    return bench.board(State.OUTAGE)


def battery_runs_down(rng):
    """Blue and green LEDs go out in turn, and the red ones stay."""
    bench = animated(rng, least_chips=2)
    first, apart = bench.midway(), bench.firmware.now * rng.uniform(0.03, 0.12)
    goes_out = {place: first + place % 3 * apart for place in range(bench.bits) if place % 3 < 2}
    bench.chain.starved = lambda time, row, lit: sum(
        1 << place for place, moment in goes_out.items() if time > moment
    )
    return bench.board(State.OUTAGE)


def data_crimp_is_loose(rng):
    """The probe is at the controller, and at times the chips get nothing."""
    bench = animated(rng)
    data, sent, rests = bench.firmware.data, bench.firmware.data[0], Wire(rng.getrandbits(1))
    for start, end in spells(rng, bench.firmware.now, rng.randint(2, 3), 0.05, 0.1):
        data[0] = data[0].replaced(start, end, rests)
    board = bench.board(State.OUTAGE)
    board.wires["SDI"] = sent
    return board


def reflections_clock_the_chips_twice(rng):
    """The far end of a long cable rings, and the probe at the near end does not see it."""
    bench = animated(rng, least_chips=2)
    sent = bench.firmware.clk
    rises = sent.edges[::2]
    doubled = rng.sample(rises[len(rises) // 4 : 3 * len(rises) // 4], rng.randint(3, 10))
    bench.firmware.clk = sent.spiked([time + 6 for time in doubled], 5)
    board = bench.board(State.OUTAGE)
    board.wires["CLK"] = sent
    return board


def oe_clip_hangs_free(rng):
    bench = animated(rng)
    board = bench.board(State.POOR_VIEW)
    board.wires["OE"] = noise(rng, 0, board.end, board.end / rng.choice([6, 60, 600]))
    return board


def sdo_clip_on_the_next_pin(rng):
    """It sits on an LED output, which is low while that LED is lit."""
    bench, output = Bench(rng), Wire(1)
    for _ in range(20):
        word = bench.pattern()
        bench.show(word)
        output.set(bench.firmware.le.edges[-2] + 30, 1 - (word >> bench.bits - 1))
    board = bench.board(State.POOR_VIEW)
    board.wires["SDO"] = output
    return board


def sdo_rises_through_a_weak_pull_up(rng):
    """A MOSFET level shifter on the way back takes about a clock's period to rise."""
    bench = animated(rng, style=rng.choice(["dma", "spi"]))
    board = bench.board(State.POOR_VIEW)
    board.wires["SDO"] = board.wires["SDO"].delayed(bench.firmware.half * rng.uniform(1.5, 3), 5)
    return board


def clock_barely_reaches_the_threshold(rng):
    """The board runs on 1.8 V, and the analyzer misses some of its clock pulses."""
    board, share = animated(rng).board(State.POOR_VIEW), rng.uniform(0.01, 0.2)
    edges = board.wires["CLK"].edges
    seen = [n for n in range(0, len(edges), 2) if rng.random() > share]
    board.wires["CLK"] = Wire(0, [time for n in seen for time in edges[n : n + 2]])
    return board


def latch_is_shorter_than_a_sample(rng):
    bench = Bench(rng)
    bench.rate, bench.firmware.half = rng.choice([2, 4]) * 10**6, rng.uniform(1500, 4000)
    bench.animate(24)
    width = rng.uniform(0.5, 0.95) * 1e9 / bench.rate
    bench.firmware.le = Wire().spiked(bench.firmware.le.edges[::2], width)
    return bench.board(State.POOR_VIEW)


def clips_go_on_one_by_one(rng):
    board = animated(rng).board(State.POOR_VIEW, whole=True)
    for name, wire in board.wires.items():
        clipped = board.end * rng.uniform(0.05, 0.5)
        board.wires[name] = wire.replaced(0, clipped, Wire(1))
    return board


def row_clip_slips_off(rng):
    bench = Bench(rng)
    bench.scan(range(8), "binary", frames=5)
    board, name = bench.board(State.POOR_VIEW), rng.choice("ABC")
    rests = Wire(rng.getrandbits(1))
    board.wires[name] = board.wires[name].replaced(bench.midway(), 2 * board.end, rests)
    return board


def one_chip_overheats(rng):
    """Its outputs shut down and come back, while its register goes on shifting."""
    bench = animated(rng, least_chips=2)
    outputs = (1 << bench.width) - 1 << bench.width * rng.randrange(bench.chips)
    hot = spells(rng, bench.firmware.now, 2, 0.1, 0.15)
    bench.chain.starved = lambda time, row, lit: outputs * any(a < time < b for a, b in hot)
    return bench.board(State.OUTAGE)


def led_ribbon_lifts_at_one_side(rng):
    """Five to eight neighbours lose contact together, so they really are open."""
    bench = animated(rng, least_chips=2)
    first, lifted = 8 * rng.randrange(bench.bits // 8), bench.midway()
    bench.chain.broken = {Led(first + n) for n in range(rng.randint(5, 8))}
    bench.chain.works = lambda led, time: time < lifted
    return bench.board(State.OUTAGE)


def first_pixel_misses_weak_pulses(rng):
    """A 3.3 V signal is marginal for it, so it loses some zeros, and the rest move up."""
    pixels = strip.animated(rng, pixels=rng.randint(8, 24))
    board, share = pixels.board(State.OUTAGE), rng.uniform(0.04, 0.2)
    pixels.frames = [
        [(time, bit) for time, bit in frame if bit or rng.random() > share]
        for frame in pixels.frames
    ]
    board.wires["DOUT"] = pixels.dout(1)
    return board


def strip_cracked_at_a_bend(rng):
    """The track between two pixels makes and breaks as the strip is flexed."""
    pixels = strip.Strip(rng, pixels=rng.randint(8, 24))
    pixels.animate(8)
    board, dout = pixels.board(State.OUTAGE), pixels.dout(rng.randint(1, 4))
    for frame in rng.sample(pixels.frames[2:6], 2):
        start = rng.choice(frame[:-24])[0]
        dout = dout.replaced(start, start + rng.uniform(200, 800) * US, Wire())
    board.wires["DOUT"] = dout
    return board


def strip_lacks_a_common_ground(rng):
    """The first pixel passes on junk, which without its name could be any stray signal."""
    pixels = strip.animated(rng)
    board = pixels.board(State.POOR_VIEW)
    junk = noise(rng, 0, board.end, rng.uniform(2, 30) * US).edges
    pulses = Wire()
    for n, time in enumerate(junk):
        pulses.pulse(time + 1000 * n, rng.choice([320, 850]))
    board.wires["DOUT"] = pulses
    return board


def dout_clip_picks_up_hum(rng):
    board = strip.animated(rng).board(State.POOR_VIEW)
    period, phase = 1e9 / rng.choice([50, 60]), rng.uniform(0, 1e9 / 60)
    hum = pwm(board.end + period, period, period / 2)
    board.wires["DOUT"] = hum.without(0, phase)
    return board


def probe_tip_held_by_hand(rng):
    """It skids off the pad within a frame or two, and bounces as it leaves and lands."""
    pixels = strip.Strip(rng, pixels=rng.randint(8, 24))
    pixels.animate(7)
    for frame in rng.sample(pixels.frames[2:6], rng.randint(1, 2)):
        start = rng.choice(frame[:-24])[0]
        end = start + rng.uniform(10, 150) * US
        pixels.din = pixels.din.replaced(start, end, Wire())
        for time in (start, end):
            bounce = noise(rng, time, time + 3 * US, 200)
            pixels.din = pixels.din.replaced(time, time + 3 * US, bounce)
    return pixels.board(State.POOR_VIEW)


def buck_converter_beside_the_lead(rng):
    """Some of its switching edges show as spikes, in frames and between them."""
    pixels = strip.animated(rng)
    period, share = rng.uniform(2, 7) * US, rng.uniform(0.02, 0.3)
    times = [n * period for n in range(1, int(pixels.now / period)) if rng.random() < share]
    pixels.din = pixels.din.spiked(times, rng.uniform(8, 30))
    return pixels.board(State.POOR_VIEW)


def usb_port_trips_on_a_bright_frame(rng):
    """The controller dies in the next frame and restarts, as a crash of its own would look."""
    pixels = strip.Strip(rng)
    for _ in range(2):
        for level in (16, 80, 255):
            pixels.send(pixels.frame(lambda index, level=level: level))
        bits = pixels.frame(lambda index: 255)
        pixels.send(bits[: rng.randrange(1, len(bits))], pause=3000 * US)
    return pixels.board(State.RULE_BENT)


KINDS = [
    logic_supply_dips_as_leds_come_on,
    battery_runs_down,
    data_crimp_is_loose,
    reflections_clock_the_chips_twice,
    oe_clip_hangs_free,
    sdo_clip_on_the_next_pin,
    sdo_rises_through_a_weak_pull_up,
    clock_barely_reaches_the_threshold,
    latch_is_shorter_than_a_sample,
    clips_go_on_one_by_one,
    row_clip_slips_off,
    one_chip_overheats,
    led_ribbon_lifts_at_one_side,
    first_pixel_misses_weak_pulses,
    strip_cracked_at_a_bend,
    strip_lacks_a_common_ground,
    dout_clip_picks_up_hum,
    probe_tip_held_by_hand,
    buck_converter_beside_the_lead,
    usb_port_trips_on_a_bright_frame,
]
