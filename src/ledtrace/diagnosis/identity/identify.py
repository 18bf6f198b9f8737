"""The bus, wiring and possible chips of a capture about which nothing is known."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ...core.chips import ONE_WIRE_CHIPS, SHIFT_CHIPS, Chip
from ...core.wording import duration, plural
from ...readers.capture import Capture
from ...survey import one_wire
from ...survey.names import RoleMap, Unsettled, Wanted, parse_map, parse_negate
from ...survey.opening import Opening
from ...survey.stretch import Wiring, places
from ...survey.usual import usual_channels
from ...survey.wiring import TOO_MANY, named_wiring, shift_finder, shift_wiring
from .identity import Identity
from .shift import shift_identity

__all__ = ["Identity", "identify"]

_SHIFT, _ONE_WIRE = SHIFT_CHIPS[0], ONE_WIRE_CHIPS[0]
_EITHER = Chip("a bus", "", ())
_EITHER.optional_roles = _SHIFT.roles + _SHIFT.optional_roles + _ONE_WIRE.roles
_EDGES_WHEN_NAMED = 50_000
_NEITHER = "no clock that a latch cuts into words, and no one-wire bits"


def identify(
    capture: Capture,
    roles: Mapping[str, Wanted] | str | None = None,
    negate: Iterable[str] | str | None = (),
) -> Identity:
    """Reads only the capture's opening. `roles` and `negate` are as --map and --negate."""
    given, negated = parse_map(roles or {}, _EITHER), parse_negate(negate or (), _EITHER)
    given = parse_map(given, _ONE_WIRE if "din" in given else _SHIFT)
    wire, bus = _named(capture, _ONE_WIRE, given), _named(capture, _SHIFT, given)
    settled = isinstance(bus, dict) and set(_SHIFT.roles) <= set(bus)
    named = {line for x in (wire, bus) if isinstance(x, dict) for line in places(x)}
    enough = {"enough": _EDGES_WHEN_NAMED} if settled or wire else {}
    # An SPI port may make one-wire bits on MOSI, but it has no OE.
    may_be_one_wire = wire is not None and not (isinstance(bus, dict) and settled and "oe" in bus)
    opening = Opening(capture, sorted(named), "din" not in given, **enough)

    def judge(opening: Opening) -> Identity:
        if facts := may_be_one_wire and one_wire.identify(opening):
            return _one_wire_identity(capture, facts)
        if isinstance(bus, Unsettled):
            raise bus
        if bus is None or not (settled or opening.searched):
            raise Unsettled(capture, "din", [])
        finder = shift_finder(opening, bus, 8, given, negated)._replace(strict=True)
        return shift_identity(finder, shift_wiring(finder, given), settled)

    try:
        return opening.settle(judge)
    except Unsettled as error:
        return Identity(why_not=_why_not(opening, error, "din" in given))


def _named(capture: Capture, chip: Chip, given: RoleMap) -> Wiring | Unsettled | None:
    """None if the map is for the other bus."""
    if not set(given) <= set(chip.roles + chip.optional_roles):
        return None
    try:
        return named_wiring(capture, chip, given)
    except Unsettled as error:
        return error


def _why_not(opening: Opening, error: Unsettled, one_wire_only: bool) -> str:
    if not (opening.searched or one_wire_only):
        return TOO_MANY
    if not any(map(len, opening.edges)):
        return "no channel moves"
    if error.places:
        return f"it may be a shift register, but {error}"
    why = "no one-wire bits on din" if one_wire_only else _NEITHER
    if not opening.capture.timebase:
        why += " (those are told by time: give --samplerate)"
    return why


def _one_wire_identity(capture: Capture, facts: one_wire.OneWireFacts) -> Identity:
    by_count = defaultdict(list)
    for chip, count in facts.fits:
        by_count[count].append(chip.id)
    found = Identity("one-wire", {"din": facts.lines}, [chip.id for chip, _ in facts.fits])
    found.bits = facts.bits
    found.options = {"invert": True} if facts.inverted else {}
    commonest = "ws2812b" in found.candidates or not found.candidates
    found.fallback = ("ws2812b" if commonest else found.candidates[0], {})
    if not facts.whole:  # a frame that may be cut rules nothing out
        found.candidates += [chip.id for chip in ONE_WIRE_CHIPS if chip.id not in found.candidates]
    elif len(by_count) == 1:
        (found.chips,) = by_count
    highs = [
        f"{duration(ns)} for a {bit}" for bit, ns in enumerate((facts.zero_ns, facts.one_ns)) if ns
    ]
    fits = [f"{plural(count, 'chip')} ({', '.join(ids)})" for count, ids in by_count.items()]
    chain = " or ".join(fits) or "no whole number of any known chip"
    found.facts = [
        ("Bits", "pulses of " + " and ".join(highs)),
        ("Chain", f"frames of {plural(facts.bits, 'bit')}, which is {chain}"),
        *(("Note", note) for note in facts.notes),
    ]
    if facts.bits % 24 == 0 and "sm16813ph" not in found.candidates:
        found.facts.append(("Note", "an sm16813ph would lack its gain word in such frames"))
    if facts.lines[0] in usual_channels(capture, "sdo", ()):
        note = "the channel is named as a chip's output, so chips count from the probe"
        found.facts.append(("Note", note))
    return found
