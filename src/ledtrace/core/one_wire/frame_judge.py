"""From a frame that has ended to its event, its warnings, and its place in the record."""

from collections import Counter

from ..causes import one_wire as causes
from ..causes.one_wire_doubts import COARSE, JOINED, NOISY, PAUSED, RESUMED, WAS_HIGH
from ..events import DecodeWarning, Frame
from ..outbox import Outbox
from ..settings import OneWireSettings
from ..timing import FOREVER, Timebase
from .certainty import gravest
from .frames import NO_FORESIGHT, Alignment, Foresight, Framer
from .layout import colours, gain_word
from .noise import Periods, is_noise
from .open_frame import OpenFrame
from .record import FEWEST_FRAME_BITS, OneWireRecord
from .repeats import ShortResetFinder, ShortResets, Stalls, Usual, fits_chain, usual_frame

_OF_PULSES = (causes.GLITCH, causes.AMBIGUOUS_BIT, causes.LONG_LOW)
_HABIT = 2  # frames of one wrong length: mishaps seldom make two alike


class FrameJudge:
    """`last` is the frame that ended last, with its alignment."""

    def __init__(
        self,
        settings: OneWireSettings,
        record: OneWireRecord,
        foresight: "Foresight | None",
        out: Outbox,
    ) -> None:
        self.last = (OpenFrame(0, 0), Alignment(0))
        self._settings = settings
        self._record = record
        self._out = out
        self._resets = ShortResetFinder(settings, bool(foresight and not foresight.several))
        foresight = foresight or NO_FORESIGHT
        self._framer = Framer(settings, record, foresight)
        self._foreseen = usual_frame(foresight.lengths, foresight.reset)
        self._foreseen_lengths = foresight.lengths
        self._first_bit = foresight.first_bit
        self._stalls = Stalls(settings)

    def chain_bits(self) -> "int | None":
        return self._framer.chain_bits()

    def judge(self, frame: OpenFrame, rest_ns: float, timebase: Timebase) -> None:
        """The line was low for `rest_ns` after it; a reset counts as FOREVER."""
        bits = frame.bits()
        has_start, has_end = frame.follows_reset(), rest_ns == FOREVER
        is_whole = has_start and has_end
        found = self._framer.align(bits, frame.lead_ns, rest_ns)
        if self._resumes_after_stall(frame, timebase):
            frame.doubt(RESUMED)
        elif self._is_noise(frame, is_whole, timebase):
            self._warn_of_noise(frame)
        else:
            self._judge_length(frame, found, has_end, timebase)
        self._record.add_bits(frame.count)
        if NOISY not in frame.doubts:
            self._record.add_last_frame(frame.start, frame.end, frame.count)
        self.last = (frame, found)

        stop = found.skipped + found.pixels * self._settings.pixel_bits
        pixels = colours(bits[found.skipped : stop], self._settings)
        first_chip = 0 if has_start else self._first_chip(found.pixels, has_end)
        event = Frame(frame.start, frame.end, pixels, frame.count, None, None, is_whole, first_chip)
        if found.has_gain:
            self._add_gain(event, bits[stop : stop + self._settings.gain_bits])
        doubt = gravest(frame.doubts) if frame.doubts else None
        if doubt:
            event.doubt([doubt])
        self._out.group.append(event)

    def has_short_resets(self, frame: OpenFrame, timebase: Timebase) -> bool:
        """Of a frame that has not ended."""
        return self._resets.find(frame, False, self._meant_bits(), timebase) is not None

    # Frames that are just like the last.

    def plain_bits(self) -> int:
        """The last frame's length, if another like it would need no judging; else 0."""
        last, found = self.last
        was_plain = last.follows_reset() and not (last.doubts or found.cause)
        usual = self._usual()
        may_be_a_part = usual is not None and last.count < usual.bits
        return last.count if was_plain and not may_be_a_part else 0

    def repeat_last(self, frames: "list[tuple[int, str, int, int]]") -> None:
        """As `Sink.frames` has them."""
        last, found = self.last
        chips, record = found.pixels, self._record
        stop = chips * self._settings.pixel_bits
        every = colours("".join([bits[:stop] for _, bits, _, _ in frames]), self._settings)
        for index, (start, bits, end, _) in enumerate(frames):
            pixels = every[index * chips : (index + 1) * chips]
            event = Frame(start, end, pixels, last.count, None, None, True, 0)
            if found.has_gain:
                self._add_gain(event, bits[stop:])
            self._out.group.append(event)
        self._out.release()
        record.add_bits(last.count * len(frames))
        record.add_last_frame(event.start, event.end, last.count)
        record.lengths.add(last.count, len(frames))
        self._framer.learn(found, True, FOREVER, len(frames))
        resets = Counter([reset_end - end for _, _, end, reset_end in frames])
        for ticks in sorted(resets):
            record.add_reset(ticks, resets[ticks])

    # The steps of judging.

    def _usual(self) -> "Usual | None":
        """As the user says, or else as the survey found, or else as the frames so far show."""
        record = self._record
        if self._settings.chips:
            return Usual(self.chain_bits(), record.usual_reset, repeats=True, is_firm=True)
        return self._foreseen or usual_frame(record.lengths.counts, record.usual_reset)

    def _resumes_after_stall(self, frame: OpenFrame, timebase: Timebase) -> bool:
        usual = self._usual()
        if usual is None or not frame.follows_reset() or COARSE in frame.doubts:
            self._stalls.forget()
            return False
        stall = self._stalls.add(frame, usual)
        if stall is None:
            return False
        self._record.add_stall()
        self._out.warnings.pop(causes.STALL.code, None)  # a lesser pause in this part
        self._out.report(
            causes.STALL,
            frame.start,
            frame.end,
            length_ns=timebase.ns(stall.ticks),
            after_bits=stall.after_bits,
            usual_bits=usual.bits,
        )
        return True

    def _is_noise(self, frame: OpenFrame, is_whole: bool, timebase: Timebase) -> bool:
        if COARSE in frame.doubts:  # lost pulses break the beat too
            return False
        warned = [warning.cause for warning in self._out.warnings.values()]
        is_scrap = WAS_HIGH in frame.doubts and frame.count < FEWEST_FRAME_BITS
        has_bad_pulses = is_scrap or self._out.judge.breaches or set(warned) & set(_OF_PULSES)
        if has_bad_pulses and frame.end < self._first_bit:  # such as a boot loader's text
            return True
        return is_noise(frame, is_whole, bool(has_bad_pulses), timebase.slack)

    def _warn_of_noise(self, frame: OpenFrame) -> None:
        """Its widths and its length are nobody's mistake."""
        for cause in _OF_PULSES:
            self._out.warnings.pop(cause.code, None)
        self._out.judge.breaches.clear()
        self._out.report(causes.NOISE, frame.start, frame.end, pulses=frame.count)
        self._record.add_noise(frame.end)
        frame.doubt(NOISY)

    def _judge_length(
        self, frame: OpenFrame, found: Alignment, has_end: bool, timebase: Timebase
    ) -> None:
        has_start = frame.follows_reset()
        is_whole = has_start and has_end
        if found.cause:
            self._out.report(found.cause, frame.start, frame.end, 1, **found.numbers)
        if found.doubt:
            frame.doubt(found.doubt)
        if frame.count != self._meant_bits() and COARSE not in frame.doubts:
            self._look_for_mishaps(frame, found, is_whole, timebase)
        resets = self._resets.find(frame, has_end, self._meant_bits(), timebase)
        if resets:
            self._warn_of_short_resets(resets, timebase)
            frame.doubt(JOINED)
        else:
            self._framer.learn(found, is_whole, frame.lead_ns)
        self._record.add_frame(frame.start, frame.count, has_start)
        if is_whole and not resets:
            self._record.lengths.add(frame.count)

    def _look_for_mishaps(
        self, frame: OpenFrame, found: Alignment, is_whole: bool, timebase: Timebase
    ) -> None:
        """A frame has not the usual length. That may be the line's doing, and not the sender's."""
        out = self._out
        is_a_habit = is_whole and self._times_sent(frame.count) >= _HABIT
        if frame.count < FEWEST_FRAME_BITS or is_a_habit:
            return
        has_holds = PAUSED in frame.doubts or WAS_HIGH in frame.doubts
        has_bad_pulses = has_holds or bool(out.judge.breaches)
        is_miscounted = found.cause is causes.BIT_COUNT
        if not (has_bad_pulses or is_miscounted):
            return
        periods = Periods(frame)
        noisy_pulses = periods.count_in_noise() if has_bad_pulses else 0
        if noisy_pulses:
            out.report(causes.NOISE, frame.start, frame.end, pulses=noisy_pulses)
            self._record.add_noise(frame.end)
            frame.doubt(NOISY)
        elif (is_miscounted or has_holds) and periods.has_stray_pulse(timebase):
            if causes.GLITCH.code not in out.warnings:
                out.report(causes.STRAY_PULSE, frame.start, frame.end)
        elif is_whole:
            self._look_for_lost_bits(frame, periods, has_holds)

    def _look_for_lost_bits(self, frame: OpenFrame, periods: Periods, has_holds: bool) -> None:
        meant = self._meant_bits()
        if not (meant and self._times_sent(meant) and fits_chain(meant, self._settings)):
            return
        if periods.lost_its_bits(meant - frame.count, has_holds):
            self._out.warnings.pop(causes.BIT_COUNT.code, None)
            numbers = {"bits": frame.count, "usual_bits": meant}
            self._out.report(causes.LOST_BITS, frame.start, frame.end, 1, **numbers)

    def _times_sent(self, bits: int) -> int:
        """How many whole frames are known to have this length."""
        return int(
            max(self._foreseen_lengths.get(bits, 0), self._record.lengths.counts.get(bits, 0))
        )

    def _meant_bits(self) -> "int | None":
        """A frame's length, as something shows it besides the frame in hand."""
        usual = self._usual()
        if usual and usual.repeats and fits_chain(usual.bits, self._settings):
            return int(usual.bits)
        return self._record.usual_bits

    def _warn_of_short_resets(self, resets: ShortResets, timebase: Timebase) -> None:
        numbers = {
            "length_ns": timebase.ns(resets.ticks),
            "frame_bits": resets.frame_bits,
            "reset_ns": self._settings.reset_ns,
        }
        low = self._out.warnings.get(causes.LONG_LOW.code)
        if low and resets.pauses == 1:
            named = DecodeWarning.of(causes.ONE_SHORT_RESET, low.start, low.end, numbers, low.count)
            self._out.warnings[low.code] = named
        else:
            end = resets.start + resets.ticks
            self._out.report(causes.SHORT_RESET, resets.start, end, resets.pauses, **numbers)

    def _first_chip(self, pixels: int, has_end: bool) -> "int | None":
        """Which chip got the first pixel of a frame with no reset before it: only --chips tells."""
        chips = self._settings.chips
        if chips and (pixels == chips or (has_end and pixels < chips)):
            return chips - pixels
        return None

    def _add_gain(self, event: Frame, bits: str) -> None:
        word = int(bits, 2)
        event.gain, event.current_ma = gain_word(self._settings.chip, word)
        self._record.gain_words.add(word)
