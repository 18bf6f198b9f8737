"""Text for people: a line for each event, then the summary."""

from collections.abc import Sequence

from ..core import wording
from ..core.events import DecodeWarning, Event, Fault, Frame, Latch, ModeSwitch, Readback
from ..core.shift.currents import drives_outputs
from ..core.wording import plural
from ..engine.decoding import Decoding
from ..engine.run import Run, expand
from ..survey.wiring import describe
from .phrases import WordedSummary
from .safe import printable
from .writer import Writer

_STYLES = {"bad": "1;31", "doubt": "1;33", "good": "1;32", "fault": "31", "warning": "33"}
# With more chips than this, a latch's lit outputs are left to its words.
_MOST_SPELT_OUT = 8


class TextWriter(Writer):
    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        super().__init__(decoding, colour)
        self._summary = WordedSummary(decoding)
        self._width: int = getattr(decoding.settings, "width", 0)

    def _styled(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and style in _STYLES else text

    def head(self) -> str:
        decoding, timebase = self.decoding, self.decoding.capture.timebase
        rate = f" at {wording.frequency(timebase.rate)}" if timebase else ""
        wiring = describe(decoding.capture, decoding.wiring)
        line = f"{decoding.path}: {decoding.settings.chip.name}{rate}, {wiring}"
        return printable(line) + "\nChip 0, nearest the controller, is listed first.\n\n"

    def body(self, items: Sequence[Event | Run]) -> str:
        events = expand(items)
        self._summary.add(events)
        return "".join(
            f"{self._summary.when(event):>15}  "
            + self._styled(event.type, f"{event.type:<8}  {self._describe(event)}")
            + "\n"
            for event in events
        )

    def _describe(self, event: Event) -> str:
        if isinstance(event, Latch):
            return self._latch(event)
        if isinstance(event, Frame):
            return self._frame(event)
        if isinstance(event, Readback):
            words = wording.hex_words(event.words, self._width)
            return f"{words}  {wording.DETECTION[event.detection]}"
        if isinstance(event, Fault):
            return wording.fault(event.chip, event.output, event.kind, event.reason)
        if isinstance(event, ModeSwitch):
            return wording.mode_switch(event.mode, event.method)
        assert isinstance(event, DecodeWarning)
        return f"{wording.warning_code(event)}: {event.message}"

    def _latch(self, latch: Latch) -> str:
        parts = [
            wording.hex_words(latch.words, self._width) or "no data",
            wording.latch_facts(latch),
        ]
        if latch.gain_percent:
            currents = latch.current_ma or [None] * len(latch.words)
            parts.append(
                "gain: " + " | ".join(map(wording.chip_gain, latch.gain_percent, currents))
            )
        elif 0 < len(latch.words) <= _MOST_SPELT_OUT and drives_outputs(latch):
            parts.append("on: " + " | ".join(map(wording.outputs, latch.words)))
        parts += [wording.doubt(latch.reason).lstrip()] if latch.reason else []
        return "  ".join(parts)

    def _frame(self, frame: Frame) -> str:
        pixels = map(_swatch, frame.pixels) if self.colour else frame.pixels
        parts = [
            plural(len(frame.pixels), "pixel") + (": " if frame.pixels else "") + " ".join(pixels)
        ]
        if frame.gain:
            parts.append("gain: " + wording.gain_levels(frame.gain, frame.current_ma))
        if frame.first_chip is None:
            parts.append("(no reset seen before it, so the first may not be chip 0)")
        elif not frame.complete:
            parts.append(f"(no reset seen on one side; from chip {frame.first_chip})")
        return "  ".join(parts)

    def tail(self, error: str | None) -> str:
        summary = self._summary
        grade, verdict = summary.verdict(error)
        lines = ["", "Summary: " + self._styled(grade, verdict), "  " + summary.traffic()]
        lines += ["  " + self._styled("fault", line) for line in summary.fault_lines()]
        for code, warned in summary.warnings.items():
            times = f"{plural(warned.cases, 'time')}, first at {summary.when(warned.first)}"
            lines.append(f"  {self._styled('warning', code)}: {times}: {warned.first.message}")
            lines += ["    " + line for line in summary.limit_lines() if code == "timing"]
        lines += ["  " + caveat for caveat in summary.caveats()]
        return "\n".join(lines) + "\n\n"


def _swatch(pixel: str) -> str:
    red, green, blue = bytes.fromhex(pixel[1:7])
    return f"\x1b[48;2;{red};{green};{blue}m  \x1b[0m{pixel}"
