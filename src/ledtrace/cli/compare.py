"""`ledtrace compare`."""

from argparse import Namespace

from ..diagnosis.comparison.compare import compare
from ..output.check import COLUMNS
from ..output.comparison import comparison_text
from .arguments import DECODER_OPTIONS
from .console import json_line, tell, terminal_columns, wants_colour


def command(args: Namespace) -> int:
    options = {name: getattr(args, name) for name in DECODER_OPTIONS}
    result = compare(args.a, args.b, args.chip, options, tell)
    if args.format == "jsonl":
        print(json_line(result.as_dict()), end="")
    else:
        columns = min(terminal_columns(COLUMNS), COLUMNS)
        print(comparison_text(result, columns, wants_colour()), end="")
    return 1 if result.differences else 0
