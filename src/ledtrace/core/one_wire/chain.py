"""The chip layer of the return-to-zero bus: from a link layer's bits and holds to frames."""

from collections.abc import Sequence

from ..cause import Cause
from ..causes import one_wire as causes
from ..causes.one_wire_doubts import COARSE, PAUSED, WAS_HIGH
from ..chips import MAX_BITS
from ..chips.one_wire import PAUSE_NS
from ..errors import LedtraceError
from ..events import DecodeWarning, Event
from ..outbox import Outbox
from ..settings import OneWireSettings
from ..timing import FOREVER, Judge, Spans, Timebase
from .frame_judge import FrameJudge
from .frames import Alignment, Foresight
from .open_frame import OpenFrame
from .pulse_judge import PulseJudge
from .record import OneWireRecord
from .sink import Sink, reset_ticks


class OneWireChain(Sink):
    """A chain of like chips, from tick `origin`. Only a surveyed capture has `foresight`.

    A host that sees nothing before the first edge gives the `lead_ns` to assume.

    `frame` is the one in progress.
    """

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase,
        origin: int,
        foresight: "Foresight | None" = None,
        lead_ns: float = 0,
        record: "OneWireRecord | None" = None,
    ) -> None:
        self.settings = settings
        self.record = record or OneWireRecord()
        if settings.chips:
            self.record.assume_chips(settings.chips)
        self.frame = OpenFrame(lead_ns, origin)
        self._timebase = timebase
        self._out = Outbox(Judge(settings.chip.limits, timebase))
        self._pulses = PulseJudge(
            settings.chip, timebase, self.record, self._out, is_surveyed=foresight is not None
        )
        self._frames = FrameJudge(settings, self.record, foresight, self._out)
        self._origin = origin
        self._low_since = origin
        self._left_high = None  # type: tuple[int, int] | None  # a hold that is yet to be warned of
        self._has_given_events = False

    # What front ends ask.

    @property
    def anchored(self) -> bool:
        """Whether a reset came before the frame in progress."""
        return self.frame.follows_reset()

    @property
    def lead_ns(self) -> float:
        return self.frame.lead_ns

    @property
    def last(self) -> "tuple[OpenFrame, Alignment]":
        """The frame that ended last, and how it was aligned."""
        return self._frames.last

    def chain_bits(self) -> "int | None":
        """The length of a frame for the whole chain, if that is known."""
        return self._frames.chain_bits()

    def take(self) -> "list[Event]":
        return self._out.take()

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        """Add a warning of the front end's own."""
        self._out.report(cause, start, end, 1, **numbers)

    def warnings_so_far(self) -> "list[DecodeWarning]":
        """Those that the frame in progress would get, whatever follows."""
        self._judge_rate()
        return sorted(self._out.warnings_so_far(), key=lambda warning: warning.start)

    def frame_start(self) -> int:
        """That of the frame in progress, or FOREVER if there is none."""
        return self.frame.start if self.frame.count else FOREVER

    def earliest(self) -> int:
        """The first tick of any event that has begun and cannot be taken yet."""
        starts = [self.frame_start()]
        starts += [warning.start for warning in self._out.warnings.values()]
        starts += [breach.start for breach in self._out.judge.breaches.values()]
        if self._left_high:
            starts.append(self._left_high[0])
        if self._owes_rate_warning():
            starts.append(self._origin)
        return min(starts)

    def retime(self, timebase: Timebase) -> None:
        """The host has found that its samples are finer than they first seemed."""
        self._timebase = timebase
        self._pulses.retime(timebase)

    # What the link tells.

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        frame = self.frame
        if bits:
            if not frame.count:
                frame.led_by(self._timebase.ns(times[0] - self._low_since))
            frame.add(times, bits, end)
        if spans:
            for doubt in self._pulses.judge(spans, frame.count):
                frame.doubt(doubt)
        if frame.count > MAX_BITS:
            self._overflow()

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        if level:
            self._left_high = (start, end)
            self._low_since = end
            if closed:
                self._warn_left_high()
                self.frame.doubt(WAS_HIGH)
        elif end - start >= reset_ticks(self._timebase, self.settings.reset_ns):
            self._reset(start, end, closed)
        elif closed and self.frame.count:
            self.report(
                causes.LONG_LOW,
                start,
                end,
                length_ns=self._timebase.ns(end - start),
                longest_ns=PAUSE_NS,
                reset_ns=self.settings.reset_ns,
            )
            self.frame.doubt(PAUSED)

    def plain_bits(self) -> int:
        is_fresh = not (self.frame.count or self.frame.doubts or self._out.warnings)
        return self._frames.plain_bits() if is_fresh and self.anchored else 0

    def frames(self, frames: "list[tuple[int, str, int, int]]") -> None:
        self._frames.repeat_last(frames)

    # Where the data ends.

    def break_off(self, end: int, rest_ns: "float | None" = None) -> None:
        """A gap in the data begins at tick `end`."""
        if rest_ns is None:
            low_until = self._left_high[0] if self._left_high else end
            rest_ns = self._timebase.ns(low_until - self.frame.end)
        self._warn_left_high()
        if self.frame.count:
            self._close(rest_ns)
        self._give_events()
        self.frame = OpenFrame(0, end)
        self._low_since = end

    def finish(self, end: int, rest_ns: "float | None" = None) -> None:
        """The data ends at tick `end`. A host that cannot see the last low says how long it is."""
        if not (self.record.bits or self.frame.count):
            never_fell = self._left_high is not None and self._left_high[0] == self._origin
            was_high = never_fell != bool(self.settings.invert)  # as probed
            self.report(causes.ALWAYS_HIGH if was_high else causes.NO_DATA, self._origin, end)
            if never_fell:
                self._left_high = None
        self.break_off(end, rest_ns)

    def skip_noise(self, start: int, end: int, pulses: int) -> None:
        """A front end has found that these ticks hold no bits, and tells nothing more of them."""
        self.break_off(start)
        self.report(causes.NOISE, start, end, pulses=pulses)
        self.record.add_noise(end)
        self.break_off(end)

    def abandon_frame(self) -> None:
        """If the line is stuck high inside a frame, wait no longer for that frame's end."""
        if self._left_high and self.frame.count:
            self._close(rest_ns=0)

    # The steps.

    def _reset(self, start: int, end: int, closed: bool) -> None:
        if self.frame.count:
            self._close(rest_ns=FOREVER)
        follows_frame = start == self.frame.end and start > self._origin
        if closed and follows_frame:
            self.record.add_reset(end - start)
        self.frame = OpenFrame(FOREVER, self.frame.end)

    def _close(self, rest_ns: float) -> None:
        if self._pulses.is_coarse:
            self.frame.doubt(COARSE)
        self._frames.judge(self.frame, rest_ns, self._timebase)
        self._give_events()
        self.frame = OpenFrame(0, self.frame.end)

    def _give_events(self) -> None:
        self._judge_rate()
        self._has_given_events = True
        self._out.end_group()
        self._out.release()

    def _owes_rate_warning(self) -> bool:
        return self._pulses.is_coarse and not self._has_given_events

    def _judge_rate(self) -> None:
        # Not judged sooner, as a front end may learn the sample rate from the bits.
        if self._owes_rate_warning():
            self._out.warnings[causes.SAMPLE_RATE.code] = self._pulses.rate_warning(self._origin)

    def _warn_left_high(self) -> None:
        if self._left_high:
            start, end = self._left_high
            self._left_high = None
            self.report(causes.LEFT_HIGH, start, end, length_ns=self._timebase.ns(end - start))
            self.record.add_noise(end)

    def _overflow(self) -> None:
        """So many bits are no one frame. Unless they are many run together, give up."""
        if self._frames.has_short_resets(self.frame, self._timebase):
            self._close(rest_ns=0)
            return
        hint = "is DIN the right channel?"
        for cause in (causes.LEFT_HIGH, causes.LONG_LOW):
            if cause.code in self._out.warnings:
                hint = self._out.warnings[cause.code].message
        raise LedtraceError("more than {:,} bits without a reset: {}".format(MAX_BITS, hint))
