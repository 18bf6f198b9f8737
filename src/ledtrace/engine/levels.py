"""The high level of analog channels, against what the chip's inputs need."""

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..readers import as_volts
from ..readers.capture import Capture
from ..survey.stretch import Wiring

# From the lowest logic supply in use to the highest that strips run on.
_LEAST_VDD, _MOST_VDD = 1, 48
_NOT_THE_CHIPS_INPUTS = ("sdo", "dout", "row")


def parse_vdd(vdd: object) -> float:
    volts = as_volts(vdd)
    if not _LEAST_VDD <= volts <= _MOST_VDD:
        raise LedtraceError(f"--vdd takes the chip's supply in volts, such as 5, not {vdd!r}")
    return volts


def _highs(capture: Capture, wiring: Wiring) -> dict[int, float]:
    """In volts, by place, of the analog channels that the chip reads."""
    inputs = [x for role in wiring if role not in _NOT_THE_CHIPS_INPUTS for x in wiring[role]]
    found = {place: capture.high_volts(place) for place in inputs}
    return {place: volts for place, volts in found.items() if volts is not None}


def _listed(capture: Capture, highs: dict[int, float]) -> str:
    return ", ".join(f"{capture.channels[x].name} at {volts:.2f} V" for x, volts in highs.items())


def low_levels(
    capture: Capture, wiring: Wiring, chip: Chip, vdd: float | None
) -> dict[str, object]:
    """The numbers of a `level` warning; none if the levels will do, or cannot be judged."""
    least = chip.input_high * (vdd or 0)
    low = {place: volts for place, volts in _highs(capture, wiring).items() if volts < least}
    if not low:
        return {}
    highs = _listed(capture, low)
    return {"highs": highs, "chip": chip.name, "vdd": vdd, "least": least, "share": chip.input_high}


def level_advice(capture: Capture, wiring: Wiring, chip: Chip, vdd: float | None) -> list[str]:
    highs = _listed(capture, _highs(capture, wiring))
    if vdd and not highs:
        return ["The high level was not judged: only analog samples show it."]
    if vdd and not chip.input_high:
        return [f"The high level ({highs}) was not judged: no limit is known for this chip."]
    if highs and not vdd:
        return [f"Give --vdd to judge the high level ({highs})."]
    return []
