"""What is in a capture: its channels' activity over its whole length, and what its bus is."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...engine.decoding import blaming
from ...readers import open_capture
from ...readers.rows import MAX_LINES
from ...survey.names import Wanted, map_value
from ...survey.stretch import places
from .identify import identify

_MOST_BYTES_REREAD = 16 << 20


class Inspection:
    """`edges` and first `levels` are by channel place. A large dump's channels may lack them."""

    def __init__(
        self,
        path: str,
        progress: Callable[[float], object] = lambda done: None,
        *,
        samplerate: float | str | None = None,
        level: float | str | None = None,
        raw: int | str | None = None,
        map: Mapping[str, Wanted] | str | None = None,
        negate: Iterable[str] | str | None = None,
    ) -> None:
        self.edges: dict[int, int] = {}
        self.levels: dict[int, int] = {}
        self.samples = 0
        with blaming(path):
            self.capture = capture = open_capture(path, samplerate, level, raw)
            self.identity = identify(capture, map, negate)
            wired = places(self.identity.wiring)
            lines = list(dict.fromkeys([*wired, *range(len(capture.channels))]))
            passes = 1 if capture.live else _MOST_BYTES_REREAD // max(os.path.getsize(path), 1)
            for first in range(0, len(lines), MAX_LINES)[: max(passes, 1)]:
                self._count(lines[first : first + MAX_LINES], progress)

    def _count(self, lines: list[int], progress: Callable[[float], object]) -> None:
        for chunk in self.capture.chunks(lines):
            if chunk.start and lines[0] not in self.levels:
                self.levels.update(zip(lines, chunk.start.levels, strict=True))
            for line, edges in zip(lines, chunk.edges, strict=True):
                self.edges[line] = self.edges.get(line, 0) + len(edges)
            self.samples = int(chunk.end)
            progress(chunk.done)

    def as_dict(self) -> dict[str, Any]:
        capture, found = self.capture, self.identity
        return {
            "file": capture.path,
            "samplerate": capture.timebase.rate if capture.timebase else None,
            "samples": self.samples,
            "channels": [
                {"name": channel.name, "edges": self.edges.get(place)}
                for place, channel in enumerate(capture.channels)
            ],
            "bus": found.bus,
            "wiring": {role: map_value(capture, lines) for role, lines in found.wiring.items()},
            "chips": found.chips,
            "candidates": found.candidates,
            "chip": found.chip,
        }
