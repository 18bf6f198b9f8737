"""The chip layer of the return-to-zero bus: from a link layer's bits and holds to frames."""

from collections import Counter
from collections.abc import Sequence

from ..cause import Cause
from ..causes import one_wire as causes
from ..chips import MAX_BITS
from ..chips.one_wire import PAUSE_NS
from ..errors import LedtraceError
from ..events import DecodeWarning, Event, Frame
from ..outbox import Outbox
from ..settings import OneWireSettings
from ..timing import FOREVER, Judge, Spans, Timebase
from .certainty import gravest
from .frames import NO_FORESIGHT, Alignment, Foresight, Framer
from .layout import colours, gain_word
from .open_frame import OpenFrame
from .pulse_judge import PulseJudge
from .record import OneWireRecord
from .sink import Sink, reset_ticks


class OneWireChain(Sink):
    """A chain of like chips, from tick `origin`. Only a surveyed capture has `foresight`.

    A host that sees nothing before the first edge gives the `lead_ns` to assume.

    `frame` is the one in progress. `last` is the one that ended last, with its alignment.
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
        self.last = (self.frame, Alignment(0))
        self._timebase = timebase
        self._out = Outbox(Judge(settings.chip.limits, timebase))
        self._pulses = PulseJudge(settings.chip, timebase, self._out, foresight is not None)
        self._framer = Framer(settings, self.record, foresight or NO_FORESIGHT)
        self._origin = origin
        self._low_since = origin
        self._left_high = None  # type: tuple[int, int] | None  # a hold that is yet to be warned of
        self._has_given_events = False

    # What front ends ask.

    @property
    def anchored(self) -> bool:
        """Whether a reset came before the frame in progress."""
        return self.frame.lead_ns == FOREVER

    @property
    def lead_ns(self) -> float:
        return self.frame.lead_ns

    @property
    def shortest_reset(self) -> int:  # COMPAT
        return self.record.shortest_reset

    def chain_bits(self) -> "int | None":
        """The length of a frame for the whole chain, if that is known."""
        return self._framer.chain_bits()

    def take(self) -> "list[Event]":
        return self._out.take()

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        """Add a warning of the front end's own."""
        self._out.report(cause, start, end, 1, **numbers)

    def warn(self, code: str, start: int, end: int, message: str) -> None:  # COMPAT
        self._out.warn(code, start, end, message)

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
            for doubt in self._pulses.judge(spans, self.record.bits + frame.count):
                frame.doubt(doubt)
        if frame.count > MAX_BITS:
            self._refuse()

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        if level:
            self._left_high = (start, end)
            self._low_since = end
            if closed:
                self._warn_left_high()
                self.frame.doubt(causes.WAS_HIGH)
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
            self.frame.doubt(causes.PAUSED)

    def plain_bits(self) -> int:
        """Frames that are just like a last one with nothing amiss need no judging."""
        last, found = self.last
        was_plain = last.lead_ns == FOREVER and not (last.doubts or found.cause)
        is_fresh = not (self.frame.count or self.frame.doubts or self._out.warnings)
        return last.count if was_plain and is_fresh and self.anchored else 0

    def frames(self, frames: "list[tuple[int, str, int, int]]") -> None:
        last, found = self.last
        chips, record = found.pixels, self.record
        stop = chips * self.settings.pixel_bits
        every = colours("".join([bits[:stop] for _, bits, _, _ in frames]), self.settings)
        for index, (start, bits, end, _) in enumerate(frames):
            pixels = every[index * chips : (index + 1) * chips]
            event = Frame(start, end, pixels, last.count, None, None, True, 0)
            if found.has_gain:
                self._add_gain(event, bits[stop:])
            self._out.group.append(event)
        self._out.release()
        record.add_bits(last.count * len(frames))
        record.lengths.add(last.count, len(frames))
        self._framer.learn(found, True, FOREVER, len(frames))
        resets = Counter([reset_end - end for _, _, end, reset_end in frames])
        for ticks in sorted(resets):
            record.add_reset(ticks, resets[ticks])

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
            self.report(causes.NO_DATA, self._origin, end)
        self.break_off(end, rest_ns)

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
        frame, bits = self.frame, self.frame.bits()
        is_whole = self.anchored and rest_ns == FOREVER
        found = self._framer.align(bits, frame.lead_ns, rest_ns)
        self._framer.learn(found, is_whole, frame.lead_ns)
        self.record.add_bits(frame.count)
        if is_whole:
            self.record.lengths.add(frame.count)
        if found.cause:
            self.report(found.cause, frame.start, frame.end, **found.numbers)
        if found.doubt:
            frame.doubt(found.doubt)
        if self._pulses.is_coarse:
            frame.doubt(causes.COARSE)

        stop = found.skipped + found.pixels * self.settings.pixel_bits
        pixels = colours(bits[found.skipped : stop], self.settings)
        first_chip = self._first_chip(found.pixels, has_end=rest_ns == FOREVER)
        event = Frame(frame.start, frame.end, pixels, frame.count, None, None, is_whole, first_chip)
        if found.has_gain:
            self._add_gain(event, bits[stop : stop + self.settings.gain_bits])
        doubt = gravest(frame.doubts) if frame.doubts else None
        if doubt:
            event.doubt([doubt])
        self._out.group.append(event)
        self._give_events()
        self.last = (frame, found)
        self.frame = OpenFrame(0, frame.end)

    def _first_chip(self, pixels: int, has_end: bool) -> "int | None":
        """Which chip got the frame's first pixel. With no reset before it, only --chips tells."""
        if self.anchored:
            return 0
        chips = self.settings.chips
        if chips and (pixels == chips or (has_end and pixels < chips)):
            return chips - pixels
        return None

    def _add_gain(self, event: Frame, bits: str) -> None:
        word = int(bits, 2)
        event.gain, event.current_ma = gain_word(self.settings.chip, word)
        self.record.gain_words.add(word)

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

    def _refuse(self) -> None:
        hint = "is DIN the right channel?"
        for cause in (causes.LEFT_HIGH, causes.LONG_LOW):
            if cause.code in self._out.warnings:
                hint = self._out.warnings[cause.code].message
        raise LedtraceError("more than {:,} bits without a reset: {}".format(MAX_BITS, hint))
