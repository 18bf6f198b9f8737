"""What the user's options add to a latch: currents, and the SM16237's gain and commands."""

from ..chips import ASSUMED_COMMANDS, ShiftChip
from ..events import Latch
from ..settings import ShiftSettings


def rext_current(chip: ShiftChip, ohms: float) -> "float | None":
    """The mA that a resistor sets, or None beyond the ends of the datasheet's table."""
    for (high, low_ma), (low, high_ma) in zip(chip.currents, chip.currents[1:]):
        if low - 1e-6 <= ohms <= high + 1e-6:
            share = (1 / ohms - 1 / high) / (1 / low - 1 / high)
            return round(low_ma + share * (high_ma - low_ma), 2)
    return None


def rext_problem(chip: ShiftChip, ohms: "float | None") -> str:
    if not (ohms and chip.currents) or rext_current(chip, ohms):
        return ""
    return (
        "Rext of {:g} ohms is outside the datasheet's table ({:.0f} to {:.0f} ohms), so no current "
        "is given"
    ).format(ohms, chip.currents[-1][0], chip.currents[0][0])


def sm16237_gain(field: int) -> float:
    """The gain, from 1/15 to 1, that the low five bits (G4..G0) select."""
    return (8 + (field & 7)) / 15 / (4 if field & 16 else 1) / (2 if field & 8 else 1)


def add_extras(latch: Latch, settings: ShiftSettings) -> None:
    if settings.assume_commands and latch.le_clocks in ASSUMED_COMMANDS:
        latch.assumed_command = ASSUMED_COMMANDS[latch.le_clocks]
    current = settings.rext and rext_current(settings.chip, settings.rext)
    if current:
        latch.current_ma = [current] * len(latch.words)
    if latch.le_clocks == settings.gain_clocks:
        bit = settings.gain_bit or 0
        gains = [None if word is None else sm16237_gain(word >> bit) for word in latch.words]
        latch.gain_percent = [gain and round(100 * gain, 2) for gain in gains]
        if settings.rext:
            scale = settings.chip.gain_scale / settings.rext
            latch.current_ma = [gain and round(gain * scale, 2) for gain in gains]


def drives_outputs(latch: Latch) -> bool:
    """False where the user's options say that a latch's words go to a register instead."""
    return not latch.gain_percent and latch.assumed_command in (None, "latch")
