"""The survey of a one-wire bus, with a chip's name or without."""

from ..readers.capture import Capture
from .names import TooManyChannels
from .one_wire import OneWireLines, find_lines, identify
from .one_wire_fit import one_wire_fit
from .opening import EDGES_WHEN_NAMED, Opening
from .request import Request
from .result import Spare, SpareLine, Survey
from .stretch import Wiring, places

_BUS = "one-wire"


def survey_strips(capture: Capture, named: Wiring, request: Request) -> tuple[Survey, Opening]:
    """Of a capture that is known to have the bus. `named` is what the map and the names settle."""
    if "din" in named:
        search = "din" not in request.mapped
        opening = Opening(capture, places(named), search, EDGES_WHEN_NAMED)
    else:
        opening = Opening(capture, places(named))
        if not opening.searched:
            raise TooManyChannels
    found = opening.settle(lambda _: find_lines(opening, named, request))
    if "din" not in named:
        capture.notes.append(_chosen(opening, found))
    return _survey(opening, found, named, request), opening


def survey_if_strips(opening: Opening, named: Wiring, request: Request) -> Survey | None:
    """Of a capture about which nothing is known; None if it shows no one-wire bus."""
    facts = identify(opening, named, request)
    if facts is None:
        return None
    survey = _survey(opening, facts.found, named, request)
    return survey._replace(fit=one_wire_fit(facts), one_wire=facts)


def _chosen(opening: Opening, found: OneWireLines) -> str:
    channels = opening.capture.channels
    note = f"from the signals, chose din={channels[found.din[0]].name}"
    if unused := [place for place in opening.active if place not in found.din + found.dout]:
        note += "; left out " + ", ".join(channels[place].name for place in unused)
    return note + " (override with --map)"


def _survey(opening: Opening, found: OneWireLines, named: Wiring, request: Request) -> Survey:
    wiring = {"din": found.din}
    if found.dout:
        wiring["dout"] = found.dout
    reasons = dict(found.reasons)
    for role, lines in wiring.items():
        how = "--map gives it" if role in request.mapped else "its name is a usual one for that"
        reasons |= {place: how for place in lines if place in named.get(role, ())}
    spare = []
    for place in opening.lines:
        if place not in places(wiring):
            kind = _spare_kind(opening, found, place)
            spare.append(SpareLine(place, kind))
            reasons.setdefault(place, "it never moves" if kind is Spare.STILL else "it has no bits")
    return Survey(
        _BUS, wiring, request.negate, request.mapped, request.left_out, reasons, tuple(spare)
    )


def _spare_kind(opening: Opening, found: OneWireLines, place: int) -> Spare:
    if place in found.strips:
        return Spare.DATA
    if place in found.reasons:  # it has the bits of a DIN, from before or after some chips
        return Spare.COPY
    return Spare.UNRELATED if len(opening.edges[place]) else Spare.STILL
