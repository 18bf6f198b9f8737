"""Text for people: a line for each event, then the summary."""

from collections.abc import Sequence
from itertools import groupby

from ..core import wording
from ..core.events import DecodeWarning, Event, Fault, Frame, Latch, ModeSwitch, Readback
from ..core.one_wire.layout import display_rgb
from ..core.shift.currents import drives_outputs
from ..core.wording import plural
from ..diagnosis.causes import DOUBT, FAIL
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Diagnosis, Finding
from ..engine.decoding import Decoding
from ..engine.run import Run, expand
from ..survey.wiring import describe
from .colour import styled
from .phrases import command_lines, finding_line, scan_lines, traffic, when
from .safe import printable
from .writer import Writer

# With more chips than this, a latch's lit outputs are left to its words.
_MOST_SPELT_OUT = 8


class TextWriter(Writer):
    summarises = True

    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        super().__init__(decoding, colour)
        self._width: int = getattr(decoding.settings, "width", 0)
        lanes = [printable(name) for name in decoding.lanes()]
        size = max(map(len, lanes)) + 2 if len(lanes) > 1 else 0
        self._lanes: dict[str | None, str] = {None: " " * size}
        self._lanes |= {
            x: name.ljust(size) for x, name in zip(decoding.lanes(), lanes, strict=True)
        }

    def head(self) -> str:
        decoding, timebase = self.decoding, self.decoding.capture.timebase
        rate = f" at {wording.frequency(timebase.rate)}" if timebase else ""
        wiring = describe(decoding.capture, decoding.wiring)
        line = f"{decoding.path}: {decoding.settings.chip.name}{rate}, {wiring}"
        return printable(line) + "\nChip 0, nearest the controller, is listed first.\n\n"

    def body(self, items: Sequence[Event | Run]) -> str:
        return "".join(
            f"{when(event):>15}  {self._lanes[event.lane]}"
            + styled(event.type, f"{event.type:<8}  {self._describe(event)}", self.colour)
            + "\n"
            for event in expand(items)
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
            return wording.fault(event.chip, event.output, event.kind, event.reason, event.row)
        if isinstance(event, ModeSwitch):
            return wording.mode_switch(event.mode, event.method)
        assert isinstance(event, DecodeWarning)
        return f"{wording.warning_code(event)}: {printable(event.message)}"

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
        parts += [wording.doubt(frame.reason).lstrip()] if frame.reason else []
        return "  ".join(parts)

    def summary(self, facts: Facts, diagnosis: Diagnosis) -> str:
        verdict, colour = diagnosis.verdict, self.colour
        lines = [" ".join([f"Verdict: {verdict}.", *diagnosis.checked]), traffic(facts)]
        commands = command_lines(facts)
        lines += scan_lines(facts) + commands[:1] + ["  " + line for line in commands[1:]]
        lines = list(map(printable, lines))
        for _, alike in groupby(diagnosis.findings, _section):
            group = list(alike)
            style = {FAIL: "fault", DOUBT: "warning"}.get(group[0].grade, "")
            lines += [styled(style, printable(finding_line(found)), colour) for found in group]
            lines += dict.fromkeys(f"  Cure: {printable(found.cure)}" for found in group)
        lines += map(printable, diagnosis.unchecked + diagnosis.advice)
        headline = styled(verdict, printable(diagnosis.headline), colour)
        return f"\nSummary: {headline}\n" + "".join(f"  {line}\n" for line in lines) + "\n"


def _section(found: Finding) -> str:
    """Faulty LEDs are listed together in the board's order, and their cures follow."""
    return found.code if found.code == "fault" else found.cure


def _swatch(pixel: str) -> str:
    red, green, blue = display_rgb(pixel)
    return f"\x1b[48;2;{red};{green};{blue}m  \x1b[0m{pixel}"
