"""A chip together with the user's options, checked once for every front end."""

from .chips import CHANNELS, MAX_BITS, Chip, OneWireChip, ShiftChip, find_chip
from .errors import LedtraceError

MAX_WIDTH = 4096


def _check(name: str, value: object, least: float, most: float, whole: bool = True) -> None:
    if value is None:
        return
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        if least <= value <= most and (isinstance(value, int) or not whole):
            return
    raise LedtraceError(
        "{} must be a {}number from {:,} to {:,}, not {!r}".format(
            name, "whole " if whole else "", least, most, value
        )
    )


class ShiftSettings:
    """Options of the shift-register bus. None means automatic or unknown."""

    def __init__(
        self,
        chip: ShiftChip,
        chips: "int | None" = None,
        width: "int | None" = None,
        mode: str = "open",
        rext: "float | None" = None,
        assume_commands: bool = False,
        gain_clocks: "int | None" = None,
        gain_bit: "int | None" = None,
    ) -> None:
        _check("width", width, 1, MAX_WIDTH)
        self.chip = chip
        self.width = width or chip.width
        _check("chips", chips, 1, MAX_BITS // self.width)
        _check("rext", rext, 1, 10000000, whole=False)
        _check("gain-clocks", gain_clocks, 0, 1000)
        _check("gain-bit", gain_bit, 0, self.width - 5)
        if mode not in ("open", "short"):
            raise LedtraceError("mode must be open or short, not {!r}".format(mode))
        if (gain_clocks is None) != (gain_bit is None):
            raise LedtraceError(
                "give both gain-clocks and gain-bit: the datasheet does not say where the gain is"
            )
        self.chips = chips
        self.mode = mode
        self.rext = rext
        self.assume_commands = assume_commands
        self.gain_clocks = gain_clocks
        self.gain_bit = gain_bit


class OneWireSettings:
    """Options of the one-wire bus. None means the chip's own value, or a measured one."""

    def __init__(
        self,
        chip: OneWireChip,
        chips: "int | None" = None,
        order: "str | None" = None,
        invert: bool = False,
        threshold_ns: "float | None" = None,
        reset_us: "float | None" = None,
    ) -> None:
        self.chip = chip
        self.order = chip.order if order is None else str(order).upper()
        if sorted(self.order) not in [sorted(CHANNELS[:count]) for count in (3, 4, 5)]:
            raise LedtraceError(
                "order must hold R, G, B and perhaps W, or W and Y, once each, as in GRB, "
                "not {!r}".format(order)
            )
        self.pixel_bits = chip.depth * len(self.order)
        self.gain_bits = chip.gain_bits
        _check("chips", chips, 1, MAX_BITS // self.pixel_bits)
        _check("threshold-ns", threshold_ns, 1, 10000, whole=False)
        _check("reset-us", reset_us, 2, 1000000, whole=False)
        self.chips = chips
        self.invert = invert
        self.threshold_ns = threshold_ns
        self.reset_ns = 1000 * (reset_us or chip.reset_us)


def _given(chip: Chip, options: "dict[str, object]") -> "dict[str, object]":
    given = {}
    for name, value in sorted(options.items()):
        if value is None or value is False:
            continue
        if name in chip.options:
            given[name] = value
        elif not (name == "width" and value == getattr(chip, "width", None)):
            raise LedtraceError(
                "{} is not an option of {}, which takes: {}".format(
                    name, chip.id, ", ".join(chip.options)
                ).replace("_", "-")
            )
    return given


def configure(chip_name: str, **options: object) -> "ShiftSettings | OneWireSettings":
    """Check options against a chip. An option that is None or False counts as not given."""
    chip = find_chip(chip_name)
    if isinstance(chip, ShiftChip):
        return ShiftSettings(chip, **_given(chip, options))  # type: ignore[arg-type]
    return OneWireSettings(chip, **_given(chip, options))  # type: ignore[arg-type]
