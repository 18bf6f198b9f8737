"""The survey of a shift bus: its wiring, why each line has its role or none.

Most captures are named, and need no discovery, so that is imported only when it is needed.
"""

from contextlib import suppress

from ...core.settings import ShiftSettings
from ...core.shift.length import least_sent
from ..names import Unsettled
from ..opening import Opening
from ..prefixes import neighbours
from ..request import ANY_SHIFT, Request
from ..result import MisfitKind, Rival, ShiftFacts, Spare, SpareLine, Survey
from ..stretch import Wiring, places
from ..usual import hub75_lanes
from ..wiring import Named, describe, in_order
from .brief import Brief, Discovered, Question
from .frame import Frame
from .misfit import RoleCheck
from .rivals import may_be_an_output, other_device, shifts_under_le

# A live input must show so many latches. One could be any line's pulse.
_LIVE_LATCHES = 3
_BYTE = 8


def spare_lines(frame: Frame, wiring: Wiring) -> tuple[SpareLine, ...]:
    moving = frame.clocked.signals.moving()
    found = {place: SpareLine(place, Spare.STILL) for place in frame.free}
    if spare := [place for place in frame.free if place in moving]:
        from .spare import SpareLines

        found |= {place: SpareLines(frame, wiring).judge(place) for place in spare}
    return tuple(found.values())


class ShiftSurveyor:
    """`settings` is None if nobody says that this is a shift bus."""

    def __init__(
        self, opening: Opening, named: Named, request: Request, settings: ShiftSettings | None
    ) -> None:
        self._opening = opening
        self._capture = opening.capture
        self._named = named
        self._request = request
        self._settings = settings
        self._word = least_sent(settings.width) if settings else _BYTE

    def survey(self) -> Survey:
        """Raises Unsettled if the user must choose a channel."""
        found = self._wiring()
        wiring = self._with_rows(found.wiring)
        beside = neighbours(self._capture, places(wiring), self._named.names.prefix)
        signals = self._opening.signals(beside)
        frame = Frame.of(signals, wiring, self._word, self._request.negate)
        if self._opening.growing and found.doing and len(frame.beat.latches) < _LIVE_LATCHES:
            raise Unsettled(self._capture, "le", wiring["le"])
        facts = None if self._settings else self._facts(frame, wiring)
        chip = self._settings.chip if self._settings else None
        misfit = RoleCheck(frame, wiring, self._request.negate, chip).misfit()
        is_guessed = not self._settings and not self._named.has(ANY_SHIFT)
        if is_guessed and misfit and misfit.kind is MisfitKind.NO_DATA:
            raise Unsettled(self._capture, "clk", [])  # nothing says that it is this bus
        self._note(wiring)
        return self._request.survey("shift", wiring)._replace(
            reasons=self._request.reasons(wiring) | self._reasons(found),
            spare=tuple(map(self._as_named, spare_lines(frame, wiring))),
            misfit=misfit,
            rivals=self._rivals(frame, wiring),
            sends_again=frame.beat.clock.has_several_transfers,
            shift=facts,
        )

    # The wiring

    def _wiring(self) -> Discovered:
        known = self._named.wiring
        if self._is_named_in_red():
            with suppress(Question):
                found = self._search({role: known[role] for role in known if role != "sdi"})
                if found.wiring["sdi"][0] not in known["sdi"]:
                    return found
        if self._is_settled():
            return Discovered(known, {}, {})
        try:
            return self._search(known)
        except Question as question:
            lines = question.places
            if self._named.clocks and question.role == "clk":
                lines = self._named.clocks
            raise Unsettled(self._capture, question.role, lines, question.why) from None

    def _search(self, known: Wiring) -> Discovered:
        """A role that the user leaves out is still sought, so that its line gets no other."""
        from .discovery import Discovery

        opening = self._opening
        # Where no name means anything, A and B only count the channels.
        has_names = "sdi" in known and set(known) - set(self._request.roles)
        brief = Brief(
            known,
            self._word,
            self._request.negate,
            self._named.clocks,
            rows=self._named.names.rows(places(known)) if has_names else [],
            strict=self._settings is None,
            complete=opening.whole,
        )
        found = Discovery(opening.signals(opening.lines), brief).find()
        wanted = {r: x for r, x in found.wiring.items() if r not in self._request.left_out}
        return found._replace(wiring=wanted)

    def _is_settled(self) -> bool:
        """Once the required roles are mapped or surely named, the signals give no other."""
        named, given = self._named, self._request.roles
        if not named.has(ANY_SHIFT):
            return False
        by_name = [named.wiring[role][0] for role in ANY_SHIFT.roles if role not in given]
        optional = {"oe", "sdo"} if len(named.wiring["sdi"]) == 1 else {"oe"}
        is_complete = optional <= {*named.wiring, *given}
        has_others = set(self._opening.active) - set(places(self._with_rows(named.wiring)))
        return is_complete or not has_others or all(map(named.names.is_sure, by_name))

    def _is_named_in_red(self) -> bool:
        """Whether SDI rests on a name such as R1, which may also be a row's or a resistor's."""
        wiring = self._named.wiring
        lanes = hub75_lanes([self._capture.channels[x].name for x in wiring.get("sdi", ())])
        is_red = {colour for colour, _ in lanes or ()} == {"R"}
        has_others = set(self._opening.active) - set(places(self._with_rows(wiring)))
        return is_red and "sdi" not in self._request.roles and bool(has_others)

    def _with_rows(self, wiring: Wiring) -> Wiring:
        if "row" not in self._request.roles:
            wiring = wiring | {"row": self._named.names.rows(places(wiring))}
        return in_order(wiring)

    def _chosen(self, wiring: Wiring) -> Wiring:
        """The roles that the signals settled."""
        named = self._named.wiring
        return {role: x for role, x in wiring.items() if role != "row" and x != named.get(role)}

    def _rivals(self, frame: Frame, wiring: Wiring) -> frozenset[Rival]:
        """What the user or a channel's name says has no rival, unless SDO speaks against it."""
        rivals = set()
        if "sdi" in self._chosen(wiring) and may_be_an_output(frame, wiring):
            rivals.add(Rival.SDI_IS_AN_OUTPUT)
        if shifts_under_le(frame, wiring):
            rivals.add(Rival.LE_IS_ANOTHER_LINE)
        if "oe" in self._chosen(wiring):
            if not frame.control("oe", wiring["oe"][0]).pulses_with_latches:
                rivals.add(Rival.OE_IS_ANOTHER_LINE)
        device = other_device(frame, wiring)
        is_vouched_for = self._settings or self._named.names.is_a_latch(wiring["le"][0])
        if device is Rival.ANSWERING_DEVICE or (device and not is_vouched_for):
            rivals.add(device)
        return frozenset(rivals)

    # What is said of it

    def _as_named(self, line: SpareLine) -> SpareLine:
        """A pin that toggles at each latch is just like the line of two rows, but for its name."""
        if line.kind is Spare.ROW and self._named.names.is_a_debug_pin(line.place):
            return line._replace(kind=Spare.WITH_BUS)
        return line

    def _reasons(self, found: Discovered) -> dict[int, str]:
        reasons = {}
        for role, (place, *_) in self._chosen(found.wiring).items():
            reasons[place] = f"{role}, as it " + " and ".join(found.doing[role] or ["fits best"])
        for role, lines in found.undecided.items():
            rivals = ", ".join(self._capture.channels[place].name for place in lines)
            reasons |= dict.fromkeys(lines, f"no role, as any of {rivals} could be {role}")
        return reasons

    def _note(self, wiring: Wiring) -> None:
        """Without a chip, the wiring is part of the answer."""
        capture, chosen = self._capture, self._chosen(wiring)
        if not (chosen and self._settings):
            return
        note = f"from the signals, chose {describe(capture, chosen)}"
        if unused := [place for place in self._opening.active if place not in places(wiring)]:
            note += "; left out " + ", ".join(capture.channels[place].name for place in unused)
        capture.note_once(note + " (override with --map)")

    def _facts(self, frame: Frame, wiring: Wiring) -> ShiftFacts:
        """Unless its lines are named, a bus must latch whole bytes or have a chain."""
        from .facts import shift_facts

        if not len(frame.beat.clock.ticks):
            raise Unsettled(self._capture, "clk", [])
        facts = shift_facts(frame, wiring)
        is_too_early = self._opening.growing and facts.latches < _LIVE_LATCHES - 1
        is_believed = self._named.has(ANY_SHIFT) or facts.whole_bytes or facts.sdo_delay
        if is_too_early or not is_believed:
            raise Unsettled(self._capture, "le", [])
        return facts
