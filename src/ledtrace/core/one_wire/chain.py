"""The chip layer of the return-to-zero bus: from a link layer's bits and holds to frames."""

from collections.abc import Sequence

from ..chips import COARSEST_NS, GLITCH_NS, MAX_BITS, PAUSE_NS
from ..errors import LedtraceError
from ..events import DecodeWarning, Frame
from ..outbox import Outbox
from ..settings import OneWireSettings
from ..timing import FOREVER, Judge, Spans, Timebase, windows
from ..wording import duration, frequency
from . import certainty
from .frames import Alignment, Foresight, Framer
from .layout import colours, gain_word
from .link import AMBIGUOUS, HIGHS, OPEN, Sink, reset_ticks

_FIRST_BITS = 128


class OneWireChain(Sink):
    """A chain of like chips, from tick `origin`. Only a surveyed capture has `foresight`.

    A host that sees nothing before the first edge gives the `lead_ns` to assume.

    Of the frame in progress, `anchored` says that a reset came before it, `lead_ns` is how long
    the line was low then, and `doubts` has what stands against it, each with the count of bits
    when it last arose. `alignment` and `past_doubts` are those of the last frame.
    """

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase,
        origin: int,
        foresight: "Foresight | None" = None,
        lead_ns: float = 0,
    ) -> None:
        self._out = Outbox(Judge(settings.chip.limits, timebase))
        self.take, self.warn = self._out.take, self._out.warn
        self.settings = settings
        self.framer = Framer(settings, foresight)
        self.anchored = False
        self.lead_ns = lead_ns
        self.doubts = {}  # type: dict[str, int]
        self.past_doubts = {}  # type: dict[str, int]
        self.alignment = Alignment(0, 0, False, None, None)
        self.shortest_reset = FOREVER  # between two frames
        self._surveyed = foresight is not None
        self._reset = reset_ticks(timebase, settings.reset_ns)
        self._origin = self._start = self._end = origin
        self._pieces = []  # type: list[str]
        self._count = self._past = 0  # bits in this frame, and before it
        self._low_since = origin
        self._rate_judged = False
        self._left_high = None  # type: tuple[int, int] | None
        self.retime(timebase)

    def retime(self, timebase: Timebase) -> None:
        """The host has found that its samples are finer than they first seemed."""
        self._timebase = timebase
        self._out.judge.retime(timebase)
        self._coarse = timebase.ns(timebase.slack) > COARSEST_NS
        self._windows = windows(self.settings.chip.limits, timebase)

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        if bits:
            if not self._count:
                self._start = times[0]
                if not self.anchored:
                    self.lead_ns = max(self.lead_ns, self._timebase.ns(times[0] - self._low_since))
            self._end = end
            self._pieces.append(bits)
            self._count += len(bits)
        if spans:
            self._take_spans(spans)
        if self._count > MAX_BITS:
            hints = [self._out.warnings.get(code) for code in ("long-low", "idle-high")]
            raise LedtraceError(
                "more than {:,} bits without a reset: {}".format(
                    MAX_BITS,
                    next((hint.message for hint in hints if hint), "is DIN the right channel?"),
                )
            )

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        if level:
            self._left_high = (start, end)
            self._low_since = end
            if closed:
                self._warn_left_high()
                self.doubts[certainty.LEFT_HIGH] = self._count
        elif end - start >= self._reset:
            if self._count:
                self._close(FOREVER)
            if closed and end - start < self.shortest_reset and start == self._end > self._origin:
                self.shortest_reset = end - start
            self.anchored, self.doubts = True, {}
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
            self.doubts[certainty.STALLED] = self._count

    def plain_bits(self) -> int:
        is_odd = self._count or self.doubts or self._out.warnings or self._coarse
        return self.framer.plain_bits if self.anchored and not is_odd else 0

    def frames(self, frames: "list[tuple[int, str, int, int]]") -> None:
        found, count = self.framer.plain, self.framer.plain_bits
        chips = found.pixels
        stop = chips * self.settings.pixel_bits
        every = colours("".join([frame[1][:stop] for frame in frames]), self.settings)
        for n, (start, bits, end, _) in enumerate(frames):
            gain, current = self._gain(bits, stop) if found.has_gain else (None, None)
            pixels = every[n * chips : (n + 1) * chips]
            self._out.group.append(Frame(start, end, pixels, count, gain, current, True, 0))
        self._out.release()
        self.framer.learn(found, True, FOREVER, len(frames))
        self.shortest_reset = min(self.shortest_reset, *[frame[3] - frame[2] for frame in frames])
        self._end, self._past = frames[-1][2], self._past + count * len(frames)

    def finish(self, end: int, rest_ns: "float | None" = None) -> None:
        """The data ends at tick `end`. A host that cannot see the last low says how long it is."""
        if rest_ns is None:
            rest_ns = self._timebase.ns((self._left_high or [end])[0] - self._end)
        self._warn_left_high()
        if self._count:
            self._close(rest_ns)
        elif not self._past:
            message = "DIN carried no bit: check the probe and the channel"
            self.warn("no-data", self._origin, end, message)
        self._end_frame()
        self.anchored, self.lead_ns, self._low_since = False, 0, end

    def abandon_frame(self) -> None:
        """If the line is stuck high inside a frame, wait no longer for that frame's end."""
        if self._left_high and self._count:
            self._close(0)
            self.anchored, self.lead_ns = False, 0

    def frame_start(self) -> int:
        """That of the frame in progress, if there is one."""
        return self._start if self._count else FOREVER

    def warnings_so_far(self) -> "list[DecodeWarning]":
        """Those that the frame in progress would get, whatever follows."""
        self._judge_rate()
        return sorted(self._out.warnings_so_far(), key=lambda warning: warning.start)

    def earliest(self) -> int:
        """The first tick of any event that has begun and cannot be taken yet."""
        starts = [warning.start for warning in self._out.warnings.values()]
        starts += [breach.start for breach in self._out.judge.breaches.values()]
        starts.append(self.frame_start())
        starts += [self._left_high[0]] if self._left_high else []
        return min(starts + [self._origin if self._coarse and not self._rate_judged else FOREVER])

    def _judge_rate(self) -> None:
        # Not judged sooner, as a front end may learn the sample rate from the bits.
        timebase, origin = self._timebase, self._origin
        if self._coarse and not self._rate_judged:
            message = (
                "at {} a 0 and a 1 can look alike, and a short pulse can be lost, so bits may be "
                "wrong: sample at {} or more"
            ).format(frequency(timebase.rate / timebase.slack), frequency(1e9 / COARSEST_NS))
            warning = DecodeWarning(origin, origin + 1, "sample-rate", message)
            self._out.warnings[warning.code] = warning

    def _end_frame(self) -> None:
        if not self._rate_judged:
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
                "low. If the signal is {} --invert (in a plugin, the invert option)"
            ).format(
                self._timebase.text(end - start),
                "not inverted, leave out" if self.settings.invert else "inverted, give",
            )
            self.warn("idle-high", start, end, message)

    def _take_spans(self, spans: Spans) -> None:
        for (measure, length), (start, count) in spans.items():
            if measure == "glitch":
                message = (
                    "a pulse of {} was dropped, as any under {} is, though a chip may take it for "
                    "a bit. Look for ringing, crosstalk or a poor ground"
                ).format(self._timebase.text(length), duration(GLITCH_NS))
                self.warn("glitch", start, start + length, message, count)
            elif measure == AMBIGUOUS or measure in OPEN:
                self._doubt_high(measure, start, length, count)
            elif not (self._coarse and measure == "t1h" and self._may_be_several(length)):
                self._out.judge.span(measure, start, length, count)

    def _may_be_several(self, high: int) -> bool:
        """Coarse sampling can miss the lows between ones, and so join them."""
        return high > self._windows["t1h"][1]

    def _doubt_high(self, measure: str, start: int, length: int, count: int) -> None:
        fits = [self._windows[name][0] <= length <= self._windows[name][1] for name in HIGHS]
        settled = measure in OPEN and fits == [measure == name for name in OPEN]  # by the chip
        if settled and self._surveyed:
            return
        early = measure in OPEN and not self._surveyed and self._past + self._count <= _FIRST_BITS
        if settled or early:  # the highs still to come may yet say otherwise, or settle it
            self.doubts[certainty.UNPROVED] = self._count
            return
        self.doubts[certainty.AMBIGUOUS] = self._count
        if not self._coarse:
            message = (
                "a high of {} could be a 0 or a 1: the signal's zeros and ones do not settle it. "
                "Sample faster, capture more varied colours, or set the threshold (--threshold-ns)"
            ).format(self._timebase.text(length))
            self.warn("ambiguous-bit", start, start + length, message, count)

    def _gain(self, bits: str, at: int) -> "tuple[dict[str, int], dict[str, float] | None]":
        return gain_word(self.settings.chip, int(bits[at : at + self.settings.gain_bits], 2))

    def _close(self, rest_ns: float) -> None:
        settings, count = self.settings, self._count
        lead_ns = FOREVER if self.anchored else self.lead_ns
        bits = "".join(self._pieces)
        self._pieces = []
        self._count, self._past = 0, self._past + count
        ended = rest_ns == FOREVER
        complete = self.anchored and ended
        found = self.alignment = self.framer.align(bits, lead_ns, rest_ns)
        self.framer.learn(found, complete, lead_ns)
        skipped, chips, has_gain, warning, doubt = found
        if warning:
            self.warn(warning[0], self._start, self._end, warning[1])
        stop = skipped + chips * settings.pixel_bits
        gain, current = self._gain(bits, stop) if has_gain else (None, None)
        first_chip = 0 if self.anchored else None
        if not self.anchored and settings.chips:
            if chips == settings.chips or (ended and chips < settings.chips):
                first_chip = settings.chips - chips
        pixels = colours(bits[skipped:stop], settings)
        frame = Frame(self._start, self._end, pixels, count, gain, current, complete, first_chip)
        doubts = self.past_doubts = self.doubts
        self.doubts = {}
        if doubt:
            doubts[doubt] = count
        if self._coarse:
            doubts[certainty.COARSE] = count
        if doubts:
            frame.certain, frame.reason = False, certainty.frame_reason(doubts)
        self._out.group.append(frame)
        self._end_frame()
