"""Kinds of board with good firmware, where vibration, damp or interference upsets the capture."""

from .. import strip
from ..shift_bench import Bench, animated
from ..shift_chain import Chain
from ..truth import State
from ..wires import US, Wire, noise
from .bad_contacts import spells
from .signs import hub75_panel


def sdi_clip_rattles(rng):
    board, rests = animated(rng).board(State.POOR_VIEW), Wire(rng.getrandbits(1))
    for start, end in spells(rng, board.end, rng.randint(3, 8), 0.005, 0.04):
        board.wires["SDI"] = board.wires["SDI"].replaced(start, end, rests)
    return board


def le_clip_on_a_lacquered_pin(rng):
    board = animated(rng).board(State.POOR_VIEW)
    for start, end in spells(rng, board.end, rng.randint(1, 3), 0.05, 0.15):
        board.wires["LE"] = board.wires["LE"].replaced(start, end, Wire())
    return board


def clock_wire_broken_inside_its_sleeve(rng):
    """The probe is at the controller, and at times the chips stand still."""
    bench = animated(rng)
    firmware, sent = bench.firmware, bench.firmware.clk
    for start, end in spells(rng, firmware.now, rng.randint(1, 3), 0.08, 0.14):
        firmware.clk = firmware.clk.replaced(start, end, Wire())
    board = bench.board(State.OUTAGE)
    board.wires["CLK"] = sent
    return board


def chips_fed_through_their_inputs(rng):
    """Their supply pin is open, so they forget their registers in the longer rests."""
    bench, dead = Bench(rng, least_chips=2), []
    bench.firmware.rests_low = True
    for _ in range(6):
        bench.animate(rng.randint(2, 4))
        dead.append(bench.firmware.now)
        bench.firmware.rest(800)
    bench.chain.power = Wire(1).spiked(dead, 790 * bench.firmware.half)
    return bench.board(State.OUTAGE)


def led_supply_terminal_is_loose(rng):
    bench = Bench(rng)
    bench.animate(32)
    bench.maybe_break()
    apart = spells(rng, bench.firmware.now, rng.randint(2, 4), 0.07, 0.12)
    bench.chain.starved = lambda time, row, lit: bench.ones * any(a < time < b for a, b in apart)
    return bench.board(State.OUTAGE)


def half_a_sign_loses_its_feed(rng):
    bench, half = Bench(rng), rng.choice([range(4), range(4, 8)])
    bench.scan(range(8), rng.choice(["binary", "select"]), frames=5)
    lost = bench.midway()
    bench.chain.starved = lambda time, row, lit: bench.ones * (row in half and time > lost)
    return bench.board(State.OUTAGE)


def whole_board_restarts_on_a_weak_adapter(rng):
    """Controller and chips lose power in a burst, and begin again."""
    bench, outages = Bench(rng), []
    firmware = bench.firmware
    for _ in range(2):
        bench.show(0)
        bench.animate(rng.randint(5, 8))
        firmware.send(rng.randrange(1, bench.bits), bench.pattern())
        firmware.write(firmware.data[0], 0)
        outages.append(firmware.now)
        firmware.rest(3000)
    bench.show(0)
    bench.animate(6)
    bench.chain.power = Wire(1).spiked(outages, 2000 * firmware.half)
    return bench.board(State.POOR_VIEW)


def motor_brushes_spark_nearby(rng):
    """Bursts of spikes reach the two longest leads."""
    board = animated(rng).board(State.POOR_VIEW)
    sample = 1e9 / board.rate
    sparks = [rng.uniform(0, board.end) for _ in range(rng.randint(4, 12))]
    for name in rng.sample(list(board.wires), 2):
        times = [spark + rng.uniform(0, 30) * sample for spark in sparks for _ in range(3)]
        board.wires[name] = board.wires[name].spiked(times, rng.uniform(0.4, 1) * sample)
    return board


def slow_clock_edges_chatter_at_the_probe(rng):
    """The chips' inputs have hysteresis, and the analyzer's have none."""
    bench = Bench(rng)
    bench.firmware.half *= 2
    bench.animate(20)
    board, share = bench.board(State.POOR_VIEW), rng.uniform(0.02, 0.4)
    sample, clk = 1e9 / board.rate, board.wires["CLK"]
    times = [edge + rng.uniform(0.5, 1.2) * sample for edge in clk.edges if rng.random() < share]
    board.wires["CLK"] = clk.spiked(times, 0.7 * sample)
    return board


def ground_jumps_as_the_leds_switch(rng):
    """The probes, but not the chips, see a spike on the low lines just after some latches."""
    bench = animated(rng)
    board, share = bench.board(State.POOR_VIEW), rng.uniform(0.2, 0.8)
    jumps = [rise + 40 for rise in bench.firmware.le.edges[::2] if rng.random() < share]
    for name in ("CLK", "SDI", "OE", "SDO"):
        wire = board.wires[name]
        low = [time for time in jumps if not wire.at(time)]
        board.wires[name] = wire.spiked(low, rng.uniform(5, 25))
    return board


def sdo_clip_moved_along_the_chain(rng):
    """It begins on an earlier chip's output, is in the air a while, and ends on the last's."""
    bench = animated(rng, least_chips=2)
    board, firmware = bench.board(State.POOR_VIEW), bench.firmware
    earlier = Chain(rng, bench.chip, rng.randint(1, bench.chips - 1))
    tap = earlier.run(firmware.clk, firmware.data[0], firmware.le, firmware.oe)
    lifted = bench.midway()
    landed = lifted + board.end * rng.uniform(0.05, 0.15)
    sdo = board.wires["SDO"].replaced(0, lifted, tap)
    board.wires["SDO"] = sdo.replaced(lifted, landed, Wire(rng.getrandbits(1)))
    return board


def two_clips_on_one_address_pin(rng):
    bench = Bench(rng)
    bench.scan(range(8), "binary")
    board, (missed, doubled) = bench.board(State.POOR_VIEW), rng.choice(["AB", "BA", "BC", "CB"])
    board.wires[missed] = board.wires[doubled]
    return board


def panel_lane_clip_hangs_free(rng):
    board, lane = hub75_panel(rng), rng.choice(["R1", "G1", "B1", "R2", "G2", "B2"])
    board.wires[lane] = noise(rng, 0, board.end, board.end / rng.choice([8, 80, 800]))
    board.state = State.POOR_VIEW
    return board


def threshold_set_for_five_volts(rng):
    """The 3.3 V lines cross it late and leave it early, so their highs look short."""
    bench = animated(rng)
    board = bench.board(State.POOR_VIEW)
    late = min(bench.firmware.half * rng.uniform(0.3, 0.6), rng.uniform(30, 80))
    for name in ("CLK", "SDI", "LE"):
        board.wires[name] = board.wires[name].delayed(late * rng.uniform(0.9, 1.1), 2)
    return board


def pixel_without_its_capacitor(rng):
    """It restarts inside some frames, and takes another pixel's bits for itself."""
    pixels = strip.Strip(rng, pixels=rng.randint(8, 24))
    pixels.animate(8)
    board, size = pixels.board(State.OUTAGE), pixels.pixel_bits
    for frame in rng.sample(pixels.frames[2:6], rng.randint(1, 3)):
        restart = rng.randrange(2 * size, len(frame) - 2 * size)
        del frame[restart : restart + size + rng.randint(0, 8)]
    board.wires["DOUT"] = pixels.dout(1)
    return board


def rain_in_the_strip(rng):
    """Water joins the data track to the supply now and then, a few pixels along."""
    pixels = strip.Strip(rng, pixels=rng.randint(8, 24))
    pixels.animate(8)
    board, dout = pixels.board(State.OUTAGE), pixels.dout(rng.randint(1, 4))
    for start, end in spells(rng, pixels.now, rng.randint(1, 2), 0.13, 0.2):
        dout = dout.replaced(start, end, Wire(1))
    board.wires["DOUT"] = dout
    return board


def series_resistor_cracked(rng):
    """Both its ends are probed, and the strip's end loses part of some frames."""
    pixels = strip.Strip(rng, pixels=rng.randint(8, 24))
    pixels.animate(8)
    board, din = pixels.board(State.POOR_VIEW), pixels.din.delayed(8, 8)
    for frame in rng.sample(pixels.frames[2:6], rng.randint(1, 3)):
        start = rng.choice(frame[:-24])[0]
        din = din.replaced(start, start + rng.uniform(30, 400) * US, Wire())
    board.wires = {"GPIO": pixels.din, "DIN": din}
    return board


def two_strip_leads_twisted_together(rng):
    """Some rises of one show as spikes on the other's probe."""
    first = strip.animated(rng)
    second = strip.Strip(rng, chips=[first.chip], pixels=first.pixels)
    second.timing = first.timing
    second.animate()
    board, share = first.board(State.POOR_VIEW), rng.uniform(0.02, 0.3)
    rises = [time for time in first.din.edges[::2] if rng.random() < share]
    spikes = [time for time in rises if not second.din.at(time)]
    board.wires = {"DIN1": first.din, "DIN2": second.din.spiked(spikes, rng.uniform(8, 25))}
    return board


def reflection_notches_the_highs(rng):
    """The probe is at the near end of a long cable, whose echo dips below its threshold."""
    pixels, echo, share = strip.animated(rng), rng.uniform(40, 120), rng.uniform(0.1, 1)
    notches = [rise + echo for rise in pixels.din.edges[::2] if rng.random() < share]
    pixels.din = pixels.din.spiked(notches, rng.uniform(10, 30))
    return pixels.board(State.POOR_VIEW)


def contactor_clicks_beside_the_strip(rng):
    pixels = strip.animated(rng)
    for _ in range(rng.randint(1, 3)):
        start = pixels.now * rng.uniform(0.2, 0.8)
        end = start + rng.uniform(5, 60) * US
        pixels.din = pixels.din.replaced(start, end, noise(rng, start, end, rng.uniform(60, 300)))
    return pixels.board(State.POOR_VIEW)


KINDS = [
    sdi_clip_rattles,
    le_clip_on_a_lacquered_pin,
    clock_wire_broken_inside_its_sleeve,
    chips_fed_through_their_inputs,
    led_supply_terminal_is_loose,
    half_a_sign_loses_its_feed,
    whole_board_restarts_on_a_weak_adapter,
    motor_brushes_spark_nearby,
    slow_clock_edges_chatter_at_the_probe,
    ground_jumps_as_the_leds_switch,
    sdo_clip_moved_along_the_chain,
    two_clips_on_one_address_pin,
    panel_lane_clip_hangs_free,
    threshold_set_for_five_volts,
    pixel_without_its_capacitor,
    rain_in_the_strip,
    series_resistor_cracked,
    two_strip_leads_twisted_together,
    reflection_notches_the_highs,
    contactor_clicks_beside_the_strip,
]
