"""The survey: one look at a capture's opening, which gives one `Survey`.

A role is settled by the user's map, else by a usual name, else by what the signals do. With a
chip, the bus is known and only the wiring is sought. With none, both buses are tried, and the
survey also says which chips fit. Only the bus in hand is imported, which is a quicker start.
"""

from contextlib import suppress
from typing import NamedTuple

from ..core.chips import Chip
from ..core.rows import BINARY
from ..core.settings import OneWireSettings, ShiftSettings
from ..readers.capture import Capture
from ..readers.rows import MAX_LINES
from .fit import shift_fit
from .names import TooManyChannels, Unsettled
from .opening import EDGES_WHEN_NAMED, EDGES_WHEN_SEARCHED, Opening
from .prefixes import neighbours, shortlist
from .request import ANY_ONE_WIRE, ANY_SHIFT, Request
from .result import NoBus, Spare, Survey
from .stretch import places
from .wiring import Named, named_wiring

_NEITHER = "no clock that a latch cuts into words, and no one-wire bits"
_MOST_ROW_DRIVER_LINES = 5  # A to E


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
        survey = _with_rows(survey, opening, row_driver)
    if isinstance(settings, ShiftSettings) and settings.chip.detects:  # no such chip has memory
        survey = survey._replace(own_memory=False)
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
        capture = self._capture
        known: set[int] = set()
        for named in self._named.values():
            known.update(places(named.wiring), named.clocks)
        if shift := self._named.get(ANY_SHIFT):
            if shift.has(ANY_SHIFT) and "row" not in self._request.roles:
                known.update(shift.names.rows(known))
        enough = EDGES_WHEN_NAMED if self.is_named() else EDGES_WHEN_SEARCHED
        if len(capture.channels) <= MAX_LINES:
            return Opening(capture, sorted(known), range(len(capture.channels)), enough)
        if shift and shift.has(ANY_SHIFT):
            others = neighbours(capture, sorted(known), shift.names.prefix)
        elif "din" in self._request.mapped or self._settings and self.is_named():
            others = []
        else:
            others = shortlist(capture)
        if len(known.union(others)) > MAX_LINES:
            others = []
        return Opening(capture, sorted(known), others, enough)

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
            return self._one_wire(opening)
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
        return strips or self._any_shift(opening)

    def _shift(self, opening: Opening, settings: ShiftSettings | None) -> Survey:
        from .shift.survey import ShiftSurveyor

        named = self._named.get(ANY_SHIFT) or named_wiring(self._capture, ANY_SHIFT, self._request)
        return ShiftSurveyor(opening, named, self._request, settings).survey()

    def _any_shift(self, opening: Opening) -> Survey:
        if not self._request.suits(ANY_SHIFT):
            raise Unsettled(self._capture, "din", [])
        return self._shift(opening, None)

    def _one_wire(self, opening: Opening) -> Survey:
        from .one_wire_survey import survey_strips

        return survey_strips(opening, self._named[ANY_ONE_WIRE].wiring, self._request)

    def _any_one_wire(self, opening: Opening) -> Survey | None:
        shift = self._named.get(ANY_SHIFT)
        # An SPI port may make one-wire bits on MOSI, but it has no OE.
        is_shift = shift and shift.has(ANY_SHIFT) and "oe" in shift.wiring
        if is_shift or not self._request.suits(ANY_ONE_WIRE):
            return None
        from .one_wire_survey import survey_if_strips

        named = self._named.get(ANY_ONE_WIRE)
        return survey_if_strips(opening, named.wiring if named else {}, self._request)


def _explains_more(shift: Survey, strips: Survey) -> bool:
    """A clock, or one word sent over and over, can look like one-wire bits.

    But an SPI port that does make such bits has them on its data line, and has no OE.
    """
    din = strips.wiring["din"][0]
    if "oe" in shift.wiring:
        return din in places(shift.wiring)
    return "sdo" in shift.wiring and din in shift.wiring["clk"] + shift.wiring["sdo"]


def _with_rows(survey: Survey, opening: Opening, asked: str | None) -> Survey:
    from .rows import find_row_driver
    from .rows_memory import has_own_memory

    stretch = opening.stretch(survey.wiring, survey.negate)
    driver = find_row_driver(stretch, asked)
    survey = survey._replace(row_driver=driver, own_memory=has_own_memory(stretch))
    # The lines of a row shift register count nothing one by one, but together they choose rows.
    lines = survey.spare_of(Spare.WITH_BUS) + survey.spare_of(Spare.ROW)
    if (
        driver
        or not survey.spare_of(Spare.WITH_BUS)
        or not 1 < len(lines) <= _MOST_ROW_DRIVER_LINES
    ):
        return survey
    driver = find_row_driver(opening.stretch(survey.wiring | {"row": lines}, ()), None)
    if not driver or not driver.proved or driver.kind == BINARY:
        return survey
    spare = [x._replace(kind=Spare.ROW) if x.place in lines else x for x in survey.spare]
    return survey._replace(spare=tuple(spare))


def _why_no_bus(opening: Opening, request: Request, error: Unsettled) -> str:
    if not any(map(len, opening.edges)):
        return "no channel moves"
    if error.places or error.role == "sdi":
        return f"it may be a shift register, but {error.question}"
    why = "no one-wire bits on din" if "din" in request.roles else _NEITHER
    if not opening.capture.timebase:
        why += " (those are told by time: give --samplerate)"
    return why
