"""Placing results on Logic 2's single row: in order, never overlapping, none of zero length.

Times are opaque, so results start and end only at times that input frames brought.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import groupby
from typing import Any, NamedTuple

from .frames import PER_SECOND

# The first frame's tick: whatever came before it is unseen, but took time.
FIRST_TICK = 10**15


class Result(NamedTuple):
    """A frame to be, and the ticks that it would like. `data` has a "text"."""

    start: int
    end: int
    type: str
    data: dict[str, Any]


class Timeline:
    """`frames` gathers AnalyzerFrame's arguments."""

    def __init__(self) -> None:
        self.frames: list[tuple[str, Any, Any, dict[str, Any]]] = []
        self._origin: Any = None
        self._ticks: list[int] = []
        self._times: list[Any] = []
        self._waiting: list[Result] = []

    def tick(self, time: object) -> int:
        """Note a time as one where a result may start or end."""
        if self._origin is None:
            self._origin = time
        tick = FIRST_TICK + round(float(time - self._origin) * PER_SECOND)
        if not self._ticks or tick > self._ticks[-1]:
            self._ticks.append(tick)
            self._times.append(time)
        return tick

    def place(self, results: list[Result], until: int | None = None) -> None:
        """Results that want the same ticks share them. Those with no room join the one before."""
        results = self._waiting + sorted(results, key=lambda result: result.start)
        room = (len(self._ticks) if until is None else bisect_right(self._ticks, until)) - 1
        self._waiting = results if room < 1 else []
        if self._waiting or not results:
            return
        while len(results) > room:
            extra = results.pop()
            results[-1] = _joined(results[-1], extra)
        starts, ends = self._wishes(results)
        for index in range(1, len(starts)):
            starts[index] = max(starts[index], starts[index - 1] + 1)
        stop = room
        for index in reversed(range(len(starts))):
            starts[index] = min(starts[index], stop - 1)
            ends[index] = min(max(ends[index], starts[index] + 1), stop)
            stop = starts[index]
        for result, start, end in zip(results, starts, ends):
            self.frames.append((result.type, self._times[start], self._times[end], result.data))
        del self._ticks[: ends[-1]], self._times[: ends[-1]]

    def _wishes(self, results: list[Result]) -> tuple[list[int], list[int]]:
        starts: list[int] = []
        ends: list[int] = []
        for (start, end), group in groupby(results, key=lambda result: result[:2]):
            first = bisect_left(self._ticks, start)
            size = max(min(bisect_left(self._ticks, end), len(self._ticks) - 1) - first, 0)
            count = len(list(group))
            bounds = [first + size * share // count for share in range(count + 1)]
            starts += bounds[:-1]
            ends += bounds[1:]
        return starts, ends


def _joined(first: Result, second: Result) -> Result:
    data = {**second.data, **first.data, "text": first.data["text"] + " | " + second.data["text"]}
    if first.type == second.type == "warning":
        data["code"] = first.data["code"] + " " + second.data["code"]
    return first._replace(end=max(first.end, second.end), data=data)
