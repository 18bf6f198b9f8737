"""The link layer of the return-to-zero bus, an edge at a time. It knows a wire and no chips.

A bit is a high pulse, told by its high time alone: lows may stretch, so duty cycle means nothing.
A pulse of either level that is certainly under 100 ns is dropped, and the level before it goes on.
"""

from collections.abc import Iterable, Sequence
from operator import sub

from ..chips import GLITCH_NS, PAUSE_NS
from ..timing import FOREVER, LONG_AGO, Limit, Spans, Timebase, tally, windows
from .gauge import Gauge

HIGHS = ("t0h", "t1h")
# The measures of a high that could be either bit: for good, or so far and read as a 0 or a 1.
AMBIGUOUS = "ambiguous"
OPEN = ("open-0", "open-1")
_RUN, _MOST_RUNS = 8, 128
_ANY = (0, FOREVER)


class Sink:
    """What both forms of the link tell."""

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        """Bits in a row: when each rose, their values, and when the last fell.

        `spans` has what was outside its window (see `timing`), and the highs that could be either
        bit; at the end it may come with no bits. A "glitch" goes with the next bit to fall, a low
        or period with the bit that ends it.
        """

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        """A level that outlasted any bit. Unless `closed` it goes on, and may be told again."""

    def plain_bits(self) -> int:
        """The length of the frames that may come next as `frames`, or 0 if none may."""
        return 0

    def frames(self, frames: "list[tuple[int, str, int, int]]") -> None:
        """A quicker way to tell bits with no spans and then a closed reset, many times over.

        Each has when its first bit rose, its bits, and the reset's start and end.
        """


class OneWireRules:
    """What both forms of the link measure against, in ticks."""

    def __init__(
        self, timebase: Timebase, limits: "Iterable[Limit]", resets_ns: "Iterable[float]"
    ) -> None:
        self.pulse = timebase.least(GLITCH_NS)
        resets = [reset_ticks(timebase, ns) for ns in resets_ns]
        self.holds = sorted(set(resets + [timebase.most(PAUSE_NS) + 1]))
        self.hold = self.holds[0]
        self.reset = min(resets)
        self.windows = windows(limits, timebase)


def reset_ticks(timebase: Timebase, ns: float) -> int:
    """The shortest low that is taken for a reset: one that may have lasted `ns`."""
    return max(timebase.least(ns), 1)


class OneWireLink:
    """Follows a line that has `level` at tick `origin`.

    Plugin hosts may never say that data has ended, so bits are handed on a byte at a time. While
    the gauge wants to see more, some are held back, but never past a hold.

    `edge(tick)` returns how many ticks away the `deadline` is then; or 0 for a rise inside a byte,
    as waiting with a deadline costs a host time, and a line is seldom left high there.
    """

    def __init__(
        self,
        sink: Sink,
        rules: OneWireRules,
        gauge: Gauge,
        origin: int,
        level: int,
    ) -> None:
        self._send_bits, self._send_hold = sink.bits, sink.hold
        self._gauge = gauge
        self._origin = self._since = origin
        self._level = level
        self._pending = None  # type: int | None
        self._room = _RUN  # bits to the end of the run, counted from the last reset
        self._told = self._wait = 0
        self._fell = self._rose = LONG_AGO
        self._value = 0
        self._times = []  # type: list[int]
        self._falls = []  # type: list[int]
        self._runs = []  # type: list[tuple[list[int], list[int], Spans]]
        self._spans = {}  # type: Spans
        self._glitches = {}  # type: Spans
        self.tune(rules)

    def tune(self, rules: OneWireRules) -> None:
        """Rules may be changed for those of a finer sample rate."""
        self._rules = rules
        self._hold = rules.hold
        self._high = [rules.windows.get(measure, _ANY) for measure in HIGHS]
        self._low = [rules.windows.get(measure, _ANY)[0] for measure in ("t0l", "t1l")]
        self._period = rules.windows.get("bit-period", _ANY)[0]
        if self._pending is None:
            self._raw = self._level
        # Where no pulse can be proved a glitch, each edge counts at once.
        self.edge = self._filter if rules.pulse > 1 else self._flip

    def _filter(self, tick: int) -> int:
        pending = self._pending
        if pending is not None:
            if tick - pending < self._rules.pulse:
                tally(self._glitches, "glitch", pending, tick - pending)
            elif self._raw != self._level:
                self._flip(pending)
        self._raw ^= 1
        self._pending = tick
        ends_run = self._level and self._room == 1
        self._wait = self._hold if self._raw != self._level and not ends_run else self._rules.pulse
        return 0 if self._raw > self._level and self._room < _RUN else self._wait

    def _flip(self, tick: int) -> int:
        since, level = self._since, self._level
        self._since = tick
        self._level = level ^ 1
        length = tick - since
        if length >= self._hold:
            self.send_held()
            self._send_hold(level, since, tick, True)
            self._told = 0
            if not level and length >= self._rules.reset:
                self._room = _RUN
            self._fell = self._rose = LONG_AGO
        elif level and since != self._origin:
            if self._glitches:
                self._adopt_glitches()
            self._times.append(since)
            self._falls.append(tick)
            self._room -= 1
            if not self._room:
                self._room = _RUN
                self._end_run()
                self._send_settled()
        elif self._room < _RUN:
            return 0
        return self._hold

    def _send_settled(self) -> None:
        runs = self._runs
        while runs and (len(runs) > _MOST_RUNS or not self._gauge.wants_more(runs[0][1])):
            self._send_run(*runs.pop(0))

    def _adopt_glitches(self) -> None:
        for (measure, length), (start, count) in self._glitches.items():
            tally(self._spans, measure, start, length, count)
        self._glitches = {}

    def _end_run(self) -> None:
        highs = list(map(sub, self._falls, self._times))
        self._gauge.see(self._times, highs)
        self._runs.append((self._times, highs, self._spans))
        self._times, self._falls, self._spans = [], [], {}

    def send_held(self) -> None:
        """Hand on the bits that are known to have ended."""
        if self._times or self._spans:
            self._end_run()
        while self._runs:
            self._send_run(*self._runs.pop(0))

    def _send_run(self, times: "list[int]", highs: "list[int]", spans: Spans) -> None:
        threshold, windows, lows, period = (
            self._gauge.threshold,
            self._high,
            self._low,
            self._period,
        )
        one, unsure_from, unsure_to = threshold.one, threshold.unsure.start, threshold.unsure.stop
        rose, fell, value = self._rose, self._fell, self._value
        bits = ""
        for rise, high in zip(times, highs):
            if rise - fell < lows[value]:
                tally(spans, "t1l" if value else "t0l", fell, rise - fell)
            if rise - rose < period:
                tally(spans, "bit-period", rose, rise - rose)
            value = 1 if high >= one else 0
            least, most = windows[value]
            if not least <= high <= most:
                tally(spans, HIGHS[value], rise, high)
            if unsure_from <= high < unsure_to:
                tally(spans, OPEN[value] if threshold.open else AMBIGUOUS, rise, high)
            rose, fell = rise, rise + high
            bits += "1" if value else "0"
        self._rose, self._fell, self._value = rose, fell, value
        self._send_bits(times, bits, fell, spans)

    def deadline(self) -> "int | None":
        """The tick at which `quiet` would have news, if no edge comes before it."""
        holds = self._rules.holds
        if self._pending is not None:
            return self._pending + self._wait
        return self._since + holds[self._told] if self._told < len(holds) else None

    def quiet(self, tick: int) -> None:
        """There has been no edge up to `tick`."""
        if self._pending is not None:
            if tick - self._pending < self._rules.pulse:
                return
            self._confirm()
        reached = sum(tick - self._since >= hold for hold in self._rules.holds)
        if reached > self._told:
            self._told = reached
            self.send_held()
            self._send_hold(self._level, self._since, tick, False)

    def _confirm(self) -> None:
        if self._pending is not None and self._raw != self._level:
            self._flip(self._pending)
        self._pending = None

    def unsent(self) -> int:
        """How many bits `flush` would hand on."""
        falling = self._pending is not None and self._level > self._raw
        return sum(len(run[0]) for run in self._runs) + len(self._times) + falling

    def flush(self) -> None:
        """Take the last edge as real, and hand on all the bits so far."""
        self._confirm()
        self.send_held()

    def finish(self, end: int) -> None:
        """The data ends at tick `end`."""
        self.flush()
        if end - self._since >= self._hold:
            self._send_hold(self._level, self._since, end, False)
        self._adopt_glitches()
        self.send_held()
