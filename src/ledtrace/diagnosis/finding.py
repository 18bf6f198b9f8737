"""The diagnosis of a capture, which the text summary, `check` and the report all show."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.chips import Chip

DEPENDS = "depends"  # the grade of what is a mistake on only some of the chips that fit


class Finding(NamedTuple):
    """`grade` is "fail", "doubt", "depends" or "harmless". `start` is the first case's tick.

    Findings about LEDs come one for each LED, and those of a kind share their `cure`. `subject`
    tells findings of one code apart, and stays the same as more of the capture is read; for a
    finding about the bus, it is its topic in the table of causes.
    """

    code: str
    grade: str
    message: str
    cure: str
    count: int  # type: ignore[assignment]
    start: int
    time: float | None
    subject: object = None

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("code", "message", "cure", "count", "time")}


class Diagnosis(NamedTuple):
    """`verdict` is "pass", "fail", "doubt" or "unchecked", and `headline` gives its ground.

    `findings` come worst first. `checked`, `unchecked` and `advice` are sentences; each of
    `unchecked` says how to make the thing checkable, where there is a way. `untested` says that
    some LED had no test read back.
    """

    file: str
    verdict: str
    headline: str
    findings: list[Finding]
    checked: list[str]
    unchecked: list[str]
    advice: list[str]
    untested: bool

    def as_dict(self) -> dict[str, Any]:
        """As `check --format jsonl` has it: only what holds for every chip that fits."""
        findings = [found.as_dict() for found in self.findings if found.grade != DEPENDS]
        return {"file": self.file, "verdict": self.verdict, "findings": findings}


def listed(things: Iterable[object], last: str = "and", most: int = 6) -> str:
    """Such as "a, b and c", or "a, b and 5 more"."""
    names = list(map(str, things))
    if len(names) > most + 1:
        names[most:] = [f"{len(names) - most:,} more"]
    return f" {last} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def on_lane(lane: str | None) -> str:
    return f" on lane {lane}" if lane else ""


def any_of(chips: Iterable[Chip]) -> str:
    return listed(("plain register" if x.id == "shift" else x.name for x in chips), "or")
