"""A capture's warnings, counted in a bounded amount of memory.

A local cause, such as a spike, can bring about only the warnings that are near it on its own
lane. So warnings are counted by their `Topic`, which says what was near. Places in a capture are
counted in `steps`: the latches, or a lane's frames, that came before. Those of less than a byte
are no steps, so all the scraps that a moment of noise makes are near each other.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from typing import Any

import numpy as np

from ..core.cause import Cause
from ..core.causes.common import TIMING
from ..core.causes.one_wire import AMBIGUOUS_BIT
from ..core.causes.shift import BIT_COUNT, READBACK_MISMATCH
from ..core.events import DecodeWarning
from ..core.timing import Limit
from ..engine.run import Repeat, Run
from ..readers.capture import Ticks
from .blanking import Blanking
from .cases import Cases, Topic, cases_of, lanes_of, warning_of

# A spike upsets the burst that it is in, and that burst is read back during the next.
NEAR_STEPS = 2
LEAST_BITS_OF_A_STEP = 8
# Warnings wait to see what comes after them. If steps stop coming, only so many do.
_MOST_WAITING = 4096


class Warned:
    """`by_code` has every warning, and `broken` every limit that one of them names.

    `steps_with` counts the steps that had a cause.
    """

    def __init__(self, lanes: int, blanking: Blanking) -> None:
        self.by_code: dict[str, Cases] = {}
        self.broken: dict[Limit, Cases] = {}
        self.steps_with: Counter[Cause] = Counter()
        self._last_step: dict[Cause, int] = {}
        self._lanes = lanes
        self._blanking = blanking
        self._settled: dict[Topic, Cases] = {}
        self._waiting: list[tuple[int, Topic, Cases]] = []
        self._local: dict[tuple[Cause, int], list[int]] = defaultdict(list)  # steps, by lane

    def add(self, warning: DecodeWarning, steps: list[int]) -> None:
        """`steps` says how far each lane has come."""
        if _counts_as_near(warning.cause):
            self.add_sign(warning.cause, warning.lane_index, steps)
        step = steps[warning.lane_index or 0]
        if step > self._last_step.get(warning.cause, -1):
            self._last_step[warning.cause] = step
            self.steps_with[warning.cause] += 1
        whole = Cases(warning, warning.count, 1, warning.end - warning.start, warning.start)
        self._wait(step, whole)

    def add_sign(self, cause: Cause, lane_index: int | None, steps: list[int]) -> None:
        """The warnings around here are to have this cause `near`."""
        for lane in lanes_of(lane_index, self._lanes):
            self._local[cause, lane].append(steps[lane])

    def add_run(self, run: Run, repeats: list[Repeat], first_step: int) -> None:
        """The `repeats` of a run that are warnings, with no loop over their cases."""
        if not repeats:
            return
        step_starts = run.starts[run.clocks >= LEAST_BITS_OF_A_STEP]
        steps_of = [first_step + step_starts.searchsorted(x.starts, "right") for x in repeats]
        for repeat, steps in zip(repeats, steps_of, strict=True):
            warning = warning_of(repeat)
            self.steps_with[warning.cause] += len(steps)
            if _counts_as_near(warning.cause):
                for lane in lanes_of(warning.lane_index, self._lanes):
                    self._local[warning.cause, lane] += steps.tolist()
        for seen in self._local.values():
            seen.sort()
        local = [(lane, np.array(seen)) for (_, lane), seen in self._local.items() if seen]
        first_recent = first_step + len(step_starts) - NEAR_STEPS
        for repeat, steps in zip(repeats, steps_of, strict=True):
            on_its_lane = [seen for lane, seen in local if lane == (repeat.event.lane_index or 0)]
            for alike in self._alike(repeat, steps, on_its_lane, first_recent):
                self._wait(int(steps[alike[0]]), cases_of(run, repeat, alike))

    def _alike(
        self, repeat: Repeat, steps: Ticks, local: list[Ticks], first_recent: int
    ) -> list[Ticks]:
        """Part the indexes of `steps` into groups that have one topic.

        `local` has the steps of each local cause.
        More may yet come near the recent ones, so each of those is a group by itself.
        """
        old = int(steps.searchsorted(first_recent))
        tests = []
        if warning_of(repeat).cause is BIT_COUNT:
            tests.append(self._blanking.never_shown(repeat.ends))
        for seen in local:
            first_near = seen.searchsorted(steps - NEAR_STEPS)
            tests.append(first_near < seen.searchsorted(steps + NEAR_STEPS, "right"))
        groups = [np.arange(old)]
        for test in tests:
            groups = [group[test[group] == result] for group in groups for result in (True, False)]
        groups += [np.array([index]) for index in range(old, len(steps))]
        return [group for group in groups if len(group)]

    def settle(self, steps: list[int]) -> None:
        """Count the warnings that nothing more can come near, and forget what they needed."""
        waiting, self._waiting = self._waiting, []
        for step, topic, cases in waiting:
            is_old = step < steps[topic.lane_index or 0] - NEAR_STEPS
            if is_old or len(self._waiting) == _MOST_WAITING:
                _tally(self._settled, self._in_context(topic, step, cases), cases)
            else:
                self._waiting.append((step, topic, cases))
        for (_, lane), seen in self._local.items():
            first_recent = bisect_left(seen, steps[lane] - 2 * NEAR_STEPS)
            seen[:] = sorted(set(seen[first_recent:]))

    def by_topic(self) -> dict[Topic, Cases]:
        found = dict(self._settled)
        for step, topic, cases in self._waiting:
            _tally(found, self._in_context(topic, step, cases), cases)
        return found

    def count(self, cause: Cause, lane_index: int | None = None) -> int:
        """Its cases on one lane, or on any."""
        return sum(cases.cases for cases in self._of(cause, lane_index))

    def events(self, cause: Cause, lane_index: int | None = None) -> int:
        """The latches or frames that had it."""
        return sum(cases.events for cases in self._of(cause, lane_index))

    def first(self, cause: Cause, lane_index: int | None = None) -> DecodeWarning | None:
        firsts = [cases.first for cases in self._of(cause, lane_index)]
        return min(firsts, key=lambda warning: warning.start, default=None)

    def _of(self, cause: Cause, lane_index: int | None) -> list[Cases]:
        return [
            cases
            for topic, cases in self.by_topic().items()
            if topic.cause is cause
            and (lane_index is None or lane_index in lanes_of(topic.lane_index, self._lanes))
        ]

    def _wait(self, step: int, whole: Cases) -> None:
        """A timing warning has a topic for each limit."""
        warning = whole.first
        _tally(self.by_code, warning.code, whole)
        if warning.cause is not TIMING:
            self._waiting.append((step, Topic(warning.cause, None, warning.lane_index), whole))
            return
        breaches: Any = warning.numbers["breaches"]
        for breach in breaches:
            count = breach.count * whole.events
            part = whole._replace(cases=count, limit=breach.limit, worst_ns=breach.worst_ns)
            _tally(self.broken, breach.limit, part)
            self._waiting.append((step, Topic(TIMING, breach.limit, warning.lane_index), part))

    def _in_context(self, topic: Topic, step: int, cases: Cases) -> Topic:
        near = [
            cause
            for (cause, lane), seen in self._local.items()
            if lane == (topic.lane_index or 0) and _is_near(seen, step)
        ]
        if topic.cause is BIT_COUNT and self._blanking.never_shown(np.array([cases.first.end]))[0]:
            topic = topic._replace(never_shown=True)
        return topic._replace(near=frozenset(near))


def _counts_as_near(cause: Cause) -> bool:
    """The last two bring nothing about, but they tell whose fault a broken rule near them is."""
    return cause.local or cause is READBACK_MISMATCH or cause is AMBIGUOUS_BIT


def _is_near(steps: list[int], step: int) -> bool:
    index = bisect_left(steps, step - NEAR_STEPS)
    return index < len(steps) and steps[index] <= step + NEAR_STEPS


def _tally(totals: dict[Any, Cases], key: object, cases: Cases) -> None:
    totals[key] = cases.plus(totals.get(key))
