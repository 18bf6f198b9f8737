"""Which channel has which role: as the user says, else by name, else by what the signals do."""

from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

from ..core.chips import Chip, OneWireChip, ShiftChip
from ..core.errors import LedtraceError
from ..core.settings import OneWireSettings, ShiftSettings
from ..core.wording import plural
from ..readers.capture import Capture
from ..readers.rows import MAX_LINES
from .names import RoleMap, TooManyChannels, Unsettled, mapped_channels
from .opening import EDGES_WHEN_NAMED, Opening
from .stretch import Wiring, places
from .usual import hub75_lanes, is_plainest, usual_channels, usual_lanes, usual_rows

if TYPE_CHECKING:
    from .shift.finder import ShiftFinder

_ORDER = ShiftChip.roles + ShiftChip.optional_roles + OneWireChip.roles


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
            if role == "din" or is_plainest(capture.channels[lines[0]].name):
                raise Unsettled(capture, role, lines)
            continue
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
) -> tuple[Wiring, Opening]:
    """Each role's places in the capture's channels. What is inferred joins the capture's notes."""
    named = named_wiring(capture, settings.chip, given)
    if set(settings.chip.roles) <= set(named) and not _looks_further(capture, named, given):
        wiring = _with_rows(capture, named, given)
        return wiring, Opening(capture, places(wiring), False, EDGES_WHEN_NAMED)
    if len(capture.channels) > MAX_LINES:
        raise TooManyChannels
    opening = Opening(capture, places(named))
    if isinstance(settings, ShiftSettings):
        finder = shift_finder(opening, named, settings.width, given, negate)
        wiring = opening.settle(lambda _: shift_wiring(finder, given))
    else:
        from .one_wire import find_din

        wiring = {"din": [opening.settle(lambda _: find_din(opening, "din" in negate))]}
    if chosen := {r: wiring[r] for r in wiring if r != "row" and wiring[r] != named.get(r)}:
        note = f"from the signals, chose {describe(capture, chosen)}"
        if unused := [line for line in opening.active if line not in places(wiring)]:
            note += "; left out " + ", ".join(capture.channels[line].name for line in unused)
        capture.notes.append(note + " (override with --map)")
    return wiring, opening


def shift_finder(
    opening: Opening, named: Wiring, width: int, given: RoleMap, negate: Collection[str]
) -> "ShiftFinder":
    from .shift.finder import ShiftFinder

    unwanted = [role for role in given if given[role] is None]
    # Where no name means anything, A and B only count the channels.
    rows = usual_rows(opening.capture, places(named)) if set(named) - set(given) else []
    return ShiftFinder(opening, named, width, negate, unwanted, rows)


def shift_wiring(finder: "ShiftFinder", given: RoleMap) -> Wiring:
    capture, wiring = finder.opening.capture, finder.known
    if _is_named_in_red(capture, wiring, given):
        with suppress(Unsettled):
            found = finder._replace(known={r: wiring[r] for r in wiring if r != "sdi"}).find()
            if found["sdi"][0] not in wiring["sdi"]:
                return _with_rows(capture, found, given)
    if not set(ShiftChip.roles) <= set(wiring) or _looks_further(capture, wiring, given):
        wiring = finder.find()
    return _with_rows(capture, wiring, given)


def _is_named_in_red(capture: Capture, named: Wiring, given: RoleMap) -> bool:
    """Whether SDI rests on names such as R1 alone, which may also be a row's or a resistor's."""
    lanes = hub75_lanes([capture.channels[line].name for line in named.get("sdi", ())])
    return "sdi" not in given and {colour for colour, _ in lanes or ()} == {"R"}


def _looks_further(capture: Capture, named: Wiring, given: RoleMap) -> bool:
    """Whether the signals are searched though the required roles have their channels.

    They are not where the user has mapped those roles, or named them in the plainest way.
    """
    spare = len(capture.channels) - len(places(_with_rows(capture, named, given)))
    if "din" in named or not spare or len(capture.channels) > MAX_LINES:
        return False
    wanted = {"oe", "sdo"} if len(named["sdi"]) == 1 else {"oe"}
    names = [capture.channels[named[role][0]].name for role in ShiftChip.roles if role not in given]
    is_open = bool(wanted - set(named) - set(given)) and not all(map(is_plainest, names))
    return is_open or _is_named_in_red(capture, named, given)


def _with_rows(capture: Capture, wiring: Wiring, given: RoleMap) -> Wiring:
    """The roles in their usual order, with a row address by its names."""
    if "clk" in wiring and "row" not in given:
        wiring = wiring | {"row": usual_rows(capture, places(wiring))}
    return {role: wiring[role] for role in _ORDER if wiring.get(role)}


def describe(capture: Capture, wiring: Wiring) -> str:
    names = {role: [capture.channels[place].name for place in wiring[role]] for role in wiring}
    return ", ".join(f"{role}={'+'.join(names[role])}" for role in wiring)
