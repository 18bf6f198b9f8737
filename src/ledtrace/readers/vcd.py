"""Value change dumps (IEEE 1364), from sigrok, other analyzers and simulators.

It uses no library: pyvcd takes several times as long to tokenize a file as this to decode it.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from .capture import MAX_METADATA, MAX_TICK, Capture, Channel, Chunk, Ticks, excerpt
from .capture import check_channel_count as check_count
from .rates import PROBE, Grid, parse_rate
from .rows import chunks_from_rows, in_blocks
from .textfile import TextFile

KEYWORD = re.compile(r"\$(date|version|comment|timescale|scope|var|enddefinitions)\s")
_TIMESCALE = re.compile(r"([0-9]{1,6})(?:\.0*)?(s|ms|us|ns|ps|fs)")
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15}
# A simulator's times are exact, where an analyzer's are only as good as its sample rate.
_SIMULATOR = re.compile(
    r"icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xsim|vivado|xcelium|xmsim|ncsim|riviera", re.I
)
_LEVELS = {"0": 0, "1": 1, "l": 0, "h": 1, "L": 0, "H": 1}
_UNDEFINED = "xXzZuUwW-"
_WIDEST = 64


class VcdCapture(Capture):
    format = "VCD"

    def __init__(self, text: TextFile, samplerate: int | None) -> None:
        super().__init__(text.path)
        self._text = text
        self._sources: list[tuple[str, int]] = []  # each channel's identifier code and bit
        header = self._declare(self._sections(self._tokens()))
        self.notes = text.name_notes([channel.name for channel in self.channels])
        self._grid: Grid | None = None
        self._unit = 0.0
        if "$timescale" not in header:
            self.timebase = Timebase(samplerate) if samplerate else None
            return
        scale = _TIMESCALE.fullmatch(header["$timescale"].replace(" ", "").lower())
        if not scale or not 1 <= int(scale[1]) <= _PER_SECOND[scale[2]]:
            raise LedtraceError(f"its timescale {excerpt(header['$timescale'])} is not 1 fs to 1 s")
        per_second = _PER_SECOND[scale[2]] / int(scale[1])
        self._unit = 1 / per_second
        stated = re.search(r"channels at ([0-9.]+ ?[kMG]?Hz)", header.get("$comment", ""))
        rate = samplerate or (parse_rate(stated[1]) if stated else None)
        if not rate and _SIMULATOR.search(header.get("$version", "")):
            self.timebase = Timebase(round(per_second), slack=0)
            return
        times: list[int] = []
        with suppress(LedtraceError):  # reading it will say so
            for time, _ in islice(self._rows([]), 0 if rate else PROBE):
                times.append(time)
        self._grid = Grid(rate, np.array(times[1:-1], float) * self._unit, self._unit)
        self.timebase = self._grid.timebase
        self.notes += [self._grid.note] if self._grid.note else []

    def _tokens(self) -> Iterator[str]:
        return chain.from_iterable(" ".join(lines).split() for lines in self._text.blocks())

    @staticmethod
    def _sections(tokens: Iterator[str]) -> Iterator[list[str]]:
        """The header's commands. When they are used up, `tokens` is at the first change."""
        section: list[str] = []
        size = 0
        for token in tokens:
            size += len(token) + 1
            if size > MAX_METADATA:
                raise LedtraceError(f"its header is over the limit of {MAX_METADATA >> 20} MiB")
            if token != "$end":
                if section or token.startswith("$"):
                    section.append(token)
            elif section[:1] == ["$enddefinitions"]:
                return
            elif section:
                yield section
                section = []
        raise LedtraceError("it is truncated: its header has no $enddefinitions")

    def _declare(self, sections: Iterator[list[str]]) -> dict[str, str]:
        """Find the channels; return the text of the other commands."""
        header: dict[str, str] = {}
        scopes: list[str] = []
        paths: dict[tuple[str, str, int], str] = {}  # one net has one name in many scopes
        for keyword, *words in sections:
            if keyword == "$scope":
                scopes.append("".join(words[1:])[:200])
                if len(scopes) > 200:
                    raise LedtraceError("its scopes are nested more than 200 deep")
            elif keyword == "$upscope":
                del scopes[-1:]
            elif keyword != "$var":
                header[keyword] = (header.get(keyword, "") + " " + " ".join(words)).strip()[:4096]
            elif len(words) < 4 or not re.fullmatch("[0-9]{1,9}", words[1]):
                raise LedtraceError(f"it has a malformed $var: {excerpt(' '.join(words))}")
            elif words[0] not in ("real", "realtime", "string", "event", "parameter", "integer"):
                for name, bit in _bit_names(" ".join(words[3:])[:200], int(words[1])):
                    paths.setdefault((name, words[2], bit), ".".join([*scopes, name]))
                check_count(len(paths))
        uses = Counter(name for name, _, _ in paths)
        for (name, code, bit), path in paths.items():
            self.channels.append(
                Channel(name if uses[name] == 1 else path, len(self.channels), path)
            )
            self._sources.append((code, bit))
        return header

    def _rows(self, lines: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each time, counted from the first, and the levels after its changes."""
        targets: dict[str, list[tuple[int, int]]] = {}
        for place, line in enumerate(lines):
            code, bit = self._sources[line]
            targets.setdefault(code, []).append((place, bit))
        scalars = {}  # the common case, as masks to keep and to set
        for code, places in targets.items():
            mask = sum(1 << place for place, bit in places if bit == 0)
            scalars["0" + code], scalars["1" + code] = (~mask, 0), (-1, mask)
        tokens = self._tokens()
        for _ in self._sections(tokens):
            pass
        origin = time = None
        levels = 0
        for token in tokens:
            if token in scalars:
                keep, put = scalars[token]
                levels = levels & keep | put
            elif token[0] == "#":
                if time is not None and origin is not None:
                    yield time - origin, levels
                time = _next_time(token, time)
                origin = time if origin is None else origin
            elif token[0] in "01":
                continue
            elif token == "$comment":
                any(word == "$end" for word in tokens)
            elif token[0] != "$":
                if token[0] in "bBrRsS":
                    value, code = token[1:], next(tokens, "")
                elif token[0] in _LEVELS or token[0] in _UNDEFINED:
                    value, code = token[0], token[1:]
                else:
                    raise LedtraceError(f"after #{time or 0}, {excerpt(token)} is not a VCD change")
                for place, bit in targets.get(code, ()) if value else ():
                    letter = value[-1 - bit] if bit < len(value) else value[0].replace("1", "0")
                    if letter in _LEVELS:
                        levels = levels & ~(1 << place) | _LEVELS[letter] << place
                    else:
                        self._note_undefined(lines[place])
        if time is not None and origin is not None:
            yield time - origin, levels

    def _note_undefined(self, line: int) -> None:
        note = (
            f"{self.channels[line].name} is x or z at times; there it is taken to keep its last "
            "level, or to be low before it has one"
        )
        if note not in self.notes:
            self.notes.append(note)

    def _blocks(self, lines: Sequence[int]) -> Iterator[tuple[Ticks, Ticks]]:
        for block in in_blocks(self._rows(lines)):
            times, levels = np.array(block, np.int64).T
            if self._grid:
                self._grid.check(times[1:-1] * self._unit)
                times = self._grid.ticks(times * self._unit)
            yield times, levels

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        return chunks_from_rows(self._blocks(lines), len(lines), lambda: self._text.done)


def _next_time(token: str, previous: int | None) -> int:
    digits = token[1:]
    if not (digits.isascii() and digits.isdigit() and len(digits) < 30 and int(digits) < MAX_TICK):
        raise LedtraceError(f"after #{previous or 0}, {excerpt(token)} is not a time under 2^60")
    time = int(digits)
    if previous is not None and time < previous:
        raise LedtraceError(f"time runs backwards from #{previous} to {token}: is it truncated?")
    return time


def _bit_names(reference: str, width: int) -> list[tuple[str, int]]:
    """A name for each bit of a variable, and the bit's place from the right of its values."""
    if width == 1:
        return [(reference.replace(" [", "["), 0)]
    span = re.fullmatch(r"(.*?) ?\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]", reference)
    name, left, right = (span[1], int(span[2]), int(span[3])) if span else (reference, width - 1, 0)
    step = 1 if left >= right else -1
    return [
        (f"{name}[{right + step * bit}]", bit) for bit in range(width if width <= _WIDEST else 0)
    ]
