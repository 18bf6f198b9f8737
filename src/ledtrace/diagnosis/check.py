"""Checking a capture, whose chip need not be known: decode it, gather its facts, judge them."""

from collections.abc import Callable, Mapping
from textwrap import shorten
from typing import Any

from ..core.causes.lines import NO_BUS
from ..core.errors import LedtraceError
from ..core.wording import capitalised
from ..engine.decoding import Decoding
from ..engine.job import Job
from ..readers.capture import Capture
from ..survey.result import NoBus
from .facts import Facts
from .finding import Diagnosis, Finding
from .verdict import diagnose

_LONGEST_REASON = 400  # characters; with its cure, it then fits one screen


class Checker:
    """Checked options, to be applied to any number of captures."""

    def __init__(self, chip: str | None, options: Mapping[str, Any]) -> None:
        job = Job.of(chip, **options)
        whole_board = job.request._replace(every_strip=True)
        self._job = job._replace(request=whole_board)

    def open(self, path: str) -> Capture:
        return self._job.open(path)

    def begin(
        self, path: str, capture: Capture, tell: Callable[[str], object]
    ) -> Facts | Diagnosis:
        """What is to be examined; or the diagnosis already, if there is no LED bus."""
        try:
            decoding = Decoding(path, self._job, tell, capture)
        except NoBus as error:
            for note in capture.notes:
                tell(f"{path}: {note}")
            return _no_bus(path, error.why)
        return Facts(decoding)

    def diagnosis(self, path: str, tell: Callable[[str], object]) -> Diagnosis:
        facts = self.begin(path, self.open(path), tell)
        if isinstance(facts, Diagnosis):
            return facts
        return diagnose(facts, examine(facts))


def examine(facts: Facts, after_each: Callable[[], object] = lambda: None) -> str | None:
    """Decode the capture. Return why it was cut short, if it was; raise if nothing came of it."""
    try:
        for items in facts.decoding.runs(facts.watch):
            facts.add(items)
            after_each()
    except LedtraceError as error:
        if not facts.counts:
            raise
        return str(error)
    return None


def _no_bus(path: str, why_not: str) -> Diagnosis:
    message = capitalised(NO_BUS.seen({"why": shorten(why_not, _LONGEST_REASON)}))
    found = Finding(NO_BUS, NO_BUS.grade, message, NO_BUS.cure, 1, 0, None)
    return Diagnosis(path, NO_BUS.grade, NO_BUS.title, [found], [], [], [], untested=True)
