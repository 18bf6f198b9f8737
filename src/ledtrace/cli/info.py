"""`ledtrace info`."""

from argparse import Namespace

from ..core.errors import LedtraceError
from ..diagnosis.identity.inspection import Inspection
from ..engine.batch import find_captures, naming_bugs
from ..engine.job import Job
from ..output.info import info_text
from .console import ProgressBar, json_line, tell

_READING = ("samplerate", "level", "raw", "negate")  # the command that it suggests repeats these


def command(args: Namespace) -> int:
    status = 0
    options = {name: getattr(args, name) for name in _READING}
    Job.of(None, map=args.map, **options)  # a bad option is said once, not for each file
    for path in find_captures(args.paths):
        bar = ProgressBar("Reading")
        try:
            with naming_bugs(path):
                inspection = Inspection(path, bar.show, map=args.map, **options)
        except LedtraceError as error:
            bar.tell(str(error))
            status = 2
            continue
        finally:
            bar.hide()
        if args.format == "jsonl":
            for note in inspection.capture.notes:
                tell(f"{path}: {note}")
            print(json_line(inspection.as_dict()), end="")
        else:
            print(info_text(inspection, options))
    return status
