"""Usual names behind a prefix or a scope, as simulators write them: panel_clk, tb.dut.lat.

A design has many clocks and much data. The bus is the family of names that share a prefix, and
among which are a clock, a latch and data.
"""

from collections import defaultdict

from ..readers.capture import Capture
from ..readers.rows import MAX_LINES
from .usual import Names, splits, tier_of

_CHIP_SELECT_TIER = 2  # of LE's names; any SPI device has such a line
_STRIP_WORDS = ("led", "ws281", "sk68", "sm16", "pixel", "strip")


def scope_of(capture: Capture, place: int) -> str:
    return capture.channels[place].path.rpartition(".")[0]


def _leaf(capture: Capture, place: int) -> str:
    """A channel's name less its scope."""
    channel = capture.channels[place]
    return channel.path.rpartition(".")[2] if channel.path else channel.name


def shift_families(capture: Capture) -> list[Names]:
    """The families that name most of a shift bus, and of those the ones in the outermost scope."""
    families: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for place in range(len(capture.channels)):
        for prefix, stem in splits(_leaf(capture, place)):
            if not prefix.endswith("row"):  # ROW_CLK and ROW_DATA are the rows' own register
                families[scope_of(capture, place), prefix].setdefault(place, stem)
    ranks = {}
    for (scope, prefix), plain in families.items():
        if len(plain) > 1:
            names = Names(plain, ".".join(filter(None, (scope, prefix))))
            if roles := _roles_named(capture, names):
                ranks[names] = (roles, -scope.count("."))
    best = max(ranks.values(), default=None)
    return [names for names, rank in ranks.items() if rank == best]


def _roles_named(capture: Capture, names: Names) -> int:
    """0 unless they include all three that a shift bus needs."""
    latches = names.of_role("le")
    if not (names.of_role("clk") and latches and (names.of_role("sdi") or names.lanes())):
        return 0
    is_chip_select = tier_of(names.plain[latches[0]], "le") == _CHIP_SELECT_TIER
    if is_chip_select and len(capture.channels) <= MAX_LINES:  # the signals can tell better
        return 0
    optional = [names.of_role("oe"), names.of_role("sdo"), names.rows(), names.lanes()]
    return len([found for found in optional if found]) + (2 if is_chip_select else 3)


def shortlist(capture: Capture) -> list[int]:
    """Of too many channels to search, those whose names suggest LEDs, or else any such bus."""
    suggestive, usual = [], []
    for place, channel in enumerate(capture.channels):
        stems = [split.stem for split in splits(_leaf(capture, place))]
        has_a_role = any(
            tier_of(stem, role) is not None
            for stem in stems
            for role in ("clk", "sdi", "le", "oe", "sdo")
        )
        if has_a_role:
            usual.append(place)
        if any(word in (channel.path or channel.name).lower() for word in _STRIP_WORDS):
            suggestive.append(place)
    both = sorted(set(suggestive) & set(usual))
    for places in (sorted({*suggestive, *usual}), suggestive, usual, both):
        if 0 < len(places) <= MAX_LINES:
            return places
    return []


def neighbours(capture: Capture, wired: list[int], prefix: str) -> list[int]:
    """The channels that could be pins beside the wired ones, and not a design's inner nets."""
    if len(capture.channels) > MAX_LINES and not prefix:
        return wired
    scopes = {scope_of(capture, place) for place in wired}
    found = [x for x in range(len(capture.channels)) if scope_of(capture, x) in scopes]
    if prefix and any(scopes):
        start = "".join(filter(str.isalnum, prefix.lower()))
        paths = {place: capture.channels[place].path.lower() for place in found}
        found = [x for x in found if "".join(filter(str.isalnum, paths[x])).startswith(start)]
    found = sorted({*found, *wired})
    return found if len(found) <= MAX_LINES else wired
