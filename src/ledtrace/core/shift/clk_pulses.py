"""CLK's pulses of one level, held against the datasheet and against those before them."""

from collections import deque

from ..chips.shift_measures import Measure
from ..timing import Spans, tally
from .spikes import SPIKE_AMONG, SPIKE_AMONG_AT_LEAST, SPIKE_RATIO, is_spike


class ClkPulses:
    """The `measure` is CLK_HIGH or CLK_LOW. `least` is as `shortest_spans` gives it."""

    def __init__(self, measure: str, least: "dict[str, int]") -> None:
        self._measure = measure
        self._least = least.get(measure, 0)
        self._longest_spike = least[Measure.CLK_SPIKE] - 1
        self._earlier = deque(maxlen=SPIKE_AMONG)  # type: deque[int]

    def add(self, start: int, length: int, spans: Spans) -> None:
        """If it is too short, or a spike, it goes in `spans`."""
        if length < self._least:
            tally(spans, self._measure, start, length)
        if length <= self._longest_spike and len(self._earlier) >= SPIKE_AMONG_AT_LEAST:
            if is_spike(length, min(self._earlier), self._longest_spike):
                tally(spans, Measure.CLK_SPIKE, start, length)
        self._earlier.append(length)

    def are_plain(self, lengths: "set[int]") -> bool:
        """Whether `add` would certainly report no pulse of these lengths, in any order."""
        shortest = min(lengths)
        if shortest < self._least:
            return False
        if shortest > self._longest_spike:
            return True
        return SPIKE_RATIO * shortest > max(lengths.union(self._earlier))

    def add_plain(self, lengths: "list[int]") -> None:
        self._earlier.extend(lengths[-SPIKE_AMONG:])
