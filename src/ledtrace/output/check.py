"""What `check` prints: one screen for a capture, or one line."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from ..core.wording import capitalised, plural
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Diagnosis, Finding
from ..survey.wiring import describe
from .colour import styled
from .phrases import at_rate, finding_line, grouped, scan_lines, traffic
from .safe import printable

# One screen. The labels, such as "Not checked", stand in its margin.
COLUMNS = 100
_LINES = 24
_MARGIN = 13
_NARROWEST_TEXT = 20

# These stay on one line with their values, so that they can be copied.
_UNBROKEN_OPTIONS = ("--negate", "--map", "--unused")
_GLUE = "\0"

_BUSES = {"shift": "Shift registers", "one-wire": "One-wire chips"}
_ALL = 99


class Row(NamedTuple):
    label: str
    text: str


_BLANK = Row("", "")


class _Detail(NamedTuple):
    """The most LEDs of a kind, kinds of finding and sentences of each other section to show."""

    leds: int
    groups: int
    sentences: int


# The first of these that fits the screen is used.
_EVER_LESS = [
    *(_Detail(leds, _ALL, _ALL) for leds in (16, 12, 8, 6, 4, 3)),
    *(_Detail(3, groups, 2) for groups in (_ALL, 5, 4)),
    *(_Detail(2, groups, 1) for groups in (4, 3, 2)),
    _Detail(1, 1, 1),
]


class CheckText(NamedTuple):
    columns: int
    colour: bool

    def line(self, diagnosis: Diagnosis) -> str:
        text = printable(f"{diagnosis.file}: {diagnosis.headline}")
        return self._in_margin(diagnosis.verdict) + text + "\n"

    def news(self, finding: Finding, with_cure: bool) -> str:
        rows = [Row(finding.grade, finding_line(finding))]
        if with_cure:
            rows.append(Row("", f"Cure: {finding.cure}"))
        return self.table(rows)

    def screen(self, facts: Facts | None, diagnosis: Diagnosis) -> str:
        """What is left out does not depend on the terminal."""
        for detail in _EVER_LESS:
            rows = list(_rows(facts, diagnosis, detail))
            if sum(len(_wrapped(row.text, COLUMNS)) for row in rows) <= _LINES:
                break
        if facts and facts.decoding.capture.live and diagnosis.findings:
            rows.insert(0, _BLANK)  # to part it from the news
        return self.table(rows)

    def _in_margin(self, label: str) -> str:
        return styled(label, label, self.colour) + " " * (_MARGIN - len(label))

    def table(self, rows: list[Row]) -> str:
        lines = []
        for row in rows:
            first, *rest = _wrapped(row.text, self.columns)
            lines.append(self._in_margin(row.label) + first)
            lines += [" " * _MARGIN + line for line in rest]
        return "".join(line.rstrip() + "\n" for line in lines)


def _wrapped(text: str, columns: int) -> list[str]:
    text = printable(text)
    for option in _UNBROKEN_OPTIONS:
        text = text.replace(option + " ", option + _GLUE)
    width = max(columns - _MARGIN, _NARROWEST_TEXT)
    lines = textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)
    return [line.replace(_GLUE, " ") for line in lines] or [""]


def _rows(facts: Facts | None, diagnosis: Diagnosis, detail: _Detail) -> Iterator[Row]:
    yield Row(diagnosis.verdict, f"{diagnosis.file}: {diagnosis.headline}")
    if facts:
        yield Row("", _subject(facts))
    if diagnosis.findings:
        yield _BLANK
    groups = grouped(diagnosis.findings)
    for group in groups[: detail.groups]:
        yield from _group_rows(group, detail.leds)
    if rest := [finding.code for group in groups[detail.groups :] for finding in group]:
        codes = ", ".join(dict.fromkeys(rest))
        yield Row("", f"And {plural(len(rest), 'more finding')} ({codes}): see ledtrace decode.")
    if facts:
        yield _BLANK
    yield from _section("Checked", diagnosis.checked, detail.sentences)
    yield from _section("Not checked", diagnosis.unchecked, detail.sentences)
    yield from _section("Note", diagnosis.advice, detail.sentences)


def _group_rows(group: list[Finding], most: int) -> Iterator[Row]:
    shown = group if len(group) == most + 1 else group[:most]  # "and 1 more" saves no line
    yield from _labelled(group[0].grade, [finding_line(finding) for finding in shown])
    if more := len(group) - len(shown):
        yield Row("", f"and {more:,} more like it, which --format jsonl lists")
    if group[0].code != "cut-off":  # nearly every capture has one, and it needs no cure
        yield Row("", f"Cure: {group[0].cure}")


def _section(label: str, sentences: list[str], most: int) -> Iterator[Row]:
    shown = [capitalised(sentence) for sentence in sentences[:most]]
    if len(sentences) > most:
        shown[-1] += f" ({len(sentences) - most} more in ledtrace decode.)"
    return _labelled(label, shown)


def _labelled(label: str, texts: list[str]) -> Iterator[Row]:
    for index, text in enumerate(texts):
        yield Row(label if index == 0 else "", text)


def _subject(facts: Facts) -> str:
    """What was decoded."""
    decoding, timebase = facts.decoding, facts.timebase
    chip = decoding.settings.chip
    is_known = len(facts.candidates) == 1 and chip.id != "shift"
    name = chip.name if is_known else _BUSES[chip.bus]
    length = f", {timebase.text(decoding.end)}{at_rate(timebase)}" if timebase else ""
    wiring = describe(decoding.capture, decoding.wiring)
    return " ".join([f"{name} ({wiring}){length}: {traffic(facts)}.", *scan_lines(facts)])
