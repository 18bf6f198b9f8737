"""Kinds of one-wire board that work."""

from .. import other_buses
from ..strip import Strip, Timing, animated
from ..wires import US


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


def good_level_shifter(rng):
    strip = Strip(rng, chips=["ws2812b", "ws2811"])
    strip.timing = Timing(320, 800, 1250)
    strip.animate()
    strip.din = strip.din.delayed(rng.uniform(5, 70), rng.uniform(5, 70))
    return strip.board()


def dout_probed(rng):
    strip = animated(rng)
    board = strip.board()
    board.wires["DOUT"] = strip.dout(rng.randint(1, strip.pixels - 1))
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


def strip_among_other_signals(rng):
    board = animated(rng).board()
    board.wires.update(other_buses.bystanders(rng, board.end))
    return board


def half_speed_ws2811(rng):
    strip = Strip(rng, chips=["ws2811"])
    strip.timing = Timing(500, 1200, 2500)
    strip.animate(4)
    return strip.board()


def one_frame_triggered(rng):
    """The analyzer triggers on the first edge, and stops soon after the frame."""
    strip = Strip(rng)
    strip.animate(1)
    board = strip.board(whole=True)
    board.start = strip.din.edges[0] - rng.uniform(1, 30) * US
    board.end = strip.din.edges[-1] + rng.uniform(2, 400) * US
    return board


KINDS = [
    half_speed_ws2811,
    one_frame_triggered,
    dma_sender,
    gaps_between_bytes,
    short_interrupts,
    fade_to_black,
    plain_scene,
    status_pixel,
    long_strip,
    only_changed_pixels_sent,
    good_level_shifter,
    dout_probed,
    parallel_strips,
    strip_among_other_signals,
]
