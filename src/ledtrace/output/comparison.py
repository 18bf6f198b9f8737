"""What `compare` prints: one screen, with the most telling difference first."""

from collections.abc import Iterator

from ..core.wording import plural
from ..diagnosis.comparison.result import Comparison
from ..diagnosis.finding import listed
from .check import CheckText, Row

# So many fit one screen.
_MOST_DIFFERENCES = 10
_MOST_NOTES = 3


def comparison_text(result: Comparison, columns: int, colour: bool) -> str:
    return CheckText(columns, colour).table(list(_rows(result)))


def _rows(result: Comparison) -> Iterator[Row]:
    yield Row("A", result.a)
    yield Row("B", result.b)
    count = len(result.differences)
    yield Row("", plural(count, "difference") if count else "No difference seen")
    yield Row("", "")
    for difference in result.differences[:_MOST_DIFFERENCES]:
        for index, line in enumerate(difference.lines or [difference.message]):
            yield Row("" if index else difference.topic, line + ".")
    if more := len(result.differences[_MOST_DIFFERENCES:]):
        yield Row("", f"And {more} more, which --format jsonl lists.")
    if count:
        yield Row("", "")
    if result.alike:
        yield Row("Alike", listed(result.alike, most=len(result.alike)) + ".")
    for index, sentence in enumerate(result.not_compared[:_MOST_NOTES]):
        yield Row("" if index else "Not compared", sentence)
    if more := len(result.not_compared[_MOST_NOTES:]):
        yield Row("", f"And {more} more, which --format jsonl lists.")
    for sentence in result.assumed:
        yield Row("Note", sentence)
