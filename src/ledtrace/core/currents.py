"""Output currents and gains, by the datasheets' formulas and tables."""

from .chips import OneWireChip, ShiftChip


def rext_current(chip: ShiftChip, ohms: float) -> "float | None":
    """The mA that a resistor sets, or None beyond the ends of the datasheet's table."""
    for (high, low_ma), (low, high_ma) in zip(chip.currents, chip.currents[1:]):
        if low - 1e-6 <= ohms <= high + 1e-6:
            share = (1 / ohms - 1 / high) / (1 / low - 1 / high)
            return round(low_ma + share * (high_ma - low_ma), 2)
    return None


def sm16237_gain(field: int) -> float:
    """The gain, from 1/15 to 1, that the low five bits (G4..G0) select."""
    return (8 + (field & 7)) / 15 / (4 if field & 16 else 1) / (2 if field & 8 else 1)


def gain_word(chip: OneWireChip, word: int) -> "tuple[dict[str, int], dict[str, float] | None]":
    """A one-wire gain word's nibbles, and their mA where the datasheet gives them."""
    sent = dict(zip(chip.gain, (word >> 12, word >> 8 & 15, word >> 4 & 15, word & 15)))
    gain = {name: sent[name] for name in ("r", "g", "b", "reserved")}
    if chip.gain_ma is None:
        return gain, None
    base, step = chip.gain_ma
    return gain, {name: round(base + step * gain[name], 2) for name in "rgb"}
