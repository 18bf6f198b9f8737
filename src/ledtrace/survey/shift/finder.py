"""The roles in turn. A required one that stays open is refused, and an optional one left out."""

from collections.abc import Collection
from typing import NamedTuple

from ...core.shift.length import least_sent
from ..line import Line
from ..names import Unsettled
from ..opening import Opening
from ..stretch import Wiring, places
from .beat import Beat, Motion
from .clock import Clock
from .enable import find_oe
from .latch import Cut, Shape, likeliest_latches
from .sdi import sdi_choices
from .sdo import find_sdo

_FEWEST_LIVE_LATCHES = 3


class ShiftFinder(NamedTuple):
    """`rows` are the lines whose names suggest a row address. `unwanted` roles stay empty.

    It is `strict` if nobody says that this is a shift bus: then bursts must be whole words.
    """

    opening: Opening
    known: Wiring
    width: int
    negate: Collection[str] = ()
    unwanted: Collection[str] = ()
    rows: Collection[int] = ()
    strict: bool = False

    @property
    def word(self) -> int:
        return least_sent(self.width)

    def line(self, role: str, place: int) -> Line:
        return self.opening.line(place).inverted(role in self.negate)

    def beat(self, wiring: Wiring) -> Beat:
        clock = Clock(self.line("clk", wiring["clk"][0]), self.opening.end)
        le = self.line("le", wiring["le"][0])
        return Beat(clock, le, self.word, self.opening.capture.timebase)

    def find(self) -> Wiring:
        wiring = self._required()
        beat = self.beat(wiring)
        if self.opening.growing and len(beat.latches) < _FEWEST_LIVE_LATCHES:
            raise Unsettled(self.opening.capture, "le", wiring["le"])
        sdi = Motion(beat, self.line("sdi", wiring["sdi"][0]))
        data = None
        if len(wiring["sdi"]) == 1:
            if "sdo" not in wiring:
                sdo = find_sdo(beat, sdi, self._motions(beat, "sdo", self._free(wiring)))
                wiring |= {} if sdo is None else {"sdo": [sdo]}
            if "sdo" in wiring:
                data = sdi, Motion(beat, self.line("sdo", wiring["sdo"][0]))
        if "oe" not in wiring:
            oe = find_oe(beat, self._motions(beat, "oe", self._free(wiring)), self.rows, data)
            wiring |= {} if oe is None else {"oe": [oe]}
        return {role: wiring[role] for role in wiring if role not in self.unwanted}

    def _free(self, wiring: Wiring) -> list[int]:
        return [line for line in self.opening.active if line not in places(wiring)]

    def _motions(self, beat: Beat, role: str, lines: list[int]) -> dict[int, Motion]:
        return {line: Motion(beat, self.line(role, line)) for line in lines}

    def _required(self) -> Wiring:
        """The clock is the busiest of the lines that have a latch and data."""
        opening, known = self.opening, self.known
        if "clk" in known and "le" in known:
            return self._with_sdi(known)
        edges = {line: len(opening.edges[line]) for line in self._free(known)}
        clks = known.get("clk") or sorted(edges, key=edges.__getitem__, reverse=True)
        found: dict[int, Wiring] = {}
        refusal = None
        for clk in clks:
            if found and 1.5 * edges[clk] < edges[next(iter(found))]:
                break
            latches = self._latches(clk, busiest=clk == clks[0])
            try:
                if len(latches) != 1:
                    role = "clk" if "le" in known else "le"
                    raise Unsettled(opening.capture, role, list(latches))
                found[clk] = self._with_sdi(known | {"clk": [clk], "le": list(latches)})
            except Unsettled as error:
                # Regular data passes for a slower clock, so none is tried after a real one.
                if error.places and not found and any(cut.whole for cut in latches.values()):
                    raise
                refusal = refusal or error
        if len(found) == 1:
            return next(iter(found.values()))
        raise refusal if refusal and not found else Unsettled(opening.capture, "clk", sorted(found))

    def _latches(self, clk: int, busiest: bool) -> dict[int, Cut]:
        """The lines that may be LE to this clock."""
        clock = Clock(self.line("clk", clk), self.opening.end)
        if len(clock.ticks) < self.word or not (busiest or clock.is_even and clock.period > 4):
            return {}
        lenient = busiest and clock.is_even and not self.strict
        cuts = {}
        for line in self.known.get("le") or self._free(self.known | {"clk": [clk]}):
            cut = Cut(clock, self.line("le", line), self.word)
            if cut.rare and (cut.whole or (lenient and cut.marks_pauses())):
                cuts[line] = cut
        if self.strict and "le" not in self.known:
            cuts = {line: cut for line, cut in cuts.items() if self._is_beyond_chance(cut)}
        return {line: cuts[line] for line in likeliest_latches(clock, cuts)} if cuts else {}

    def _is_beyond_chance(self, cut: Cut) -> bool:
        """One count in eight is whole words, and among many lines some will have a few such."""
        latches = len(cut.line.rises())
        if latches >= 3 and cut.shape <= Shape.LOW_BETWEEN_BURSTS:
            return cut.whole_share >= 0.6
        alone = len(self.opening.active) <= 5 and cut.shape is Shape.HIGH_BETWEEN_BURSTS
        return cut.whole_share >= 0.9 and (latches >= 4 or alone)

    def _with_sdi(self, wiring: Wiring) -> Wiring:
        if "sdi" in wiring:
            return dict(wiring)
        beat = self.beat(wiring)
        free = [line for line in self.opening.lines if line not in places(wiring)]
        motions = self._motions(beat, "sdi", free)
        lines, proved = sdi_choices(beat, motions, self.opening.whole)
        if len(lines) != 1 or not proved:
            lost = beat.loses_clocks or any(motion.shows_aliasing() for motion in motions.values())
            why = "clocks seem to fall between samples: sample faster" * lost
            raise Unsettled(self.opening.capture, "sdi", sorted(lines), why)
        return wiring | {"sdi": lines}
