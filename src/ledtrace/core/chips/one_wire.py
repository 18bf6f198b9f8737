"""The chips of the one-wire bus.

The SM16813PH's row is from its datasheet. docs/one-wire.md lists what that leaves open, and where
the relatives' rows come from.
"""

from ..timing import Limit
from .chip import Chip

# One-wire bus, in nanoseconds.
# The highs that some datasheet of the family allows.
LONGEST_ZERO_NS = 650
SHORTEST_ONE_NS = 450
LONGEST_ONE_NS = 2150
GLITCH_NS = 100
PAUSE_NS = 20000  # a level held this long is no part of a bit
COARSEST_NS = 200  # the longest sample period that always tells an in-spec 0 from a 1

CHANNELS = "RGBWY"  # in the order that pixels are written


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
