"""What both forms of the link layer measure against, and what they tell the chip layer."""

from collections.abc import Iterable, Sequence

from ..chips.one_wire import GLITCH_NS, PAUSE_NS
from ..timing import Limit, Spans, Timebase, windows

# The measures of spans, by the bit's value where there are two.
HIGHS = ("t0h", "t1h")
LOWS = ("t0l", "t1l")
PERIOD = "bit-period"
SPIKE = "glitch"
AMBIGUOUS = "ambiguous"  # a high that could be either bit, whatever follows
OPEN = ("open-0", "open-1")  # a high that could be either for all that has been seen so far


def reset_ticks(timebase: Timebase, ns: float) -> int:
    """The shortest low that is taken for a reset: one that may have lasted `ns`."""
    return max(timebase.least(ns), 1)


class OneWireRules:
    """Lengths in ticks.

    pulse    The shortest that is no glitch.
    reset    The shortest low that some chip takes for a reset.
    holds    The lengths at which a level that goes on is news: a pause, and each chip's reset.
    hold     The first of them. A level that lasts so long is no part of a bit.
    windows  The least and the most of each measure.
    """

    def __init__(
        self, timebase: Timebase, limits: "Iterable[Limit]", resets_ns: "Iterable[float]"
    ) -> None:
        resets = [reset_ticks(timebase, ns) for ns in resets_ns]
        pause = timebase.most(PAUSE_NS) + 1
        self.pulse = timebase.least(GLITCH_NS)
        self.reset = min(resets)
        self.holds = sorted(set(resets + [pause]))
        self.hold = self.holds[0]
        self.windows = windows(limits, timebase)


class Sink:
    """What a link tells."""

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        """Bits in a row: when each rose, their values, and when the last fell.

        `spans` has what was outside its window (see `timing`), and the highs that could be either
        bit; at the end it may come with no bits. A glitch goes with the next bit to fall, a low
        or period with the bit that ends it.
        """

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        """A level that outlasted any bit. Unless `closed` it goes on, and may be told again."""

    def plain_bits(self) -> int:
        """The length of the frames that may come next as `frames`, or 0 if none may."""
        return 0

    def frames(self, frames: "list[tuple[int, str, int, int]]") -> None:
        """A quicker way to tell bits with no spans and then a closed reset, many times over.

        Each has when its first bit rose, its bits, and the reset's start and end.
        """
