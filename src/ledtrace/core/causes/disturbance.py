"""What a broken rule amounts to on either bus, if it comes only amid noise."""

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
