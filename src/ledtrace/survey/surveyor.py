"""The survey: one look at a capture's opening, which gives one `Survey`.

A role is settled by the user's map, else by a usual name, else by what the signals do. With a
chip, the bus is known and only the wiring is sought. With none, both buses are tried, and the
survey also says which chips fit. Only the bus in hand is imported, which is a quicker start.
"""

from contextlib import suppress
from typing import NamedTuple

from ..core.chips import Chip
from ..core.settings import OneWireSettings, ShiftSettings
from ..readers.capture import Capture
from ..readers.rows import MAX_LINES
from .fit import shift_fit
from .names import TooManyChannels, Unsettled
from .opening import EDGES_WHEN_NAMED, EDGES_WHEN_SEARCHED, Opening
from .other_chain import with_other_chain
from .prefixes import neighbours, shortlist
from .request import ANY_ONE_WIRE, ANY_SHIFT, Request
from .result import NoBus, Rival, Spare, SpareLine, Survey
from .stretch import places
from .wiring import Named, named_wiring

_NEITHER = "no clock that a latch cuts into words, and no one-wire bits"


class Surveyed(NamedTuple):
    """The `opening` holds what was read, so that decoding need not read it again."""

    survey: Survey
    opening: Opening


def survey_capture(
    capture: Capture,
    settings: ShiftSettings | OneWireSettings | None,
    request: Request,
    row_driver: str | None = None,
) -> Surveyed:
    """Raises Unsettled if the user must choose a channel, or NoBus without `settings`.

    `row_driver` is the kind that the user names, if any.
    """
    surveyor = _Surveyor(capture, settings, request)
    opening = surveyor.open()
    try:
        survey = opening.settle(surveyor.judge)
    except Unsettled as error:
        if len(capture.channels) > MAX_LINES and not error.places and not surveyor.is_named():
            raise TooManyChannels from None
        if settings is None:
            raise NoBus(_why_no_bus(opening, request, error)) from None
        raise
    if survey.bus == "shift":
        from .shift.panel import with_panel_facts

        survey = with_panel_facts(survey, opening, row_driver, settings.chip if settings else None)
    if survey.bus == "shift" or settings is None:  # a one-wire chip's name leaves chains out
        survey = with_other_chain(survey, opening)
    if survey.shift:
        survey = survey._replace(fit=shift_fit(survey.shift, opening.whole, survey.own_memory))
    return Surveyed(survey, opening)


class _Surveyor:
    def __init__(
        self, capture: Capture, settings: ShiftSettings | OneWireSettings | None, request: Request
    ) -> None:
        self._capture = capture
        self._settings = settings
        self._request = request
        self._named: dict[Chip, Named] = {}  # for each bus that it may be
        if settings:
            chip: Chip = ANY_SHIFT if isinstance(settings, ShiftSettings) else ANY_ONE_WIRE
            self._named[chip] = named_wiring(capture, chip, request)
            return
        for chip in filter(request.suits, (ANY_ONE_WIRE, ANY_SHIFT)):
            with suppress(Unsettled):  # the signals may still show the other bus
                self._named[chip] = named_wiring(capture, chip, request)

    def is_named(self) -> bool:
        return any(named.has(chip) for chip, named in self._named.items())

    def open(self) -> Opening:
        """Read the lines that have a role, and all that could get one or must be accounted for."""
        known = self._known_lines()
        others = self._lines_to_search(known)
        if len({*known, *others}) > MAX_LINES:
            others = []
        enough = EDGES_WHEN_NAMED if self.is_named() else EDGES_WHEN_SEARCHED
        return Opening(self._capture, known, others, enough)

    def _known_lines(self) -> list[int]:
        known: set[int] = set()
        for named in self._named.values():
            known.update(places(named.wiring), named.clocks)
        shift = self._named_shift_bus()
        if shift and "row" not in self._request.roles:
            known.update(shift.names.rows(known))
        return sorted(known)

    def _lines_to_search(self, known: list[int]) -> list[int]:
        """All, unless the capture is the dump of a whole design."""
        capture = self._capture
        if len(capture.channels) <= MAX_LINES:
            return list(range(len(capture.channels)))
        if shift := self._named_shift_bus():
            return neighbours(capture, known, shift.names.prefix)
        is_settled = "din" in self._request.mapped or (self._settings and self.is_named())
        return [] if is_settled else shortlist(capture)

    def _named_shift_bus(self) -> Named | None:
        """If the map and the names give all that one needs."""
        named = self._named.get(ANY_SHIFT)
        return named if named and named.has(ANY_SHIFT) else None

    def judge(self, opening: Opening) -> Survey:
        try:
            return self._of_its_bus(opening)
        except Unsettled as error:
            if not self._take_numbered_lanes(error):
                raise
        return self._of_its_bus(opening)

    def _take_numbered_lanes(self, error: Unsettled) -> bool:
        """Where several lines carry data, names such as SDI1 and SDI2 say that all are meant."""
        chip: Chip = ANY_SHIFT if error.role == "sdi" else ANY_ONE_WIRE
        if error.role not in ("sdi", "din") or len(error.places) < 2 or chip not in self._named:
            return False
        named = self._named[chip].with_numbered_lanes(error.role, error.places, self._request)
        if named:
            self._named[chip] = named
        return bool(named)

    def _of_its_bus(self, opening: Opening) -> Survey:
        settings = self._settings
        if isinstance(settings, ShiftSettings):
            return self._shift(opening, settings)
        if isinstance(settings, OneWireSettings):
            return self._one_wire(opening, settings)
        return self._any_bus(opening)

    def _any_bus(self, opening: Opening) -> Survey:
        """One wire comes first, as an SPI port may make its bits, unless a shift bus has more."""
        shift = None
        if len(opening.active) > len(ANY_SHIFT.roles):
            with suppress(Unsettled):
                shift = self._any_shift(opening)
        if shift and "oe" in shift.wiring and set(opening.active) <= set(places(shift.wiring)):
            return shift
        strips = self._any_one_wire(opening)
        if shift and (not strips or _explains_more(shift, strips)):
            return shift
        if shift and strips and _is_a_bus_beside(shift, strips):
            return _with_strips_as_spare(shift, strips)
        return strips or self._any_shift(opening)

    def _shift(self, opening: Opening, settings: ShiftSettings | None) -> Survey:
        from .shift.survey import ShiftSurveyor

        named = self._named.get(ANY_SHIFT) or named_wiring(self._capture, ANY_SHIFT, self._request)
        return ShiftSurveyor(opening, named, self._request, settings).survey()

    def _any_shift(self, opening: Opening) -> Survey:
        if not self._request.suits(ANY_SHIFT):
            raise Unsettled(self._capture, "din", [])
        return self._shift(opening, None)

    def _one_wire(self, opening: Opening, settings: OneWireSettings) -> Survey:
        from .one_wire_survey import survey_strips

        named = self._named[ANY_ONE_WIRE].wiring
        return survey_strips(opening, named, self._request, settings.chip)

    def _any_one_wire(self, opening: Opening) -> Survey | None:
        shift = self._named_shift_bus()
        if shift and "oe" in shift.wiring:  # an SPI port that makes one-wire bits has none
            return None
        if not self._request.suits(ANY_ONE_WIRE):
            return None
        from .one_wire_survey import survey_if_strips

        named = self._named.get(ANY_ONE_WIRE)
        return survey_if_strips(opening, named.wiring if named else {}, self._request)


def _explains_more(shift: Survey, strips: Survey) -> bool:
    """A clock, a latch, or one word sent over and over, can look like one-wire bits.

    But an SPI port that does make such bits has them on its data line, with no OE and no chain.
    """
    din, wiring = strips.wiring["din"][0], shift.wiring
    if shift.misfit or din not in places(wiring):
        return False
    has_a_chain = bool(shift.shift and shift.shift.sdo_delay)
    return "oe" in wiring or has_a_chain or ("sdo" in wiring and din not in wiring["sdi"])


def _is_a_bus_beside(shift: Survey, strips: Survey) -> bool:
    """Whether other lines make a chain of LED drivers, and not just any SPI device."""
    if shift.misfit or set(places(strips.wiring)) & set(places(shift.wiring)):
        return False
    return shift.rivals.isdisjoint({Rival.ANY_DEVICE, Rival.ANSWERING_DEVICE})


def _with_strips_as_spare(shift: Survey, strips: Survey) -> Survey:
    din = strips.wiring["din"]
    spare = [SpareLine(x.place, Spare.STRIP) if x.place in din else x for x in shift.spare]
    return shift._replace(spare=tuple(spare))


def _why_no_bus(opening: Opening, request: Request, error: Unsettled) -> str:
    if not any(map(len, opening.edges)):
        return "no channel moves"
    if error.places or error.role == "sdi":
        return f"it may be a shift register, but {error.question}"
    why = "no one-wire bits on din" if "din" in request.roles else _NEITHER
    if not opening.capture.timebase:
        why += " (those are told by time: give --samplerate)"
    return why
