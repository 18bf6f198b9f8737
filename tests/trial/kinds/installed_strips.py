"""Kinds of one-wire board as installed, with the cables, supplies and firmware of a product."""

from ..strip import Strip, animated
from ..truth import State
from ..wires import US, Wire


def dithered_near_black(rng):
    strip = Strip(rng)
    for _ in range(6):
        strip.send(strip.frame(lambda index: int(rng.random() < 0.2)))
    return strip.board()


def gain_is_faded(rng):
    strip = Strip(rng, chips=["sm16813ph"])
    colours = strip.frame()[:-16]
    for _ in range(6):
        strip.send(colours + [rng.getrandbits(1) for _ in range(4)] * 3 + [0] * 4)
    return strip.board()


def sent_by_a_jittery_loop(rng):
    """A cache miss may lengthen any low a little."""
    strip = Strip(rng)
    strip.gap_after = lambda sent: rng.expovariate(1 / 150)
    strip.animate()
    return strip.board()


def pin_rests_high_between_frames(rng):
    """The driver lets go of a pulled-up pin, and holds it low for a reset around each frame."""
    strip = Strip(rng)
    for _ in range(4):
        strip.animate(1)
        strip.din.pulse(strip.now, 500 * US)
        strip.now += 500 * US + strip.reset
    return strip.board(State.RULE_BENT)


def last_bit_cut_off(rng):
    """The timer is stopped as the DMA ends, one bit too soon."""
    strip = Strip(rng)
    for _ in range(5):
        strip.send(strip.frame()[:-1])
    return strip.board(State.MISTAKE)


def probed_from_the_middle_of_a_frame(rng):
    """The capture is already running when the clip goes on."""
    strip = animated(rng)
    clipped = rng.choice(strip.frames[1])[0] - 100
    strip.din = strip.din.replaced(0, clipped, Wire())
    return strip.board(State.POOR_VIEW, whole=True)


def pixel_bypassed(rng):
    """A dead pixel was bridged with a wire, so DOUT is DIN, which does no harm to the rest."""
    strip = animated(rng)
    board = strip.board(State.POOR_VIEW)
    board.wires["DOUT"] = strip.din.delayed(2, 2)
    return board


KINDS = [
    dithered_near_black,
    gain_is_faded,
    sent_by_a_jittery_loop,
    pin_rests_high_between_frames,
    last_bit_cut_off,
    probed_from_the_middle_of_a_frame,
    pixel_bypassed,
]
