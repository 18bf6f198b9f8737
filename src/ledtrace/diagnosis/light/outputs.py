"""What a shift-register chain's outputs held, in each slot that OE lit.

A latch event has one word for each LE pulse, but a transparent latch follows the register for as
long as LE is high. So the outputs are read off the clocked bits here, and a test holds them equal
to the latch events.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.settings import ShiftSettings
from ...core.shift.currents import is_data, varies
from ...readers.capture import Ticks, distinct
from ...survey.stretch import Stretch, levels_at
from .visits import Slots, joined_slots, slots_of

MOST_OUTPUTS = 1 << 14  # of each lane, nearest the controller
# Slots are worked on in blocks of about so many bits, as floats and as bytes, to bound the memory.
_SUMMED_BITS = 1 << 20
_PACKED_BITS = 1 << 22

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
        step = _SUMMED_BITS // max(lanes * self.bits, len(rows)) + 1
        for at in range(0, len(self.data), step):
            block = self.part(slice(at, at + step))
            counts = (block.slots.rows == rows[:, None]) & block.known
            weights = np.where(counts, block.slots.lit, 0.0)  # rows by slots
            outputs = np.unpackbits(block.data, axis=2, count=self.bits)
            on += weights @ outputs.reshape(len(outputs), -1)
            lit += weights.sum(axis=1)
        return on.reshape(len(rows), lanes, self.bits).swapaxes(0, 1), lit


def joined(parts: list[Shown]) -> Shown:
    slots = joined_slots([part.slots for part in parts])
    data = np.concatenate([part.data for part in parts])
    return Shown(slots, data, np.concatenate([part.known for part in parts]), parts[0].bits)


class _Held(NamedTuple):
    """The bits in a latch or a register (lanes by bits, oldest first), after so many `clocks`."""

    bits: NDArray[np.uint8]
    clocks: int


class Outputs:
    """Follows unbroken data. `since` is the tick from which the outputs are known, once they are.

    If `wants_whole_pulses`, no stretch may end with LE high.
    """

    def __init__(self, settings: ShiftSettings, lanes: int) -> None:
        self.since: int | None = None
        self.wants_whole_pulses = varies(settings)
        self._settings = settings
        self._latches = 0
        self._latched = self._register = _Held(np.zeros((lanes, MOST_OUTPUTS), np.uint8), 0)

    def follow(self, stretch: Stretch, bits: int, cuts: Ticks) -> Iterator[Shown]:
        """The slots of a chain of so many `bits`. None spans one of the `cuts`."""
        clocks, loads = self._clocks_and_loads(stretch)
        lines = zip(stretch.edges["sdi"], stretch.levels["sdi"], strict=True)
        sent = np.array([levels_at(clocks, *line) for line in lines], np.uint8)
        # The latch's contents are a window on this stream: at its start, and then at each load.
        stream = np.hstack((self._latched.bits, self._register.bits, sent))
        clocks_by_load = clocks.searchsorted(loads, "right")
        stops = np.append(MOST_OUTPUTS, 2 * MOST_OUTPUTS + clocks_by_load)
        clocks_seen = np.append(self._latched.clocks, self._register.clocks + clocks_by_load)
        slots = slots_of(stretch, self._latches, np.append(loads, cuts))

        self._latches += len(stretch.le_rises())
        self._latched = _Held(stream[:, stops[-1] - MOST_OUTPUTS : stops[-1]], int(clocks_seen[-1]))
        self._register = _Held(stream[:, -MOST_OUTPUTS:], self._register.clocks + len(clocks))
        if not bits:
            return
        if self.since is None and clocks_seen[-1] >= bits:
            self.since = int(np.append(stretch.start, loads)[clocks_seen.searchsorted(bits)])

        windows = np.lib.stride_tricks.sliding_window_view(stream, bits, axis=1).swapaxes(0, 1)
        load_of_slot = loads.searchsorted(slots.starts, "right")
        step = _PACKED_BITS // (bits * len(sent)) + 1
        for at in range(0, len(load_of_slot), step):
            block = slice(at, at + step)
            contents = windows[stops[load_of_slot[block]] - bits]
            data = np.packbits(contents[:, :, ::-1], axis=2)
            yield Shown(slots.part(block), data, clocks_seen[load_of_slot[block]] >= bits, bits)

    def _clocks_and_loads(self, stretch: Stretch) -> tuple[Ticks, Ticks]:
        """The clocks that shift, and the moments at which the latch takes the register."""
        chip, rises = self._settings.chip, stretch.le_rises()
        clocks = stretch.edges["clk"][0][stretch.levels["clk"][0] :: 2]
        if not (chip.detects or chip.transparent):
            return clocks, rises
        # Within a sample, CLK's edge comes before LE's.
        is_under_le = levels_at(clocks - 1, stretch.edges["le"][0], stretch.levels["le"][0]) == 1
        if chip.detects:
            return clocks[~is_under_le], rises
        loads = np.sort(np.append(rises, clocks[is_under_le]))
        if not self.wants_whole_pulses:
            return clocks, loads
        le_clocks = np.bincount(rises.searchsorted(clocks[is_under_le]), minlength=len(rises) + 1)
        driving = [
            count for count in distinct(le_clocks).tolist() if is_data(self._settings, count)
        ]
        pulse_drives = np.isin(le_clocks, driving)
        return clocks, loads[pulse_drives[rises.searchsorted(loads, "right")]]
