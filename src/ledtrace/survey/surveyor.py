"""The survey: one look at a capture's opening, which gives one `Survey`.

With a chip, the bus is known and only the wiring is sought. With none, both buses are tried, and
the survey also says which chips fit.
"""

from typing import NamedTuple

from ..core.chips import Chip
from ..core.settings import OneWireSettings, ShiftSettings
from ..readers.capture import Capture
from .names import TooManyChannels, Unsettled
from .opening import EDGES_WHEN_NAMED, Opening
from .request import ANY_ONE_WIRE, ANY_SHIFT, Request
from .result import NoBus, Survey
from .rows import find_row_driver
from .rows_memory import has_own_memory
from .stretch import Wiring, places
from .wiring import find_wiring, named_wiring, shift_finder, shift_wiring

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
    if settings is None:
        survey, opening = _AnyBus(capture, request).survey()
    else:
        wiring, opening = find_wiring(capture, settings, request.roles, request.negate)
        survey = _plain_survey(settings.chip.bus, wiring, request)
    if survey.bus == "shift":
        stretch = opening.stretch(survey.wiring, request.negate)
        survey = survey._replace(
            row_driver=find_row_driver(stretch, row_driver), own_memory=has_own_memory(stretch)
        )
    return Surveyed(survey, opening)


def _plain_survey(bus: str, wiring: Wiring, request: Request) -> Survey:
    return Survey(bus, wiring, request.negate, request.mapped, request.left_out, {})


class _AnyBus:
    """The survey of a capture whose chip is not known."""

    def __init__(self, capture: Capture, request: Request) -> None:
        self._capture = capture
        self._request = request
        self._one_wire_names = self._named(ANY_ONE_WIRE)
        self._shift_names = self._named(ANY_SHIFT)

    def _named(self, chip: Chip) -> Wiring:
        """The roles of a chip's bus that the map and the channels' names settle."""
        if not self._request.suits(chip):
            return {}
        try:
            return named_wiring(self._capture, chip, self._request.roles)
        except Unsettled:  # the signals may still show the other bus
            return {}

    @property
    def _is_named_as_shift(self) -> bool:
        return set(ANY_SHIFT.roles) <= set(self._shift_names)

    def survey(self) -> Surveyed:
        known = sorted({*places(self._one_wire_names), *places(self._shift_names)})
        search = "din" not in self._request.roles
        if self._is_named_as_shift or self._one_wire_names:
            opening = Opening(self._capture, known, search, EDGES_WHEN_NAMED)
        else:
            opening = Opening(self._capture, known, search)
        try:
            return Surveyed(opening.settle(self._judge), opening)
        except Unsettled as error:
            if search and not opening.searched:
                raise TooManyChannels from None
            raise NoBus(self._why_not(opening, error)) from None

    def _judge(self, opening: Opening) -> Survey:
        return self._as_one_wire(opening) or self._as_shift(opening)

    def _as_one_wire(self, opening: Opening) -> Survey | None:
        if not self._request.suits(ANY_ONE_WIRE):
            return None
        # An SPI port may make one-wire bits on MOSI, but it has no OE.
        if self._is_named_as_shift and "oe" in self._shift_names:
            return None
        from .fit import one_wire_fit
        from .one_wire import identify

        facts = identify(opening)
        if not facts:
            return None
        survey = _plain_survey("one-wire", {"din": facts.lines}, self._request)
        return survey._replace(fit=one_wire_fit(facts), one_wire=facts)

    def _as_shift(self, opening: Opening) -> Survey:
        from .fit import shift_fit
        from .shift.facts import shift_facts

        request = self._request
        if not request.suits(ANY_SHIFT):
            raise Unsettled(self._capture, "din", [])
        named = named_wiring(self._capture, ANY_SHIFT, request.roles)
        if not (self._is_named_as_shift or opening.searched):
            raise Unsettled(self._capture, "clk", [])
        finder = shift_finder(opening, named, 8, request.roles, request.negate)
        finder = finder._replace(strict=True)
        wiring = shift_wiring(finder, request.roles)
        facts = shift_facts(finder, wiring, self._is_named_as_shift)
        return _plain_survey("shift", wiring, request)._replace(fit=shift_fit(facts), shift=facts)

    def _why_not(self, opening: Opening, error: Unsettled) -> str:
        one_wire_only = "din" in self._request.roles
        if not any(map(len, opening.edges)):
            return "no channel moves"
        if error.places:
            return f"it may be a shift register, but {error.question}"
        why = "no one-wire bits on din" if one_wire_only else _NEITHER
        if not self._capture.timebase:
            why += " (those are told by time: give --samplerate)"
        return why
