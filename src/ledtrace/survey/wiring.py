"""Which channel has which role: as the user says, else by name, else by what the signals do."""

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.settings import OneWireSettings, ShiftSettings
from ..core.wording import plural
from ..readers.capture import Capture
from ..readers.rows import MAX_LINES
from .names import RoleMap, Unsettled, mapped_channels
from .stretch import Wiring, places
from .usual import is_plainest, usual_channels, usual_lanes, usual_rows


def named_wiring(capture: Capture, chip: Chip, given: RoleMap) -> Wiring:
    """The roles that the map and the usual names settle, but for rows by their names."""
    wiring: Wiring = {}
    for role, wanted in given.items():
        if wanted is not None:
            lines = mapped_channels(capture, role, wanted)
            for other in wiring:
                if set(wiring[other]) & set(lines):
                    raise LedtraceError(f"--map gives one channel to both {other} and {role}")
            wiring[role] = lines
    for role in chip.roles + chip.optional_roles:
        if role in given:
            continue
        lines = usual_channels(capture, role, places(wiring))
        if role == "sdo" and lines and len(wiring.get("sdi", ())) > 1:
            names = ", ".join(capture.channels[line].name for line in lines)
            capture.notes.append(
                f"left out {names}, as there are several lanes: give each its SDO with --map"
            )
            continue
        if len(lines) > 1:
            raise Unsettled(capture, role, lines)
        if role == "sdi" and not lines:
            lines = usual_lanes(capture, places(wiring))
        if lines:
            wiring[role] = lines
    lanes, echoes = len(wiring.get("sdi", [0])), len(wiring.get("sdo", ()))
    if echoes not in (0, lanes):
        raise LedtraceError(
            f"sdi has {plural(lanes, 'line')} and sdo has {echoes}: "
            "give each lane its own SDO, in the same order, or use sdo=none"
        )
    return wiring


def find_wiring(
    capture: Capture,
    settings: ShiftSettings | OneWireSettings,
    given: RoleMap,
    negate: frozenset[str],
) -> Wiring:
    """Each role's places in the capture's channels. What is inferred joins the capture's notes."""
    chip = settings.chip
    wiring = named = named_wiring(capture, chip, given)
    active: list[int] = []
    if _needs_signals(capture, chip, given, named):
        from .one_wire import find_din
        from .opening import Opening
        from .shift import ShiftFinder

        opening = Opening(capture, places(named))
        active = opening.active
        if not opening.searched:
            raise LedtraceError(
                f"it has more than {MAX_LINES} channels, too many to search: name them with --map"
            )
        if isinstance(settings, ShiftSettings):
            unwanted = [role for role in given if given[role] is None]
            unwanted += ["sdo"] if len(named.get("sdi", ())) > 1 else []
            opening.active = [line for line in active if line not in places(named)]
            known = {role: lines[0] for role, lines in named.items()}
            found = ShiftFinder(opening, known, settings.width, unwanted).wiring
        else:
            found = {"din": opening.settle(lambda opening: find_din(opening, "din" in negate))}
        wiring = {role: [place] for role, place in found.items()} | named
    chosen = {role: lines for role, lines in wiring.items() if role not in named}
    if "row" in chip.optional_roles and "row" not in given:
        if rows := usual_rows(capture, places(wiring)):
            wiring = wiring | {"row": rows}
    if chosen:
        note = f"from the signals, chose {describe(capture, chosen)}"
        if unused := [line for line in active if line not in places(wiring)]:
            note += "; left out " + ", ".join(capture.channels[line].name for line in unused)
        capture.notes.append(note + " (override with --map)")
    return {role: wiring[role] for role in chip.roles + chip.optional_roles if role in wiring}


def _needs_signals(capture: Capture, chip: Chip, given: RoleMap, named: Wiring) -> bool:
    if not set(chip.roles) <= set(named):
        return True
    names = [capture.channels[named[role][0]].name for role in chip.roles if role not in given]
    open_roles = {"oe", "sdo"} & set(chip.optional_roles) - set(named) - set(given)
    if len(named.get("sdi", ())) > 1:
        open_roles.discard("sdo")
    free = len(capture.channels) - len(places(named)) - len(usual_rows(capture, places(named)))
    return bool(open_roles and 0 < free < MAX_LINES - len(places(named))) and not all(
        map(is_plainest, names)
    )


def describe(capture: Capture, wiring: Wiring) -> str:
    names = {role: [capture.channels[place].name for place in wiring[role]] for role in wiring}
    return ", ".join(f"{role}={'+'.join(names[role])}" for role in wiring)
