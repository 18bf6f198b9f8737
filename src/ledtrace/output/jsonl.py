"""JSON Lines: one object for each event."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.events import Event, Frame
from ..engine.run import NO_ROW, Faults, Run, RunLane, Words
from ..readers.capture import Ticks
from .writer import Writer

Items = tuple[tuple[str, float], ...]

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


def _heads(kind: str, file: str, starts: Ticks, ends: Ticks, rate: int | None) -> list[str]:
    times = ["null"] * len(starts)
    if rate:
        seconds = starts / rate
        tiny = seconds[: seconds.searchsorted(1e-4)].tolist()  # orjson spells these another way
        times = [*map(repr, tiny), *_spelt(seconds)[1:-1].split(",")[len(tiny) :]]
    head = f'{{"type": "{kind}", "file": {file}, "start": '
    spans = zip(starts.tolist(), ends.tolist(), times, strict=True)
    return [f'{head}{start}, "end": {end}, "time": {time}, ' for start, end, time in spans]


def _each(values: Ticks, spell: Callable[[int], str]) -> list[str]:
    """For a column with few different values."""
    spelt = {value: spell(value) for value in np.unique(values).tolist()}
    return [spelt[value] for value in values.tolist()]


def _latch_facts(run: Run) -> list[str]:
    """What follows the words, which the lanes share."""
    oe = np.full(len(run.starts), 2) if run.oe is None else run.oe
    rows = np.zeros_like(oe) if run.rows is None else run.rows - NO_ROW
    sizes = (int(run.le_clocks.max()) + 1, 3, int(rows.max()) + 1)
    chips = run.lanes[0].words.shape[1]

    def spell(key: int) -> str:
        under, level, row = map(int, np.unravel_index(key, sizes))
        facts = {"clocks": run.clocks, "le_clocks": under, "oe": ("low", "high", None)[level]}
        facts["certain"] = True
        facts |= {} if run.rows is None else {"row": row + NO_ROW if row else None}
        more = {"current_ma": [run.current_ma] * chips} if run.current_ma else {}
        return "], " + _encode(facts | more)[1:-1]

    return _each(np.ravel_multi_index((run.le_clocks, oe, rows), sizes), spell)


def _fault_lines(faults: Faults, lane: RunLane, file: str, rate: int | None) -> list[str]:
    facts = {"kind": faults.kind, "certain": not faults.reason}
    rest = _encode(facts | ({"reason": faults.reason} if faults.reason else {}))[1:-1]
    rows = [""] * len(faults.starts)
    if faults.rows is not None:
        rows = _each(faults.rows, lambda row: f', "row": {row}')
    heads, end = _heads("fault", file, faults.starts, faults.ends, rate), _end(lane.name)
    columns = zip(heads, faults.chips.tolist(), faults.outputs.tolist(), rows, strict=True)
    return [f'{head}"chip": {c}, "output": {o}, {rest}{row}{end}' for head, c, o, row in columns]


def _run_lines(run: Run, file: str) -> list[str]:
    """In the order of `run.events()`."""
    latches, facts = _heads("latch", file, run.starts, run.ends, run.rate), _latch_facts(run)
    if run.lanes[0].reads is not None:
        reads = _heads("readback", file, run.read_starts, run.read_ends, run.rate)
        tested = _each(
            run.detection.view(np.int8), lambda ran: f'], "detection": {_encode(ran > 0)}'
        )
    lines, starts = [], []
    for lane in run.lanes:
        if lane.reads is not None:
            lines.append(_with_words(reads, lane.reads, tested, _end(lane.name)))
            starts.append(run.read_starts)
        if lane.faults:
            lines.append(_fault_lines(lane.faults, lane, file, run.rate))
            starts.append(lane.faults.starts)
        lines.append(_with_words(latches, lane.words, facts, _end(lane.name)))
        starts.append(run.starts)
    every = list(chain.from_iterable(lines))
    return [every[index] for index in np.concatenate(starts).argsort(kind="stable").tolist()]


def _with_words(heads: list[str], words: Words, facts: list[str], end: str) -> list[str]:
    columns = zip(heads, _spelt(words)[2:-2].replace(",", ", ").split("], ["), facts, strict=True)
    return [f'{head}"words": [{inside}{rest}{end}' for head, inside, rest in columns]
