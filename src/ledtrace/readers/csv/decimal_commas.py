"""Times with a decimal comma among cells that commas part, as DSView writes in some locales.

Time(s), CLK, SDI
0,0,0                 a whole time has one cell
0,00100264,1,0        any other has two

They stay two cells if the file is saved again, with any delimiter. But a spreadsheet takes 00100264
for the number 100264, and the time is then lost.
"""

import re
from collections.abc import Iterator

from ...core.errors import LedtraceError
from ..source import Reading
from ..textfile import Lines, TextFile

_HEADER = re.compile(r"(?m)^Time ?[\[(]\w+[\])]([,;\t])(.+)$")
_SEEN_ROWS = 20


def with_whole_times(text: TextFile) -> TextFile:
    """`text` itself, unless its times are split."""
    head = "\n".join(text.head.splitlines()).replace('"', "")
    header = _HEADER.search(head)
    if not header:
        return text
    delimiter, names = header.groups()
    channels = len(names.rstrip(delimiter).split(delimiter))
    fraction = "[0-9]+(?:[eE][-+]?[0-9]+)?"
    levels = f"(?:{delimiter} ?[01]){{{channels}}}{delimiter}*"
    split_row = f"(-?[0-9]+){delimiter} ?({fraction})({levels})"
    lines = head[header.end() :].strip().splitlines()[1:_SEEN_ROWS]
    rows = [row for line in lines if (row := re.fullmatch(split_row, line))]
    if not {row[2] for row in rows} - {"0", "1"}:  # the levels of a column with no name, perhaps
        return text
    # A spreadsheet fills the header up to the width of the longest row.
    is_filled_up = names.endswith(delimiter) and not rows[0][0].endswith(delimiter)
    if (is_filled_up or delimiter != ",") and not any(row[2].startswith("0") for row in rows):
        raise LedtraceError(
            "a decimal comma splits its times over two cells, and saving it again may have dropped "
            "the zeros that begin the second; give the file as the analyzer exported it"
        )
    return _Joined(text, re.compile(f"(?m)^{split_row}$".encode()))


class _Joined(TextFile):
    def __init__(self, text: TextFile, split_row: re.Pattern[bytes]) -> None:
        super().__init__(text.source)
        self._split_row = split_row

    def blocks(self, reading: Reading, skip: int = 0) -> Iterator[Lines]:
        for lines in super().blocks(reading, skip):
            unquoted = lines.data.replace(b'"', b"")
            yield lines._replace(data=self._split_row.sub(rb"\1.\2\3", unquoted))
