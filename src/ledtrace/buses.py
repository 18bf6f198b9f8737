"""A chunked link layer joined to its chip layer, for one unbroken stretch of a capture."""

import numpy as np

from .core.errors import LedtraceError
from .core.rz_chain import RzChain
from .core.rz_link import RzRules
from .core.settings import OneWireSettings, ShiftSettings
from .core.shift_chain import ShiftChain
from .core.shift_link import shortest_spans
from .core.timing import Timebase
from .links.rz import ChunkedRzLink
from .links.shift import ChunkedShiftLink
from .readers.capture import Ticks

# A chunk is fed in pieces that give a bounded amount of events, however dense the signal.
_MOST_LE_EDGES = 8192
_MOST_LATCHED_BITS = 1 << 22
_MOST_DIN_EDGES = 1 << 17


class ShiftBus:
    def __init__(
        self, settings: ShiftSettings, timebase: Timebase | None, tick: int, levels: dict[str, int]
    ) -> None:
        self.chain = ShiftChain(settings, timebase, tick, levels["clk"], levels["le"])
        least = shortest_spans(settings.chip.limits, timebase)
        self._link = ChunkedShiftLink(self.chain.feed, least, levels)

    def cuts(self, edges: dict[str, Ticks]) -> Ticks:
        """The ticks at which to cut a chunk. Each latch may hold as many bits as any burst."""
        longest = int(np.diff(edges["clk"].searchsorted(edges["le"]), prepend=0).max(initial=0))
        bits = max(self.chain.length.bits, self.chain.burst.count + longest, 1)
        step = min(max(_MOST_LATCHED_BITS // bits, 2), _MOST_LE_EDGES)
        return edges["le"][step::step]

    def feed(self, edges: dict[str, Ticks]) -> None:
        self._link.feed(edges)

    def finish(self, end: int) -> None:
        self.chain.finish(end, self._link.levels.get("oe"))


class OneWireBus:
    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase | None,
        tick: int,
        levels: dict[str, int],
    ) -> None:
        if timebase is None:
            raise LedtraceError(
                "it has no sample rate, and one-wire bits are told by time: give --samplerate"
            )
        self.chain = RzChain(settings, timebase, tick)
        rules = RzRules(timebase, settings.chip.limits, settings.threshold_ns, [settings.reset_ns])
        level = levels["din"] ^ bool(settings.invert)
        self._link = ChunkedRzLink(self.chain.bits, self.chain.hold, rules, tick, level)

    def cuts(self, edges: dict[str, Ticks]) -> Ticks:
        return edges["din"][_MOST_DIN_EDGES::_MOST_DIN_EDGES]

    def feed(self, edges: dict[str, Ticks]) -> None:
        self._link.feed(edges["din"])

    def finish(self, end: int) -> None:
        self._link.finish(end)
        self.chain.finish(end)
