"""The chip layer of the CLK/SDI/LE bus: from a link layer's clocks and LE edges to events."""

from collections.abc import Sequence

from ..causes import shift as causes
from ..causes import shift_doubts as doubts
from ..chips import MAX_BITS
from ..chips.shift_measures import Measure
from ..errors import LedtraceError
from ..events import Event, Latch
from ..outbox import Outbox
from ..settings import ShiftSettings
from ..timing import Judge, Limit, Spans, Timebase
from . import evidence
from .bits import split_words
from .burst import Burst
from .bus import BusWatch
from .currents import Currents
from .led_test import LedTest
from .link import Sink
from .modes import Modes
from .pulse import HARMLESS_IF_IT_FITS, Mark, Pulse
from .record import ShiftRecord
from .shifting import UNMEASURED, Measured, Shifting
from .view import PLAIN_BOARD, Board, View

__all__ = ["Measured", "ShiftChain"]

_OE_TEXT = {0: "low", 1: "high", None: None}


class ShiftChain(Sink):
    """A chain of like chips, from tick `origin`, where CLK and LE have the given levels.

    Feed it as a `Sink`, end with `finish` or `break_off`, and `take` its events at any time.
    It adds to the `record`, which may hold what came before a gap in the data.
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
        board: Board = PLAIN_BOARD,
    ) -> None:
        chip = settings.chip
        view = view or View()
        measured = measured or UNMEASURED
        if chip.detects:  # whatever its signals resemble, the user has named a plain chip
            board = board._replace(own_memory=False)
        self.settings = settings
        self.record = record or ShiftRecord(settings.width)
        self.limits = [limit for limit in chip.limits if _applies(limit, view, board)]
        out = Outbox(Judge(self.limits, timebase))
        self.take, self.report, self.warnings_so_far = out.take, out.report, out.warnings_so_far

        self._bus = BusWatch(chip, self.limits, timebase, view, board, out, measured.le_balance)
        self._shifting = Shifting(settings, origin, view, board, measured, self.record, out)
        self._modes = Modes(self.record.mode_at_gap or settings.mode, origin, clk, out)
        if self.record.mode_at_gap:
            self._modes.distrust(doubts.MODE_AFTER_GAP)
        self._currents = Currents(settings, origin, out)
        self._origin, self._view, self._board, self._out = origin, view, board, out
        self._le = le
        self._latch = None  # type: Latch | None  # while LE is high

    # What a link layer tells

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        if spans:
            self._bus.spans(spans)
        if not sdi:
            return
        self._bus.clocks(times, self._le)
        if self._le and self.settings.chip.detects:
            return
        burst = self._shifting.register.burst
        burst.add(times, sdi, sdo)
        if burst.count > MAX_BITS and Mark.LE_NOISE in self._bus.pulse.marks:
            self._shifting.drop_burst()
        elif burst.count > MAX_BITS:
            message = "more than {:,} clocks without a latch: is LE the right channel?"
            raise LedtraceError(message.format(MAX_BITS))

    def address(self, row: "int | None", shown: "int | None") -> None:
        self._bus.address(row, shown)

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        if self._le:
            self._le_fell(tick, oe, data_ended=False)
            self._end_group()
        else:
            self._le_rose(tick, clk, oe)

    # One LE pulse, step by step

    def _le_rose(self, tick: int, clk: int, oe: "int | None") -> None:
        self._le = 1
        self._bus.le_rose(tick, clk, self._shifting.length.bits)
        if not self.settings.chip.transparent:
            self._latch_burst(tick, oe)

    def _latch_burst(self, tick: int, oe: "int | None") -> None:
        bus, shifting = self._bus, self._shifting
        bus.judge_latched(shifting.register.burst)
        shifting.latch(bus.pulse, bus.last, tick, bus.le_spikes.mostly_short())
        if not self._view.sees_end:
            self._release()
        self._latch = self._new_latch(bus.pulse, oe)

    def _new_latch(self, pulse: Pulse, oe: "int | None") -> Latch:
        register, chain_bits = self._shifting.register, self._shifting.length.bits
        detects = self.settings.chip.detects
        bits = register.bits(chain_bits)
        words = split_words(bits, self.settings.width)
        latch = Latch(pulse.rose, words, pulse.clocks, _OE_TEXT[oe])
        if pulse.has_rows:
            latch.row = pulse.row_shown
        misread = register.misread.of(register.shifted - chain_bits)
        if misread:
            latch.doubt(misread)
        if detects:
            can_be_read = self._view.sees_oe and bool(self.record.sdo_levels)
            self._shifting.stale.check(latch, bits, can_be_read)
        self._bus.latched(bits, runs_test=detects and not oe)
        self.record.add_latch(bits)
        return latch

    def _le_fell(self, tick: int, oe: "int | None", data_ended: bool) -> None:
        chip, pulse = self.settings.chip, self._bus.pulse
        if chip.transparent and pulse.was_seen_to_rise():
            self._latch_burst(tick, oe)
        elif chip.transparent:
            self._shifting.shift_without_a_latch()
        self._bus.le_fell(tick, data_ended)
        latch, self._latch = self._latch, None
        self._le = 0
        if latch:
            self._complete(latch, pulse)
        if chip.detects:
            self._switch_and_test(pulse, latch)

    def _complete(self, latch: Latch, pulse: Pulse) -> None:
        latch.end = pulse.fell
        latch.le_clocks = pulse.le_clocks
        missing = [] if pulse.marks <= HARMLESS_IF_IT_FITS else evidence.of_latching(pulse)
        if missing:
            latch.doubt(missing)
            self._shifting.stale.give_up()  # no readback could make this one certain
        self._currents.add(latch)
        self._out.group.append(latch)

    def _switch_and_test(self, pulse: Pulse, latch: "Latch | None") -> None:
        modes, register, length = self._modes, self._shifting.register, self._shifting.length
        if self._shifting.strays:  # lines that float may hold a switch between two samples
            modes.distrust(doubts.MODE_STRAYS)
        switch = modes.see(pulse, length.bits)
        if switch:
            self._out.group.append(switch)
        if latch is None or latch.oe == "high":
            return
        mode_doubts = [doubts.TESTED_AT_SWITCH] if switch else []
        if modes.doubt:
            mode_doubts.append(modes.doubt)
        oe_unprobed = latch.oe is None and self._view.sees_oe
        test = LedTest(register.shifted, pulse, modes.mode, mode_doubts, oe_unprobed)
        register.add_test(test, max(length.bits, length.tap))

    def _end_group(self) -> None:
        self._out.end_group()
        self._release()

    def _release(self) -> None:
        if not self._shifting.stale.waiting:
            self._out.release()

    # What a host may have to tell

    def pause(self) -> None:
        """The clock rests. For hosts that may never say that data has ended, a readback that is
        whole so far is judged now, and not at the next latch."""
        if self._shifting.has_whole_readback():
            self._bus.judge_clocks(self.burst)
            self._shifting.read_unlatched(self._bus.pulse)
            self._out.release()

    def lose(self) -> None:
        """Some clocks went unseen, so the register is unknown."""
        self._shifting.lose()

    def unseen_switch(self, tick: int) -> str:
        """An LE pulse that the host did not show began with CLK high. Return the new mode."""
        self._modes.follow(tick, tick, clk=1, le_clocks=0)
        return self._modes.mode

    def finish(self, end: int, oe: "int | None", lit: bool) -> None:
        """The data ends at tick `end`, with OE at that level. Unless `lit`, it was never low."""
        self._judge_the_rest(end, oe, lit)
        if not self.record.bus_moved:
            self.report(causes.NO_DATA, self._origin, end)
        stayed_dark = self.record.latched_on and not self.record.oe_was_low
        if stayed_dark and not self._board.own_memory:
            self.report(causes.OE_NEVER_LOW, end, end)
        self._end_group()

    def break_off(self, end: int, oe: "int | None", lit: bool) -> None:
        """As `finish`, at a gap in the data. A new chain goes on after it with the same record."""
        self._judge_the_rest(end, oe, lit)
        self._end_group()

    def _judge_the_rest(self, end: int, oe: "int | None", lit: bool) -> None:
        bus = self._bus
        if self._le:
            self._le_fell(end, oe, data_ended=True)
        bus.finish(end, self.burst, self._shifting.length.bits)
        self._shifting.finish(bus.pulse, le_pulsed=bus.last.was_seen_to_rise())
        moved = self.burst.count > 0 or not bus.pulse.first
        self.record.add_end(moved, lit, self._modes.mode)

    # What may be asked

    @property
    def burst(self) -> Burst:
        """The clocks since the last latch."""
        return self._shifting.register.burst

    def sure_latch(self) -> "Latch | None":
        """The latch whose LE is still high, if nothing so far puts its words in doubt."""
        latch = self._latch
        if latch and latch.certain and not evidence.of_latching(self._bus.pulse):
            return latch
        return None

    def held_events(self) -> "list[Event]":
        """Those that have been made, and cannot be taken yet."""
        return self._out.group

    def unknown_periods(self) -> int:
        """Clock periods of so many ticks or more can tell nothing new about the sampling."""
        return self._bus.sampling.unknown_periods()

    def measured(self) -> Measured:
        return self._shifting.measured(self._bus.le_spikes.balance)

    # Passing over latches in bulk

    def state(self) -> object:
        """All that bears on how the next latch is judged, less bits and ticks; ask between latches.

        In equal states, latches of one shape give the same events and lead to the same state.
        It is None while the chain has to see every latch.
        """
        if self._le or self._bus.pulse.first or self._out.warnings:
            return None
        modes = self._modes.state() if self.settings.chip.detects else ()
        shifting = self._shifting.state()
        if modes is None or shifting is None:
            return None
        return modes, shifting, self._bus.state(), self.record.state(), self._out.said()

    def listens(self) -> bool:
        """Whether a burst's very bits are part of its shape, as SDO's delay is being learnt."""
        return self._shifting.finder.listens()

    def horizon(self) -> int:
        """Spans to or from an edge of LE are all alike if they have so many ticks or more."""
        return self._bus.horizon()

    def shortest_train(self, clocks: int) -> int:
        """The fewest ticks from a burst's first clock to its last that break no limit."""
        return self._bus.mean_period.shortest_train(clocks)

    def bits_kept(self) -> int:
        """How many of the latest bits `skip` needs."""
        return self._shifting.bits_kept()

    def most_skipped(self) -> int:
        """The most clocks that may be passed over now."""
        return self._shifting.finder.most_skipped()

    def skip(self, clocks: int, rose: int, fell: int, sdi: str, sdo: str, burst: Burst) -> None:
        """Pass over latches that lead back to this state, and whose bits end in these.

        The last one's LE `rose` and `fell` at those ticks, and `burst` has the clocks since it
        latched. The events of the next few latches may still be about those before the skip, and
        are to be dropped.
        """
        self._shifting.skip(clocks, sdi, sdo, burst)
        self._bus.skip_to(rose, fell)


def _applies(limit: Limit, view: View, board: Board) -> bool:
    if board.own_memory and limit.measure == Measure.OE_LOW:  # its OE is a clock
        return False
    return not view.measures or limit.measure in view.measures
