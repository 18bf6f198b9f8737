"""What the chip layers of both buses share: gathering the events of one latch or frame."""

from collections.abc import Iterable
from operator import attrgetter

from .events import DecodeWarning, Event
from .timing import Judge, Limit, Timebase


class Chain:
    """Link layers feed a chain; front ends `take` its events."""

    def __init__(self, limits: "Iterable[Limit]", timebase: "Timebase | None") -> None:
        self.judge = Judge(limits, timebase)
        self._ready = []  # type: list[Event]
        self._group = []  # type: list[Event]
        self._warnings = {}  # type: dict[str, DecodeWarning]

    def take(self) -> "list[Event]":
        ready, self._ready = self._ready, []
        return ready

    def warn(self, code: str, start: int, end: int, message: str, count: int = 1) -> None:
        """Each code is given once in a latch or frame, for its first case."""
        known = self._warnings.get(code)
        if known and (known.start, known.end, known.message) <= (start, end, message):
            known.count += count
        else:
            count += known.count if known else 0
            self._warnings[code] = DecodeWarning(start, end, code, message, count)

    def _gather_warnings(self) -> None:
        if self.judge.breaches:
            breaches = self.judge.take()
            start, end = min((breach.start, breach.end) for breach in breaches)
            message = "; ".join(breach.text() for breach in breaches)
            self.warn("timing", start, end, message, sum(breach.count for breach in breaches))
            self._warnings["timing"].limits = [breach.fields() for breach in breaches]
        if self._warnings:
            self._group += [self._warnings[code] for code in sorted(self._warnings)]
            self._warnings = {}

    def _release(self) -> None:
        if len(self._group) > 1:
            self._group.sort(key=attrgetter("start"))
        self._ready += self._group
        self._group = []
