"""The roles that the user's map and the channels' names settle, before any signal is read."""

from typing import NamedTuple

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.wording import plural
from ..readers.capture import Capture
from .names import Unsettled, mapped_channels
from .prefixes import shift_families
from .request import ANY_ONE_WIRE, ANY_SHIFT, Request, roles_of
from .stretch import Wiring, places
from .usual import Names

_ORDER = roles_of(ANY_SHIFT) + roles_of(ANY_ONE_WIRE)


class Named(NamedTuple):
    """The `wiring` so far, less rows that are only named. It rests on these `names`.

    `clocks` are the channels that are all named as CLK, if there are several.
    """

    wiring: Wiring
    names: Names
    clocks: list[int]

    def has(self, chip: Chip) -> bool:
        """Whether it has all the roles that a chip needs."""
        return set(chip.roles) <= set(self.wiring)

    def with_numbered_lanes(self, role: str, lines: list[int], request: Request) -> "Named | None":
        """None unless all these `lines` bear a name of the role, and a number."""
        lanes = self.names.numbered(role)
        if not set(lines) <= set(lanes.values()):
            return None
        numbers = [number for number in sorted(lanes) if lanes[number] in lines]
        wiring = self.wiring | {role: [lanes[number] for number in numbers]}
        outputs = self.names.numbered("sdo")
        if role == "sdi" and "sdo" not in request.roles:
            has_all = set(numbers) <= set(outputs)
            wiring["sdo"] = [outputs[number] for number in numbers if has_all]
        return self._replace(wiring=in_order(wiring))


def named_wiring(capture: Capture, chip: Chip, request: Request) -> Named:
    """Names count as they stand. Only if a shift bus then lacks a line may they have a prefix."""
    mapped = _mapped(capture, request)
    named = _by_names(capture, chip, request, mapped, Names.of(capture))
    if chip.bus == "shift" and not named.has(chip):
        families = [x for x in shift_families(capture) if _suits(x, mapped)]
        if len(families) > 1:
            raise Unsettled(capture, "clk", [names.of_role("clk")[0] for names in families])
        if families:
            named = _by_names(capture, chip, request, mapped, families[0])
    _check_an_sdo_for_each_lane(named.wiring)
    return named


def _mapped(capture: Capture, request: Request) -> Wiring:
    wiring: Wiring = {}
    for role, wanted in request.roles.items():
        if wanted is not None:
            lines = mapped_channels(capture, role, wanted)
            for other in wiring:
                if set(wiring[other]) & set(lines):
                    raise LedtraceError(f"--map gives one channel to both {other} and {role}")
            wiring[role] = lines
    return wiring


def _suits(family: Names, mapped: Wiring) -> bool:
    """Mapping one line of a family chooses it."""
    return not mapped or any(place in family.plain for place in places(mapped))


def _by_names(
    capture: Capture, chip: Chip, request: Request, mapped: Wiring, names: Names
) -> Named:
    wiring = dict(mapped)
    clocks = []
    for role in roles_of(chip):
        if role in request.roles:
            continue
        lines = names.of_role(role, places(wiring))
        if role == "sdo" and lines and len(wiring.get("sdi", ())) > 1:
            left_out = ", ".join(capture.channels[line].name for line in lines)
            capture.note_once(
                f"left out {left_out}, as there are several lanes: give each its SDO with --map"
            )
        elif role == "sdi" and not lines:
            wiring[role] = names.lanes(places(wiring))
        elif len(lines) <= 1 or role == "dout":
            wiring[role] = lines
        elif role == "clk":  # a simulation has its system clock too
            clocks = lines
        elif names.is_sure(lines[0]):
            raise Unsettled(capture, role, lines)
    return Named(in_order(wiring), names, clocks)


def _check_an_sdo_for_each_lane(wiring: Wiring) -> None:
    lanes = len(wiring["sdi"]) if "sdi" in wiring else 1
    if "sdo" in wiring and len(wiring["sdo"]) != lanes:
        raise LedtraceError(
            f"sdi has {plural(lanes, 'line')} and sdo has {len(wiring['sdo'])}: "
            "give each lane its own SDO, in the same order, or use sdo=none"
        )


def in_order(wiring: Wiring) -> Wiring:
    """The roles that have lines, in their usual order."""
    return {role: wiring[role] for role in _ORDER if wiring.get(role)}


def describe(capture: Capture, wiring: Wiring) -> str:
    names = {role: [capture.channels[place].name for place in wiring[role]] for role in wiring}
    return ", ".join(f"{role}={'+'.join(names[role])}" for role in wiring)
