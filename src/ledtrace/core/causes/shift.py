"""What can be amiss on the CLK/SDI/LE bus. A cause stands above those that it can bring about."""

from ..cause import DOUBT, FAIL, HARMLESS, Cause
from ..wording import hex_words, plural
from .common import DATA_GAP
from .leds import MISSED_CLOCKS, OUTAGE


def tests_leds(chip: object) -> bool:
    return bool(getattr(chip, "detects", False))


def latches_at_the_rise(chip: object) -> bool:
    return not getattr(chip, "transparent", False)


def chain_of(bits: int, width: int) -> str:
    return "{} of {}".format(plural(bits // width, "chip"), plural(width, "bit"))


# The signal

NO_DATA = Cause(
    "no-data",
    DOUBT,
    title="the bus never moved",
    words="CLK never rose and LE never pulsed",
    cure="Check the probes, their ground and the roles (ledtrace info), and that the capture ran "
    "while the firmware was sending.",
)

LE_FLOATS = Cause(
    "not-this-bus",
    DOUBT,
    title="LE is only noise",
    words="LE pulses faster than any firmware latches, with hardly a clock in between, so from "
    "here on those pulses are left out",
    cure="Check that the probe on LE, and its ground, touch the right pins, and that something "
    "drives that line.",
)

GLITCH = Cause(
    "glitch",
    DOUBT,
    title="spikes on the bus",
    words="a spike of {length} on {line}, which the chip may or may not have taken for a {pulse}",
    cure="Shorten the probe's ground lead. If the spike stays, it is on the board: look for "
    "ringing or crosstalk, and try 33 to 100 ohms in series at the sender.",
    follows=[LE_FLOATS],
    local=True,
)

SAMPLE_RATE = Cause(
    "sample-rate",
    DOUBT,
    title="the sample rate is too low",
    words="clock periods took only two or three samples, so clocks may have been lost",
    cure="Capture again at four times the clock rate or more. Fewer channels often allow it.",
    follows=[GLITCH],
)

# What SAMPLE_RATE amounts to if nothing in the whole capture follows from it.
SAMPLE_RATE_HARMLESS = Cause(
    "sample-rate",
    HARMLESS,
    title="a low sample rate",
    words="clock periods took only two or three samples, but every burst has all its clocks",
    cure="None. For a margin, sample at four times the clock rate or more.",
)


# The order of the edges

SPI_MODE = Cause(
    "spi-mode",
    FAIL,
    title="the SPI mode is wrong",
    words="SDI changes as CLK rises, when the chip reads it, so the chip takes the bit before or "
    "either one",
    cure="Use SPI mode 0 (CPOL 0, CPHA 0). If CLK is inverted after the probe, give --negate clk; "
    "if this line is a chip's SDO, probe the first chip's SDI.",
    follows=[GLITCH, SAMPLE_RATE],
)


CLOCK_PHASE = Cause(
    "spi-mode",
    FAIL,
    title="the clock's phase is wrong",
    words="the data changes as CLK rises, when the panel reads it, so the picture may be one "
    "column off, or flicker at its edges",
    cure="Have the data change as CLK falls: turn the panel library's clock phase over (clkphase "
    "in ESP32-HUB75-MatrixPanel-DMA), or use SPI mode 0. If CLK is inverted after the probe, give "
    "--negate clk.",
    follows=SPI_MODE.follows,
)


def _early_latch(clocks: int) -> str:
    text = "LE rose {} before the end of the transfer, so the outputs show the data that far "
    return text.format(plural(clocks, "clock")) + "out of step"


EARLY_LATCH = Cause(
    "early-latch",
    FAIL,
    title="LE rises before the data has arrived",
    words=_early_latch,
    cure="Raise LE only once the last bit has left: wait on the SPI's busy flag, not on its "
    "buffer-empty flag or the end of DMA.",
    follows=[GLITCH, SAMPLE_RATE],
    only_on=latches_at_the_rise,
    suspicious=True,
)

MODE_EVERY_LATCH = Cause(
    "mode-every-latch",
    FAIL,
    title="the clock idles high",
    words="CLK is high at latch after latch, and each such latch switches between open and short "
    "detection",
    cure="Use SPI mode 0, in which the clock idles low.",
    follows=[GLITCH, EARLY_LATCH],
    only_on=tests_leds,
)


def _extra_clocks(clocks: int, clk_was_high: bool) -> str:
    seen = "{} while LE was high".format(plural(clocks, "clock"))
    if clk_was_high:
        seen += ", which rose with CLK high"
    return seen + "; they shift no data, and are assumed to switch the mode once"


EXTRA_CLOCKS = Cause(
    "extra-clocks",
    FAIL,
    title="clocks while LE is high",
    words=_extra_clocks,
    cure="Raise LE after the last bit. If LE is inverted after the probe, give --negate le.",
    follows=[GLITCH, SAMPLE_RATE, EARLY_LATCH],
    local=True,
    only_on=tests_leds,
)

AMBIGUOUS_EDGE = Cause(
    "ambiguous-edge",
    DOUBT,
    title="edges too close to tell apart",
    words="CLK rose in the same sample as an edge of {line}, so their order is unknown; {reading}",
    cure="Sample faster, or have the firmware move the edges apart.",
    follows=[GLITCH, SAMPLE_RATE, SPI_MODE, CLOCK_PHASE, EARLY_LATCH],
    local=True,
)


# The count of clocks


def _count(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    """`chain_bits` is 0 if the chain's length is not known."""
    seen = "{} before the latch, but ".format(plural(clocks, "clock"))
    if not chain_bits:
        return seen + "each chip takes {}".format(width)
    source = " (by SDO's delay)" if by_sdo else ""
    return seen + "a chain of {}{} takes {}".format(chain_of(chain_bits, width), source, chain_bits)


def _lost_clocks(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    why = ": the sample rate is low enough to lose clocks, or LE came in mid-word"
    return _count(clocks, width, chain_bits, by_sdo) + why


def _lost_latches(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    why = ": LE's pulses are so short that some may fall between samples"
    return _count(clocks, width, chain_bits, by_sdo) + why


def _wrong_count(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    why = ": the firmware sends too few words, or the chain's length is set wrong"
    if clocks % width:
        why = ": LE came in the middle of a word, or a clock was lost or added"
    return _count(clocks, width, chain_bits, by_sdo) + why


LOST_CLOCKS = Cause(
    "bit-count",
    DOUBT,
    title="clocks may be lost between samples",
    words=_lost_clocks,
    cure="Capture again at a higher rate. If the count is still wrong, the firmware's is.",
    follows=[GLITCH, SAMPLE_RATE, EARLY_LATCH, DATA_GAP],
)

LOST_LATCHES = Cause(
    "bit-count",
    DOUBT,
    title="latches may be lost between samples",
    words=_lost_latches,
    cure=LOST_CLOCKS.cure,
    follows=LOST_CLOCKS.follows,
)

_UPSET_THE_COUNT = (
    LE_FLOATS,
    GLITCH,
    SAMPLE_RATE,
    EARLY_LATCH,
    DATA_GAP,
    EXTRA_CLOCKS,
    AMBIGUOUS_EDGE,
)

SPLIT_BURST = Cause(
    "bit-count",
    FAIL,
    title="LE pulses inside a burst",
    words="LE pulsed in the middle of a burst: the {before} clocks before that pulse and the "
    "{clocks} after it add up to the usual {usual}",
    cure="Find what else moves LE, such as an interrupt, a timer or another device's chip select.",
    follows=_UPSET_THE_COUNT,
    local=True,
    suspicious=True,
)

BIT_COUNT = Cause(
    "bit-count",
    FAIL,
    title="a wrong number of bits",
    words=_wrong_count,
    cure="Send all the chain's bits before each latch, and check --chip and --chips.",
    follows=_UPSET_THE_COUNT + (SPLIT_BURST,),
    suspicious=True,
)


def _spare_bits(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    text = (
        "{} before the latch, where a chain of {} takes {}. The first {} pass through it and are "
        "never shown, which is harmless if they are a dummy byte, clock a result out, or are for "
        "another device on the bus. If the board has more chips, {}"
    )
    otherwise = "SDO is not the last one's" if by_sdo else "set --chips"
    chain = chain_of(chain_bits, width)
    return text.format(plural(clocks, "clock"), chain, chain_bits, clocks - chain_bits, otherwise)


SPARE_BITS = Cause(
    "bit-count",
    HARMLESS,
    title="spare bits",
    words=_spare_bits,
    cure="None, if the extra bits are a dummy byte, clock a result out or are for another device. "
    "If the chain is longer, give --chips and probe its last SDO.",
    follows=_UPSET_THE_COUNT,
)


def _spare_clocks(clocks: int, chain_bits: int) -> str:
    text = (
        "a whole burst of {1} seems to have {0} before it, as often at start-up. What comes "
        "first passes through the chain without being shown, which is harmless"
    )
    return text.format(plural(clocks - chain_bits, "spare clock"), chain_bits)


SPARE_CLOCKS = Cause(
    "bit-count",
    HARMLESS,
    title="spare clocks",
    words=_spare_clocks,
    cure="None. Libraries often leave a clock behind as they start up.",
    follows=_UPSET_THE_COUNT,
)


def _dark_miscount(clocks: int, width: int, chain_bits: int, by_sdo: bool) -> str:
    why = "; every bit is off, so no LED could show it, which is harmless"
    return _count(clocks, width, chain_bits, by_sdo) + why


DARK_MISCOUNT = Cause(
    "bit-count",
    HARMLESS,
    title="a wrong number of bits, all of them off",
    words=_dark_miscount,
    cure="None, if the firmware does this only to blank the LEDs.",
    follows=_UPSET_THE_COUNT,
)


def _cut_start(clocks: int) -> str:
    text = "the capture holds only {} before its first latch; earlier bits are unknown"
    return text.format(plural(clocks, "clock"))


CUT_START = Cause(
    "cut-off",
    HARMLESS,
    title="a cut burst",
    words=_cut_start,
    cure="None. Capture for longer to see all of it.",
    follows=[EARLY_LATCH, DATA_GAP],
)


def _cut_end(clocks: int, le_pulsed: bool, first_bits: str, width: int) -> str:
    seen = "the capture ends with {} and no latch after them".format(plural(clocks, "clock"))
    if not le_pulsed:
        seen += " (LE never pulsed: check its probe)"
    whole = len(first_bits) - len(first_bits) % width
    words = [int(first_bits[at : at + width], 2) for at in range(0, whole, width)]
    shown = [hex_words(words, width)] if words else []
    if first_bits[whole:]:
        shown.append("0b" + first_bits[whole:])
    if len(first_bits) < clocks:
        shown.append("...")
    return "{}; in the order sent: {}".format(seen, " ".join(shown))


CUT_END = Cause(
    "cut-off",
    HARMLESS,
    title="a cut burst",
    words=_cut_end,
    cure=CUT_START.cure,
    follows=CUT_START.follows,
)


# The light

OE_NEVER_LOW = Cause(
    "oe-never-low",
    FAIL,
    title="OE never lights the LEDs",
    words="outputs were latched on, but OE was high for the whole capture, so every LED stayed "
    "dark and none was tested",
    cure="Drive OE low to light the LEDs. If the board inverts it, give --negate oe.",
)

GHOSTING = Cause(
    "ghosting",
    FAIL,
    title="ghosting between rows",
    words="the row changed while OE was low, so one row's data lit another for {length}",
    cure="Raise OE before changing the row, and lower it after the latch.",
    follows=[GLITCH],
)

CURRENT_UNRATED = Cause(
    "current-range",
    FAIL,
    title="a current outside the rating",
    words="Rext of {ohms:g} ohms sets too {size} a current, so none is given: the {chip} is rated "
    "for {least:g} to {most:g} mA",
    cure="Check the resistor, and that --rext is in ohms.",
)


def _current_too_high(absolute: float, **numbers: float) -> str:
    seen = (
        "Rext of {ohms:g} ohms sets {current:.1f} mA at {gain}, but the {chip} is rated for "
        "{least:g} to {most:g} mA at 5 V"
    ).format(**numbers)
    if numbers["current"] > absolute:
        seen += ", and {:g} mA absolute".format(absolute)
    return seen


CURRENT_TOO_HIGH = Cause(
    "current-range",
    FAIL,
    title=CURRENT_UNRATED.title,
    words=_current_too_high,
    cure=CURRENT_UNRATED.cure,
)


# SDO

# Each of these leaves the register other than the analyzer saw it filled.
_UPSET_THE_REGISTER = (
    LE_FLOATS,
    GLITCH,
    SAMPLE_RATE,
    SPI_MODE,
    CLOCK_PHASE,
    EARLY_LATCH,
    DATA_GAP,
    LOST_CLOCKS,
    LOST_LATCHES,
    MISSED_CLOCKS,
    EXTRA_CLOCKS,
    AMBIGUOUS_EDGE,
)

SDO_INVERTED = Cause(
    "readback-mismatch",
    DOUBT,
    title="SDO is inverted",
    words="SDO repeats SDI upside down, as through an inverter, so no LED test was read",
    cure="Give --negate sdo (or leave it out, if you gave it), or probe the chip's own SDO pin.",
    follows=_UPSET_THE_REGISTER,
)


def _sdo_stuck(high: bool, clocks: int, after_test: bool) -> str:
    text = "SDO stayed {} for {} where it should have followed the data: "
    seen = text.format("high" if high else "low", plural(clocks, "clock"))
    if after_test:
        return seen + "it is stuck, the probe is loose, or every LED failed, as with no LED supply"
    return seen + "it is stuck, or the probe is loose"


SDO_STUCK = Cause(
    "sdo-stuck",
    DOUBT,
    title="SDO is stuck",
    words=_sdo_stuck,
    cure="Check the probe on SDO and the LED supply. Test with some outputs on and some off.",
    follows=_UPSET_THE_REGISTER + (SDO_INVERTED, OUTAGE),
    local=True,
)


def _mismatch(bits: int, chip: int, output: int, only_lost_ones: bool) -> str:
    seen = (
        "SDO differs from what was shifted in at {}, in a way that no LED test can cause; "
        "first at chip {} OUT{}"
    ).format(plural(bits, "bit"), chip, output)
    if only_lost_ones:
        seen += "; if these are faulty LEDs, a latch went unseen or OE is inverted"
    return seen


READBACK_MISMATCH = Cause(
    "readback-mismatch",
    DOUBT,
    title="SDO does not repeat the data",
    words=_mismatch,
    cure="Probe the last chip's SDO, and check --chips against ledtrace info. If both are right, "
    "look for a bad joint between chips, or an inverted OE.",
    follows=_UPSET_THE_REGISTER + (SDO_INVERTED, OUTAGE, SDO_STUCK),
)


def _other_length(sdo_delay: int, width: int, chips: int) -> str:
    text = "SDO repeats SDI after {}, which is {}, but the chips option says {}"
    return text.format(plural(sdo_delay, "clock"), chain_of(sdo_delay, width), chips)


SDO_CONTRADICTS_CHIPS = Cause(
    "readback-mismatch",
    DOUBT,
    title="SDO's delay is not the chain's length",
    words=_other_length,
    cure="Correct --chips, or move the probe to the last chip's SDO.",
    follows=READBACK_MISMATCH.follows,
)
