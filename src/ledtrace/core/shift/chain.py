"""The chip layer of the CLK/SDI/LE bus: from a link layer's clocks and LE edges to events."""

from collections.abc import Sequence

from ..chips import MAX_BITS
from ..errors import LedtraceError
from ..events import Latch, Readback
from ..outbox import Outbox
from ..settings import ShiftSettings
from ..timing import LONG_AGO, Judge, Spans, Timebase
from ..wording import plural
from . import evidence
from .burst import split_words
from .currents import add_extras, rext_problem
from .led_test import LedTest, LedTests
from .length import ChainLength
from .link import Sink
from .modes import Modes
from .register import Register
from .timing import ShiftTiming
from .view import View

_OE = {0: "low", 1: "high", None: None}


class ShiftChain(Sink):
    """A chain of like chips, from tick `origin`, where CLK and LE have the given levels."""

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: "Timebase | None",
        origin: int,
        clk: int,
        le: int,
        view: "View | None" = None,
    ) -> None:
        self.settings = settings
        self._view = view = view or View()
        self.limits = [
            x for x in settings.chip.limits if not view.measures or x.measure in view.measures
        ]
        self._out = out = Outbox(Judge(self.limits, timebase))
        self.take, self.warn = out.take, out.warn
        self.register = Register()
        self.length = ChainLength(settings.chips, settings.width, out.warn)
        self.modes = Modes(settings.mode, clk, out.warn)
        self.latch = None  # type: Latch | None  # while LE is high
        self._tests = LedTests(settings.width, out.warn)
        self._timing = ShiftTiming(out, self.limits, timebase, view.sees_rate)
        self._chip = settings.chip
        self._origin = origin
        self._first = True  # no latch yet, so the capture's start may have cut the burst
        self._probed = self._read = self._any_on = False
        self._le = le
        self._le_clocks = self._clk_at_rise = 0
        self._rose = LONG_AGO
        if rext_problem(settings.chip, settings.rext):
            out.warn("current-range", origin, origin, rext_problem(settings.chip, settings.rext))

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        if spans:
            self._timing.spans(spans)
        if not sdi:
            return
        if self._timing.at_latch:
            self._timing.clocks(times[0], times[-1], self._le)
        if self._le:
            self._le_clocks += len(sdi)
            if self._chip.detects:
                return
        burst = self.register.burst
        burst.add(times, sdi, sdo)
        if burst.count > MAX_BITS:
            message = "more than {:,} clocks without a latch: is LE the right channel?"
            raise LedtraceError(message.format(MAX_BITS))
        if sdo:
            self._probed = True
            if self.length.settled and burst.count >= self.length.bits and not self._read:
                self._read_back()

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        if self._le:
            if self._timing.at_latch:
                self._timing.le_fell(tick)
            self._le_fell(tick, oe)
            self._end_group()
            return
        self._le, self._rose, self._clk_at_rise = 1, tick, clk
        if self._timing.at_latch:
            self._timing.le_rose(tick, clk)
        if not self._chip.transparent:
            self._latch(tick, oe)

    def lose(self, mode_doubt: str = "") -> None:
        """Some clocks went unseen: the register is unknown, and with a doubt, the mode too."""
        self.register.history = ""
        self._tests.forget()
        self.modes.doubt = self.modes.doubt or mode_doubt

    def finish(self, end: int, oe: "int | None", lit: bool) -> None:
        """The data ends at tick `end`, with OE at that level. Unless `lit`, it was never low."""
        if self._le:
            self._le_fell(end, oe)
        burst = self.register.burst
        if burst.count:
            if not self._read:
                self.length.learn_unlatched(burst.count)
                self._read_back()
            self._timing.train(burst)
            message = "the capture ends with {} and no latch after them{}; in the order sent: {}"
            hint = " (LE never pulsed: check its probe)" if self._rose < 0 else ""
            sent = burst.text(self.settings.width)
            message = message.format(plural(burst.count, "clock"), hint, sent)
            self.warn("cut-off", *burst.span(0, burst.count), message=message)
        elif self._first and self._rose < 0 and not self._le_clocks:
            message = "CLK never rose and LE never pulsed: check the probes and the channel roles"
            self.warn("no-data", self._origin, end, message)
        if self._any_on and not lit:
            message = (
                "outputs were latched on, but OE was high for the whole capture, so every LED "
                "stayed dark and none was tested. OE is active low"
            )
            self.warn("oe-never-low", end, end, message)
        self._tests.waiting = []
        self._end_group()

    def _end_group(self) -> None:
        self._timing.warn_if_coarse()
        self._out.end_group()
        if not self._tests.waiting:
            self._out.release()

    def _latch(self, tick: int, oe: "int | None") -> None:
        register, length, burst = self.register, self.length, self.register.burst
        clocks, before, first = burst.count, length.bits, self._first
        self._tests.coarse = self._timing.coarse
        if self._probed and length.settled and not self._read:
            self._read_back(latched=True)
        if clocks != before or not length.settled:
            command = self._chip.transparent and self._le_clocks == clocks
            length.learn(burst, tick, self._origin if first else None, command, self._timing.coarse)
        if self._probed and not self._read:
            self._read_back(latched=True)
        self._timing.train(burst)
        register.end_burst(max(length.bits, before))
        bits = register.bits(length.bits)
        self._first = self._read = False
        self._any_on = self._any_on or "1" in bits
        self.latch = Latch(self._rose, split_words(bits, self.settings.width), clocks, _OE[oe])
        if self._chip.detects:
            may_wait = self._probed and self._view.sees_oe
            self._tests.latched(self.latch, bits, register.shifted - length.bits, may_wait)
            self._timing.test = None if oe else LedTest(register.shifted, clocks, first)

    def _le_fell(self, tick: int, oe: "int | None") -> None:
        chip, settings = self._chip, self.settings
        if chip.transparent:
            if self._rose >= 0:
                self._latch(tick, oe)
            else:  # a pulse older than the capture gives no latch, but its clocks did shift
                self.register.end_burst(0)
                self._read = False
        if self._rose < 0 and (chip.transparent or chip.detects):
            self._first = False
        latch, self.latch = self.latch, None
        if latch:
            latch.end = tick
            latch.le_clocks = self._le_clocks
            if settings.rext or settings.assume_commands or settings.gain_clocks is not None:
                add_extras(latch, settings)
            self._out.group.append(latch)
        if chip.detects:
            self._switch_and_test(latch, tick)
        self._le = self._le_clocks = 0

    def _switch_and_test(self, latch: "Latch | None", tick: int) -> None:
        start, ties = max(self._rose, self._origin), self._timing.ties
        switch = self.modes.pulse(start, tick, self._clk_at_rise, self._le_clocks, "le-tie" in ties)
        if switch:
            self._out.group.append(switch)
        test = self._timing.test
        if latch and test:
            unprobed = latch.oe is None and self._view.sees_oe
            if unprobed or switch or self.modes.doubt or ties:
                doubt = self.modes.doubt
                test.doubts += evidence.of_test(unprobed, bool(switch), doubt, "sdi-tie" in ties)
            test.mode = self.modes.mode
            self._timing.test = self._tests.add(test)
        ties.clear()

    def _read_back(self, latched: bool = False) -> None:
        self._read = True
        burst, size, out = self.register.burst, self.length.bits, self._out
        expected = self.register.bits(size)
        read = "".join(burst.sdo)[:size]
        read = read and self._view.readback(read, expected)
        if not read:
            return
        if self._tests.waiting:  # this readback settles them before anyone can take them
            out.release()
        first = self.register.shifted - size
        detection = None if self._first and self._chip.detects else self._tests.tested(first) > 0
        # A burst cut by the capture's start ends with chip 0; any other starts with the last chip.
        bits = read.rjust(size, "?") if self._first and latched else read.ljust(size, "?")
        start, end = burst.span(0, len(read))
        out.group.append(Readback(start, end, split_words(bits, self.settings.width), detection))
        doubts = self._view.doubts()
        if len(read) < size or not self.length.known:
            lost_clocks = latched and len(read) < size and self._tests.coarse
            doubts += evidence.of_length(self.length.known, lost_clocks)
        out.group += self._tests.compare(burst, read, expected, first, doubts)
        if not self._view.sees_end:
            out.release()
