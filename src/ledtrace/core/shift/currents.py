"""What the user's options add to a latch: currents, and the SM16237's gain and commands."""

from ..causes.shift import CURRENT_TOO_HIGH, CURRENT_UNRATED
from ..chips.shift import ASSUMED_COMMANDS, ShiftChip
from ..events import Latch
from ..outbox import Outbox
from ..settings import ShiftSettings

_MA_DECIMALS = 2

# The SM16237's gain field, G4..G0.
_QUARTER = 0b10000
_HALF = 0b01000
_FIFTEENTHS_OVER_8 = 0b00111


def rext_current(chip: ShiftChip, ohms: float) -> "float | None":
    """The mA that a resistor sets, or None outside the datasheet's rating.

    Assumed: between the table's rows the current is linear in 1 / ohms, and beyond its ends,
    current times resistance stays as it is there.
    """
    table, rating = chip.currents, chip.rating
    if not (table and rating):
        return None
    for low, high in zip(table, table[1:]):
        if high.ohms <= ohms <= low.ohms:
            share = (1 / ohms - 1 / low.ohms) / (1 / high.ohms - 1 / low.ohms)
            return float(round(low.ma + share * (high.ma - low.ma), _MA_DECIMALS))
    end = table[0] if ohms > table[0].ohms else table[-1]
    current = float(round(end.ma * end.ohms / ohms, _MA_DECIMALS))
    return current if rating.least_ma <= current <= rating.most_ma else None


def sm16237_gain(field: int) -> float:
    """The gain, from 1/15 to 1, that the low five bits select."""
    gain = (8 + (field & _FIFTEENTHS_OVER_8)) / 15
    if field & _QUARTER:
        gain /= 4
    if field & _HALF:
        gain /= 2
    return gain


def drives_outputs(latch: Latch) -> bool:
    """False where the user's options say that a latch's words go to a register instead."""
    return not latch.gain_percent and latch.assumed_command in (None, "latch")


def varies(settings: ShiftSettings) -> bool:
    """Whether the options make a latch's meaning depend on its clocks under LE."""
    return settings.assume_commands or settings.gain_clocks is not None


def is_data(settings: ShiftSettings, le_clocks: int) -> bool:
    """As `drives_outputs`, for a latch with so many clocks under LE."""
    command = ASSUMED_COMMANDS.get(le_clocks) if settings.assume_commands else None
    return le_clocks != settings.gain_clocks and command in (None, "latch")


class Currents:
    """What is wrong with the resistor itself is reported at tick `origin`."""

    def __init__(self, settings: ShiftSettings, origin: int, out: Outbox) -> None:
        self._settings = settings
        self._out = out
        self._each_ma = None  # type: float | None
        chip, ohms = settings.chip, settings.rext
        if ohms and chip.currents:
            self._each_ma = rext_current(chip, ohms)
            if self._each_ma is None:
                size = "low" if ohms > chip.currents[0].ohms else "high"
                out.report(CURRENT_UNRATED, origin, origin, 1, size=size, **self._rating())
        elif ohms and settings.gain_clocks is None:
            self._check(origin, origin, chip.gain_scale / ohms, "the default gain of 100%")

    def add(self, latch: Latch) -> None:
        settings = self._settings
        if self._each_ma:
            latch.current_ma = [self._each_ma] * len(latch.words)
        if settings.assume_commands and latch.le_clocks in ASSUMED_COMMANDS:
            latch.assumed_command = ASSUMED_COMMANDS[latch.le_clocks]
        if latch.le_clocks == settings.gain_clocks:
            self._add_gains(latch)

    def _add_gains(self, latch: Latch) -> None:
        settings = self._settings
        latch.gain_percent = self._gains_times(100, latch)
        if settings.rext:
            latch.current_ma = self._gains_times(settings.chip.gain_scale / settings.rext, latch)
            most = max(filter(None, latch.current_ma), default=0)
            self._check(latch.start, latch.end, most, "this gain")

    def _gains_times(self, full_scale: float, latch: Latch) -> "list[float | None]":
        bit = self._settings.gain_bit or 0
        return [
            None if word is None else round(sm16237_gain(word >> bit) * full_scale, _MA_DECIMALS)
            for word in latch.words
        ]

    def _check(self, start: int, end: int, current: float, gain: str) -> None:
        rating = self._settings.chip.rating
        if rating and round(current, _MA_DECIMALS) > rating.most_ma:
            numbers = dict(self._rating(), current=current, gain=gain, absolute=rating.absolute_ma)
            self._out.report(CURRENT_TOO_HIGH, start, end, 1, **numbers)

    def _rating(self) -> "dict[str, object]":
        chip = self._settings.chip
        least, most, _ = chip.rating or (0, 0, 0)
        return {"ohms": self._settings.rext, "chip": chip.name, "least": least, "most": most}
