"""`ledtrace picture`."""

from argparse import Namespace
from io import TextIOWrapper
from typing import cast

from ..output.picture import draw
from ..output.safe import printable
from .console import ProgressBar, tell
from .output_file import OutputFile
from .task import job_from


def command(args: Namespace) -> int:
    job, bar = job_from(args), ProgressBar("Decoding")
    with OutputFile(args.output, [args.path]) as output:
        try:
            options = args.scale, args.linear, args.start, args.end
            picture = draw(args.path, job, bar.tell, *options, progress=bar.show)
        finally:
            bar.hide()
        cast(TextIOWrapper, output.file).buffer.write(picture.png())
    for note in picture.notes:
        tell(f"{args.path}: {note}")
    print(printable(f"Wrote {args.output}: {picture.about}"))
    return 0
