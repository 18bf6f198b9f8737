"""A whole wiring that is put up for scoring, and the measurements that such wirings share."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..line import Line, Signals, share
from ..stretch import Wiring
from .beat import Beat
from .clock import Clock
from .echo import Echo
from .motion import Motion

_STRAY_EDGES = 0.1  # where the clock pauses for the latch, the row changes there too


class Bench:
    """One line taken as the clock, and each of the others as its latch. Measurements are kept."""

    def __init__(self, signals: Signals, clk: int, word: int, negate: Collection[str]) -> None:
        self.signals = signals
        self.clk = clk
        self._word = word
        self._negate = negate
        self.clock = Clock(self.line("clk", clk), signals)
        self.latches: dict[int, Beat] = {}  # those that were proposed, by place

    def line(self, role: str, place: int) -> Line:
        """As at the chip's pin, if it had that role."""
        return self.signals.lines[place].inverted(role in self._negate)

    def beat(self, le: int) -> Beat:
        return Beat(self.clock, self.line("le", le), self._word)


class Frame:
    """A clock and a latch, and how the `free` lines, which have no role yet, move against them."""

    def __init__(self, bench: Bench, le: int, free: Collection[int] = ()) -> None:
        self.bench = bench
        self.le = le
        self.beat = bench.latches.get(le) or bench.beat(le)
        self.free = [place for place in free if place not in (bench.clk, le)]
        self._motions: dict[tuple[int, int], Motion] = {}
        self._echoes: dict[tuple[int, int], Echo] = {}

    def motion(self, role: str, place: int) -> Motion:
        line = self.bench.line(role, place)
        if (place, line.level) not in self._motions:
            self._motions[place, line.level] = Motion(self.beat, line)
        return self._motions[place, line.level]

    def echo(self, sdi: int, sdo: int) -> Echo:
        if (sdi, sdo) not in self._echoes:
            self._echoes[sdi, sdo] = Echo(self.motion("sdi", sdi), self.motion("sdo", sdo))
        return self._echoes[sdi, sdo]

    @cached_property
    def other_latches(self) -> list[Beat]:
        return [beat for place, beat in self.bench.latches.items() if place != self.le]

    @cached_property
    def row_lines(self) -> list[int]:
        """The free lines that count latches, and those that move only together with one."""
        motions = {place: self.motion("row", place) for place in self.free}
        motions = {place: x for place, x in motions.items() if _may_be_a_row(x)}
        counting = [place for place, x in motions.items() if x.counts_latches and x.keeps_time]
        if not counting:
            return []
        moments = np.sort(np.concatenate([motions[place].edges for place in counting]))
        return [x for x in motions if x in counting or motions[x].moves_only_at(moments)]


def _may_be_a_row(motion: Motion) -> bool:
    if not len(motion.edges) or motion.answers and not motion.beat.clock.is_coarse:
        return False
    if motion.beat.marks_pauses and share(motion.running) > _STRAY_EDGES:
        return False
    return motion.near_traffic and not motion.pulses_with_latches


class Proposal(NamedTuple):
    """The lines of a `frame`, with the places of the others. A role may have none."""

    frame: Frame
    sdi: int | None = None
    sdo: int | None = None
    oe: int | None = None

    def wiring(self) -> Wiring:
        frame = self.frame
        roles = {
            "clk": frame.bench.clk,
            "sdi": self.sdi,
            "le": frame.le,
            "oe": self.oe,
            "sdo": self.sdo,
        }
        return {role: [place] for role, place in roles.items() if place is not None}

    @property
    def beat(self) -> Beat:
        return self.frame.beat

    def motion(self, role: str) -> Motion:
        return self.frame.motion(role, getattr(self, role))

    @property
    def echo(self) -> Echo | None:
        if self.sdi is None or self.sdo is None:
            return None
        return self.frame.echo(self.sdi, self.sdo)
