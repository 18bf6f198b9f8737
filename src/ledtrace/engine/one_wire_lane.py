"""One data line of the one-wire bus: its threshold, its link and its chain."""

from ..core.one_wire.chain import OneWireChain
from ..core.one_wire.frames import Foresight
from ..core.one_wire.gauge import Gauge
from ..core.one_wire.record import OneWireRecord
from ..core.one_wire.repeats import fits_chain
from ..core.one_wire.sink import OneWireRules
from ..core.settings import OneWireSettings
from ..core.timing import LONG_AGO, Timebase
from ..readers.capture import Ticks
from ..survey.line import Line
from ..survey.one_wire_means import mean_widths
from ..survey.one_wire_shape import FEWEST_EDGES, foreign, is_all_noise, without_noise
from ..survey.pulses import Pulses
from .one_wire_link import ChunkedOneWireLink

# While the threshold is a guess, decoding waits for so many edges or seconds to settle it.
_MOST_HELD_EDGES = 2_000_000
_LONGEST_WAIT_SECONDS = 5
_SAMPLED_HIGHS = 512  # at a stretch's end: they show whether the sender has changed


def _foresight(pulses: Pulses, reset: int, settings: OneWireSettings) -> Foresight:
    sent = without_noise(pulses).rises
    first_bit = int(sent[0]) if len(sent) else LONG_AGO
    frames = pulses.meant_frames(reset, lambda bits: fits_chain(bits, settings))
    several = len(pulses.frames(reset).firsts) > 1
    return Foresight(frames.whole_lengths(), pulses.usual_reset(frames.reset), several, first_bit)


class Lane:
    """A line from tick `start`, which is surveyed as far as `end`.

    The gauge sees each edge before the link does.
    """

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase,
        opening: Line,
        start: int,
        end: int,
        record: OneWireRecord,
    ) -> None:
        self._rules = rules = OneWireRules(timebase, settings.chip.limits, [settings.reset_ns])
        pulses = Pulses(opening.edges, opening.level, start, end, timebase)
        foresight = _foresight(pulses, rules.reset, settings)
        self.chain = OneWireChain(settings, timebase, start, foresight, record=record)
        self.gauge = Gauge(timebase, settings.threshold_ns)
        self._timebase = timebase
        self._link = ChunkedOneWireLink(self.chain, rules, self.gauge, start, opening.level)
        self._surveyed_to = end
        self._is_waiting = True  # for the threshold to settle, before any edge is decoded
        self._held: list[Ticks] = []
        self._measure(opening, pulses, start, end)

    def feed(self, line: Line, start: int, end: int) -> None:
        if is_all_noise(line, self._timebase):
            self._skip_noise(line, start, end)
            return
        if end > self._surveyed_to and self._has_news(line):
            pulses = Pulses(line.edges, line.level, start, end, self._timebase)
            self._measure(line, pulses, start, end)
        if len(line.edges):
            self._held.append(line.edges)
        if not (self._is_waiting and self._should_wait(end)):
            self.release()
            self._link.quiet(end)

    def release(self) -> None:
        """Wait no longer for the threshold to settle."""
        held, self._held = self._held, []
        for edges in held:
            self._is_waiting = False
            self._link.feed(edges)

    def break_off(self, end: int) -> None:
        self.release()
        self._link.finish(end)
        self.chain.break_off(end)

    def finish(self, end: int) -> None:
        self.release()
        self._link.finish(end)
        self.chain.finish(end)

    def earliest(self) -> int:
        """The first tick at which an event may start that cannot be taken yet."""
        starts = [self._link.earliest(), self.chain.earliest()]
        if self._held:
            starts.append(int(self._held[0][0]))
        return min(starts)

    def first_open_bit(self) -> int:
        """The first tick of any bit that has been fed, and whose frame has not been given."""
        return int(self._held[0][0]) if self._held else self.chain.frame_start()

    def _measure(self, line: Line, pulses: Pulses, start: int, end: int) -> None:
        record = self.chain.record
        if not record.has_shown_bits and len(line.edges) >= FEWEST_EDGES:
            record.add_stretch(foreign(line, pulses, start, end))
        if is_all_noise(line, self._timebase):
            return
        sent = without_noise(pulses)
        self.gauge.add(sent.count_highs(), sent.usual_period())
        record.add_widths(mean_widths(sent, self.gauge.measured), self.gauge.threshold.ns)

    def _skip_noise(self, line: Line, start: int, end: int) -> None:
        """Noise makes a warning of nearly every pulse, which would take far longer than bits."""
        self.release()
        self._link.finish(start)
        self.chain.skip_noise(start, end, pulses=len(line.edges) // 2)
        level = (line.level + len(line.edges)) % 2
        self._link = ChunkedOneWireLink(self.chain, self._rules, self.gauge, end, level)

    def _has_news(self, line: Line) -> bool:
        """Whether these edges may move the threshold, or be the first to show bits."""
        if len(line.edges) < 2:
            return False
        rises, falls = line.pulses()
        if not (len(rises) and self.chain.record.has_shown_bits):
            return True
        if self.gauge.measured.has_both_bits():
            last = slice(-_SAMPLED_HIGHS, None)
            return not self.gauge.are_usual(set((falls[last] - rises[last]).tolist()))
        highs = falls - rises  # one high of another width is news
        return not self.gauge.are_usual([int(highs.min()), int(highs.max())])

    def _should_wait(self, now: int) -> bool:
        """The line's first edges are kept back for as long as they may mean either bit."""
        if not (self._held and self.gauge.threshold.is_guess()):
            return False
        seconds = (now - int(self._held[0][0])) / self._timebase.rate
        return seconds <= _LONGEST_WAIT_SECONDS and sum(map(len, self._held)) <= _MOST_HELD_EDGES
