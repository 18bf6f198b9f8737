"""What both analyzers share: settings, time, and saying once what is wrong with the set-up."""

from __future__ import annotations

from typing import Any

from .core.causes.leds import FAULT
from .core.errors import LedtraceError
from .core.events import DecodeWarning
from .core.findings import Finding, Findings
from .frames import Gaps, Input
from .timeline import Result, Timeline


def whole(number: float | None) -> float | None:
    """Number settings arrive as floats, with 0 for automatic."""
    return (int(number) if number == int(number) else number) if number else None


def result(start: int, end: int, kind: str, text: str, /, **fields: object) -> Result:
    """Logic 2 takes no None, so such fields are left out."""
    data = {name: value for name, value in fields.items() if value is not None}
    return Result(start, end, kind, {"text": text, **data})


def warning_result(warning: DecodeWarning, start: int, end: int, remark: str = "") -> Result:
    """What was seen. The cure comes once, with the finding."""
    text = f"{warning.code}: {warning.cause.seen(warning.numbers)}{remark}"
    return result(start, end, "warning", text, code=warning.code, count=warning.count)


def finding_result(finding: Finding, start: int, end: int) -> Result:
    """It stands beside the warning or fault that has the numbers."""
    cure, fault = finding.cure, finding.fault
    led = {}
    if fault:  # which is never more than a suspect here
        cure += f" To do so, save the capture and run ledtrace check. {FAULT[fault.kind].cure}"
        led = {"chip": fault.chip, "output": fault.output, "kind": fault.kind}
    text = f"{finding.message if fault else finding.brief}. Cure: {cure}"
    fields = {"finding": finding.cause.code, "message": finding.message, "cure": cure, **led}
    return result(start, end, "finding", text, **fields)


class Analyzer:
    """A LedtraceError from `start` or `feed` becomes the last frame."""

    def __init__(self, chip: str, **options: object) -> None:
        self.timeline = Timeline()
        self.findings = Findings()
        self.chip = chip
        self.options = options
        self._gaps = Gaps()
        self._started = self._stopped = False

    def start(self, first: Input) -> None:
        """Recognise the input analyzer."""
        raise NotImplementedError

    def feed(self, frame: Input) -> None:
        raise NotImplementedError

    def decode(self, frame: Any) -> list[tuple[str, Any, Any, dict[str, Any]]]:  # noqa: ANN401
        if self._stopped:
            return []
        timeline = self.timeline
        ticks = timeline.tick(frame.start_time), timeline.tick(frame.end_time)
        converted = Input(frame.type, *ticks, frame.data)
        try:
            if not self._started:
                self._started = True
                self.start(converted)
            for ready in self._gaps.close(converted):
                self.feed(ready)
        except LedtraceError as error:
            self._stopped = True
            timeline.place([result(0, converted.end, "setup", str(error))])
        frames, timeline.frames = timeline.frames, []
        return frames
