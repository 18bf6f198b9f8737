"""The events of chains that share CLK and LE, as one list."""

from collections import Counter
from collections.abc import Sequence
from operator import attrgetter

from ..core.events import DecodeWarning, Event, ModeSwitch

_OF_THE_BUS = ("ghosting", "oe-never-low")  # though a dark lane does not show them


def lane_labels(names: Sequence[str]) -> list[str | None]:
    """Each data line's `lane` in events: None where there is only one."""
    return [*names] if len(names) > 1 else [None]


def _key(event: Event) -> tuple[object, ...] | None:
    if isinstance(event, DecodeWarning):
        return event.code, event.start, event.end, event.message
    return (event.start,) if isinstance(event, ModeSwitch) else None


def merge_lanes(lanes: Sequence[list[Event]], names: Sequence[str | None]) -> list[Event]:
    """A warning or mode switch that all lanes share is given once, with no `lane`."""
    if len(lanes) == 1:
        return lanes[0]
    copies = Counter(key for events in lanes for key in map(_key, events) if key)
    merged = []
    for name, events in zip(names, lanes, strict=True):
        for event in events:
            key = _key(event)
            if key and (copies[key] == len(lanes) or key[0] in _OF_THE_BUS and copies[key]):
                copies[key] = 0
            elif key and not copies[key]:
                continue
            else:
                event.lane = name
            merged.append(event)
    return sorted(merged, key=attrgetter("start"))
