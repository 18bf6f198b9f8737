"""sigrok session files: a ZIP of an INI `metadata`, `logic-1-N` and `analog-1-CHANNEL-N`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..core.errors import LedtraceError
from . import keyfile
from .archive import BLOCK, Archive
from .capture import (
    MAX_CHANNELS,
    MAX_TICK,
    NO_EDGES,
    Activity,
    Capture,
    Channel,
    Chunk,
    check_channel_count,
    excerpt,
)
from .merge import EdgeStream, merge, separate
from .samples import EdgeFinder

if TYPE_CHECKING:
    from .analog import Threshold


class SrCapture(Capture):
    """The logic channels come first in `channels`."""

    format = "sigrok session"

    def __init__(self, archive: Archive, samplerate: int | None, level: float | None) -> None:
        super().__init__(archive.path)
        self._archive = archive
        self._level = level
        keys = keyfile.section(archive.read("metadata"), "device 1")
        if not keys:
            raise LedtraceError("its metadata describes no device")
        self._stem = keys.get("capturefile", "logic-1")
        self._unit = _unit_size(keys)
        self.channels = [
            Channel(keys[f"probe{bit + 1}"], bit)
            for bit in range(8 * self._unit)
            if f"probe{bit + 1}" in keys
        ]
        self._logic = len(self.channels)
        analog = [match for key in keys if (match := re.fullmatch("analog([1-9][0-9]{0,5})", key))]
        check_channel_count(len(analog))
        self.channels += [Channel(keys[match[0]], int(match[1]) - 1) for match in analog]
        self.timebase = keyfile.timebase(keys, samplerate)
        self._thresholds: dict[int, Threshold] = {}
        self._done = 0.0
        if not self._logic:  # beside logic channels, they are measured only if they are used
            for place in range(len(self.channels)):
                self._threshold(place)

    def is_analog(self, place: int) -> bool:
        return place >= self._logic

    def high_volts(self, place: int) -> float | None:
        return self._threshold(place).high if self.is_analog(place) else None

    def _threshold(self, place: int) -> Threshold:
        from . import sr_analog

        if place not in self._thresholds:
            name = self.channels[place].name
            found = sr_analog.threshold(name, self._analog_blocks(place), self._level)
            self._thresholds[place] = found
            self.notes += [found.note] if found.note else []
        return self._thresholds[place]

    def _blocks(self, stem: str, most: int = BLOCK) -> Iterator[bytes]:
        """The bytes of the member `stem`, or of those numbered after it."""
        members = self._archive.members
        part = re.compile(re.escape(stem) + "-[0-9]+")
        count = sum(1 for name in members if part.fullmatch(name))
        names = [stem] if stem in members else [f"{stem}-{n + 1}" for n in range(count)]
        total = sum(members[name].size for name in names if name in members)
        size = 0
        for name in names:
            if name not in members:
                raise LedtraceError(f"it is damaged: its samples in {excerpt(name)} are missing")
            for block in self._archive.stream(name, most):
                size += len(block)
                self._done = size / max(total, size)
                yield block
        self._archive.check_whole()

    def _analog_blocks(self, place: int) -> Iterator[bytes]:
        return self._blocks(f"analog-1-{self.channels[place].number + 1}")

    def _logic_blocks(self) -> Iterator[bytes]:
        # Each chunk has a fixed cost, so a panel's 16 channels get as many samples to one as 8 do.
        return self._blocks(self._stem, BLOCK * min(self._unit, 2))

    def _finder(self, lines: Sequence[int]) -> EdgeFinder:
        return EdgeFinder(self._unit, [self.channels[line].number for line in lines])

    def _logic_chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        finder = self._finder(lines)
        for block in self._logic_blocks():
            yield from finder.feed(block, self._done)
        finder.finish()

    def activity(self, lines: Sequence[int]) -> Iterator[Activity]:
        if any(map(self.is_analog, lines)):
            yield from super().activity(lines)
            return
        finder = self._finder(lines)
        for block in self._logic_blocks():
            yield from finder.count(block, self._done)
        finder.finish()

    def _analog_edges(self, place: int, beside_logic: bool) -> EdgeStream:
        from . import sr_analog

        yield from sr_analog.edges(self._analog_blocks(place), self._threshold(place))
        if beside_logic:  # which is often recorded for a little longer
            yield NO_EDGES, MAX_TICK

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        logic = [line for line in lines if not self.is_analog(line)]
        if len(logic) == len(lines):
            return self._logic_chunks(lines)
        others = iter(separate(self._logic_chunks(logic), len(logic)))
        streams = [
            self._analog_edges(line, bool(logic)) if self.is_analog(line) else next(others)
            for line in lines
        ]
        return merge(streams, [(0, MAX_TICK)], lambda _: self._done)


def _unit_size(keys: dict[str, str]) -> int:
    if "capturefile" not in keys and "unitsize" not in keys:
        return 0
    unit = keys.get("unitsize", "")
    if not (re.fullmatch("[0-9]{1,9}", unit) and 1 <= int(unit) <= MAX_CHANNELS // 8):
        raise LedtraceError(
            f"its unitsize is {excerpt(unit)}, not a number from 1 to {MAX_CHANNELS // 8}: "
            f"the limit is {MAX_CHANNELS:,} channels"
        )
    return int(unit)
