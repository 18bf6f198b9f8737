"""What the commands do with each capture, how it went, and the exit status that follows."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..core.errors import LedtraceError
from ..core.events import Event
from ..engine.decoding import Decoding, Job
from ..engine.run import Run
from ..output.writer import Writer
from .arguments import DECODER_OPTIONS


class Outcome:
    """`types` are those of the events given; `messages` are for standard error."""

    def __init__(self) -> None:
        self.types: set[str] = set()
        self.failed = False
        self.messages: list[str] = []

    def see(self, items: Iterable[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Event):
                self.types.add(item.type)
            else:
                self.types.add("fault" if any(lane.faults for lane in item.lanes) else "latch")

    def join(self, other: "Outcome") -> None:
        self.types |= other.types
        self.failed |= other.failed

    def status(self, fail_on: str | None) -> int:
        if self.failed:
            return 2
        return int(fail_on is not None and bool(self.types & {"fault", fail_on}))


def job_from(args: Namespace) -> Job:
    return Job.of(args.chip, **{name: getattr(args, name) for name in DECODER_OPTIONS})


class Task(NamedTuple):
    """What to do with each capture."""

    job: Job
    writer: type[Writer]
    colour: bool

    def run(
        self,
        path: str,
        write: Callable[[str], object],
        tell: Callable[[str], object],
        progress: Callable[[float], object],
    ) -> Outcome:
        outcome = Outcome()
        writer = failure = None
        try:
            decoding = Decoding(path, self.job, tell)
            for events in decoding.runs():
                if not writer:
                    writer = self.writer(decoding, self.colour)
                    write(writer.head())
                outcome.see(events)
                write(writer.body(events))
                progress(decoding.done)
        except LedtraceError as error:
            failure = str(error)
        if writer:
            write(writer.tail(failure))
        if failure:
            outcome.failed = True
            tell(failure)
        return outcome
