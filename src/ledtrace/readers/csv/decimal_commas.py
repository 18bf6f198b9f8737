"""Times with a decimal comma among cells that commas part, as DSView writes in some locales.

Time(s), CLK, SDI
0,0,0                 a whole time has one cell
0,00100264,1,0        any other has two
"""

import re
from collections.abc import Iterator

from ..source import Reading
from ..textfile import Lines, TextFile

_HEADER = re.compile(r"(?m)^Time ?[\[(]\w+[\])]((?:,[^,\n]+)+),?$")
_SEEN_ROWS = 20


def with_whole_times(text: TextFile) -> TextFile:
    """`text` itself, unless its times are split."""
    head = "\n".join(text.head.splitlines())
    header = _HEADER.search(head)
    if not header:
        return text
    channels = header[1].count(",")
    split_row = rf"(-?[0-9]+), ?([0-9]+(?:[eE][-+]?[0-9]+)?(?:, ?[01]){{{channels}}},?)"
    rows = head[header.end() :].strip().splitlines()[1:_SEEN_ROWS]
    fractions = [row[2].split(",")[0] for line in rows if (row := re.fullmatch(split_row, line))]
    if not set(fractions) - {"0", "1"}:  # those could be the levels of a column with no name
        return text
    return _Joined(text, re.compile(f"(?m)^{split_row}$".encode()))


class _Joined(TextFile):
    def __init__(self, text: TextFile, split_row: re.Pattern[bytes]) -> None:
        super().__init__(text.source)
        self._split_row = split_row

    def blocks(self, reading: Reading, skip: int = 0) -> Iterator[Lines]:
        for lines in super().blocks(reading, skip):
            yield lines._replace(data=self._split_row.sub(rb"\1.\2", lines.data))
