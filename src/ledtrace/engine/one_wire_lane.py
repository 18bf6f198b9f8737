"""One data line of the one-wire bus: its threshold, its link and its chain."""

import re

from ..core.one_wire.chain import OneWireChain
from ..core.one_wire.frames import Foresight
from ..core.one_wire.gauge import Gauge
from ..core.one_wire.link import OneWireRules
from ..core.settings import OneWireSettings
from ..core.timing import Timebase
from ..core.wording import duration
from ..readers.capture import Ticks
from ..survey.pulses import Pulses, count_highs, usual_period
from ..survey.stretch import Stretch
from .one_wire_link import ChunkedOneWireLink

# While the threshold is a guess, decoding waits for so many edges or seconds to settle it.
_MOST_HELD, _LONGEST_WAIT = 2_000_000, 5
_SAMPLED = 1024
_DOUT = re.compile(r"(d|data|sd)[\W_]?(o|out)[\W_]?\d*", re.IGNORECASE)


class Lane:
    """Line `index` of the stretches' DIN. The gauge sees each edge before the link does."""

    def __init__(
        self, settings: OneWireSettings, timebase: Timebase, opening: Stretch, index: int, name: str
    ) -> None:
        self.name = name
        self._timebase, self._index = timebase, index
        edges, level = opening.edges["din"][index], opening.levels["din"][index]
        rules = OneWireRules(timebase, settings.chip.limits, [settings.reset_ns])
        pulses = Pulses(edges, level, opening.start, opening.end, timebase)
        several = len(pulses.frames(rules.reset)[0]) > 1
        foresight = Foresight(pulses.usual_bits(rules.reset), several)
        self.chain = OneWireChain(settings, timebase, opening.start, foresight)
        self._gauge = Gauge(timebase, settings.threshold_ns)
        self._gauge.add(count_highs(pulses.highs, timebase), usual_period(pulses.rises))
        self._gauged_to = opening.end
        self._link = ChunkedOneWireLink(self.chain, rules, self._gauge, opening.start, level)
        self._held: list[Ticks] | None = []

    @property
    def chips(self) -> int | None:
        return self.chain.framer.chips

    @property
    def threshold_ns(self) -> float:
        return self._gauge.threshold.ns

    def feed(self, stretch: Stretch) -> None:
        edges = stretch.edges["din"][self._index]
        if stretch.end > self._gauged_to and len(edges) > 1:
            self._gauge_more(edges, stretch)
        if self._held is not None:
            self._hold(edges, stretch.end)
        elif len(edges):
            self._link.feed(edges)
        if not self._held:
            self._link.quiet(stretch.end)

    def _gauge_more(self, edges: Ticks, stretch: Stretch) -> None:
        level, found = stretch.levels["din"][self._index], self._gauge.measured
        if found.zero_ns and found.one_ns:  # the last edges will show if the sender has changed
            edges = edges[max(len(edges) - _SAMPLED, 0) & ~1 :]
            if self._gauge.are_usual(set((edges[level + 1 :: 2] - edges[level:-1:2]).tolist())):
                return
        pulses = Pulses(edges, level, stretch.start, stretch.end, self._timebase)
        self._gauge.add(count_highs(pulses.highs, self._timebase), usual_period(pulses.rises))

    def _hold(self, edges: Ticks, now: int) -> None:
        """Keep the line's first edges back for as long as they may mean either bit."""
        held = self._held = (self._held or []) + [edges] * bool(len(edges))
        if held:
            late = now - held[0][0] > _LONGEST_WAIT * self._timebase.rate
            if late or sum(map(len, held)) > _MOST_HELD or not self._gauge.threshold.guessed:
                self.release()

    def release(self) -> None:
        """Wait no longer for the threshold to settle."""
        if self._held:
            held, self._held = self._held, None
            for edges in held:
                self._link.feed(edges)

    def finish(self, end: int) -> None:
        self.release()
        self._link.finish(end)
        self.chain.finish(end)

    def earliest(self) -> int:
        """The first tick at which an event may start that cannot be taken yet."""
        held = [int(self._held[0][0])] if self._held else []
        return min(*held, self._link.earliest(), self.chain.earliest())

    def advice(self) -> list[str]:
        settings, timebase = self.chain.settings, self._timebase
        found = [self._gauge.objection()]
        needed_ns = 1000 * settings.chip.recent_reset_us
        if self.chain.shortest_reset < timebase.least(needed_ns):
            found.append(
                f"The shortest reset lasted {timebase.text(self.chain.shortest_reset)}. Recent "
                f"{settings.chip.name}s need {duration(needed_ns)}, and would run such frames "
                "together."
            )
        if _DOUT.fullmatch(self.name):
            found.append(
                f"The channel is named {self.name}, and chips count from the probe: if it is on "
                "a chip's output, chip 0 here is the one after that chip."
            )
        return [sentence for sentence in found if sentence]
