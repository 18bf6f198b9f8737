"""Proof that Simple Parallel is set to one edge of CLK, where it should take both.

On both edges, D4 flips with each frame, and a bit of SDI lasts for two frames. A sender that clears
SDI after each clock makes bits of one frame, but all its ones are then in odd or in even frames.
"""

from __future__ import annotations

from collections import deque

# The data bits of a frame, as the README has them wired.
SDI, SDO, LE, CLK = 1 << 0, 1 << 1, 1 << 2, 1 << 4

_MOST_CHANGES = 64  # of SDI; later on, a stray spike must not stop the decoding
_ODD_AND_EVEN = {0, 1}


class SingleEdges:
    def __init__(self) -> None:
        self._values: deque[int] = deque(maxlen=3)
        self._parity = 0
        self._changes_left = _MOST_CHANGES
        self._lone_bits: set[int] = set()  # the parities of frames that had a bit to themselves
        self._ones: set[int] = set()  # and of those with SDI high

    def proved_by(self, value: int) -> bool:
        self._values.append(value)
        self._parity = 1 - self._parity
        if len(self._values) < 3 or self._changes_left < 0:
            return False
        before, last, _ = self._values
        if (before | last | value) & CLK:
            self._changes_left = -1  # D4 settles it
            return bool(last & value & CLK)
        if (last ^ value) & SDI:
            self._changes_left -= 1
            if (before ^ last) & SDI:
                self._lone_bits.add(self._parity)
        if value & SDI:
            self._ones.add(self._parity)
        return self._lone_bits == self._ones == _ODD_AND_EVEN
