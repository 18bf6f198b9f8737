"""The state of each LED, by lane, row, chip and output. One never lit at a test is untested.

Sets of LEDs are masks, as in the chip layer: bit n is place n, counted from chip 0's OUT0.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.settings import MODES
from ..core.shift.record import ShiftRecord
from .failures import Failed, Test
from .outages import find_outages
from .results import LedResults

# An LED that is in several of these states has the last. "half" has passed one of the two tests,
# and "supply" failed only together with other LEDs. But an "unused" output has no LED at all.
STATES = ("unused", "untested", "half", "healthy", "supply", "suspect", "short", "open")


class Strand:
    """One lane's LEDs in one row. `lane` is its name, where there are several.

    `size` is the chain's length, or more if a fault was seen beyond it.
    """

    def __init__(self, leds: "LedMap", lane_index: int, row: int | None) -> None:
        self.lane_index = lane_index
        self.lane = leds.lanes[lane_index]
        self.row = row
        self.size = leds.sizes[lane_index]
        self._leds = leds
        self._record = leds.records[lane_index]

    def passed(self, kind: str | None) -> int:
        """Those that passed the test of a kind; or with None, a test whose kind is in doubt."""
        if "0" not in self._record.sdo_levels:  # a line stuck high passes everything
            return 0
        return self._record.passed.get((self.row, kind), 0)

    def failed_in_outage(self, kind: str) -> int:
        """Those that failed only while others did too."""
        return self._leds.outages[self.lane_index].cleared.get((self.row, kind), 0)

    def lack_a_witness(self, kind: str) -> int:
        """Those that failed only before any LED had passed, or after the last one that did."""
        return self._leds.outages[self.lane_index].unwitnessed.get((self.row, kind), 0)

    def failed_with_chip(self, kind: str) -> int:
        """Those that failed only as part of a chip that failed as a whole, and in no outage."""
        failed = self._failed(kind)
        if not (failed.alone or failed.with_chip):
            return 0
        never_worked = self._record.whole_chips(self.row, kind, self._leds.least_width)
        only_with_chip = failed.with_chip & ~failed.alone
        return (never_worked | only_with_chip) & ~self.failed_in_outage(kind)

    def by_state(self) -> dict[str, int]:
        """Each LED is in one of the masks."""
        not_open, not_short = self.passed("open"), self.passed("short")
        found = dict.fromkeys(STATES, 0)
        found["untested"] = (1 << self.size) - 1
        found["half"] = not_open | not_short | self.passed(None)
        found["healthy"] = not_open & not_short
        for kind in MODES:
            failed = self._failed(kind)
            shared = self.failed_with_chip(kind) | self.failed_in_outage(kind)
            found["supply"] |= shared
            witnessed = failed.unwitnessed & ~self.lack_a_witness(kind)
            found["suspect"] |= failed.alone & ~shared
            found[kind] = (failed.certain | witnessed) & ~shared
        found["unused"] = self._leds.unused.mask(self.size // self._leds.width)
        left = (1 << self.size) - 1
        for state in ("unused", *reversed(STATES[1:])):
            found[state] &= left
            left &= ~found[state]
        return found

    def states(self) -> NDArray[np.uint8]:
        """Indexes into STATES, by chip and output."""
        states = np.zeros(self.size, np.uint8)
        for state, mask in self.by_state().items():
            states[as_flags(mask, self.size)] = STATES.index(state)
        return states.reshape(-1, self._leds.width)

    def _failed(self, kind: str) -> Failed:
        return self._leds.failures.masks.get(Test(self.lane_index, self.row, kind), Failed())


class LedMap:
    """All LEDs, as far as the capture has been decoded.

    `lanes` has each lane's name, or None if there is one. `rows` is [None] without address
    lines. The chips were decoded as `width` outputs wide, and may be as narrow as `least_width`.
    """

    def __init__(
        self,
        results: LedResults,
        least_width: int,
        lanes: Sequence[str | None],
        records: Sequence[ShiftRecord],
        scanned: Iterable[int | None],
        has_unmapped_rows: bool,
    ) -> None:
        self.width = results.settings.width
        self.unused = results.settings.unused
        self.least_width = least_width
        self.lanes = lanes
        self.records = records
        self.failures = results.failures
        self.outages = [
            find_outages(spells, record, least_width, has_unmapped_rows)
            for spells, record in zip(results.spells, records, strict=True)
        ]
        self.sizes = [self._size(lane) for lane in range(len(lanes))]
        rows = {*scanned, *(test.row for test in self.failures.masks)}
        rows |= {row for record in records for row, _ in record.kept}
        self.rows: list[int | None] = [*sorted(row for row in rows if row is not None)] or [None]

    def _size(self, lane_index: int) -> int:
        size = self.records[lane_index].length.bits
        for test, failed in self.failures.masks.items():
            if test.lane_index == lane_index:
                size = max(size, (failed.alone | failed.with_chip).bit_length())
        return size + -size % self.width

    def strand(self, lane_index: int, row: int | None) -> Strand:
        return Strand(self, lane_index, row)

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
