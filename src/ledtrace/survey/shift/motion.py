"""How one line moves against a clock and its latch: as data does, or as a control line does."""

from functools import cached_property

import numpy as np

from ...core.timing import LONG_AGO
from ...readers.capture import Ticks
from ..line import Bits, Line, luck, near_usual, share, spread, usual
from .beat import Beat
from .clock import Clock

_EDGES_JUDGED = 4000
_RARELY = 0.01  # an unrelated line may pass for one of the bus so often
_MOSTLY = 0.8  # the rest may be the start-up, a cut burst or a spike

# Data keeps to a point of the clock's period, within this share of it.
_PHASE_LEEWAY = 0.2
# Between bursts and bytes, data may go back to its idle level, so that half its edges are there.
_LEAST_IN_PHASE = 0.4

# A driver's SDO follows the rising clock within 25 ns, and its LED test within 100 ns of LE.
# Probes add up to 10 ns.
_AFTER_CLOCK_NS, _AFTER_LATCH_NS = 35, 110
_LEAST_CLOCKED = 0.3  # of SDO's edges; if the first LED has failed, half follow LE
_EDGES_TO_DEFY = 32  # fewer may be the noise of powering up
_BLANKING_CLOCKS = 8  # from a latch; panels blank for up to four on each side
_PIN_WRITES = 0.03  # of the time from latch to latch
_NEAR = 0.2  # of that time, or of a longer pause
_EDGES_TO_TELL_A_TIMER = 4  # two periods
_TIMER_LEEWAY = 0.001  # of its period


def is_periodic(edges: Ticks) -> bool:
    periods = edges[2:] - edges[:-2]
    return (
        len(edges) >= _EDGES_TO_TELL_A_TIMER
        and share(near_usual(periods, _TIMER_LEEWAY)) >= _MOSTLY
    )


def runs_free(line: Line, clock: Clock) -> bool:
    """Whether a line keeps a period of its own, whatever the clock does."""
    edges = line.edges[:_EDGES_JUDGED]
    if not is_periodic(edges):
        return False
    counts = clock.count(edges)
    clocks = counts[2:] - counts[:-2]
    return not usual(clocks) or share(clocks == usual(clocks)) < _MOSTLY


def _lags(ticks: Ticks, causes: Ticks) -> Ticks:
    """How long after the last cause each tick comes."""
    if not len(causes):
        return ticks - LONG_AGO
    before = causes.searchsorted(ticks, "right")
    return np.asarray(ticks - np.where(before > 0, causes[before - 1], LONG_AGO))


def _waits(ticks: Ticks, events: Ticks) -> Ticks:
    """How long before the next event each tick comes."""
    return _lags(-ticks[::-1], -events[::-1])[::-1]


class Motion:
    """`edges` are the line's first few thousand since the traffic began.

    Those `inside` lie between two clocks of one burst, and those `running` not in a pause either.
    """

    def __init__(self, beat: Beat, line: Line) -> None:
        self.beat = beat
        self.line = line
        self.edges = line.from_tick(beat.clock.start).edges[:_EDGES_JUDGED]
        self._since, self._until = beat.clock.around(self.edges)
        self.inside = beat.inside(self.edges)
        self.running = self.inside & ~beat.clock.pauses_at(self.edges)

    @cached_property
    def latches(self) -> Ticks:
        """Those in the time that is judged."""
        latches = self.beat.latches
        if len(self.edges) < _EDGES_JUDGED:
            return latches[:_EDGES_JUDGED]
        first, last = latches.searchsorted(self.edges[[0, -1]])
        return latches[first:last]

    @cached_property
    def runs_free(self) -> bool:
        return runs_free(Line(0, self.edges), self.beat.clock)

    # As data

    @property
    def in_step(self) -> bool:
        """Whether it moves inside bursts, at a point of the clock's period, too often for luck."""
        return self.step_by_luck < _RARELY

    @cached_property
    def step_by_luck(self) -> float:
        """How likely an unrelated line is to keep step as well as this one does."""
        clock = self.beat.clock
        if not self.inside.any() or self.outruns_clock:
            return 1
        leeways = [0, clock.signals.sample(), _PHASE_LEEWAY * clock.period]
        if share(self.running) > _LEAST_IN_PHASE:  # software may set and clear at different points
            leeways.append(clock.period)
        offsets = (self._since, self._until)
        return min(self._phase_by_luck(each, leeway) for each in offsets for leeway in leeways)

    def _phase_by_luck(self, offsets: Ticks, leeway: float) -> float:
        hits = np.abs(offsets - usual(offsets[self.inside])) <= leeway
        if share(hits) < (1 if self.runs_free else _LEAST_IN_PHASE):
            return 1
        if self.running.any() and share(hits[self.running]) < _LEAST_IN_PHASE:
            return 1
        chance = self.beat.clock.covered(2 * int(leeway) + 1)
        return luck(int(hits.sum()) - 1, len(hits) - 1, chance)  # one edge sets the point

    @cached_property
    def may_be_in_step(self) -> bool:
        """Whether nothing speaks against it, though its edges or the samples may be too few."""
        if self.in_step:
            return True
        if share(self.inside) < _LEAST_IN_PHASE or self.outruns_clock or self.runs_free:
            return False
        clock = self.beat.clock
        leeway = max(clock.signals.sample(), _PHASE_LEEWAY * clock.period)
        return any(
            (np.abs(offsets - usual(offsets)) <= leeway).all()
            for offsets in (self._since[self.inside], self._until[self.inside])
        )

    @cached_property
    def extra_edges(self) -> Ticks:
        """For each edge inside a burst, how many more come before the next clock."""
        counts = self.beat.clock.count(self.edges[self.inside])
        return np.asarray(counts.searchsorted(counts, "right") - np.arange(len(counts)) - 1)

    @property
    def outruns_clock(self) -> bool:
        """Whether it moves more than data can: to its bit and back, between two clocks."""
        return share(self.extra_edges >= 2) > 1 - _MOSTLY

    @property
    def defies_clock(self) -> bool:
        """Whether it cannot be this clock's data: it outruns it, or moves at any time at all."""
        clock = self.beat.clock
        if len(self.edges) < _EDGES_TO_DEFY or np.count_nonzero(self.inside) < _EDGES_TO_DEFY / 4:
            return False
        if self.may_be_in_step:
            return False
        if self.outruns_clock:
            return True
        leeway = max(clock.signals.sample(), _PHASE_LEEWAY * clock.period)
        until = self._until[self.running]
        if share(np.abs(until - usual(until)) <= leeway) > _MOSTLY:
            return False
        at_rest = share(clock.rests_at(self.edges))
        while_high = share(clock.line.at(self.edges[self.running]))
        ignores_pauses = at_rest > max(clock.rest_share / 2, 1 - _MOSTLY)
        ignores_level = len(until) >= _EDGES_TO_DEFY and 1 - _MOSTLY < while_high < _MOSTLY
        return ignores_pauses or ignores_level and not clock.is_coarse

    @cached_property
    def after_clock(self) -> Bits:
        clock = self.beat.clock
        return _lags(self.edges, clock.line.rises()) <= clock.signals.ticks_within(_AFTER_CLOCK_NS)

    @cached_property
    def after_latch(self) -> Bits:
        soon = self.beat.clock.signals.ticks_within(_AFTER_LATCH_NS)
        return _lags(self.edges, self.beat.latches) <= soon

    @cached_property
    def answers(self) -> bool:
        """Whether it moves only just after a rising clock or LE, as a chip's output does.

        A late probe on CLK can make it seem to move a sample before.
        """
        clock = self.beat.clock
        clocked = self.after_clock
        if not clock.is_coarse and share(clocked) >= _LEAST_CLOCKED:
            clocked = clocked | (self._until <= clock.signals.sample())
        prompt = clocked | self.after_latch
        has_one_stray = np.count_nonzero(~prompt) == 1 and len(prompt) > 2  # as when power fails
        return (share(prompt) >= _MOSTLY or has_one_stray) and share(clocked) >= _LEAST_CLOCKED

    @cached_property
    def lag(self) -> float:
        """How long after a rising clock it moves, in samples."""
        since = self._since[self.inside] / self.beat.clock.signals.sample()
        return float(since[since <= np.median(since) + 1].mean()) if len(since) else np.inf

    @cached_property
    def sets_up(self) -> bool:
        """Whether it moves only just before a clock, as data that is about to be taken does."""
        return share(self._until <= 1.5 * self.beat.clock.period + 1) > _MOSTLY

    @cached_property
    def high_share(self) -> float:
        """How many clocks find it high."""
        clocks = self.beat.clock.ticks
        return share(self.line.at(clocks[:: len(clocks) // _EDGES_JUDGED | 1]))

    # As a control line

    @cached_property
    def rests(self) -> bool:
        """Whether it moves only where a burst may end, even one whose latch was not seen."""
        beat, edges = self.beat, self.edges[self.inside]
        if self.running.any():
            return False
        le_edges = np.append(LONG_AGO, beat.le.edges)
        began = le_edges[le_edges.searchsorted(edges) - 1]
        return not ((beat.clock.count(edges) - beat.clock.count(began)) % beat.word).any()

    @cached_property
    def keeps_time(self) -> bool:
        """Whether its rises, or its falls, keep their place to the latches or to the bursts."""
        latches = self.beat.latches
        if len(latches) < 2:
            return False
        offsets = [_lags(self.edges, latches), _waits(self.edges, latches)]
        if self.rests:
            offsets += [self._since, self._until]
        for first in (0, 1):
            # Of several pulses after one latch, as in dimming, the first stands for all.
            _, chosen = np.unique(latches.searchsorted(self.edges[first::2]), return_index=True)
            if any(self._is_steady(each[first::2][chosen]) for each in offsets):
                return True
        return False

    def _is_steady(self, offsets: Ticks) -> bool:
        """Against the time from latch to latch, in which an unrelated edge may fall anywhere."""
        offsets = offsets[offsets < self.beat.clock.signals.end]  # others had no latch or clock
        if len(offsets) < 2:
            return False
        sample = self.beat.clock.signals.sample()
        width = max(spread(offsets) - 2 * sample, 0)
        chance = min(width / self._latch_period, 1)
        if len(self.edges) < _EDGES_TO_TELL_A_TIMER or is_periodic(self.edges):
            # A timer's edges are not so many tries: if two keep their place, all do.
            return chance <= 2 * _TIMER_LEEWAY
        return bool(chance ** (len(offsets) - 1) < _RARELY)

    @cached_property
    def near_traffic(self) -> bool:
        """Whether its edges lie close to clocks or latches, and not amid a long idle time."""
        le_edges = self.beat.le.edges
        offsets = (
            self._since,
            self._until,
            _lags(self.edges, le_edges),
            _waits(self.edges, le_edges),
        )
        span = np.maximum(self._since + self._until, self._latch_period)
        return share(np.minimum.reduce(offsets) <= _NEAR * span) >= _MOSTLY

    @cached_property
    def _latch_period(self) -> int:
        return usual(np.diff(self.beat.latches[:_EDGES_JUDGED]))

    @cached_property
    def pulses_with_latches(self) -> bool:
        """Whether it pulses for each latch, as an OE that blanks or dims does."""
        per_latch = np.diff(self.edges.searchsorted(self.latches, "right"))
        if not self.rests or self.runs_free:
            return len(per_latch) > 2 and share(per_latch == 2) >= _MOSTLY and self._meets_latches
        if not len(per_latch):
            return len(self.edges) == 2
        in_its_pause = np.isin(self.beat.clock.count(self.latches), self.pulsed_pauses)
        between_latches = (per_latch > 0) & (per_latch % 2 == 0)
        return max(share(in_its_pause), share(between_latches)) > 0.6

    @property
    def _meets_latches(self) -> bool:
        """Whether each pulse begins or ends at a latch. Data may pulse anywhere in its burst."""
        edges, latches = map(self.beat.clock.count, (self.edges, self.beat.latches))
        clocks_apart = np.minimum(_lags(edges, latches), _waits(edges, latches))
        most = 0 if self.beat.marks_pauses else _BLANKING_CLOCKS
        return any(share(clocks_apart[first::2] <= most) >= _MOSTLY for first in (0, 1))

    @cached_property
    def pulsed_pauses(self) -> Ticks:
        """The pauses in which it makes whole pulses, each as its count of clocks."""
        pauses, moves = np.unique(self.beat.clock.count(self.edges), return_counts=True)
        return np.asarray(pauses[moves % 2 == 0])

    def moves_only_at(self, moments: Ticks) -> bool:
        """Whether each edge is near one of these, as when software sets one pin after another."""
        apart = np.minimum(_lags(self.edges, moments), _waits(self.edges, moments))
        return bool((apart <= _PIN_WRITES * self._latch_period + 1).all())

    @cached_property
    def latches_per_step(self) -> Ticks:
        """From each of its edges to the next."""
        return np.diff(self.beat.latches.searchsorted(self.edges))

    @cached_property
    def counts_latches(self) -> bool:
        """Whether it moves after every so many latches, as a row's address or select line does."""
        steps = self.latches_per_step
        if len(steps) < 2 or share(steps > 0) < _MOSTLY or self.pulses_with_latches:
            return False
        return all(share(half == usual(half)) > 0.7 for half in (steps[::2], steps[1::2]))
