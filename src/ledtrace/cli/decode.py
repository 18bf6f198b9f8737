"""`ledtrace decode`."""

import sys
from argparse import Namespace
from importlib import import_module
from typing import IO

from ..core.errors import LedtraceError
from ..engine.batch import find_captures
from .console import ProgressBar, wants_colour
from .output_file import OutputFile
from .task import Outcome, Task, job_from


def command(args: Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise LedtraceError(f"--jobs must be 1 or more, not {args.jobs}")
    module = import_module(f"..output.{args.format}", __package__)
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
        if on_terminal and text:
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
