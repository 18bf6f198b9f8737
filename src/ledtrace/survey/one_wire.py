"""Finding return-to-zero lines among unnamed channels."""

from typing import NamedTuple

from ..core.chips import OneWireChip
from ..core.wording import plural
from .names import Unsettled
from .one_wire_line import PulseLine, fitting_chips
from .opening import Opening


class OneWireFacts(NamedTuple):
    """`lines` are the places of the channels that feed a chain; the rest is about the first.

    `zero_ns` or `one_ns` is None if no such bit was sent. `bits` is the usual frame's length, and
    `whole` says that resets were seen on both its sides. `fits` has each chip whose frames can be
    so long, with the chain's length.
    """

    lines: list[int]
    inverted: bool
    zero_ns: float | None
    one_ns: float | None
    threshold_ns: float
    bits: int
    whole: bool
    fits: list[tuple[OneWireChip, int]]
    notes: list[str]


def _lines(opening: Opening, inverted: bool) -> list[PulseLine]:
    if opening.capture.timebase is None:
        return []
    busy = [place for place in opening.active if len(opening.edges[place]) >= 32]
    return [PulseLine(opening, place, inverted) for place in busy]


def _shown(opening: Opening, lines: list[PulseLine]) -> list[PulseLine]:
    """The lines whose signal shows the bus."""
    found = [line for line in lines if line.shows_bits() or line.shows_blanks()]
    return [
        line
        for line in found
        if line.is_plain() or not any(_clocks(opening, line, other) for other in opening.active)
    ]


def _clocks(opening: Opening, line: PulseLine, other: int) -> bool:
    """Whether another channel moves amid this line's pulses, at most once each, as data does."""
    edges = opening.edges[other]
    edges = edges[(edges > line.rises[0]) & (edges < line.falls[-1])]
    amid = line.rises[line.rises.searchsorted(edges).clip(max=len(line.rises) - 1)] - edges
    return 3 < len(edges) <= len(line.rises) and bool((amid < 2 * line.period).mean() > 0.5)


def _without_repeats(opening: Opening, lines: list[PulseLine]) -> tuple[list[PulseLine], list[str]]:
    """Leave out each line that is a chip's DOUT further along another, and say so."""
    names = [channel.name for channel in opening.capture.channels]
    kept: list[PulseLine] = []
    notes = []
    for line in sorted(lines, key=lambda line: -line.bits):
        source = next((other for other in kept if line.pixels_behind(other)), None)
        if source:
            pixels = line.pixels_behind(source)
            notes.append(
                f"{names[line.place]} repeats {names[source.place]} less "
                f"{'one pixel' if pixels == 1 else plural(pixels, 'pixel')}, "
                f"so it is the DOUT of chip {pixels - 1}"
            )
        else:
            kept.append(line)
    return sorted(kept, key=lambda line: line.place), notes


def identify(opening: Opening) -> OneWireFacts | None:
    """What the signal shows of a one-wire LED bus, if it shows one."""
    found = _shown(opening, _lines(opening, False))
    # Slow, inverted bits are what Dallas 1-Wire sends.
    found = found or [x for x in _shown(opening, _lines(opening, True)) if not x.is_slow()]
    if not found:
        return None
    lines, notes = _without_repeats(opening, found)
    first = lines[0]
    if first.inverted:
        notes.append("the line idles high and its bits are lows, so it is inverted: give --invert")
    if not first.whole:
        notes.append("no frame has a reset on both sides, so the chain may be longer")
    return OneWireFacts(
        [line.place for line in lines],
        first.inverted,
        first.threshold.zero_ns,
        first.threshold.one_ns,
        first.threshold.ns,
        first.bits,
        first.whole,
        fitting_chips(first.bits),
        notes,
    )


def find_din(opening: Opening, invert: bool) -> int:
    """The one channel that feeds a chain. What is said of the others joins the capture's notes."""
    if len(opening.edges) == 1:
        return 0
    if len(opening.active) == 1 and not opening.growing:
        return opening.active[0]
    lines = _lines(opening, invert)
    # A line of the wrong sense is still the one meant, and decoding it advises the cure.
    found = (
        _shown(opening, lines)
        or _shown(opening, _lines(opening, not invert))
        or [line for line in lines if line.may_be_bits()]
    )
    found, notes = _without_repeats(opening, found)
    if len(found) != 1:
        raise Unsettled(opening.capture, "din", [line.place for line in found])
    opening.capture.notes += notes
    return found[0].place
