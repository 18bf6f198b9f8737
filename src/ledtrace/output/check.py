"""What `check` prints: one screen for a capture, or one line."""

import re
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from ..core.wording import frequency, plural
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Diagnosis, Finding
from ..survey.wiring import describe
from .colour import styled
from .phrases import finding_line, grouped, scan_lines, traffic
from .safe import printable

COLUMNS, _LINES = 100, 24
_MARGIN = 13
_OPTION = re.compile(r"(--(?:negate|map)) (?=[a-z]+\b)")
_GLUE = "\0"
_BUSES = {"shift": "Shift registers", "one-wire": "One-wire chips"}

Row = tuple[str, str]  # a label and a paragraph


class _Detail(NamedTuple):
    """The most LEDs of a kind, kinds of finding and sentences of each other section to show."""

    leds: int
    groups: int
    sentences: int


_EVER_LESS = [
    *(_Detail(leds, 99, 99) for leds in (16, 12, 8, 6, 4, 3)),
    *(_Detail(3, groups, 2) for groups in (99, 5, 4)),
    *(_Detail(2, groups, 1) for groups in (4, 3, 2)),
    _Detail(1, 1, 1),
]


class CheckText(NamedTuple):
    columns: int
    colour: bool

    def line(self, diagnosis: Diagnosis) -> str:
        label = styled(diagnosis.verdict, diagnosis.verdict, self.colour)
        padding = " " * (_MARGIN - len(diagnosis.verdict))
        return f"{label}{padding}{printable(f'{diagnosis.file}: {diagnosis.headline}')}\n"

    def news(self, found: Finding, with_cure: bool) -> str:
        rows = [(found.grade, finding_line(found))]
        return self._text(rows + [("", f"Cure: {found.cure}")] * with_cure)

    def screen(self, facts: Facts | None, diagnosis: Diagnosis) -> str:
        """What is left out does not depend on the terminal."""
        for detail in _EVER_LESS:
            rows = list(_rows(facts, diagnosis, detail))
            if sum(len(_wrapped(text, COLUMNS)) for _, text in rows) <= _LINES:
                break
        after_news = facts and facts.decoding.capture.live and diagnosis.findings
        return "\n" * bool(after_news) + self._text(rows)

    def _text(self, rows: list[Row]) -> str:
        lines = []
        for label, text in rows:
            first, *rest = _wrapped(text, self.columns)
            lines.append(styled(label, label, self.colour) + " " * (_MARGIN - len(label)) + first)
            lines += [" " * _MARGIN + line for line in rest]
        return "".join(line.rstrip() + "\n" for line in lines)


def _wrapped(text: str, columns: int) -> list[str]:
    """An option stays on one line with its value."""
    glued = _OPTION.sub(rf"\1{_GLUE}", printable(text))
    width = max(columns - _MARGIN, 20)
    lines = textwrap.wrap(glued, width, break_on_hyphens=False, break_long_words=False)
    return [line.replace(_GLUE, " ") for line in lines] or [""]


def _rows(facts: Facts | None, diagnosis: Diagnosis, detail: _Detail) -> Iterator[Row]:
    yield diagnosis.verdict, f"{diagnosis.file}: {diagnosis.headline}"
    if facts:
        yield "", _subject(facts)
    if diagnosis.findings:
        yield "", ""
    groups = grouped(diagnosis.findings)
    for group in groups[: detail.groups]:
        yield from _group_rows(group, detail.leds)
    if rest := [found.code for group in groups[detail.groups :] for found in group]:
        codes = ", ".join(dict.fromkeys(rest))
        yield "", f"And {plural(len(rest), 'more finding')} ({codes}): see ledtrace decode."
    if facts:
        yield "", ""
    checked = [line.removeprefix("Checked ") for line in diagnosis.checked]
    sections = {"Checked": checked, "Not checked": diagnosis.unchecked, "Note": diagnosis.advice}
    for label, sentences in sections.items():
        shown = sentences[: detail.sentences]
        if len(sentences) > len(shown):
            shown[-1] += f" ({len(sentences) - len(shown)} more in ledtrace decode.)"
        for index, sentence in enumerate(shown):
            yield "" if index else label, sentence[0].upper() + sentence[1:]


def _group_rows(group: list[Finding], most: int) -> Iterator[Row]:
    shown = group if len(group) == most + 1 else group[:most]
    for index, found in enumerate(shown):
        yield "" if index else found.grade, finding_line(found)
    if more := len(group) - len(shown):
        yield "", f"and {more:,} more like it, which --format jsonl lists"
    if group[0].code != "cut-off":
        yield "", f"Cure: {group[0].cure}"


def _subject(facts: Facts) -> str:
    decoding, timebase = facts.decoding, facts.decoding.capture.timebase
    chip = decoding.settings.chip
    name = chip.name if len(facts.candidates) == 1 and chip.id != "shift" else _BUSES[chip.bus]
    length = f", {timebase.text(decoding.end)} at {frequency(timebase.rate)}" if timebase else ""
    wiring = describe(decoding.capture, decoding.wiring)
    return " ".join([f"{name} ({wiring}){length}: {traffic(facts)}.", *scan_lines(facts)])
