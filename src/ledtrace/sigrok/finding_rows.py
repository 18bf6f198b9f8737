"""The two rows that someone who has zoomed out reads: the findings, and their summary.

A finding stands where it was first known, so from afar it is a mark with no room for words. The
summary has that room, as it runs from the capture's start. A decoder is not told how long the
capture is, so the summary is drawn anew, over the last one, as the capture grows.
"""

from collections.abc import Sequence
from operator import attrgetter

from ..core.cause import Cause
from ..core.events import Event
from ..core.findings import Finding, Findings
from . import finding_texts
from .plugin import Plugin
from .program import is_sigrok_cli, prints_after_teardown

CLASSES = (("finding", "Finding"), ("summary", "Summary of the findings"))

_GROWTH = 1.25  # so the summary always covers four fifths of the capture, or more


def rows(first_class: int) -> "tuple[tuple[str, str, tuple[int, ...]], ...]":
    """For a decoder that has CLASSES from this place on."""
    return ("findings", "Findings", (first_class,)), ("summaries", "Summary", (first_class + 1,))


class FindingRows:
    """Where the end is sure to be told, it `waits_for_the_end` and gives only what stands then."""

    def __init__(self, plugin: Plugin) -> None:
        self.waits_for_the_end = prints_after_teardown()
        self._plugin = plugin
        self._findings = Findings()
        self._has_screen = not is_sigrok_cli()
        self._summary_end = 0  # 0 until there is one

    def show(self, events: "Sequence[Event]", now: int) -> None:
        """Take the events that are known at sample `now`."""
        if not (self._has_screen or "finding" in self._plugin.wanted.classes):
            return
        new = self._findings.add(events)
        if new and not self.waits_for_the_end:
            self._show_findings(new, now)
        if new or 0 < _GROWTH * self._summary_end <= now:
            self._show_summary(now)

    def withdraw(self, cause: Cause, start: int, end: int, *texts: str) -> None:
        self._findings.withdraw(cause)
        self._plugin.annotate(start, end, "finding", *texts)
        self._show_summary(end)

    def finish(self, end: int) -> None:
        if self.waits_for_the_end:
            for finding in sorted(self._findings.standing.values(), key=attrgetter("start")):
                self._show_findings([finding], finding.end)
        if 0 < self._summary_end < end:
            self._show_summary(end)

    def _show_findings(self, findings: "Sequence[Finding]", now: int) -> None:
        """For room, each reaches to the next, and the last to where it became known."""
        ends = [finding.start for finding in findings[1:]] + [now]
        for finding, end in zip(findings, ends):
            end = max(end, finding.end, finding.start + 1)
            self._plugin.annotate(finding.start, end, "finding", *finding_texts.of_one(finding))

    def _show_summary(self, now: int) -> None:
        if self._has_screen:
            self._summary_end = max(now, self._summary_end, 1)
            texts = finding_texts.of_all(list(self._findings.standing.values()))
            self._plugin.annotate(0, self._summary_end, "summary", *texts)
