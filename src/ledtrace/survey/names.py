"""Channel roles from the user's map and from the channels' usual names."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..readers.capture import Capture, Channel

# A role's channel by name or index; None leaves an optional role out.
RoleMap = dict[str, str | int | None]

# Without case or punctuation. A name after a "|" counts only if no channel has one before it.
_USUAL = {
    "clk": "clk dck dclk sck sclk clock srclk shcp",
    "sdi": "sdi dai mosi copi sin ser | din datain di data ds si",
    "le": "le lat latch xlat stb strobe rclk stcp | load cs ncs csn ss",
    "oe": "oe noe oen oeb | en nen enn enb enable blank",
    "sdo": "sdo dao miso cipo sout | dout dataout do so",
    "row": "",
    "din": "din datain di | data sdi mosi",
}
_LISTED = 40


class Unsettled(LedtraceError):
    """The signals do not tell which channel has `role`. `places` are the candidates, if any."""

    def __init__(self, capture: Capture, role: str, places: list[int]) -> None:
        self.role = role
        self.places = places
        problem = f"no channel looks like {role}"
        if places:
            problem = f"{role} could be " + listing([capture.channels[place] for place in places])
        super().__init__(
            f"{problem}; choose with --map {role}=CHANNEL (channels: {listing(capture.channels)})"
        )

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


def parse_map(given: Mapping[str, str | int | None] | str, chip: Chip) -> RoleMap:
    """Take "clk=D0,sdi=D1" or a mapping, and check its roles."""
    pairs: list[tuple[str, str | int | None]] = []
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
        left_out = str(wanted).lower() == "none"
        if left_out and role in chip.roles:
            raise LedtraceError(f"{chip.id} cannot be decoded without {role}")
        roles[role] = None if left_out else wanted
    return roles


def listing(channels: Sequence[Channel]) -> str:
    shown = ", ".join(f"{channel.number}={channel.name[:60]}" for channel in channels[:_LISTED])
    return shown + (f" and {len(channels) - _LISTED} more" if len(channels) > _LISTED else "")


def find_channel(channels: Sequence[Channel], role: str, wanted: str | int) -> int:
    """The place of the channel with this name, or else this index."""
    text = str(wanted)
    by_name = (
        [place for place, c in enumerate(channels) if text in (c.name, c.path)],
        [place for place, c in enumerate(channels) if text.casefold() == c.name.casefold()],
    )
    by_index = [place for place, c in enumerate(channels) if text == str(c.number)]
    for places in (by_index,) if isinstance(wanted, int) else (*by_name, by_index):
        if len(places) == 1:
            return places[0]
        if places:
            same = listing([channels[place] for place in places])
            raise LedtraceError(f"{role}={text} could be any of {same}; give its index")
    raise LedtraceError(f"no channel {text!r} for {role}; the channels are {listing(channels)}")


def usual_channels(channels: Sequence[Channel], role: str, taken: set[int]) -> list[int]:
    """The places of the free channels that bear one of a role's usual names."""
    plain = [re.sub(r"[\W_]", "", channel.name.lower()) for channel in channels]
    for names in _USUAL[role].split("|"):
        found = [place for place, name in enumerate(plain) if name in names.split()]
        if found := [place for place in found if place not in taken]:
            return found
    return []
