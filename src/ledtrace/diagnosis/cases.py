"""Warnings that are alike: what they are about, and how many there were."""

from copy import copy
from typing import NamedTuple

from ..core.cause import Cause
from ..core.events import DecodeWarning
from ..core.timing import Limit
from ..engine.run import Repeat, Run
from ..readers.capture import Ticks


class Topic(NamedTuple):
    """`limit` is the one that a timing warning broke, and `lane_index` is None for all lanes.

    `near` holds the local causes, and other signs of noise, that were near. A miscounted burst may
    have been `never_shown`.
    """

    cause: Cause
    limit: Limit | None
    lane_index: int | None
    near: frozenset[Cause] = frozenset()
    never_shown: bool = False

    @property
    def follows(self) -> tuple[Cause, ...]:
        return self.limit.follows if self.limit else self.cause.follows


class Cases(NamedTuple):
    """So many `cases` in so many `events`, of which the `longest` took so many ticks.

    The last began at `last_start`. Of a limit, `worst_ns` is the span that broke it by most.
    """

    first: DecodeWarning
    cases: int
    events: int
    longest: int
    last_start: int
    limit: Limit | None = None
    worst_ns: float = 0

    def plus(self, other: "Cases | None") -> "Cases":
        if other is None:
            return self
        return Cases(
            self.first if self.first.start < other.first.start else other.first,
            self.cases + other.cases,
            self.events + other.events,
            max(self.longest, other.longest),
            max(self.last_start, other.last_start),
            self.limit,
            self.limit.worse(self.worst_ns, other.worst_ns) if self.limit else 0,
        )


def lanes_of(lane_index: int | None, lanes: int) -> range:
    """What has no lane of its own is about all of them."""
    return range(lanes) if lane_index is None else range(lane_index, lane_index + 1)


def warning_of(repeat: Repeat) -> DecodeWarning:
    assert isinstance(repeat.event, DecodeWarning)
    return repeat.event


def cases_of(run: Run, repeat: Repeat, which: Ticks) -> Cases:
    """`which` are indexes into the repeat's columns, in order."""
    starts, ends = repeat.starts[which], repeat.ends[which]
    first = copy(warning_of(repeat))
    first.start, first.end = int(starts[0]), int(ends[0])
    first.time = first.start / run.rate if run.rate else None
    cases, longest = int(repeat.counts[which].sum()), int((ends - starts).max())
    return Cases(first, cases, len(which), longest, int(starts[-1]))
