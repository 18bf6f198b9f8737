"""What every reader gives: named channels, and their edges a chunk at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..core.errors import LedtraceError
from ..core.timing import Timebase

Ticks = NDArray[np.int64]
Number = TypeVar("Number", bound=np.generic)
NO_EDGES: Ticks = np.empty(0, np.int64)

# Where a ZIP file holds one capture in several formats, the first is read.
FORMATS = (".sr", ".sal", ".dsl", ".kvdat", ".vcd", ".csv")

# Limits far above real use, so that a damaged or hostile file is refused at once.
MAX_CHANNELS = 4096
MAX_METADATA = 8 << 20
MAX_LINE = 1 << 20
MAX_TICK = 1 << 60
MAX_RATE = 10**15


class Channel(NamedTuple):
    """`number` is the index that the analyzer's software shows; `path` is a VCD's scoped name."""

    name: str
    number: int
    path: str = ""


class Start(NamedTuple):
    """Where data begins, or begins again after a gap, and each line's level there."""

    tick: int
    levels: list[int]


class Chunk(NamedTuple):
    """The edges of each line since the last chunk and before `end`; `done` runs from 0 to 1."""

    start: Start | None
    edges: list[Ticks]
    end: int
    done: float

    def split(self, cuts: Ticks) -> Iterator["Chunk"]:
        ends = [*cuts.tolist(), self.end]
        bounds = [[0, *line.searchsorted(ends).tolist()] for line in self.edges]
        for n, end in enumerate(ends):
            edges = [line[at[n] : at[n + 1]] for line, at in zip(self.edges, bounds, strict=True)]
            yield Chunk(None if n else self.start, edges, end, self.done)


class Activity(NamedTuple):
    """As a chunk, with only the `counts` of each line's edges."""

    start: Start | None
    counts: list[int]
    end: int
    done: float


class Capture:
    """An opened capture. Unless it is `live`, it holds no file open and can be read many times.

    Tick 0 is its first sample. `notes` say what had to be inferred to read it.
    """

    format = ""
    live = False

    def __init__(self, path: str) -> None:
        self.path = path
        self.channels: list[Channel] = []
        self.timebase: Timebase | None = None
        self.notes: list[str] = []

    def chunks(self, lines: Sequence[int]) -> Iterator[Chunk]:
        """Stream the channels at these places in `channels`. The first chunk has a `start`.

        While a live input is stalled, a chunk with no edges comes several times a second.
        """
        raise NotImplementedError

    def preview(self, lines: Sequence[int]) -> Iterator[Chunk]:
        """`chunks` that do not use a live input up, and so end after some tens of megabytes."""
        return self.chunks(lines)

    def overview(self, lines: Sequence[int]) -> Iterator[Chunk]:
        """`chunks` for channels that are only counted: one that lacks data hides no other's."""
        return self.chunks(lines)

    def activity(self, lines: Sequence[int]) -> Iterator[Activity]:
        """The `overview` in counts, which some formats can give without finding each edge."""
        for start, edges, end, done in self.overview(lines):
            yield Activity(start, [len(line) for line in edges], end, done)

    def note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def stop(self) -> None:
        """End a live input with what has arrived. A signal handler may call this."""

    def is_analog(self, place: int) -> bool:
        return False

    def high_volts(self, place: int) -> float | None:
        """The level at which an analog channel settles when high, if it switches at all."""
        return None

    def look_up(self, name: str) -> None:
        """Add a channel to `channels` if the file has one of this name that is not listed."""


def distinct(values: NDArray[Number]) -> NDArray[Number]:
    """As `np.unique`, whose first call takes 10 ms to import `numpy.ma`."""
    values = np.sort(values, axis=None)
    is_new = np.ones(len(values), bool)
    is_new[1:] = values[1:] != values[:-1]
    return values[is_new]


def check_channel_count(count: int) -> None:
    if count > MAX_CHANNELS:
        raise LedtraceError(f"it has more than the {MAX_CHANNELS:,} channels that can be read")


def excerpt(text: str) -> str:
    """A short quotation of a file's text for an error message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
