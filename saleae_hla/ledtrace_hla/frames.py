"""Input frames in ticks, and what their times betray of the sampling."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from .core.sample_rates import lowest_rate
from .core.timing import Timebase

PER_SECOND = 10**12
NS = 1000
# Times may have been rounded to a nanosecond.
ROUNDING = NS + 1
# A one-wire bit's high or its low is shorter than this, and the whole bit is longer.
_HALF_A_BIT = 750 * NS
_ALIKE = 0.7  # whole bits are at least this share of the usual one
_EDGES_FOR_THE_RATE = 128
_FASTEST_RATE = 500_000_000  # of any Saleae analyzer
_FRAMES_FOR_THE_GAP = 4


class Input(NamedTuple):
    type: str
    start: int
    end: int
    data: dict[str, Any]
    stretched: bool = False  # see Gaps

    @property
    def length(self) -> int:
        return self.end - self.start

    def bit(self, name: str) -> int | None:
        """The value of a 1-bit transfer, 0 if the line is not set, or None if it is wider."""
        value = self.data.get(name, b"\0")
        if isinstance(value, (bytes, bytearray)) and len(value) == 1 and value[0] <= 1:
            return value[0]
        return None

    def is_parallel(self) -> bool:
        return self.type == "data" and isinstance(self.data.get("data"), int)


def timebase_of(ticks: Sequence[int]) -> Timebase:
    """An HLA is not told the sample rate, so take the lowest that these edges fit."""

    def off_grid(rate: int) -> float:
        samples = [(tick - ticks[0]) * rate / PER_SECOND for tick in ticks[:_EDGES_FOR_THE_RATE]]
        return max(abs(sample - round(sample)) for sample in samples) / rate

    rate = lowest_rate(off_grid, ROUNDING / PER_SECOND) or _FASTEST_RATE
    return Timebase(PER_SECOND, -(-PER_SECOND // rate))


def may_be_stub(frame: Input, before: int, period: int) -> bool:
    """Simple Parallel ends its last frame after a tenth of the one before, or after two samples.

    That is the only hint that data has ended. During a live capture it also comes whenever the
    analyzer catches up, so more frames may follow.
    """
    tenth = before / 10
    return tenth - period - ROUNDING < frame.length <= max(tenth, 2 * period) + ROUNDING


class Gaps:
    """Makes each of Simple Parallel's frames end where the next starts.

    They end a sample early on single edges, and before November 2024 on both edges too. Such
    frames are marked `stretched`: only their data can tell which of the two they are.
    """

    def __init__(self) -> None:
        self._held: list[Input] = []
        self._gap: int | None = None

    def close(self, frame: Input) -> list[Input]:
        """The frames that are ready. The first few are held until they have shown the gap."""
        frames = [frame]
        if not frame.is_parallel():
            return frames
        if self._gap is None:
            frames = self._held = self._held + frames
            if len(frames) < _FRAMES_FOR_THE_GAP:
                return []
            gap = max(min(b.start - a.end for a, b in zip(frames, frames[1:])), 0)
            period = timebase_of([tick for held in frames for tick in held[1:3]]).slack
            self._gap = period if gap and abs(period - gap) <= ROUNDING else gap
        if self._gap:
            return [held._replace(end=held.end + self._gap, stretched=True) for held in frames]
        return frames


def on_single_edges(frames: Sequence[Input]) -> bool:
    """Whether each frame is a whole one-wire bit: they are long and alike, and no line flips."""
    flips = -1
    for frame, following in zip(frames, frames[1:]):
        flips &= frame.data["data"] ^ following.data["data"]
    lengths = sorted(frame.length for frame in frames[:-1])
    whole = lengths[0] > max(_HALF_A_BIT, _ALIKE * lengths[2 * len(lengths) // 3])
    return frames[0].stretched and whole and not flips
