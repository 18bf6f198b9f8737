"""The state of each LED, by lane, row, chip and output. One never lit at a test is untested.

Sets of LEDs are masks, as in the chip layer: bit n is place n, counted from chip 0's OUT0.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .hindsight import Hindsight

# From best to worst. An "unused" output has no LED, "half" has passed one of the two tests, and
# "supply" failed only together with other LEDs.
STATES = ("unused", "untested", "half", "healthy", "supply", "suspect", "short", "open")


class Strand:
    """One lane's LEDs in one row. `lane` is its name, where there are several."""

    def __init__(
        self, lane_index: int, lane: str | None, row: int | None, hindsight: Hindsight
    ) -> None:
        self.lane_index = lane_index
        self.lane = lane
        self.row = row
        self.size = hindsight.size
        self._hindsight = hindsight

    def passed(self, kind: str | None) -> int:
        """Those that passed the test of a kind; or with None, a test whose kind is in doubt."""
        record = self._hindsight.record
        if "0" not in record.sdo_levels:  # a line stuck high passes everything
            return 0
        return record.passed.get((self.row, kind), 0)

    def by_state(self) -> dict[str, int]:
        """Each LED is in one of the masks."""
        opens, shorts = (self._hindsight.blame(self.row, kind) for kind in ("open", "short"))
        not_open, not_short = self.passed("open"), self.passed("short")
        first_that_holds = {
            "unused": self._hindsight.unused,
            "open": opens.certain,
            "short": shorts.certain,
            "suspect": opens.suspect | shorts.suspect,
            "supply": opens.with_chip | opens.in_outage | shorts.with_chip | shorts.in_outage,
            "healthy": not_open & not_short,
            "half": not_open | not_short | self.passed(None),
        }
        found = {}
        left = (1 << self.size) - 1
        for state, mask in first_that_holds.items():
            found[state] = mask & left
            left &= ~mask
        return found | {"untested": left}

    def states(self) -> NDArray[np.uint8]:
        """Indexes into STATES, by chip and output."""
        states = np.zeros(self.size, np.uint8)
        for state, mask in self.by_state().items():
            states[as_flags(mask, self.size)] = STATES.index(state)
        return states.reshape(-1, self._hindsight.record.width)


class LedMap:
    """All LEDs, as far as the capture has been decoded, in chips of `width` outputs.

    `names` are the lanes'. `rows` are those `scanned` or tested, or [None] without address lines.
    """

    def __init__(
        self, names: Sequence[str | None], lanes: list[Hindsight], scanned: Iterable[int | None]
    ) -> None:
        self.names = names
        self.lanes = lanes
        self.width = lanes[0].record.width
        rows = set(scanned)
        for lane in lanes:
            rows.update(row for row, _ in [*lane.record.kept, *lane.record.failed])
        self.rows: list[int | None] = [*sorted(row for row in rows if row is not None)] or [None]

    def strand(self, lane_index: int, row: int | None) -> Strand:
        return Strand(lane_index, self.names[lane_index], row, self.lanes[lane_index])

    def each_strand(self) -> list[Strand]:
        return [self.strand(lane, row) for lane in range(len(self.lanes)) for row in self.rows]

    def counts(self) -> dict[str, int]:
        """How many LEDs are in each of the STATES."""
        counts = dict.fromkeys(STATES, 0)
        for strand in self.each_strand():
            for state, mask in strand.by_state().items():
                counts[state] += mask.bit_count()
        return counts


def by_chip(mask: int, width: int) -> Iterator[tuple[int, int]]:
    """Each chip that has LEDs in the mask, and its word of it."""
    chip = 0
    while mask:
        if word := mask & ((1 << width) - 1):
            yield chip, word
        mask >>= width
        chip += 1


def as_flags(mask: int, size: int) -> NDArray[np.bool_]:
    """By place."""
    data = np.frombuffer(mask.to_bytes(mask.bit_length() // 8 + 1, "little"), np.uint8)
    return np.unpackbits(data, count=size, bitorder="little").astype(bool)
