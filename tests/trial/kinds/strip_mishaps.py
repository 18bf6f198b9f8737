"""Kinds of one-wire board that go wrong or are badly seen, and buses that look like LEDs."""

from .. import other_buses
from ..strip import RATES, Strip, Timing, animated
from ..truth import Board, State
from ..wires import US, Wire, noise


def stalled_by_wifi(rng):
    """One frame pauses for longer than a reset, so its second part goes to the first pixels."""
    strip = Strip(rng)
    strip.animate(3)
    bits = strip.frame()
    cut = rng.randrange(8, len(bits) - 16, 8)
    strip.send(bits[:cut], pause=rng.uniform(300, 400) * US)
    strip.send(bits[cut:])
    strip.animate(3)
    return strip.board(State.MISTAKE)


def reset_too_short(rng):
    strip = Strip(rng)
    for _ in range(3):
        strip.send(strip.frame())
        strip.send(strip.frame(), pause=rng.uniform(22, 40) * US)
        strip.send(strip.frame())
    return strip.board(State.MISTAKE)


def slow_level_shifter(rng):
    """A weak pull-up eats the highs, or a saturated transistor stretches them."""
    strip = Strip(rng)
    strip.timing = rng.choice([Timing(rng.uniform(560, 640), 1080, 1300), Timing(130, 400, 1250)])
    strip.animate()
    board = strip.board(State.MISTAKE)
    board.rate = max(board.rate, 24 * 10**6)
    return board


def wrong_library(rng):
    """No gain word for a chip that needs one, or three colours for a chip with four."""
    strip = Strip(rng, chips=["sm16813ph", "sk6812rgbw"], pixels=rng.choice([5, 7, 10, 15]))
    strip.gain, strip.pixel_bits = [], 24
    strip.animate()
    board = strip.board(State.MISTAKE)
    board.needs_chip = True
    return board


def pixel_dies(rng):
    """A chip stops passing data on, midway through the capture."""
    strip = Strip(rng)
    strip.animate(7)
    board = strip.board(State.OUTAGE)
    dout = strip.dout(rng.randint(1, strip.pixels - 1))
    board.wires["DOUT"] = dout.replaced(strip.now * rng.uniform(0.4, 0.6), 2 * strip.now, Wire())
    return board


def junk_at_power_up(rng):
    """The pin floats, or carries a boot loader's text, before the firmware takes it."""
    strip = Strip(rng)
    booted = strip.now = 1500 * US
    strip.now += strip.reset
    strip.animate(4)
    junk = rng.choice([noise(rng, 0, booted, 40 * US), other_buses.uart(rng, booted)["TX"]])
    strip.din = strip.din.replaced(1, booted, junk)
    return strip.board(State.POOR_VIEW, whole=True)


def strip_badly_probed(rng):
    """Before an inverter, through a clip that lets go, or at too low a rate."""
    board = animated(rng).board(State.POOR_VIEW)
    din, trouble = board.wires["DIN"], rng.choice(["inverted", "let go", "slow"])
    if trouble == "inverted":
        board.wires["DIN"] = din.inverted()
    elif trouble == "let go":
        floating = Wire(rng.getrandbits(1))
        board.wires["DIN"] = din.replaced(
            board.end * rng.uniform(0.5, 0.8), 2 * board.end, floating
        )
    else:
        board.rate = rng.choice([4, 5, 6]) * 10**6
    return board


def not_leds(rng):
    source = rng.choice([other_buses.dshot] * 3 + [other_buses.servo, other_buses.dallas])
    end = 8000 * US
    chip = rng.choice(["ws2812b", "sm16813ph"])
    return Board(source(rng, end), rng.choice(RATES[:6]), 0, end, chip, State.OTHER_BUS)


def first_high_too_long(rng):
    """MOSI rises before the SPI starts, so the first pixel's top bit is always 1."""
    strip = animated(rng)
    early = rng.uniform(2, 6) * US
    starts = {frame[0][0] for frame in strip.frames}
    strip.din.edges = [time - early if time in starts else time for time in strip.din.edges]
    return strip.board(State.MISTAKE)


def cpu_clock_drops(rng):
    """The SPI's clock follows the CPU's, which slows down for some frames."""
    strip = Strip(rng, chips=["ws2812b", "sm16813ph", "sm16703p"])
    usual = Timing(312.5, 937.5, 1250)
    for slowness in (1, 1, 1, 2, 2, 1, 1):
        strip.timing = Timing(*(time * slowness for time in usual))
        strip.send(strip.frame())
    return strip.board(State.MISTAKE)


def ringing_at_the_probe(rng):
    strip = animated(rng)
    falls = [time + rng.uniform(15, 30) for time in strip.din.edges[1::2] if rng.random() < 0.3]
    strip.din = strip.din.spiked(falls, rng.uniform(8, 20))
    return strip.board(State.POOR_VIEW)


def audio_or_motor(rng):
    end = 5000 * US
    source, chip = rng.choice([(other_buses.audio, "dm13c"), (other_buses.stepper, "ws2812b")])
    return Board(source(rng, end), rng.choice(RATES[:6]), 0, end, chip, State.OTHER_BUS)


KINDS = [
    stalled_by_wifi,
    reset_too_short,
    slow_level_shifter,
    wrong_library,
    pixel_dies,
    junk_at_power_up,
    strip_badly_probed,
    not_leds,
    first_high_too_long,
    cpu_clock_drops,
    ringing_at_the_probe,
    audio_or_motor,
]
