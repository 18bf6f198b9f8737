"""`ledtrace decode`."""

import sys
from argparse import Namespace
from typing import NamedTuple

from ..core.errors import LedtraceError
from ..engine.batch import find_captures
from ..engine.decoding import Decoding
from ..engine.job import Job
from ..output.writer import Writer
from .console import wants_colour
from .each import run_each
from .live import ended_by_ctrl_c
from .output_file import OutputFile
from .task import Outcome, Sinks, job_from


def command(args: Namespace) -> int:
    writer = _writer(args.format)
    colour = not args.output and wants_colour()
    task = _Decode(job_from(args), writer, colour, args.fail_on == "untested")
    paths = find_captures(args.paths)
    if not args.output:
        sys.stdout.write(writer.preamble)
        return run_each(task, paths, args.jobs, sys.stdout).status(args.fail_on)
    with OutputFile(args.output, paths) as output:
        output.file.write(writer.preamble)
        outcome = run_each(task, paths, args.jobs, output.file)
        output.failed, output.useful = outcome.failed, bool(outcome.types)
    return outcome.status(args.fail_on)


def _writer(form: str) -> type[Writer]:
    """Only the one that is wanted is imported, which is a quicker start."""
    if form == "jsonl":
        from ..output.jsonl import JsonlWriter

        return JsonlWriter
    if form == "csv":
        from ..output.csv import CsvWriter

        return CsvWriter
    from ..output.text import TextWriter

    return TextWriter


class _Decode(NamedTuple):
    job: Job
    writer: type[Writer]
    colour: bool
    wants_all_tested: bool

    def run(self, path: str, sinks: Sinks) -> Outcome:
        outcome = Outcome()
        try:
            capture = self.job.open(path)
            with ended_by_ctrl_c(capture):
                self._write(Decoding(path, self.job, sinks.tell, capture), sinks, outcome)
        except LedtraceError as error:
            outcome.failed = True
            sinks.tell(str(error))
        return outcome

    def _write(self, decoding: Decoding, sinks: Sinks, outcome: Outcome) -> None:
        """Nothing is written of a file of which nothing can be decoded."""
        facts = writer = failure = None
        if self.writer.summarises or self.wants_all_tested:
            from ..diagnosis.facts import Facts
            from ..diagnosis.verdict import diagnose

            facts = Facts(decoding)
        try:
            for items in decoding.runs(facts.watch if facts else None):
                if not writer:
                    writer = self.writer(decoding, self.colour)
                    sinks.write(writer.head())
                outcome.see(items)
                if facts:
                    facts.add(items)
                sinks.write(writer.body(items))
                if decoding.capture.live:
                    sinks.flush()
                else:
                    sinks.progress(decoding.done)
        except LedtraceError as error:
            failure = error
        if writer and facts:
            diagnosis = diagnose(facts, str(failure) if failure else None)
            outcome.untested = diagnosis.untested
            sinks.write(writer.summary(facts, diagnosis))
        if failure:
            raise failure
