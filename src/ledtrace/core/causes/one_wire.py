"""What can be amiss on the one-wire bus, and the evidence that a frame can lack."""

from enum import Enum

from ..cause import DOUBT, FAIL, HARMLESS, Cause, Doubt
from ..wording import duration, frequency, plural
from .common import DATA_GAP

# The line as a whole.

NO_DATA = Cause(
    "no-data",
    DOUBT,
    title="the bus never moved",
    words="DIN carried no bit",
    cure="Check the probe, its ground and the channel (ledtrace info), and that the capture ran "
    "while the firmware was sending.",
)

INVERTED = Cause(
    "idle-high",
    DOUBT,
    title="the line looks inverted",
    words="the line idles high and never rests low, so it looks inverted",
    cure="If an inverter follows the probe, give --invert (or leave it out, if you gave it). If "
    "not, the chips get no reset: make the sender idle low.",
    hides_all=True,
)


# Single pulses.


def _glitch(length_ns: float, shortest_ns: float) -> str:
    words = "a pulse of {} was dropped, as any under {} is, though a chip may take it for a bit"
    return words.format(duration(length_ns), duration(shortest_ns))


GLITCH = Cause(
    "glitch",
    DOUBT,
    title="spikes on the bus",
    words=_glitch,
    cure="Shorten the probe's ground lead. If the spike stays, it is on the board: look for "
    "ringing or crosstalk, and try 33 to 100 ohms in series at the sender.",
    local=True,
)


def _sample_rate(rate: float) -> str:
    words = "at {} a 0 and a 1 can look alike, and a short pulse can be lost, so bits may be wrong"
    return words.format(frequency(rate))


SAMPLE_RATE = Cause(
    "sample-rate",
    DOUBT,
    title="the sample rate is too low",
    words=_sample_rate,
    cure="Capture again at 5 MHz or more. Fewer channels often allow it.",
    follows=[GLITCH],
)


def _ambiguous_bit(length_ns: float) -> str:
    words = "a high of {} could be a 0 or a 1: the signal's zeros and ones do not settle it"
    return words.format(duration(length_ns))


AMBIGUOUS_BIT = Cause(
    "ambiguous-bit",
    DOUBT,
    title="bits that could be 0 or 1",
    words=_ambiguous_bit,
    cure="Sample faster, capture more varied colours, or give --threshold-ns.",
    follows=[GLITCH, SAMPLE_RATE],
)


def _left_high(length_ns: float) -> str:
    words = "the line stayed high for {}, which is neither a bit nor a reset"
    return words.format(duration(length_ns))


LEFT_HIGH = Cause(
    "idle-high",
    FAIL,
    title="the line is left high",
    words=_left_high,
    cure="Make the sender leave the line low between frames. If the signal is inverted, give "
    "--invert (in a plugin, the invert option), or leave it out if you gave it.",
    local=True,
)


# Where frames end.


def _long_low(length_ns: float, longest_ns: float, reset_ns: float) -> str:
    return (
        "the line was low for {}: too long for a bit (under {}) and too short for a reset ({}), "
        "so the frame is taken to go on"
    ).format(duration(length_ns), duration(longest_ns), duration(reset_ns))


LONG_LOW = Cause(
    "long-low",
    FAIL,
    title="a pause inside a frame",
    words=_long_low,
    cure="Block interrupts while sending. If the low is meant as a reset, make it as long as the "
    "chip's, or give --reset-us if your chips take a shorter one.",
    local=True,
    suspicious=True,
)


# A frame's length.

_BREAK_FRAMES = [DATA_GAP, LEFT_HIGH, LONG_LOW]


def _bit_count(bits: int, chip: str, pixel_bits: int, gain_bits: int, extra_zeros: int) -> str:
    wanted = "{} for each chip".format(pixel_bits)
    if gain_bits:
        wanted += " and {} of gain".format(gain_bits)
    effect = "a bit was lost or added, and colours after it are wrong"
    if extra_zeros:
        effect = "it ends in {}, and a chip may take the last bits for its gain word"
        effect = effect.format(plural(extra_zeros, "extra zero"))
    words = "the frame has {}, where the {} wants {}: {}"
    return words.format(plural(bits, "bit"), chip, wanted, effect)


BIT_COUNT = Cause(
    "bit-count",
    FAIL,
    title="a wrong number of bits",
    words=_bit_count,
    cure="Send all the chain's bits before each reset, and check --chip and --chips.",
    follows=_BREAK_FRAMES + [GLITCH, SAMPLE_RATE],
    suspicious=True,
)


def _chain_length(pixels: int, chips: int) -> str:
    words = "the frame has {} for a chain of {}"
    return words.format(plural(pixels, "pixel"), plural(chips, "chip"))


CHAIN_LENGTH = Cause(
    "chain-length",
    FAIL,
    title="a wrong number of pixels",
    words=_chain_length,
    cure="Correct the firmware's count of pixels, or --chips.",
    follows=_BREAK_FRAMES,
)


class Unless(Enum):
    """What may have become of a gain word that was not seen."""

    NOTHING = ""
    START_IS_CUT = " (unless the capture's start cut it; then its colours are wrong)"
    END_IS_CUT = " (unless it goes on after the capture's end)"


def _missing_gain(pixels: int, chip: str, gain_bits: int, unless: Unless) -> str:
    words = "the frame has {} and no gain word, where the {} wants {} more bits{}"
    return words.format(plural(pixels, "pixel"), chip, gain_bits, unless.value)


def _has_gain_word(chip: object) -> bool:
    return bool(getattr(chip, "gain_bits", 0))


MISSING_GAIN = Cause(
    "missing-gain",
    FAIL,
    title="no gain word",
    words=_missing_gain,
    cure="If the LEDs are WS2812Bs, WS2811s or SK6812s, which take no gain word, set the chip "
    "(--chip, or a plugin's chip option). If not, send the gain word after the last pixel.",
    follows=_BREAK_FRAMES,
    only_on=_has_gain_word,
)


class Cut(Enum):
    """How the capture's ends cut a frame, which has whole `pixels` and `bits` besides."""

    AT_START = (
        "the capture starts inside this frame, so it is aligned from its end, with {bits} left over"
    )
    AT_END = "the capture ends inside this frame, after {pixels} and {bits}"
    AT_BOTH = (
        "the capture holds no reset, so pixels are counted from its first bit: if it starts "
        "inside a frame, they are wrong"
    )
    AFTER_GAIN = (
        "the capture ends {bits} after a pixel: they are taken for the gain word, but may be the "
        "start of another"
    )
    IN_PIXEL = "the capture ends {bits} after a pixel: they are taken for the start of another"


def _cut_off(cut: Cut, pixels: int, bits: int) -> str:
    return cut.value.format(pixels=plural(pixels, "pixel"), bits=plural(bits, "bit"))


CUT_OFF = Cause(
    "cut-off",
    HARMLESS,
    title="a cut frame",
    words=_cut_off,
    cure="None. Capture for longer to see all of it.",
    follows=[DATA_GAP],
)


# Evidence that a frame or a pixel can lack. `one_wire.certainty` ranks these.

WAS_HIGH = Doubt("the line stayed high before or in it, so it may be inverted or floating")
EITHER_BIT = Doubt("a high could be a 0 or a 1; sample faster, or give the threshold")
COARSE = Doubt("the sample rate is too low to be sure of each bit; sample at 5 MHz or more")
MISCOUNTED = Doubt(
    "its length fits no chain of this chip, so the colours after a lost bit are shifted"
)
NO_START = Doubt("no reset shows where its pixels begin; capture from before the frame")
NO_END = Doubt("no reset shows that its last bits are the gain word; capture past the frame's end")
PAUSED = Doubt("a chip may have taken the long low in it for a reset")
FEW_HIGHS = Doubt("too few highs have come yet to tell zeros from ones; give the threshold")
