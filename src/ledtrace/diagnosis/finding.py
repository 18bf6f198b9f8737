"""The diagnosis of a capture, which the text summary, `check` and the report all show."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.cause import Cause, Doubt
from ..core.chips import Chip

PASS = "pass"  # the one verdict that is no grade too
DEPENDS = "depends"  # the grade of what is a mistake on only some of the chips that fit


class FailedLed(NamedTuple):
    """`kind` is "open" or "short", and `place` counts along the chain from chip 0's OUT0.

    `row` is None without address lines, and `lane` where there is only one. `chip` and `output`
    are None unless all the chips that fit have as many outputs. `name` is for people.
    """

    kind: str
    place: int
    row: int | None
    lane: str | None
    chip: int | None
    output: int | None
    name: str

    def as_dict(self) -> dict[str, Any]:
        fields = {"kind": self.kind, "place": self.place, "row": self.row, "lane": self.lane}
        if self.chip is not None:
            fields |= {"chip": self.chip, "output": self.output}
        return fields


class Finding(NamedTuple):
    """A row of the table of causes, as one capture showed it. `Facts.finding` makes one.

    grade       The cause's, unless the chip is not known.
    start       The tick of its first case. `time` is the same in seconds.
    subject     Tells two findings of one cause apart, and stays the same as a capture goes on.
    lane_index  The lane that it is about, or None for all of them.
    led         The LED that it is about, if any.
    doubts      The evidence that LEDs' failures lack.
    """

    cause: Cause
    grade: str
    message: str
    cure: str
    count: int  # type: ignore[assignment]
    start: int
    time: float | None
    subject: object = None
    lane_index: int | None = None
    led: FailedLed | None = None
    doubts: tuple[Doubt, ...] = ()

    @property
    def code(self) -> str:
        return self.cause.code

    def as_dict(self) -> dict[str, Any]:
        fields = {
            "code": self.code,
            "message": self.message,
            "cure": self.cure,
            "count": self.count,
            "time": self.time,
        }
        return fields | self.led.as_dict() if self.led else fields


class Diagnosis(NamedTuple):
    """`verdict` is "pass", "fail", "doubt" or "unchecked", and `headline` gives its ground.

    `findings` come worst first. `checked` lists what was checked. `unchecked` and `advice` are
    sentences; each of `unchecked` says how to make the thing checkable, where there is a way.
    `untested` says that some LED had no test read back.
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
    names = [str(thing) for thing in things]
    if len(names) > most + 1:
        names[most:] = [f"{len(names) - most:,} more"]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {last} {names[-1]}"


def numbered(noun: str, names: Iterable[object]) -> str:
    """Such as "chip 2", or "chips 0 and 1"."""
    names = list(names)
    return f"{noun} {names[0]}" if len(names) == 1 else f"{noun}s {listed(names)}"


def on_lane(lane: str | None) -> str:
    return f" on lane {lane}" if lane else ""


def any_of(chips: Iterable[Chip]) -> str:
    return listed(("plain register" if chip.id == "shift" else chip.name for chip in chips), "or")
