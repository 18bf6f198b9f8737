"""When to judge, when to repeat, and how the chains catch up afterwards.

From the chains' states, the known answers are followed from step to step for as far as they go.
The chains then skip to the last step of that trail at which they would all be in the states that
they are in now, so nothing in them has to change but their bits and ticks.
"""

from collections.abc import Sequence

from ...core.events import Event
from ...core.timing import Timebase
from ..feeder import Feeder
from ..lanes import Lanes
from ..rows import Rows
from ..segments import Segments
from .bits import MOST_LOOKAHEAD, WIDEST
from .lane import FastLane
from .memory import Effort, Memory
from .replay import LaneReplay, run_of
from .shapes import StepShapes
from .steps import Steps
from .trail import Trail

# Fewer steps than this are quicker to judge than to skip.
LEAST_SKIP = 16
# A chain looks back at the last two bursts. So many are fed after a skip, for it to see them.
_CATCH_UP = 2


class FastPath:
    """Takes the `lanes` through the whole steps of one stretch after another."""

    def __init__(self, lanes: Lanes, timebase: Timebase | None) -> None:
        self._lanes, self._timebase = lanes, timebase
        self._memories = [Memory() for _ in lanes.chains]
        self._effort = Effort()

    def feed(self, segments: Segments, rows: Rows | None, feeder: Feeder) -> None:
        lanes = self._lanes
        if lanes.chains[0].settings.width > WIDEST:
            lanes.judge_steps(feeder, segments)
            return
        if self._effort.is_resting():  # so all that they hold is of noise
            for memory in self._memories:
                memory.forget()
        steps = Steps(segments, rows, lanes.chains[0].settings.chip)
        shapes = StepShapes(steps, lanes.chains[0], self._timebase)
        each = [
            FastLane(chain, index, shapes, self._memories[index])
            for index, chain in enumerate(lanes.chains)
        ]
        _Passage(lanes, each, steps, feeder, self._effort).go()


class _Passage:
    """The way through one stretch."""

    def __init__(
        self, lanes: Lanes, each: list[FastLane], steps: Steps, feeder: Feeder, effort: Effort
    ) -> None:
        self._effort = effort
        self._lanes, self._each, self._steps, self._feeder = lanes, each, steps, feeder
        self._step = 0  # the next to be fed
        self._next_try = 0
        self._patience = 1

    def go(self) -> None:
        count = len(self._steps)
        while self._step < count:
            learns = self._effort.is_worth_noting()
            self._judge(learns)
            if learns and self._step >= self._next_try:
                before = self._step
                self._try_to_skip()
                self._effort.count_familiar(self._step - before)

    def _judge(self, learns: bool) -> None:
        lanes, first = self._lanes, self._steps.segments.rise(self._step)
        lanes.feed(self._feeder, first, first + 2)
        lanes.end_step()
        self._step += 1
        if learns:
            self._see_states()
        lanes.give(self._learn if learns else None)

    def _see_states(self) -> None:
        for lane, held in zip(self._each, self._lanes.steps_held(), strict=True):
            lane.see_state(self._step, held)

    def _learn(self, events: Sequence[list[Event]]) -> None:
        """Those of the oldest step that was still to be given."""
        step = self._step - self._lanes.steps_due - 1
        were_known = [lane.learn(step, own) for lane, own in zip(self._each, events, strict=True)]
        if all(were_known):
            self._effort.count_familiar(1)

    def _try_to_skip(self) -> None:
        first = self._step - self._lanes.steps_due
        trails = self._follow(first)
        stop = trails[-1].stop if trails else first
        while to := self._last_return(trails, stop):
            stop = to + _CATCH_UP
            pairs = zip(self._each, trails, strict=True)
            replays = [lane.replay(trail.until(stop)) for lane, trail in pairs]
            sure_until = min(replay.sure_until for replay in replays)
            if sure_until == stop:
                self._skip(to, first, replays)
                return
            stop = sure_until
        if stop < self._step + LEAST_SKIP + _CATCH_UP:
            self._next_try = stop + 1
        else:  # the trail is long, but the chains are not yet in the cycle that it ends in
            self._next_try = self._step + self._patience
            self._patience *= 2

    def _follow(self, first: int) -> list[Trail]:
        """Each lane's trail, as far as all before it go; none if one cannot begin.

        While there is still much to learn, most trails are short, so little is looked at.
        """
        limit = self._limit()
        while True:
            trails, stop = [], min(limit, first + self._effort.reach)
            for lane in self._each:
                trail = lane.follow(first, stop)
                if trail is None:
                    return []
                trails.append(trail)
                stop = trail.stop
            if stop >= limit or not self._effort.reaches_further(stop - first):
                return trails

    def _limit(self) -> int:
        """The step before which the chains must be fed again, as they mean to look afresh."""
        steps, step = self._steps, self._step
        clocks = min(chain.most_skipped() for chain in self._lanes.chains)
        if step == len(steps) or int(steps.positions[-1]) + int(steps.counts[-1]) < clocks:
            return len(steps)
        ends = steps.positions + steps.counts
        return max(int(ends.searchsorted(int(steps.positions[step]) + clocks)) - MOST_LOOKAHEAD, 0)

    def _last_return(self, trails: list[Trail], stop: int) -> int | None:
        """The last step worth skipping to, before which all chains are in their present states."""
        if stop - _CATCH_UP < self._step + LEAST_SKIP:
            return None
        now = [lane.states.get(self._step) for lane in self._each]
        bits_kept = max(chain.bits_kept() for chain in self._lanes.chains)
        soonest = max(self._step + LEAST_SKIP, int(self._steps.positions.searchsorted(bits_kept)))
        for to in range(stop - _CATCH_UP, soonest - 1, -1):
            if [trail.state_before(to) for trail in trails] == now:
                return to
        return None

    def _skip(self, to: int, first: int, replays: list[LaneReplay]) -> None:
        lanes = self._lanes
        run = run_of(replays, lanes.names, self._steps, first)
        lanes.give_run(run, instead_of=lanes.steps_due + _CATCH_UP)
        for lane in self._each:
            lane.skip(self._step, to)
        self._step, self._patience = to, 1
        for _ in range(_CATCH_UP):
            self._judge(learns=False)
        self._see_states()
