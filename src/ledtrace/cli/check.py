"""`ledtrace check`."""

import sys
import time
from argparse import Namespace
from typing import NamedTuple

from ..core.cause import DOUBT, FAIL
from ..core.errors import LedtraceError
from ..diagnosis.check import Checker, examine
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Diagnosis
from ..diagnosis.verdict import diagnose
from ..engine.batch import find_captures
from ..output.check import COLUMNS, CheckText
from .console import json_line, terminal_columns, wants_colour
from .each import run_each
from .live import ended_by_ctrl_c
from .task import Outcome, Sinks, options_from

# A live input is diagnosed so often, in seconds; but on a board with very many faults, no more
# than one part in so many of the time goes to that, or decoding would fall behind.
_BETWEEN_LOOKS = 0.2
_LOOKING_ONE_IN = 10


def command(args: Namespace) -> int:
    checker = Checker(args.chip, options_from(args))
    paths = find_captures(args.paths)
    columns = min(terminal_columns(COLUMNS), COLUMNS)
    text = CheckText(columns, wants_colour()) if args.format == "text" else None
    has_folder = paths != args.paths
    task = _Check(checker, text, brief=len(paths) > 1 or has_folder)
    return run_each(task, paths, args.jobs, sys.stdout).status(args.fail_on)


class _Check(NamedTuple):
    """Without `text`, it writes JSON. If `brief`, each capture gets one line."""

    checker: Checker
    text: CheckText | None
    brief: bool

    def run(self, path: str, sinks: Sinks) -> Outcome:
        outcome = Outcome()
        try:
            facts, diagnosis, error = self._examine(path, sinks)
        except LedtraceError as failure:
            error = str(failure)
        else:
            if not self.text:
                sinks.write(json_line(diagnosis.as_dict()))
            elif self.brief:
                sinks.write(self.text.line(diagnosis))
            else:
                sinks.write(self.text.screen(facts, diagnosis))
            outcome.types = set(facts.counts) if facts else set()
            outcome.untested = diagnosis.untested
            outcome.refused = diagnosis.verdict in (FAIL, DOUBT)
        if error:
            outcome.failed = True
            sinks.tell(error)
        return outcome

    def _examine(self, path: str, sinks: Sinks) -> tuple[Facts | None, Diagnosis, str | None]:
        capture = self.checker.open(path)
        with ended_by_ctrl_c(capture):
            facts = self.checker.begin(path, capture, sinks.tell)
            if isinstance(facts, Diagnosis):
                return None, facts, None
            if capture.live:
                error = examine(facts, _News(facts, self.text, sinks).look)
            else:
                error = examine(facts, lambda: sinks.progress(facts.decoding.done))
        return facts, diagnose(facts, error), error


class _News:
    """Prints each finding of a live input as it is first seen."""

    def __init__(self, facts: Facts, text: CheckText | None, sinks: Sinks) -> None:
        self._facts, self._text, self._sinks = facts, text, sinks
        self._said: set[object] = set()
        self._cures: set[str] = set()
        self._due = 0.0

    def look(self) -> None:
        began = time.monotonic()
        if not self._facts.counts or began < self._due:
            return
        so_far = diagnose(self._facts)
        self._due = began + max(_BETWEEN_LOOKS, _LOOKING_ONE_IN * (time.monotonic() - began))
        news = [x for x in so_far.findings if (x.cause, x.subject) not in self._said]
        self._said.update((finding.cause, finding.subject) for finding in news)
        if self._text:
            for finding in news:
                self._sinks.write(self._text.news(finding, finding.cure not in self._cures))
                self._cures.add(finding.cure)
        elif (line := so_far._replace(findings=news).as_dict())["findings"]:
            self._sinks.write(json_line(line))
        self._sinks.flush()
