"""`ledtrace decode`."""

import sys
from argparse import Namespace
from collections.abc import Callable
from importlib import import_module
from typing import IO, NamedTuple

from ..batch import find_captures
from ..core.errors import LedtraceError
from ..decoding import Decoding, Job
from ..writers.writer import Writer
from .arguments import DECODER_OPTIONS
from .console import ProgressBar, wants_colour
from .outcome import Outcome
from .output import OutputFile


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
            for events in decoding.batches():
                if not writer:
                    writer = self.writer(decoding, self.colour)
                    write(writer.head())
                if events:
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


def command(args: Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise LedtraceError(f"--jobs must be 1 or more, not {args.jobs}")
    module = import_module(f"..writers.{args.format}", __package__)
    writer = getattr(module, args.format.title() + "Writer")
    task = Task(job_from(args), writer, not args.output and wants_colour())
    paths = find_captures(args.paths)
    if not args.output:
        return _decode_all(task, paths, args.jobs, sys.stdout).status(args.fail_on)
    with OutputFile(args.output, paths) as output:
        outcome = _decode_all(task, paths, args.jobs, output.file)
        output.failed, output.useful = outcome.failed, bool(outcome.types)
    return outcome.status(args.fail_on)


def _decode_all(task: Task, paths: list[str], jobs: int | None, out: IO[str]) -> Outcome:
    bar = ProgressBar("Decoding")
    total = Outcome()
    on_terminal = out.isatty()

    def write(text: str) -> None:
        if on_terminal:
            bar.hide()
        out.write(text)

    def tell(message: str) -> None:
        out.flush()
        bar.tell(message)

    try:
        write(task.writer.preamble)
        if len(paths) > 1 and jobs != 1:
            from .parallel import decode_in_parallel

            for index, outcome in enumerate(decode_in_parallel(task, paths, jobs, write)):
                for message in outcome.messages:
                    tell(message)
                total.join(outcome)
                bar.show((index + 1) / len(paths))
        else:
            for index, path in enumerate(paths):

                def progress(done: float, index: int = index) -> None:
                    bar.show((index + done) / len(paths))

                total.join(task.run(path, write, tell, progress))
    finally:
        bar.hide()
    return total
