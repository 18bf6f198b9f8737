"""The chip layer of the CLK/SDI/LE bus: from a link layer's clocks and LE edges to events."""

from collections import namedtuple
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
from . import echo, evidence, register
from .bits import split_words
from .burst import Burst
from .bus import BusWatch
from .counts import Counts
from .currents import Currents
from .faults import Faults
from .led_test import LedTest
from .length import LengthFinder, least_sent
from .link import Sink
from .modes import Modes
from .padding import Padding
from .pulse import Mark, Pulse
from .readback import Readbacks
from .record import ShiftRecord
from .register import Register
from .stale import StaleLatches
from .view import PLAIN_BOARD, Board, View

# What one chain found in a capture's opening, to hold for another from its first latch on: the
# `length` and all that was `learnt` of it, whether bursts are `padded`, how long LE's pulses are,
# whether SDO moves at all, and the (row, mode, chip) of each chip on which no output ever works.
Measured = namedtuple("Measured", "length learnt padded le_balance sdo_levels dead_chips")
_UNMEASURED = Measured(
    length=None, learnt=None, padded=False, le_balance=None, sdo_levels="", dead_chips=()
)

_OE_TEXT = {0: "low", 1: "high", None: None}
_BYTE = 8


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
        chip, width = settings.chip, settings.width
        view = view or View()
        measured = measured or _UNMEASURED
        self.settings = settings
        self.record = record or ShiftRecord(width)
        if chip.detects:  # whatever its signals resemble, the user has named a plain chip
            board = board._replace(own_memory=False)
        self.limits = [limit for limit in chip.limits if _applies(limit, view, board)]
        out = Outbox(Judge(self.limits, timebase))
        self.take, self.report, self.warnings_so_far = out.take, out.report, out.warnings_so_far
        self.warn = out.warn  # COMPAT

        self._bus = BusWatch(chip, self.limits, timebase, view, board, out, measured.le_balance)
        self._finder = LengthFinder(width, settings.chips, measured.learnt)
        self._counts = Counts(chip, width, board, origin, out)
        self._padding = Padding(width, found=measured.padded or board.own_memory)
        self._register = Register()
        self._stale = StaleLatches(self._register, width)
        self._faults = Faults(self._register, self.record, settings.unused, measured.dead_chips)
        self._readbacks = Readbacks(
            self._register, self.record, self._faults, self._stale, view, chip.detects, out
        )
        self._modes = Modes(self.record.mode_at_gap or settings.mode, origin, clk, out)
        self._currents = Currents(settings, origin, out)

        self._chip, self._origin, self._view, self._out = chip, origin, view, out
        self._own_memory = board.own_memory
        self._le = le
        self._has_rows = False
        self._row_shown = None  # type: int | None
        self._latch = None  # type: Latch | None  # while LE is high

        self.record.add_length(self._finder.length)
        self.record.add_sdo_levels(measured.sdo_levels)
        if self.record.mode_at_gap:
            self._modes.distrust(doubts.MODE_AFTER_GAP)

    # What a link layer tells

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        if spans:
            self._bus.spans(spans)
        if not sdi:
            return
        self._bus.clocks(times, self._le)
        if self._le and self._chip.detects:
            return
        burst = self._register.burst
        burst.add(times, sdi, sdo)
        if burst.count > MAX_BITS:
            message = "more than {:,} clocks without a latch: is LE the right channel?"
            raise LedtraceError(message.format(MAX_BITS))

    def address(self, row: "int | None", shown: "int | None") -> None:
        self._bus.address(row)
        self._has_rows = True
        self._row_shown = shown

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        if self._le:
            self._le_fell(tick, oe, data_ended=False)
            self._end_group()
        else:
            self._le_rose(tick, clk, oe)

    # What a host may have to tell

    def pause(self) -> None:
        """The clock rests. For hosts that may never say that data has ended, a readback that is
        whole so far is judged now, and not at the next latch."""
        burst, length = self._register.burst, self._finder.length
        is_whole = burst.count >= length.tap and burst.count % least_sent(self.settings.width) == 0
        if length.settled and is_whole and burst.sdo and not self._readbacks.judged:
            self._bus.judge_clocks(burst)
            self._read_unlatched()
            self._out.release()

    def lose(self) -> None:
        """Some clocks went unseen, so the register is unknown."""
        self._register.lose()
        self._finder.lose()
        self._stale.give_up()

    def unseen_switch(self, tick: int) -> str:
        """An LE pulse that the host did not show began with CLK high. Return the new mode."""
        self._modes.follow(tick, tick, clk=1, le_clocks=0)
        return self._modes.mode

    def break_off(self, end: int, oe: "int | None", lit: bool) -> None:
        """As `finish`, at a gap in the data. A new chain goes on after it with the same record."""
        self._judge_the_rest(end, oe, lit)
        self._end_group()

    def finish(self, end: int, oe: "int | None", lit: bool) -> None:
        """The data ends at tick `end`, with OE at that level. Unless `lit`, it was never low."""
        self._judge_the_rest(end, oe, lit)
        if not self.record.bus_moved:
            self.report(causes.NO_DATA, self._origin, end)
        stayed_dark = self.record.latched_on and not self.record.oe_was_low
        if stayed_dark and not self._own_memory:
            self.report(causes.OE_NEVER_LOW, end, end)
        self._end_group()

    # What may be asked

    @property
    def burst(self) -> Burst:
        """The clocks since the last latch."""
        return self._register.burst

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
        return Measured(
            length=self._finder.length,
            learnt=self._finder.learnt(),
            padded=self._padding.found,
            le_balance=self._bus.le_spikes.balance,
            sdo_levels="".join(sorted(self.record.sdo_levels)),
            dead_chips=frozenset(x for x in self._faults.alike if not self.record.works(*x)),
        )

    # One burst and its LE pulse, step by step

    def _le_rose(self, tick: int, clk: int, oe: "int | None") -> None:
        self._le = 1
        self._bus.le_rose(tick, clk, self._finder.length.bits)
        if not self._chip.transparent:
            self._latch_burst(tick, oe)

    def _latch_burst(self, tick: int, oe: "int | None") -> None:
        burst, pulse = self._register.burst, self._bus.pulse
        self._bus.judge_latched(burst)
        self._count(burst, pulse)
        self._listen()
        length = self._finder.length
        is_plain = burst.count == length.bits and length.known
        if burst.count and not is_plain:
            short_le = self._bus.le_spikes.mostly_short()
            self._counts.judge(self._register, pulse, self._bus.last, tick, length, short_le)

        # A miscount spoils this burst's readback too. Misread bits come out only in the next.
        until = self._register.shifted + burst.count
        is_plain = is_plain and not pulse.marks
        if not is_plain:
            self._register.miscounted.add(until, evidence.of_count(pulse, length))
        self._read(latched=True)
        if not is_plain:
            is_command = self._counts.is_command(pulse, length)
            self._register.misread.add(until, evidence.of_bits(pulse, length, is_command))
        if not self._view.sees_end:
            self._release()

        self._end_burst(length.bits)
        self._latch = self._new_latch(pulse, length.bits, oe)

    def _count(self, burst: Burst, pulse: Pulse) -> None:
        if not self._chip.detects and self._padding.is_in(burst, pulse):
            pulse.mark(Mark.PADDED)
        if not self._counts.is_command(pulse, self._finder.length):
            may_be_cut = pulse.first and self._counts.may_be_cut(burst)
            self._finder.count(burst.count, may_be_cut, self._padding.found)

    def _listen(self) -> None:
        burst = self._register.burst
        self._finder.listen(burst.sdi, burst.sdo)
        self.record.add_length(self._finder.length)

    def _read(self, latched: bool) -> None:
        register = self._register
        if 0 < register.shifted < _BYTE and self._counts.began_with_strays(register.burst):
            register.misread.add(register.shifted, [doubts.STRAY_CLOCKS])
            self._modes.distrust(doubts.MODE_STRAYS)  # a switch may fall between two samples
        self._readbacks.judge(self._bus.pulse, self._finder.length, latched)

    def _end_burst(self, chain_bits: int) -> None:
        self._finder.advance(self._register.burst.count)
        self._register.end_burst(chain_bits)

    def _new_latch(self, pulse: Pulse, chain_bits: int, oe: "int | None") -> Latch:
        bits = self._register.bits(chain_bits)
        latch = Latch(
            pulse.rose, split_words(bits, self.settings.width), pulse.clocks, _OE_TEXT[oe]
        )
        if self._has_rows:
            latch.row = self._row_shown
        latch.doubt(self._register.misread.of(self._register.shifted - chain_bits))
        if self._chip.detects:
            can_be_read = self._view.sees_oe and bool(self.record.sdo_levels)
            self._stale.check(latch, bits, can_be_read)
        self._bus.latched(bits, runs_test=self._chip.detects and not oe)
        self.record.add_latch(bits)
        return latch

    def _le_fell(self, tick: int, oe: "int | None", data_ended: bool) -> None:
        pulse = self._bus.pulse
        if self._chip.transparent and pulse.was_seen_to_rise():
            self._latch_burst(tick, oe)
        elif (
            self._chip.transparent
        ):  # a pulse older than the capture gives no latch, but it shifted
            self._listen()
            self._end_burst(self._register.burst.count)
        self._bus.le_fell(tick, data_ended)
        latch, self._latch = self._latch, None
        self._le = 0
        if latch:
            self._complete(latch, pulse)
        if self._chip.detects:
            self._switch_and_test(pulse, latch)

    def _complete(self, latch: Latch, pulse: Pulse) -> None:
        latch.end = pulse.fell
        latch.le_clocks = pulse.le_clocks
        missing = evidence.of_latching(pulse) if pulse.marks else []
        if missing:
            latch.doubt(missing)
            self._stale.give_up()  # no readback could make this one certain
        self._currents.add(latch)
        self._out.group.append(latch)

    def _switch_and_test(self, pulse: Pulse, latch: "Latch | None") -> None:
        modes, length = self._modes, self._finder.length
        switch = modes.see(pulse, length.bits)
        if switch:
            self._out.group.append(switch)
        if latch is None or latch.oe == "high":
            return
        mode_doubts = [doubts.TESTED_AT_SWITCH] if switch else []
        if modes.doubt:
            mode_doubts.append(modes.doubt)
        oe_unprobed = latch.oe is None and self._view.sees_oe
        test = LedTest(self._register.shifted, pulse, modes.mode, mode_doubts, oe_unprobed)
        self._register.add_test(test, max(length.bits, length.tap))

    def _end_group(self) -> None:
        self._out.end_group()
        self._release()

    def _release(self) -> None:
        if not self._stale.waiting:
            self._out.release()

    # Clocks with no latch after them

    def _judge_the_rest(self, end: int, oe: "int | None", lit: bool) -> None:
        if self._le:
            self._le_fell(end, oe, data_ended=True)
        burst = self._register.burst
        self._bus.finish(end, burst, self._finder.length.bits)
        if burst.count:
            self._read_unlatched()
            self._counts.report_unlatched(burst, le_pulsed=self._bus.last.was_seen_to_rise())
        self._stale.give_up()
        moved = burst.count > 0 or not self._bus.pulse.first
        self.record.add_end(moved, lit, self._modes.mode)

    def _read_unlatched(self) -> None:
        self._listen()
        until = self._register.shifted + self._register.burst.count
        self._register.miscounted.add(
            until, evidence.of_count(self._bus.pulse, self._finder.length)
        )
        self._read(latched=False)

    # Passing over latches in bulk

    def state(self) -> object:
        """All that bears on how the next latch is judged, less bits and ticks; ask between latches.

        In equal states, latches of one shape give the same events and lead to the same state.
        It is None while the chain has to see every latch.
        """
        modes = self._modes.state() if self._chip.detects else ()
        is_starting = self._bus.pulse.first or modes is None
        if is_starting or self._le or self._readbacks.judged or self._out.warnings:
            return None
        length = self._finder.length
        return (
            modes,
            self._bus.state(),
            self._finder.state(),
            self._padding.state(),
            self._register.state(max(length.bits, length.tap)),
            self._register.burst.count,
            self._stale.state(),
            self._readbacks.state(),
            self.record.latched_on,
            self.record.changes,
            self._out.said(),
        )

    def listens(self) -> bool:
        """Whether a burst's very bits are part of its shape, as SDO's delay is being learnt."""
        return self._finder.listens()

    def horizon(self) -> int:
        """Spans to or from an edge of LE are all alike if they have so many ticks or more."""
        return self._bus.horizon()

    def shortest_train(self, clocks: int) -> int:
        """The fewest ticks from a burst's first clock to its last that break no limit."""
        return self._bus.mean_period.shortest_train(clocks)

    def bits_kept(self) -> int:
        """How many of the latest bits `skip` needs."""
        length = self._finder.length
        chain_bits = max(length.bits, length.tap, length.usual)
        return max(register.bits_kept(chain_bits), echo.bits_kept(chain_bits))

    def most_skipped(self) -> int:
        """The most clocks that may be passed over now."""
        return self._finder.most_skipped()

    def skip(self, clocks: int, rose: int, fell: int, sdi: str, sdo: str, burst: Burst) -> None:
        """Pass over latches that lead back to this state, and whose bits end in these.

        The last one's LE `rose` and `fell` at those ticks, and `burst` has the clocks since it
        latched. The events of the next few latches may still be about those before the skip, and
        are to be dropped.
        """
        self._finder.skip(clocks, sdi, sdo)
        self._register.refill(sdi, burst)
        self._bus.skip_to(rose, fell)

    @property
    def length(self) -> object:  # COMPAT
        return self.record.length


def _applies(limit: Limit, view: View, board: Board) -> bool:
    if board.own_memory and limit.measure == Measure.OE_LOW:  # its OE is a clock
        return False
    return not view.measures or limit.measure in view.measures
