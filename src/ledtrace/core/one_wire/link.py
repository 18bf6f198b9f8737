"""The link layer of the return-to-zero bus, an edge at a time. It knows a wire and no chips.

A pulse of either level that is certainly under 100 ns is dropped, and the level before it goes on.
So an edge counts only once the level after it has lasted. A high is then a bit, and a level that
outlasts any bit is a hold.
"""

from .bits import BYTE, BitReader
from .gauge import Gauge
from .sink import OneWireRules, Sink


class OneWireLink:
    """Follows a line that has `level` at tick `origin`.

    `edge(tick)` returns how many ticks away the `deadline` is then. It returns 0 for a rise inside
    a byte, as waiting with a deadline costs a host time, and a line is seldom left high there.
    """

    def __init__(
        self, sink: Sink, rules: OneWireRules, gauge: Gauge, origin: int, level: int
    ) -> None:
        self._sink = sink
        self._reader = BitReader(sink, rules, gauge)
        self._origin = origin
        # The line less its glitches has had `_level` from `_since`.
        self._level = level
        self._since = origin
        self._holds_told = 0  # how many of the rules' holds that level is known to have outlasted
        # The wire itself has had `_wire` from `_pending`, an edge that may yet start a glitch.
        self._wire = level
        self._pending = None  # type: int | None
        self.tune(rules)

    def tune(self, rules: OneWireRules) -> None:
        """Rules may be changed for those of a finer sample rate."""
        self._rules = rules
        self._reader.tune(rules)
        if self._pending is None:
            self._wire = self._level
        # Where no pulse can be proved a glitch, each edge counts at once.
        self.edge = self._filter if rules.pulse > 1 else self._change

    def _filter(self, tick: int) -> int:
        pending = self._pending
        if pending is not None:
            if tick - pending < self._rules.pulse:
                self._reader.glitch(pending, tick - pending)
            elif self._wire != self._level:
                self._change(pending)
        self._wire ^= 1
        self._pending = tick
        is_rise = self._wire > self._level
        if is_rise and self._reader.bits_left < BYTE:
            return 0
        return self._wait()

    def _wait(self) -> int:
        """How long after the pending edge there is news, if no other edge comes."""
        ends_glitch = self._wire == self._level
        ends_byte = self._level and self._reader.bits_left == 1
        return self._rules.pulse if ends_glitch or ends_byte else self._rules.hold

    def _change(self, tick: int) -> int:
        """The level changes for good."""
        start, level = self._since, self._level
        self._since = tick
        self._level = level ^ 1
        if tick - start >= self._rules.hold:
            self._reader.send_all()
            self._sink.hold(level, start, tick, True)
            self._reader.pause(is_reset=not level and tick - start >= self._rules.reset)
            self._holds_told = 0
        elif level and start != self._origin:  # a high whose rise was not seen is no bit
            self._reader.high(start, tick)
        elif self._reader.bits_left < BYTE:
            return 0
        return self._rules.hold

    def deadline(self) -> "int | None":
        """The tick at which `quiet` would have news, if no edge comes before it."""
        if self._pending is not None:
            return self._pending + self._wait()
        if self._holds_told < len(self._rules.holds):
            return self._since + self._rules.holds[self._holds_told]
        return None

    def quiet(self, tick: int) -> None:
        """There has been no edge up to `tick`."""
        if self._pending is not None:
            if tick - self._pending < self._rules.pulse:
                return
            self._confirm()
        outlasted = len([hold for hold in self._rules.holds if tick - self._since >= hold])
        if outlasted > self._holds_told:
            self._holds_told = outlasted
            self._reader.send_all()
            self._sink.hold(self._level, self._since, tick, False)

    def _confirm(self) -> None:
        """Take the pending edge as real."""
        if self._pending is not None and self._wire != self._level:
            self._change(self._pending)
        self._pending = None

    def send_held(self) -> None:
        """Hand on the bits that are known to have ended."""
        self._reader.send_all()

    def unsent(self) -> int:
        """How many bits `flush` would hand on."""
        is_falling = self._pending is not None and self._level > self._wire
        return self._reader.unsent() + (1 if is_falling else 0)

    def flush(self) -> None:
        """Take the last edge as real, and hand on all the bits so far."""
        self._confirm()
        self._reader.send_all()

    def finish(self, end: int) -> None:
        """The data ends at tick `end`."""
        self.flush()
        if end - self._since >= self._rules.hold:
            self._sink.hold(self._level, self._since, end, False)
        self._reader.adopt_glitches()
        self._reader.send_all()
