"""What `compare` prints: one screen, with the most telling difference first."""

from collections.abc import Iterator

from ..core.wording import plural
from ..diagnosis.comparison.result import Comparison
from ..diagnosis.finding import listed
from .check import CheckText, Row

_MOST_NOTES = 4


def comparison_text(result: Comparison, columns: int, colour: bool) -> str:
    return CheckText(columns, colour).table(list(_rows(result)))


def _rows(result: Comparison) -> Iterator[Row]:
    yield "A", result.a
    yield "B", result.b
    count = len(result.differences)
    yield "", plural(count, "difference") if count else "No difference seen"
    yield "", ""
    for difference in result.differences:
        yield difference.topic, difference.message + "."
    if count:
        yield "", ""
    if result.alike:
        yield "Alike", listed(result.alike, most=len(result.alike)) + "."
    for index, sentence in enumerate(result.not_compared[:_MOST_NOTES]):
        yield "" if index else "Not compared", sentence
    if more := len(result.not_compared[_MOST_NOTES:]):
        yield "", f"And {more} more, which --format jsonl lists."
    for sentence in result.assumed:
        yield "Note", sentence
