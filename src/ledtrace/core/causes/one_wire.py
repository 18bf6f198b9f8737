"""What can be amiss on the one-wire bus."""

from enum import Enum

from ..cause import DOUBT, FAIL, HARMLESS, Cause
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

ALWAYS_HIGH = Cause(
    "no-data",
    DOUBT,
    title="the line is always high",
    words="DIN is always high, and carried no bit",
    cure="Check that the probe is on DIN and not on the supply (ledtrace info lists the channels), "
    "and that the firmware sets the pin up and sends while the capture runs.",
)


class Foreign(Enum):
    """What a line carries in place of bits."""

    NOISE = "its pulses keep no beat, or have many widths, as noise and other buses do"
    CLOCK = "its pulses are all alike and make no frames of pixels, as those of a clock or of PWM"
    PACKETS = "it carries packets of 16 bits and never a pixel, as the DShot of motors does"
    PACE = "its pulses are far too fast or too slow for bits"


def _not_this_bus(foreign: Foreign) -> str:
    return "DIN carries no one-wire LED data: " + foreign.value


_CHECK_THE_PROBE = (
    "Check that the probe and its ground are connected, and that this is the LEDs' data line "
    "(ledtrace info lists the channels)."
)

NOT_THIS_BUS = Cause(
    "not-this-bus",
    DOUBT,
    title="the line carries no one-wire LED data",
    words=_not_this_bus,
    cure=_CHECK_THE_PROBE,
    hides_all=True,
)

BEFORE_THE_START = Cause(
    "glitch",
    HARMLESS,
    title="the line floats before the first frame",
    words="the line was high or noisy before the sender's first reset, as at power-up",
    cure="None. If the LEDs flash at power-up, pull DIN down with 10 kilohms.",
)


def _went_still(bits: int, usual_bits: int) -> str:
    words = "the line stops after {} of the last frame's usual {:,}, and no frame follows"
    return words.format(plural(bits, "bit"), usual_bits)


WENT_STILL = Cause(
    "stuck-line",
    DOUBT,
    title="the line stops inside its last frame",
    words=_went_still,
    cure="Check that the probe stayed on and the board kept its power. If both did, the sender "
    "has crashed or hung.",
)

BEGINS_LATE = Cause(
    "stuck-line",
    DOUBT,
    title="the line wakes inside its first frame",
    words="the line is still until a first frame that is too short, and all the others are whole",
    cure="If the probe or the sender was connected while the capture ran, capture again. If not, "
    "look at how the firmware sends its first frame.",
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


# A frame that the sender broke in two, and frames that it ran together.


def _stall(length_ns: float, after_bits: int, usual_bits: int) -> str:
    return (
        "the sender stalled for {} after {} of its usual {:,}, and the chips take that for a "
        "reset: they show the rest of the frame from the first pixel on"
    ).format(duration(length_ns), plural(after_bits, "bit"), usual_bits)


STALL = Cause(
    "long-low",
    FAIL,
    title="the sender stalls inside a frame",
    words=_stall,
    cure="Block interrupts while sending, or send the frame by DMA.",
    local=True,
)


def _lost_bits(bits: int, usual_bits: int) -> str:
    return (
        "the frame has {} of the usual {:,}: the sender stopped or stalled {} short, or the probe "
        "missed them"
    ).format(plural(bits, "bit"), usual_bits, plural(usual_bits - bits, "bit"))


LOST_BITS = Cause(
    "bit-count",
    DOUBT,
    title="part of a frame is missing",
    words=_lost_bits,
    cure="Check that the probe and the power stayed on and that the analyzer kept up, and capture "
    "again. If it happens again, find what resets or interrupts the sender.",
    follows=[BEGINS_LATE, WENT_STILL, STALL, DATA_GAP],
    local=True,
)


def _short_reset(length_ns: float, frame_bits: int, reset_ns: float) -> str:
    return (
        "the reset is too short: the sender pauses for about {} after a frame of {}, where the "
        "chips need {}, so they take what follows for more of that frame"
    ).format(duration(length_ns), plural(frame_bits, "bit"), duration(reset_ns))


_WAIT_LONGER = (
    "Keep the line low for longer after each frame; 300 µs suits every chip. If your chips take a "
    "shorter reset, give --reset-us."
)

SHORT_RESET = Cause(
    "short-reset",
    FAIL,
    title="the reset is too short",
    words=_short_reset,
    cure=_WAIT_LONGER,
)

# One low that is too long for a bit stays a `long-low` warning. Its finding is a SHORT_RESET.
ONE_SHORT_RESET = Cause(
    "long-low",
    FAIL,
    title="the reset is too short",
    words=_short_reset,
    cure=_WAIT_LONGER,
    follows=[SHORT_RESET],
    local=True,
)


# Single pulses.


def _noise(pulses: int) -> str:
    return "the line had noise that is no frame: {}".format(plural(pulses, "stray pulse"))


NOISE = Cause(
    "not-this-bus",
    DOUBT,
    title="noise on the line",
    words=_noise,
    cure="Check the probe and its ground. If the line floats while the sender is off, pull it "
    "down with 10 kilohms.",
    follows=[BEFORE_THE_START, WENT_STILL, STALL, LOST_BITS, DATA_GAP],
    local=True,
)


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
    follows=[BEFORE_THE_START, WENT_STILL, LOST_BITS, NOISE],
    local=True,
)


STRAY_PULSE = Cause(
    "glitch",
    DOUBT,
    title="spikes on the bus",
    words="a frame of the wrong length has a pulse far off the sender's beat, as a spike or lost "
    "samples would make",
    cure=GLITCH.cure,
    follows=[WENT_STILL, LOST_BITS, NOISE, GLITCH],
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
    follows=[WENT_STILL, LOST_BITS, GLITCH, STRAY_PULSE, SAMPLE_RATE],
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
    follows=[BEFORE_THE_START, WENT_STILL, LOST_BITS, NOISE, SAMPLE_RATE],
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
    follows=[SHORT_RESET, STALL, LOST_BITS, SAMPLE_RATE, STRAY_PULSE],
    local=True,
    suspicious=True,
)


# A frame's length.

DOUT_FIRST = Cause(
    "dout-mismatch",
    DOUBT,
    title="DOUT carries more than DIN",
    words="DOUT carried {came:,} bits of a frame of which DIN had only {sent:,}",
    cure="If the probes are swapped, or on different strips, give their roles with --map.",
)

_BREAK_FRAMES = [
    BEGINS_LATE,
    STRAY_PULSE,
    DATA_GAP,
    WENT_STILL,
    LOST_BITS,
    LEFT_HIGH,
    LONG_LOW,
    STALL,
    SHORT_RESET,
    ONE_SHORT_RESET,
    DOUT_FIRST,
]


def _bit_count(
    bits: int, chip: str, pixel_bits: int, gain_bits: int, extra_zeros: int, bits_short: int
) -> str:
    wanted = "{} for each chip".format(pixel_bits)
    if gain_bits:
        wanted += " and {} of gain".format(gain_bits)
    effect = "a bit was lost or added, and colours after it are wrong"
    if bits_short > 1:
        effect = "the sender stopped or stalled {} short of its usual frame"
        effect = effect.format(plural(bits_short, "bit"))
    elif extra_zeros:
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
    return bool(getattr(chip, "gain_bits", None))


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


# A probe on a chip's DOUT, held against DIN.

_CHECK_THE_CHAIN = (
    "Move the probe towards DIN to find the first chip whose output is wrong, and check its "
    "joints, its supply and the level at its input."
)

SILENT_DOUT = Cause(
    "stuck-line",
    DOUBT,
    title="DOUT never moves",
    words="DOUT is always {level}, though DIN carried frames that should have come out of it",
    cure="Check the probe on DOUT. If it is sound, a chip before it is dead or has no supply: move "
    "the probe towards DIN to find the first silent one.",
)

NOISY_DOUT = Cause(
    "not-this-bus",
    DOUBT,
    title="noise on DOUT",
    words="DOUT carries noise, so it could not be held against DIN",
    cure="Check the probe on DOUT and its ground, and the supply of the chip before it.",
)


class Differs(Enum):
    """How a frame on DOUT differs from the one on DIN."""

    PIXEL = "{probe}, the pixel for chip {chip} is {came}, where DIN had {sent}"
    GAIN = "{probe}, the gain word is {came}, where DIN had {sent}"
    LENGTH = "{probe}, a frame has {came:,} bits, where {sent:,} should have come out"


def _dout_mismatch(differs: Differs, chips_before: int, **numbers: object) -> str:
    probe = "after chip {}".format(chips_before - 1) if chips_before else "on DOUT"
    return differs.value.format(probe=probe, **numbers)


DOUT_MISMATCH = Cause(
    "dout-mismatch",
    FAIL,
    title="DOUT does not repeat DIN",
    words=_dout_mismatch,
    cure=_CHECK_THE_CHAIN,
    follows=[GLITCH, DATA_GAP, STALL],
)
