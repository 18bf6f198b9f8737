"""Reading high pulses as bits, and measuring them, for the link that takes an edge at a time.

A bit is told by its high time alone: lows may stretch, so duty cycle means nothing.

Plugin hosts may never say that data has ended, so bits are handed on a byte at a time. While the
gauge wants to see more before it can tell what they mean, some bytes are held back.
"""

from collections import deque
from operator import sub

from ..timing import FOREVER, LONG_AGO, Spans, tally
from .gauge import Gauge
from .sink import AMBIGUOUS, HIGHS, LOWS, OPEN, PERIOD, SPIKE, OneWireRules, Sink

BYTE = 8
_MOST_HELD_BYTES = 128  # some 40 pixels: a live view must not lag by more
_ANY_LENGTH = (0, FOREVER)
_NO_BIT = (LONG_AGO, LONG_AGO, 0)


class _Run:
    """Up to a byte of highs in a row, and the glitches that go with them."""

    def __init__(self, spans: Spans) -> None:
        self.rises = []  # type: list[int]
        self.falls = []  # type: list[int]
        self.highs = []  # type: list[int]
        self.spans = spans


class BitReader:
    """`bits_left` counts to the end of the byte. Bytes are counted from the last reset."""

    def __init__(self, sink: Sink, rules: OneWireRules, gauge: Gauge) -> None:
        self.bits_left = BYTE
        self._sink = sink
        self._gauge = gauge
        self._run = _Run({})
        self._held = deque()  # type: deque[_Run]
        self._glitches = {}  # type: Spans  # those that no bit has followed yet
        self._last_bit = _NO_BIT  # its rise, fall and value
        self.tune(rules)

    def tune(self, rules: OneWireRules) -> None:
        measures = HIGHS + LOWS + (PERIOD,)
        self._windows = [rules.windows.get(measure, _ANY_LENGTH) for measure in measures]

    def glitch(self, start: int, length: int) -> None:
        tally(self._glitches, SPIKE, start, length)

    def high(self, rise: int, fall: int) -> None:
        if self._glitches:
            self.adopt_glitches()
        self._run.rises.append(rise)
        self._run.falls.append(fall)
        self.bits_left -= 1
        if not self.bits_left:
            self.bits_left = BYTE
            self._end_run()
            self._send_settled()

    def pause(self, is_reset: bool) -> None:
        """A hold has come after the last bit, so the next has no low or period to measure."""
        self._last_bit = _NO_BIT
        if is_reset:
            self.bits_left = BYTE

    def adopt_glitches(self) -> None:
        """They go with the run in hand."""
        for (measure, length), (start, count) in self._glitches.items():
            tally(self._run.spans, measure, start, length, count)
        self._glitches = {}

    def unsent(self) -> int:
        return len(self._run.rises) + sum(len(run.rises) for run in self._held)

    def send_all(self) -> None:
        if self._run.rises or self._run.spans:
            self._end_run()
        while self._held:
            self._send(self._held.popleft())

    def _end_run(self) -> None:
        run, self._run = self._run, _Run({})
        run.highs = list(map(sub, run.falls, run.rises))
        self._gauge.see(run.rises, run.highs)
        self._held.append(run)

    def _send_settled(self) -> None:
        held = self._held
        while held:
            if len(held) <= _MOST_HELD_BYTES and self._gauge.wants_more(held[0].highs):
                return
            self._send(held.popleft())

    def _send(self, run: _Run) -> None:
        threshold, spans = self._gauge.threshold, run.spans
        zero_high, one_high, zero_low, one_low, period = self._windows
        high_windows = (zero_high, one_high)
        shortest_lows = (zero_low[0], one_low[0])
        rose, fell, value = self._last_bit
        bits = ""
        for rise, high in zip(run.rises, run.highs):
            # This rise ends the low and the period of the bit before.
            if rise - fell < shortest_lows[value]:
                tally(spans, LOWS[value], fell, rise - fell)
            if rise - rose < period[0]:
                tally(spans, PERIOD, rose, rise - rose)
            rose, fell = rise, rise + high
            value = 1 if high >= threshold.one else 0
            least, most = high_windows[value]
            if not least <= high <= most:
                tally(spans, HIGHS[value], rise, high)
            if high in threshold.unsure:
                tally(spans, OPEN[value] if threshold.open else AMBIGUOUS, rise, high)
            bits += "1" if value else "0"
        self._last_bit = (rose, fell, value)
        self._sink.bits(run.rises, bits, fell, spans)
