"""What both analyzers share: settings, time, and saying once what is wrong with the set-up."""

from __future__ import annotations

from typing import Any

from .core.errors import LedtraceError
from .core.events import DecodeWarning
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
    text = f"{warning.code}: {warning.message}{remark}"
    return result(start, end, "warning", text, code=warning.code, count=warning.count)


class Analyzer:
    """A LedtraceError from `start` or `feed` becomes the last frame."""

    def __init__(self, chip: str, **options: object) -> None:
        self.timeline = Timeline()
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
