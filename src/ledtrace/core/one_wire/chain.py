"""The chip layer of the return-to-zero bus: from a link layer's bits and holds to frames."""

from collections.abc import Sequence

from ..chips import COARSEST_NS, GLITCH_NS, MAX_BITS, PAUSE_NS
from ..errors import LedtraceError
from ..events import DecodeWarning, Frame
from ..outbox import Outbox
from ..settings import OneWireSettings
from ..timing import Judge, Spans, Timebase
from ..wording import duration, frequency
from . import frames
from .layout import colours, gain_word
from .link import Sink, reset_ticks


class OneWireChain(Sink):
    """A chain of like chips, from tick `origin`.

    `anchored` says that a reset came before the frame in progress, `chips` is the chain's length
    as given or as the last well-formed frame had it, and `skipped` is how many bits of the last
    frame came before its first whole pixel.
    """

    def __init__(self, settings: OneWireSettings, timebase: Timebase, origin: int) -> None:
        self._out = Outbox(Judge(settings.chip.limits, timebase))
        self.take, self.warn = self._out.take, self._out.warn
        self.settings = settings
        self.anchored = False
        self.chips = settings.chips
        self.skipped = 0
        self._timebase = timebase
        self._reset = reset_ticks(timebase, settings.reset_ns)
        self._origin = self._start = self._end = origin
        self._pieces = []  # type: list[str]
        self._count = 0
        self._paused_before = self._paused = self._any_bits = False
        self._left_high = None  # type: tuple[int, int] | None
        self._rate_judged = False

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        if spans:
            self._take_spans(spans)
        if not bits:
            return
        if not self._count:
            self._start = times[0]
            self._paused_before = self._paused
            self._any_bits = True
        self._paused = False
        self._end = end
        self._pieces.append(bits)
        self._count += len(bits)
        if self._count > MAX_BITS:
            hints = [self._out.warnings.get(code) for code in ("long-low", "idle-high")]
            raise LedtraceError(
                "more than {:,} bits without a reset: {}".format(
                    MAX_BITS,
                    next((hint.message for hint in hints if hint), "is DIN the right channel?"),
                )
            )

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        self._paused = True
        if level:
            self._left_high = (start, end)
            if closed:
                self._warn_left_high()
        elif end - start >= self._reset:
            if self._count:
                self._close(True)
            self.anchored = True
        elif closed and self._count:
            message = (
                "the line was low for {}: too long for a bit (under {}) and too short for a reset "
                "({}), so the frame is taken to go on. An interrupt stalled the sender, or its "
                "reset time is for another chip"
            ).format(
                self._timebase.text(end - start),
                duration(PAUSE_NS),
                duration(self.settings.reset_ns),
            )
            self.warn("long-low", start, end, message)

    def finish(self, end: int) -> None:
        """The data ends at tick `end`."""
        self._warn_left_high()
        if self._count:
            self._close(False)
        elif not self._any_bits:
            message = "DIN carried no bit: check the probe and the channel"
            self.warn("no-data", self._origin, end, message)
        self._end_frame()

    def retime(self, timebase: Timebase) -> None:
        """The host has found that its samples are finer than they first seemed."""
        self._timebase = timebase
        self._out.judge.retime(timebase)

    def warnings_so_far(self) -> "list[DecodeWarning]":
        """Those that the frame in progress would get, whatever follows."""
        self._judge_rate()
        return sorted(self._out.warnings_so_far(), key=lambda warning: warning.start)

    def _judge_rate(self) -> None:
        # Not judged sooner, as a front end may learn the sample rate from the bits.
        timebase, origin = self._timebase, self._origin
        if not self._rate_judged and timebase.ns(timebase.slack) > COARSEST_NS:
            message = (
                "at {} a 0 and a 1 can look alike, so bits may be wrong: sample at {} or more"
            ).format(frequency(timebase.rate / timebase.slack), frequency(1e9 / COARSEST_NS))
            warning = DecodeWarning(origin, origin + 1, "sample-rate", message)
            self._out.warnings[warning.code] = warning

    def _end_frame(self) -> None:
        self._judge_rate()
        self._rate_judged = True
        self._out.end_group()
        self._out.release()

    def _warn_left_high(self) -> None:
        if self._left_high:
            start, end = self._left_high
            self._left_high = None
            message = (
                "the line stayed high for {}, which is neither a bit nor a reset; it must idle "
                "low. If the signal is inverted, set the invert option"
            ).format(self._timebase.text(end - start))
            self.warn("idle-high", start, end, message)

    def _take_spans(self, spans: Spans) -> None:
        for (measure, length), (start, count) in spans.items():
            if measure == "glitch":
                message = (
                    "a pulse of {} was dropped, as any under {} is, though a chip may take it for "
                    "a bit. Look for ringing, crosstalk or a poor ground"
                ).format(self._timebase.text(length), duration(GLITCH_NS))
                self.warn("glitch", start, start + length, message, count)
            else:
                self._out.judge.span(measure, start, length, count)

    def _close(self, reset: bool) -> None:
        settings, count = self.settings, self._count
        bits = "".join(self._pieces)
        self._pieces = []
        self._count = 0
        self.skipped, has_gain, chips, warning = self._align(count, reset)
        self.chips = self.chips if chips is None else chips
        if warning:
            self.warn(warning[0], self._start, self._end, warning[1])
        body = count - self.skipped - (settings.gain_bits if has_gain else 0)
        body -= body % settings.pixel_bits
        pixels = colours(bits[self.skipped : self.skipped + body], settings)
        gain = current = None
        if has_gain:
            gain, current = gain_word(settings.chip, int(bits[-settings.gain_bits :], 2))
        first_chip = 0 if self.anchored else None
        if not self.anchored and settings.chips:
            if len(pixels) == settings.chips or (reset and len(pixels) < settings.chips):
                first_chip = settings.chips - len(pixels)
        complete = self.anchored and reset
        self._out.group.append(
            Frame(self._start, self._end, pixels, count, gain, current, complete, first_chip)
        )
        self._end_frame()

    def _align(self, count: int, reset: bool) -> frames.Alignment:
        if self.anchored and reset:
            return frames.align_whole(self.settings, count)
        if not self.anchored and (reset or (self._paused and not self._paused_before)):
            return frames.align_from_end(self.settings, count, self.chips)
        rested = self.anchored or self._paused_before
        return frames.align_unfinished(self.settings, count, self.chips, rested, self._paused)
