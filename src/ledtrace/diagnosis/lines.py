"""Every line is accounted for: one that moves with the bus has a role, and one with a role moves.

The survey says what each spare line looks like. Here that becomes a finding, with the --map that
settles it. Rows that never move are judged in light/, and the one-wire roles in one_wire.py.
"""

from collections.abc import Iterator

from ..core.cause import Cause
from ..core.causes import lines as causes
from ..core.chips import ShiftChip
from ..survey.names import map_text
from ..survey.result import MisfitKind, Spare, SpareLine
from ..survey.stretch import Wiring
from .facts import Facts
from .finding import Finding, listed

# A line has had its chance to move once its neighbours have so many edges: two latches, or a few
# bytes of data.
_LE_EDGES = 4
_SDI_EDGES = 16

_MISFITS = {
    MisfitKind.NO_DATA: causes.NOT_ITS_DATA,
    MisfitKind.WORD_SELECT: causes.WORD_SELECT,
    MisfitKind.SWAPPED: causes.SWAPPED_DATA,
    MisfitKind.SAME_WIRE: causes.SAME_WIRE,
    MisfitKind.INVERTED: causes.INVERTED_LINES,
}


def findings(facts: Facts) -> list[Finding]:
    """They hold for the whole capture, and so have no time."""
    found = [*_misfits(facts), *_stuck_lines(facts), *_UnusedLines(facts).findings()]
    return [finding._replace(time=None) for finding in found]


def _name(facts: Facts, place: int) -> str:
    """With its index, if another channel has the same name."""
    channels = facts.decoding.capture.channels
    name, number, _ = channels[place]
    is_shared = len([channel for channel in channels if channel.name == name]) > 1
    return f"{name} (channel {number})" if is_shared else name


def _misfits(facts: Facts) -> Iterator[Finding]:
    decoding = facts.decoding
    misfit = decoding.survey.misfit
    if not misfit:
        return
    names = {role: _name(facts, lines[0]) for role, lines in decoding.wiring.items()}
    inverted = listed(role.upper() for role in decoding.wiring if role in misfit.inverted)
    found = facts.finding(_MISFITS[misfit.kind], 0, names=names, inverted=inverted)
    if misfit.better:
        option = f"--map {map_text(decoding.capture, misfit.better)}"
    elif negate := sorted(decoding.survey.negate ^ misfit.inverted):
        option = f"--negate {','.join(negate)}"
    else:
        option = "no --negate"
    has_a_rival = misfit.better or misfit.inverted
    yield found._replace(cure=f"The signals fit {option}. {found.cure}") if has_a_rival else found


def _stuck_lines(facts: Facts) -> Iterator[Finding]:
    """An OE that is tied low, and constant data, are as they should be."""
    decoding = facts.decoding
    if decoding.survey.bus != "shift":
        return
    edges = {role: decoding.edge_counts[lines[0]] for role, lines in decoding.wiring.items()}
    if not edges["clk"] and (edges["le"] >= _LE_EDGES or edges["sdi"] >= _SDI_EDGES):
        yield _stuck(facts, "clk", [role for role in ("sdi", "le") if edges[role]])
    elif not edges["le"] and _should_have_latched(facts):
        yield _stuck(facts, "le", [role for role in ("clk", "sdi") if edges[role]])
    elif not edges["sdi"] and _sdo_shows_other_data(facts, edges.get("sdo", 0)):
        yield _stuck(facts, "sdi", ["sdo"])


def _level(facts: Facts, role: str) -> bool:
    """Of a line that never moves, as at the chip's pin."""
    decoding = facts.decoding
    is_high = decoding.first_levels.get(decoding.wiring[role][0]) == 1
    return is_high != (role in decoding.survey.negate)


def _should_have_latched(facts: Facts) -> bool:
    """A capture may end within its first burst, and a transparent latch may be tied high."""
    chips = [chip for chip in facts.candidates if isinstance(chip, ShiftChip)]
    if _level(facts, "le") and any(chip.transparent for chip in chips):
        return False
    return facts.decoding.survey.sends_again


def _sdo_shows_other_data(facts: Facts, sdo_edges: int) -> bool:
    """A chain that is sent only zeros is soon empty. One that is sent ones may report faults."""
    longest_chain = facts.shift_records[0].length.bits
    return not _level(facts, "sdi") and 0 < 2 * longest_chain < sdo_edges


def _stuck(facts: Facts, role: str, moving: list[str]) -> Finding:
    decoding = facts.decoding
    place = decoding.wiring[role][0]
    name = _name(facts, place)
    line = role.upper() if name.lower() == role else f"{role.upper()}, on channel {name},"
    level = "high" if decoding.first_levels.get(place) else "low"
    others = listed(other.upper() for other in moving)
    return facts.finding(causes.STUCK_LINE, 0, subject=role, line=line, level=level, others=others)


class _UnusedLines:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._survey = facts.decoding.survey
        self._wiring = facts.decoding.wiring
        self._spare = facts.decoding.spare()
        self._data_role = "sdi" if self._survey.bus == "shift" else "din"

    def _of_kind(self, *kinds: Spare) -> list[SpareLine]:
        return [line for line in self._spare if line.kind in kinds]

    def _is_in_map(self, role: str) -> bool:
        """Whether the user has said which lines a role has, and so left out all others."""
        return role in self._survey.mapped | self._survey.left_out

    def findings(self) -> Iterator[Finding]:
        yield from self._more_leds()
        if strips := self._of_kind(Spare.STRIP):
            yield self._finding(causes.ANOTHER_BUS, strips, {"din": [x.place for x in strips]})
        if chain := self._of_kind(Spare.CHAIN):
            role = "clk" if self._survey.bus == "shift" else "din"
            keep = map_text(self._facts.decoding.capture, {role: self._wiring[role]})
            yield self._finding(causes.ANOTHER_CHAIN, chain, self._survey.other_chain, keep)
        if (garbled := self._of_kind(Spare.GARBLED)) and not self._is_in_map("dout"):
            dout = self._wiring.get("dout", []) + [line.place for line in garbled]
            yield self._finding(causes.GARBLED_DOUT, garbled, {"dout": dout})
        yield from self._rows()
        yield from self._optional("oe", Spare.ENABLE, "OE")
        others = self._of_kind(Spare.WITH_BUS)
        if "sdo" in self._wiring:
            others += self._of_kind(Spare.OUTPUT)
        else:
            yield from self._optional("sdo", Spare.OUTPUT, "a chip's SDO")
        if others:
            yield self._finding(causes.OTHER_LINE, others)

    def _more_leds(self) -> Iterator[Finding]:
        lines = self._of_kind(Spare.DATA, Spare.ECHO)
        if not lines:
            return
        role = self._data_role if self._of_kind(Spare.DATA) else "sdo"
        add = self._with_more_lanes()
        if self._is_in_map(role) or self._is_in_map(self._data_role):
            yield self._finding(causes.OPTIONAL_LINE, lines, add, what="another chain of LEDs")
        else:
            keep = map_text(self._facts.decoding.capture, {role: self._wiring[role]})
            yield self._finding(causes.MORE_LEDS, lines, add, keep)

    def _with_more_lanes(self) -> Wiring:
        """The roles that would take in the other chains. Each lane needs its own SDO, or none."""
        role, echoes = self._data_role, self._of_kind(Spare.ECHO, Spare.OUTPUT)
        lanes = self._wiring[role] + [line.place for line in self._of_kind(Spare.DATA)]
        if role == "din":
            return {role: lanes}
        if lanes == self._wiring[role]:  # the other chain is sent the same, or this one goes on
            copies = [line.place for line in self._of_kind(Spare.COPY) if line.source in lanes]
            if not copies:
                return {"sdo": [self._of_kind(Spare.ECHO)[-1].place]}
            lanes += copies[: len(echoes)]
            echoes = [x._replace(source=lane) for x, lane in zip(echoes, copies, strict=False)]
        sdo_of = {line.source: line.place for line in echoes}
        sdo_of |= dict(zip(self._wiring[role], self._wiring.get("sdo", ()), strict=False))
        if all(lane in sdo_of for lane in lanes):
            return {role: lanes, "sdo": [sdo_of[lane] for lane in lanes]}
        return {role: lanes, "sdo": []} if sdo_of else {role: lanes}

    def _rows(self) -> Iterator[Finding]:
        lines = self._of_kind(Spare.ROW)
        if not lines:
            return
        edge_counts = self._facts.decoding.edge_counts
        rows = self._wiring.get("row", []) + [line.place for line in lines]
        add = {"row": sorted(rows, key=lambda place: -edge_counts[place])}
        if self._is_in_map("row"):
            yield self._finding(causes.OPTIONAL_LINE, lines, add, what="a choice of rows")
        else:
            keep = map_text(self._facts.decoding.capture, {"row": self._wiring.get("row", [])})
            yield self._finding(causes.UNMAPPED_ROWS, lines, add, keep)

    def _optional(self, role: str, kind: Spare, what: str) -> Iterator[Finding]:
        lines = self._of_kind(kind)
        if lines and role not in self._survey.left_out:
            lanes = len(self._wiring["sdi"]) if role == "sdo" else 1
            add = {role: [line.place for line in lines[:lanes]]}
            yield self._finding(causes.OPTIONAL_LINE, lines, add, what=what)

    def _finding(
        self,
        cause: Cause,
        lines: list[SpareLine],
        add: Wiring | None = None,
        keep: str = "",
        what: str = "",
    ) -> Finding:
        facts = self._facts
        names = listed(_name(facts, line.place) for line in lines)
        found = facts.finding(cause, 0, len(lines), subject=what, lines=names, what=what)
        added = map_text(facts.decoding.capture, add or {})
        return found._replace(cure=cause.cure.format(add=added, keep=keep))
