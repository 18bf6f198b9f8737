"""Whether one line may repeat another some words later, as SDO does SDI.

This asks only what the bits allow, at every delay at once and for any pair of lines. The weights
are those of core/shift/delays.py, which goes on to ask what they prove of a chain's length.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.shift.delays import cost_of, outweighs
from ...core.timing import LONG_AGO
from ...readers.capture import NO_EDGES, Ticks
from ..line import Bits, usual
from .motion import Motion

# Enough bits for a few passes through a chain that is some bursts long.
_BURSTS_JUDGED, _LEAST_BITS, _MOST_BITS = 8, 1 << 12, 1 << 17
_LEAST_OVERLAP = 8  # bits; and a third of all
_TELLING_EDGES = 64  # of the second line; any before may be only the register's first contents

_AS_GOOD = 0.05  # delays whose shares of wrong bits differ by less than this fit alike

LEAST_KEPT = 0.75  # of the ones sent; more failed LEDs than the rest are rare
_LEAST_KEPT_AT_ALL = 0.4  # for SDO to be an echo whatever the LEDs' state
VARIED_EDGES = 16  # with fewer, nearly any line repeats another


class Match(NamedTuple):
    """The `delays` that fit best, shortest first, and how many of the ones sent came back."""

    delays: list[int]
    kept: float

    @property
    def is_close(self) -> bool:
        return self.kept >= LEAST_KEPT

    @property
    def is_possible(self) -> bool:
        return self.kept >= _LEAST_KEPT_AT_ALL


NO_MATCH = Match([], 0.0)


def best_match(sent: Bits, read: Bits, word: int) -> Match:
    """Of the delays, in whole words, at which `read` has ones only where `sent` had."""
    size = len(sent)
    delays = np.arange(word, size - max(_LEAST_OVERLAP, size // 3) + 1, word)
    if not len(delays) or not sent.any():
        return NO_MATCH
    # The ones that both have at each delay are a correlation, which an FFT gives for all at once.
    padded = 1 << (2 * size - 1).bit_length()
    spectrum = np.fft.rfft(read, padded) * np.fft.rfft(sent, padded).conj()
    both = np.rint(np.fft.irfft(spectrum, padded)[delays])
    overlap = size - delays
    sent_ones = sent.cumsum()[overlap - 1]
    read_ones = read[::-1].cumsum()[overlap - 1]
    changes = np.diff(read[::-1]).cumsum()[overlap - 2]
    gained, lost = read_ones - both, sent_ones - both
    kept = both / np.maximum(sent_ones, 1)
    costs = cost_of(gained, lost) / np.maximum(sent_ones, 1)
    fits = outweighs(changes, gained)  # type: ignore[arg-type]
    wrong = np.where(fits & (both > 0), costs, np.inf)
    if wrong.min() >= 1:
        return NO_MATCH
    return Match(delays[wrong <= wrong.min() + _AS_GOOD].tolist(), float(kept[wrong.argmin()]))


class LedTests(NamedTuple):
    """The latches after which SDO `cleared` lit bits, and those after which it `kept` the same."""

    cleared: Ticks = NO_EDGES
    kept: Ticks = NO_EDGES


class Echo:
    """Two lines taken as SDI and SDO, over the clocks around where the second begins to move."""

    def __init__(self, sdi: Motion, sdo: Motion) -> None:
        self._sdi = sdi
        self._sdo = sdo
        self._beat = beat = sdi.beat
        telling = sdo.edges[:_TELLING_EDGES][-1:]
        burst = usual(np.diff(beat.clock.count(beat.latches[:_LEAST_BITS])))
        size = min(max(_BURSTS_JUDGED * burst, _LEAST_BITS), _MOST_BITS)
        first = max(int(beat.clock.count(telling).sum()) - size // 2, 0)
        self._clocks = beat.clock.ticks[first : first + size]
        self._outside_le = self._clocks[~beat.le.at(self._clocks - 1)]

    def upside_down(self) -> "Echo":
        return Echo(self._sdi, Motion(self._beat, self._sdo.line.inverted()))

    def shifts(self, under_le: bool) -> Ticks:
        """All clocks, or only those outside LE's high pulses."""
        return self._clocks if under_le else self._outside_le

    def bits(self, under_le: bool) -> tuple[Bits, Bits]:
        """What was sent and read at those clocks. A chip's output is read before it moves."""
        clock, ticks = self._beat.clock, self.shifts(under_le)
        third = max(round(clock.period / 3), 1)  # of a period: more than probes are skewed
        follows_the_clock = usual(self._sdo.since[self._sdo.inside]) < third
        early = third if self._sdo.answers or follows_the_clock else 0
        periods = np.diff(ticks, prepend=LONG_AGO)
        is_far_faster = 2 * periods < clock.period
        read_at = ticks - np.where(is_far_faster, min(early, 1), early)
        return self._sdi.line.at(ticks), self._sdo.line.at(read_at)

    @cached_property
    def match(self) -> Match:
        """Clocks under LE shift on some chips and not on others, so both are tried."""
        ways = [False] if len(self.shifts(False)) == len(self._clocks) else [False, True]
        matches = [best_match(*self.bits(under_le), self._beat.word) for under_le in ways]
        return max(matches, key=lambda match: match.kept)

    @cached_property
    def inverted_match(self) -> Match:
        return self.upside_down().match

    @property
    def is_possible(self) -> bool:
        """Whether SDO may repeat SDI, either way up."""
        return self.match.is_possible or self.inverted_match.is_possible

    @property
    def is_plain(self) -> bool:
        """Whether it does so, either way up, and the data varies enough to leave one delay."""
        best = max(self.match, self.inverted_match, key=lambda match: match.kept)
        return len(best.delays) == 1 and best.is_close

    @cached_property
    def led_tests(self) -> LedTests:
        sent, read = self.bits(under_le=False)
        delays = self.match.delays
        if not delays or not len(sent):
            return LedTests()
        latches = self._beat.latches
        latches = latches[(self._clocks[0] < latches) & (latches < self._clocks[-1])]
        ends = self.shifts(under_le=False).searchsorted(latches, "right")
        length = delays[0] if len(delays) == 1 else usual(np.diff(ends))
        if length not in delays:
            return LedTests()
        is_read_back = (ends >= length) & (np.diff(ends, append=len(sent)) >= length)
        latches = latches[is_read_back]
        places = ends[is_read_back, None] - length + np.arange(length)  # a row for each latch
        written, back = sent[places], read[places + length]
        is_sound = back.any(axis=1) & ~(back & ~written).any(axis=1)
        lost = written & ~back & is_sound[:, None]
        cleared = lost.any(axis=1)
        if len(delays) > 1 and cleared.sum() < 2:  # it may be a longer chain's old contents
            return LedTests()
        kept = ~cleared & (back & lost.any(axis=0)).any(axis=1)
        return LedTests(latches[cleared], latches[kept])
