"""The shift bus, from stretches of edges to events."""

import numpy as np

from ..core.events import Event
from ..core.settings import ShiftSettings
from ..core.shift.chain import ShiftChain
from ..core.shift.evidence import MODE_AFTER_GAP
from ..core.shift.link import shortest_spans
from ..core.timing import Timebase
from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .pipeline import Pipeline
from .shift_link import ChunkedShiftLink

_MOST_LE_EDGES = 8192
_MOST_LATCHED_BITS = 1 << 22


class ShiftPipeline(Pipeline):
    def __init__(
        self, settings: ShiftSettings, timebase: Timebase | None, opening: Stretch, lanes: list[str]
    ) -> None:
        levels = {role: lines[0] for role, lines in opening.levels.items()}
        self.chain = ShiftChain(settings, timebase, opening.start, levels["clk"], levels["le"])
        least = shortest_spans(settings.chip.limits, timebase)
        self._link = ChunkedShiftLink(self.chain, least, levels)

    def follow(self, before: "ShiftPipeline") -> None:
        self.chain.modes.mode = before.chain.modes.mode
        self.chain.lose(MODE_AFTER_GAP)

    def cuts(self, stretch: Stretch) -> Ticks:
        """Each latch may hold as many bits as any burst."""
        (clk,), (le,) = stretch.edges["clk"], stretch.edges["le"]
        longest = int(np.diff(clk.searchsorted(le), prepend=0).max(initial=0))
        bits = max(self.chain.length.bits, self.chain.register.burst.count + longest, 1)
        step = min(max(_MOST_LATCHED_BITS // bits, 2), _MOST_LE_EDGES)
        return le[step::step]

    def feed(self, stretch: Stretch) -> None:
        self._link.feed({role: lines[0] for role, lines in stretch.edges.items()})

    def finish(self, end: int) -> None:
        self.chain.finish(end, self._link.levels.get("oe"), self._link.lit)

    def take(self) -> list[Event]:
        return self.chain.take()

    def warn(self, code: str, start: int, end: int, message: str) -> None:
        self.chain.warn(code, start, end, message)
