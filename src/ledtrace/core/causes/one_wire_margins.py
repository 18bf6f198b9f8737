"""Margins on the one-wire bus, which the mean widths of the whole capture show."""

from ..cause import DOUBT, Cause
from ..wording import duration


def _long_zeros(mean_ns: float, safe_ns: float) -> str:
    return (
        "the zeros are high for {} on average, and real WS281x parts begin to read a high as a 1 "
        "just over {}, whatever older datasheets allow"
    ).format(duration(mean_ns), duration(safe_ns))


LONG_ZEROS = Cause(
    "marginal",
    DOUBT,
    title="zeros so long that some chips read them as ones",
    words=_long_zeros,
    cure="Shorten the high of a 0 to about 300 ns.",
)


def _short_ones(mean_ns: float, first_ns: float, last_ns: float) -> str:
    return (
        "the ones are high for only {} on average, and real WS281x parts begin to read a high as "
        "a 1 between {} and {}"
    ).format(duration(mean_ns), duration(first_ns), duration(last_ns))


SHORT_ONES = Cause(
    "marginal",
    DOUBT,
    title="ones so short that some chips read them as zeros",
    words=_short_ones,
    cure="Lengthen the high of a 1 to about 800 ns. If the sender's is that long, look for a slow "
    "level shifter or a weak pull-up.",
)


def _mean_outside(limit_name: str, mean_ns: float, wanted: str) -> str:
    words = "{} is {} on average, and the datasheet wants {}, though no one pulse proves it"
    return words.format(limit_name, duration(mean_ns), wanted)


MEAN_OUTSIDE = Cause(
    "marginal",
    DOUBT,
    title="timing that is outside the limits on average",
    words=_mean_outside,
    cure="Move the timing to the middle of the datasheet's range, or sample faster to be sure.",
)


def _slow_zeros(mean_ns: float, period_ns: float) -> str:
    return (
        "every high lasts about {}, which the chips read as a 1, but the bit rate is only "
        "{:.0f} kbit/s: these may be zeros sent too slowly, so that black shows as white"
    ).format(duration(mean_ns), 1e6 / period_ns)


SLOW_ZEROS = Cause(
    "marginal",
    DOUBT,
    title="a slow bit rate, at which black may show as white",
    words=_slow_zeros,
    cure="Unless full white was meant, check the CPU or SPI clock that the driver was built for: "
    "it should send 800 kbit/s. A capture of varied colours would settle it.",
)
