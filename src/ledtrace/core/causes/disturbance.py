"""What a passing disturbance amounts to, where no other cause tells of it."""

from ..cause import DOUBT, Cause
from . import leds, one_wire, shift

# Each of these is a sign of noise by itself.
SIGNS_OF_NOISE = (
    shift.GLITCH,
    leds.MISSED_CLOCKS,
    one_wire.GLITCH,
    one_wire.NOISE,
    one_wire.STRAY_PULSE,
)

DISTURBANCE = Cause(
    "glitch",
    DOUBT,
    title="a passing disturbance",
    words="the sender keeps the rules but for a moment, in which the lines were noisy",
    cure="Check the probes and their ground, and capture again.",
    follows=SIGNS_OF_NOISE + (shift.AMBIGUOUS_EDGE, one_wire.AMBIGUOUS_BIT, one_wire.SAMPLE_RATE),
)

CLK_STOPS = Cause(
    "stuck-line",
    DOUBT,
    title="CLK stops while the data goes on",
    words="data went on before a latch, but CLK was still, so those bits went unseen",
    cure="Check the probe on CLK, and then the pin that drives it.",
    follows=SIGNS_OF_NOISE + (DISTURBANCE, leds.NOISE_AT_END, shift.LE_FLOATS, shift.SAMPLE_RATE),
)

# What ghosting amounts to, if its only case is the last edge of a row line that then stays still.
ROW_STOPS = Cause(
    "stuck-line",
    DOUBT,
    title="a row line stops",
    words="a row line changed once while OE was low, and never moved again, though the others did",
    cure="Check the probe on that line, and then its wire.",
)
