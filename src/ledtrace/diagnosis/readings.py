"""Some of one lane's readbacks as columns, so that thousands of LED tests are read at once.

A 1 in the readback of a test is a pass. A test is told by the tick at which its readback began.
"""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from ..core.events import Fault
from ..core.rows import NO_ROW
from ..core.settings import MODES
from ..core.timing import LONG_AGO
from ..engine.run import Words
from ..readers.capture import NO_EDGES, Ticks

NO_TEST = -1  # in place of a kind
# On most boards every LED is lit in the last few tests, so the earlier ones need no look.
_RECENT_TESTS = 64

RowAndKind = tuple[int | None, str]
Cases = tuple[Fault, Ticks]  # like faults, and the tick of each


class Passes:
    """Of one row and kind of test."""

    def __init__(self, starts: Ticks, words: Words, width: int) -> None:
        self._starts = starts
        self._words = words
        self._width = width

    def of(self, place: int) -> Ticks:
        chip, output = divmod(place, self._width)
        return self._starts[np.flatnonzero(self._words[:, chip] & (1 << output) != 0)]

    def latest(self) -> Ticks:
        """By place; LONG_AGO where there is none."""
        if not len(self._starts):
            return NO_EDGES
        starts, words = self._starts[-_RECENT_TESTS:], self._words[-_RECENT_TESTS:]
        if not np.array_equal(_ever_set(words), _ever_set(self._words)):
            starts, words = self._starts, self._words
        latest_first = _bits(words[::-1], self._width)
        found = starts[::-1][latest_first.argmax(axis=0)]
        return np.where(latest_first.any(axis=0), found, LONG_AGO)


class Fails:
    """One LED's, in the readbacks that began at `starts`. They come as ticks, and their tests."""

    def __init__(self, starts: Ticks) -> None:
        self._starts = starts
        self._cases: list[Cases] = []

    def add(self, cases: Cases) -> None:
        self._cases.append(cases)

    def least_doubted(self) -> Fault:
        return min((fault for fault, _ in self._cases), key=lambda fault: len(fault.doubts))

    def all(self) -> tuple[Ticks, Ticks]:
        return self._with_tests(np.sort(np.concatenate([ticks for _, ticks in self._cases])))

    def first_and_last(self) -> tuple[Ticks, Ticks]:
        first = min(ticks[0] for _, ticks in self._cases)
        last = max(ticks[-1] for _, ticks in self._cases)
        return self._with_tests(np.array([first, last]))

    def _with_tests(self, ticks: Ticks) -> tuple[Ticks, Ticks]:
        readbacks = self._starts.searchsorted(ticks, "right") - 1
        return ticks, self._starts[np.maximum(readbacks, 0)]


class Readings:
    """A row for each readback, in order, with its `words` of `width` bits.

    `rows` and `kinds` say which test each holds: a row or NO_ROW, and an index into MODES or
    NO_TEST.
    """

    def __init__(
        self,
        starts: Ticks,
        words: Words,
        width: int,
        rows: Ticks,
        kinds: Ticks,
        faults: list[Cases],
    ) -> None:
        self.starts = starts
        self.faults = faults
        self._words = words
        self._width = width
        self._rows = rows
        self._kinds = kinds
        self._has_one = np.ascontiguousarray(words.T).any(axis=0)  # far quicker than along rows

    def tests(self) -> set[RowAndKind]:
        found: set[RowAndKind] = set()
        for index, kind in enumerate(MODES):
            counts = np.bincount(self._rows[self._kinds == index] - NO_ROW)
            rows = (np.flatnonzero(counts) + NO_ROW).tolist()
            found.update((None if row == NO_ROW else row, kind) for row in rows)
        return found

    def passes(self, row: int | None, kind: str) -> Passes:
        of_row = self._rows == (NO_ROW if row is None else row)
        which = np.flatnonzero(of_row & (self._kinds == MODES.index(kind)))
        return Passes(self.starts[which], self._words.take(which, axis=0), self._width)

    def passed_by_any(self, kind: str) -> Ticks:
        return self.starts[np.flatnonzero(self._has_one & (self._kinds == MODES.index(kind)))]

    def fails(self) -> dict[RowAndKind, dict[int, Fails]]:
        """By test, and then by place."""
        found: dict[RowAndKind, dict[int, Fails]] = defaultdict(dict)
        for fault, ticks in self.faults:
            place = fault.chip * self._width + fault.output
            found[fault.row, fault.kind].setdefault(place, Fails(self.starts)).add((fault, ticks))
        return found

    def first_high(self) -> tuple[int, int] | None:
        """The readback and place of the first 1. The farthest place is read first."""
        if not self._has_one.any():
            return None
        index = int(self._has_one.argmax())
        return int(self.starts[index]), self._places(index)[-1]

    def last_high(self) -> tuple[int, int] | None:
        if not self._has_one.any():
            return None
        index = int(np.flatnonzero(self._has_one)[-1])
        return int(self.starts[index]), self._places(index)[0]

    def _places(self, index: int) -> list[int]:
        """Those of the 1s in one readback."""
        return [*np.flatnonzero(_bits(self._words[index : index + 1], self._width)).tolist()]


def _ever_set(words: Words) -> Words:
    """For each chip."""
    return np.asarray(np.bitwise_or.reduce(np.ascontiguousarray(words.T), axis=1))


def _bits(words: Words, width: int) -> NDArray[np.bool_]:
    """A row for each readback, and a column for each place."""
    bits = words[:, :, None] >> np.arange(width, dtype=words.dtype) & 1
    return bits.reshape(len(words), -1).astype(bool)
