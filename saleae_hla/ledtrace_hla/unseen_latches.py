"""Inferring a latch, which Simple Parallel does not see, from the count of clocks and a pause."""

from __future__ import annotations

from collections import deque

_PAUSE_RATIO = 1.5  # times the longest of the gaps before it, and as many samples longer
_ALIKE = 0.7  # a gap of this share of another may have the same cause
_FAR_LONGER = 4


def is_pause(gap: int, longest: int, sample: int) -> bool:
    return 0 < _PAUSE_RATIO * longest < gap and gap >= longest + _PAUSE_RATIO * sample


class UnseenLatches:
    """`given` is the chain's length in bits, or 0. `sample` is a sample's length."""

    def __init__(self, width: int, given: int, sample: int) -> None:
        self._width = width
        self._given = given
        self._sample = sample
        # The latest lows and highs of this burst: enough to hold a sender's gap between bytes,
        # or between words if the chain's length is there to tell that from a latch.
        window = width if given else 8
        self._recent: list[deque[int]] = [deque(maxlen=window), deque(maxlen=window)]
        self._is_first_burst = True
        self._latch_gap = 0  # the shortest pause that was taken for a latch
        self._counted_gap = 0  # the last gap that was no pause, but a latch by the count

    def add_gap(self, clk: int, gap: int) -> None:
        """CLK kept its level for so long, with no latch."""
        self._recent[clk].append(gap)

    def end_burst(self) -> None:
        self._is_first_burst = False
        for gaps in self._recent:
            gaps.clear()

    def is_in_gap(self, clk: int, gap: int, clocks: int, before_pulse: bool) -> bool:
        """After so many clocks. It is `before_pulse` if LE is seen high at the gap's end."""
        if not clocks:
            return False
        longest = max(self._recent[clk], default=0)
        paused = is_pause(gap, longest, self._sample)
        whole = clocks >= self._given if self._given else clocks % self._width == 0
        if clk or before_pulse:
            return paused and whole
        if paused:
            found = whole or self._overrules_the_count(gap, clocks)
            if found:
                self._latch_gap = min(self._latch_gap or gap, gap)
            return found
        # A sender may pause as long between words as for the latch.
        found = bool(self._given) and whole and gap >= _ALIKE * longest and not self._latch_gap
        if found:
            self._counted_gap = gap
        return found

    def _overrules_the_count(self, pause: int, clocks: int) -> bool:
        whole_words = clocks % self._width == 0
        if 0 < _ALIKE * self._latch_gap <= pause:  # as at the latches before
            return True
        if 0 < _FAR_LONGER * self._counted_gap <= pause and whole_words:  # after a dummy byte
            return True
        # The capture's start may have cut the first burst, unless this is a pause after a byte.
        may_be_cut = not whole_words if self._given else clocks != 8
        return self._is_first_burst and may_be_cut
