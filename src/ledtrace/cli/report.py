"""`ledtrace report`."""

from argparse import Namespace

from ..core.errors import LedtraceError
from ..core.events import Event
from ..engine.decoding import Decoding
from ..engine.run import Run
from ..output.html.page import Report
from ..output.safe import printable
from .console import ProgressBar, tell
from .live import ended_by_ctrl_c
from .output_file import OutputFile
from .task import Outcome, job_from


def command(args: Namespace) -> int:
    job, outcome, bar = job_from(args), Outcome(), ProgressBar("Decoding")

    def see(items: list[Event | Run]) -> None:
        outcome.see(items)
        bar.show(report.decoding.done)

    with OutputFile(args.output, [args.path]) as output:
        capture = job.open(args.path)
        with ended_by_ctrl_c(capture):
            report = Report(Decoding(args.path, job, bar.tell, capture))
            try:
                diagnosis = report.read(see)
            finally:
                bar.hide()
        if report.error and not outcome.types:
            raise LedtraceError(report.error)
        output.file.write(report.html(diagnosis))
        output.failed = outcome.failed = bool(report.error)
        output.useful = True
    if report.decoding.assumed:
        tell(f"{args.path}: {report.decoding.assumed}")
    if report.error:
        tell(report.error)
    else:
        print(printable(f"Wrote {args.output}: {diagnosis.headline} ({diagnosis.verdict})"))
    outcome.untested = diagnosis.untested
    return outcome.status(args.fail_on)
