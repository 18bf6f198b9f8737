"""Channel roles from the user's map, and the errors that ask for one."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..core.errors import LedtraceError
from ..readers.capture import Capture, Channel
from ..readers.rows import MAX_LINES

# A channel by name or index, or several in a list or joined by "+". None leaves a role out.
Wanted = str | int | Sequence[str | int] | None
RoleMap = dict[str, Wanted]

_LANE_ROLES = ("sdi", "din")
_SEVERAL = (*_LANE_ROLES, "sdo", "dout", "row")
_MOST_ROW_LINES = 32  # a select line for each row of a 1/32 scan
# An error message lists so many channels, and so many characters of a name.
_MOST_LISTED = 40
_LONGEST_NAME = 60


class Unsettled(LedtraceError):
    """The signals do not tell which channel has `role`. `places` are the candidates, if any.

    `question` is the message less its list of all channels.
    """

    def __init__(self, capture: Capture, role: str, places: list[int], why: str = "") -> None:
        self.role = role
        self.places = places
        problem = f"no channel looks like {role}"
        if places:
            problem = f"{role} could be " + listing([capture.channels[place] for place in places])
        if why:
            problem += f" ({why})"
        self.question = f"{problem}; choose with --map {role}=CHANNEL"
        if role in _LANE_ROLES and len(places) > 1:
            self.question += ", or join several with +"
        super().__init__(f"{self.question} (channels: {listing(capture.channels)})")

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return LedtraceError, (str(self),)


class TooManyChannels(LedtraceError):
    def __str__(self) -> str:
        return f"it has more than {MAX_LINES} channels, too many to search: name them with --map"


def _checked(role: str, owner: str, known: Sequence[str]) -> str:
    role = role.strip().lower()
    if role not in known:
        raise LedtraceError(f"{owner} has no role {role!r}; its roles are {', '.join(known)}")
    return role


def parse_negate(given: Iterable[str] | str, owner: str, known: Sequence[str]) -> frozenset[str]:
    """Take "oe,sdi" or a list of roles. `owner` is the chip or bus that has the `known` ones."""
    roles = given.strip(",").split(",") if isinstance(given, str) else given
    return frozenset(_checked(str(role), owner, known) for role in roles)


def parse_map(
    given: Mapping[str, Wanted] | str, owner: str, known: Sequence[str], required: Sequence[str]
) -> RoleMap:
    """Take "clk=D0,sdi=D1" or a mapping, and check its roles."""
    roles: RoleMap = {}
    for role, wanted in _pairs(given) if isinstance(given, str) else given.items():
        role = _checked(role, owner, known)
        if role in roles:
            raise LedtraceError(f"--map names the role {role} twice")
        left_out = str(wanted).lower() == "none" or wanted in ([], ())
        if left_out and role in required:
            raise LedtraceError(f"{owner} cannot be decoded without {role}")
        roles[role] = None if left_out else wanted
    return roles


def _pairs(text: str) -> Iterator[tuple[str, Wanted]]:
    """A comma parts two pairs only if a role follows it. Any other is in a channel's name."""
    for item in re.split(r",(?=[^,]*=)", text.strip(",")):
        role, _, channel = item.partition("=")
        if not channel.strip():
            raise LedtraceError(f"--map takes ROLE=CHANNEL, as in clk=D0, not {item!r}")
        yield role, channel.strip()


def listing(channels: Sequence[Channel]) -> str:
    shown = [f"{x.number}={x.name[:_LONGEST_NAME]}" for x in channels[:_MOST_LISTED]]
    more = len(channels) - len(shown)
    return ", ".join(shown) + (f" and {more} more" if more else "")


def _matches(channels: Sequence[Channel], wanted: str | int) -> list[int]:
    """The places of the channels with this name; or else with it in any case, or this index."""
    index = str(wanted).lstrip("0") or "0"
    by_index = [
        place for place, x in enumerate(channels) if wanted != "" and str(x.number) == index
    ]
    if isinstance(wanted, int):
        return by_index
    exact = [place for place, x in enumerate(channels) if wanted in (x.name, x.path)]
    alike = [place for place, x in enumerate(channels) if wanted.casefold() == x.name.casefold()]
    return exact or alike or by_index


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
        raise LedtraceError(f"{role} is one line; only {', '.join(_SEVERAL)} can have several")
    if len(set(places)) < len(places):
        raise LedtraceError(f"--map gives {role} the same channel twice")
    if role == "row" and len(places) > _MOST_ROW_LINES:
        raise LedtraceError(f"row takes at most {_MOST_ROW_LINES} lines")
    return places


def map_text(capture: Capture, wiring: Mapping[str, Sequence[int]]) -> str:
    """These roles as --map takes them, for a user to type."""
    return ",".join(f"{role}={map_value(capture, lines)}" for role, lines in wiring.items())


def map_value(capture: Capture, places: Sequence[int]) -> str:
    return "+".join(_spelling(capture.channels, place) for place in places) or "none"


def _spelling(channels: Sequence[Channel], place: int) -> str:
    """The first of a channel's name, path and index that --map would take for it alone."""
    name, number, path = channels[place]
    for text in (name, path):
        if _is_typable(text) and _matches(channels, text) == [place]:
            return text
    index = str(number)
    while _matches(channels, index) != [place] and len(index) < _LONGEST_NAME:
        index = "0" + index  # another channel has it for a name
    return index


def _is_typable(text: str) -> bool:
    if text.lower() in ("", "none") or "," in text or "=" in text:
        return False
    return text.isprintable() and text == text.strip()
