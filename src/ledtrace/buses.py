"""A chunked link layer joined to its chip layer, for one unbroken stretch of a capture."""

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


class ShiftBus:
    def __init__(
        self, settings: ShiftSettings, timebase: Timebase | None, tick: int, levels: dict[str, int]
    ) -> None:
        self.chain = ShiftChain(settings, timebase, tick, levels["clk"], levels["le"])
        least = shortest_spans(settings.chip.limits, timebase)
        self._link = ChunkedShiftLink(self.chain.feed, least, levels)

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

    def feed(self, edges: dict[str, Ticks]) -> None:
        self._link.feed(edges["din"])

    def finish(self, end: int) -> None:
        self._link.finish(end)
        self.chain.finish(end)
