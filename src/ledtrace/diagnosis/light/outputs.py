"""What a shift-register chain's outputs held, in each slot that OE lit.

A latch event has one word for each LE pulse, but a transparent latch follows the register for as
long as LE is high. So the outputs are read off the clocked bits here, and a test holds them equal
to the latch events.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.events import Latch
from ...core.settings import ShiftSettings
from ...core.shift.currents import Currents, drives_outputs
from ...readers.capture import Ticks
from ...survey.stretch import Stretch, levels_at
from .visits import Slots, slots_of

MOST_OUTPUTS = 1 << 14  # of each lane, nearest the controller
_BLOCK_BITS = 1 << 20

Amounts = NDArray[np.float64]


class Shown(NamedTuple):
    """`data` is slots by lanes by `bits` packed outputs, from chip 0's OUT0. It is `known` once
    the capture has seen all of it clocked in."""

    slots: Slots
    data: NDArray[np.uint8]
    known: NDArray[np.bool_]
    bits: int

    def part(self, which: slice | NDArray[np.bool_]) -> "Shown":
        return Shown(self.slots.part(which), self.data[which], self.known[which], self.bits)

    def exposure(self, rows: Ticks) -> tuple[Amounts, Amounts]:
        """The ticks for which each LED (lanes by `rows` by outputs) and each row was lit."""
        lanes = self.data.shape[1]
        on, lit = np.zeros((len(rows), lanes * self.bits)), np.zeros(len(rows))
        step = _BLOCK_BITS // max(lanes * self.bits, len(rows)) + 1
        for at in range(0, len(self.data), step):
            block = slice(at, at + step)
            counted = (self.slots.rows[block] == rows[:, None]) & self.known[block]
            weights = counted * self.slots.lit[block].astype(float)
            outputs = np.unpackbits(self.data[block], axis=2, count=self.bits)
            on += weights @ outputs.reshape(len(outputs), -1)
            lit += weights.sum(axis=1)
        return on.reshape(len(rows), lanes, self.bits).swapaxes(0, 1), lit


def joined(parts: list[Shown]) -> Shown:
    slots, data, known, bits = zip(*parts, strict=True)
    columns = map(np.concatenate, zip(*slots, strict=True))
    return Shown(Slots(*columns), np.concatenate(data), np.concatenate(known), bits[0])


class Outputs:
    """Follows unbroken data. `since` is the tick from which the outputs are known, once they are.

    If `wants_whole_pulses`, no stretch may end with LE high.
    """

    def __init__(self, settings: ShiftSettings, lanes: int) -> None:
        self.since: int | None = None
        self._chip = settings.chip
        self._currents = Currents(settings, 0, lambda *warning: None)
        self.wants_whole_pulses = self._currents.vary
        self._latches = 0
        # The bits in the latch and in the register, and the clocks that had been seen by each.
        self._held = self._register = np.zeros((lanes, MOST_OUTPUTS), np.uint8)
        self._held_clocks = self._clocks = 0

    def follow(self, stretch: Stretch, bits: int, cuts: Ticks) -> Iterator[Shown]:
        """The slots of a chain of so many `bits`. None spans one of the `cuts`."""
        clocks, loads = self._clocks_and_loads(stretch)
        lines = zip(stretch.edges["sdi"], stretch.levels["sdi"], strict=True)
        sent = np.array([levels_at(clocks, *line) for line in lines], np.uint8)
        stream = np.hstack((self._held, self._register, sent))
        counts = clocks.searchsorted(loads, "right")
        stops = np.append(MOST_OUTPUTS, 2 * MOST_OUTPUTS + counts)
        seen = np.append(self._held_clocks, self._clocks + counts)
        slots = slots_of(stretch, self._latches, np.append(loads, cuts))
        self._latches += len(stretch.le_rises())
        self._held, self._held_clocks = stream[:, : stops[-1]][:, -MOST_OUTPUTS:], int(seen[-1])
        self._register, self._clocks = stream[:, -MOST_OUTPUTS:], self._clocks + len(clocks)
        if not bits:
            return
        if self.since is None and seen[-1] >= bits:
            self.since = int(np.append(stretch.start, loads)[seen.searchsorted(bits)])
        windows = np.lib.stride_tricks.sliding_window_view(stream, bits, axis=1).swapaxes(0, 1)
        loaded = loads.searchsorted(slots.starts, "right")
        step = 4 * _BLOCK_BITS // (bits * len(sent)) + 1
        for at in range(0, len(loaded), step):
            block = slice(at, at + step)
            data = np.packbits(windows[stops[loaded[block]] - bits][:, :, ::-1], axis=2)
            yield Shown(slots.part(block), data, seen[loaded[block]] >= bits, bits)

    def _clocks_and_loads(self, stretch: Stretch) -> tuple[Ticks, Ticks]:
        """The clocks that shift, and the moments at which the latch takes the register."""
        clocks = stretch.edges["clk"][0][stretch.levels["clk"][0] :: 2]
        (le,), (level,) = stretch.edges["le"], stretch.levels["le"]
        rises = loads = stretch.le_rises()
        if not (self._chip.detects or self._chip.transparent):
            return clocks, loads
        under = levels_at(clocks - 1, le, level) > 0
        if self._chip.detects:
            return clocks[~under], loads
        loads = np.sort(np.append(rises, clocks[under]))
        if self.wants_whole_pulses:
            counts = np.bincount(rises.searchsorted(clocks[under]), minlength=len(rises) + 1)
            driving = [count for count in np.unique(counts).tolist() if self._drives(count)]
            loads = loads[np.isin(counts, driving)[rises.searchsorted(loads, "right")]]
        return clocks, loads

    def _drives(self, le_clocks: int) -> bool:
        latch = Latch(0, [0], 0, None)
        latch.le_clocks = le_clocks
        self._currents.add(latch)
        return drives_outputs(latch)
