"""What a chip that takes commands was sent. A command is told by its count of clocks under LE.

Most latches carry the picture, and only their number is kept. The others are kept with their
words, in the order sent.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...core.events import Event, Latch
from ...engine.run import Run, RunLane

# These bound the memory. A receiver card's start-up and its first frames fit many times over.
_MOST_STEPS = 4096
_MOST_COUNTS = 32
_MOST_WORDS = 32

# No chip has so many registers, so a longer streak of one command is the picture.
_MOST_WRITES_IN_A_ROW = 64
# The commonest command is the picture's if it is sent more often than any start-up repeats one,
# or if it is one with which chips are known to latch their data (ICN2053: 1, FM6126A: 3).
_MOST_REPEATS_AT_START_UP = 16
_USUAL_FOR_DATA = (1, 3)

Words = tuple[int | None, ...]  # chip 0's first; only one, if all chips got the same


class Command(NamedTuple):
    """`words` has those of each lane. It is empty if no data was clocked in for the command, and
    None for the picture's data."""

    clocks: int
    words: tuple[Words, ...] | None

    @property
    def is_cut(self) -> bool:
        """Whether the capture's start hid some of its words."""
        return any(None in lane for lane in self.words or ())


class Step(NamedTuple):
    """A command that was sent so many `times` in a row."""

    command: Command
    times: int


class Tally(NamedTuple):
    """`start` is the tick of the first."""

    start: int
    times: int


class Commands:
    """`by_clocks` counts the whole capture's latches, and `others` those with yet other counts.

    Only the first few thousand steps are kept, and then it `is_full`.
    """

    def __init__(self, lanes: int, width: int) -> None:
        self.by_clocks: dict[int, Tally] = {}
        self.others = 0
        self._lanes = lanes
        self._width = width
        self._steps: list[Step] = []
        self._streak = 0  # latches in a row with the last step's clocks
        self._in_hand: dict[int, dict[int, Latch]] = {}  # by start, until every lane's has come

    @property
    def is_full(self) -> bool:
        return len(self._steps) >= _MOST_STEPS

    def add(self, items: Iterable[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Run):
                self._add_run(item)
            elif isinstance(item, Latch):
                self._add_latch(item)

    def _add_latch(self, latch: Latch) -> None:
        lanes = self._in_hand.setdefault(latch.start, {})
        lanes[latch.lane_index or 0] = latch
        if len(lanes) < self._lanes:
            return
        del self._in_hand[latch.start]
        self._count(latch.le_clocks, latch.start, 1)
        if self._wants_words(latch.le_clocks, 1):
            words = [lanes[lane].words for lane in range(self._lanes)]
            self._keep(latch.le_clocks, latch.clocks, words)

    def _add_run(self, run: Run) -> None:
        under = run.le_clocks
        for clocks in np.flatnonzero(np.bincount(under)).tolist():
            sent = under == clocks
            self._count(clocks, int(run.starts[sent.argmax()]), int(sent.sum()))
        if self.is_full:
            return
        firsts = np.flatnonzero(np.diff(under, prepend=-1)).tolist()
        for first, stop in zip(firsts, [*firsts[1:], len(under)], strict=True):
            clocks = int(under[first])
            if self._wants_words(clocks, stop - first):
                for index in range(first, stop):
                    words = [_words_at(lane, index) for lane in run.lanes]
                    self._keep(clocks, int(run.clocks[index]), words)

    def _count(self, clocks: int, start: int, times: int) -> None:
        if clocks in self.by_clocks:
            start, earlier = self.by_clocks[clocks]
            self.by_clocks[clocks] = Tally(start, earlier + times)
        elif len(self.by_clocks) < _MOST_COUNTS:
            self.by_clocks[clocks] = Tally(start, times)
        else:
            self.others += times

    def _wants_words(self, clocks: int, times: int) -> bool:
        """Take in a streak of one command. If it proves to be the picture, it becomes one step."""
        if self.is_full:
            return False
        if not self._steps or self._steps[-1].command.clocks != clocks:
            self._streak = 0
        self._streak += times
        if self._streak <= _MOST_WRITES_IN_A_ROW:
            return True
        while self._steps and self._steps[-1].command.clocks == clocks:
            self._steps.pop()
        self._steps.append(Step(Command(clocks, None), self._streak))
        return False

    def _keep(self, clocks: int, shifted: int, lanes: Sequence[Sequence[int | None]]) -> None:
        """A command that is sent bare, or after a few idle clocks, only stirs older bits."""
        chips = shifted // self._width
        carries_data = 2 * chips >= len(lanes[0]) and chips > 0
        words = tuple(_shortened(lane[:chips]) for lane in lanes) if carries_data else ()
        self._steps.append(Step(Command(clocks, words), 1))

    def data_clocks(self) -> int | None:
        """The count of clocks under LE that latches the picture, if any does."""
        bare = Counter(step.command.clocks for step in self._steps if step.command.words == ())
        with_data = {clocks: x.times - bare[clocks] for clocks, x in self.by_clocks.items()}
        commonest = max(with_data, key=with_data.__getitem__, default=None)
        if commonest is None or not with_data[commonest]:
            return None
        if commonest in _USUAL_FOR_DATA or with_data[commonest] > _MOST_REPEATS_AT_START_UP:
            return commonest
        return 0 if with_data.get(0) else None

    def steps(self, data_clocks: Iterable[int | None] = ()) -> list[Step]:
        """In the order sent. `data_clocks` are further counts that are known to latch data."""
        for_data = {0, self.data_clocks(), *data_clocks}

        def command_of(step: Step) -> Command:
            clocks, words = step.command
            if clocks in for_data and (words or not clocks):
                return Command(clocks, None)
            return step.command

        alike = groupby(self._steps, command_of)
        return [Step(command, sum(step.times for step in steps)) for command, steps in alike]


def _words_at(lane: RunLane, index: int) -> Sequence[int | None]:
    words: list[int] = lane.words[index].tolist()
    if lane.unknown is None:
        return words
    return [None if unknown else x for x, unknown in zip(words, lane.unknown[index], strict=True)]


def _shortened(words: Sequence[int | None]) -> Words:
    if len(set(words)) == 1:
        return (words[0],)
    return tuple(words[:_MOST_WORDS])
