"""What the lines of a shift bus did that no firmware and no chip does.

Data moves once for each clock. If it goes on while CLK is still, then a probe lost its contact:

    CLK  _|_|_|_|_|_______________|_|_|_|_    Some clocks are missing,
    SDI  __/^^^\\__/^\\_/^^^\\_/^\\__/^^^\\____    but SDI shows that they were sent.
"""

from collections import Counter

import numpy as np

from ..core.cause import FAIL
from ..core.events import DecodeWarning, Event, Latch
from ..core.shift.spikes import longest_spike
from ..core.timing import LONG_AGO, Timebase
from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch

# Between two edges of CLK, SDI may finish its last bit, go to rest and take its next bit. SDO may
# answer the clock, and be cleared by an LED test.
_MOST_EDGES_UNCLOCKED = {"sdi": 3, "sdo": 2}
# Of each line, so many edges from before the latest stretch are kept: two bursts of a long chain.
_KEPT_EDGES = 8192
# After so many broken rules, or latches of nothing, on clean lines, they are the firmware's.
_MOST_LOOKS_IN_VAIN = 32


class LineNoise:
    """Give it each of a decoding's stretches. `sdo_spikes` counts those of each lane.

    `clk_stopped` is the tick of the first latch that had data before it and no clock, if any.
    """

    def __init__(self, timebase: Timebase | None, lanes: int) -> None:
        self.sdo_spikes = [0] * lanes
        self.clk_stopped: int | None = None
        self._longest_spike = longest_spike(timebase)
        self._looks_in_vain: Counter[str] = Counter()  # by the type of event
        self._earlier: dict[tuple[str, int], Ticks] = {}  # by role and lane
        self._latest: dict[tuple[str, int], Ticks] = {}

    def watch(self, stretch: Stretch) -> None:
        for role in ("clk", "le", "sdi", "sdo"):
            for lane, edges in enumerate(stretch.edges.get(role, ())):
                self._add(role, lane, edges, stretch.fresh)
        for lane, edges in enumerate(stretch.edges.get("sdo", ())):
            seam = np.append(self._earlier["sdo", lane][-1:], edges[:1])
            for ticks in (seam, edges):
                are_spikes = np.diff(ticks) <= self._longest_spike
                self.sdo_spikes[lane] += int(np.count_nonzero(are_spikes))

    def _add(self, role: str, lane: int, edges: Ticks, is_fresh: bool) -> None:
        line = (role, lane)
        kept = NO_EDGES
        if line in self._latest and not is_fresh:
            kept = np.append(self._earlier[line], self._latest[line][-_KEPT_EDGES:])
        self._earlier[line], self._latest[line] = kept[-_KEPT_EDGES:], edges

    def is_around(self, warning: DecodeWarning) -> bool:
        """Whether a rule that has just been broken came with data that had no clock."""
        return warning.cause.grade == FAIL and self._look(warning)

    def see_empty_latch(self, latch: Latch) -> None:
        """Firmware may latch twice, so one with no clocks breaks no rule."""
        if self.clk_stopped is None and self._look(latch):
            self.clk_stopped = latch.start

    def _look(self, event: Event) -> bool:
        if not self._latest or self._looks_in_vain[event.type] == _MOST_LOOKS_IN_VAIN:
            return False
        is_noisy = self._has_unclocked_data(event.start, event.end)
        if not is_noisy:
            self._looks_in_vain[event.type] += 1
        return is_noisy

    def _has_unclocked_data(self, start: int, end: int) -> bool:
        """From the last edge of LE before tick `start`, up to tick `end`."""
        since = int(self._between(("le", 0), LONG_AGO, start - 1).max(initial=LONG_AGO))
        clk = self._between(("clk", 0), since, end)
        if len(self._earlier["clk", 0]) == _KEPT_EDGES:  # CLK is not known any further back
            since = max(since, int(self._earlier["clk", 0][0]))
        for role, lane in self._latest:
            if role in _MOST_EDGES_UNCLOCKED:
                clocks_before = clk.searchsorted(self._between((role, lane), since, end))
                if np.bincount(clocks_before).max(initial=0) > _MOST_EDGES_UNCLOCKED[role]:
                    return True
        return False

    def _between(self, line: tuple[str, int], since: int, until: int) -> Ticks:
        parts = []
        for edges in (self._earlier[line], self._latest[line]):
            parts.append(edges[edges.searchsorted(since) : edges.searchsorted(until, "right")])
        return np.concatenate(parts)
