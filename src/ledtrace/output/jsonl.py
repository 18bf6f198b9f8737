"""JSON Lines: one object for each event."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache

from ..core.events import Event, Frame
from ..engine.run import Run
from .writer import Writer

Items = tuple[tuple[str, float], ...]

_encode = json.JSONEncoder(check_circular=False).encode


class JsonlWriter(Writer):
    """Runs and plain frames are most of what there is, and are spelt out without the encoder."""

    def body(self, items: Sequence[Event | Run]) -> str:
        file = _encode(self.decoding.path)
        lines = []
        for item in items:
            if isinstance(item, Run):
                from .jsonl_runs import run_as_jsonl  # short captures need not wait for its imports

                lines.append(run_as_jsonl(item, file))
            elif type(item) is Frame and item.pixels and item.complete and item.certain:
                lines.append(_plain_frame(item, file))
            else:
                lines.append(_encode(item.as_dict()) + "\n")
        return "".join(lines)


def _plain_frame(frame: Frame, file: str) -> str:
    pixels = '", "'.join(frame.pixels)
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
