"""The return-to-zero link layer over chunks, by the rules of `core.one_wire.link`."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from ..core.one_wire.gauge import Gauge
from ..core.one_wire.link import AMBIGUOUS, OPEN, OneWireRules, Sink
from ..core.timing import FOREVER, Spans
from ..readers.capture import NO_EDGES, Ticks
from .spans import as_text, tally_groups

# The first high and the one after the last; then the hold's level, start and end, but for the last.
_Run = tuple[int, int, tuple[int, int, int] | None]


class ChunkedOneWireLink:
    """Follows a line that has `level` at tick `origin`."""

    def __init__(
        self, sink: Sink, rules: OneWireRules, gauge: Gauge, origin: int, level: int
    ) -> None:
        self._gauge = gauge
        self._sink = sink
        self._rules = rules
        self._origin = origin
        self._tail = np.array([origin])  # the last three edges that passed the glitch filter
        self._level = self._raw = level
        self._pending = NO_EDGES  # the last edge, if it may yet start a glitch
        self._glitches: Spans = {}  # those that no bit has followed yet
        self._resting = False

    def feed(self, edges: Ticks) -> None:
        glitches = (NO_EDGES, NO_EDGES)
        if self._rules.pulse > 1 and len(edges):
            edges, glitches = self._filter(edges)
        self._pulses(edges, glitches)

    def quiet(self, tick: int) -> None:
        """There has been no edge up to `tick`, so a hold may have begun, though not ended."""
        last = int((self._pending if len(self._pending) else self._tail)[-1])
        rested = tick - last >= max(self._rules.reset, self._rules.pulse)
        if rested:
            self._confirm()
            self._sink.hold(self._level, int(self._tail[-1]), tick, False)
        self._resting = rested and not self._level

    def earliest(self) -> int:
        """The first tick at which anything may start that the sink has not been told of."""
        starts = [start for start, _ in self._glitches.values()]
        return min([*starts, FOREVER if self._resting else int(self._tail[0])])

    def _confirm(self) -> None:
        pending, self._pending = self._pending, NO_EDGES
        if self._raw != self._level and len(pending):
            self._pulses(pending, (NO_EDGES, NO_EDGES))

    def finish(self, end: int) -> None:
        self._confirm()
        if end - self._tail[-1] >= self._rules.hold:
            self._sink.hold(self._level, int(self._tail[-1]), end, False)
        if self._glitches:
            self._sink.bits((), "", end, self._glitches)

    def _filter(self, edges: Ticks) -> tuple[Ticks, tuple[Ticks, Ticks]]:
        """The edges that start a lasting change of level; the glitches' starts and lengths."""
        first_level = self._raw ^ 1 ^ len(self._pending)  # after the first edge below
        self._raw ^= len(edges) & 1
        edges = np.concatenate((self._pending, edges))
        self._pending = edges[-1:]
        lengths = edges[1:] - edges[:-1]
        if lengths.min(initial=FOREVER) >= self._rules.pulse:
            return edges[int(first_level == self._level) : -1], (NO_EDGES, NO_EDGES)
        short = lengths < self._rules.pulse
        lasting = np.flatnonzero(~short)
        changes = np.diff((lasting + first_level) & 1, prepend=self._level) != 0
        return edges[lasting[changes]], (edges[:-1][short], lengths[short])

    def _pulses(self, edges: Ticks, glitches: tuple[Ticks, Ticks]) -> None:
        rules, threshold = self._rules, self._gauge.threshold
        told = len(self._tail) - 1  # pulses at the head that are there only to measure against
        ticks = np.concatenate((self._tail, edges))
        first_high = self._level ^ told & 1 ^ 1
        self._level ^= len(edges) & 1
        self._tail = ticks[-3:].copy()
        lengths = ticks[1:] - ticks[:-1]
        rises, falls = ticks[first_high:-1:2], ticks[first_high + 1 :: 2]
        # Only holds need their true lengths, and narrow numbers are several times as quick.
        brief = np.minimum(lengths, rules.hold).astype(np.min_scalar_type(-2 * rules.hold - 1))
        highs, lows = brief[first_high::2].copy(), brief[first_high + 1 :: 2].copy()
        ones = highs >= threshold.one
        text = as_text(ones.view(np.uint8))

        # Holds cut the pulses into runs; high pulse i is pulse 2 * i + first_high.
        holds = np.flatnonzero(brief[told:] == rules.hold) + told
        unseen_rise = int(first_high == 0 and ticks[0] == self._origin)
        firsts = (np.append(max(told, unseen_rise), holds + 1) - first_high + 1) // 2
        stops = (np.append(holds, len(lengths)) - first_high + 1) // 2
        spans: dict[int, Spans] = {}
        is_bit = highs < rules.hold
        is_bit[:unseen_rise] = False
        self._measure(spans, stops, int(firsts[0]), is_bit, ones, rises, highs, lows)
        if len(glitches[0]):
            is_bit[: firsts[0]] = False
            bits = np.flatnonzero(is_bit)
            owners = np.append(bits, len(highs))[falls[bits].searchsorted(glitches[0], "right")]
            tally_groups(spans, "glitch", stops.searchsorted(owners, "right"), *glitches)

        levels = (holds ^ first_high ^ 1) & 1
        bounds = zip(levels.tolist(), ticks[holds].tolist(), ticks[holds + 1].tolist(), strict=True)
        runs = zip_longest(firsts.tolist(), stops.tolist(), bounds)
        # Memoryviews slice quickly, and give plain ints.
        self._send(runs, rises.data, falls.data, text, spans)
        self._glitches = _joined(self._glitches, spans.get(len(stops), {}))

    def _send(
        self,
        runs: Iterable[_Run],
        rises: Sequence[int],
        falls: Sequence[int],
        text: str,
        spans: dict[int, Spans],
    ) -> None:
        sink, reset = self._sink, self._rules.reset
        plain: list[tuple[int, str, int, int]] = []
        usual = 0 if self._glitches else sink.plain_bits()
        for run, (first, stop, hold) in enumerate(runs):
            if hold and 0 < usual == stop - first and run not in spans:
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
                    found, self._glitches = _joined(self._glitches, found), {}
                sink.bits(rises[first:stop], text[first:stop], falls[stop - 1], found)
            if hold:
                sink.hold(*hold, True)
                usual = 0 if self._glitches else sink.plain_bits()

    def _measure(
        self,
        spans: dict[int, Spans],
        stops: Ticks,
        first: int,
        is_bit: NDArray[np.bool_],
        ones: NDArray[np.bool_],
        rises: Ticks,
        highs: Ticks,
        lows: Ticks,
    ) -> None:
        """Report the highs from `first` on, and the low and period that each of them ends."""
        threshold, windows, hold = self._gauge.threshold, self._rules.windows, self._rules.hold

        def report(measure: str, found: Ticks, starts: Ticks, lengths: Ticks, later: int) -> None:
            if not len(found):
                return
            found = found[found + later >= first]
            runs = stops.searchsorted(found + later, "right")
            tally_groups(spans, measure, runs, starts[found], lengths[found])

        zeros, ones = is_bit & ~ones, is_bit & ones
        if threshold.unsure:
            unsure = (highs >= threshold.unsure.start) & (highs < threshold.unsure.stop)
            kinds = (
                zip(OPEN, (zeros, ones), strict=True) if threshold.open else [(AMBIGUOUS, is_bit)]
            )
            for measure, applies in kinds:
                report(measure, np.flatnonzero(unsure & applies), rises, highs, 0)
        for measure, applies in (("t0h", zeros), ("t1h", ones)):
            if window := windows.get(measure):
                outside = (highs < min(window[0], hold)) | (highs > min(window[1], hold))
                report(measure, np.flatnonzero(applies & outside), rises, highs, 0)
        lows = lows[: max(len(highs) - 1, 0)]
        periods = highs[:-1] + lows
        for measure, applies, lengths in (
            ("t0l", zeros, lows),
            ("t1l", ones, lows),
            ("bit-period", is_bit, periods),
        ):
            if measure in windows:
                found = np.flatnonzero(
                    (lengths < min(windows[measure][0], 2 * hold)) & applies[:-1]
                )
                found = found[is_bit[found + 1] & (lows[found] < hold)]
                if len(found):
                    starts = rises if measure == "bit-period" else rises + highs
                    report(measure, found, starts, lengths, 1)


def _joined(earlier: Spans, later: Spans) -> Spans:
    for key, (start, count) in later.items():
        earlier.setdefault(key, [start, 0])[1] += count
    return earlier
