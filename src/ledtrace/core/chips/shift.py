"""The chips of the CLK/SDI/LE bus.

Sources: the datasheets of the DM13C (A.005), DM11C (PRE.002), SE13C (V11) and SM16237.
docs/chips.md lists what they leave open, and what is assumed instead.
"""

from ..timing import Limit
from .chip import Chip

# What the similar ICN2038S does for a count of clocks under LE; only assumed of the SM16237.
ASSUMED_COMMANDS = {3: "latch", 11: "write register 1", 12: "write register 2"}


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
            self.options += ["mode", "unused"]
        if currents or gain_scale:
            self.options.append("rext")
        if gain_scale:
            self.options += ["assume_commands", "gain_clocks", "gain_bit"]
        self.options += ["row_driver", "fold"]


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
