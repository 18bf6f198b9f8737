"""The survey of a one-wire bus, with a chip's name or without."""

from ..core.chips import OneWireChip
from .one_wire import find_lines, identify
from .one_wire_facts import OneWireLines
from .one_wire_fit import one_wire_fit
from .opening import Opening
from .request import Request
from .result import Spare, SpareLine, Survey
from .stretch import Wiring, places
from .wiring import describe

_BUS = "one-wire"


def survey_strips(opening: Opening, named: Wiring, request: Request, chip: OneWireChip) -> Survey:
    """Of a capture that is known to have the bus. `named` is what the map and the names settle."""
    found, notes = find_lines(opening, named, request, chip)
    if "din" not in named:
        notes.append(_chosen(opening, found))
    for note in notes:
        opening.capture.note_once(note)
    return _survey(opening, found, named, request)


def survey_if_strips(opening: Opening, named: Wiring, request: Request) -> Survey | None:
    """Of a capture about which nothing is known; None if it shows no one-wire bus."""
    facts = identify(opening, named, request)
    if facts is None:
        return None
    survey = _survey(opening, facts.found, named, request)
    return survey._replace(fit=one_wire_fit(facts), one_wire=facts)


def _chosen(opening: Opening, found: OneWireLines) -> str:
    channels = opening.capture.channels
    note = "from the signals, chose " + describe(opening.capture, {"din": found.din})
    if unused := [place for place in opening.active if place not in found.din + found.dout]:
        note += "; left out " + ", ".join(channels[place].name for place in unused)
    return note + " (override with --map)"


def _survey(opening: Opening, found: OneWireLines, named: Wiring, request: Request) -> Survey:
    wiring = {"din": found.din}
    if found.dout:
        wiring["dout"] = found.dout
    reasons = {}
    for role, lines in wiring.items():
        for place in lines:
            if role in request.mapped:
                why = "--map says so"
            elif place in named.get(role, ()):
                why = "its name says so"
            else:
                why = found.reasons.get(place, "no other channel could be")
            reasons[place] = f"{role}, as {why}"
    spare = []
    for place in opening.lines:
        if place not in places(wiring):
            kind = _spare_kind(opening, found, place)
            spare.append(SpareLine(place, kind))
            if kind is not Spare.STILL:
                reasons[place] = "no role; " + found.reasons.get(place, "it carries no bits")
    return Survey(
        _BUS, wiring, request.negate, request.mapped, request.left_out, reasons, tuple(spare)
    )


def _spare_kind(opening: Opening, found: OneWireLines, place: int) -> Spare:
    if place in found.strips:
        return Spare.DATA
    if place in found.garbled:
        return Spare.GARBLED
    if place in found.reasons:  # it has the bits of a DIN, from before or after some chips
        return Spare.COPY
    return Spare.UNRELATED if len(opening.edges[place]) else Spare.STILL
