"""Whether a line moves as a clock's data does: at one point of its period, once a clock at most."""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..line import Bits, luck, nearly_all, share, usual
from .motion import RARELY, Motion

_PHASE_LEEWAY = 0.2  # of the clock's period
# Between bursts and bytes, data may go back to its idle level, so that half its edges are there.
_LEAST_IN_PHASE = 0.4
_SURELY = 1e-4  # far better than a stray line keeps step, though its edges come in runs
_SET_UP = 1.5  # periods before its clock, at most
_SOME = 0.2  # of the edges: more than spikes and the start-up account for
# Fewer edges than these, in all and inside bursts, may be the noise of powering up.
_EDGES_TO_DEFY, _INSIDE_TO_DEFY = 32, 8


class DataMotion(Motion):
    @property
    def carries_bits(self) -> bool:
        """Whether it moves among the clocks as varied data does. OE moves only between bursts."""
        if not self._may_be_in_step or self.high_share in (0, 1):
            return False
        return bool(self.running.any()) or nearly_all(self._before_a_clock) or self.answers

    @property
    def steps_in(self) -> bool:
        """Whether it rises only just before bursts, as SDI does for words of all ones.

        It may fall just before a burst of zeros, or go back to idle just after its own.
        """
        if not self.rests or self.high_share == 0 or self.runs_free:
            return False
        goes_idle = ~self.line.at(self.edges) & (self.since <= _SET_UP * self.clock.period + 1)
        return nearly_all(self._before_a_clock | goes_idle)

    @cached_property
    def _before_a_clock(self) -> Bits:
        return self.until <= _SET_UP * self.clock.period + 1

    @property
    def in_step(self) -> bool:
        """Whether it moves inside bursts, at a point of the clock's period, too often for luck."""
        return self.step_by_luck < RARELY

    @property
    def keeps_to_the_clock(self) -> bool:
        """Whether it is surely this clock's data, and not a line with a like pace of its own."""
        return self.step_by_luck < _SURELY and not self._ignores_pauses

    @cached_property
    def step_by_luck(self) -> float:
        """How likely an unrelated line is to keep step as well as this one does.

        Say a clock has 20 samples a period and runs for half the time. Three samples of each period
        are then 7.5% of all, and four more edges fall where the first did once in 30,000 times.
        """
        if not self.inside.any() or self._outruns_clock:
            return 1
        leeways = [0, self.clock.signals.sample(), _PHASE_LEEWAY * self.clock.period]
        if share(self.running) > _LEAST_IN_PHASE:  # software may set and clear at different points
            leeways.append(self.clock.period)
        offsets = (self.since, self.until)
        return min(self._phase_by_luck(each, leeway) for each in offsets for leeway in leeways)

    def _phase_by_luck(self, offsets: Ticks, leeway: float) -> float:
        hits = np.abs(offsets - usual(offsets[self.inside])) <= leeway
        if share(hits) < (1 if self.runs_free else _LEAST_IN_PHASE):
            return 1
        if self.running.any() and share(hits[self.running]) < _LEAST_IN_PHASE:
            return 1
        chance = self.clock.covered(2 * int(leeway) + 1)
        return luck(int(hits.sum()) - 1, len(hits) - 1, chance)  # one edge sets the point

    @cached_property
    def _may_be_in_step(self) -> bool:
        """Whether nothing speaks against it, though its edges or the samples may be too few."""
        if self.in_step:
            return True
        if share(self.inside) < _LEAST_IN_PHASE or self._outruns_clock or self.runs_free:
            return False
        return any(self._phase_share(x[self.inside]) == 1 for x in (self.since, self.until))

    def _phase_share(self, offsets: Ticks) -> float:
        leeway = max(self.clock.signals.sample(), _PHASE_LEEWAY * self.clock.period)
        return share(np.abs(offsets - usual(offsets)) <= leeway)

    @cached_property
    def extra_edges(self) -> Ticks:
        """For each edge inside a burst, how many more come before the next clock."""
        counts = self.clock.count(self.edges[self.inside])
        last_of_its_clock = counts.searchsorted(counts, "right") - 1
        return np.asarray(last_of_its_clock - np.arange(len(counts)))

    @property
    def _outruns_clock(self) -> bool:
        """Whether it is quicker than data, which may move to its bit and back between clocks."""
        return share(self.extra_edges >= 2) > _SOME or self.is_crosstalk

    @property
    def defies_clock(self) -> bool:
        """Whether it cannot be this clock's data: it outruns it, or moves at any time at all."""
        if self._has_no_clock:
            return True
        if len(self.edges) < _EDGES_TO_DEFY or np.count_nonzero(self.inside) < _INSIDE_TO_DEFY:
            return False
        if self._outruns_clock:
            return True
        if self._may_be_in_step or self._phase_share(self.until[self.running]) > 1 - _SOME:
            return False
        return self._ignores_pauses or self._ignores_the_level

    @property
    def _has_no_clock(self) -> bool:
        """Whether it is far busier than a clock that makes no words, as when that probe floats."""
        is_busier = len(self.line.edges) > max(_EDGES_TO_DEFY, 2 * len(self.clock.line.edges))
        return is_busier and not self.beat.whole_share

    @property
    def _ignores_pauses(self) -> bool:
        return share(self.clock.rests_at(self.edges)) > max(self.clock.rest_share / 2, _SOME)

    @property
    def _ignores_the_level(self) -> bool:
        """Whether it moves both while the clock is high and while it is low."""
        edges = self.edges[self.running]
        if self.clock.is_coarse or len(edges) < _EDGES_TO_DEFY:
            return False
        return _SOME < share(self.clock.line.at(edges)) < 1 - _SOME

    @cached_property
    def lag(self) -> float:
        """How long after a rising clock it moves, in samples. Pauses do not count."""
        since = self.since[self.inside] / self.clock.signals.sample()
        if not len(since):
            return np.inf
        return float(since[since <= np.median(since) + 1].mean())
