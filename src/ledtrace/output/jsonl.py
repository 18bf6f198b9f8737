"""JSON Lines: one object for each event."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from operator import add
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.events import Event, Frame
from ..engine.fast.digest import digest
from ..engine.run import Repeat, Run
from ..readers.capture import Ticks
from .writer import Writer

Items = tuple[tuple[str, float], ...]

_IN_THE_HEAD = ("type", "file", "start", "end", "time", "words")
# Outside these, Python writes a number with an exponent, and orjson in another way.
_LEAST_SPELT_ALIKE, _MOST_SPELT_ALIKE = 1e-4, 1e16

_encode = json.JSONEncoder(check_circular=False).encode


class JsonlWriter(Writer):
    """Runs and plain frames are most of what there is, and are spelt out without the encoder."""

    def body(self, items: Sequence[Event | Run]) -> str:
        file = _encode(self.decoding.path)
        lines = []
        for e in items:
            if isinstance(e, Run):
                lines += _run_lines(e, file)
            elif type(e) is Frame and e.pixels and e.complete and e.certain:
                pixels = '", "'.join(e.pixels)
                gain = _gain_fields(_items(e.gain), _items(e.current_ma))
                lines.append(
                    f'{{"type": "frame", "file": {file}, "start": {e.start}, "end": {e.end}, '
                    f'"time": {e.time!r}, "pixels": ["{pixels}"], "bits": {e.bits}, {gain}, '
                    f'"complete": true, "first_chip": 0, "certain": true{_end(e.lane)}'
                )
            else:
                lines.append(_encode(e.as_dict()) + "\n")
        return "".join(lines)


def _items(numbers: Mapping[str, float] | None) -> Items:
    return tuple(numbers.items()) if numbers else ()


@lru_cache(256)
def _gain_fields(gain: Items, current_ma: Items) -> str:
    return _encode({"gain": dict(gain) or None, "current_ma": dict(current_ma) or None})[1:-1]


@cache
def _end(lane: str | None) -> str:
    return "}\n" if lane is None else f', "lane": {_encode(lane)}}}\n'


def _spelt(numbers: NDArray[Any]) -> str:
    import orjson  # five times as quick as Python, and only long captures need it

    return orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _run_lines(run: Run, file: str) -> list[str]:
    """In the order of `run.events()`."""
    heads = _Heads(file, run.rate)
    lines: list[str] = []
    for repeat in run.repeats:
        tails = _tails(repeat)
        if repeat.words is None:
            lines += map(add, heads.of(repeat), tails)
        else:
            columns = zip(heads.of(repeat), _words(repeat), tails, strict=True)
            lines += [f'{head}"words": [{words}], {tail}' for head, words, tail in columns]
    return [lines[index] for index in run.order().tolist()]


class _Heads:
    """The start of each line, up to the time. The lanes' latches share theirs."""

    def __init__(self, file: str, rate: int | None) -> None:
        self._file, self._rate = file, rate
        self._known: dict[tuple[str, bytes, bytes], list[str]] = {}

    def of(self, repeat: Repeat) -> list[str]:
        key = (repeat.event.type, repeat.starts.tobytes(), repeat.ends.tobytes())
        if key not in self._known:
            head = f'{{"type": "{repeat.event.type}", "file": {self._file}, "start": '
            spans = zip(
                *map(_each_spelt, (repeat.starts, repeat.ends)),
                self._times(repeat.starts),
                strict=True,
            )
            self._known[key] = [f'{head}{x}, "end": {y}, "time": {time}, ' for x, y, time in spans]
        return self._known[key]

    def _times(self, starts: Ticks) -> list[str]:
        if not self._rate:
            return ["null"] * len(starts)
        seconds = starts / self._rate
        if seconds.min() < _LEAST_SPELT_ALIKE or seconds.max() >= _MOST_SPELT_ALIKE:
            return [repr(time) for time in seconds.tolist()]
        return _each_spelt(seconds)


def _each_spelt(numbers: NDArray[Any]) -> list[str]:
    return _spelt(numbers)[1:-1].split(",")


def _words(repeat: Repeat) -> list[str]:
    """Each event's, with no brackets."""
    assert repeat.words is not None
    if repeat.unknown is None:
        text = _spelt(repeat.words)
    elif repeat.words.itemsize < 8:  # so -1 can stand for null
        text = _spelt(np.where(repeat.unknown, -1, repeat.words.astype(np.int64)))
        text = text.replace("-1", "null")
    else:
        return [_encode(vars(event)["words"])[1:-1] for event in repeat.events()]
    return text[2:-2].replace(",", ", ").split("], [")


def _tails(repeat: Repeat) -> list[str]:
    """What follows the time and the words. Few events differ in it, so the encoder spells those."""
    columns = {"count": repeat.counts, **{"number " + x: y for x, y in repeat.numbers.items()}}
    if repeat.rows is not None:
        columns["row"] = repeat.rows
    columns = {name: column for name, column in columns.items() if column.min() < column.max()}
    if not columns:
        return [_tail(repeat.event)] * len(repeat.steps)
    _, firsts, which = np.unique(digest(columns), return_index=True, return_inverse=True)
    tails = [_tail(event) for event in repeat.events(firsts)]
    return [tails[index] for index in which.tolist()]


def _tail(event: Event) -> str:
    fields = {name: value for name, value in event.as_dict().items() if name not in _IN_THE_HEAD}
    return _encode(fields)[1:] + "\n"
