"""The chips of the CLK/SDI/LE bus. docs/chips.md says what their datasheets leave open."""

from collections import namedtuple

from ..causes.shift import CLOCK_PHASE, EARLY_LATCH, GLITCH, SPI_MODE
from ..timing import Limit
from .chip import Chip
from .shift_measures import Measure

# What the similar ICN2038S does for a count of clocks under LE; only assumed of the SM16237.
ASSUMED_COMMANDS = {3: "latch", 11: "write register 1", 12: "write register 2"}

# A resistor of so many `ohms` sets each output to so many `ma`.
Current = namedtuple("Current", "ohms ma")
# The output currents that a datasheet allows. `absolute_ma` is None where it is not checked.
Rating = namedtuple("Rating", "least_ma most_ma absolute_ma")

_USUAL_WIDTH = 8  # of a plain register, unless the user gives another


class ShiftChip(Chip):
    """A driver on the CLK/SDI/LE bus.

    source       The datasheet that its row is from.
    width        Its outputs; None if the user says how many.
    transparent  Its outputs follow the register while LE is high. Others latch as LE rises.
    detects      It tests its LEDs at the latch, and ignores data clocks while LE is high.
    currents     The datasheet's table, from the least current to the most.
    gain_scale   For a chip with a gain register: mA times ohms at 100% gain.
    """

    bus = "shift"
    roles = ("clk", "sdi", "le")
    optional_roles = ("oe", "sdo", "row")

    def __init__(
        self,
        name: str,
        about: str,
        source: str,
        width: "int | None",
        limits: "tuple[Limit, ...]" = (),
        transparent: bool = False,
        detects: bool = False,
        currents: "tuple[Current, ...]" = (),
        gain_scale: int = 0,
        rating: "Rating | None" = None,
        input_high: float = 0,
    ) -> None:
        super().__init__(name, about, limits, input_high)
        self.source = source
        self.width = width or _USUAL_WIDTH
        self.transparent = transparent
        self.detects = detects
        self.currents = currents
        self.gain_scale = gain_scale
        self.rating = rating
        if width is None:
            self.options.append("width")
        if detects:
            self.options += ["mode", "unused"]
        if rating:
            self.options.append("rext")
        if gain_scale:
            self.options += ["assume_commands", "gain_clocks", "gain_bit"]
        self.options += ["row_driver", "fold"]


def _mirror(vrext_volts: float, m_at_ma: "dict[int, float]") -> "tuple[Current, ...]":
    """From a datasheet's table of M in I = Vrext / Rext * M."""
    return tuple(Current(vrext_volts * m * 1000 / ma, ma) for ma, m in sorted(m_at_ma.items()))


def _resistors(ohms_at_ma: "dict[int, int]") -> "tuple[Current, ...]":
    return tuple(Current(ohms, ma) for ma, ohms in sorted(ohms_at_ma.items()))


def _least(measure: str, name: str, ns: float, cause: str) -> Limit:
    return Limit(measure, name, ns, None, cause, _BROKEN_BY.get(measure, ()))


# The causes that can break a limit, or seem to.
_BROKEN_BY = {
    Measure.CLK_PERIOD: (GLITCH,),
    Measure.CLK_HIGH: (GLITCH,),
    Measure.CLK_LOW: (GLITCH,),
    Measure.SDI_SETUP: (SPI_MODE, CLOCK_PHASE),
    Measure.SDI_HOLD: (SPI_MODE, CLOCK_PHASE),
    Measure.LE_HIGH: (GLITCH,),
    Measure.LE_SETUP: (GLITCH, EARLY_LATCH),
    Measure.LE_HOLD: (GLITCH, EARLY_LATCH),
    Measure.MODE_SETUP: (EARLY_LATCH,),
    Measure.DETECTION: (EARLY_LATCH,),
}

_RINGING = "a spike or ringing, or too fast a clock"
_AT_25_MHZ = _least(
    Measure.CLK_PERIOD, "CLK period", ns=40, cause="the clock is over 25 MHz; slow the clock down"
)
_DETECTION = _least(
    Measure.DETECTION, "detection time", ns=100, cause="CLK or OE cuts the LED test short"
)
_DM_LIMITS = (
    _AT_25_MHZ,
    _least(Measure.CLK_HIGH, "CLK high", ns=15, cause=_RINGING),
    _least(Measure.CLK_LOW, "CLK low", ns=15, cause=_RINGING),
    _least(Measure.SDI_SETUP, "SDI set-up", ns=10, cause="SDI changes too late; use SPI mode 0"),
    _least(
        Measure.SDI_HOLD, "SDI hold", ns=10, cause="SDI changes on the rising clock; use SPI mode 0"
    ),
    _least(Measure.LE_HIGH, "LE high", ns=15, cause="a spike on LE, or too short a pulse"),
    _least(Measure.LE_SETUP, "LE set-up", ns=10, cause="LE rises too soon after the last clock"),
    _least(Measure.LE_HOLD, "LE hold", ns=10, cause="the next clock comes too soon after LE falls"),
    _least(
        Measure.MODE_SETUP, "mode set-up", ns=25, cause="CLK and LE rise too close in a mode switch"
    ),
    _DETECTION,
)
_SM16237_LIMITS = (
    _least(Measure.CLK_PERIOD, "CLK period", ns=40, cause="the clock is over the rated 25 MHz"),
    _least(
        Measure.CLK_PERIOD, "CLK period (absolute)", ns=1000 / 30, cause="the clock is over 30 MHz"
    ),
    _least(Measure.OE_LOW, "OE low", ns=25, cause="the outputs cannot follow so short a pulse"),
)

# fmt: off
_DM13C_CURRENTS = _mirror(vrext_volts=1.2, m_at_ma={
    5: 46.4, 10: 45.9, 20: 45.0, 30: 44.5, 40: 44.2,
    50: 44.3, 60: 44.9, 70: 43.7, 80: 42.3, 90: 42.7,
})
_DM11C_CURRENTS = _mirror(vrext_volts=0.6, m_at_ma={
    5: 99.7, 10: 98.1, 20: 96.0, 30: 94.2, 40: 92.5,
    50: 90.8, 60: 89.1, 70: 87.1, 80: 85.1, 90: 84.4,
})
_SE13C_CURRENTS = _resistors(ohms_at_ma={
    20: 480, 30: 310, 40: 230, 50: 180, 60: 150, 70: 125, 80: 110, 90: 95,
})
# fmt: on

SHIFT_CHIPS = (
    ShiftChip(
        "DM13C",
        about="16 outputs, open and short detection",
        source="DM13C datasheet, A.005",
        width=16,
        limits=_DM_LIMITS,
        detects=True,
        currents=_DM13C_CURRENTS,
        rating=Rating(least_ma=5, most_ma=90, absolute_ma=None),
        input_high=0.8,
    ),
    ShiftChip(
        "DM11C",
        about="8 outputs, open and short detection",
        source="DM11C datasheet, PRE.002",
        width=8,
        limits=_DM_LIMITS,
        detects=True,
        currents=_DM11C_CURRENTS,
        rating=Rating(least_ma=5, most_ma=120, absolute_ma=None),
        input_high=0.8,
    ),
    ShiftChip(
        "SE13C",
        about="16 outputs, open and short detection",
        source='SE13C datasheet, V11, which has "TBD" for the other limits',
        width=16,
        limits=(_AT_25_MHZ, _DETECTION),
        detects=True,
        currents=_SE13C_CURRENTS,
        rating=Rating(least_ma=20, most_ma=90, absolute_ma=None),
        input_high=0.8,
    ),
    ShiftChip(
        "SM16237",
        about="16 outputs, transparent latch, current gain",
        source="SM16237 datasheet",
        width=16,
        limits=_SM16237_LIMITS,
        transparent=True,
        gain_scale=18110,
        rating=Rating(least_ma=1, most_ma=32, absolute_ma=45),
        input_high=0.7,
    ),
    ShiftChip(
        "shift",
        about="any plain shift register, such as a 74HC595",
        source="none: it stands for a family, and has no limits",
        width=None,
    ),
    ShiftChip(
        "MBI5026",
        about="16 outputs, transparent latch; most panels' drivers",
        source="none: it stands for a family, and has no limits",
        width=16,
        transparent=True,
    ),
)
