"""Kinds of one-wire sender with an unusual rhythm, right or wrong."""

from ..strip import Strip, Timing
from ..truth import State
from ..wires import US, Wire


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


def chasing_dot(rng):
    strip = Strip(rng)
    for step in range(6):
        strip.send(strip.frame(lambda index, step=step: 255 * (index == 3 * step)))
    return strip.board()


def two_strips_in_turn(rng):
    """Two strips are sent one after the other, by different peripherals."""
    first = Strip(rng)
    second = Strip(rng, chips=[first.chip])
    for _ in range(3):
        first.animate(1)
        second.now = first.now
        second.animate(1)
        first.now = second.now
    board = first.board()
    board.wires = {"DIN1": first.din, "DIN2": second.din}
    board.needs_names = True
    return board


def one_of_two_strips_mistimed(rng):
    good = Strip(rng, chips=["ws2812b", "sm16813ph"])
    bad = Strip(rng, chips=[good.chip], pixels=good.pixels)
    bad.timing = Timing(625, 1060, 1375)
    good.animate(4)
    bad.animate(4)
    board = good.board(State.MISTAKE)
    board.wires = {"DIN1": good.din, "DIN2": bad.din}
    board.needs_names = True
    return board


def controller_restarts_in_a_frame(rng):
    strip = Strip(rng)
    strip.animate(3)
    bits = strip.frame()
    strip.send(bits[: rng.randrange(1, len(bits))], pause=8000 * US)
    strip.animate(3)
    return strip.board(State.RULE_BENT)


def probed_after_some_pixels(rng):
    """The only probe is along the strip, where the chips have reshaped the pulses."""
    strip = Strip(rng)
    strip.animate()
    strip.din = strip.dout(rng.randint(1, strip.pixels - 1))
    return strip.board()


def pixel_corrupts_what_it_passes(rng):
    strip = Strip(rng)
    strip.animate()
    board = strip.board(State.OUTAGE)
    strip.frames = [
        [(time, bit if rng.random() > 0.05 else 0) for time, bit in frame] for frame in strip.frames
    ]
    board.wires["DOUT"] = strip.dout(1)
    return board


def slow_buffer_refill(rng):
    """The sender refills its buffer halfway, and takes 25 to 45 us over it."""
    strip = Strip(rng, chips=["sm16813ph", "sm16703p"], pixels=rng.randint(8, 24))
    gap = rng.uniform(25, 45) * US
    strip.gap_after = lambda sent: gap if sent == 96 else 0
    strip.animate()
    board = strip.board(State.MISTAKE)
    board.needs_chip = True
    return board


KINDS = [
    chasing_dot,
    two_strips_in_turn,
    one_of_two_strips_mistimed,
    controller_restarts_in_a_frame,
    probed_after_some_pixels,
    pixel_corrupts_what_it_passes,
    slow_buffer_refill,
    two_strips_through_a_switch,
    rc_oscillator_drifts,
    same_low_after_every_bit,
    timer_adds_a_first_bit,
    strip_powered_late,
    updated_on_events,
]
