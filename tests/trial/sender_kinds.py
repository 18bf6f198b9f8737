"""Kinds of one-wire sender with an unusual rhythm, right or wrong."""

from .strip import Strip, Timing
from .truth import State
from .wires import US, Wire


def two_strips_through_a_switch(rng):
    strip = Strip(rng, chips=["ws2812b", "sm16813ph"])
    for pixels in rng.sample(range(2, 24), 2) * 3:
        strip.pixels = pixels
        strip.animate(1)
    return strip.board()


def rc_oscillator_drifts(rng):
    strip = Strip(rng, chips=["ws2812b", "ws2811"])
    for _ in range(5):
        slowness = rng.uniform(0.94, 1.06)
        strip.timing = Timing(350 * slowness, 850 * slowness, 1250 * slowness)
        strip.animate(1)
    return strip.board()


def same_low_after_every_bit(rng):
    strip = Strip(rng, chips=["ws2812b", "ws2811", "sm16813ph"])
    strip.timing = Timing(300, 900, 300 + rng.uniform(920, 1000))
    for _ in range(5):
        bits = strip.frame()
        strip.gap_after = lambda sent, bits=bits: 600 * bits[sent - 1]
        strip.send(bits)
    return strip.board()


def timer_adds_a_first_bit(rng):
    """The timer runs one period before its DMA does."""
    strip = Strip(rng)
    for _ in range(5):
        strip.send([0, *strip.frame()])
    return strip.board(State.MISTAKE)


def strip_powered_late(rng):
    strip = Strip(rng)
    strip.animate(7)
    board = strip.board(State.OUTAGE)
    dout = strip.dout(rng.randint(1, strip.pixels - 1))
    board.wires["DOUT"] = dout.replaced(0, strip.now * rng.uniform(0.45, 0.6), Wire())
    return board


def updated_on_events(rng):
    """Frames come at any time, and the probe after the last chip rightly sees nothing."""
    strip = Strip(rng, chips=["ws2812b", "ws2811", "sk6812rgbw"])
    for _ in range(5):
        strip.send(strip.frame(), pause=rng.choice([310, 500, 3000]) * US)
    board = strip.board()
    board.wires["DOUT"] = strip.dout(strip.pixels)
    return board


KINDS = [
    two_strips_through_a_switch,
    rc_oscillator_drifts,
    same_low_after_every_bit,
    timer_adds_a_first_bit,
    strip_powered_late,
    updated_on_events,
]
