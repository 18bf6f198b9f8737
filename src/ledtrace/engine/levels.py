"""The high level of analog channels, against what the chip's inputs need."""

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..readers import as_volts
from ..readers.capture import Capture
from ..survey.stretch import Wiring


def parse_vdd(vdd: object) -> float:
    volts = as_volts(vdd)
    if not 1 <= volts <= 48:
        raise LedtraceError(f"--vdd takes the chip's supply in volts, such as 5, not {vdd!r}")
    return volts


def _highs(capture: Capture, wiring: Wiring) -> dict[str, float]:
    """Of the lines that the chip reads. The rows go to other parts."""
    inputs = [place for role in wiring if role not in ("sdo", "row") for place in wiring[role]]
    found = {capture.channels[place].name: capture.high_volts(place) for place in inputs}
    return {name: volts for name, volts in found.items() if volts is not None}


def _listed(highs: dict[str, float]) -> str:
    return ", ".join(f"{name} at {volts:.2f} V" for name, volts in highs.items())


def level_problem(capture: Capture, wiring: Wiring, chip: Chip, vdd: float | None) -> str:
    """The message of a `level` warning, if one is due."""
    least = chip.input_high * (vdd or 0)
    low = {name: volts for name, volts in _highs(capture, wiring).items() if volts < least}
    if not low:
        return ""
    return (
        f"the high level is too low: {_listed(low)}, where the {chip.name} on {vdd:g} V wants at "
        f"least {least:.2f} V ({chip.input_high:g} of its supply). It may work only some of the "
        "time: add a level shifter such as a 74HCT245, or lower the chip's supply"
    )


def level_advice(capture: Capture, wiring: Wiring, chip: Chip, vdd: float | None) -> list[str]:
    highs = _highs(capture, wiring)
    if vdd and not highs:
        return ["The high level was not judged: only analog samples show it."]
    if vdd and not chip.input_high:
        return [
            f"The high level ({_listed(highs)}) was not judged: no limit is known for this chip."
        ]
    if highs and not vdd:
        return [f"Give --vdd to judge the high level ({_listed(highs)})."]
    return []
