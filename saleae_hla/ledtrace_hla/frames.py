"""Input frames in ticks, and what their times betray of the sampling."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from .core.sample_rates import lowest_rate
from .core.timing import Timebase

PER_SECOND = 10**12
NS = 1000
# Times may have been rounded to a nanosecond.
ROUNDING = NS + 1


class Input(NamedTuple):
    type: str
    start: int
    end: int
    data: dict[str, Any]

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
        samples = [(tick - ticks[0]) * rate / PER_SECOND for tick in ticks[:128]]
        return max(abs(sample - round(sample)) for sample in samples) / rate

    rate = lowest_rate(off_grid, ROUNDING / PER_SECOND) or 500_000_000
    return Timebase(PER_SECOND, -(-PER_SECOND // rate))


def may_be_stub(frame: Input, before: int, period: int) -> bool:
    """Simple Parallel ends its last frame after a tenth of the one before, or after two samples.

    That is the only hint that data has ended. During a live capture it also comes whenever the
    analyzer catches up, so more frames may follow.
    """
    tenth = before / 10
    return tenth - period - ROUNDING < frame.length <= max(tenth, 2 * period) + ROUNDING


def on_single_edges(frames: Sequence[Input]) -> bool:
    """On both edges, each frame ends where the next starts; on one, a sample before."""
    return len(frames) > 3 and all(a.end < b.start for a, b in zip(frames, frames[1:]))
