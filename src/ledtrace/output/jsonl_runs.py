"""A run's events as JSON Lines, spelt a column at a time.

Each line is joined from the same pieces. Few lines differ in the head and the tail, and the numbers
between those are spelt for all lines at once.
"""

import json
from typing import Any

import numpy as np
import orjson  # five times as quick as Python at spelling numbers
from numpy.typing import NDArray

from ..core.events import Event
from ..engine.fast.digest import digest
from ..engine.run import Repeat, Run
from ..readers.capture import Ticks

Texts = NDArray[np.object_]

_NOT_IN_THE_TAIL = ("type", "file", "start", "end", "time", "words")
# Outside these, Python writes a number with an exponent, and orjson in another way.
_LEAST_SPELT_ALIKE, _MOST_SPELT_ALIKE = 1e-4, 1e16

_encode = json.JSONEncoder(check_circular=False).encode


def run_as_jsonl(run: Run, file: str) -> str:
    """In the order of `run.events()`. `file` is already JSON."""
    repeats, order = run.repeats, run.order()
    starts = np.concatenate([repeat.starts for repeat in repeats])[order]
    ends = np.concatenate([repeat.ends for repeat in repeats])[order]
    heads = _texts([f'{{"type": "{x.event.type}", "file": {file}, "start": ' for x in repeats])
    columns = [
        heads.repeat([len(repeat.steps) for repeat in repeats])[order].tolist(),
        _each_spelt(starts),
        [', "end": '] * len(order),
        _each_spelt(ends),
        [', "time": '] * len(order),
        _times(starts, run.rate),
        np.concatenate([_words(repeat) for repeat in repeats])[order].tolist(),
        np.concatenate([_tails(repeat) for repeat in repeats])[order].tolist(),
    ]
    pieces = [""] * (len(columns) * len(order))
    for place, column in enumerate(columns):
        pieces[place :: len(columns)] = column
    return "".join(pieces)


def _texts(texts: list[str]) -> Texts:
    return np.fromiter(texts, object, len(texts))


def _spelt(numbers: NDArray[Any]) -> str:
    return orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _each_spelt(numbers: NDArray[Any]) -> list[str]:
    return _spelt(numbers)[1:-1].split(",")


def _times(starts: Ticks, rate: int | None) -> list[str]:
    if not rate:
        return ["null"] * len(starts)
    seconds = starts / rate
    times = _each_spelt(seconds)
    unlike = (seconds < _LEAST_SPELT_ALIKE) | (seconds >= _MOST_SPELT_ALIKE)
    for index in np.flatnonzero(unlike).tolist():
        times[index] = repr(float(seconds[index]))
    return times


def _words(repeat: Repeat) -> Texts:
    if repeat.words is None:
        return _texts([""]).repeat(len(repeat.steps))
    if repeat.unknown is None:
        rows = _spelt(repeat.words)
    elif repeat.words.itemsize < 8:  # so there is room for -1 to stand for null
        words = np.where(repeat.unknown, -1, repeat.words.astype(np.int64))
        rows = _spelt(words).replace("-1", "null")
    else:
        rows = orjson.dumps([vars(event)["words"] for event in repeat.events()]).decode()
    rows = rows[1:-1].replace("],[", "]\n[").replace(",", ", ").replace("[", ', "words": [')
    return _texts(rows.split("\n"))


def _tails(repeat: Repeat) -> Texts:
    columns = {"number " + name: column for name, column in repeat.numbers.items()}
    columns["count"] = repeat.counts
    if repeat.rows is not None:
        columns["row"] = repeat.rows
    columns = {name: column for name, column in columns.items() if column.min() < column.max()}
    if not columns:
        return _texts([_tail(repeat.event)]).repeat(len(repeat.steps))
    _, firsts, which = np.unique(digest(columns), return_index=True, return_inverse=True)
    return _texts([_tail(event) for event in repeat.events(firsts)])[which]


def _tail(event: Event) -> str:
    fields = {x: value for x, value in event.as_dict().items() if x not in _NOT_IN_THE_TAIL}
    return ", " + _encode(fields)[1:] + "\n"
