"""Which channel has which role: as the user says, else by name, else by what the signals do."""

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.settings import OneWireSettings, ShiftSettings
from ..readers.capture import Capture
from .names import RoleMap, Unsettled, find_channel, usual_channels
from .stretch import Wiring


def named_wiring(capture: Capture, chip: Chip, given: RoleMap) -> dict[str, int]:
    wiring: dict[str, int] = {}
    for role, wanted in given.items():
        if wanted is not None:
            place = find_channel(capture.channels, role, wanted)
            for other in wiring:
                if wiring[other] == place:
                    raise LedtraceError(f"--map gives one channel to both {other} and {role}")
            wiring[role] = place
    for role in chip.roles + chip.optional_roles:
        if role not in given:
            places = usual_channels(capture.channels, role, set(wiring.values()))
            if len(places) > 1:
                raise Unsettled(capture, role, places)
            if places:
                wiring[role] = places[0]
    return wiring


def find_wiring(
    capture: Capture,
    settings: ShiftSettings | OneWireSettings,
    given: RoleMap,
    negate: frozenset[str],
) -> Wiring:
    """Each role's place in the capture's channels. What is inferred joins the capture's notes."""
    chip = settings.chip
    several = {
        role: [find_channel(capture.channels, role, name) for name in wanted.split("+")]
        for role, wanted in given.items()
        if isinstance(wanted, str) and "+" in wanted
    }
    given = given | {role: capture.channels[lines[0]].number for role, lines in several.items()}
    wiring = named_wiring(capture, chip, given)
    if not set(chip.roles) <= set(wiring):
        from .one_wire import find_din
        from .opening import Opening
        from .shift import ShiftFinder

        opening = Opening(capture, list(wiring.values()))
        if isinstance(settings, ShiftSettings):
            unwanted = [role for role in given if given[role] is None]
            found = ShiftFinder(opening, wiring, settings.width, unwanted).wiring
        else:
            found = {"din": find_din(opening, "din" in negate)}
        chosen = {role: [place] for role, place in found.items() if role not in wiring}
        unused = [line for line in opening.active if line not in found.values()]
        note = f"from the signals, chose {describe(capture, chosen)}"
        if unused:
            note += "; left out " + ", ".join(capture.channels[line].name for line in unused)
        capture.notes.append(note + " (override with --map)")
        wiring = found
    return {
        role: several.get(role, [wiring[role]])
        for role in chip.roles + chip.optional_roles
        if role in wiring
    }


def describe(capture: Capture, wiring: Wiring) -> str:
    names = {role: [capture.channels[place].name for place in wiring[role]] for role in wiring}
    return ", ".join(f"{role}={'+'.join(names[role])}" for role in wiring)
