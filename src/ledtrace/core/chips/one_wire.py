"""The chips of the one-wire bus.

A relative's datasheet differs from revision to revision, and a capture cannot show which one is on
the board. So a chip is held only to what all its revisions forbid. docs/one-wire.md lists what
the datasheets leave open, and what is assumed instead.
"""

from collections.abc import Sequence
from copy import copy

from ..causes.one_wire import BEGINS_LATE, GLITCH, LOST_BITS, SAMPLE_RATE, STRAY_PULSE, WENT_STILL
from ..timing import Limit
from .chip import Chip

# The highs that some datasheet of the family allows, in nanoseconds.
SHORTEST_ZERO_NS = 100
LONGEST_ZERO_NS = 650
SHORTEST_ONE_NS = 450
LONGEST_ONE_NS = 2150

# Five WS2812 parts in the logs of cpldcpu/WS2812Tester begin to read a high as a 1 at 458 to
# 604 ns. So zeros up to the first of these work on all of them, and ones from the second.
SAFE_ZERO_NS = 450
SAFE_ONE_NS = 604
SLOW_PERIOD_NS = 2000  # between those of 800 and of 400 kbit/s

GLITCH_NS = 100  # no datasheet has a shorter pulse of either level
PAUSE_NS = 20000  # the SM16813PH's longest low in a bit: a level held longer is no part of one
COARSEST_NS = 200  # the longest sample period that always tells its zeros from its ones

CHANNELS = "RGBWY"  # in the order that pixels are written


class Revision:
    """One datasheet's timing table, in nanoseconds.

    The highs have a least and a most. The lows and the period have only a least, as chips do not
    mind one that stretches; 0 leaves it unchecked.
    """

    def __init__(
        self,
        name: str,
        t0h_ns: "tuple[int, int]",
        t1h_ns: "tuple[int, int]",
        source: str,
        t0l_ns: int = 0,
        t1l_ns: int = 0,
        period_ns: int = 0,
    ) -> None:
        self.name = name
        self.t0h_ns = t0h_ns
        self.t1h_ns = t1h_ns
        self.t0l_ns = t0l_ns
        self.t1l_ns = t1l_ns
        self.period_ns = period_ns
        self.source = source


_WRONG_HIGH = (
    "the driver's timing is for another chip or CPU clock, or an interrupt stretched a bit"
)
_TOO_SOON = "the next bit starts too soon"
_TOO_FAST = "the bit rate is too high"
# Each of these can cut a pulse short, or join two.
_FOLLOWS = (GLITCH, STRAY_PULSE, LOST_BITS, BEGINS_LATE, WENT_STILL, SAMPLE_RATE)


def _loosest(revisions: "Sequence[Revision]") -> "tuple[Limit, ...]":
    """The limits that a signal breaks only if it breaks those of every revision."""
    highs = [
        ("t0h", "T0H (high time of a 0)", [each.t0h_ns for each in revisions]),
        ("t1h", "T1H (high time of a 1)", [each.t1h_ns for each in revisions]),
    ]
    minimums = [
        ("t0l", "T0L (low time of a 0)", [each.t0l_ns for each in revisions], _TOO_SOON),
        ("t1l", "T1L (low time of a 1)", [each.t1l_ns for each in revisions], _TOO_SOON),
        ("bit-period", "bit period", [each.period_ns for each in revisions], _TOO_FAST),
    ]
    limits = []
    for measure, name, ranges in highs:
        leasts, mosts = zip(*ranges)
        limits.append(Limit(measure, name, min(leasts), max(mosts), _WRONG_HIGH, _FOLLOWS))
    for measure, name, values, why in minimums:
        if min(values):
            limits.append(Limit(measure, name, min(values), None, why, _FOLLOWS))
    return tuple(limits)


class OneWireChip(Chip):
    """A driver on the return-to-zero bus.

    order            A pixel's channels, as they are sent.
    depth            The bits of each channel.
    revisions        Its datasheets.
    reset_us         The shortest low that ends a frame, on any revision.
    recent_reset_us  What recent revisions need, if that is more.
    safe_zero_ns     Real parts are measured to fail on longer zeros; 0 if none was measured.
    has_slow_mode    It can be set to 400 kbit/s, and then takes longer zeros.
    gain             The name and width of each field of the frame's gain word, first sent first.
    gain_usual       Fields that are reported only when they have another value than this.
    gain_ma          The current at gain 0, and the step for each count.
    """

    bus = "one-wire"
    roles = ("din",)
    optional_roles = ("dout",)

    def __init__(
        self,
        name: str,
        about: str,
        order: str,
        revisions: "Sequence[Revision]",
        reset_us: int,
        recent_reset_us: int = 0,
        safe_zero_ns: int = 0,
        has_slow_mode: bool = False,
        depth: int = 8,
        gain: "tuple[tuple[str, int], ...]" = (),
        gain_usual: "dict[str, int] | None" = None,
        gain_ma: "tuple[float, float] | None" = None,
        input_high: float = 0,
    ) -> None:
        super().__init__(name, about, _loosest(revisions), input_high)
        self.order = order
        self.depth = depth
        self.pixel_bits = depth * len(order)
        self.revisions = revisions
        self.reset_us = reset_us
        self.recent_reset_us = recent_reset_us
        self.safe_zero_ns = safe_zero_ns
        self.has_slow_mode = has_slow_mode
        self.gain = gain
        self.gain_bits = sum(width for _, width in gain)
        self.gain_usual = gain_usual or {}
        self.gain_ma = gain_ma
        self.options += ["order", "invert", "threshold_ns", "reset_us"]

    def chain_length(self, frame_bits: int) -> int:
        """How many of this chip take a frame of so many bits; 0 if no number of them does."""
        chips, left_over = divmod(frame_bits - self.gain_bits, self.pixel_bits)
        return chips if chips > 0 and not left_over else 0

    def with_family_limits(self) -> "OneWireChip":
        """This chip, held only to what no chip of the family allows."""
        lenient = copy(self)
        lenient.limits = _loosest([_FAMILY])
        return lenient


_SM16813PH = Revision(
    "SM16813PH",
    t0h_ns=(200, 400),
    t1h_ns=(800, 1000),
    t0l_ns=800,
    t1l_ns=200,
    period_ns=1200,
    source="its datasheet",
)
_SM16703P = Revision(
    "SM16703P",
    t0h_ns=(200, 400),
    t1h_ns=(800, 1000),
    t0l_ns=800,
    t1l_ns=200,
    period_ns=1200,
    source="its datasheet, V1.3",
)
_WS2811 = Revision(
    "WS2811",
    t0h_ns=(220, 380),
    t1h_ns=(580, 1000),
    t0l_ns=580,
    t1l_ns=580,
    source="its datasheet, V2.1",
)
_WS2812B = (
    Revision(
        "early",
        t0h_ns=(200, 500),
        t1h_ns=(750, 1050),
        t0l_ns=750,
        t1l_ns=200,
        period_ns=1100,
        source="the WS2812B datasheet with a reset of 50 us",
    ),
    Revision(
        "later",
        t0h_ns=(220, 380),
        t1h_ns=(750, 1600),
        t0l_ns=750,
        t1l_ns=220,
        period_ns=650,
        source="the WS2812B datasheet with a reset of 300 us",
    ),
    Revision(
        "V5",
        t0h_ns=(220, 380),
        t1h_ns=(580, 1000),
        t0l_ns=580,
        t1l_ns=580,
        source="the WS2812B-V5 datasheet",
    ),
)
# Their lows and periods are left out: senders with zeros of 417 ns break them, and work.
_SK6812 = (
    Revision("01", t0h_ns=(150, 450), t1h_ns=(450, 750), source="the SK6812RGBW datasheet"),
    Revision("A/0", t0h_ns=(200, 400), t1h_ns=(600, 1000), source="the SK6812 datasheet"),
)
# These take in the whole family's, so they also serve for chips with no datasheet at hand.
_FAMILY = Revision(
    "WS2811 at 400 and 800 kbit/s",
    t0h_ns=(SHORTEST_ZERO_NS, LONGEST_ZERO_NS),
    t1h_ns=(SHORTEST_ONE_NS, LONGEST_ONE_NS),
    source="as LED libraries quote the early datasheets",
)

_ASSUMED_RESET_US = 200  # the SM16813PH's, for its relatives with no datasheet at hand


def _fields(names: str, width: int) -> "tuple[tuple[str, int], ...]":
    return tuple((name, width) for name in names.split())


# Saved set-ups hold a chip by its place here, so new rows go at the end.
# The relatives' gain words are laid out as NeoPixelBus and Tuya's driver send them.
ONE_WIRE_CHIPS = (
    OneWireChip(
        "SM16813PH",
        about="RGB, gain word in mA",
        order="RGB",
        revisions=[_SM16813PH],
        reset_us=200,
        gain=_fields("r g b reserved", 4),
        gain_ma=(1.65, 1.09),
        input_high=0.7,
    ),
    OneWireChip(
        "WS2811",
        about="RGB, no gain word",
        order="RGB",
        revisions=[_WS2811, _FAMILY],
        reset_us=50,
        recent_reset_us=280,
        safe_zero_ns=SAFE_ZERO_NS,
        has_slow_mode=True,
        input_high=0.55,
    ),
    OneWireChip(
        "WS2812B",
        about="GRB, no gain word",
        order="GRB",
        revisions=_WS2812B,
        reset_us=50,
        recent_reset_us=280,
        safe_zero_ns=SAFE_ZERO_NS,
        input_high=0.63,
    ),
    OneWireChip(
        "SM16823E",
        about="RGB, gain word R G B 0",
        order="RGB",
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("r g b reserved", 4),
    ),
    OneWireChip(
        "SM16803PB",
        about="RGB, gain word 0 R G B",
        order="RGB",
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("reserved r g b", 4),
    ),
    OneWireChip(
        "SM16824E",
        about="RGBW, gain word R G B W",
        order="RGBW",
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("r g b w", 4),
    ),
    OneWireChip(
        "SM16804EB",
        about="RGBW, gain word R G B W",
        order="RGBW",
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("r g b w", 4),
    ),
    OneWireChip(
        "SM16825E",
        about="RGBWY of 16 bits each, 5-bit gains",
        order="RGBWY",
        depth=16,
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("r g b w y", 5) + (("standby", 2), ("reserved", 5)),
        gain_usual={"standby": 0, "reserved": 0b11111},
    ),
    OneWireChip(
        "SM16714P",
        about="RGBW, 5-bit gains",
        order="RGBW",
        revisions=[_FAMILY],
        reset_us=_ASSUMED_RESET_US,
        gain=_fields("r g b w", 5),
    ),
    OneWireChip(
        "SM16703P",
        about="RGB, no gain word",
        order="RGB",
        revisions=[_SM16703P],
        reset_us=200,
        input_high=0.7,
    ),
    OneWireChip(
        "SK6812RGBW",
        about="GRBW, no gain word",
        order="GRBW",
        revisions=_SK6812,
        reset_us=80,
        input_high=0.68,  # 3.4 V of 5
    ),
)
