"""What each warning means for the verdict, what cures it, and what else it brings about."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.chips import Chip

FAIL, DOUBT, HARMLESS = "fail", "doubt", "harmless"
EVERYTHING = ("*",)


class Cause(NamedTuple):
    """A broken rule has the grade FAIL, and a signal too poor to trust has DOUBT.

    It `explains` the topics that come after it in the table: all their cases, or if it is
    `local`, those within a latch or two. It also explains an LED that is a suspect for a reason
    that holds one of its `doubts`. It is a mistake only `on` some chips; if the chip is not known
    to be one of them, it still stands as a doubt if it is `suspicious`.
    """

    grade: str
    title: str
    cure: str
    explains: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    local: bool = False
    on: Callable[[Chip], bool] = lambda chip: True
    suspicious: bool = False
    message: str = ""  # in place of the warning's own


def tests_leds(chip: Chip) -> bool:
    return bool(getattr(chip, "detects", False))


_SDO = ("readback-mismatch", "sdo-stuck")
_COUNTS = ("bit-count", "chain-length", "missing-gain")
_SHORT_PULSES = ("clk-period", "clk-high", "clk-low", "le-high", "le-hold", "le-setup")
_BIT_PULSES = ("t0h", "t1h", "t0l", "t1l", "bit-period")


def _timing(*measures: str) -> tuple[str, ...]:
    return tuple(f"timing {measure}" for measure in measures)


# A topic is a warning's code, and a second word where one code has several meanings.
CAUSES = {
    "no-data": Cause(
        DOUBT,
        "the bus never moved",
        "Check the probes, their ground and the roles (ledtrace info), and that the capture ran "
        "while the firmware was sending.",
    ),
    "idle-high inverted": Cause(
        DOUBT,
        "the line looks inverted",
        "If an inverter follows the probe, give --invert (or leave it out, if you gave it). If "
        "not, the chips get no reset: make the sender idle low.",
        EVERYTHING,
        message="the line idles high and never rests low, so it looks inverted",
    ),
    "level": Cause(
        FAIL,
        "the high level is too low",
        "Add a level shifter such as a 74HCT245, or lower the chip's supply.",
        suspicious=True,
    ),
    "glitch": Cause(
        DOUBT,
        "spikes on the bus",
        "Shorten the probe's ground lead. If the spike stays, it is on the board: look for "
        "ringing or crosstalk, and try 33 to 100 ohms in series at the sender.",
        ("bit-count", *_SDO, "extra-clocks", "ambiguous-edge", "ambiguous-bit")
        + ("spi-mode", "early-latch", "sample-rate", "ghosting", "mode-every-latch")
        + _timing(*_SHORT_PULSES, *_BIT_PULSES),
        ("spike",),
        local=True,
    ),
    "sample-rate": Cause(
        DOUBT,
        "the sample rate is too low",
        "Capture again at a higher rate: four times the clock rate or more, and 5 MHz or more on "
        "one wire. Fewer channels often allow it.",
        ("bit-count", *_SDO, "ambiguous-edge", "ambiguous-bit", "extra-clocks")
        + ("spi-mode", "early-latch"),
        ("sample faster",),
    ),
    "spi-mode": Cause(
        FAIL,
        "the SPI mode is wrong",
        "Use SPI mode 0 (CPOL 0, CPHA 0). If CLK is inverted after the probe, give --negate clk; "
        "if this line is a chip's SDO, probe the first chip's SDI.",
        ("ambiguous-edge", *_SDO, *_timing("sdi-setup", "sdi-hold")),
        ("SDI moves as CLK rises",),
    ),
    "early-latch": Cause(
        FAIL,
        "LE rises before the data has arrived",
        "Raise LE only once the last bit has left: wait on the SPI's busy flag, not on its "
        "buffer-empty flag or the end of DMA.",
        ("bit-count", "cut-off", *_SDO, "extra-clocks", "mode-every-latch", "ambiguous-edge")
        + _timing("le-setup", "le-hold", "mode-setup", "detection"),
        on=lambda chip: not getattr(chip, "transparent", False),
        suspicious=True,
    ),
    "data-gap": Cause(
        DOUBT,
        "the capture has a gap",
        "Capture again, at a lower rate or with fewer channels if the analyzer cannot keep up.",
        (*_COUNTS, "cut-off", *_SDO),
        ("data is missing",),
        local=True,
    ),
    "bit-count sampling": Cause(
        DOUBT,
        "clocks or latches may be lost between samples",
        "Capture again at a higher rate. If the count is still wrong, the firmware's is.",
        _SDO,
        ("bit-count", "sample faster"),
    ),
    "mode-every-latch": Cause(
        FAIL,
        "the clock idles high",
        "Use SPI mode 0, in which the clock idles low.",
        doubts=("itself the mode switch",),
        on=tests_leds,
    ),
    "extra-clocks": Cause(
        FAIL,
        "clocks while LE is high",
        "Raise LE after the last bit. If LE is inverted after the probe, give --negate le.",
        ("bit-count", *_SDO),
        ("extra clocks",),
        local=True,
        on=tests_leds,
    ),
    "idle-high": Cause(
        FAIL,
        "the line is left high",
        "Make the sender leave the line low between frames.",
        _COUNTS,
        local=True,
    ),
    "long-low": Cause(
        FAIL,
        "a pause inside a frame",
        "Block interrupts while sending. If the low is meant as a reset, make it as long as the "
        "chip's, or give --reset-us if your chips take a shorter one.",
        _COUNTS,
        local=True,
        suspicious=True,
    ),
    "timing": Cause(
        FAIL,
        "timing outside the datasheet's limits",
        "Change the firmware's timing.",
        doubts=("detection time",),
    ),
    "ambiguous-bit": Cause(
        DOUBT,
        "bits that could be 0 or 1",
        "Sample faster, capture more varied colours, or give --threshold-ns.",
    ),
    "ambiguous-edge": Cause(
        DOUBT,
        "edges too close to tell apart",
        "Sample faster, or have the firmware move the edges apart.",
        ("bit-count", *_SDO, "extra-clocks"),
        ("same sample", "moved together"),
        local=True,
    ),
    "bit-count": Cause(
        FAIL,
        "a wrong number of bits",
        "Send all the chain's bits before each latch or reset, and check --chip and --chips.",
        doubts=("bit-count",),
        suspicious=True,
    ),
    "chain-length": Cause(
        FAIL, "a wrong number of pixels", "Correct the firmware's count of pixels, or --chips."
    ),
    "missing-gain": Cause(
        FAIL,
        "no gain word",
        "Send the gain word after the last pixel, or check --chip.",
        on=lambda chip: bool(getattr(chip, "gain", ())),
    ),
    "oe-never-low": Cause(
        FAIL,
        "OE never lights the LEDs",
        "Drive OE low to light the LEDs. If the board inverts it, give --negate oe.",
    ),
    "current-range": Cause(
        FAIL, "a current outside the rating", "Check the resistor, and that --rext is in ohms."
    ),
    "ghosting": Cause(
        FAIL,
        "ghosting between rows",
        "Raise OE before changing the row, and lower it after the latch.",
        doubts=("row changed",),
    ),
    "readback-mismatch inverted": Cause(
        DOUBT,
        "SDO is inverted",
        "Give --negate sdo (or leave it out, if you gave it), or probe the chip's own SDO pin.",
        _SDO,
        ("readback",),
        message="SDO repeats SDI upside down, as through an inverter, so no LED test was read",
    ),
    "sdo-stuck": Cause(
        DOUBT,
        "SDO is stuck",
        "Check the probe on SDO and the LED supply. Test with some outputs on and some off.",
        ("readback-mismatch",),
        ("SDO stayed low",),
        local=True,
    ),
    "readback-mismatch": Cause(
        DOUBT,
        "SDO does not repeat the data",
        "Probe the last chip's SDO, and check --chips against ledtrace info. If both are right, "
        "look for a bad joint between chips, or an inverted OE.",
        doubts=("readback", "contradicts"),
    ),
    "lost-burst": Cause(
        DOUBT, "a burst was lost", "In Logic 2, use the Simple Parallel analyzer as the input."
    ),
    "bit-count harmless": Cause(
        HARMLESS,
        "spare bits",
        "None, if the extra bits are a dummy byte, clock a result out or are for another device. "
        "If the chain is longer, give --chips and probe its last SDO.",
    ),
    "sample-rate harmless": Cause(
        HARMLESS,
        "a low sample rate",
        "None. For a margin, sample at four times the clock rate or more.",
        message="clock periods took only two or three samples, but every burst has all its clocks",
    ),
    "cut-off": Cause(
        HARMLESS, "a cut burst or frame", "None. Capture for longer to see all of it."
    ),
}


def entry(topic: str) -> str:
    """The key of a topic's row in the table."""
    return topic if topic in CAUSES else topic.split()[0]


def explains(cause: str, topic: str) -> bool:
    order, explained = list(CAUSES), CAUSES[cause].explains
    listed = explained is EVERYTHING or topic in explained or topic.split()[0] in explained
    return listed and order.index(cause) < order.index(entry(topic))
