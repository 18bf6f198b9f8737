"""The chip layer of the CLK/SDI/LE bus: from a link layer's clocks and LE edges to events."""

from collections.abc import Sequence

from ..chips import MAX_BITS
from ..errors import LedtraceError
from ..events import Latch
from ..outbox import Outbox
from ..settings import ShiftSettings
from ..timing import Judge, Spans, Timebase
from . import evidence
from .burst import Burst, split_words
from .bus import BusWatch
from .currents import Currents
from .led_test import LedTest, LedTests
from .length import ChainLength
from .link import Sink
from .modes import Modes
from .pulse import Pulse
from .readback import Readbacks
from .record import ShiftRecord
from .register import Register
from .view import View

_OE = {0: "low", 1: "high", None: None}


class ShiftChain(Sink):
    """A chain of like chips, from tick `origin`, where CLK and LE have the given levels.

    `surveyed` is a chain that has been through the same signal's opening, and whose measurements
    then hold from the start.
    """

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: "Timebase | None",
        origin: int,
        clk: int,
        le: int,
        view: "View | None" = None,
        measured: "Measured | None" = None,
        record: "ShiftRecord | None" = None,
    ) -> None:
        self.settings = settings
        self.record = record or ShiftRecord(settings.width)
        surveyed = measured
        self._view = view = view or View()
        self.limits = [
            x for x in settings.chip.limits if not view.measures or x.measure in view.measures
        ]
        self._out = out = Outbox(Judge(self.limits, timebase))
        self.take, self.warn, self.warnings_so_far = out.take, out.warn, out.warnings_so_far
        self.register = Register()
        length = surveyed.length if surveyed else ChainLength(settings.chips, settings.width)
        self.length = length  # type: ChainLength
        self.modes = Modes(settings.mode, clk, out.warn)
        self.tests = LedTests(self.length, out.warn, self.record)  # type: LedTests
        self.bus = BusWatch(settings.chip, self.limits, timebase, origin, view, out)  # type: BusWatch
        self.latch = None  # type: Latch | None  # while LE is high
        self.currents = Currents(settings, origin, out.warn)
        self._chip = settings.chip
        self._readbacks = Readbacks(
            self.register, self.length, self.tests, settings.chip.detects, view, out
        )
        self._origin = origin
        self._le = le
        self._row = ()  # type: tuple[int | None, ...]
        if surveyed:
            self.bus.spikes.widths, self.bus.spikes.usual_after = surveyed.bus.spikes.widths, 0
            self.tests.record.foresee(surveyed.tests.record)
        if self.record.mode_at_gap:
            self.modes.mode = self.record.mode_at_gap
            self.lose(evidence.MODE_AFTER_GAP)

    @property
    def burst(self) -> Burst:
        return self.register.burst

    def measured(self) -> "Measured":
        return self

    def unknown_periods(self) -> int:
        return self.bus.timing.unknown_periods()

    def sure_latch(self) -> "Latch | None":
        """The latch whose LE is still high, if nothing so far puts its words in doubt."""
        latch = self.latch
        if latch and latch.certain and not evidence.of_latching(self.bus.pulse):
            return latch
        return None

    def unseen_switch(self, tick: int) -> str:
        """An LE pulse that the host did not show began with CLK high. Return the new mode."""
        self.modes.pulse(tick, tick, 1, 0)
        return self.modes.mode

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        if spans:
            self.bus.spans(spans)
        if not sdi:
            return
        self.bus.clocks(times, self._le)
        if self._le and self._chip.detects:
            return
        burst = self.register.burst
        burst.add(times, sdi, sdo)
        if burst.count > MAX_BITS:
            message = "more than {:,} clocks without a latch: is LE the right channel?"
            raise LedtraceError(message.format(MAX_BITS))

    def address(self, row: int, shown: "int | None") -> None:
        self._row = (row, shown)

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        if self._le:
            self._le_fell(tick, oe)
            self._out.end_group()
            self._release()
            return
        self._le = 1
        self.bus.le_rose(tick, clk, self.length.bits)
        if self._row:
            self.bus.pulse.row = self._row[0]
        if not self._chip.transparent:
            self._latch(tick, oe)

    def pause(self) -> None:
        """The clock rests. For hosts that may never say that data has ended, a readback that is
        whole so far is judged now, and not at the next latch."""
        burst, length = self.register.burst, self.length
        if length.settled and burst.count >= length.tap and burst.count % length.byte == 0:
            if not self._readbacks.judged and any(burst.sdo):
                self.bus.judge_clocks(burst)
                self._read_unlatched()
                self._out.release()

    def lose(self, mode_doubt: str = "") -> None:
        """Some clocks went unseen: the register is unknown, and with a doubt, the mode too."""
        self.register.history = ""
        self.length.echo.forget()
        self.tests.forget()
        self.modes.doubt = self.modes.doubt or mode_doubt

    def finish(self, end: int, oe: "int | None", lit: bool) -> None:
        """The data ends at tick `end`, with OE at that level. Unless `lit`, it was never low."""
        self._end(end, oe, lit, last=True)

    def break_off(self, end: int, oe: "int | None", lit: bool) -> None:
        """As `finish`, at a gap in the data. A new chain goes on after it with the same record."""
        self._end(end, oe, lit, last=False)
        self.record.mode_at_gap = self.modes.mode

    def _end(self, end: int, oe: "int | None", lit: bool, last: bool) -> None:
        if self._le:
            self._le_fell(end, oe, ended=True)
        burst = self.register.burst
        self.bus.judge_clocks(burst)
        if burst.count:
            self.length.count_unlatched(burst.count)
            self._read_unlatched()
        self.record.oe_was_low |= lit
        self.bus.finish(end, burst, self.length, self.record, last)
        self.tests.waiting = []
        self._out.end_group()
        self._release()

    def is_steady(self) -> bool:
        """Whether nothing that came before could make a plain burst and latch remarkable."""
        register, length, tests = self.register, self.length, self.tests
        first = register.shifted - length.bits
        return (
            length.settled
            and length.tap == length.bits <= len(register.history)
            and not (self._le or register.burst.count or tests.waiting or tests.distrusted)
            and max(register.misread.until, register.miscounted.until) <= first
            and not (length.echo.inverted or self.currents.vary)
            and all(test.shifted <= first for test in list(tests.tests)[:-1])
            and self.bus.is_steady()
        )

    def standing_doubts(self, oe_probed: bool) -> "list[str]":
        """What every fault lacks while the chain is steady."""
        doubts = self.tests.length_doubts() + evidence.of_test(Pulse(), not oe_probed)
        return doubts + evidence.of_kind(False, self.modes.doubt)

    def pass_over(self, count: int, sdi: str, sdo: str, lit: bool, long_pulses: int) -> None:
        """A steady chain took `count` plain bursts, whose bits end in these, and whose events are
        given elsewhere. The last is still to be fed, without SDO, and its events dropped."""
        register, length, size = self.register, self.length, self.length.bits
        if sdo and not length.echo.done:
            length.echo.add(register.shifted + count * size - len(sdo), sdi, sdo, size)
        length.count(register.shifted, size, False, count - 1)
        register.shifted += (count - 1) * size
        register.history += sdi[:-size]
        self.bus.pass_over(lit, long_pulses)

    def _release(self) -> None:
        if self.length.bits:
            self.record.length = self.length.value()
        if not self.tests.waiting:
            self._out.release()

    def _read_unlatched(self) -> None:
        register, pulse = self.register, self.bus.pulse
        self._readbacks.listen()
        doubts = evidence.of_count(pulse, self.length, False)
        register.miscounted.cast(register.shifted + register.burst.count, doubts)
        self._read(pulse, latched=False)

    def _read(self, pulse: Pulse, latched: bool) -> None:
        register = self.register
        if 0 < register.shifted < 8 and self.bus.began_with_strays(register.burst):
            register.misread.cast(register.shifted, [evidence.STRAY_CLOCKS])
            self.modes.saw_noise()
        self._readbacks.judge(pulse, latched)

    def _latch(self, tick: int, oe: "int | None") -> None:
        register, length, bus = self.register, self.length, self.bus
        burst, pulse = register.burst, bus.pulse
        plain = burst.count == length.bits == length.usual and length.echo.done
        if burst.count and not plain and not bus.is_command(burst, length):
            length.count(register.shifted, burst.count, pulse.first and bus.may_be_cut(burst))
        self._readbacks.listen()
        bus.judge_burst(burst, length, tick)
        until = register.shifted + burst.count
        remarkable = pulse.marks or burst.count != length.bits
        if remarkable:
            register.miscounted.cast(until, evidence.of_count(pulse, length, bus.timing.coarse))
        self._read(pulse, latched=True)
        if not self._view.sees_end:
            self._release()
        if remarkable:
            register.misread.cast(until, evidence.of_bits(pulse, bus.lost_clocks(burst, length)))
        register.end_burst(length.bits)
        bits, first = register.bits(length.bits), until - length.bits
        bus.shows(bits)
        self.latch = Latch(pulse.rose, split_words(bits, length.width), burst.count, _OE[oe])
        if self._row:
            self.latch.row = self._row[1]
        if first < register.misread.until:
            _doubt(self.latch, register.misread.of(first))
        if self._chip.detects:
            may_wait = self._view.sees_oe and bool(self.tests.record.sdo_levels)
            self.tests.latched(self.latch, bits, first, may_wait)
            bus.timing.tested = None if oe else pulse
            if len(self.tests.tests) > 1:  # with no SDO to read them out, they would pile up
                self.tests.drop_before(until - 4 * max(length.bits, length.tap))

    def _le_fell(self, tick: int, oe: "int | None", ended: bool = False) -> None:
        chip, pulse = self._chip, self.bus.pulse
        if chip.transparent and pulse.rose >= 0:
            self._latch(tick, oe)
        elif chip.transparent:  # a pulse older than the capture gives no latch, but it did shift
            self._readbacks.listen()
            self.register.end_burst(self.register.burst.count)
        self.bus.le_fell(tick, ended)
        latch, self.latch, self._le = self.latch, None, 0
        if latch:
            latch.end, latch.le_clocks = tick, pulse.le_clocks
            if pulse.marks or pulse.spike or pulse.unusual:
                _doubt(latch, evidence.of_latching(pulse))
                self.tests.waiting = self.tests.waiting if latch.reason == evidence.STALE else []
            if self.currents.each or self.currents.vary:
                self.currents.add(latch)
            self._out.group.append(latch)
        if chip.detects:
            self._switch_and_test(pulse, latch)

    def _switch_and_test(self, pulse: Pulse, latch: "Latch | None") -> None:
        modes = self.modes
        switch = modes.see(pulse, self._origin, self.length.bits)
        if switch:
            self._out.group.append(switch)
        if latch and latch.oe != "high":
            doubts = evidence.of_kind(bool(switch), modes.doubt) if switch or modes.doubt else []
            unprobed = latch.oe is None and self._view.sees_oe
            self.tests.add(LedTest(self.register.shifted, pulse, modes.mode, doubts, unprobed))


Measured = ShiftChain


def _doubt(latch: Latch, reasons: "list[str]") -> None:
    if reasons:
        latch.certain = False
        latch.reason = "; ".join(reasons + ([latch.reason] if latch.reason else []))
