"""`ledtrace info`."""

import json
from argparse import Namespace

from ..core.errors import LedtraceError
from ..diagnosis.identity.inspection import Inspection
from ..engine.batch import find_captures
from ..output.info import info_text
from ..readers import parse_level, parse_raw
from ..readers.rates import parse_rate
from .console import ProgressBar, tell

_READING = {"samplerate": parse_rate, "level": parse_level, "raw": parse_raw}


def command(args: Namespace) -> int:
    status = 0
    options = {name: getattr(args, name) for name in (*_READING, "negate")}
    for name, check in _READING.items():
        if (value := options[name]) is not None:
            check(value)
    for path in find_captures(args.paths):
        bar = ProgressBar("Reading")
        try:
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
            print(json.dumps(inspection.as_dict()))
        else:
            print(info_text(inspection, options))
    return status
