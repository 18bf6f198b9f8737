"""What the lines that have no role look like: more of the board, or nothing to do with it."""

from ..copies import is_copy, original_of
from ..line import usual
from ..result import Spare, SpareLine
from ..stretch import Wiring, places
from .frame import Frame, Proposal
from .proposing import may_be_outputs
from .rules import could_be

# A row is shown for up to so many latches, one for each bit of its brightness. A lone line that
# counts more slowly counts frames.
_MOST_LATCHES_A_ROW = 16
_EDGES_OF_AN_OUTPUT = 2  # one follows a clock too often by luck


def is_more_data(frame: Frame, sdi: int, place: int) -> bool:
    """Whether a line carries bits of its own, which no chip that `sdi` feeds has put out."""
    motion = frame.data("sdi", place)
    if not motion.keeps_to_the_clock or not motion.carries_bits:
        return False
    if motion.rests:  # as another device's chip select does
        return False
    if place in frame.row_lines or frame.control("oe", place).pulses_with_latches:
        return False
    if is_copy(frame.clocked.signals, sdi, place):
        return False
    return not could_be("sdo", Proposal(frame, sdi, place))


class SpareLines:
    """Judges the lines that a known wiring leaves free."""

    def __init__(self, frame: Frame, wiring: Wiring) -> None:
        self._frame = frame
        self._wiring = wiring
        self._lanes = wiring["sdi"]

    def judge(self, place: int) -> SpareLine:
        """Of a line that moves."""
        frame = self._frame
        original = original_of(frame.clocked.signals, place, places(self._wiring))
        if original is not None:
            return SpareLine(place, Spare.COPY, original)
        if not len(frame.beat.clock.ticks) or frame.data("sdi", place).is_crosstalk:
            return SpareLine(place, Spare.UNRELATED)
        if place in self._rows():
            return SpareLine(place, Spare.ROW)
        source = self._source_of(place)
        if source is not None:
            return SpareLine(place, self._kind_of_output(source, place), source)
        if is_more_data(frame, self._lanes[0], place):
            return SpareLine(place, Spare.DATA)
        if "oe" not in self._wiring and could_be("oe", self._as_oe(place)):
            return SpareLine(place, Spare.ENABLE)
        control = frame.control("oe", place)
        if frame.data("sdi", place).in_step or control.pulses_with_latches or control.keeps_time:
            return SpareLine(place, Spare.WITH_BUS)
        return SpareLine(place, Spare.UNRELATED)

    def _as_oe(self, place: int) -> Proposal:
        sdo = self._wiring["sdo"][0] if "sdo" in self._wiring else None
        return Proposal(self._frame, self._lanes[0], sdo, place)

    def _rows(self) -> list[int]:
        lines = self._frame.row_lines
        if "row" in self._wiring:  # any may be the next bit
            return lines
        steps = [self._frame.control("row", place).latches_per_step for place in lines]
        quickest = min((usual(each) for each in steps if len(each)), default=0)
        return lines if quickest <= _MOST_LATCHES_A_ROW else []

    def _source_of(self, place: int) -> int | None:
        """If a line is a chip's output, the data line that it repeats best."""
        frame = self._frame
        if len(frame.data("sdo", place).edges) < _EDGES_OF_AN_OUTPUT:
            return None
        if not may_be_outputs(frame, [place], len(self._lanes)):
            return None
        spare = {x: frame.data("sdi", x) for x in frame.free if x != place}
        sent = [x for x, motion in spare.items() if motion.in_step and not motion.plainly_answers]
        sources = [x for x in self._lanes + sent if could_be("sdo", Proposal(frame, x, place))]
        return max(sources, key=lambda x: frame.echo(x, place).match.kept, default=None)

    def _kind_of_output(self, source: int, place: int) -> Spare:
        """It is one of the decoded chips', unless it comes no sooner than the wired SDO."""
        if source not in self._lanes:
            return Spare.ECHO
        if "sdo" not in self._wiring:
            return Spare.OUTPUT
        sdo = self._wiring["sdo"][self._lanes.index(source)]
        own = self._frame.echo(source, place).match.delays
        last = self._frame.echo(source, sdo).match.delays
        return Spare.OUTPUT if own and last and own[0] < last[0] else Spare.ECHO
