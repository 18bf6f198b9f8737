"""Which channels are a one-wire bus: the DIN of each strip, and probes on chips' DOUT.

Each channel is first judged by itself (`one_wire_line`). One that its neighbours show to be of a
shift bus is then dropped (`one_wire_rivals`), and one whose frames are the ends of another's is a
DOUT.
"""

from ..core.chips import OneWireChip
from ..core.wording import plural
from .line import most, nearly_all, since_last, usual
from .names import Unsettled
from .one_wire_facts import OneWireFacts, OneWireLines
from .one_wire_line import Lines, PulseLine, fitting_chips
from .one_wire_shape import PIXEL
from .opening import Opening
from .request import Request
from .stretch import Wiring
from .usual import Names

_FEWEST_EDGES = 32  # a gain word alone, as after a chain's last chip
_MOST_PASSED_ON = 0.99  # of DIN's pulses; a copy has all, but for those that the capture cuts
_PACE_LEEWAY = 0.1  # a chip passes bits on at the pace at which they come


def find_lines(
    opening: Opening, named: Wiring, request: Request, chip: OneWireChip | None = None
) -> tuple[OneWireLines, list[str]]:
    """In a capture that is known to have the bus. It comes with a note for each DOUT found."""
    din, dout = named.get("din"), named.get("dout", [])
    has_choices = len(opening.active) > 1 or (opening.growing and not din)
    lines = _read(opening, "din" in request.negate) if has_choices else {}
    if not din:
        taken = dout if "dout" in request.mapped or len(opening.active) > len(dout) else []
        din = _feeding_lines(opening, lines, taken, "din" in request.negate)
        if not din or (len(din) > 1 and not _are_all_meant(lines, din, request, chip)):
            raise Unsettled(opening.capture, "din", din)
    return _with_probes(opening, lines, din, dout, request)


def identify(
    opening: Opening, named: Wiring | None = None, request: Request | None = None
) -> OneWireFacts | None:
    """What the signal shows of a one-wire LED bus, if it shows one."""
    named, request = named or {}, request or Request({}, frozenset())
    is_given_inverted = "din" in request.negate
    lines, inverted = _read(opening, is_given_inverted), is_given_inverted
    shown = _shown(opening, lines) or _named_and_likely(opening, lines, named, request)
    if not shown:
        lines, inverted = _read(opening, not inverted), not inverted
        shown = [place for place in _shown(opening, lines) if _is_inverted_strip(lines[place])]
    if not shown:
        return None
    dout = named.get("dout", [])
    din = _unrepeated(lines, [place for place in shown if place not in dout] or shown)
    if "din" in request.mapped:
        din = named["din"]
    elif named.get("din") and not set(named["din"]) & set(shown):
        din = sorted(din + [place for place in named["din"] if place in lines])
    found, notes = _with_probes(opening, lines, din, dout, request)
    strips = [lines[place] for place in din if place in shown] or [lines[shown[0]]]
    return _facts(found, strips, inverted, notes)


def _facts(
    found: OneWireLines, strips: list[PulseLine], inverted: bool, notes: list[str]
) -> OneWireFacts:
    first = strips[0]
    if inverted:
        notes.append("the line idles high and its bits are lows, so it is inverted: give --invert")
    if not first.is_whole:
        notes.append("no frame has a reset on both sides, so the chain may be longer")
    reset = first.pulses.usual_reset(first.frames.reset)
    return OneWireFacts(
        found,
        inverted,
        first.threshold.zero_ns,
        first.threshold.one_ns,
        first.threshold.ns,
        first.bits,
        first.is_whole,
        None if reset is None else first.pulses.timebase.ns(reset),
        _best_fits(strips, found.taken_bits),
        notes,
    )


def _best_fits(strips: list[PulseLine], taken_bits: list[int]) -> list[tuple[OneWireChip, int]]:
    """The chips that fit the frames that repeat, and if any do, the first frame too.

    Firmware often begins by clearing more pixels than it uses. A later odd frame may be a mistake.
    """
    fits = fitting_chips(strips[0].bits)
    meant = [bits for strip in strips for bits in strip.meant_lengths()]
    first = [bits for strip in strips for bits in strip.first_lengths()]
    for lengths in (meant + first, meant):
        found = [
            (chip, count)
            for chip, count in fits
            if all(map(chip.chain_length, lengths))
            and all(taken % chip.pixel_bits == 0 for taken in taken_bits)
        ]
        if found:
            return found
    return fits


def _read(opening: Opening, inverted: bool) -> Lines:
    timebase = opening.capture.timebase
    if timebase is None:
        return {}
    return {
        place: PulseLine(
            opening.line(place).inverted(inverted), opening.start, opening.end, timebase
        )
        for place in opening.active
        if len(opening.edges[place]) >= _FEWEST_EDGES
    }


# Which lines carry bits.


def _shown(opening: Opening, lines: Lines) -> list[int]:
    """The lines whose signal shows the bus."""
    return _unclocked(opening, lines, [x for x, line in lines.items() if line.shows_bits()])


def _is_inverted_strip(line: PulseLine) -> bool:
    """Many buses idle high and send bits as lows of two widths, such as Dallas 1-Wire and SWIM."""
    return not line.is_slow() and bool(fitting_chips(line.bits))


def _likely(opening: Opening, lines: Lines) -> list[int]:
    """The lines that may be the bus, if something else says that there is one."""
    return _unclocked(opening, lines, [x for x, line in lines.items() if line.may_be_bits()])


def _unclocked(opening: Opening, lines: Lines, places: list[int]) -> list[int]:
    """Less those of a shift bus. Only a name or another line can show that."""
    names = Names.of(opening.capture)
    if not places or (len(opening.active) == 1 and not names.of_role("clk")):
        return places
    from .one_wire_rivals import Neighbours  # a lone strip starts quicker without it

    neighbours = Neighbours(opening.signals(opening.active), lines, names)
    return [place for place in places if not neighbours.give_away(place)]


def _named_and_likely(opening: Opening, lines: Lines, named: Wiring, request: Request) -> list[int]:
    """DIN is also a name for a shift register's data, so it counts only with no other line."""
    roles = named.get("din", []) + named.get("dout", [])
    if "din" not in request.mapped and not set(opening.active) <= set(roles):
        return []
    return [place for place in _likely(opening, lines) if place in named.get("din", ())]


def _feeding_lines(opening: Opening, lines: Lines, taken: list[int], inverted: bool) -> list[int]:
    """The channels that may each feed a chain."""
    free = [place for place in opening.active if place not in taken]
    if len(opening.edges) == 1:
        return [0]
    if len(free) == 1 and not opening.growing:
        return free
    found = _shown(opening, lines)
    if not found:  # a line of the wrong sense is still the one meant, and decoding it says so
        found = _shown(opening, _read(opening, not inverted)) or _likely(opening, lines)
    return _unrepeated(lines, [place for place in found if place in free] or found)


def _are_all_meant(
    lines: Lines, din: list[int], request: Request, chip: OneWireChip | None
) -> bool:
    """Not if one of them is plainly a strip of other chips, or may be no strip at all."""
    for line in (lines[place] for place in din):
        fitting = [each.id for each, _ in fitting_chips(line.bits)]
        is_of_others = line.is_whole and fitting and chip and chip.id not in fitting
        if is_of_others or not line.shows_bits():
            return False
    return request.every_strip


# Which lines repeat others.


def _unrepeated(lines: Lines, places: list[int]) -> list[int]:
    """Less each line that is a chip's DOUT further along another."""
    return [
        place
        for place in places
        if not any(_is_behind(lines[place], lines[other]) for other in places if other != place)
    ]


def _is_behind(line: PulseLine, source: PulseLine) -> bool:
    return bool(line.bits_behind(source)) or _is_garbled_dout(line, source)


def _is_garbled_dout(line: PulseLine, source: PulseLine) -> bool:
    """Whether its frames are no chain's, and begin late in the source's, as after a bad chip.

    Strips that are sent side by side begin together.
    """
    if line.has_like_frames() or not _keeps_the_beat(line, source):
        return False
    starts = line.pulses.rises[line.frames.firsts]
    late = since_last(starts, source.pulses.rises[source.frames.firsts])
    return most(late >= PIXEL / 2 * source.period)


def _with_probes(
    opening: Opening, lines: Lines, din: list[int], named_dout: list[int], request: Request
) -> tuple[OneWireLines, list[str]]:
    """Give the other channels their roles, and a note for each DOUT that its signal shows."""
    names = [channel.name for channel in opening.capture.channels]
    dout = [place for place in named_dout if place not in din]
    reasons = {place: "its pulses are one-wire bits" for place in din if place in lines}
    others = [place for place in lines if place not in din and not lines[place].is_spikes()]
    if "din" in request.negate and others:  # the inverter comes before the chips
        lines = lines | {place: x for place, x in _read(opening, False).items() if place in others}
    notes, taken_bits = [], []
    for place in others:
        for source in filter(lines.__contains__, din):
            if lost := lines[place].bits_behind(lines[source]):
                reasons[place] = f"it repeats {names[source]} less {_taken(lost, lines[source])}"
                taken_bits.append(lost)
                notes.append(names[place] + reasons[place].removeprefix("it"))
                if "dout" not in request.roles and place not in dout:
                    dout.append(place)
                break
            if lines[place].is_copy_of(lines[source]):
                reasons[place] = f"it is a copy of {names[source]}"
            elif lines[source].bits_behind(lines[place]):
                reasons[place] = f"it feeds the chips before {names[source]}"
    sources = [lines[place] for place in din if place in lines]
    strips = [place for place in _shown(opening, lines) if place not in [*reasons, *din, *dout]]
    strips = [x for x in strips if not any(_is_garbled_dout(lines[x], each) for each in sources)]
    reasons |= dict.fromkeys(strips, "it carries the bits of another strip")
    rest = [place for place in others if place not in [*reasons, *dout]]
    garbled = [x for x in rest if any(_keeps_the_beat(lines[x], source) for source in sources)]
    reasons |= dict.fromkeys(garbled, "it keeps DIN's beat, but does not repeat its frames")
    return OneWireLines(din, dout, strips, garbled, reasons, taken_bits), notes


def _keeps_the_beat(line: PulseLine, source: PulseLine) -> bool:
    """Whether it has fewer pulses than the source, at that one's pace and while that one sends."""
    rises, sent = line.pulses.rises, source.pulses.rises
    sample = line.pulses.timebase.slack
    if not 0 < len(rises) < _MOST_PASSED_ON * len(sent):
        return False
    if abs(line.period - source.period) > _PACE_LEEWAY * source.period + sample:
        return False
    if usual(line.pulses.lows) <= sample:  # they are spikes on a line that idles high
        return False
    return nearly_all(since_last(rises, sent) <= source.period)


def _taken(lost: int, source: PulseLine) -> str:
    """What the chips before a probe have taken, in words."""
    sizes = [chip.pixel_bits for chip, _ in fitting_chips(source.bits)]
    size = next((size for size in sizes if lost % size == 0), PIXEL)
    pixels = max(round(lost / size), 1)
    count = "one pixel" if pixels == 1 else plural(pixels, "pixel")
    return f"{count}, so it is the DOUT of chip {pixels - 1}"
