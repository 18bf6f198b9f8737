"""What the wires did around each latch, held against the bus's rules and gathered as a Pulse."""

from collections.abc import Sequence

from ..chips import ShiftChip
from ..outbox import Outbox
from ..timing import LONG_AGO, Limit, Spans, Timebase
from ..wording import plural
from .burst import Burst
from .length import ChainLength
from .mistakes import EarlyLatch, Spikes, SpiMode, ghosting
from .pulse import Pulse
from .record import ShiftRecord
from .timing import ShiftTiming
from .view import View

_TIE = (
    "CLK rose in the same sample as an edge of {}, so their order is unknown; {}. "
    "Sample faster, or move the edges apart"
)
_TIES = {
    "sdi-tie": _TIE.format("SDI", "SDI's new value is taken"),
    "le-tie": _TIE.format("LE", "CLK is taken to be first"),
}
_LOST_CLOCKS = "the sample rate is low enough to lose clocks, or LE came in mid-word"
_LOST_LATCHES = "LE's pulses are so short that some may fall between samples; sample faster"
# How a `bit-count` message ends if it blames the analyzer, and not the firmware.
SAMPLING_CAUSES = (_LOST_CLOCKS, _LOST_LATCHES)
_OUT_OF_STEP = 3  # times the usual gap: senders do not pause for so long inside a byte
_OF_THE_TEST = ("detection", "row-tie", "oe-tie")
_MARKED = ("sdi-tie", "sdi-late", "le-tie", "fall-tie") + _OF_THE_TEST


class BusWatch:
    """`pulse` is the one in hand: from the end of the last LE pulse to the end of the next."""

    def __init__(
        self,
        chip: ShiftChip,
        limits: "Sequence[Limit]",
        timebase: "Timebase | None",
        origin: int,
        view: View,
        out: Outbox,
    ) -> None:
        self.pulse, self._last = Pulse(), Pulse()
        self.pulse.first = True
        self.timing = ShiftTiming(out, limits, timebase, view.sees_rate)
        self.spikes = Spikes(out.warn, timebase)
        self._early = EarlyLatch(out.warn, 2 if chip.detects else 1)
        self._spi_mode = SpiMode(out.warn, timebase)
        self._chip, self._timebase, self._origin, self._out = chip, timebase, origin, out
        self._sees_le = not view.measures
        self._showing = "?"
        self._any_on = False
        self._first_wait = 0  # the longest for a clock, in a cut burst of under a byte

    def spans(self, spans: Spans) -> None:
        """Take what the link reported."""
        for (measure, length), (start, count) in spans.items():
            if measure in _MARKED:
                after_pulse = measure in _OF_THE_TEST and length and self.pulse.rose < 0
                (self._last if after_pulse else self.pulse).marks |= {measure}
            if measure in _TIES:
                self._out.warn("ambiguous-edge", start, start + 1, _TIES[measure], count)
            if measure in ("sdi-tie", "sdi-late"):
                self._spi_mode.add(start, length, count)
            elif measure == "clk-spike":
                self.spikes.on_clk.append((start, length, count))
            elif measure == "ghost" and self._showing.strip("0"):
                message = ghosting(self._timebase, length)
                self._out.warn("ghosting", start, start + length, message, count)
            else:
                self.timing.span(measure, start, length, count)

    def clocks(self, times: "Sequence[int]", le: int) -> None:
        if le:
            self.pulse.le_clocks += len(times)
        if self.timing.at_latch:
            self.timing.clocks(times[0], times[-1], le)
        if self._early.burst:
            self._early.clocks(times)

    def le_rose(self, tick: int, clk: int, bits: int) -> None:
        self.pulse.rose, self.pulse.clk = tick, clk
        self.timing.le_rose(tick, clk)
        if self._early.is_due:
            self._early.judge(tick, bits)

    def le_fell(self, tick: int, ended: bool) -> None:
        """Unless the data has `ended` with LE still high."""
        pulse, last, chip = self.pulse, self._last, self._chip
        pulse.fell = tick
        if self.spikes.on_clk:
            self.spikes.judge_clk(Burst(), pulse)
        self.timing.le_fell(tick, ended)
        if self._sees_le and pulse.rose >= 0 and not ended:
            self.spikes.judge_le(pulse, last.fell)
        self._last, self.pulse = pulse, Pulse()
        if pulse.rose < 0 and not (chip.transparent or chip.detects):  # its burst goes on
            self.pulse.first, self.pulse.marks = True, pulse.marks
        elif pulse.le_clocks and not (chip.transparent or chip.detects):
            self.pulse.marks = pulse.marks & {"sdi-tie", "sdi-late", "clk-spike"}

    def shows(self, bits: str) -> None:
        self._showing = bits
        self._any_on = self._any_on or "1" in bits

    def is_command(self, burst: Burst, length: ChainLength) -> bool:
        """On chips that count the clocks under LE, less than a word with them carries no data."""
        under, clocks = self.pulse.le_clocks, burst.count
        brief = 0 < under and clocks - under < 8 and clocks < 2 * length.width
        return self._chip.transparent and brief and clocks != length.bits

    def may_be_cut(self, burst: Burst) -> bool:
        """Whether the capture starts too soon before a first burst to show that it is whole."""
        return burst.tick(0) - self._origin <= 2 * burst.longest_gap() or burst.count <= 8

    def began_with_strays(self, burst: Burst) -> bool:
        """Whether the few clocks of a cut burst came far more slowly than those of the next."""
        return self._first_wait > _OUT_OF_STEP * burst.usual_gap()

    def lost_clocks(self, burst: Burst, length: ChainLength) -> bool:
        explained = burst.count in (0, length.bits) or self.pulse.cut
        return self.timing.coarse and not (explained or self.is_command(burst, length))

    def judge_clocks(self, burst: Burst) -> None:
        """The clocks so far, whether or not a latch follows."""
        if self.spikes.on_clk:
            self.spikes.judge_clk(burst, self.pulse)
        if self._spi_mode.edges:
            self.pulse.sdi_on_rise |= self._spi_mode.judge(burst)

    def judge_burst(self, burst: Burst, length: ChainLength, tick: int) -> None:
        """The burst is latched at `tick`."""
        pulse = self.pulse
        pulse.clocks = clocks = burst.count
        self.judge_clocks(burst)
        if self.timing.train_ns:
            self.timing.train(burst)
        if self._sees_le and not self._chip.transparent:
            self._early.burst = burst
        if not clocks or (clocks == length.bits and length.known):
            return
        start, ragged = burst.tick(0), clocks % length.byte != 0
        # Senders pause between bytes, so a long rest shows that a ragged burst is all there.
        rested = ragged and clocks > 1 and start - self._origin > 8 * burst.longest_gap()
        pulse.cut = pulse.first and clocks < length.bits and not rested
        pulse.ragged = ragged and not pulse.cut
        cause = self._cause(clocks, length)
        if pulse.cut:
            if clocks < 8:
                self._first_wait = max(start - self._origin, burst.longest_gap())
            message = "the capture holds only {} before its first latch; earlier bits are unknown"
            self._out.warn("cut-off", start, tick, message.format(plural(clocks, "clock")))
        elif clocks > length.bits and not (ragged or cause):
            self._out.warn_once("bit-count", start, tick, length.surplus(clocks), harmless=True)
        elif not self.is_command(burst, length):
            self._out.warn("bit-count", start, tick, length.misfit(clocks, cause))

    def _cause(self, clocks: int, length: ChainLength) -> str:
        if self.timing.coarse:
            return _LOST_CLOCKS
        short, long = self.spikes.widths
        if short > long and length.bits and clocks % length.bits == 0:
            return _LOST_LATCHES
        return ""

    def is_steady(self) -> bool:
        pulse = self.pulse
        return not (
            pulse.first
            or pulse.marks
            or self._last.marks
            or self._out.warnings
            or self.spikes.on_clk
        )

    def pass_over(self, lit: bool, long_pulses: int) -> None:
        self.spikes.widths[1] += long_pulses
        self._any_on = self._any_on or lit
        self._early.judge(LONG_AGO, 0)
        self.timing.tested = None

    def finish(
        self, end: int, burst: Burst, length: ChainLength, record: ShiftRecord, last: bool
    ) -> None:
        """`burst` has no latch after it. Unless this is the `last` of the data, more follows."""
        warn, pulsed = self._out.warn, self._last.rose >= 0
        self._early.judge(end, length.bits)
        record.bus_moved |= bool(burst.count or pulsed or not self.pulse.first)
        record.latched_on |= self._any_on
        if burst.count:
            self.timing.train(burst)
            message = "the capture ends with {} and no latch after them{}; in the order sent: {}"
            hint = "" if pulsed else " (LE never pulsed: check its probe)"
            message = message.format(plural(burst.count, "clock"), hint, burst.text(length.width))
            start, stop = burst.span(0, burst.count)
            warn("cut-off", start, stop, message)
        elif last and not record.bus_moved:
            message = "CLK never rose and LE never pulsed: check the probes and the channel roles"
            warn("no-data", self._origin, end, message)
        if last and record.latched_on and not record.oe_was_low:
            message = (
                "outputs were latched on, but OE was high for the whole capture, so every LED "
                "stayed dark and none was tested. OE is active low; if the board inverts it, give "
                "--negate oe"
            )
            warn("oe-never-low", end, end, message)
        self.timing.warn_if_coarse()
