"""What is said of single pulses: glitches, highs that could be either bit, and broken limits."""

from ..cause import Doubt
from ..causes import one_wire as causes
from ..causes.one_wire_doubts import EITHER_BIT, FEW_HIGHS
from ..chips.one_wire import COARSEST_NS, GLITCH_NS, OneWireChip
from ..events import DecodeWarning
from ..outbox import Outbox
from ..timing import Spans, Timebase
from .record import OneWireRecord
from .sink import AMBIGUOUS, HIGHS, OPEN, SPIKE

_FIRST_BITS = 128  # five pixels: so early, a plugin may well have seen one kind of bit only


class PulseJudge:
    """`is_coarse` says that the sample rate is too low to be sure of any bit.

    A capture that `is_surveyed` had its highs measured ahead, so later ones will bring no news.
    """

    def __init__(
        self,
        chip: OneWireChip,
        timebase: Timebase,
        record: OneWireRecord,
        out: Outbox,
        is_surveyed: bool,
    ) -> None:
        self._limits = chip.limits
        self._record = record
        self._out = out
        self._is_surveyed = is_surveyed
        self.retime(timebase)

    def retime(self, timebase: Timebase) -> None:
        self.is_coarse = timebase.ns(timebase.slack) > COARSEST_NS
        self._timebase = timebase
        self._windows = [
            [limit.window(timebase) for limit in self._limits if limit.measure == measure]
            for measure in HIGHS
        ]
        self._out.judge.retime(timebase)

    def rate_warning(self, origin: int) -> DecodeWarning:
        rate = self._timebase.rate / self._timebase.slack
        return DecodeWarning.of(causes.SAMPLE_RATE, origin, origin + 1, {"rate": rate})

    def judge(self, spans: Spans, frame_bits: int) -> "list[Doubt]":
        """Warn of what a link has measured. Return what that leaves in doubt."""
        doubts = []  # type: list[Doubt]
        for (measure, length), (start, count) in spans.items():
            end, ns = start + length, self._timebase.ns(length)
            if measure == SPIKE:
                self._out.report(
                    causes.GLITCH, start, end, count, length_ns=ns, shortest_ns=GLITCH_NS
                )
                self._record.add_noise(end)
            elif measure == AMBIGUOUS or measure in OPEN:
                doubt = self._doubt_of_high(measure, length, self._record.bits + frame_bits)
                if doubt:
                    doubts.append(doubt)
                if doubt is EITHER_BIT and not self.is_coarse:
                    self._out.report(causes.AMBIGUOUS_BIT, start, end, count, length_ns=ns)
            elif not self._may_be_joined_ones(measure, length):
                self._out.judge.span(measure, start, length, count)
        return doubts

    def _doubt_of_high(self, measure: str, length: int, bits_so_far: int) -> "Doubt | None":
        if measure == AMBIGUOUS:
            return EITHER_BIT
        value = OPEN.index(measure)
        chip_agrees = self._allows(value, length) and not self._allows(1 - value, length)
        if self._is_surveyed:
            return None if chip_agrees else EITHER_BIT
        # The highs still to come may yet say otherwise, or settle it.
        if chip_agrees or bits_so_far <= _FIRST_BITS:
            return FEW_HIGHS
        return EITHER_BIT

    def _allows(self, value: int, high: int) -> bool:
        """Whether a bit of this value may be so long, on any chip whose limits these are."""
        return any(least <= high <= most for least, most in self._windows[value])

    def _may_be_joined_ones(self, measure: str, length: int) -> bool:
        """Coarse sampling can miss the lows between ones, and so join them."""
        if not (self.is_coarse and measure == HIGHS[1]):
            return False
        return any(length > most for _, most in self._windows[1])
