"""A chip together with the user's options, checked once for every front end."""

from . import options as parse
from .chips import MAX_BITS, Chip, OneWireChip, ShiftChip, find_chip
from .chips.one_wire import CHANNELS
from .errors import LedtraceError

MAX_WIDTH = 4096
MODES = ("open", "short")
ROW_DRIVERS = ("binary", "select", "shift")

# No board comes near these bounds. They catch a value in the wrong unit.
_MOST_OHMS = 10000000
_MOST_GAIN_CLOCKS = 1000
_LONGEST_THRESHOLD_NS = 10000
_SHORTEST_RESET_US = 2
_LONGEST_RESET_US = 1000000

_GAIN_FIELD_BITS = 5  # the SM16237's G4..G0
_COLOUR_SETS = (CHANNELS[:3], CHANNELS[:4], CHANNELS)  # RGB, RGBW and RGBWY


class ShiftSettings:
    """Options of the shift-register bus. None means automatic or unknown."""

    def __init__(
        self,
        chip: ShiftChip,
        chips: object = None,
        width: object = None,
        mode: object = "open",
        rext: object = None,
        assume_commands: bool = False,
        gain_clocks: object = None,
        gain_bit: object = None,
        unused: object = None,
        row_driver: object = None,
        fold: object = None,
    ) -> None:
        self.chip = chip
        self.width = parse.whole_number("width", width, 1, MAX_WIDTH) or chip.width
        self.chips = parse.whole_number("chips", chips, 1, MAX_BITS // self.width)
        self.mode = parse.choice("mode", mode, MODES)
        self.rext = parse.ohms("rext", rext, 1, _MOST_OHMS)
        self.assume_commands = assume_commands
        self.gain_clocks = parse.whole_number("gain-clocks", gain_clocks, 0, _MOST_GAIN_CLOCKS)
        self.gain_bit = parse.whole_number("gain-bit", gain_bit, 0, self.width - _GAIN_FIELD_BITS)
        if (gain_clocks is None) != (gain_bit is None):
            raise LedtraceError(
                "give both gain-clocks and gain-bit: the datasheet does not say where the gain is"
            )
        self.unused = parse.Unused(unused, self.width, self.chips)
        self.row_driver = None  # type: str | None
        if row_driver is not None:
            self.row_driver = parse.choice("row-driver", row_driver, ROW_DRIVERS)
        self.fold = parse.fold(fold)


class OneWireSettings:
    """Options of the one-wire bus. None means the chip's own value, or a measured one."""

    def __init__(
        self,
        chip: OneWireChip,
        chips: object = None,
        order: "str | None" = None,
        invert: bool = False,
        threshold_ns: object = None,
        reset_us: object = None,
    ) -> None:
        self.chip = chip
        self.order = chip.order if order is None else str(order).upper()
        if sorted(self.order) not in [sorted(colours) for colours in _COLOUR_SETS]:
            raise LedtraceError(
                "order must hold R, G, B and perhaps W, or W and Y, once each, as in GRB, "
                "not {!r}".format(order)
            )
        self.pixel_bits = chip.depth * len(self.order)
        self.gain_bits = chip.gain_bits
        self.chips = parse.whole_number("chips", chips, 1, MAX_BITS // self.pixel_bits)
        self.invert = invert
        self.threshold_ns = parse.number("threshold-ns", threshold_ns, 1, _LONGEST_THRESHOLD_NS)
        self.reset_us = parse.number("reset-us", reset_us, _SHORTEST_RESET_US, _LONGEST_RESET_US)
        self.reset_ns = 1000 * (self.reset_us or chip.reset_us)


def _given(chip: Chip, options: "dict[str, object]") -> "dict[str, object]":
    given = {}
    for name, value in sorted(options.items()):
        if value is None or value is False:
            continue
        if name in chip.options:
            given[name] = value
        elif not _repeats_own_width(chip, name, value):
            message = "{} is not an option of {}, which takes: {}"
            message = message.format(name, chip.id, ", ".join(chip.options))
            raise LedtraceError(message.replace("_", "-"))
    return given


def _repeats_own_width(chip: Chip, name: str, value: object) -> bool:
    if name != "width" or not isinstance(chip, ShiftChip):
        return False
    return value in (chip.width, str(chip.width))


def configure(chip_name: str, **options: object) -> "ShiftSettings | OneWireSettings":
    """Check options against a chip. An option that is None or False counts as not given."""
    chip = find_chip(chip_name)
    if isinstance(chip, ShiftChip):
        return ShiftSettings(chip, **_given(chip, options))  # type: ignore[arg-type]
    return OneWireSettings(chip, **_given(chip, options))  # type: ignore[arg-type]
