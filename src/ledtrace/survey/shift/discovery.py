"""Discovery: propose whole wirings, score each by the rules that the bus then keeps, and choose.

Take a board whose firmware sends 32 bits on D0 and D1, raises D6, waits a varying time, pulses D3
and lowers D6. D0 is the only line that others cut into whole words, and D3 and D6 both do so.
That gives two wirings, which score alike in all but these rules:

                                        LE=D3, OE=D6    LE=D6, OE=D3
    LE comes as long after each burst        0              0.3
    LE encloses another line's pulses        0             -3
    OE is high while LE rises                0.5            0

The first leads by 3.2 points, and is chosen. Had D3 pulsed after D6 fell, both would be within a
point, and discovery would ask which is LE.
"""

from typing import NamedTuple

from ..line import Signals, nearly_all, share
from ..stretch import Wiring, places
from .brief import Brief, Discovered, Question
from .frame import Frame, Proposal
from .proposing import Proposer
from .rivals import other_device
from .rules import ALIKE, could_be, points, what_it_does
from .spare import is_more_data

_BYTE = 8
_MOST_FRAMES = 4  # LE, OE, a chip select and one more
_REACH = 6  # points; no choice of the other lines makes up for a clock and latch so far behind
_CLEAR_LEANING = 0.4  # points; that OE is high as LE rises has more, and a steady delay less
_SOME_DOUBLED = 0.15  # of the edges of data; spikes make fewer
_EDGES_OF_SENT_DATA = 24  # with fewer, it may be all that was left in a chain that is sent zeros
_SAMPLE_FASTER = "clocks seem to fall between samples: sample faster"


class Scored(NamedTuple):
    points: float
    proposal: Proposal


class Discovery:
    def __init__(self, signals: Signals, brief: Brief) -> None:
        self._brief = brief
        self._proposer = Proposer(signals, brief)

    def find(self) -> Discovered:
        """Raises a Question if a required role has no line, or has rivals."""
        ranked = self.rank(self.best_frames())
        best = ranked[0].proposal
        alike = [each.proposal for each in ranked if each.points > ranked[0].points - ALIKE]
        self._ask_if_rivalled(best, alike)
        if "le" not in self._brief.known:
            _ask_if_le_is_unproved(best)
            _ask_if_le_is_an_output(best)
        if "sdi" not in self._brief.known:
            self._ask_if_sdi_is_not_alone(best)
            self._ask_if_sdi_is_unproved(best)
        return self._with_optional_roles(best, alike)

    def best_frames(self) -> list[Frame]:
        frames = sorted(self._proposer.frames(), key=_frame_points, reverse=True)
        if not frames:
            has_a_clock = "le" not in self._brief.known and self._proposer.candidates("clk")
            raise Question("le" if has_a_clock else "clk")
        return frames[:_MOST_FRAMES]

    def rank(self, frames: list[Frame]) -> list[Scored]:
        """The whole wirings on these frames, the best first."""
        ranked: list[Scored] = []
        for frame in frames:
            if ranked and _frame_points(frame) < _frame_points(ranked[0].proposal.frame) - _REACH:
                break
            ranked += [Scored(points(each), each) for each in self._proposer.proposals(frame)]
            ranked.sort(key=lambda scored: scored.points, reverse=True)
        if not ranked:
            raise Question("sdi", why=_hint_at_lost_clocks(frames[0]))
        return ranked

    def _ask_if_rivalled(self, best: Proposal, alike: list[Proposal]) -> None:
        rivals = [other for other in alike if not _gives_the_same_verdict(best, other)]
        for role in ("clk", "le", "sdi"):
            lines = {proposal.wiring()[role][0] for proposal in [best, *rivals]}
            if len(lines) > 1:
                why = _hint_at_lost_clocks(best.frame) if role == "sdi" else ""
                raise Question(role, lines, why)

    def _ask_if_sdi_is_not_alone(self, best: Proposal) -> None:
        """Which lanes to decode is for the user to say."""
        assert best.sdi is not None
        frame, taken = best.frame, places(best.wiring())
        spare = [place for place in frame.free if not self._proposer.is_one_of(place, taken)]
        others = [place for place in spare if is_more_data(frame, best.sdi, place)]
        others = [place for place in others if not _is_an_output(frame, place, others)]
        if best.sdo is None and best.sdi_motion.plainly_answers:
            # It may be a chip's output, and the real SDI a line that was not understood.
            others = [place for place in spare if not frame.data("sdi", place).rests]
        is_confirmed = best.sdo is not None and not best.beat.loses_clocks
        why = "" if is_confirmed else _hint_at_lost_clocks(frame)
        if others or why:
            raise Question("sdi", [best.sdi, *others], why)

    def _ask_if_sdi_is_unproved(self, best: Proposal) -> None:
        sdi = best.sdi_motion
        if sdi.carries_bits:
            if _only_empties(best):
                raise Question("sdi")
            if sdi.plainly_answers and best.sdo is None and len(sdi.edges) < _EDGES_OF_SENT_DATA:
                raise Question("sdi", [best.wiring()["sdi"][0]], "it may be a chip's output")
            return
        # A line that never moves may be an unused input, and the real data may be yet to come.
        may_come_later = not self._brief.complete and best.sdo is None
        if not len(sdi.edges) or may_come_later:
            raise Question("sdi", [place for place in (best.sdi, best.sdo) if place is not None])

    def _with_optional_roles(self, best: Proposal, alike: list[Proposal]) -> Discovered:
        """One that has rivals is left out, which makes a verdict less sure and never wrong."""
        wiring = best.wiring()
        wirings = [other.wiring() for other in alike if other.frame is best.frame]
        undecided = {}
        for role in ("sdo", "oe"):
            lines = {other[role][0] for other in wirings if role in other}
            if len(lines) > 1:
                undecided[role] = sorted(lines)
                wiring.pop(role, None)
        doing = {role: what_it_does(best, role) for role in wiring}
        return Discovered(wiring | self._brief.known, doing, undecided)


def likeliest_drivers(signals: Signals) -> Wiring:
    """The best wiring of these lines, whatever its rivals; empty unless it shows LED drivers."""
    discovery = Discovery(signals, Brief({}, _BYTE, strict=True))
    try:
        best = discovery.rank(discovery.best_frames())[0].proposal
    except Question:
        return {}
    if not best.sdi_motion.in_step or other_device(best.frame, best.wiring()):
        return {}
    return best.wiring()


def _frame_points(frame: Frame) -> float:
    return points(Proposal(frame), "clk", "le")


def _is_an_output(frame: Frame, place: int, lanes: list[int]) -> bool:
    """Whether a line repeats one of the other lanes, and that one does not repeat it."""
    return any(
        could_be("sdo", Proposal(frame, lane, place))
        and not could_be("sdo", Proposal(frame, place, lane))
        for lane in lanes
        if lane != place
    )


def _gives_the_same_verdict(best: Proposal, other: Proposal) -> bool:
    """With no SDO, no LED test is read, so it is all one which of LE and OE rises first."""
    if best.frame.clocked is not other.frame.clocked or best.sdi != other.sdi:
        return False
    if best.frame is other.frame:
        return True
    is_swap = best.frame.le == other.oe and best.oe == other.frame.le
    if not is_swap or best.sdo is not None or best.beat.shape is not other.beat.shape:
        return False
    return points(best) > points(other) + _CLEAR_LEANING


def _ask_if_le_is_unproved(best: Proposal) -> None:
    """A line that is low whenever the clock rests may be OE, with the real LE lost or floating."""
    beat = best.beat
    if best.oe is not None or not beat.is_mostly_high or not beat.fills_pauses:
        return
    if beat.clock.rests_often or not beat.le.last_level():
        raise Question("le", [best.frame.le], "it may be an OE that darkens the shifting")


def _ask_if_le_is_an_output(best: Proposal) -> None:
    """With plain data, a chain's SDO moves once in each burst, and so cuts whole words too."""
    le = best.frame.data("sdo", best.frame.le)
    if le.plainly_answers and nearly_all(le.after_clock) and not best.sdi_motion.answers:
        raise Question("le", [best.frame.le], "it may be a chip's output")


def _only_empties(proposal: Proposal) -> bool:
    """Whether the data ends by the first latch, as the SDO of a chain that is sent only zeros."""
    sdi, latches = proposal.sdi_motion, proposal.beat.latches
    if len(latches) < 2 or not sdi.answers:
        return False
    return sdi.edges[-1] < latches[0] and not sdi.line.last_level()


def _hint_at_lost_clocks(frame: Frame) -> str:
    """Where clocks are lost, few bursts are whole, or data moves twice between two clocks."""
    beat, clock = frame.beat, frame.beat.clock
    if beat.loses_clocks and beat.whole_share < 0.5:
        return _SAMPLE_FASTER
    if clock.is_slow and not clock.may_lose_pulses:
        return ""
    for motion in (frame.data("sdi", place) for place in frame.free):
        is_doubled = not motion.rests and share(motion.extra_edges > 0) > _SOME_DOUBLED
        if is_doubled and clock.holds_to_its_bursts(motion.edges):
            return _SAMPLE_FASTER
    return ""
