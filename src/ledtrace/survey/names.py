"""Channel roles from the user's map, and the errors that ask for one."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..readers.capture import Capture, Channel

# A channel by name or index, or several in a list or joined by "+". None leaves a role out.
Wanted = str | int | Sequence[str | int] | None
RoleMap = dict[str, Wanted]

LANE_ROLES = ("sdi", "din")
_SEVERAL = (*LANE_ROLES, "sdo", "row")
_MOST_ROW_LINES = 8
_LISTED = 40


class Unsettled(LedtraceError):
    """The signals do not tell which channel has `role`. `places` are the candidates, if any."""

    def __init__(self, capture: Capture, role: str, places: list[int], why: str = "") -> None:
        self.role = role
        self.places = places
        problem = f"no channel looks like {role}"
        if places:
            problem = f"{role} could be " + listing([capture.channels[place] for place in places])
        why = why and f" ({why})"
        cure = f"choose with --map {role}=CHANNEL"
        if role in LANE_ROLES and len(places) > 1:
            cure += ", or join several with +"
        super().__init__(f"{problem}{why}; {cure} (channels: {listing(capture.channels)})")

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return LedtraceError, (str(self),)


def _checked(role: str, chip: Chip) -> str:
    role = role.strip().lower()
    if role not in chip.roles + chip.optional_roles:
        known = ", ".join(chip.roles + chip.optional_roles)
        raise LedtraceError(f"{chip.id} has no role {role!r}; its roles are {known}")
    return role


def parse_negate(given: Iterable[str] | str, chip: Chip) -> frozenset[str]:
    """Take "oe,sdi" or a list of roles."""
    roles = given.strip(",").split(",") if isinstance(given, str) else given
    return frozenset(_checked(str(role), chip) for role in roles)


def parse_map(given: Mapping[str, Wanted] | str, chip: Chip) -> RoleMap:
    """Take "clk=D0,sdi=D1" or a mapping, and check its roles."""
    pairs: list[tuple[str, Wanted]] = []
    if isinstance(given, str):
        for item in re.split(r",(?=[^,]*=)", given.strip(",")):
            role, _, channel = item.partition("=")
            if not channel.strip():
                raise LedtraceError(f"--map takes ROLE=CHANNEL, as in clk=D0, not {item!r}")
            pairs.append((role, channel.strip()))
    else:
        pairs += given.items()
    roles: RoleMap = {}
    for role, wanted in pairs:
        role = _checked(role, chip)
        if role in roles:
            raise LedtraceError(f"--map names the role {role} twice")
        left_out = str(wanted).lower() == "none" or wanted in ([], ())
        if left_out and role in chip.roles:
            raise LedtraceError(f"{chip.id} cannot be decoded without {role}")
        roles[role] = None if left_out else wanted
    return roles


def listing(channels: Sequence[Channel]) -> str:
    shown = ", ".join(f"{channel.number}={channel.name[:60]}" for channel in channels[:_LISTED])
    return shown + (f" and {len(channels) - _LISTED} more" if len(channels) > _LISTED else "")


def _matches(channels: Sequence[Channel], wanted: str | int) -> list[int]:
    """The places of the channels with this name, or else this index."""
    text = str(wanted)
    by_name = (
        [place for place, c in enumerate(channels) if text in (c.name, c.path)],
        [place for place, c in enumerate(channels) if text.casefold() == c.name.casefold()],
    )
    by_index = [place for place, c in enumerate(channels) if text == str(c.number)]
    return next(filter(None, by_name), by_index) if isinstance(wanted, str) else by_index


def find_channel(channels: Sequence[Channel], role: str, wanted: str | int) -> int:
    places = _matches(channels, wanted)
    if len(places) == 1:
        return places[0]
    if places:
        same = listing([channels[place] for place in places])
        raise LedtraceError(f"{role}={wanted} could be any of {same}; give its index")
    raise LedtraceError(
        f"no channel {str(wanted)!r} for {role}; the channels are {listing(channels)}"
    )


def _split(capture: Capture, text: str) -> list[str]:
    """The names that "+" joins. A "+" that is part of a channel's name joins nothing."""
    parts, names = text.split("+"), []
    while parts:
        for count in range(len(parts), 0, -1):
            name = "+".join(parts[:count])
            capture.look_up(name.strip())
            name = name if _matches(capture.channels, name) else name.strip()
            if _matches(capture.channels, name):
                break
        names.append(name)
        parts = parts[count:]
    return names if all(names) else [text]


def mapped_channels(capture: Capture, role: str, wanted: Wanted) -> list[int]:
    """The places of the channels that the user gives to a role."""
    names: Sequence[object]
    if isinstance(wanted, str):
        names = _split(capture, wanted)
    else:
        names = wanted if isinstance(wanted, list | tuple) else [wanted]
    for name in names:
        capture.look_up(str(name))
    places = [
        find_channel(capture.channels, role, name if isinstance(name, int) else str(name))
        for name in names
    ]
    if len(places) > 1 and role not in _SEVERAL:
        raise LedtraceError(f"{role} is one line; only sdi, sdo, row and din can have several")
    if len(set(places)) < len(places):
        raise LedtraceError(f"--map gives {role} the same channel twice")
    if role == "row" and len(places) > _MOST_ROW_LINES:
        raise LedtraceError(f"row takes at most {_MOST_ROW_LINES} lines, the bits of its address")
    return places


def map_value(capture: Capture, places: Sequence[int]) -> str:
    """These channels as --map takes them: by name, or by index where a name would not do."""
    channels = capture.channels

    def spelling(place: int) -> str:
        name, number, path = channels[place]
        for text in (name, path):
            plain = text.isprintable() and text == text.strip() and not set(text) & set(",=")
            if plain and text.lower() not in ("", "none") and _matches(channels, text) == [place]:
                return text
        return str(number)

    return "+".join(map(spelling, places))
