"""What the lines that have no role look like: more of the board, or nothing to do with it."""

from collections.abc import Collection, Iterator

from ..copies import original_of
from ..line import Signals, usual
from ..result import Spare, SpareLine
from ..stretch import Wiring, places
from .discovery import could_be, is_more_data, may_be_outputs
from .proposal import Bench, Frame, Proposal

# A row is shown for up to so many latches, one for each bit of its brightness. A lone line that
# counts more slowly counts frames.
_MOST_LATCHES_A_ROW = 16


def frame_of(signals: Signals, wiring: Wiring, word: int, negate: Collection[str]) -> Frame:
    """A known wiring's clock and latch, with the lines that it leaves free."""
    free = [place for place in signals.lines if place not in places(wiring)]
    return Frame(Bench(signals, wiring["clk"][0], word, negate), wiring["le"][0], free)


def spare_lines(frame: Frame, wiring: Wiring) -> list[SpareLine]:
    return list(_Spares(frame, wiring).each())


class _Spares:
    def __init__(self, frame: Frame, wiring: Wiring) -> None:
        self._frame = frame
        self._wiring = wiring
        self._signals = frame.bench.signals

    def each(self) -> Iterator[SpareLine]:
        for place in self._frame.free:
            original = original_of(self._signals, place, places(self._wiring))
            if not len(self._signals.lines[place].edges):
                yield SpareLine(place, Spare.STILL)
            elif original is not None:
                yield SpareLine(place, Spare.COPY, original)
            elif not len(self._frame.beat.clock.ticks):
                yield SpareLine(place, Spare.UNRELATED)
            else:
                yield self._moving(place)

    def _moving(self, place: int) -> SpareLine:
        frame, motion = self._frame, self._frame.motion("row", place)
        if place in self._rows():
            return SpareLine(place, Spare.ROW)
        if output := self._as_an_output(place):
            return output
        if is_more_data(frame, self._wiring["sdi"][0], place):
            return SpareLine(place, Spare.DATA)
        if "oe" not in self._wiring and could_be("oe", self._with_data()._replace(oe=place)):
            return SpareLine(place, Spare.ENABLE)
        if motion.in_step or motion.pulses_with_latches or motion.keeps_time:
            return SpareLine(place, Spare.WITH_BUS)
        return SpareLine(place, Spare.UNRELATED)

    def _with_data(self) -> Proposal:
        sdo = self._wiring["sdo"][0] if "sdo" in self._wiring else None
        return Proposal(self._frame, self._wiring["sdi"][0], sdo)

    def _rows(self) -> list[int]:
        frame = self._frame
        lines = frame.row_lines
        steps = [frame.motion("row", place).latches_per_step for place in lines]
        quickest = min((usual(each) for each in steps if len(each)), default=0)
        return lines if "row" in self._wiring or quickest <= _MOST_LATCHES_A_ROW else []

    def _as_an_output(self, place: int) -> SpareLine | None:
        """A chip's output, with the data line that it repeats best."""
        frame = self._frame
        if not may_be_outputs(frame, [place], len(self._wiring["sdi"])):
            return None
        data = self._wiring["sdi"] + [x for x in frame.free if frame.motion("sdi", x).in_step]
        sources = [x for x in data if x != place and could_be("sdo", Proposal(frame, x, place))]
        if not sources:
            return None
        source = max(sources, key=lambda x: frame.echo(x, place).match.kept)
        if source not in self._wiring["sdi"] and not frame.motion("sdi", source).answers:
            return SpareLine(place, Spare.ECHO, source)
        if source not in self._wiring["sdi"]:
            source = self._wiring["sdi"][0]
        if "sdo" not in self._wiring or self._comes_before_sdo(source, place):
            return SpareLine(place, Spare.OUTPUT, source)
        return SpareLine(place, Spare.ECHO, source)

    def _comes_before_sdo(self, sdi: int, place: int) -> bool:
        """Whether it is the output of a chip that is not the chain's last."""
        sdo = self._wiring["sdo"][self._wiring["sdi"].index(sdi)]
        own, last = (self._frame.echo(sdi, line).match.delays for line in (place, sdo))
        return bool(own and last) and own[0] < last[0]
