"""Text for people: a line for each event, then the summary."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..core import wording
from ..core.cause import DOUBT, FAIL
from ..core.events import DecodeWarning, Event, Fault, Frame, Latch, ModeSwitch, Readback
from ..core.one_wire.layout import display_rgb
from ..core.shift.currents import drives_outputs
from ..core.wording import plural
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Diagnosis, Finding
from ..engine.decoding import Decoding
from ..engine.run import Run, expand
from ..survey.wiring import describe
from .colour import styled
from .commands import command_lines
from .phrases import at_rate, finding_line, scan_lines, traffic, when
from .safe import printable
from .writer import Writer

# With more chips than this, a latch's lit outputs are left to its words.
_MOST_SPELT_OUT = 8
# A finding has the colour of the event that is most like it.
_STYLES = {FAIL: "fault", DOUBT: "warning"}


class TextWriter(Writer):
    summarises = True

    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        super().__init__(decoding, colour)
        self._width: int = getattr(decoding.settings, "width", 0)
        self._lane_column = _lane_column(decoding.lanes())

    def head(self) -> str:
        decoding = self.decoding
        rate = at_rate(decoding.capture.timebase)
        wiring = describe(decoding.capture, decoding.wiring)
        line = f"{decoding.path}: {decoding.settings.chip.name}{rate}, {wiring}"
        return printable(line) + "\nChip 0, nearest the controller, is listed first.\n\n"

    def body(self, items: Sequence[Event | Run]) -> str:
        return "".join(self._line(event) for event in expand(items))

    def _line(self, event: Event) -> str:
        text = styled(event.type, f"{event.type:<8}  {self._describe(event)}", self.colour)
        return f"{when(event):>15}  {self._lane_column[event.lane]}{text}\n"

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
            gains = map(wording.chip_gain, latch.gain_percent, currents)
            parts.append("gain: " + " | ".join(gains))
        elif 0 < len(latch.words) <= _MOST_SPELT_OUT and drives_outputs(latch):
            parts.append("on: " + " | ".join(map(wording.outputs, latch.words)))
        if latch.reason:
            parts.append(wording.doubt(latch.reason).lstrip())
        return "  ".join(parts)

    def _frame(self, frame: Frame) -> str:
        pixels = map(_swatch, frame.pixels) if self.colour else frame.pixels
        count = plural(len(frame.pixels), "pixel")
        parts = [f"{count}: {' '.join(pixels)}" if frame.pixels else count]
        if frame.gain:
            parts.append("gain: " + wording.gain_levels(frame.gain, frame.current_ma))
        if frame.first_chip is None:
            parts.append("(no reset seen before it, so the first may not be chip 0)")
        elif not frame.complete:
            parts.append(f"(no reset seen on one side; from chip {frame.first_chip})")
        if frame.reason:
            parts.append(wording.doubt(frame.reason).lstrip())
        return "  ".join(parts)

    def summary(self, facts: Facts, diagnosis: Diagnosis) -> str:
        checked = [f"Checked {things}" for things in diagnosis.checked]
        opening = [" ".join([f"Verdict: {diagnosis.verdict}.", *checked]), traffic(facts)]
        opening += scan_lines(facts)
        if commands := command_lines(facts):
            opening += [commands[0], *("  " + line for line in commands[1:])]
        lines = [printable(line) for line in opening]
        lines += self._findings(diagnosis.findings)
        lines += [printable(line) for line in diagnosis.unchecked + diagnosis.advice]
        headline = styled(diagnosis.verdict, printable(diagnosis.headline), self.colour)
        return f"\nSummary: {headline}\n" + "".join(f"  {line}\n" for line in lines) + "\n"

    def _findings(self, findings: list[Finding]) -> Iterator[str]:
        for _, alike in groupby(findings, _section):
            group = list(alike)
            for finding in group:
                style = _STYLES.get(finding.grade, "")
                yield styled(style, printable(finding_line(finding)), self.colour)
            for cure in dict.fromkeys(finding.cure for finding in group):
                yield f"  Cure: {printable(cure)}"


def _lane_column(names: list[str]) -> dict[str | None, str]:
    """Each lane's name, padded to the longest. With one lane there is no such column."""
    if len(names) == 1:
        return {None: ""}
    size = max(len(printable(name)) for name in names) + 2
    return {name: printable(name or "").ljust(size) for name in [None, *names]}


def _section(finding: Finding) -> str:
    """Faulty LEDs are listed together in the board's order, and their cures follow."""
    return finding.code if finding.code == "fault" else finding.cure


def _swatch(pixel: str) -> str:
    red, green, blue = display_rgb(pixel)
    return f"\x1b[48;2;{red};{green};{blue}m  \x1b[0m{pixel}"
