"""`ledtrace report`."""

from argparse import Namespace

from ..core.errors import LedtraceError
from ..core.events import Event
from ..engine.decoding import Decoding
from ..output.html.page import Report
from ..output.safe import printable
from .console import ProgressBar, tell
from .output_file import OutputFile
from .task import Outcome, job_from


def command(args: Namespace) -> int:
    job, outcome, bar = job_from(args), Outcome(), ProgressBar("Decoding")

    def see(events: list[Event]) -> None:
        outcome.see(events)
        bar.show(report.decoding.done)

    with OutputFile(args.output, [args.path]) as output:
        report = Report(Decoding(args.path, job, bar.tell))
        try:
            report.read(see)
        finally:
            bar.hide()
        if report.error and not outcome.types:
            raise LedtraceError(report.error)
        output.file.write(report.html())
        output.failed = outcome.failed = bool(report.error)
        output.useful = True
    if report.error:
        tell(report.error)
    else:
        print(printable(f"Wrote {args.output}: {report.summary.verdict(None)[1]}"))
    return outcome.status(args.fail_on)
