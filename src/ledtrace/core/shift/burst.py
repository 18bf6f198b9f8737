"""The clocks between two latches: their bits, and the times that each chip's word took up."""

import operator
from bisect import bisect_right
from collections.abc import Sequence

from ..timing import FOREVER

# One piece of times is far quicker to index than several, and so many are soon copied.
_MOST_JOINED = 256


class Burst:
    """It has `count` clocks. `sdi` and `sdo` are their bits; `sdo` is "" if it is not probed."""

    __slots__ = ("_firsts", "_times", "count", "sdi", "sdo")

    def __init__(self) -> None:
        self.count = 0
        self.sdi = ""
        self.sdo = ""
        # The times of a long burst stay in the pieces in which they came, as copying them is slow.
        self._times = []  # type: list[Sequence[int]]
        self._firsts = []  # type: list[int]  # the number of each piece's first clock

    def add(self, times: "Sequence[int]", sdi: str, sdo: str) -> None:
        if self.count and self.count + len(sdi) <= _MOST_JOINED:
            self._times[0] = list(self._times[0]) + list(times)
        else:
            self._firsts.append(self.count)
            self._times.append(times)
        self.count += len(sdi)
        self.sdi += sdi
        self.sdo += sdo

    def tick(self, clock: int) -> int:
        """When a clock rose. The first is clock 0."""
        if len(self._times) == 1:
            return self._times[0][clock]
        piece = bisect_right(self._firsts, clock) - 1
        return self._times[piece][clock - self._firsts[piece]]

    __getitem__ = tick

    def gap_before(self, clock: int) -> int:
        ticks = self._times[0] if len(self._times) == 1 else self
        return ticks[clock] - ticks[clock - 1]

    def span(self, first: int, stop: int) -> "tuple[int, int]":
        """The ticks that clocks `first` to `stop - 1` take up, the last one's period included."""
        ticks = self._times[0] if len(self._times) == 1 else self
        last = ticks[stop - 1]
        if stop == 1:
            return last, last + 1
        before = ticks[stop - 2]
        period = last - before
        if stop > 2 and before - ticks[stop - 3] < period:  # the last gap may be a pause
            period = before - ticks[stop - 3]
        return ticks[first], last + period

    def word_spans(self, chips: int, width: int) -> "list[tuple[int, int] | None]":
        """The ticks that carried each chip's word, or None if it is left from an earlier burst."""
        stops = range(self.count, self.count - chips * width, -width)
        return [self.span(max(stop - width, 0), stop) if stop > 0 else None for stop in stops]

    def read_span(self, chip: int, width: int, words: "list[int | None]") -> "tuple[int, int]":
        """The ticks that carried one of the `words` of this burst's readback."""
        last = width * len(words)
        if words[0] is not None:  # with fewer clocks than that, the capture's start cut them
            last = min(last, self.count)
        return self.span(last - (chip + 1) * width, last - chip * width)

    def usual_gap(self) -> int:
        gaps = sorted(self._gaps())
        return gaps[len(gaps) // 2] if gaps else FOREVER

    def shortest_gap(self) -> int:
        return min(self._gaps())

    def longest_gap(self, first: int = 0) -> int:
        """Among the clocks from the `first` on."""
        return max(self._gaps(first), default=0)

    def _gaps(self, first: int = 0) -> "list[int]":
        ticks = []  # type: list[int]
        for piece_first, times in zip(self._firsts, self._times):
            ticks += times[max(first - piece_first, 0) :]
        return list(map(operator.sub, ticks[1:], ticks))
