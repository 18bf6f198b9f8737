"""What the user's options add to a latch: currents, and the SM16237's gain and commands."""

from collections.abc import Callable

from ..chips import ASSUMED_COMMANDS, ShiftChip
from ..events import Latch
from ..settings import ShiftSettings

_MOST_MA = 45  # the SM16237's absolute maximum


def rext_current(chip: ShiftChip, ohms: float) -> "float | None":
    """The mA that a resistor sets, or None outside the datasheet's rating.

    Assumed: beyond the table's ends, current times resistance stays as it is there.
    """
    for (high, low_ma), (low, high_ma) in zip(chip.currents, chip.currents[1:]):
        if low - 1e-6 <= ohms <= high + 1e-6:
            share = (1 / ohms - 1 / high) / (1 / low - 1 / high)
            return round(low_ma + share * (high_ma - low_ma), 2)
    end_ohms, end_ma = chip.currents[0 if ohms > chip.currents[0][0] else -1]
    current = round(end_ma * end_ohms / ohms, 2)
    return current if chip.rated_ma[0] <= current <= chip.rated_ma[1] else None


def sm16237_gain(field: int) -> float:
    """The gain, from 1/15 to 1, that the low five bits (G4..G0) select."""
    return (8 + (field & 7)) / 15 / (4 if field & 16 else 1) / (2 if field & 8 else 1)


class Currents:
    """They `vary` if the options make some latches differ from the rest."""

    def __init__(self, settings: ShiftSettings, origin: int, warn: "Callable[..., None]") -> None:
        chip, ohms = settings.chip, settings.rext
        self.vary = settings.assume_commands or settings.gain_clocks is not None
        self.each = rext_current(chip, ohms) if ohms and chip.currents else None
        self._settings, self._warn = settings, warn
        self._rating = "the {} is rated for {:g} to {:g} mA".format(chip.name, *chip.rated_ma)
        if ohms and chip.currents and self.each is None:
            message = "Rext of {:g} ohms sets too {} a current, so none is given: {}"
            size = "low" if ohms > chip.currents[0][0] else "high"
            warn("current-range", origin, origin, message.format(ohms, size, self._rating))
        elif ohms and chip.gain_scale and settings.gain_clocks is None:
            self._check(origin, origin, chip.gain_scale / ohms, "the default gain of 100%")

    def _check(self, start: int, end: int, current: float, gain: str) -> None:
        if round(current, 2) > self._settings.chip.rated_ma[1]:
            message = "Rext of {:g} ohms sets {:.1f} mA at {}, but {} at 5 V{}".format(
                self._settings.rext or 0,
                current,
                gain,
                self._rating,
                ", and {} mA absolute".format(_MOST_MA) if current > _MOST_MA else "",
            )
            self._warn("current-range", start, end, message)

    def add(self, latch: Latch) -> None:
        settings = self._settings
        if self.each:
            latch.current_ma = [self.each] * len(latch.words)
        if settings.assume_commands and latch.le_clocks in ASSUMED_COMMANDS:
            latch.assumed_command = ASSUMED_COMMANDS[latch.le_clocks]
        if latch.le_clocks == settings.gain_clocks:
            bit = settings.gain_bit or 0
            gains = [None if word is None else sm16237_gain(word >> bit) for word in latch.words]
            latch.gain_percent = [gain and round(100 * gain, 2) for gain in gains]
            if settings.rext:
                scale = settings.chip.gain_scale / settings.rext
                latch.current_ma = [gain and round(gain * scale, 2) for gain in gains]
                most = max(filter(None, latch.current_ma), default=0)
                self._check(latch.start, latch.end, most, "this gain")


def drives_outputs(latch: Latch) -> bool:
    """False where the user's options say that a latch's words go to a register instead."""
    return not latch.gain_percent and latch.assumed_command in (None, "latch")
