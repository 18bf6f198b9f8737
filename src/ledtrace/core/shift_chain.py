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
from .shift_timing import ShiftTiming
from .timing import FOREVER, LONG_AGO, Limit, Timebase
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

    `limits` are those that it can judge, `doubts` go with every fault, and `align` is given
    (read, expected) to return the true readback, or "" if there is none. Unless it `knows_rate`,
    its sample rate is only a lower bound.
    """

    def __init__(
        self,
        limits: "Sequence[Limit]",
        doubts: "list[str]",
        align: "Callable[[str, str], str]",
        knows_rate: bool,
    ) -> None:
        self.limits = limits
        self.doubts = doubts
        self.align = align
        self.knows_rate = knows_rate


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
        limits = sight.limits if sight else chip.limits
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
        self._timing = ShiftTiming(self.judge, limits, timebase, self.warn)
        self._origin = origin
        self._first = True  # no latch yet, so the capture's start may have cut the burst
        self._history = ""  # the latest bits shifted before this burst, as they were sent
        self._shifted = 0
        self._probed = self._read = self._any_on = False
        self._ties = set()  # type: set[str]
        self._le = le
        self._le_clocks = self._clk_at_rise = 0
        self._rose = LONG_AGO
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
            if self._timing.at_latch:
                self._timing.clocks(times[0], times[-1], self._le)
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
            if self._timing.at_latch:
                self._timing.le_fell(edge)
            self._le_fell(edge, oe)
            self._end_group()
            return
        self._le = 1
        self._rose = edge
        self._clk_at_rise = clk
        if self._timing.at_latch:
            self._timing.le_rose(edge, clk)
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
            self._le_fell(end, oe)
        burst = self.burst
        if burst.count:
            if not self._read:
                self.length.learn_unlatched(burst.count)
                self._read_back()
            if self._timing.in_trains:
                self._timing.train(burst)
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
        if self._timing.coarse_at < FOREVER and (not self._sight or self._sight.knows_rate):
            self._timing.warn_if_coarse()
        self._gather_warnings()
        if not self._monitor.waiting:
            self._release()

    def _take_spans(self, spans: "dict[tuple[str, int], list[int]]") -> None:
        for (measure, length), (start, count) in spans.items():
            if measure in _TIES:
                self._ties.add(measure)
                self.warn("ambiguous-edge", start, start + 1, _TIES[measure], count)
            else:
                self._timing.span(measure, start, length, count)

    def _latch(self, tick: int, oe: "int | None") -> None:
        burst, length = self.burst, self.length
        clocks, before, first = burst.count, length.bits, self._first
        self._monitor.coarse = self._timing.coarse_at < FOREVER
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
        if self._timing.in_trains:
            self._timing.train(burst)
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
            self._timing.test = None if oe else LedTest(self._shifted, "", clocks, first)

    def _le_fell(self, tick: int, oe: "int | None") -> None:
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
        if self._detects:
            self._switch_and_test(latch, tick)
        self._le = self._le_clocks = 0

    def _switch_and_test(self, latch: "Latch | None", tick: int) -> None:
        start = max(self._rose, self._origin)
        tie = "le-tie" in self._ties
        switch = self.modes.pulse(start, tick, self._clk_at_rise, self._le_clocks, tie)
        if switch:
            self._group.append(switch)
        test = self._timing.test
        if latch and test:
            doubts = test.doubts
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
            test.mode = self.modes.mode
            self._timing.test = self._monitor.add_test(test)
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
        if self._monitor.waiting:  # this readback settles them before anyone can take them
            self._release()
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
