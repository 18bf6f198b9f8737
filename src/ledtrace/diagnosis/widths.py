"""How often each pulse width occurred."""

from collections import Counter, defaultdict
from enum import Enum

import numpy as np

from ..engine.decoding import Decoding
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch

# Longer widths keep only their leading bits, so that there are never many different ones.
_EXACT_BELOW = 4096


class Span(Enum):
    HIGH = "high"
    LOW = "low"
    PERIOD = "period"
    LOW_OF_A_0 = "low of a 0"
    LOW_OF_A_1 = "low of a 1"


_SPANS = {
    "clk": (Span.PERIOD, Span.HIGH, Span.LOW),
    "le": (Span.HIGH,),
    "oe": (Span.LOW,),
    "din": (Span.HIGH, Span.LOW_OF_A_0, Span.LOW_OF_A_1, Span.PERIOD),
}


class Widths:
    """Watches a decoding's stretches. `counts` has the ticks of each role and kind of span, with
    all lanes together."""

    def __init__(self, decoding: Decoding) -> None:
        self.counts: dict[tuple[str, Span], Counter[int]] = defaultdict(Counter)
        self._decoding = decoding
        self._tails: dict[tuple[str, int], Ticks] = {}  # each line's last two edges

    def watch(self, stretch: Stretch) -> None:
        if stretch.fresh:
            self._tails = {}
        for role in _SPANS.keys() & stretch.edges.keys():
            for lane in range(len(stretch.edges[role])):
                self._watch_line(role, lane, stretch.edges[role][lane], stretch.levels[role][lane])

    def _watch_line(self, role: str, lane: int, new_edges: Ticks, level: int) -> None:
        tail = self._tails.get((role, lane), NO_EDGES)
        edges = np.concatenate((tail, new_edges))
        self._tails[role, lane] = edges[-2:].copy()
        first_rise = (level + len(tail)) % 2
        for span in _SPANS[role]:
            first = 1 - first_rise if span is Span.LOW else first_rise
            reach = 1 if span in (Span.HIGH, Span.LOW) else 2  # from its first edge to its last
            if first + reach < len(tail):  # that one was counted with the stretch before
                first += 2
            widths = edges[first + reach :: 2] - edges[first:-reach:2]
            if span in (Span.LOW_OF_A_0, Span.LOW_OF_A_1):
                highs = edges[first + 1 : -1 : 2] - edges[first:-2:2]
                is_one = highs >= self._threshold(lane)
                widths = (widths - highs)[is_one if span is Span.LOW_OF_A_1 else ~is_one]
            self._count(self.counts[role, span], widths)

    def _threshold(self, lane: int) -> int:
        timebase = self._decoding.capture.timebase
        return timebase.ticks(self._decoding.records[lane].threshold_ns) if timebase else 0

    @staticmethod
    def _count(counts: Counter[int], widths: Ticks) -> None:
        numbers = np.bincount(np.minimum(widths, _EXACT_BELOW))[:_EXACT_BELOW]
        for width in np.flatnonzero(numbers).tolist():
            counts[width] += int(numbers[width])
        long = widths[widths >= _EXACT_BELOW]
        _, bit_lengths = np.frexp(long)
        dropped = bit_lengths.astype(np.int64) - _EXACT_BELOW.bit_length()
        rounded, numbers = np.unique(long >> dropped << dropped, return_counts=True)
        counts.update(dict(zip(rounded.tolist(), numbers.tolist(), strict=True)))
