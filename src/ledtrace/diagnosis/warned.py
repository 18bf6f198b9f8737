"""A capture's warnings, counted by topic and by the local causes that were near them."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..core.events import DecodeWarning
from ..core.timing import Limit
from .causes import CAUSES

_NEAR = 2  # latches or frames
_LOCAL = {topic for topic, cause in CAUSES.items() if cause.local}
_MOST_PENDING = 256


class Cases(NamedTuple):
    """`longest` is in ticks. Of a limit, `worst_ns` is the span that broke it by most."""

    first: DecodeWarning
    cases: int
    events: int
    longest: int
    lanes: frozenset[str | None]
    limit: Limit | None = None
    worst_ns: float = 0

    def plus(self, other: "Cases | None") -> "Cases":
        if other is None:
            return self
        worst = (self.worst_ns, other.worst_ns)
        return Cases(
            self.first if self.first.start < other.first.start else other.first,
            self.cases + other.cases,
            self.events + other.events,
            max(self.longest, other.longest),
            self.lanes | other.lanes,
            self.limit,
            max(worst, key=self.limit.excess) if self.limit else 0,
        )


class Key(NamedTuple):
    topic: str
    limit: Limit | None
    near: frozenset[str]


class Warned:
    """`by_code` has every warning, and `broken` every limit that one of them names."""

    def __init__(self, limits: Iterable[Limit]) -> None:
        self.by_code: dict[str, Cases] = {}
        self.broken: dict[Limit, Cases] = {}
        self._limits = {(x.name, round(x.min_ns, 1), x.max_ns): x for x in limits}
        self._settled: dict[Key, Cases] = {}
        self._pending: deque[tuple[int, str, Cases]] = deque()  # a cause may still follow these
        self._seen_at: dict[str, deque[int]] = {}

    def add(self, warning: DecodeWarning, step: int) -> None:
        """`step` counts the latches or frames before it."""
        pending, code = self._pending, warning.code
        while pending and (pending[0][0] < step - _NEAR or len(pending) > _MOST_PENDING):
            self._settle(self._settled, *pending.popleft())
        if code in _LOCAL:
            steps = self._seen_at.setdefault(code, deque(maxlen=2 * _NEAR + 1))
            if step not in steps:
                steps.append(step)
        length, lanes = warning.end - warning.start, frozenset([warning.lane])
        whole = Cases(warning, warning.count, 1, length, lanes)
        self.by_code[code] = whole.plus(self.by_code.get(code))
        breaches: list[Any] = warning.limits or []
        for breach in breaches:
            limit = self._limits[breach["name"], breach["min_ns"], breach["max_ns"]]
            part = Cases(warning, breach["count"], 1, length, lanes, limit, breach["measured_ns"])
            self.broken[limit] = part.plus(self.broken.get(limit))
            pending.append((step, f"{code} {limit.measure}", part))
        if not breaches:
            pending.append((step, _topic(warning), whole))

    def _settle(self, into: dict[Key, Cases], step: int, topic: str, cases: Cases) -> None:
        near = (
            code
            for code, steps in self._seen_at.items()
            if any(abs(step - other) <= _NEAR for other in steps)
        )
        key = Key(topic, cases.limit, frozenset(near))
        into[key] = cases.plus(into.get(key))

    def __iter__(self) -> Iterator[tuple[Key, Cases]]:
        found = dict(self._settled)
        for item in self._pending:
            self._settle(found, *item)
        return iter(found.items())


def _topic(warning: DecodeWarning) -> str:
    if warning.harmless:
        return f"{warning.code} harmless"
    if warning.code == "bit-count" and (
        "lose clocks" in warning.message or "between samples" in warning.message
    ):
        return "bit-count sampling"
    return warning.code
