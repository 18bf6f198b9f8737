"""sigrok session files: a ZIP of an INI `metadata` and samples in `logic-1` or `logic-1-N`."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from .archive import Archive
from .capture import MAX_CHANNELS, NO_EDGES, Capture, Channel, Chunk, Start, excerpt
from .rates import parse_rate

_ESCAPES = {"s": " ", "t": "\t", "n": "\n", "r": "\r", "\\": "\\"}


def _device_section(metadata: str) -> dict[str, str]:
    """The keys of [device 1], read as GLib reads a key file."""
    keys = {}
    section = ""
    for line in map(str.strip, metadata.split("\n")):
        key, equals, value = line.partition("=")
        if line.startswith("["):
            section = line
        elif equals and section == "[device 1]":
            keys[key.strip()] = re.sub(r"\\([stnr\\])", lambda m: _ESCAPES[m[1]], value.strip())
    return keys


class SrCapture(Capture):
    format = "sigrok session"

    def __init__(self, archive: Archive, samplerate: int | None) -> None:
        super().__init__(archive.path)
        self._archive = archive
        keys = _device_section(archive.read("metadata").decode("utf-8-sig", "replace"))
        if not keys:
            raise LedtraceError("its metadata describes no device")
        if "capturefile" not in keys and "unitsize" not in keys:
            raise LedtraceError("it has no logic channels, only analog ones")
        unit = keys.get("unitsize", "")
        self._unit = int(unit) if re.fullmatch("[0-9]{1,9}", unit) else 0
        if not 1 <= self._unit <= MAX_CHANNELS // 8:
            raise LedtraceError(
                f"its unitsize is {excerpt(unit)}, not a number from 1 to {MAX_CHANNELS // 8}"
            )
        self.channels = [
            Channel(keys[f"probe{bit + 1}"], bit)
            for bit in range(8 * self._unit)
            if f"probe{bit + 1}" in keys
        ]
        rate = keys.get("samplerate", "0")
        if samplerate or not re.match(r"0(\s|$)|$", rate):
            self.timebase = Timebase(samplerate or parse_rate(rate))
        self._stem = keys.get("capturefile", "logic-1")

    def _blocks(self) -> Iterator[tuple[bytes, float]]:
        """Whole samples, and the share of the file read."""
        members, stem = self._archive.members, self._stem
        part = re.compile(re.escape(stem) + "-[0-9]+")
        count = sum(1 for name in members if part.fullmatch(name))
        names = [stem] if stem in members else [f"{stem}-{n + 1}" for n in range(count)]
        total = sum(members[name].size for name in names if name in members)
        done = 0
        rest = b""
        for name in names:
            if name not in members:
                raise LedtraceError(f"it is damaged: its samples in {excerpt(name)} are missing")
            for block in self._archive.stream(name):
                done += len(block)
                block = rest + block
                whole = len(block) - len(block) % self._unit
                rest = block[whole:]
                if whole:
                    yield block[:whole], done / max(total, done)
        if self._archive.truncated:
            raise LedtraceError("it is truncated: the ZIP directory at its end is missing")
        if rest:
            raise LedtraceError("it is truncated: it ends in the middle of a sample")
        if not done:
            raise LedtraceError("it holds no samples")

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        places = [divmod(self.channels[line].number, 8) for line in lines]
        offset = 0
        last = b""
        for block, done in self._blocks():
            samples = np.frombuffer(block, np.uint8).reshape(-1, self._unit)
            start = None
            if not offset:
                start = Start(0, [block[byte] >> bit & 1 for byte, bit in places])
                last = block
            edges = [NO_EDGES] * len(places)
            for byte in {byte for byte, _ in places}:
                column = np.ascontiguousarray(samples[:, byte])
                flips = np.empty_like(column)
                flips[0] = block[byte] ^ last[byte]
                np.bitwise_xor(column[1:], column[:-1], out=flips[1:])
                moved = int(np.bitwise_or.reduce(flips))
                for line, place in enumerate(places):
                    mask = 1 << place[1]
                    if place[0] == byte and moved & mask:
                        # nonzero() is fastest by far on booleans
                        found = (flips if moved == mask else flips & mask).astype(bool).nonzero()[0]
                        edges[line] = found.astype(np.int64, copy=False)
                        edges[line] += offset
            offset += len(samples)
            last = block[-self._unit :]
            yield Chunk(start, edges, offset, done)
