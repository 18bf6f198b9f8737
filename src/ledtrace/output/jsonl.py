"""JSON Lines: one object for each event."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.events import Event, Frame
from ..engine.fast.digest import digest
from ..engine.run import Repeat, Run
from ..readers.capture import Ticks
from .writer import Writer

Items = tuple[tuple[str, float], ...]
Texts = NDArray[np.object_]

_NO_GAIN = '"gain": null, "current_ma": null'
_NOT_IN_THE_TAIL = ("type", "file", "start", "end", "time", "words")
# Outside these, Python writes a number with an exponent, and orjson in another way.
_LEAST_SPELT_ALIKE, _MOST_SPELT_ALIKE = 1e-4, 1e16

_encode = json.JSONEncoder(check_circular=False).encode


class JsonlWriter(Writer):
    """Runs and plain frames are most of what there is, and are spelt out without the encoder."""

    def body(self, items: Sequence[Event | Run]) -> str:
        file = _encode(self.decoding.path)
        lines = []
        for item in items:
            if isinstance(item, Run):
                lines.append(_run(item, file))
            elif type(item) is Frame and item.pixels and item.complete and item.certain:
                lines.append(_plain_frame(item, file))
            else:
                lines.append(_encode(item.as_dict()) + "\n")
        return "".join(lines)


def _plain_frame(frame: Frame, file: str) -> str:
    pixels = '", "'.join(frame.pixels)
    gain = _NO_GAIN
    if frame.gain or frame.current_ma:
        gain = _gain_fields(_items(frame.gain), _items(frame.current_ma))
    return (
        f'{{"type": "frame", "file": {file}, "start": {frame.start}, "end": {frame.end}, '
        f'"time": {frame.time!r}, "pixels": ["{pixels}"], "bits": {frame.bits}, {gain}, '
        f'"complete": true, "first_chip": 0, "certain": true{_lane_field(frame.lane)}}}\n'
    )


def _items(numbers: Mapping[str, float] | None) -> Items:
    return tuple(numbers.items()) if numbers else ()


@lru_cache(256)
def _gain_fields(gain: Items, current_ma: Items) -> str:
    return _encode({"gain": dict(gain) or None, "current_ma": dict(current_ma) or None})[1:-1]


@lru_cache(256)
def _lane_field(lane: str | None) -> str:
    return "" if lane is None else f', "lane": {_encode(lane)}'


def _run(run: Run, file: str) -> str:
    """In the order of `run.events()`. `file` is already JSON.

    Each line is joined from the same pieces. Few lines differ in the head and the tail, and the
    numbers between those are spelt for all lines at once.
    """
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
    import orjson  # five times as quick as Python, and only long captures need it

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
        rows = _encode([vars(event)["words"] for event in repeat.events()]).replace(" ", "")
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
