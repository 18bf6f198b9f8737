"""The chip to decode as, when the user names none.

The capture is decoded once, as a stand-in that has the limits of every chip that fits. The
findings then say which of those chips each mistake is one on.
"""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

from ..core.chips import CHIPS, Chip, OneWireChip, ShiftChip
from ..core.errors import LedtraceError
from ..core.settings import OneWireSettings, ShiftSettings, configure
from .result import Fit

Settings = ShiftSettings | OneWireSettings

_USUAL_WIDTHS = (8, 16)


class ChipChoice(NamedTuple):
    """`settings` are what to decode with, and `candidates` the chips that the board may have."""

    settings: Settings
    candidates: list[Chip]

    def assumed(self) -> str:
        """What a reader must know of a stand-in."""
        settings = self.settings
        if not isinstance(settings, ShiftSettings):
            taken = f"{settings.chip.name}, whose colour order is {settings.order}"
        elif "width" in settings.chip.options:
            taken = f"plain shift registers of {settings.width} outputs"
        else:
            taken = f"{settings.chip.name}, which has {settings.width} outputs"
        return f"no chip was named, so it was decoded as {taken}; if the board differs, give --chip"


def settings_for(chip: Chip, options: Mapping[str, object]) -> Settings:
    """A folder may hold both buses, so a chip passes over the options of other chips."""
    of_others = {name for other in CHIPS for name in other.options} - set(chip.options)
    return configure(chip.id, **{name: x for name, x in options.items() if name not in of_others})


def choose_stand_in(fit: Fit, options: Mapping[str, object]) -> ChipChoice:
    """`options` are those that the user gave for whichever chip it is."""
    chip, width = fit.plainest, fit.width
    candidates = fit.chips or [each for each in CHIPS if each.bus == chip.bus]
    count = options.get("chips")
    if isinstance(count, int):
        if width and fit.bits in [count * usual for usual in _USUAL_WIDTHS]:
            width = fit.bits // count
        candidates = _of_length(candidates, count, fit.bits, width)
        if chip not in candidates:
            chip, width = candidates[0], None
    elif isinstance(chip, ShiftChip) and chip.detects and not fit.chip_count:
        # A length that is proved in steps of 16 bits may have a rival 8 bits away.
        testing = [each for each in candidates if isinstance(each, ShiftChip) and each.detects]
        chip = min(testing, key=lambda each: each.width)
    settings = settings_for(chip, {**options, "width": width})
    _give_the_limits_of_all(settings, candidates)
    return ChipChoice(settings, candidates)


def _give_the_limits_of_all(settings: Settings, candidates: list[Chip]) -> None:
    limits = {
        (limit.name, limit.min_ns, limit.max_ns): limit
        for chip in candidates
        for limit in chip.limits
    }
    known_highs = [chip.input_high for chip in candidates if chip.input_high]
    settings.chip = stand_in = copy(settings.chip)
    stand_in.limits = tuple(limits.values())
    stand_in.input_high = min(known_highs, default=0)


def _of_length(chips: list[Chip], count: int, bits: int, width: int | None) -> list[Chip]:
    """A count of chips says nothing of the chain, unless the signal shows how wide they are."""
    if len({_chain_bits(count, chip, width) for chip in chips}) == 1:
        return chips
    fitting = [chip for chip in chips if _chain_bits(count, chip, width) == bits]
    if not fitting:
        raise LedtraceError(
            f"the signal does not show what {count} chips they are: give --chip too"
        )
    return fitting


def _chain_bits(count: int, chip: Chip, width: int | None) -> int:
    """`width` is for the chip that may have any."""
    if isinstance(chip, OneWireChip):
        return count * chip.pixel_bits + chip.gain_bits
    assert isinstance(chip, ShiftChip)
    if width and "width" in chip.options:
        return count * width
    return count * chip.width
