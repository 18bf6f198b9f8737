"""The state of each LED, by lane, row, chip and output. One never lit at a test is untested."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.events import Fault
from ..core.shift.chain import ShiftChain
from ..engine.lanes import lane_labels
from ..engine.run import Run, RunLane

# "half" has passed one of the two tests. "supply" is a suspect on a chip that fails as a whole.
STATES = ("untested", "half", "healthy", "supply", "suspect", "short", "open")
_KINDS = ("open", "short")
_CERTAIN, _SUSPECT, _ALIKE = 1, 2, 4  # flags; shifted by 4 for the second kind
_MOST_DETAILED = 4096

Flags = NDArray[np.bool_]
Strand = tuple[str | None, int | None]  # a lane and a row


class Led(NamedTuple):
    """`lane` is None where there is only one, and `row` without address lines."""

    lane: str | None
    row: int | None
    chip: int
    output: int


class Sightings:
    """The times that an LED, or a lane's supply, failed one kind of test.

    `start` is the first one's tick, and `reason` the least that any uncertain one lacked.
    """

    def __init__(self, start: int) -> None:
        self.start = start
        self.seen = self.certain = 0
        self.reason = ""

    def add(self, count: int, reason: str) -> None:
        self.seen += count
        self.certain += 0 if reason else count
        if reason and not 0 < len(self.reason) <= len(reason):
            self.reason = reason


class LedMap:
    """`rows` is [None] without address lines. `chains` are the lanes' chip layers.

    `failures` tells of the first few thousand LEDs that failed, and `further` of all others.
    The chips may be as narrow as `least_width`.
    """

    def __init__(self, lanes: Sequence[str], width: int, least_width: int) -> None:
        self.lanes = lane_labels(lanes)
        self.width, self.least_width = width, least_width
        self.chains: Sequence[ShiftChain] = ()
        self.scanned: set[int | None] = set()
        self.failures: dict[tuple[Led, str], Sightings] = {}
        self.further: Sightings | None = None
        self.supplies: dict[tuple[str | None, str], Sightings] = {}
        self._flags: dict[Strand, bytearray] = defaultdict(bytearray)

    def add(self, fault: Fault) -> None:
        led = Led(fault.lane, fault.row, fault.chip, fault.output)
        self._add(led, fault.kind, fault.reason or "", fault.start, 1)

    def add_run(self, run: Run, lane: RunLane) -> None:
        if not (faults := lane.faults):
            return
        keys = faults.chips * self.width + faults.outputs
        keys = keys if faults.rows is None else keys + faults.rows * run.clocks
        _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
        for at, count in sorted(zip(firsts.tolist(), counts.tolist(), strict=True)):
            row = None if faults.rows is None else int(faults.rows[at])
            led = Led(lane.name, row, int(faults.chips[at]), int(faults.outputs[at]))
            self._add(led, faults.kind, faults.reason, int(faults.starts[at]), count)

    def _add(self, led: Led, kind: str, reason: str, start: int, count: int) -> None:
        flag = (
            _ALIKE if reason.startswith("every tested output") else _SUSPECT if reason else _CERTAIN
        )
        flags, place = self._flags[led.lane, led.row], led.chip * self.width + led.output
        if place >= len(flags):
            flags.extend(bytes(place + 1 - len(flags)))
        flags[place] |= flag << 4 * _KINDS.index(kind)
        if flag == _ALIKE:
            sightings = self.supplies.setdefault((led.lane, kind), Sightings(start))
        elif (led, kind) in self.failures or len(self.failures) < _MOST_DETAILED:
            sightings = self.failures.setdefault((led, kind), Sightings(start))
        else:
            sightings = self.further = self.further or Sightings(start)
        sightings.add(count, reason)

    @property
    def rows(self) -> list[int | None]:
        """Those that were scanned or tested."""
        tested = {row for chain in self.chains for row, _ in chain.record.kept}
        rows = self.scanned | tested | {row for _, row in self._flags}
        return [*sorted(row for row in rows if row is not None)] or [None]

    def strands(self) -> list[Strand]:
        rows = self.rows
        return [(lane, row) for lane in self.lanes for row in rows]

    def chain(self, lane: str | None) -> ShiftChain:
        return self.chains[self.lanes.index(lane)]

    def chips(self, lane: str | None) -> int:
        """The chain's length, or more if a fault was seen beyond it."""
        ends = [len(flags) for (name, _), flags in self._flags.items() if name == lane]
        return -(
            -max([self.chain(lane).record.length.bits if self.chains else 0, *ends]) // self.width
        )

    def passed(self, lane: str | None, row: int | None, kind: str | None) -> Flags:
        """Which places passed the test of a kind; or with None, a test whose kind is in doubt."""
        size = self.chips(lane) * self.width
        record = self.chain(lane).record if self.chains else None
        if not record or "0" not in record.sdo_levels:  # a line stuck high passes everything
            return np.zeros(size, bool)
        return _bits(record.passed.get((row, kind), 0), size)

    def _flagged(self, lane: str | None, row: int | None, kind: str, flag: int) -> Flags:
        flags = np.zeros(self.chips(lane) * self.width, np.uint8)
        known = bytes(self._flags.get((lane, row), b""))
        flags[: len(known)] = np.frombuffer(known, np.uint8)
        return np.asarray(flags >> 4 * _KINDS.index(kind) & flag != 0)

    def failed_alike(self, lane: str | None, row: int | None, kind: str) -> Flags:
        """Which places failed only as part of a chip that failed as a whole."""
        alone = self._flagged(lane, row, kind, _CERTAIN | _SUSPECT)
        together = self._flagged(lane, row, kind, _ALIKE)
        failed = (alone | together).reshape(-1, self.least_width)
        if not failed.any():
            return together
        kept = _bits(self.chain(lane).record.kept.get((row, kind), 0), failed.size)
        dead = (failed.sum(axis=1) >= 4) & ~kept.reshape(failed.shape).any(axis=1)
        return np.asarray(together & ~alone | (failed & dead[:, None]).ravel())

    def states(self, lane: str | None, row: int | None) -> NDArray[np.uint8]:
        """Indexes into STATES, by chip and output."""
        opens, shorts, either = (self.passed(lane, row, kind) for kind in (*_KINDS, None))
        found = {"half": opens | shorts | either, "healthy": opens & shorts}
        found["supply"] = found["suspect"] = np.zeros(len(opens), bool)
        for kind in _KINDS if (lane, row) in self._flags else ():
            alike = self.failed_alike(lane, row, kind)
            found["supply"] = found["supply"] | alike
            found["suspect"] = found["suspect"] | self._flagged(lane, row, kind, _SUSPECT) & ~alike
            found[kind] = self._flagged(lane, row, kind, _CERTAIN) & ~alike
        states = np.zeros(len(opens), np.uint8)
        for index, state in enumerate(STATES):
            if state in found:
                states[found[state]] = index
        return states.reshape(-1, self.width)

    def counts(self) -> dict[str, int]:
        """How many LEDs are in each of the STATES."""
        each = (self.states(*strand).ravel() for strand in self.strands())
        totals = np.sum([np.bincount(states, minlength=len(STATES)) for states in each], axis=0)
        return dict(zip(STATES, totals.tolist(), strict=True))

    def in_state(self, state: str, width: int) -> Iterator[tuple[str | None, int | None, int, int]]:
        """The lane, row, chip and mask of outputs of each chip so wide with LEDs in this state."""
        for lane, row in self.strands():
            found = regrouped(self.states(lane, row) == STATES.index(state), width)
            for chip in np.flatnonzero(found.any(axis=1)).tolist():
                yield lane, row, chip, sum(1 << n for n in np.flatnonzero(found[chip]).tolist())


def regrouped(places: Flags, width: int) -> Flags:
    """By chip and output, for chips of this width."""
    return np.pad(places.ravel(), (0, -places.size % width)).reshape(-1, width)


def _bits(mask: int, size: int) -> Flags:
    data = np.frombuffer(mask.to_bytes(mask.bit_length() // 8 + 1, "little"), np.uint8)
    return np.unpackbits(data, count=size, bitorder="little").astype(bool)
