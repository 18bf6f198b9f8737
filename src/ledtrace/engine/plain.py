"""The fast path: latches that the chip layer would find nothing to say about, taken in bulk.

It decides nothing. Whatever could be remarkable is left to the chip layer, and a property test
holds the two equal.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.shift.chain import ShiftChain
from ..core.shift.evidence import ALIKE
from ..core.shift.link import SPIKE_RATIO
from ..core.shift.mistakes import EARLY_CLOCKS, EARLY_PACE, EARLY_PAUSE
from ..core.timing import Timebase
from ..readers.capture import Ticks
from .rows import Rows
from .run import Faults, Run, RunLane, Words
from .segments import Bits, Segments
from .segments import LaneBits as Lane
from .spans import as_text

Flags = NDArray[np.bool_]

WIDTHS = (8, 16, 32, 64)
_ONES = np.array([bin(byte).count("1") for byte in range(256)], np.uint8)


def _before_first(odd: Flags) -> int:
    return int(odd.argmax()) if odd.any() else len(odd)


def _span_ends(clocks: Ticks, lasts: Ticks, index: Ticks | int) -> Ticks:
    """As `Burst.span` ends at each of these clocks, which has that index in its burst."""
    last, before = clocks[lasts], clocks[lasts - 1]
    period = np.where(
        index > 1, np.minimum(last - before, before - clocks[lasts - 2]), last - before
    )
    return np.asarray(last + np.where(index > 0, period, 1))


class PlainLatches:
    """Looks at the LE pulses of some segments, for chains of the length that they have now.

    Pulse n rises at edge `segments.rise(n)`. Each is whole here, and so is the burst before it.
    """

    def __init__(
        self,
        segments: Segments,
        rows: Rows | None,
        chains: Sequence[ShiftChain],
        timebase: Timebase | None,
    ) -> None:
        self._segments, self._rows, self._chains = segments, rows, chains
        self._chip, self._width = chains[0].settings.chip, chains[0].length.width
        self.size = chains[0].length.bits
        self._edges = edges = np.arange(segments.rise(0), len(segments.le) - 1, 2)
        self._firsts = segments.bounds[1:][edges - 1]
        self._under = segments.bounds[1:][edges + 1] - segments.bounds[1:][edges]
        shaped = self._has_plain_shape()
        if shaped.any():
            shaped[shaped] = self._keeps_time(edges[shaped], self._firsts[shaped], timebase)
        self.plain = shaped.copy()  # and so is the one before it
        self.plain[1:] &= shaped[:-1]
        self.plain[:1] = False
        if not self._chip.transparent and self.plain.any():
            self.plain[self.plain] = ~self._may_be_early(self._firsts[self.plain])

    def _has_plain_shape(self) -> Flags:
        segments, edges = self._segments, self._edges
        clocks = segments.bounds[1:][edges + self._chip.transparent] - self._firsts
        spike = self._chains[0].bus.spikes.longest
        shaped = (clocks == self.size) & (segments.le[edges + 1] - segments.le[edges] > spike)
        if not self._chip.transparent:
            shaped &= self._under == 0
        if self._chip.detects:
            shaped &= segments.clk[edges] == 0
        marked = np.zeros(len(segments.le) + 1, bool)
        for lane in segments.lanes:
            for found in lane.spans.tallies:
                marked[found.groups] = True
        return np.asarray(shaped & ~marked[edges] & ~marked[edges + 1])

    def _keeps_time(self, edges: Ticks, firsts: Ticks, timebase: Timebase | None) -> Flags:
        timing, le, clocks = self._chains[0].bus.timing, self._segments.le, self._segments.clocks
        first, last = clocks[firsts], clocks[firsts + self.size - 1]
        kept = np.ones(len(edges), bool)
        if timing.at_latch:
            kept &= le[edges + 1] - le[edges] >= timing.least["le-high"]
            kept &= le[edges] - last >= timing.least["le-setup"]
            kept &= first - le[edges - 1] >= timing.least["le-hold"]
            kept &= first - le[edges - 2] >= timing.least["detection"]
            kept[0] |= edges[0] < 2  # it only has to be whole, as no run starts with it
        if timebase and timing.train_ns:
            kept &= last - first >= timebase.least(timing.train_ns * (self.size - 1))
        return kept

    def _may_be_early(self, firsts: Ticks) -> Flags:
        clocks = self._segments.clocks
        backs = [back for back in (8, 16) if back < self.size] or [1]
        gap = np.min([clocks[firsts - back] - clocks[firsts - back - 1] for back in backs], axis=0)
        early: Flags = clocks[firsts] - clocks[firsts - 1] <= EARLY_PACE * gap + 1
        after = clocks[firsts[early, None] + np.arange(min(EARLY_CLOCKS + 1, self.size))]
        early[early] = np.diff(after).max(axis=1) > EARLY_PAUSE * gap[early]
        return early

    def _bits(self, bits: Bits, pulse: int, count: int) -> Bits:
        first = int(self._firsts[pulse])
        return bits[first : first + count * self.size]

    def _words(self, bits: Bits, pulse: int, count: int) -> Words:
        packed = np.packbits(self._bits(bits, pulse, count)).view(f">u{self._width // 8}")
        return packed.reshape(count, -1)[:, ::-1].astype(f"<u{self._width // 8}")

    def _tests(self, pulse: int, count: int) -> tuple[Flags, Ticks | None]:
        """For each of these pulses: whether the one before it ran a test, and on which row."""
        edges, oe = self._edges[pulse : pulse + count] - 2, self._segments.oe
        ran = np.full(count, self._chip.detects) & (True if oe is None else oe[edges] == 0)
        return ran, self._rows.at_edge[edges] if self._rows else None

    def count(self, pulse: int, most: int) -> int:
        """How many latches from this one on are plain in all lanes, for chains that are steady."""
        count = _before_first(~self.plain[pulse : pulse + most])
        for chain, lane in zip(self._chains, self._segments.lanes, strict=True):
            if count and lane.sdo is not None:
                count = self._count_read(chain, lane.sdi, lane.sdo, pulse, count)
        return count

    def _count_read(self, chain: ShiftChain, sdi: Bits, sdo: Bits, pulse: int, count: int) -> int:
        sent, read = self._words(sdi, pulse - 1, count), self._words(sdo, pulse, count)
        ran, rows = self._tests(pulse, count)
        odd = np.asarray((read & ~sent).any(axis=1))
        latches, chips = np.nonzero(sent & ~read)
        lit = _ONES[sent[latches, chips].view(np.uint8)].reshape(-1, self._width // 8).sum(axis=1)
        alike = (read[latches, chips] == 0) & (lit >= ALIKE)
        odd[latches[alike | ~ran[latches] | ~read[latches].any(axis=1)]] = True
        keys = chips if rows is None else rows[latches] * sent.shape[1] + chips
        for first in np.unique(keys, return_index=True)[1].tolist():
            row = None if rows is None else int(rows[latches[first]])
            if not chain.tests.record.works(row, chain.modes.mode, int(chips[first])):
                odd[latches[first]] = True
        count = 0 if chain.tests.record.alike else _before_first(odd)
        if not chain.length.echo.done:
            text, size = as_text(self._bits(sdi, pulse, count)), self.size
            news = (
                chain.length.echo.is_news(text[at : at + size]) for at in range(0, len(text), size)
            )
            count = next((index for index, is_news in enumerate(news) if is_news), count)
        return count

    def take(self, pulse: int, count: int, names: Sequence[str | None]) -> Run:
        """Pass the chains over these latches, up to feeding them the last."""
        segments, edges = self._segments, self._edges[pulse : pulse + count]
        firsts, (ran, rows) = self._firsts[pulse : pulse + count], self._tests(pulse, count)
        lanes = [
            self._take_lane(chain, lane, name, pulse, ran, rows)
            for chain, lane, name in zip(self._chains, segments.lanes, names, strict=True)
        ]
        return Run(
            starts=segments.le[edges],
            ends=segments.le[edges + 1],
            clocks=self.size,
            le_clocks=self._under[pulse : pulse + count],
            oe=None if segments.oe is None else segments.oe[edges + self._chip.transparent],
            rows=self._rows.shown[edges] if self._rows else None,
            current_ma=self._chains[0].currents.each,
            read_starts=segments.clocks[firsts],
            read_ends=_span_ends(segments.clocks, firsts + self.size - 1, self.size - 1),
            detection=ran,
            lanes=lanes,
        )

    def _take_lane(
        self,
        chain: ShiftChain,
        lane: Lane,
        name: str | None,
        pulse: int,
        ran: Flags,
        rows: Ticks | None,
    ) -> RunLane:
        count, le = len(ran), self._segments.le
        words = self._words(lane.sdi, pulse - 1, count + 1)
        reads = faults = None
        if lane.sdo is not None:
            reads = self._words(lane.sdo, pulse, count)
            faults = self._faults(chain, words[:-1] & ~reads, pulse, rows)
            self._note_passes(chain, reads, ran, rows)
        kept = min(count, 12 + 1280 // self.size)  # more than a chain remembers
        tails = [
            "" if bits is None else as_text(self._bits(bits, pulse + count - kept, kept))
            for bits in (lane.sdi, lane.sdo)
        ]
        edges = self._edges[pulse : pulse + count - 1]
        long = le[edges + 1] - le[edges] >= SPIKE_RATIO * chain.bus.spikes.longest
        long &= self._under[pulse : pulse + count - 1] == 0
        chain.pass_over(count, tails[0], tails[1], bool(words.any()), int(long.sum()))
        return RunLane(name, words[1:], reads, faults)

    def _faults(
        self, chain: ShiftChain, lost: Words, pulse: int, rows: Ticks | None
    ) -> Faults | None:
        latches = np.flatnonzero(lost.any(axis=1))
        if not len(latches):
            return None
        in_order_read = lost[latches, ::-1].astype(lost.dtype.newbyteorder(">")).view(np.uint8)
        which, index = np.nonzero(np.unpackbits(in_order_read, axis=1).view(bool))
        latches, clocks = latches[which], self._segments.clocks
        chips, outputs = np.divmod(self.size - 1 - index, self._width)
        at = self._firsts[pulse + latches] + index
        reason = "; ".join(chain.standing_doubts(self._segments.oe is not None))
        rows = None if rows is None else rows[latches]
        ends = _span_ends(clocks, at, index)
        return Faults(latches, chips, outputs, rows, clocks[at], ends, chain.modes.mode, reason)

    def _note_passes(self, chain: ShiftChain, reads: Words, ran: Flags, rows: Ticks | None) -> None:
        record, earned = chain.tests.record, self._segments.oe is not None
        record.sdo_levels.update("1" * bool(reads.any()) + "0" * bool((~reads).any()))
        for row in [None] if rows is None else np.unique(rows).tolist():
            kept = np.bitwise_or.reduce(reads[ran if rows is None else ran & (rows == row)])
            if mask := int.from_bytes(kept.tobytes(), "little"):
                record.add_passes(row, chain.modes.mode, mask, earned, not chain.modes.doubt)
