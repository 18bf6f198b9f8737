"""The chip table.

Sources: the datasheets of the DM13C (A.005), DM11C (PRE.002), SE13C (V11), SM16237 and
SM16813PH. docs/chips.md and docs/one-wire.md list what they leave open, what is assumed instead,
and where the relatives' rows come from.
"""

from .errors import LedtraceError
from .timing import Limit

# The longest burst or frame that is decoded: 125,000 16-bit chips or 83,000 pixels.
MAX_BITS = 2000000

# One-wire bus, in nanoseconds.
# The highs that some datasheet of the family allows.
LONGEST_ZERO_NS = 650
SHORTEST_ONE_NS = 450
LONGEST_ONE_NS = 2150
GLITCH_NS = 100
PAUSE_NS = 20000  # a level held this long is no part of a bit
COARSEST_NS = 200  # the longest sample period that always tells an in-spec 0 from a 1

CHANNELS = "RGBWY"  # in the order that pixels are written

# What the similar ICN2038S does for a count of clocks under LE; only assumed of the SM16237.
ASSUMED_COMMANDS = {3: "latch", 11: "write register 1", 12: "write register 2"}


class Chip:
    """What the rows of both buses have in common.

    An input is high from `input_high` times the supply; 0 where that is not known.
    """

    bus = ""
    roles = ()  # type: tuple[str, ...]
    optional_roles = ()  # type: tuple[str, ...]

    def __init__(
        self, name: str, about: str, limits: "tuple[Limit, ...]", input_high: float = 0
    ) -> None:
        self.name = name
        self.input_high = input_high
        self.id = name.lower()
        self.about = about
        self.limits = limits
        self.options = ["chips"]


class ShiftChip(Chip):
    """A driver on the CLK/SDI/LE bus.

    `transparent` chips report the register at LE's fall, the others at its rise. Chips that
    `detect` test their LEDs at the latch, and ignore data clocks while LE is high.
    `currents` holds (ohms, mA) points; `gain_scale` is mA times ohms at 100% gain.
    `rated_ma` is the least and the most current that the datasheet allows.
    """

    bus = "shift"
    roles = ("clk", "sdi", "le")
    optional_roles = ("oe", "sdo", "row")

    def __init__(
        self,
        name: str,
        about: str,
        width: "int | None",
        limits: "tuple[Limit, ...]" = (),
        transparent: bool = False,
        detects: bool = False,
        currents: "tuple[tuple[float, float], ...]" = (),
        gain_scale: int = 0,
        rated_ma: "tuple[float, float]" = (0, 0),
        input_high: float = 0,
    ) -> None:
        super().__init__(name, about, limits, input_high)
        self.rated_ma = rated_ma
        self.width = width or 8
        self.transparent = transparent
        self.detects = detects
        self.currents = currents
        self.gain_scale = gain_scale
        if width is None:
            self.options.append("width")
        if detects:
            self.options.append("mode")
        if currents or gain_scale:
            self.options.append("rext")
        if gain_scale:
            self.options += ["assume_commands", "gain_clocks", "gain_bit"]


class OneWireChip(Chip):
    """A driver on the return-to-zero bus.

    A pixel has `depth` bits for each letter of `order`. `gain` has the name and width of each
    field of the frame's gain word, first sent first; a field in `gain_usual` is reported only
    when it has another value. `gain_ma` is the current at gain 0 and the step for each count.
    Recent revisions of the chip need a reset of `recent_reset_us`.
    """

    bus = "one-wire"
    roles = ("din",)

    def __init__(
        self,
        name: str,
        about: str,
        order: str,
        reset_us: int,
        limits: "tuple[Limit, ...]",
        gain: "tuple[tuple[str, int], ...]" = (),
        gain_usual: "dict[str, int] | None" = None,
        gain_ma: "tuple[float, float] | None" = None,
        depth: int = 8,
        recent_reset_us: int = 0,
        input_high: float = 0,
    ) -> None:
        super().__init__(name, about, limits, input_high)
        self.order = order
        self.depth = depth
        self.pixel_bits = depth * len(order)
        self.reset_us = reset_us
        self.recent_reset_us = recent_reset_us
        self.gain = gain
        self.gain_bits = sum(width for _, width in gain)
        self.gain_usual = gain_usual or {}
        self.gain_ma = gain_ma
        self.options += ["order", "invert", "threshold_ns", "reset_us"]


def _mirror(volts: float, ratios: "tuple[float, ...]") -> "tuple[tuple[float, float], ...]":
    """Turn a datasheet's table of M in I = Vrext / Rext * M into (ohms, mA) points."""
    milliamps = (5, 10, 20, 30, 40, 50, 60, 70, 80, 90)
    return tuple((volts * ratio * 1000 / ma, ma) for ma, ratio in zip(milliamps, ratios))


_RINGING = "a spike or ringing, or too fast a clock"
_AT_25_MHZ = Limit(
    "clk-period", "CLK period", 40, None, "the clock is over 25 MHz; slow the clock down"
)
_DETECTION = Limit("detection", "detection time", 100, None, "CLK or OE cuts the LED test short")
_DM_LIMITS = (
    _AT_25_MHZ,
    Limit("clk-high", "CLK high", 15, None, _RINGING),
    Limit("clk-low", "CLK low", 15, None, _RINGING),
    Limit("sdi-setup", "SDI set-up", 10, None, "SDI changes too late; use SPI mode 0"),
    Limit("sdi-hold", "SDI hold", 10, None, "SDI changes on the rising clock; use SPI mode 0"),
    Limit("le-high", "LE high", 15, None, "a spike on LE, or too short a pulse"),
    Limit("le-setup", "LE set-up", 10, None, "LE rises too soon after the last clock"),
    Limit("le-hold", "LE hold", 10, None, "the next clock comes too soon after LE falls"),
    Limit("mode-setup", "mode set-up", 25, None, "CLK and LE rise too close in a mode switch"),
    _DETECTION,
)
_SM16237_LIMITS = (
    Limit("clk-period", "CLK period", 40, None, "the clock is over the rated 25 MHz"),
    Limit("clk-period", "CLK period (absolute)", 100 / 3, None, "the clock is over 30 MHz"),
    Limit("oe-low", "OE low", 25, None, "the outputs cannot follow so short a pulse"),
)


def _highs(zero: "tuple[int, int]", one: "tuple[int, int]") -> "tuple[Limit, ...]":
    cause = "the driver's timing is for another chip or CPU clock, or an interrupt stretched a bit"
    return (
        Limit("t0h", "T0H (high time of a 0)", zero[0], zero[1], cause),
        Limit("t1h", "T1H (high time of a 1)", one[0], one[1], cause),
    )


def _lows(zero: int, one: int) -> "tuple[Limit, ...]":
    return (
        Limit("t0l", "T0L (low time of a 0)", zero, None, "the next bit starts too soon"),
        Limit("t1l", "T1L (low time of a 1)", one, None, "the next bit starts too soon"),
    )


_SM16813_LIMITS = (
    _highs((200, 400), (800, 1000))
    + _lows(800, 200)
    + (Limit("bit-period", "bit period", 1200, None, "the bit rate is over 833 kbit/s"),)
)
# A relative's limits are the loosest of its datasheet's revisions. Those of the WS2811, with its
# two speeds, take in the whole family's, so they serve for chips whose revisions are not known.
_WS2812B_LIMITS = _highs((200, 550), (550, 1600)) + _lows(580, 200)
_SK6812_LIMITS = _highs((150, 450), (450, 1000))
_FAMILY_LIMITS = _highs((100, LONGEST_ZERO_NS), (SHORTEST_ONE_NS, LONGEST_ONE_NS))

SHIFT_CHIPS = (
    ShiftChip(
        "DM13C",
        "16 outputs, open and short detection",
        16,
        _DM_LIMITS,
        detects=True,
        currents=_mirror(1.2, (46.4, 45.9, 45, 44.5, 44.2, 44.3, 44.9, 43.7, 42.3, 42.7)),
        rated_ma=(5, 90),
        input_high=0.8,
    ),
    ShiftChip(
        "DM11C",
        "8 outputs, open and short detection",
        8,
        _DM_LIMITS,
        detects=True,
        currents=_mirror(0.6, (99.7, 98.1, 96, 94.2, 92.5, 90.8, 89.1, 87.1, 85.1, 84.4)),
        rated_ma=(5, 120),
        input_high=0.8,
    ),
    ShiftChip(
        "SE13C",
        "16 outputs, open and short detection",
        16,
        (_AT_25_MHZ, _DETECTION),
        detects=True,
        currents=tuple(zip((480, 310, 230, 180, 150, 125, 110, 95), range(20, 100, 10))),
        rated_ma=(20, 90),
        input_high=0.8,
    ),
    ShiftChip(
        "SM16237",
        "16 outputs, transparent latch, current gain",
        16,
        _SM16237_LIMITS,
        transparent=True,
        gain_scale=18110,
        rated_ma=(1, 32),
        input_high=0.7,
    ),
    ShiftChip("shift", "any plain shift register, such as a 74HC595", None),
    ShiftChip(
        "MBI5026", "16 outputs, transparent latch; most panels' drivers", 16, transparent=True
    ),
)


def _fields(names: str, width: int) -> "tuple[tuple[str, int], ...]":
    return tuple((name, width) for name in names.split())


def _sm168(name: str, about: str, order: str, gain: str, width: int = 4) -> OneWireChip:
    return OneWireChip(name, about, order, 200, _FAMILY_LIMITS, _fields(gain, width))


# Saved set-ups hold a chip by its place here, so new rows go at the end.
ONE_WIRE_CHIPS = (
    OneWireChip(
        "SM16813PH",
        "RGB, gain word in mA",
        "RGB",
        200,
        _SM16813_LIMITS,
        _fields("r g b reserved", 4),
        gain_ma=(1.65, 1.09),
        input_high=0.7,
    ),
    OneWireChip("WS2811", "RGB, no gain word", "RGB", 50, _FAMILY_LIMITS, recent_reset_us=280),
    OneWireChip("WS2812B", "GRB, no gain word", "GRB", 50, _WS2812B_LIMITS, recent_reset_us=280),
    _sm168("SM16823E", "RGB, gain word R G B 0", "RGB", "r g b reserved"),
    _sm168("SM16803PB", "RGB, gain word 0 R G B", "RGB", "reserved r g b"),
    _sm168("SM16824E", "RGBW, gain word R G B W", "RGBW", "r g b w"),
    _sm168("SM16804EB", "RGBW, gain word R G B W", "RGBW", "r g b w"),
    OneWireChip(
        "SM16825E",
        "RGBWY of 16 bits each, 5-bit gains",
        "RGBWY",
        200,
        _FAMILY_LIMITS,
        _fields("r g b w y", 5) + (("standby", 2), ("reserved", 5)),
        {"standby": 0, "reserved": 31},
        depth=16,
    ),
    _sm168("SM16714P", "RGBW, 5-bit gains", "RGBW", "r g b w", 5),
    OneWireChip("SM16703P", "RGB, no gain word", "RGB", 50, _FAMILY_LIMITS),
    OneWireChip("SK6812RGBW", "GRBW, no gain word", "GRBW", 80, _SK6812_LIMITS),
)

CHIPS = SHIFT_CHIPS + ONE_WIRE_CHIPS


def find_chip(name: str) -> "ShiftChip | OneWireChip":
    """Look a chip up by name, in any letter case."""
    for chip in CHIPS:
        if chip.id == str(name).strip().lower():
            return chip
    known = ", ".join(chip.id for chip in CHIPS)
    raise LedtraceError("unknown chip {!r}; choose one of {}".format(name, known))
