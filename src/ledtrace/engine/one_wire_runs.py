"""A chunk of a one-wire line's pulses as runs of bits between holds, and their measures."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from ..core.one_wire.sink import AMBIGUOUS, HIGHS, LOWS, OPEN, PERIOD, SPIKE, OneWireRules
from ..core.one_wire.threshold import Threshold
from ..core.timing import Spans
from ..readers.capture import Ticks
from .spans import as_text, tally_groups

Flags = NDArray[np.bool_]
Hold = tuple[int, int, int]  # its level, start and end


class Runs:
    """The pulses between `ticks`, of which the first has `first_level`.

    The first `told` pulses were in the last chunk. High number i rose at `rises[i]`, fell at
    `falls[i]`, and reads as `text[i]`. The holds cut the highs into `count` runs.
    """

    def __init__(
        self,
        ticks: Ticks,
        first_level: int,
        told: int,
        is_rise_unseen: bool,
        rules: OneWireRules,
        threshold: Threshold,
    ) -> None:
        self._rules, self._threshold = rules, threshold
        first_high = 0 if first_level else 1  # so high number i is pulse 2 * i + first_high
        self.rises, self.falls = ticks[first_high:-1:2], ticks[first_high + 1 :: 2]

        # Only holds need their true lengths, and narrow numbers are several times as quick.
        holds_two = np.min_scalar_type(-2 * rules.hold - 1)
        true_lengths = ticks[1:] - ticks[:-1]
        holds = np.flatnonzero(true_lengths >= rules.hold)
        lengths = true_lengths.astype(holds_two)
        lengths[holds] = rules.hold
        self._highs = lengths[first_high::2].copy()
        self._lows = lengths[first_high + 1 :: 2].copy()
        self._is_one = self._highs >= threshold.one
        self._is_bit = self._highs < rules.hold
        if is_rise_unseen:
            self._is_bit[:1] = False
        self.text = as_text(self._is_one.view(np.uint8))

        def highs_before(pulses: Ticks) -> Ticks:
            return (pulses + 1 - first_high) // 2

        holds = holds[holds >= told]
        first_pulse = max(told, 1) if is_rise_unseen else told
        self._firsts = highs_before(np.append(first_pulse, holds + 1))
        self._stops = highs_before(np.append(holds, len(lengths)))
        self._holds = ((holds + first_level) % 2, ticks[holds], ticks[holds + 1])
        self.count = len(self._stops)

    def __iter__(self) -> Iterator[tuple[int, int, Hold | None]]:
        """Each run's first high, the one after its last, and the hold after it, if any."""
        holds = zip(*(column.tolist() for column in self._holds), strict=True)
        return zip_longest(self._firsts.tolist(), self._stops.tolist(), holds)

    def spans(self, glitch_starts: Ticks, glitch_lengths: Ticks) -> dict[int, Spans]:
        """What each run is to be told with. Glitches after the last bit go under `count`."""
        spans: dict[int, Spans] = {}
        zeros_and_ones = (self._is_bit & ~self._is_one, self._is_bit & self._is_one)
        for measure, found in self._odd_highs(zeros_and_ones):
            self._add(spans, measure, found, self.rises[found], self._highs[found])
        for measure, found, starts, lengths in self._hurried_bits(zeros_and_ones):
            self._add(spans, measure, found + 1, starts, lengths)  # the next bit ends these
        if len(glitch_starts):
            bits = np.flatnonzero(self._is_bit)
            bits = bits[bits >= self._firsts[0]]
            next_to_fall = self.falls[bits].searchsorted(glitch_starts, "right")
            owners = np.append(bits, len(self._highs))[next_to_fall]
            runs = self._stops.searchsorted(owners, "right")
            tally_groups(spans, SPIKE, runs, glitch_starts, glitch_lengths)
        return spans

    def _add(
        self, spans: dict[int, Spans], measure: str, owners: Ticks, starts: Ticks, lengths: Ticks
    ) -> None:
        """Each span goes with the run of the high that owns it, unless that was told before."""
        if len(owners):
            new = owners >= self._firsts[0]
            runs = self._stops.searchsorted(owners[new], "right")
            tally_groups(spans, measure, runs, starts[new], lengths[new])

    def _odd_highs(self, zeros_and_ones: tuple[Flags, Flags]) -> Iterator[tuple[str, Ticks]]:
        """The highs that could be either bit, and those outside their windows."""
        highs, unsure, hold = self._highs, self._threshold.unsure, self._rules.hold
        if unsure:
            is_unsure = (highs >= min(unsure.start, hold)) & (highs < min(unsure.stop, hold))
            if self._threshold.open:
                for measure, has_value in zip(OPEN, zeros_and_ones, strict=True):
                    yield measure, np.flatnonzero(is_unsure & has_value)
            else:
                yield AMBIGUOUS, np.flatnonzero(is_unsure & self._is_bit)
        for measure, has_value in zip(HIGHS, zeros_and_ones, strict=True):
            if measure in self._rules.windows:
                least, most = self._rules.windows[measure]
                is_outside = (highs < min(least, hold)) | (highs > min(most, hold))
                yield measure, np.flatnonzero(is_outside & has_value)

    def _hurried_bits(
        self, zeros_and_ones: tuple[Flags, Flags]
    ) -> Iterator[tuple[str, Ticks, Ticks, Ticks]]:
        """The bits that the next one follows too soon, with the spans' starts and lengths."""
        hold, windows = self._rules.hold, self._rules.windows
        lows = self._lows[: max(len(self._highs) - 1, 0)]
        measures = [
            (LOWS[0], zeros_and_ones[0], self.falls, lows),
            (LOWS[1], zeros_and_ones[1], self.falls, lows),
            (PERIOD, self._is_bit, self.rises, self._highs[:-1] + lows),
        ]
        for measure, applies, starts, lengths in measures:
            if measure in windows:
                least = min(windows[measure][0], 2 * hold)
                found = np.flatnonzero((lengths < least) & applies[:-1])
                found = found[self._is_bit[found + 1] & (lows[found] < hold)]
                yield measure, found, starts[found], lengths[found]
