"""Running a command's work on each capture, on all cores where that can be."""

from typing import IO

from .console import ProgressBar
from .task import Outcome, Sinks, Work, run_one


def run_each(task: Work, paths: list[str], jobs: int | None, out: IO[str]) -> Outcome:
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
        if len(paths) > 1 and jobs != 1 and "-" not in paths:  # workers have no standard input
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

                total.join(run_one(task, path, Sinks(write, out.flush, tell, progress)))
    finally:
        bar.hide()
    return total
