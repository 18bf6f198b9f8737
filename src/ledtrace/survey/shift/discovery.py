"""Discovery: propose whole wirings, score each by the rules that the bus then keeps, and choose.

Take a board whose firmware sends 32 bits on D0 and D1, raises D6, waits a varying time, pulses D3
and lowers D6. D0 is the only line that others cut into whole words, and D3 and D6 both do so.
That gives two wirings, which score alike in all but these rules:

                                        LE=D3, OE=D6    LE=D6, OE=D3
    LE comes as long after each burst        0              0.3
    LE encloses another line's pulses        0             -3
    OE is high while LE rises                0.5            0

The first leads by 3.2 points, and is chosen. Had D3 pulsed after D6 fell, both would be within a
point. They latch at different moments, so discovery would ask.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..copies import is_copy, original_of
from ..line import Signals, share
from ..stretch import Wiring, places
from .beat import Beat, Shape
from .motion import Motion
from .proposal import Bench, Frame, Proposal
from .rules import ALIKE, carries_bits, points, steps_in, what_it_does

# The work is bounded: so many of the busiest lines are tried as the clock, and so many pairs of a
# clock and a latch with the other roles.
_MOST_CLOCKS = 4
_MOST_FRAMES = 4
_REACH = 6  # points; no choice of the other lines makes up for a clock and latch so far behind
_MOST_COMPARED = 4  # lines of data; more are lanes, which are not held against each other

_BUSIER = 1.25  # data of 0101... has half the clock's edges, and a copy of it has as many
_RESTS_OFTEN = 0.05  # of the time; back-to-back bursts rest for less
_LEAST_BURST = 4  # clocks, on average
# How many clocks must be in whole words. One count in eight is so by luck, and regular data cuts
# the clock so too, so a line that is less like a latch needs more.
_WHOLE_IF_LIKE_A_LATCH, _WHOLE_OTHERWISE, _NEARLY_ALL_WHOLE = 0.4, 0.7, 0.9
_LIKE_A_LATCH = (Shape.HIGH_BETWEEN_BURSTS, Shape.HIGH_AT_THE_END, Shape.LOW_BETWEEN_BURSTS)
# Where nobody says that it is a shift bus, so many bursts must show it, or so few lines move.
_BURSTS_TO_BELIEVE, _WHOLE_TO_BELIEVE, _LINES_OF_ONE_BUS = 3, 0.6, 5
_LEAST_POINTS = 1.5  # for an optional role: one real piece of evidence

# A spare line of data spoils a pass, so it must keep step better than any stray line does.
_STRAY_DATA = 1e-4

_SAMPLE_FASTER = "clocks seem to fall between samples: sample faster"


class Question(Exception):
    """The signals do not settle a `role`. `places` are its candidates, if it has any."""

    def __init__(self, role: str, places: Collection[int] = (), why: str = "") -> None:
        self.role = role
        self.places = sorted(places)
        self.why = why


class Brief(NamedTuple):
    """What is known beforehand.

    `known` are the roles that have their lines. `clocks` are the lines to try as CLK, if not all.
    `rows` are named as such, and get no other role. Firmware sends whole `word`s. It is `strict`
    if nobody says that this is a shift bus, and `complete` if the capture has no more signal.
    """

    known: Wiring
    word: int
    negate: Collection[str] = ()
    clocks: Collection[int] = ()
    rows: Collection[int] = ()
    strict: bool = False
    complete: bool = True


class Discovered(NamedTuple):
    """`doing` says what each role's line does. `undecided` are optional roles with their rivals."""

    wiring: Wiring
    doing: dict[str, list[str]]
    undecided: Wiring


class Scored(NamedTuple):
    points: float
    proposal: Proposal


class Discovery:
    def __init__(self, signals: Signals, brief: Brief) -> None:
        self._signals = signals
        self._brief = brief
        self._free = self._free_lines()

    def find(self) -> Discovered:
        """Raises a Question if a required role has no line, or has rivals."""
        frames = self._frames()
        ranked: list[Scored] = []
        for frame in frames:
            if ranked and _frame_points(frame) < _frame_points(ranked[0].proposal.frame) - _REACH:
                break
            ranked += [Scored(points(proposal), proposal) for proposal in self._proposals(frame)]
            ranked.sort(key=lambda scored: -scored.points)
        if not ranked:
            raise Question("sdi", why=_why_no_data(frames[0]))
        best = ranked[0].proposal
        rivals = [x.proposal for x in ranked if x.points > ranked[0].points - ALIKE]
        self._check_required(best, rivals)
        return self._settle_optional(best, [x for x in rivals if x.frame is best.frame])

    def _free_lines(self) -> list[int]:
        """Those that have no role yet. Of copies that are the same way up, one stands for all."""
        lines = self._signals.lines
        kept = places(self._brief.known)
        for place in lines:
            alike = [other for other in kept if lines[other].level == lines[place].level]
            if place not in kept and not self._is_one_of(place, alike):
                kept.append(place)
        return kept[len(places(self._brief.known)) :]

    def _candidates(self, role: str) -> list[int]:
        """A role's first line if it is known, and else the free ones that move."""
        if role in self._brief.known:
            return self._brief.known[role][:1]
        moving = self._signals.moving()
        return [place for place in self._free if place in moving and place not in self._brief.rows]

    def _is_one_of(self, place: int, taken: list[int]) -> bool:
        """Whether a line has a role already, or is a copy of one that has."""
        return place in taken or original_of(self._signals, place, taken) is not None

    # Step 1: a clock and a latch

    def _frames(self) -> list[Frame]:
        frames = []
        for bench in self._benches():
            for le in self._candidates("le"):
                if le != bench.clk and self._may_latch(bench, beat := bench.beat(le)):
                    bench.latches[le] = beat
            frames += [Frame(bench, le, self._free) for le in bench.latches]
        if not frames:
            has_clock = "le" not in self._brief.known and self._candidates("clk")
            raise Question("le" if has_clock else "clk")
        frames.sort(key=lambda frame: -_frame_points(frame))
        return frames[:_MOST_FRAMES]

    def _benches(self) -> Iterator[Bench]:
        signals, brief = self._signals, self._brief
        lines = [x for x in self._candidates("clk") if not brief.clocks or x in brief.clocks]
        lines.sort(key=lambda place: -len(signals.lines[place].edges))
        tried: list[Bench] = []
        for place in lines[:_MOST_CLOCKS]:
            bench = Bench(signals, place, brief.word, brief.negate)
            is_plausible = not tried or bench.clock.is_even and not bench.clock.is_coarse
            if is_plausible and not any(_is_data_of(bench, busier) for busier in tried):
                yield bench
            tried.append(bench)

    def _may_latch(self, bench: Bench, beat: Beat) -> bool:
        brief = self._brief
        if "clk" in brief.known and "le" in brief.known:
            return True
        if not beat.burst_count or beat.bursts_per_clock > 1 / min(beat.word, _LEAST_BURST):
            return False
        must_prove = brief.strict and "le" not in brief.known
        if _cuts_words(beat) and (not must_prove or self._is_beyond_luck(beat)):
            return True
        # Clocks may be lost, or the firmware may miscount.
        is_ragged_latch = bench.clock.is_even and beat.marks_pauses
        return is_ragged_latch and (not brief.strict or _has_like_bursts(beat))

    def _is_beyond_luck(self, beat: Beat) -> bool:
        """Among many lines of some other bus, one may cut a few whole words."""
        if beat.shape in _LIKE_A_LATCH and beat.burst_count >= _BURSTS_TO_BELIEVE:
            return beat.whole_share >= _WHOLE_TO_BELIEVE
        if beat.whole_share < _NEARLY_ALL_WHOLE:
            return False
        if beat.shape is Shape.HIGH_BETWEEN_BURSTS:
            return len(self._signals.moving()) <= _LINES_OF_ONE_BUS
        return beat.burst_count > _BURSTS_TO_BELIEVE

    # Step 2: the other lines

    def _proposals(self, frame: Frame) -> Iterator[Proposal]:
        for sdi in self._sdi_lines(frame):
            with_sdi = Proposal(frame, sdi)
            for with_sdo in self._with("sdo", with_sdi):
                is_seen = len(with_sdi.motion("sdi").edges) or with_sdo.sdo is not None
                if is_seen or "sdi" in self._brief.known:
                    yield from self._with("oe", with_sdo)

    def _sdi_lines(self, frame: Frame) -> list[int]:
        """Those that carry bits, and those that would send words of all ones."""
        if "sdi" in self._brief.known:
            return self._brief.known["sdi"][:1]
        lines = [x for x in frame.free if not self._is_one_of(x, [frame.bench.clk, frame.le])]
        motions = {place: frame.motion("sdi", place) for place in lines}
        return [
            place
            for place, motion in motions.items()
            if carries_bits(motion) or _may_send_ones(frame, place)
        ]

    def _with(self, role: str, proposal: Proposal) -> list[Proposal]:
        """The proposal with each line that could have an optional role, and with none."""
        known = self._brief.known
        if role in known:
            return [proposal._replace(**{role: known[role][0]})]  # type: ignore[arg-type]
        if role == "sdo" and len(known.get("sdi", ())) > 1:
            return [proposal]
        taken = places(proposal.wiring())
        lines = [x for x in self._candidates(role) if not self._is_one_of(x, taken)]
        if role == "sdo":
            lines = may_be_outputs(proposal.frame, lines)
        tried = [proposal._replace(**{role: place}) for place in lines]  # type: ignore[arg-type]
        return [proposal, *(each for each in tried if could_be(role, each))]

    # Step 3: the choice

    def _check_required(self, best: Proposal, rivals: list[Proposal]) -> None:
        rivals = [x for x in rivals if not _gives_the_same_verdict(best, x)]
        for role in ("clk", "le", "sdi"):
            lines = {x.wiring()[role][0] for x in [best, *rivals]}
            if len(lines) > 1:
                raise Question(role, lines, _why_no_data(best.frame) if role == "sdi" else "")
        if "le" not in self._brief.known and _may_be_only_oe(best):
            raise Question("le", [best.frame.le], "it may be an OE that darkens the shifting")
        if "sdi" not in self._brief.known:
            self._check_sdi(best)

    def _check_sdi(self, best: Proposal) -> None:
        """It must be proved, and be the only data: which lanes to decode is for the user to say."""
        frame, taken = best.frame, places(best.wiring())
        assert best.sdi is not None
        spare = [place for place in frame.free if not self._is_one_of(place, taken)]
        others = [place for place in spare if is_more_data(frame, best.sdi, place)]
        why = _why_no_data(frame) if best.sdo is None or best.beat.loses_clocks else ""
        if others or why:
            raise Question("sdi", [best.sdi, *others], why)
        sdi = best.motion("sdi")
        if carries_bits(sdi):
            if _only_empties(best):
                raise Question("sdi")
            unexplained = [place for place in spare if not frame.motion("sdi", place).rests]
            if unexplained and best.sdo is None and _may_be_only_sdo(sdi):
                raise Question("sdi", [best.sdi, *unexplained])
        elif not len(sdi.edges) or not (self._brief.complete or best.sdo is not None):
            # A line that never moves may be an unused input, or its data may be yet to come.
            raise Question("sdi", [x for x in (best.sdi, best.sdo) if x is not None])

    def _settle_optional(self, best: Proposal, rivals: list[Proposal]) -> Discovered:
        wiring = best.wiring()
        undecided = {}
        for role in ("sdo", "oe"):
            lines = {x.wiring()[role][0] for x in rivals if role in x.wiring()}
            if len(lines) > 1:
                undecided[role] = sorted(lines)
                wiring.pop(role, None)
        doing = {role: what_it_does(best, role) for role in wiring}
        return Discovered(wiring | self._brief.known, doing, undecided)


def _frame_points(frame: Frame) -> float:
    return points(Proposal(frame), "clk", "le")


def _is_data_of(bench: Bench, busier: Bench) -> bool:
    """Regular data can pass for a slower clock, but it rests whenever the real one does."""
    edges, clock = bench.clock.line.edges, busier.clock
    if len(clock.line.edges) < _BUSIER * len(edges) or clock.rest_share < _RESTS_OFTEN:
        return False
    return share(clock.rests_at(edges[:1000])) < clock.rest_share / 2


def _has_like_bursts(beat: Beat) -> bool:
    return beat.burst_count > _BURSTS_TO_BELIEVE and beat.alike_share >= _NEARLY_ALL_WHOLE


def _cuts_words(beat: Beat) -> bool:
    clock = beat.clock
    if not clock.is_even:  # software's clock may be uneven, but it is slow and counts right
        is_slow = clock.period > 8 * clock.signals.sample()
        if not is_slow or beat.whole_share < _NEARLY_ALL_WHOLE:
            return False
    if beat.shape in _LIKE_A_LATCH:
        return beat.whole_share >= _WHOLE_IF_LIKE_A_LATCH
    if beat.shape is Shape.OTHER and share(clock.pauses_at(beat.pulse.edges)) < 0.4:
        return False  # it is data
    return beat.whole_share >= _WHOLE_OTHERWISE and beat.burst_count > 1


def _may_send_ones(frame: Frame, place: int) -> bool:
    motion = frame.motion("sdi", place)
    if len(motion.line.edges) <= 1 or not len(motion.edges):
        return motion.rests and motion.high_share > 0 and place not in frame.row_lines
    return steps_in(motion)


def may_be_outputs(frame: Frame, lines: list[int], lanes: int = 1) -> list[int]:
    """Those that answer the clock; and if they and the `lanes` are few, any that keeps step."""
    motions = {place: frame.motion("sdo", place) for place in lines}
    data = [place for place in lines if motions[place].answers or motions[place].in_step]
    if len(data) + lanes <= _MOST_COMPARED:
        return data
    return [place for place in data if motions[place].answers and not frame.beat.clock.is_coarse]


def could_be(role: str, proposal: Proposal) -> bool:
    """Whether the line that is proposed for an optional role has some evidence for it."""
    return points(proposal, role) >= _LEAST_POINTS


def is_more_data(frame: Frame, sdi: int, place: int) -> bool:
    """Whether a line carries bits of its own, which no chip that `sdi` feeds has put out."""
    motion = frame.motion("sdi", place)
    if motion.step_by_luck > _STRAY_DATA or not carries_bits(motion):
        return False
    if motion.rests or place in frame.row_lines:  # as another device's chip select does
        return False
    if motion.pulses_with_latches or is_copy(frame.bench.signals, sdi, place):
        return False
    return not could_be("sdo", Proposal(frame, sdi, place))


def _gives_the_same_verdict(one: Proposal, other: Proposal) -> bool:
    """With no SDO, no LED test is read, so it is all one which of LE and OE pulses first."""
    if one.frame is other.frame:
        return one.sdi == other.sdi
    if one.frame.bench is not other.frame.bench or one.sdi != other.sdi or one.sdo is not None:
        return False
    is_swap = (one.frame.le, one.oe) == (other.oe, other.frame.le)
    return is_swap and one.beat.shape is other.beat.shape and points(one) > points(other) + 0.4


def _may_be_only_oe(proposal: Proposal) -> bool:
    """Whether LE is low whenever the clock rests, and no other line is OE."""
    beat = proposal.beat
    if proposal.oe is not None or beat.pulse.level == beat.le.level:  # most clocks find it low
        return False
    ends_low = not beat.le.level_after(len(beat.le.edges))
    return beat.fills_pauses and (ends_low or beat.clock.rest_share > _RESTS_OFTEN)


def _may_be_only_sdo(sdi: Motion) -> bool:
    """Data that moves as the clock rises is a wrong SPI mode, or else a chip's output."""
    return sdi.answers and not sdi.beat.clock.is_coarse


def _only_empties(proposal: Proposal) -> bool:
    """Whether the data ends by the first latch, as the SDO of a chain that is sent only zeros."""
    sdi, latches = proposal.motion("sdi"), proposal.beat.latches
    ends_low = not sdi.line.level_after(len(sdi.line.edges))
    return len(latches) > 1 and sdi.edges[-1] < latches[0] and ends_low and sdi.answers


def _why_no_data(frame: Frame) -> str:
    """Where clocks are lost, data moves twice between two that were seen."""
    clock = frame.beat.clock
    if frame.beat.loses_clocks and frame.beat.whole_share < _WHOLE_IF_LIKE_A_LATCH:
        return _SAMPLE_FASTER
    if not clock.may_lose_pulses and clock.period > 8 * clock.signals.sample():
        return ""
    for place in frame.free:
        motion = frame.motion("sdi", place)
        keeps_to_bursts = share(clock.rests_at(motion.edges)) < max(clock.rest_share / 4, 0.02)
        if keeps_to_bursts and not motion.rests and share(motion.extra_edges > 0) > 0.15:
            return _SAMPLE_FASTER
    return ""
