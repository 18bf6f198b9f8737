"""Finding the table in a CSV file: its delimiter, header, time column and channels."""

import csv
import re
from itertools import chain, islice
from typing import NamedTuple

from ..core.errors import LedtraceError
from .capture import Channel, check_channel_count
from .rates import parse_rate
from .textfile import TextFile

_SEARCHED_LINES = 200
_TIME = re.compile(
    r"(time|timestamp|(nano|micro|milli|pico)?seconds|samples?)\b|\w.*[\[(]s[\])]$", re.I
)
_UNIT = re.compile(r"[\[(]\s*([munµp]?)s\s*[\])]|^(nano|micro|milli|pico)seconds", re.I)
_UNITS = {"": 1.0, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "n": 1e-9, "p": 1e-12}
_UNITS |= {"milli": 1e-3, "micro": 1e-6, "nano": 1e-9, "pico": 1e-12}
_LEVEL = re.compile(r"([01])([.,]0*)?(e[-+]?0+)?|x|true|false", re.I)
_COMMENT = re.compile(r"""["\s]*;\s*["\s]*([^\s;,"].*)""")


def level_of(cell: str) -> int | None:
    """0 or 1, or -1 for Logic 2's "X" (no data); None if the cell is no logic level."""
    match = _LEVEL.fullmatch(cell.strip())
    if not match:
        return None
    return int(match[1]) if match[1] else {"x": -1, "true": 1, "false": 0}[match[0].lower()]


class Layout(NamedTuple):
    """`skip` lines precede the data. `unit` is the time column's in seconds, or 0 for samples.

    `time` is None where each row is one sample. `columns` holds each channel's.
    """

    delimiter: str
    skip: int
    header: list[str]
    time: int | None
    unit: float
    rate: int | None
    channels: list[Channel]
    columns: list[int]


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return any(level_of(cell) is not None for cell in filled) and all(
        level_of(cell) is not None or re.fullmatch(r"[-+−]?[0-9.,][-+0-9.,:eETZ ]*", cell)
        for cell in filled[:2]
    )


def _find_table(lines: list[str], delimiter: str) -> tuple[int, list[str], list[list[str]]] | None:
    """Where the data starts, the header above it, and the first rows."""
    rows = [_cells(line, delimiter) for line in lines]
    header: list[str] = []
    timed = False
    start = None  # of rows under the header that are no data, to be reported as bad lines
    for index, cells in enumerate(rows):
        names_time = any(map(_TIME.match, cells))
        if _is_data(cells):
            if len(header) >= len(cells) or not header:
                return start or index, header, list(filter(_is_data, rows[index:]))
        elif timed and len(header) > 1 and cells and not names_time:
            start = start or index
        elif names_time or (cells and not _COMMENT.match(lines[index])):
            header, timed, start = cells, names_time, None
    return None


def find_layout(text: TextFile) -> Layout | None:
    """None if the text is no table of logic levels."""
    lines = list(islice(chain.from_iterable(text.blocks()), _SEARCHED_LINES))
    if re.search(r"(?im)^\W*name\W+type\W+start.time\W+duration", "\n".join(lines)):
        raise LedtraceError(
            "this is an analyzer's data table, not a capture. In Logic 2, use File > Export Data "
            "to save the digital channels as CSV or binary, or save the capture as .sal"
        )
    tables = [(found, mark) for mark in ",;\t|" if (found := _find_table(lines, mark))]
    if not tables:
        return None
    (skip, header, rows), delimiter = max(
        tables, key=lambda table: (len(table[0][1]), -table[0][0], len(table[0][2][0]))
    )
    first = max(rows, key=len)
    check_channel_count(len(first) - 1)
    comments = "\n".join(line for line in lines[:skip] if _COMMENT.match(line))
    stated = re.search(r"Samplerate:\s*([0-9.]+\s?[kMG]?Hz)", comments, re.I)
    time = next((place for place, cell in enumerate(header) if _TIME.match(cell)), None)
    if time is None and not comments and (not header or level_of(first[0]) is None):
        raise LedtraceError("its table has no header with a time column such as 'Time [s]'")
    # A column of levels with a bad cell is still a channel, so that the cell is reported.
    columns = [
        place
        for place in range(len(first))
        if place != time
        and 2 * sum(level_of(cell) is not None for row in rows for cell in row[place : place + 1])
        >= len(rows)
    ]
    if not columns or (time or 0) >= len(first):
        return None
    names = [header[place] if place < len(header) else "logic" for place in columns]
    if all(name.lower() == "logic" for name in names):
        names = _names_from_comment(comments, [place - (time is not None) for place in columns])
    rate = parse_rate(stated[1]) if stated else None
    unit = 0.0 if time is None else _unit(header[time], rate)
    return Layout(delimiter, skip, header, time, unit, rate, _numbered(names), columns)


def _names_from_comment(comments: str, places: list[int]) -> list[str]:
    """sigrok-cli labels its columns "logic", and names them in a comment."""
    listed = re.search(r"Channels\s\(\d+/\d+\):(.*)", comments, re.I)
    names = (
        [name.strip().strip('"').strip() for name in re.split("[,;\t|]", listed[1])]
        if listed
        else []
    )
    return [names[place] if 0 <= place < len(names) else f"D{place}" for place in places]


def _unit(title: str, rate: int | None) -> float:
    if named := _UNIT.search(title):
        return _UNITS[(named[1] or named[2] or "").lower()]
    if title.lower().startswith("sample"):
        return 0.0
    if rate:  # sigrok-cli counts in the coarsest unit that is no longer than a sample
        return next((1 / 1000**power for power in range(5) if 1000**power >= rate), 1e-15)
    return 1.0


def _numbered(names: list[str]) -> list[Channel]:
    """Saleae exports only the channels chosen, so "Channel 3" is index 3 wherever it stands."""
    matches = [re.fullmatch(r"(?:channel|ch|d) ?([0-9]{1,6})", name, re.I) for name in names]
    numbers = [int(match[1]) for match in matches if match]
    if len(set(numbers)) < len(names):
        numbers = list(range(len(names)))
    return [Channel(name, number) for name, number in zip(names, numbers, strict=True)]
