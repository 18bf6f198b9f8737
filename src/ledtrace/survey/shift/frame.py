"""A clock and a latch to hold other lines against, and a whole wiring that is built on them.

Many wirings share a clock, and many a latch too, so each measurement is kept where it is shared.
"""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..line import Line, Signals
from ..stretch import Wiring, places
from .beat import Beat
from .clock import Clock
from .control import ControlMotion
from .data import DataMotion
from .echo import Echo


class Clocked:
    """The signals with one line, at `place`, taken as the clock. `negate` is as --negate."""

    def __init__(self, signals: Signals, place: int, word: int, negate: Collection[str]) -> None:
        self.signals = signals
        self.place = place
        self._word = word
        self._negate = negate
        self.clock = Clock(self.line("clk", place), signals)

    def line(self, role: str, place: int) -> Line:
        """As at the chip's pin, if it had that role."""
        return self.signals.lines[place].inverted(role in self._negate)

    def beat(self, le: int) -> Beat:
        return Beat(self.clock, self.line("le", le), self._word)


class Frame:
    """A clock and the latch at place `le`, which make the `beat`.

    `latches` has the beat of each line that may be the latch, and the others are its `rivals`.
    The `free` lines have no role yet.
    """

    def __init__(
        self, clocked: Clocked, le: int, latches: dict[int, Beat], free: Collection[int]
    ) -> None:
        self.clocked = clocked
        self.le = le
        self.beat = latches[le]
        self.rivals = [beat for place, beat in latches.items() if place != le]
        self.free = [place for place in free if place not in (clocked.place, le)]
        self._data: dict[tuple[int, int], DataMotion] = {}  # by place and first level
        self._controls: dict[tuple[int, int], ControlMotion] = {}
        self._echoes: dict[tuple[int, int], Echo] = {}

    @classmethod
    def of(cls, signals: Signals, wiring: Wiring, word: int, negate: Collection[str]) -> "Frame":
        """That of a known wiring."""
        clocked, le = Clocked(signals, wiring["clk"][0], word, negate), wiring["le"][0]
        free = [place for place in signals.lines if place not in places(wiring)]
        return cls(clocked, le, {le: clocked.beat(le)}, free)

    def data(self, role: str, place: int) -> DataMotion:
        line = self.clocked.line(role, place)
        if (place, line.level) not in self._data:
            self._data[place, line.level] = DataMotion(self.beat, line)
        return self._data[place, line.level]

    def control(self, role: str, place: int) -> ControlMotion:
        line = self.clocked.line(role, place)
        if (place, line.level) not in self._controls:
            self._controls[place, line.level] = ControlMotion(self.beat, line)
        return self._controls[place, line.level]

    def echo(self, sdi: int, sdo: int) -> Echo:
        if (sdi, sdo) not in self._echoes:
            self._echoes[sdi, sdo] = Echo(self.data("sdi", sdi), self.data("sdo", sdo))
        return self._echoes[sdi, sdo]

    @cached_property
    def row_lines(self) -> list[int]:
        """The free lines that count latches, and those that move only together with one."""
        motions = {place: self.control("row", place) for place in self.free}
        motions = {place: motion for place, motion in motions.items() if motion.may_be_a_row}
        counting = [place for place, x in motions.items() if x.counts_latches and x.keeps_time]
        if not counting:
            return []
        moments = np.sort(np.concatenate([motions[place].edges for place in counting]))
        return [place for place in motions if motions[place].moves_only_at(moments)]


class Proposal(NamedTuple):
    """A whole wiring: the lines of a `frame`, and the places of the others where they have one."""

    frame: Frame
    sdi: int | None = None
    sdo: int | None = None
    oe: int | None = None

    def wiring(self) -> Wiring:
        clk, le = self.frame.clocked.place, self.frame.le
        roles = {"clk": clk, "sdi": self.sdi, "le": le, "oe": self.oe, "sdo": self.sdo}
        return {role: [place] for role, place in roles.items() if place is not None}

    @property
    def beat(self) -> Beat:
        return self.frame.beat

    @property
    def sdi_motion(self) -> DataMotion:
        assert self.sdi is not None
        return self.frame.data("sdi", self.sdi)

    @property
    def sdo_motion(self) -> DataMotion:
        assert self.sdo is not None
        return self.frame.data("sdo", self.sdo)

    @property
    def oe_motion(self) -> ControlMotion:
        assert self.oe is not None
        return self.frame.control("oe", self.oe)

    @property
    def echo(self) -> Echo:
        assert self.sdi is not None and self.sdo is not None
        return self.frame.echo(self.sdi, self.sdo)
