"""The wirings that are worth scoring: first each clock with each latch, then the other lines."""

from collections.abc import Iterator

from ..copies import original_of
from ..line import Signals, share
from ..stretch import places
from .beat import Beat, Shape
from .brief import Brief
from .clock import Clock
from .frame import Clocked, Frame, Proposal
from .rules import could_be

_MOST_CLOCKS = 4  # the real one, and a copy, a grey-scale clock or a system clock that are busier
_MOST_COMPARED = 4  # lines of data; more are lanes, which are not held against each other
_BUSIER = 1.25  # data of 0101... has half the clock's edges, and a copy of it has as many
_LEAST_BURST = 4  # clocks, on average

# How many clocks must be in whole words. One count in eight is so by luck, and regular data cuts
# the clock so too, so a line that is less like a latch needs more.
_WHOLE_IF_LIKE_A_LATCH = 0.4
_WHOLE_OTHERWISE = 0.7
_WHOLE_IF_IN_DOUBT = 0.9
_LIKE_A_LATCH = (Shape.HIGH_BETWEEN_BURSTS, Shape.HIGH_AT_THE_END, Shape.LOW_BETWEEN_BURSTS)
_ONE_EDGE_IN_A_PAUSE = 0.4  # of a latch's edges, though the other lies among the clocks

# Where nobody says that it is a shift bus, so many bursts must show it, or so few lines move.
_BURSTS_TO_BELIEVE = 3
_WHOLE_TO_BELIEVE = 0.6
_LINES_OF_ONE_BUS = 5


class Proposer:
    def __init__(self, signals: Signals, brief: Brief) -> None:
        self._signals = signals
        self._brief = brief
        self._free = self._free_lines()

    def _free_lines(self) -> list[int]:
        """Those that have no role yet. Of copies that are the same way up, one stands for all."""
        lines, known = self._signals.lines, places(self._brief.known)
        free: list[int] = []
        for place in lines:
            same_way_up = [x for x in known + free if lines[x].level == lines[place].level]
            if place not in known and not self.is_one_of(place, same_way_up):
                free.append(place)
        return free

    def candidates(self, role: str) -> list[int]:
        """A role's first line if it is known, and else the free ones that move."""
        if role in self._brief.known:
            return self._brief.known[role][:1]
        moving = self._signals.moving()
        return [place for place in self._free if place in moving and place not in self._brief.rows]

    def is_one_of(self, place: int, taken: list[int]) -> bool:
        """Whether a line has a role already, or is a copy of one that has."""
        return place in taken or original_of(self._signals, place, taken) is not None

    # A clock and a latch

    def frames(self) -> Iterator[Frame]:
        for clocked in self._clocks():
            beats = {le: clocked.beat(le) for le in self.candidates("le") if le != clocked.place}
            latches = {le: beat for le, beat in beats.items() if self._may_latch(beat)}
            for le in latches:
                yield Frame(clocked, le, latches, self._free)

    def _clocks(self) -> Iterator[Clocked]:
        """The busiest line, and any other that is plainly a clock."""
        signals, brief = self._signals, self._brief
        lines = [x for x in self.candidates("clk") if x in brief.clocks or not brief.clocks]
        lines.sort(key=lambda place: -len(signals.lines[place].edges))
        busier: list[Clock] = []
        for place in lines[:_MOST_CLOCKS]:
            clocked = Clocked(signals, place, brief.word, brief.negate)
            if not busier or _is_another_clock(clocked.clock, busier):
                yield clocked
            busier.append(clocked.clock)

    def _may_latch(self, beat: Beat) -> bool:
        brief = self._brief
        if "clk" in brief.known and "le" in brief.known:
            return True
        if not beat.burst_count or beat.bursts_per_clock > 1 / min(beat.word, _LEAST_BURST):
            return False
        must_prove = brief.strict and "le" not in brief.known
        if _cuts_words(beat) and (not must_prove or self._is_beyond_luck(beat)):
            return True
        # Clocks may be lost, or the firmware may miscount.
        is_ragged_latch = beat.clock.is_even and beat.marks_pauses
        return is_ragged_latch and (not brief.strict or _has_like_bursts(beat))

    def _is_beyond_luck(self, beat: Beat) -> bool:
        """Among many lines of some other bus, one may cut a few whole words."""
        if beat.shape in _LIKE_A_LATCH and beat.burst_count >= _BURSTS_TO_BELIEVE:
            return beat.whole_share >= _WHOLE_TO_BELIEVE
        if beat.whole_share < _WHOLE_IF_IN_DOUBT:
            return False
        if beat.shape is Shape.HIGH_BETWEEN_BURSTS:
            return len(self._signals.moving()) <= _LINES_OF_ONE_BUS
        return beat.burst_count > _BURSTS_TO_BELIEVE

    # The other lines

    def proposals(self, frame: Frame) -> Iterator[Proposal]:
        for sdi in self._sdi_lines(frame):
            for proposal in self._with_each_sdo(Proposal(frame, sdi)):
                # A line that never moves shows itself only by what SDO makes of it.
                is_shown = len(proposal.sdi_motion.edges) or proposal.sdo is not None
                if is_shown or "sdi" in self._brief.known:
                    yield from self._with_each_oe(proposal)

    def _sdi_lines(self, frame: Frame) -> list[int]:
        if "sdi" in self._brief.known:
            return self.candidates("sdi")
        taken = [frame.clocked.place, frame.le]
        return [x for x in frame.free if not self.is_one_of(x, taken) and _may_be_sdi(frame, x)]

    def _with_each_sdo(self, proposal: Proposal) -> list[Proposal]:
        known = self._brief.known
        if "sdo" in known:
            return [proposal._replace(sdo=known["sdo"][0])]
        if len(known.get("sdi", ())) > 1:  # each lane would need its own
            return [proposal]
        lines = may_be_outputs(proposal.frame, self._left_for("sdo", proposal))
        tried = [proposal._replace(sdo=place) for place in lines]
        return [proposal, *(each for each in tried if could_be("sdo", each))]

    def _with_each_oe(self, proposal: Proposal) -> list[Proposal]:
        if "oe" in self._brief.known:
            return [proposal._replace(oe=self._brief.known["oe"][0])]
        tried = [proposal._replace(oe=place) for place in self._left_for("oe", proposal)]
        return [proposal, *(each for each in tried if could_be("oe", each))]

    def _left_for(self, role: str, proposal: Proposal) -> list[int]:
        taken = places(proposal.wiring())
        return [place for place in self.candidates(role) if not self.is_one_of(place, taken)]


def _is_another_clock(clock: Clock, busier: list[Clock]) -> bool:
    if not clock.is_even or clock.is_coarse:
        return False
    return not any(_is_data_of(clock, other) for other in busier)


def _is_data_of(clock: Clock, busier: Clock) -> bool:
    """Regular data can pass for a slower clock, but it rests whenever the real one does."""
    if len(busier.line.edges) < _BUSIER * len(clock.line.edges) or not busier.rests_often:
        return False
    return busier.holds_to_its_bursts(clock.line.edges)


def _cuts_words(beat: Beat) -> bool:
    clock = beat.clock
    if not clock.is_even:  # software's clock may be uneven, but it is slow and counts right
        if not clock.is_slow or beat.whole_share < _WHOLE_IF_IN_DOUBT:
            return False
    if beat.shape in _LIKE_A_LATCH:
        return beat.whole_share >= _WHOLE_IF_LIKE_A_LATCH
    in_pauses = share(clock.pauses_at(beat.pulse.edges))
    if beat.shape is Shape.OTHER and in_pauses < _ONE_EDGE_IN_A_PAUSE:
        return False  # it is data
    return beat.whole_share >= _WHOLE_OTHERWISE and beat.burst_count > 1


def _has_like_bursts(beat: Beat) -> bool:
    return beat.burst_count > _BURSTS_TO_BELIEVE and beat.alike_share >= _WHOLE_IF_IN_DOUBT


def _may_be_sdi(frame: Frame, place: int) -> bool:
    """Whether a line carries bits, or would send words of all ones."""
    motion = frame.data("sdi", place)
    if motion.carries_bits:
        return True
    if len(motion.line.edges) <= 1 or not len(motion.edges):  # it is set once, if at all
        if motion.plainly_answers:  # it is the SDO of a chain that has filled with ones
            return False
        return motion.rests and motion.high_share > 0 and place not in frame.row_lines
    return motion.steps_in


def may_be_outputs(frame: Frame, lines: list[int], lanes: int = 1) -> list[int]:
    """Those that answer the clock; and if they and the `lanes` are few, any that keeps step."""
    motions = {place: frame.data("sdo", place) for place in lines}
    data = [place for place in lines if motions[place].answers or motions[place].in_step]
    if len(data) + lanes <= _MOST_COMPARED:
        return data
    return [place for place in data if motions[place].plainly_answers]
