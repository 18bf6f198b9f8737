"""Commands, which chips take as clocks under LE: what was `sent`, its `folding` and `words`."""
# COMPAT: all below goes once facts and phrases use `sent`.

from collections.abc import Sequence

import numpy as np

from ...core.events import Latch
from ...engine.run import Run

_MOST_COMMANDS = 32
_MOST_WRITES = 3
_MOST_WORDS = 8


class Command:
    """`writes` are the first different things that the first lane latched, and `more` says that
    there were others. Each is the chain's first words, or one word if all chips got the same."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.count = 0
        self.writes: list[tuple[int | None, ...]] = []
        self.more = False

    def wrote(self, words: Sequence[int | None]) -> None:
        write = tuple(words[: 1 if len(set(words)) == 1 else _MOST_WORDS])
        if write not in self.writes:
            self.more = len(self.writes) == _MOST_WRITES
            self.writes += [] if self.more else [write]


class Commands:
    """`by_clocks` has the first few dozen counts that were seen, and `others` counts the rest."""

    def __init__(self) -> None:
        self.by_clocks: dict[int, Command] = {}
        self.others = 0

    def _count(self, clocks: int, start: int, count: int) -> Command | None:
        """The command, if its words are still of interest."""
        if clocks not in self.by_clocks:
            if len(self.by_clocks) == _MOST_COMMANDS:
                self.others += count
                return None
            self.by_clocks[clocks] = Command(start)
        command = self.by_clocks[clocks]
        command.count += count
        return None if command.more else command

    def add(self, latch: Latch) -> None:
        if command := self._count(latch.le_clocks, latch.start, 1):
            command.wrote(latch.words)

    def add_run(self, run: Run) -> None:
        for clocks in np.flatnonzero(np.bincount(run.le_clocks)).tolist():
            which = np.flatnonzero(run.le_clocks == clocks)
            if command := self._count(clocks, int(run.starts[which[0]]), len(which)):
                words = run.lanes[0].words[which]
                while len(words) and not command.more:
                    command.wrote(words[0].tolist())
                    same = words[:, :_MOST_WORDS] == words[0, :_MOST_WORDS]
                    words = words[~same.all(axis=1)]
