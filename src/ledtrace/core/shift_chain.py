"""The chip layer of the CLK/SDI/LE bus: from a link layer's segments to events."""

from collections.abc import Callable, Sequence

from .burst import Burst, last_bits, split_words
from .chain import Chain
from .chips import ASSUMED_COMMANDS, MAX_BITS
from .currents import rext_current, sm16237_gain
from .errors import LedtraceError
from .events import Latch, Readback
from .length import Length
from .modes import Modes
from .monitor import LedTest, Monitor
from .settings import ShiftSettings
from .shift_link import COARSE_PERIOD
from .timing import FOREVER, LONG_AGO, Timebase
from .wording import hex_words, plural

_OE = {0: "low", 1: "high", None: None}
_SHOWN_WORDS = 16
_TIE = (
    "CLK rose in the same sample as an edge of {}, so their order is unknown; {}. "
    "Sample faster, or move the edges apart"
)
_TIES = {
    "sdi-tie": _TIE.format("SDI", "SDI's new value is taken"),
    "le-tie": _TIE.format("LE", "CLK is taken to be first"),
}


def drives_outputs(latch: Latch) -> bool:
    """False where the user's options say that a latch's words go to a register instead."""
    return not latch.gain_percent and latch.assumed_command in (None, "latch")


class Sight:
    """What a front end can and cannot see, where that is less than all of the signal.

    `measures` are the timing measures that it sees, `doubts` go with every fault, and `align`
    is given (read, expected) to return the true readback, or "" if there is none.
    """

    def __init__(
        self, measures: "Sequence[str]", doubts: "list[str]", align: "Callable[[str, str], str]"
    ) -> None:
        self.measures = measures
        self.doubts = doubts
        self.align = align


class ShiftChain(Chain):
    """A chain of like chips, from tick `origin`, where CLK and LE have the given levels.

    An `eager` chain gives each event as soon as it is known, for hosts that never say that data
    has ended. The events are the same, but only otherwise are they in order of their start.
    """

    def __init__(
        self,
        settings: ShiftSettings,
        timebase: "Timebase | None",
        origin: int,
        clk: int,
        le: int,
        eager: bool = False,
        sight: "Sight | None" = None,
    ) -> None:
        chip = settings.chip
        limits = [limit for limit in chip.limits if not sight or limit.measure in sight.measures]
        super().__init__(limits, timebase)
        self.settings = settings
        self.length = Length(settings.chips, settings.width, self.warn)
        self.modes = Modes(settings.mode, clk, self.warn)
        self.burst = Burst()
        self.latch = None  # type: Latch | None
        self.lit = False
        self._monitor = Monitor(settings.width, self.warn)
        self._eager = eager
        self._sight = sight
        self._detects = chip.detects
        self._transparent = chip.transparent
        self._slack = timebase.slack if timebase else 1
        self._coarse_at = FOREVER
        self._beats = self._told_coarse = False
        checked = {limit.measure for limit in limits if timebase and limit.checkable(timebase)}
        self._times_le = bool(checked & {"le-high", "mode-setup", "detection"})
        self._times_trains = any(
            timebase and timebase.ticks(limit.min_ns) > COARSE_PERIOD * self._slack
            for limit in limits
            if limit.measure == "clk-period"
        )
        self._origin = origin
        self._first = True  # no latch yet, so the capture's start may have cut the burst
        self._history = ""  # the latest bits shifted before this burst, as they were sent
        self._shifted = 0
        self._probed = self._read = self._any_on = False
        self._ties = set()  # type: set[str]
        self._le = le
        self._le_clocks = self._clk_at_rise = 0
        self._rose = self._fell = self._last_clock = LONG_AGO
        self._test = None  # type: LedTest | None
        self._current = rext_current(chip, settings.rext) if settings.rext else None
        self._extras = bool(
            settings.rext or settings.assume_commands or settings.gain_clocks is not None
        )
        if settings.rext and chip.currents and self._current is None:
            message = "Rext of {:g} ohms is outside the datasheet's table ({:.0f} to {:.0f} ohms)"
            message = message.format(settings.rext, chip.currents[-1][0], chip.currents[0][0])
            self.warn("current-range", origin, origin, message + ", so no current is given")

    def feed(
        self,
        times: "Sequence[int]",
        sdi: str,
        sdo: str,
        spans: "dict[tuple[str, int], list[int]] | None",
        edge: "int | None",
        clk: int,
        oe: "int | None",
        lit: bool,
    ) -> None:
        """Take one segment, as `shift_link` describes it."""
        self.lit = lit
        if spans:
            self._take_spans(spans)
        if sdi:
            if self._times_le:
                self._time_clocks(times)
            if self._le:
                self._le_clocks += len(sdi)
            if not (self._le and self._detects):
                burst = self.burst
                burst.add(times, sdi, sdo)
                if burst.count > MAX_BITS:
                    raise LedtraceError(
                        "more than {:,} clocks without a latch: is LE the right channel?".format(
                            MAX_BITS
                        )
                    )
                if sdo:
                    self._probed = True
                    if self.length.settled and burst.count >= self.length.bits and not self._read:
                        self._read_back()
        if edge is None:
            return
        if self._le:
            self._le_fell(edge, oe)
            self._end_group()
            return
        self._le = 1
        self._rose = edge
        self._clk_at_rise = clk
        if self._times_le:
            self.judge.span("le-setup", self._last_clock, edge - self._last_clock)
            if clk:
                self.judge.span("mode-setup", self._last_clock, edge - self._last_clock)
        if not self._transparent:
            self._latch(edge, oe)

    def lose(self, doubt: str = "") -> None:
        """Some clocks went unseen: the register is unknown, and with a `doubt`, the mode too."""
        self._history = ""
        self._monitor.tests.clear()
        self._monitor.waiting = []
        self.modes.doubt = self.modes.doubt or doubt

    def finish(self, end: int, oe: "int | None") -> None:
        """The data ends at tick `end`, with OE at that level."""
        if self._le:
            self._le_fell(end, oe, seen=False)
        burst = self.burst
        if burst.count:
            if not self._read:
                self.length.learn_unlatched(burst.count)
                self._read_back()
            self._time_train(burst)
            self._warn_unlatched(burst)
        elif self._first and self._rose < 0 and not self._le_clocks:
            message = "CLK never rose and LE never pulsed: check the probes and the channel roles"
            self.warn("no-data", self._origin, end, message)
        if self._any_on and not self.lit:
            message = (
                "outputs were latched on, but OE was high for the whole capture, so every LED "
                "stayed dark and none was tested. OE is active low"
            )
            self.warn("oe-never-low", end, end, message)
        self._monitor.waiting = []
        self._end_group()

    def _end_group(self) -> None:
        if self._beats and self._coarse_at < FOREVER and not self._told_coarse:
            self._warn_coarse()
        self._gather_warnings()
        if not self._monitor.waiting:
            self._release()

    def _take_spans(self, spans: "dict[tuple[str, int], list[int]]") -> None:
        for (measure, length), (start, count) in spans.items():
            if measure in _TIES:
                self._ties.add(measure)
                self.warn("ambiguous-edge", start, start + 1, _TIES[measure], count)
            elif measure == "detection":
                self._time_test(length)
            else:
                self.judge.span(measure, start, length, count)
                if measure == "clk-period" and length <= COARSE_PERIOD * self._slack:
                    self._coarse_at = min(self._coarse_at, start)
                elif measure == "clk-period" and length <= (COARSE_PERIOD + 1) * self._slack:
                    self._beats = True

    def _warn_coarse(self) -> None:
        """Periods of both two and three samples: the clock beats against the sampling."""
        self._told_coarse = True
        start = self._coarse_at
        message = (
            "clock periods took only two or three samples, so clocks may have been lost: sample "
            "at four times the clock rate or more, or look for ringing on CLK"
        )
        self.warn("sample-rate", start, start + COARSE_PERIOD * self._slack, message)

    def _time_clocks(self, times: "Sequence[int]") -> None:
        first = int(times[0])
        if self._last_clock <= self._rose:  # the first clock since LE rose
            if self._le and not self._clk_at_rise:
                self.judge.span("mode-setup", self._rose, first - self._rose)
        if not self._le and self._last_clock <= self._fell:
            self.judge.span("le-hold", self._fell, first - self._fell)
            self._time_test(first - self._rose)
        self._last_clock = int(times[-1])

    def _time_test(self, length: int) -> None:
        """Assumed: a test needs its time from LE's rise until OE rises or data is shifted."""
        doubt = "the test was given less than the datasheet's detection time"
        if self._test and self.judge.span("detection", self._rose, length):
            if doubt not in self._test.doubts:
                self._test.doubts.append(doubt)

    def _time_train(self, burst: Burst) -> None:
        if self._times_trains and burst.count > 2:
            start, periods = burst.tick(0), burst.count - 1
            self.judge.train("clk-period", start, burst.tick(periods) - start, periods)

    def _latch(self, tick: int, oe: "int | None") -> None:
        burst, length = self.burst, self.length
        clocks, before, first = burst.count, length.bits, self._first
        self._monitor.coarse = self._coarse_at < FOREVER
        if self._probed and length.settled and not self._read:
            self._read_back(latched=True)
        if clocks != before or not length.settled:
            cause = ""
            if self._transparent and self._le_clocks == clocks:
                cause = "LE was high for all of them, so this may be a command with no data"
            elif self._monitor.coarse:
                cause = "the sample rate is low enough to lose clocks, or LE came in mid-word"
            length.learn(burst, tick, self._origin if first else None, cause)
        if self._probed and not self._read:
            self._read_back(latched=True)
        if self._times_trains:
            self._time_train(burst)
        size = length.bits
        if clocks == size == before:
            register = self._history = "".join(burst.sdi)
        else:
            self._history = (self._history + "".join(burst.sdi))[-max(size, before, clocks) :]
            register = last_bits(self._history, size)
        self._shifted += clocks
        self.burst = Burst()
        self._first = self._read = False
        self._any_on = self._any_on or "1" in register
        self.latch = Latch(self._rose, split_words(register, self.settings.width), clocks, _OE[oe])
        if self._detects:
            may_wait = self._probed and not self._sight
            self._monitor.latched(self.latch, register, self._shifted - size, may_wait)
            self._test = None if oe else LedTest(self._shifted, "", clocks, first)

    def _le_fell(self, tick: int, oe: "int | None", seen: bool = True) -> None:
        if self._transparent:
            if self._rose >= 0:
                self._latch(tick, oe)
            else:  # a pulse older than the capture gives no latch, but its clocks did shift
                self._history = "".join(self.burst.sdi)
                self.burst = Burst()
                self._read = False
        if self._rose < 0 and (self._transparent or self._detects):
            self._first = False
        latch, self.latch = self.latch, None
        if latch:
            latch.end = tick
            latch.le_clocks = self._le_clocks
            if self._extras:
                self._add_extras(latch)
            self._group.append(latch)
        if self._times_le and seen:
            self.judge.span("le-high", self._rose, tick - self._rose)
        if self._detects:
            self._switch_and_test(latch, tick)
        self._le = self._le_clocks = 0
        self._fell = tick

    def _switch_and_test(self, latch: "Latch | None", tick: int) -> None:
        start = max(self._rose, self._origin)
        tie = "le-tie" in self._ties
        switch = self.modes.pulse(start, tick, self._clk_at_rise, self._le_clocks, tie)
        if switch:
            self._group.append(switch)
        if latch and self._test:
            doubts = self._test.doubts
            if latch.oe is None and not self._sight:
                doubts.append("OE was not probed, and is assumed low at the latch")
            if switch:
                doubts.append(
                    "the tested latch was itself the mode switch; the new mode is assumed"
                )
            if self.modes.doubt:
                doubts.append(self.modes.doubt)
            if "sdi-tie" in self._ties:
                doubts.append("SDI moved in the same sample as CLK, so a written bit is in doubt")
            self._test.mode = self.modes.mode
            self._test = self._monitor.add_test(self._test)
            self._test.doubts += [doubt for doubt in doubts if doubt not in self._test.doubts]
        self._ties.clear()

    def _read_back(self, latched: bool = False) -> None:
        self._read = True
        burst, size = self.burst, self.length.bits
        read = "".join(burst.sdo)[:size]
        expected = last_bits(self._history, size)
        if self._sight and read:
            read = self._sight.align(read, expected)
        if not read:
            return
        first = self._shifted - size
        detection = None if self._first and self._detects else self._monitor.tested(first) > 0
        # A burst cut by the capture's start ends with chip 0; any other starts with the last chip.
        bits = read.rjust(size, "?") if self._first and latched else read.ljust(size, "?")
        start, end = burst.span(0, len(read))
        self._group.append(Readback(start, end, split_words(bits, self.settings.width), detection))
        doubts = list(self._sight.doubts) if self._sight else []
        if not self.length.known:
            doubts.append("no burst was a whole number of chips, so the chain length is a guess")
        if latched and len(read) < size and self._monitor.coarse:
            doubts.append("the readback is short, and the sample rate low enough to lose clocks")
        self._group += self._monitor.compare(burst, read, expected, first, doubts)
        if self._eager:
            self._release()

    def _add_extras(self, latch: Latch) -> None:
        settings = self.settings
        if settings.assume_commands and latch.le_clocks in ASSUMED_COMMANDS:
            latch.assumed_command = ASSUMED_COMMANDS[latch.le_clocks]
        if self._current is not None:
            latch.current_ma = [self._current] * len(latch.words)
        if latch.le_clocks == settings.gain_clocks:
            bit = settings.gain_bit or 0
            gains = [None if word is None else sm16237_gain(word >> bit) for word in latch.words]
            latch.gain_percent = [gain and round(100 * gain, 2) for gain in gains]
            if settings.rext:
                scale = settings.chip.gain_scale / settings.rext
                latch.current_ma = [gain and round(gain * scale, 2) for gain in gains]

    def _warn_unlatched(self, burst: Burst) -> None:
        width = self.settings.width
        bits = "".join(burst.sdi)[: _SHOWN_WORDS * width]
        whole = len(bits) - len(bits) % width
        shown = [hex_words(split_words(bits[:whole], width)[::-1], width)] if whole else []
        shown += ["0b" + bits[whole:]] if whole < len(bits) else []
        shown += ["..."] if len(bits) < burst.count else []
        message = (
            "the capture ends with {} and no latch after them{}; in the order sent: {}".format(
                plural(burst.count, "clock"),
                " (LE never pulsed: check its probe)" if self._rose < 0 else "",
                " ".join(shown),
            )
        )
        start, end = burst.span(0, burst.count)
        self.warn("cut-off", start, end, message)
