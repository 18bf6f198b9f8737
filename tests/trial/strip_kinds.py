"""Kinds of one-wire board, and buses that look like one."""

from . import other_buses
from .strip import RATES, Strip, Timing
from .truth import Board, State
from .wires import US, Wire, noise


def animated(rng, **choices):
    strip = Strip(rng, **choices)
    strip.animate()
    return strip


def dma_sender(rng):
    return animated(rng).board()


def gaps_between_bytes(rng):
    """An SPI, a UART or an AVR's loop fetches the next byte or pixel while the line is low."""
    strip = Strip(rng)
    every, gap = rng.choice([2, 8, strip.pixel_bits]), rng.uniform(100, 3000)
    strip.gap_after = lambda sent: 0 if sent % every else gap
    strip.animate()
    return strip.board()


def short_interrupts(rng):
    strip = Strip(rng)
    strip.gap_after = lambda sent: rng.uniform(2, 7) * US if rng.random() < 0.01 else 0
    strip.animate()
    return strip.board()


def fade_to_black(rng):
    strip = Strip(rng)
    for level in (32, 16, 4, 1, 0, 0):
        strip.send(strip.frame(lambda index, level=level: level))
    return strip.board()


def plain_scene(rng):
    """All white, all red, or black with one dim dot."""
    strip = Strip(rng)
    scene = rng.choice(
        [lambda index: 255, lambda index: 0 if index % 3 else 255, lambda index: int(index == 4)]
    )
    for _ in range(4):
        strip.send(strip.frame(scene))
    return strip.board()


def status_pixel(rng):
    strip = Strip(rng, pixels=1)
    strip.animate(rng.randint(3, 8))
    return strip.board()


def long_strip(rng):
    strip = Strip(rng, pixels=rng.randint(100, 200))
    strip.animate(2)
    board = strip.board(whole=True)
    board.rate = min(board.rate, 24 * 10**6)
    return board


def only_changed_pixels_sent(rng):
    """The frame stops after the last pixel that changed, which these chips allow."""
    strip = Strip(rng, chips=["ws2812b", "ws2811"], pixels=20)
    for _ in range(7):
        strip.send(strip.frame()[: 24 * rng.choice([20, 20, rng.randint(1, 19)])])
    return strip.board()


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


def good_level_shifter(rng):
    strip = Strip(rng, chips=["ws2812b", "ws2811"])
    strip.timing = Timing(320, 800, 1250)
    strip.animate()
    strip.din = strip.din.delayed(rng.uniform(5, 70), rng.uniform(5, 70))
    return strip.board()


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


def dout_probed(rng):
    strip = animated(rng)
    board = strip.board()
    board.wires["DOUT"] = strip.dout(rng.randint(1, strip.pixels - 1))
    return board


def pixel_dies(rng):
    """A chip stops passing data on, midway through the capture."""
    strip = Strip(rng)
    strip.animate(7)
    board = strip.board(State.OUTAGE)
    dout = strip.dout(rng.randint(1, strip.pixels - 1))
    board.wires["DOUT"] = dout.replaced(strip.now * rng.uniform(0.4, 0.6), 2 * strip.now, Wire())
    return board


def parallel_strips(rng):
    strip = animated(rng)
    board = strip.board()
    board.wires = {"DIN1": strip.din}
    for lane in range(2, rng.randint(3, 5)):
        other = Strip(rng, chips=[strip.chip], pixels=rng.randint(2, strip.pixels))
        other.timing = strip.timing
        for frame in strip.frames:
            other.now = frame[0][0]
            other.send(other.frame())
        board.wires[f"DIN{lane}"] = other.din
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


def strip_among_other_signals(rng):
    board = animated(rng).board()
    board.wires.update(other_buses.bystanders(rng, board.end))
    return board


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


KINDS = [
    dma_sender,
    gaps_between_bytes,
    short_interrupts,
    fade_to_black,
    plain_scene,
    status_pixel,
    long_strip,
    only_changed_pixels_sent,
    stalled_by_wifi,
    reset_too_short,
    good_level_shifter,
    slow_level_shifter,
    wrong_library,
    dout_probed,
    pixel_dies,
    parallel_strips,
    junk_at_power_up,
    strip_among_other_signals,
    strip_badly_probed,
    not_leds,
]
