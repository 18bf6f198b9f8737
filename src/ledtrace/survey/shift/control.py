"""Whether a line moves as OE or a row line does: once or twice a latch, and in time with it."""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..line import from_nearest, nearly_all, share, since_last, spread, until_next, usual
from .motion import EDGES_JUDGED, EDGES_TO_TELL_A_TIMER, RARELY, TIMER_LEEWAY, Motion, is_periodic

_BLANKING_CLOCKS = 8  # from a latch; panels blank for up to four on each side
# Shares of the time from latch to latch.
_PIN_WRITES = 0.03  # software sets one pin after another within this
_NEAR = 0.2  # an edge further from all traffic is amid idle time
# Shares of the latches. An LED test, or the end of a frame, breaks the habit now and then.
_PULSED = 0.6
_EVEN_STEPS = 0.7
_STRAY_EDGES = 0.1  # where the clock pauses for the latch, the row changes there too


class ControlMotion(Motion):
    @cached_property
    def latches(self) -> Ticks:
        """Those in the time that is judged."""
        latches = self.beat.latches
        if len(self.edges) < EDGES_JUDGED:
            return latches[:EDGES_JUDGED]
        first, last = latches.searchsorted(self.edges[[0, -1]])
        return latches[first:last]

    @cached_property
    def _latch_period(self) -> int:
        return usual(np.diff(self.beat.latches[:EDGES_JUDGED]))

    @cached_property
    def keeps_time(self) -> bool:
        """Whether its rises, or its falls, keep their place to the latches or to the bursts."""
        latches = self.beat.latches
        if len(latches) < 2:
            return False
        offsets = [since_last(self.edges, latches), until_next(self.edges, latches)]
        if self.rests:
            offsets += [self.since, self.until]
        for first in (0, 1):
            # Of several pulses after one latch, as in dimming, the first stands for all.
            _, chosen = np.unique(latches.searchsorted(self.edges[first::2]), return_index=True)
            if any(self._is_steady(each[first::2][chosen]) for each in offsets):
                return True
        return False

    def _is_steady(self, offsets: Ticks) -> bool:
        """Against the time from latch to latch, in which an unrelated edge may fall anywhere."""
        signals = self.clock.signals
        offsets = offsets[offsets < signals.end]  # the others had no latch or clock on that side
        if len(offsets) < 2:
            return False
        width = max(spread(offsets) - 2 * signals.sample(), 0)
        chance = min(width / self._latch_period, 1)
        if len(self.edges) < EDGES_TO_TELL_A_TIMER or is_periodic(self.edges):
            # A timer's edges are not so many tries: if two keep their place, all do.
            return chance <= 2 * TIMER_LEEWAY
        return bool(chance ** (len(offsets) - 1) < RARELY)

    @cached_property
    def near_traffic(self) -> bool:
        """Whether its edges lie close to clocks or latches."""
        from_clock = np.minimum(self.since, self.until)
        distances = np.minimum(from_clock, from_nearest(self.edges, self.beat.le.edges))
        spans = np.maximum(self.since + self.until, self._latch_period)
        return nearly_all(distances <= _NEAR * spans)

    # As OE

    @cached_property
    def pulses_with_latches(self) -> bool:
        """Whether it pulses for each latch, as an OE that blanks or dims does."""
        per_latch = np.diff(self.edges.searchsorted(self.latches, "right"))
        if not self.rests or self.runs_free:  # as when a row is lit while the next is sent
            return len(per_latch) > 2 and nearly_all(per_latch == 2) and self._meets_latches
        if not len(per_latch):
            return len(self.edges) == 2
        in_its_pause = np.isin(self.clock.count(self.latches), self.pulsed_pauses)
        between_latches = (per_latch > 0) & (per_latch % 2 == 0)
        return max(share(in_its_pause), share(between_latches)) > _PULSED

    @property
    def _meets_latches(self) -> bool:
        """Whether each pulse begins or ends at a latch. Data may pulse anywhere in its burst."""
        count = self.clock.count
        clocks_apart = from_nearest(count(self.edges), count(self.beat.latches))
        is_close = clocks_apart <= (0 if self.beat.marks_pauses else _BLANKING_CLOCKS)
        return nearly_all(is_close[::2]) or nearly_all(is_close[1::2])

    @cached_property
    def pulsed_pauses(self) -> Ticks:
        """The pauses in which it makes whole pulses, each as its count of clocks."""
        pauses, moves = np.unique(self.clock.count(self.edges), return_counts=True)
        return np.asarray(pauses[moves % 2 == 0])

    # As a row line

    @property
    def may_be_a_row(self) -> bool:
        if not len(self.edges) or self.plainly_answers:
            return False
        if self.beat.marks_pauses and share(self.running) > _STRAY_EDGES:
            return False
        return self.near_traffic and not self._only_pulses

    @property
    def _only_pulses(self) -> bool:
        """A row line keeps each of its levels for a burst at least."""
        return self.pulses_with_latches or (self.rests and self.high_share in (0, 1))

    @cached_property
    def latches_per_step(self) -> Ticks:
        """From each of its edges to the next."""
        return np.diff(self.beat.latches.searchsorted(self.edges))

    @cached_property
    def counts_latches(self) -> bool:
        """Whether it moves after every so many latches, as a row's address or select line does."""
        steps = self.latches_per_step
        if len(steps) < 2 or not nearly_all(steps > 0) or self._only_pulses:
            return False
        return all(share(half == usual(half)) > _EVEN_STEPS for half in (steps[::2], steps[1::2]))

    def moves_only_at(self, moments: Ticks) -> bool:
        leeway = _PIN_WRITES * self._latch_period + 1
        return bool((from_nearest(self.edges, moments) <= leeway).all())
