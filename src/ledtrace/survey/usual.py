"""The names that boards and datasheets give their lines."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ..readers.capture import Capture

# Without case or punctuation. A name after a "|" counts only if no channel has one before it.
_USUAL = {
    "clk": "clk dck dclk sck sclk clock srclk shcp | srck shclk shiftclk shiftclock clkin cki",
    "sdi": "sdi dai mosi copi sin ser | din datain di data ds si | serin serialin sdin sdata",
    "le": "le lat latch xlat stb strobe rclk stcp"
    " | rck stclk latchclk latchclock latchpin | load cs ncs csn ss",
    "oe": "oe noe oen oeb | en nen enn enb enable blank | ng gn gbar oebar outputenable g",
    "sdo": "sdo dao miso cipo sout | dout dataout do so | q7s qhs qh' q7' serout serialout sdout",
    "din": "din datain di | data sdi mosi",
    "dout": "dout dataout do | sdo sout",
}
_TIERS = {role: [tier.split() for tier in names.split("|")] for role, names in _USUAL.items()}
# These may mean something else, so the signals still have their say.
_RARER = (
    "srck shclk shiftclk shiftclock clkin cki serin serialin sdin sdata rck stclk latchclk"
    " latchclock latchpin ng gn gbar oebar outputenable g q7s qhs qh' q7' serout serialout sdout"
).split()
_OF_ANY_DEVICE = ("load", "cs", "ncs", "csn", "ss")
_DEBUG_PIN = re.compile("debug|dbg|trig|heartbeat|toggle")  # anywhere in the name

_ADDRESS_STEMS = ("rowaddr", "rowsel", "addr", "address", "adr", "line")
_MOST_ADDRESS_LINES = 5  # more are a processor's bus
_SELECT_STEMS = ("dig", "digit", "com", "scan")
_MOST_SELECT_LINES = 16
_NUMBERINGS = (range(_MOST_SELECT_LINES + 1), range(1, _MOST_SELECT_LINES + 2))


class _RowNames(NamedTuple):
    """Row lines have the first few of these `names`, and at `most` so many."""

    names: list[str]
    most: int = _MOST_ADDRESS_LINES


def _series(stem: str, bits: Sequence[object], most: int = _MOST_ADDRESS_LINES) -> _RowNames:
    return _RowNames([f"{stem}{bit}" for bit in bits], most)


_ROW_NAMES = [
    _series("row", "abcdef"),
    *(_series("row", bits, _MOST_SELECT_LINES) for bits in _NUMBERINGS),
    *(_series(stem, bits) for stem in _ADDRESS_STEMS for bits in ("abcdef", "012345")),
    *(_RowNames(["rowclk", data]) for data in ("rowdata", "rowdat", "rowdin", "rowsdi")),
    _RowNames(["row"]),
    *(_series(stem, bits, _MOST_SELECT_LINES) for stem in _SELECT_STEMS for bits in _NUMBERINGS),
    _series("l", "abcd"),
    _series("", "abcdef"),
    _series("ra", "012345"),
    _series("a", "012345"),
]
_PORT_SUFFIXES = ("o", "out", "i", "in", "io", "pin", "pad", "reg")  # as in clk_o
_MOST_STEM_WORDS = 3  # as in row_addr[0]
# One line of such a name chooses between two rows. A lone A0 is a pin of the controller.
_ALONE = {"row", "la", "a", "ra0"} | {f"{x}{bit}" for x in ("row", *_ADDRESS_STEMS) for bit in "a0"}
_LANE = re.compile(r"d?([rgb])(\d*)|([rgb])d(\d+)")
_ALL_NAMES = {name for tiers in _TIERS.values() for tier in tiers for name in tier}
_ALL_NAMES |= {name for series in _ROW_NAMES for name in series.names}


def plain_name(name: str) -> str:
    """A prime is kept where it tells a 74HC595's serial output from its last parallel one."""
    plain = re.sub(r"[\W_]", "", name.lower())
    if plain in ("qh", "q7") and re.search("['’′`*]", name):
        return plain + "'"
    return plain


def is_usual(plain: str) -> bool:
    """Whether some role has that name."""
    return plain in _ALL_NAMES or bool(_LANE.fullmatch(plain))


class Split(NamedTuple):
    """A name such as panel_oe_n, as a `prefix` and the usual name that is its `stem`."""

    prefix: str
    stem: str


def splits(name: str) -> Iterator[Split]:
    """Each way in which a name ends in a usual one, the longest first."""
    words = re.findall(r"[^\W_]+", name.lower())
    if len(words) > 1 and words[-1] in _PORT_SUFFIXES and not is_usual("".join(words[-2:])):
        words.pop()
    for first in range(max(len(words) - _MOST_STEM_WORDS, 0), len(words)):
        if is_usual(stem := "".join(words[first:])):
            yield Split("_".join(words[:first]), stem)


def tier_of(plain: str, role: str) -> int | None:
    """0 for the role's surest names, and None for one that is not its name at all."""
    return next((n for n, tier in enumerate(_TIERS.get(role, ())) if plain in tier), None)


class Names:
    """The `plain` names of some channels, by place. They may have lost a `prefix`."""

    def __init__(self, plain: dict[int, str], prefix: str = "") -> None:
        self.plain = plain
        self.prefix = prefix

    @classmethod
    def of(cls, capture: Capture) -> "Names":
        """Beside logic channels, an analog one is a copy of theirs, and its A0 only a number."""
        plain = {place: plain_name(channel.name) for place, channel in enumerate(capture.channels)}
        logic = {name for place, name in plain.items() if not capture.is_analog(place)}
        unusable = logic | {"a0", "a1"} if logic else set()
        for place, name in list(plain.items()):
            if capture.is_analog(place) and name in unusable:
                del plain[place]
        return cls(plain)

    def is_sure(self, place: int) -> bool:
        """Whether a channel's name settles its role outright."""
        name = self.plain.get(place, "")
        return name not in _RARER and not _LANE.fullmatch(name)

    def is_a_latch(self, place: int) -> bool:
        """Whether a channel has a name of LE that other SPI devices' pins do not."""
        name = self.plain.get(place, "")
        return tier_of(name, "le") is not None and name not in _OF_ANY_DEVICE

    def is_a_debug_pin(self, place: int) -> bool:
        return bool(_DEBUG_PIN.search(self.plain.get(place, "")))

    def of_role(self, role: str, taken: Collection[int] = ()) -> list[int]:
        """The free channels that bear one of a role's usual names."""
        free = {place: name for place, name in self.plain.items() if place not in taken}
        if {"r", "f", "h"} & set(self.plain.values()):  # G is then green, or only a letter
            free = {place: name for place, name in free.items() if name != "g"}
        for tier in _TIERS.get(role, ()):
            if found := [place for place, name in free.items() if name in tier]:
                return found
        return []

    def numbered(self, role: str) -> dict[int, int]:
        """The channels that have one of a role's names and a number, by that number."""
        found = {}
        for place, name in self.plain.items():
            match = re.fullmatch(r"([a-z]+)([0-9]{1,3})", name)
            if match and tier_of(match[1], role) is not None:
                found[int(match[2])] = place
        return found

    def lanes(self, taken: Collection[int] = ()) -> list[int]:
        """The free channels that are named as a panel's data lines, upper half and red first."""
        b_is_an_address = "a" in self.plain.values()
        by_style: dict[str, list[int]] = {}
        for place, name in self.plain.items():
            if _LANE.fullmatch(name) and place not in taken:
                if not (name == "b" and b_is_an_address):
                    style = re.sub(r"\d+", "0", re.sub("[gb]", "r", name))  # R1 and B2 are "r0"
                    by_style.setdefault(style, []).append(place)
        for places in sorted(by_style.values(), key=len, reverse=True):
            lanes = _lanes_of([self.plain[place] for place in places]) or []
            if any(colour == "R" for colour, _ in lanes):  # else G or B1 is likely something else
                order = [(half, "RGB".index(colour)) for colour, half in lanes]
                return [place for _, place in sorted(zip(order, places, strict=True))]
        return []

    def rows(self, taken: Collection[int] = ()) -> list[int]:
        """The channels that are named as row lines, from the lowest.

        Names that run on too far, or of which one has another role, only count the channels.
        """
        by_name: dict[str, list[int]] = {}
        for place, name in self.plain.items():
            by_name.setdefault(name, []).append(place)
        for names, most in _ROW_NAMES:
            run = []
            for name in names:
                if len(by_name.get(name, ())) != 1:
                    break
                run.append(by_name[name][0])
            has_other_role = any(self.plain.get(place) in names for place in taken)
            if names[0] == "a" and len(run) == 1 and "b" not in by_name:
                run += by_name.get("c", [])[:1]  # the clock and data of a row shift register
            is_lone_pin = len(run) == 1 and names[0] not in _ALONE
            if 0 < len(run) <= most and not has_other_role and not is_lone_pin:
                return run
        return []


def usual_channels(capture: Capture, role: str, taken: Collection[int]) -> list[int]:
    return Names.of(capture).of_role(role, taken)


def hub75_lanes(names: Sequence[str]) -> list[tuple[str, int]] | None:
    """Each data line's colour ("R", "G" or "B") and half of the panel (0 is the upper).

    None unless all are named as on a panel: R1 to B2, R0 to B1, or with no number, as DR and DG.
    They may have a prefix or a scope, as panel_r0 has.
    """
    stems = [next((x.stem for x in splits(name) if _LANE.fullmatch(x.stem)), "") for name in names]
    return _lanes_of([plain_name(name) for name in names]) or _lanes_of(stems)


def _lanes_of(plain: Sequence[str]) -> list[tuple[str, int]] | None:
    matches = [_LANE.fullmatch(name) for name in plain]
    lanes = [((m[1] or m[3]).upper(), m[2] or m[4] or "") for m in matches if m]
    if not lanes or len(set(lanes)) < len(plain):
        return None
    for halves in ([""], ["1", "2"], ["0", "1"]):
        if all(number in halves for _, number in lanes):
            return [(colour, halves.index(number)) for colour, number in lanes]
    return None
