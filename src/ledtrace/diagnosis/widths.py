"""How often each pulse width occurred."""

from collections import Counter, defaultdict

import numpy as np

from ..engine.decoding import Decoding
from ..engine.one_wire_pipeline import OneWirePipeline
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch

_KINDS = {
    "clk": ("period", "high", "low"),
    "le": ("high",),
    "oe": ("low",),
    "din": ("high", "low after 0", "low after 1", "period"),
}
_MOST_WIDTHS = 4096


class Widths:
    """Watches a decoding's stretches. `counts` has the ticks of each role and kind of span, with
    all lanes together."""

    def __init__(self, decoding: Decoding) -> None:
        self.counts: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)
        self._decoding = decoding
        self._tails: dict[tuple[str, int], Ticks] = {}  # each line's last two edges

    def watch(self, stretch: Stretch) -> None:
        if stretch.fresh:
            self._tails = {}
        for role in _KINDS.keys() & stretch.edges.keys():
            for lane, line in enumerate(stretch.edges[role]):
                tail = self._tails.get((role, lane), NO_EDGES)
                edges = np.concatenate((tail, line))
                self._tails[role, lane] = edges[-2:].copy()
                first_level = stretch.levels[role][lane] ^ (len(tail) + 1) & 1  # after edges[0]
                for kind in _KINDS[role]:
                    reach = 1 if kind in ("high", "low") else 2  # edges from first to last
                    first = first_level ^ (kind != "low")
                    first += 2 * (first + reach < len(tail))  # counted with the last stretch
                    self._count(role, kind, self._spans(kind, lane, edges[first:], reach))

    def _spans(self, kind: str, lane: int, edges: Ticks, reach: int) -> Ticks:
        spans = edges[reach::2] - edges[:-reach:2]
        pipeline, timebase = self._decoding.pipeline, self._decoding.capture.timebase
        if kind.startswith("low after") and timebase and isinstance(pipeline, OneWirePipeline):
            highs = edges[1:-1:2] - edges[:-2:2]
            ones = highs >= timebase.ticks(pipeline.lanes[lane].threshold_ns)
            spans = (spans - highs)[ones == kind.endswith("1")]
        return spans

    def _count(self, role: str, kind: str, widths: Ticks) -> None:
        numbers = np.bincount(np.minimum(widths, _MOST_WIDTHS))[:_MOST_WIDTHS]
        short = np.flatnonzero(numbers)
        # Long widths keep only their leading bits, so that there are never many kinds.
        long = widths[widths >= _MOST_WIDTHS]
        spare = (np.frexp(long)[1] - _MOST_WIDTHS.bit_length()).astype(np.int64)
        for found in (
            (short, numbers[short]),
            np.unique(long >> spare << spare, return_counts=True),
        ):
            self.counts[role, kind].update(dict(zip(*(x.tolist() for x in found), strict=True)))
