"""The names that boards and datasheets give their lines."""

import re
from collections.abc import Collection, Sequence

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
}
# These settle a role outright. With any other name, the signals still have their say.
_PLAINEST = (
    "clk dck dclk sck sclk clock srclk shcp sdi dai mosi copi sin ser din datain di data ds si"
    " le lat latch xlat stb strobe rclk stcp load cs ncs csn ss"
    " oe noe oen oeb en nen enn enb enable blank sdo dao miso cipo sout dout dataout do so"
)
_ROW_STEMS = ("row", "rowaddr", "rowsel", "addr", "address", "adr", "line")
_ROW_SERIES = [
    *([stem + bit for bit in bits] for stem in _ROW_STEMS for bits in ("abcdef", "012345")),
    ["row"],
    ["la", "lb", "lc", "ld"],
    list("abcdef"),
    *([stem + bit for bit in "012345"] for stem in ("ra", "a")),
]
_MOST_ROW_LINES = 5  # more are a processor's bus, or a select line for each row
_LANE = re.compile(r"d?([rgb])(\d*)|([rgb])d(\d+)")


def _plain(name: str) -> str:
    """A prime is kept where it tells a 74HC595's serial output from its last parallel one."""
    plain = re.sub(r"[\W_]", "", name.lower())
    return plain + "'" if plain in ("qh", "q7") and re.search("['’′`*]", name) else plain


def _plain_names(capture: Capture) -> list[str]:
    """Beside logic channels, an analog one is no copy of theirs, and its A0 is only a number."""
    plain = [_plain(channel.name) for channel in capture.channels]
    logic = {name for place, name in enumerate(plain) if not capture.is_analog(place)}
    unusable = logic and logic | {"a0", "a1"}
    return ["" if capture.is_analog(at) and x in unusable else x for at, x in enumerate(plain)]


def is_plainest(name: str) -> bool:
    return _plain(name) in _PLAINEST.split()


def usual_channels(capture: Capture, role: str, taken: Collection[int]) -> list[int]:
    """The places of the free channels that bear one of a role's usual names."""
    plain = _plain_names(capture)
    if {"r", "f", "h"} & set(plain):  # G is then green, or only a letter
        plain = ["" if name == "g" else name for name in plain]
    for tier in _USUAL.get(role, "").split("|"):
        names = tier.split()
        if found := [at for at, name in enumerate(plain) if name in names and at not in taken]:
            return found
    return []


def hub75_lanes(names: Sequence[str]) -> list[tuple[str, int]] | None:
    """Each data line's colour ("R", "G" or "B") and half of the panel (0 is the upper).

    None unless all are named as on a panel: R1 to B2, R0 to B1, or with no number, as DR and DG.
    """
    matches = [_LANE.fullmatch(_plain(name)) for name in names]
    lanes = [((m[1] or m[3]).upper(), m[2] or m[4] or "") for m in matches if m]
    if not lanes or len(set(lanes)) < len(names):
        return None
    for halves in ([""], ["1", "2"], ["0", "1"]):
        if all(number in halves for _, number in lanes):
            return [(colour, halves.index(number)) for colour, number in lanes]
    return None


def usual_lanes(capture: Capture, taken: Collection[int]) -> list[int]:
    """The free channels that are named as a panel's data lines, upper half and red first."""
    plain = _plain_names(capture)
    styles: dict[str, list[int]] = {}
    for place, name in enumerate(plain):
        if _LANE.fullmatch(name) and place not in taken and not (name == "b" and "a" in plain):
            styles.setdefault(re.sub(r"\d+", "0", re.sub("[rgb]", "r", name)), []).append(place)
    for places in sorted(styles.values(), key=len, reverse=True):
        lanes = hub75_lanes([plain[place] for place in places]) or []
        if any(colour == "R" for colour, _ in lanes):  # else G or B1 is likely something else
            order = [(half, "RGB".index(colour)) for colour, half in lanes]
            return [place for _, place in sorted(zip(order, places, strict=True))]
    return []


def usual_rows(capture: Capture, taken: Collection[int]) -> list[int]:
    """The channels that are named as the bits of a row address, from the lowest.

    Names that run on too far, or of which one has another role, only count the channels.
    """
    plain = _plain_names(capture)
    for names in _ROW_SERIES:
        length = next((n for n, name in enumerate(names) if plain.count(name) != 1), len(names))
        if 0 < length <= _MOST_ROW_LINES and not any(plain[place] in names for place in taken):
            if names[:length] != ["a0"]:  # alone, it is a pin of the controller
                return [plain.index(name) for name in names[:length]]
    return []
