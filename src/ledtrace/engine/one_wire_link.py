"""The return-to-zero link layer over chunks, by the rules of `core.one_wire.link`."""

import numpy as np

from ..core.one_wire.gauge import Gauge
from ..core.one_wire.sink import OneWireRules, Sink
from ..core.timing import FOREVER, Spans, tally
from ..readers.capture import Ticks
from ..survey.pulses import Filtered, GlitchFilter
from .one_wire_runs import Runs

_KEPT_EDGES = 3  # those of the last bit, whose low and period the next one ends


class ChunkedOneWireLink:
    """Follows a line that has `level` at tick `origin`."""

    def __init__(
        self, sink: Sink, rules: OneWireRules, gauge: Gauge, origin: int, level: int
    ) -> None:
        self._sink = sink
        self._rules = rules
        self._gauge = gauge
        self._filter = GlitchFilter(rules.pulse, level)
        self._origin = origin
        self._tail = np.array([origin])  # the last edges that passed the filter
        self._level = level  # after them
        self._glitches: Spans = {}  # those that no bit has followed yet
        self._is_resting = False

    def feed(self, edges: Ticks) -> None:
        self._take(self._filter.feed(edges))

    def quiet(self, tick: int) -> None:
        """There has been no edge up to `tick`, so a hold may have begun, though not ended."""
        pending = self._filter.pending
        last_edge = int(pending[-1] if len(pending) else self._tail[-1])
        has_rested = tick - last_edge >= max(self._rules.reset, self._rules.pulse)
        if has_rested:
            self._confirm()
            self._sink.hold(self._level, int(self._tail[-1]), tick, False)
        self._is_resting = has_rested and not self._level

    def earliest(self) -> int:
        """The first tick at which anything may start that the sink has not been told of."""
        starts = [start for start, _ in self._glitches.values()]
        if not self._is_resting:
            starts.append(int(self._tail[0]))
        return min(starts, default=FOREVER)

    def finish(self, end: int) -> None:
        self._confirm()
        if end - self._tail[-1] >= self._rules.hold:
            self._sink.hold(self._level, int(self._tail[-1]), end, False)
        if self._glitches:
            self._sink.bits((), "", end, self._glitches)

    def _confirm(self) -> None:
        edges = self._filter.confirm()
        if len(edges):
            self._take(Filtered(edges))

    def _take(self, filtered: Filtered) -> None:
        ticks = np.concatenate((self._tail, filtered.edges))
        told = len(self._tail) - 1  # pulses at the head that are there only to measure against
        first_level = (self._level + told) % 2
        is_rise_unseen = bool(first_level and ticks[0] == self._origin)
        runs = Runs(ticks, first_level, told, is_rise_unseen, self._rules, self._gauge.threshold)
        self._tail = ticks[-_KEPT_EDGES:].copy()
        self._level ^= len(filtered.edges) % 2

        spans = runs.spans(filtered.glitch_starts, filtered.glitch_lengths)
        self._send(runs, spans)
        _join(self._glitches, spans.get(runs.count, {}))

    def _send(self, runs: Runs, spans: dict[int, Spans]) -> None:
        sink, reset, text = self._sink, self._rules.reset, runs.text
        rises, falls = runs.rises.data, runs.falls.data  # these slice quickly, into plain ints
        plain: list[tuple[int, str, int, int]] = []
        plain_bits = self._plain_bits()
        for run, (first, stop, hold) in enumerate(runs):
            if hold and 0 < plain_bits == stop - first and run not in spans:
                level, start, end = hold
                if not level and end - start >= reset:
                    plain.append((rises[first], text[first:stop], start, end))
                    continue
            if plain:
                sink.frames(plain)
                plain = []
            if first < stop:
                found = spans.get(run, {})
                if self._glitches:
                    found, self._glitches = _join(self._glitches, found), {}
                sink.bits(rises[first:stop], text[first:stop], falls[stop - 1], found)
            if hold:
                sink.hold(*hold, True)
                plain_bits = self._plain_bits()

    def _plain_bits(self) -> int:
        return 0 if self._glitches else self._sink.plain_bits()


def _join(earlier: Spans, later: Spans) -> Spans:
    for (measure, length), (start, count) in later.items():
        tally(earlier, measure, start, length, count)
    return earlier
