"""The link layer of the return-to-zero bus, an edge at a time. It knows a wire and no chips.

A bit is a high pulse, told by its high time alone: lows may stretch, so duty cycle means nothing.
A pulse of either level that is certainly under 100 ns is dropped, and the level before it goes on.
"""

from collections.abc import Iterable, Sequence

from ..chips import GLITCH_NS, PAUSE_NS
from ..timing import FOREVER, LONG_AGO, Limit, Spans, Timebase, tally, windows

# Plugin hosts may never say that data has ended, so bits are handed on a byte at a time.
_RUN = 8
_ANY = (0, FOREVER)


class Sink:
    """What both forms of the link tell."""

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        """Bits in a row: when each rose, their values, and when the last fell.

        `spans` has what was outside its window (see `timing`), and at the end may come with no
        bits. A "glitch" goes with the next bit to fall, a low or period with the bit that ends it.
        """

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        """A level that outlasted any bit. Unless `closed` it goes on, and may be told again."""


class OneWireRules:
    """What both forms of the link measure against, in ticks."""

    def __init__(
        self,
        timebase: Timebase,
        limits: "Iterable[Limit]",
        threshold_ns: float,
        resets_ns: "Iterable[float]",
    ) -> None:
        self.one = timebase.ticks(threshold_ns)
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
    """Follows a line that has `level` at tick `origin`."""

    def __init__(self, sink: Sink, rules: OneWireRules, origin: int, level: int) -> None:
        self._send_bits, self._send_hold = sink.bits, sink.hold
        self._origin = self._since = origin
        self._level = level
        self._pending = None  # type: int | None
        self._room = _RUN  # bits to the end of the byte, counted from the last reset
        self._told = 0
        self._fell = self._rose = LONG_AGO
        self._value = 0
        self._times = []  # type: list[int]
        self._bits = ""
        self._spans = {}  # type: Spans
        self._glitches = {}  # type: Spans
        self.tune(rules)

    def tune(self, rules: OneWireRules) -> None:
        """Rules may be changed for those of a finer sample rate."""
        self._rules = rules
        self._one, self._hold = rules.one, rules.hold
        self._high = [rules.windows.get(measure, _ANY) for measure in ("t0h", "t1h")]
        self._low = [rules.windows.get(measure, _ANY)[0] for measure in ("t0l", "t1l")]
        self._period = rules.windows.get("bit-period", _ANY)[0]
        if self._pending is None:
            self._raw = self._level
        # Where no pulse can be proved a glitch, each edge counts at once.
        self.edge = self._filter if rules.pulse > 1 else self._flip

    def _filter(self, tick: int) -> None:
        pending = self._pending
        if pending is not None:
            if tick - pending < self._rules.pulse:
                tally(self._glitches, "glitch", pending, tick - pending)
            elif self._raw != self._level:
                self._flip(pending)
        self._raw ^= 1
        self._pending = tick

    def _flip(self, tick: int) -> None:
        since, level = self._since, self._level
        self._since = tick
        self._level = level ^ 1
        length = tick - since
        if length >= self._hold:
            self._flush()
            self._send_hold(level, since, tick, True)
            self._told = 0
            if not level and length >= self._rules.reset:
                self._room = _RUN
            self._fell = self._rose = LONG_AGO
        elif level and since != self._origin:
            value = 1 if length >= self._one else 0
            least, most = self._high[value]
            if not least <= length <= most:
                tally(self._spans, "t1h" if value else "t0h", since, length)
            if since - self._fell < self._low[self._value]:
                tally(self._spans, "t1l" if self._value else "t0l", self._fell, since - self._fell)
            if since - self._rose < self._period:
                tally(self._spans, "bit-period", self._rose, since - self._rose)
            if self._glitches:
                self._adopt_glitches()
            self._rose, self._fell, self._value = since, tick, value
            self._times.append(since)
            self._bits += "1" if value else "0"
            self._room -= 1
            if not self._room:
                self._room = _RUN
                self._flush()

    def _adopt_glitches(self) -> None:
        for (measure, length), (start, count) in self._glitches.items():
            tally(self._spans, measure, start, length, count)
        self._glitches = {}

    def _flush(self) -> None:
        if self._times or self._spans:
            run = (self._times, self._bits, self._fell, self._spans)
            self._times, self._bits, self._spans = [], "", {}
            self._send_bits(*run)

    def deadline(self) -> "int | None":
        """The tick at which `quiet` would have news, if no edge comes before it."""
        holds = self._rules.holds
        if self._pending is not None:
            ends_run = self._level and self._room == 1
            slow = self._raw != self._level and not ends_run
            return self._pending + (self._hold if slow else self._rules.pulse)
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
            self._flush()
            self._send_hold(self._level, self._since, tick, False)

    def _confirm(self) -> None:
        if self._pending is not None and self._raw != self._level:
            self._flip(self._pending)
        self._pending = None

    def flush(self) -> None:
        """Take the last edge as real, and hand on the bits so far."""
        self._confirm()
        self._flush()

    def finish(self, end: int) -> None:
        """The data ends at tick `end`."""
        self.flush()
        if end - self._since >= self._hold:
            self._send_hold(self._level, self._since, end, False)
        self._adopt_glitches()
        self._flush()
