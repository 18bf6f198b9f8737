"""A chunked link layer joined to its chip layer, for one unbroken stretch of a capture."""

import numpy as np

from ..core.errors import LedtraceError
from ..core.one_wire.chain import OneWireChain
from ..core.one_wire.link import OneWireRules
from ..core.settings import OneWireSettings, ShiftSettings
from ..core.shift.chain import ShiftChain
from ..core.shift.link import shortest_spans
from ..core.timing import Timebase
from ..readers.capture import Ticks
from .one_wire_link import ChunkedOneWireLink
from .shift_link import ChunkedShiftLink

# A chunk is fed in pieces that give a bounded amount of events, however dense the signal.
_MOST_LE_EDGES = 8192
_MOST_LATCHED_BITS = 1 << 22
_MOST_DIN_EDGES = 1 << 17


class ShiftPipeline:
    def __init__(
        self, settings: ShiftSettings, timebase: Timebase | None, tick: int, levels: dict[str, int]
    ) -> None:
        self.chain = ShiftChain(settings, timebase, tick, levels["clk"], levels["le"])
        least = shortest_spans(settings.chip.limits, timebase)
        self._link = ChunkedShiftLink(self.chain, least, levels)

    def cuts(self, edges: dict[str, Ticks]) -> Ticks:
        """The ticks at which to cut a chunk. Each latch may hold as many bits as any burst."""
        longest = int(np.diff(edges["clk"].searchsorted(edges["le"]), prepend=0).max(initial=0))
        bits = max(self.chain.length.bits, self.chain.register.burst.count + longest, 1)
        step = min(max(_MOST_LATCHED_BITS // bits, 2), _MOST_LE_EDGES)
        return edges["le"][step::step]

    def feed(self, edges: dict[str, Ticks]) -> None:
        self._link.feed(edges)

    def finish(self, end: int) -> None:
        self.chain.finish(end, self._link.levels.get("oe"), self._link.lit)


class OneWirePipeline:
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
        self.chain = OneWireChain(settings, timebase, tick)
        rules = OneWireRules(
            timebase, settings.chip.limits, settings.threshold_ns, [settings.reset_ns]
        )
        level = levels["din"] ^ bool(settings.invert)
        self._link = ChunkedOneWireLink(self.chain, rules, tick, level)

    def cuts(self, edges: dict[str, Ticks]) -> Ticks:
        return edges["din"][_MOST_DIN_EDGES::_MOST_DIN_EDGES]

    def feed(self, edges: dict[str, Ticks]) -> None:
        self._link.feed(edges["din"])

    def finish(self, end: int) -> None:
        self._link.finish(end)
        self.chain.finish(end)
