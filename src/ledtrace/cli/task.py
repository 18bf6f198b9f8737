"""What the commands do with each capture, how it went, and the exit status that follows."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol

from ..core.errors import LedtraceError
from ..core.events import Event
from ..engine.batch import naming_bugs
from ..engine.job import Job
from ..engine.run import Run
from .arguments import DECODER_OPTIONS


class Outcome:
    """`types` are those of the events given; `messages` are for standard error.

    It `failed` if a capture could not be read, and `check` `refused` one that it doubts or fails.
    """

    def __init__(self) -> None:
        self.types: set[str] = set()
        self.failed = self.untested = self.refused = False
        self.messages: list[str] = []

    def see(self, items: Iterable[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Event):
                self.types.add(item.type)
            else:
                self.types.update(repeat.event.type for repeat in item.repeats)

    def join(self, other: "Outcome") -> None:
        self.types |= other.types
        self.failed |= other.failed
        self.untested |= other.untested
        self.refused |= other.refused

    def status(self, fail_on: str | None) -> int:
        if self.failed:
            return 2
        return 1 if self.refused or self._matches(fail_on) else 0

    def _matches(self, fail_on: str | None) -> bool:
        if fail_on is None:
            return False
        if fail_on == "untested" and self.untested:
            return True
        return "fault" in self.types or fail_on in self.types


def options_from(args: Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in DECODER_OPTIONS}


def job_from(args: Namespace) -> Job:
    return Job.of(args.chip, **options_from(args))


class Sinks(NamedTuple):
    """Where a capture's text, its messages for standard error and its progress go."""

    write: Callable[[str], object]
    flush: Callable[[], object]
    tell: Callable[[str], object]
    progress: Callable[[float], object]


class Work(Protocol):
    """What a command does with each capture. It may be sent to another process."""

    def run(self, path: str, sinks: Sinks) -> Outcome: ...


def run_one(task: Work, path: str, sinks: Sinks) -> Outcome:
    """Whatever goes wrong with this capture is told, and leaves the next one free to run."""
    try:
        with naming_bugs(path):
            return task.run(path, sinks)
    except LedtraceError as error:
        sinks.tell(str(error))
        outcome = Outcome()
        outcome.failed = True
        return outcome
