"""Where the chip layers of both buses gather the events of one latch or frame."""

from operator import attrgetter

from .cause import HARMLESS, Cause
from .events import DecodeWarning, Event
from .timing import Judge


class Outbox:
    """Events join the `group` in hand, and can be taken once it has been released."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.group = []  # type: list[Event]
        self.warnings = {}  # type: dict[str, DecodeWarning]
        self._ready = []  # type: list[Event]
        self._said = set()  # type: set[str]

    def take(self) -> "list[Event]":
        ready, self._ready = self._ready, []
        return ready

    def report(self, cause: Cause, start: int, end: int, count: int = 1, **numbers: object) -> None:
        """Each code is given once in a latch or frame, for its first case."""
        known = self.warnings.get(cause.code)
        if known and (known.start, known.end) <= (start, end):
            known.count += count
            return
        if known:
            count += known.count
        self.warnings[cause.code] = DecodeWarning.of(cause, start, end, numbers, count)

    def report_once(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        """For what is true of the whole capture."""
        if cause.code in self._said or cause.code in self.warnings:
            return
        self._said.add(cause.code)
        warning = DecodeWarning.of(cause, start, end, numbers)
        if cause.grade == HARMLESS:
            warning.harmless = True
        self.warnings[cause.code] = warning

    def said(self) -> "frozenset[str]":
        """The codes that `report_once` has given."""
        return frozenset(self._said)

    def warnings_so_far(self) -> "list[DecodeWarning]":
        found = list(self.warnings.values())
        if self.judge.breaches:
            found.append(self.judge.warning())
        return sorted(found, key=attrgetter("code"))

    def end_group(self) -> None:
        if self.warnings or self.judge.breaches:
            self.group += self.warnings_so_far()
            self.warnings = {}
            self.judge.breaches = {}

    def release(self) -> None:
        if len(self.group) > 1:
            self.group.sort(key=attrgetter("start"))
        self._ready += self.group
        self.group = []
