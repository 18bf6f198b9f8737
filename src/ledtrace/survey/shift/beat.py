"""A clock and a line taken as its latch: the bursts that they make."""

from enum import Enum, auto
from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..line import Bits, Line, most, near_usual, share, usual
from .clock import Clock

_EDGES_JUDGED = 4000  # more tell nothing new, and cost time
_RING_NS = 15  # half a period of the ringing on a jumper wire
_MOST_COMMAND_CLOCKS = 16  # under LE; the longest known command has 14
# How many of all clocks find the line high. A latch pulse has a few of them under it at most, as
# at mode switches; a word select has half.
_FEW, _UNDER_HALF, _OVER_HALF, _NEARLY_ALL = 0.2, 0.45, 0.55, 0.9
_MOSTLY = 0.7  # lets a first or a last pulse, or a mode switch in four, differ
_LIKE_COUNT = 0.25  # bursts within this share of the usual one are alike, if ragged
_STEADY = 0.25  # of the usual delay; polling a busy flag varies by that and two clocks more


class Shape(Enum):
    """Where a line's pulses lie among the clocks."""

    HIGH_BETWEEN_BURSTS = auto()
    HIGH_AT_THE_END = auto()  # a command, or a latch that comes early
    LOW_BETWEEN_BURSTS = auto()
    HIGH_IN_MID_RUN = auto()  # the clock never stops
    HALVES = auto()  # such as the word select of I2S
    OTHER = auto()


class Beat:
    """`latches` are LE's rising edges. A burst is the clocks between two pulses of LE.

    Firmware sends whole `word`s of so many bits. The first few thousand edges are judged.
    """

    def __init__(self, clock: Clock, le: Line, word: int) -> None:
        self.clock = clock
        self.word = word
        le = le.from_tick(clock.start).without_ringing(clock.signals.ticks_within(_RING_NS))
        self.le = le.without_spikes(clock.signals.timebase)
        self.latches = np.ascontiguousarray(self.le.rises())
        self._judged = self.le.first(_EDGES_JUDGED)
        self._counts = Line(self.le.level, clock.count(self._judged.edges))  # clocks for ticks
        is_cut = len(self.le.edges) > _EDGES_JUDGED
        self._clocks = int(self._counts.edges[-1]) if is_cut else len(clock.ticks)

    @cached_property
    def _spans(self) -> tuple[Ticks, Ticks]:
        """The clocks in each low of LE, and in each high."""
        spans = np.diff(self._counts.edges, prepend=0, append=self._clocks)
        even, odd = spans[::2], spans[1::2]
        return (odd, even) if self.le.level else (even, odd)

    @cached_property
    def _high_share(self) -> float:
        return float(self._spans[1].sum() / max(self._clocks, 1))

    @property
    def has_clocks_under(self) -> bool:
        return self._high_share > 0

    @property
    def is_mostly_high(self) -> bool:
        return self._high_share > _OVER_HALF

    @cached_property
    def pulse(self) -> Line:
        """LE, turned so that most clocks find it low."""
        return self._judged.inverted(self.is_mostly_high)

    @cached_property
    def clocks_under(self) -> int:
        """The usual count in a pulse."""
        starts, ends = self.pulse.pulses()
        return usual(self.clock.count(ends) - self.clock.count(starts))

    @cached_property
    def shape(self) -> Shape:
        high, under = self._high_share, self.clocks_under
        if high >= _NEARLY_ALL and not under:
            return Shape.LOW_BETWEEN_BURSTS
        if high < _FEW and not under:
            return Shape.HIGH_BETWEEN_BURSTS
        if high < _UNDER_HALF and 0 < under <= _MOST_COMMAND_CLOCKS:
            ends_in_pause = share(self.clock.pauses_at(self._judged.falls())) > _MOSTLY
            return Shape.HIGH_AT_THE_END if ends_in_pause else Shape.HIGH_IN_MID_RUN
        return Shape.HALVES if abs(high - 0.5) < _FEW / 2 else Shape.OTHER

    @cached_property
    def _bursts(self) -> list[Ticks]:
        """Their lengths, three ways: clocks under LE shift on some chips and not on others."""
        rises, falls = self._counts.rises(), self._counts.falls()
        ways = [self._spans[0][: len(rises)], np.diff(rises, prepend=0), np.diff(falls, prepend=0)]
        return [self._less_a_cut_one(bursts) for bursts in ways]

    def _less_a_cut_one(self, bursts: Ticks) -> Ticks:
        """The capture's start may have cut the first."""
        if len(bursts) > 1 and (bursts[0] % self.word or not bursts[0]):
            return bursts[1:]
        return bursts

    @cached_property
    def whole_share(self) -> float:
        """How many of the latched clocks are in bursts of whole words."""
        return max(float(x[x % self.word == 0].sum() / max(x.sum(), 1)) for x in self._bursts)

    @cached_property
    def alike_share(self) -> float:
        """How many of the bursts have about the usual length."""
        return max(share(near_usual(x[x > 0], _LIKE_COUNT)) for x in self._bursts)

    @cached_property
    def burst_count(self) -> int:
        """Of those that a pulse ends."""
        counts = self.clock.count(self.pulse.rises())
        return int(np.count_nonzero(np.diff(counts, prepend=0)))

    @property
    def bursts_per_clock(self) -> float:
        return self.burst_count / max(self._clocks, 1)

    @cached_property
    def marks_pauses(self) -> bool:
        """Whether it pulses high where the clock pauses, whatever the bursts' lengths."""
        if self.shape is not Shape.HIGH_BETWEEN_BURSTS or self.burst_count < 2:
            return False
        return share(self.clock.pauses_at(self._judged.rises())) > _MOSTLY

    @cached_property
    def fills_pauses(self) -> bool:
        """Whether its pulses last for most of the time between bursts, as a chip select's do."""
        starts, ends = self.pulse.pulses()
        since, until = self.clock.around(starts)
        return most(2 * (ends - starts) > since + until)

    @cached_property
    def delays(self) -> Ticks:
        """From the last clock to the start of each pulse."""
        return self.clock.around(self.pulse.rises())[0]

    @property
    def follows_steadily(self) -> bool:
        """Whether it comes as long after each burst."""
        delay = usual(self.delays)
        return most(np.abs(self.delays - delay) <= _STEADY * delay + 2 * self.clock.period)

    @property
    def loses_clocks(self) -> bool:
        return self.clock.may_lose_pulses and self.whole_share < _NEARLY_ALL

    def encloses(self, other: "Beat") -> bool:
        """Whether the other's pulses lie within its own, as LE's do while OE blanks."""
        starts, ends = other.pulse.pulses()
        own = self.pulse
        within = own.at(starts) & own.at(ends - 1)
        within &= own.edges.searchsorted(starts, "right") == own.edges.searchsorted(ends)
        wider = own.at(starts - 1) | own.at(ends)
        pairs = min(len(starts), len(own.rises()))  # either may pulse more often
        return bool(2 * within.sum() > pairs and (within & wider).sum() > _FEW * pairs)

    @cached_property
    def width(self) -> float:
        """Of its usual pulse, in samples."""
        return usual(self.pulse.widths()) / self.clock.signals.sample()

    def comes_with(self, other: "Beat") -> bool:
        """Whether its pulses are a sample long, and each at an edge of the other's."""
        starts, sample = self.pulse.rises(), self.clock.signals.sample()
        edges = other.pulse.edges
        near = edges.searchsorted(starts + sample, "right") > edges.searchsorted(starts - sample)
        return self.width <= 1 and share(near) > _MOSTLY

    def inside(self, ticks: Ticks) -> Bits:
        """Which ticks lie between two clocks of one burst."""
        since, until = self.clock.around(ticks)
        before = self.clock.count(ticks)
        has_both = (before > 0) & (before < len(self.clock.ticks))
        le_edges = self.le.edges.searchsorted
        return np.asarray(has_both & (le_edges(ticks - since) == le_edges(ticks + until)))
