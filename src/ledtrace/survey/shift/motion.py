"""Where the edges of one line fall among the clocks and the latches.

`data` goes on to ask whether that is how data moves, and `control` whether OE or a row line does.
"""

from functools import cached_property

import numpy as np

from ...core.timing import LONG_AGO
from ...readers.capture import Ticks
from ..line import Bits, Line, near_usual, nearly_all, share, since_last, usual
from .beat import Beat

RARELY = 0.01  # an unrelated line may pass for one of the bus so often
EDGES_JUDGED = 4000  # more tell nothing new, and cost time
EDGES_TO_TELL_A_TIMER = 4  # two periods
TIMER_LEEWAY = 0.001  # of its period; software's loops vary more

# A driver's SDO follows the rising clock within 25 ns, and its LED test within 100 ns of LE.
# Probes add up to 10 ns.
AFTER_CLOCK_NS, _AFTER_LATCH_NS = 35, 110
_CROSSTALK_NS = 25  # a neighbour's edge lifts an open input for no longer
_LEAST_CLOCKED = 0.3  # of SDO's edges; if the first LED has failed, half follow LE


def is_periodic(edges: Ticks) -> bool:
    if len(edges) < EDGES_TO_TELL_A_TIMER:
        return False
    return nearly_all(near_usual(edges[2:] - edges[:-2], TIMER_LEEWAY))


class Motion:
    """`edges` are the line's first few thousand since the traffic began.

    For each, `since` is the time since the last clock and `until` that until the next. Those
    `inside` lie between two clocks of one burst, and those `running` not in a pause either.
    """

    def __init__(self, beat: Beat, line: Line) -> None:
        self.beat = beat
        self.clock = beat.clock
        self.line = line
        self.edges = line.from_tick(beat.clock.start).edges[:EDGES_JUDGED]
        self.since, self.until = beat.clock.around(self.edges)
        self.inside = beat.inside(self.edges)
        self.running = self.inside & ~beat.clock.pauses_at(self.edges)

    @cached_property
    def high_share(self) -> float:
        """How many clocks find it high."""
        step = 2 * (len(self.clock.ticks) // EDGES_JUDGED) + 1  # odd, as words are even
        return share(self.line.at(self.clock.ticks[::step]))

    @cached_property
    def runs_free(self) -> bool:
        """Whether it keeps a period of its own, whatever the clock does."""
        if not is_periodic(self.edges):
            return False
        counts = self.clock.count(self.edges)
        clocks = counts[2:] - counts[:-2]
        return usual(clocks) == 0 or not nearly_all(clocks == usual(clocks))

    @cached_property
    def rests(self) -> bool:
        """Whether it moves only where a burst may end, even one whose latch was not seen."""
        if self.running.any():
            return False
        edges = self.edges[self.inside]
        le_edges = np.append(LONG_AGO, self.beat.le.edges)
        burst_starts = le_edges[le_edges.searchsorted(edges) - 1]
        clocks = self.clock.count(edges) - self.clock.count(burst_starts)
        return not (clocks % self.beat.word).any()

    @cached_property
    def is_crosstalk(self) -> bool:
        """Whether it has only spikes, too short to be bits, as a lead that hangs beside the bus."""
        signals = self.clock.signals
        longest = min(signals.ticks_within(_CROSSTALK_NS), (self.clock.period - 1) // 2)
        widths = np.diff(self.edges)
        return nearly_all(widths[::2] <= longest) or nearly_all(widths[1::2] <= longest)

    @cached_property
    def after_clock(self) -> Bits:
        soon = self.clock.signals.ticks_within(AFTER_CLOCK_NS)
        return since_last(self.edges, self.clock.rises) <= soon

    @cached_property
    def after_latch(self) -> Bits:
        soon = self.clock.signals.ticks_within(_AFTER_LATCH_NS)
        return since_last(self.edges, self.beat.latches) <= soon

    @property
    def often_answers(self) -> bool:
        """Whether it moves just after a rising clock, whatever noise it has besides."""
        return share(self.after_clock) >= _LEAST_CLOCKED and not self.is_crosstalk

    @cached_property
    def answers(self) -> bool:
        """Whether it moves only just after a rising clock or LE, as a chip's output does."""
        if not self.often_answers:
            return False
        prompt = self.after_clock | self.after_latch
        if not self.clock.is_coarse:  # a late probe on CLK makes some edges seem a sample early
            prompt |= self.until <= self.clock.signals.sample()
        has_one_stray = np.count_nonzero(~prompt) == 1 and len(prompt) > 2  # as when power fails
        return nearly_all(prompt) or has_one_stray

    @property
    def plainly_answers(self) -> bool:
        """With few samples to a clock, any line in step with it seems to."""
        return self.answers and not self.clock.is_coarse
