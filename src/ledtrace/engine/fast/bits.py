"""What each step latched and read back on one lane, and where SDO differs from what went in.

A matrix of bits has a row for each step, with the bit that was shifted in first on the left. That
is also the first to come out of SDO, and belongs to the last chip's highest output.
"""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..run import Words
from ..segments import Bits, LaneBits
from ..spans import as_text
from .steps import Flags, Steps

WIDEST = 64  # numpy has no wider number for a chip's word
# A latch may wait for its readback behind LE pulses with no data, such as mode switches.
MOST_LOOKAHEAD = 4


class StepBits:
    """For a chain of `size` bits, whose SDO is probed `tap` bits along.

    A step is `usable` if the stretch holds all the bits that it bears on.
    """

    def __init__(self, steps: Steps, lane: LaneBits, width: int, size: int, tap: int) -> None:
        self.steps, self.width, self.size, self.tap = steps, width, size, tap
        self.sdi = steps.shifted(lane.sdi)
        self.sdo = None if lane.sdo is None else steps.shifted(lane.sdo)
        self.register = windows(self.sdi, steps.positions + steps.counts - size, size)
        self.words = as_words(self.register, width)
        self.usable: Flags = steps.positions >= max(size, tap)
        self.usable[:1] = False

    def as_text(self, first: int, stop: int) -> tuple[str, str]:
        """SDI's and SDO's bits between two positions, as a chain takes them."""
        sdo = "" if self.sdo is None else as_text(self.sdo[first:stop])
        return as_text(self.sdi[first:stop]), sdo

    @cached_property
    def lit(self) -> Flags:
        """Whether the latch turns any output on."""
        return any_in_row(self.words)

    @cached_property
    def ages(self) -> Ticks:
        """How many steps ago the oldest lit bit in the register was shifted in."""
        steps = self.steps
        ends = steps.positions + steps.counts
        oldest = ends - self.size + self.register.view(bool).argmax(axis=1)
        return np.where(self.lit, np.arange(len(steps)) - ends.searchsorted(oldest, "right"), 0)

    @cached_property
    def lookahead(self) -> Ticks:
        """How many steps on the next readback is, for a latch that takes old bits again; else 0.

        It is -1 if that is too far.
        """
        steps = self.steps
        found = np.zeros(len(steps), np.int64)
        if self.sdo is None or not steps.chip.detects:
            return found
        old = np.flatnonzero(self.ages)
        bursts = np.append(np.flatnonzero(steps.counts), len(steps) + MOST_LOOKAHEAD)
        ahead = bursts[bursts.searchsorted(old, "right")] - old
        found[old] = np.where(ahead <= MOST_LOOKAHEAD, ahead, -1)
        return found

    @cached_property
    def read(self) -> Bits:
        """The first `tap` bits of SDO in each burst; 0 where the burst is shorter."""
        assert self.sdo is not None
        return self._as_far_as_clocked(windows(self.sdo, self.steps.positions, self.tap))

    @cached_property
    def sent(self) -> Bits:
        """What `read` would be if every bit came out as it went in."""
        firsts = self.steps.positions - self.tap
        return self._as_far_as_clocked(windows(self.sdi, firsts, self.tap))

    def _as_far_as_clocked(self, bits: Bits) -> Bits:
        counts = self.steps.counts
        if counts.min() < self.tap:
            bits &= np.arange(self.tap, dtype=np.int32) < counts.astype(np.int32)[:, None]
        return bits

    @cached_property
    def read_words(self) -> Words:
        return as_words(self.read, self.width)

    @cached_property
    def sent_words(self) -> Words:
        return as_words(self.sent, self.width)

    @cached_property
    def clocked_words(self) -> Words:
        """Ones for the bits that each burst is long enough to read."""
        return as_words(self._as_far_as_clocked(np.ones_like(self.read)), self.width)

    @cached_property
    def lost(self) -> Flags:
        """The bits that went in as 1 and came out as 0."""
        return self.sent > self.read

    @cached_property
    def lost_words(self) -> Words:
        return self.sent_words & ~self.read_words

    @cached_property
    def lost_later(self) -> Words:
        """`lost_words` of the readback that a latch looks ahead to."""
        ahead = self.lookahead
        later = np.zeros_like(self.lost_words)
        waiting = np.flatnonzero(ahead > 0)
        later[waiting] = self.lost_words[waiting + ahead[waiting]]
        return later

    @cached_property
    def surplus_differs(self) -> Flags:
        """For each bit after a burst's first `tap`, whether it came out other than it went in."""
        assert self.sdo is not None
        if self.steps.counts.max() <= self.tap:
            return np.zeros((len(self.steps), 1), bool)
        return self._in_surplus(self.sdi[: -self.tap] != self.sdo[self.tap :])

    def surplus_gains(self) -> Flags:
        """Whether any of those bits went in as 0 and came out as 1."""
        assert self.sdo is not None
        return any_in_row(self._in_surplus(self.sdi[: -self.tap] < self.sdo[self.tap :]))

    def _in_surplus(self, flags: Flags) -> Flags:
        surplus = self.steps.counts - self.tap
        found = windows(flags.view(np.uint8), self.steps.positions, int(surplus.max())).view(bool)
        found &= np.arange(found.shape[1]) < surplus[:, None]
        return found

    @cached_property
    def outcomes(self) -> Words:
        """For each step, a bit for each thing that may befall each place: a 1 is lost or kept
        there, a 0 is lost, or the latch's 1 is lost later."""
        if self.sdo is None:
            return np.zeros((len(self.steps), 1), np.uint8)
        sent, read = self.sent_words, self.read_words
        return np.hstack((self.lost_words, sent & read, ~sent & read, self.lost_later))


def windows(bits: Bits, firsts: Ticks, size: int) -> Bits:
    """`size` bits from each of `firsts`. Those beyond either end are 0."""
    margin = np.zeros(size, np.uint8)
    padded = np.concatenate((margin, bits, margin))
    every_window = np.ndarray(len(bits) + size + 1, f"V{size}", padded, strides=1)
    chosen = every_window[np.minimum(np.maximum(firsts + size, 0), len(bits) + size)]
    return chosen.view(np.uint8).reshape(len(firsts), size)


def as_words(bits: Bits, width: int) -> Words:
    """Chip 0's word first, as in events."""
    room = next(room for room in (8, 16, 32, WIDEST) if room >= width)
    if room != width:
        by_chip = bits.reshape(len(bits), -1, width)
        bits = np.pad(by_chip, ((0, 0), (0, 0), (room - width, 0)))
    packed = np.packbits(bits.ravel()).view(f">u{room // 8}").reshape(len(bits), -1)
    return packed[:, ::-1].astype(f"<u{room // 8}", order="C")


def any_in_row(words: Words | Flags) -> Flags:
    """As `words.any(axis=1)`, which is slow on short rows."""
    as_bytes = np.ascontiguousarray(words).view(f"S{words.shape[1] * words.itemsize}")
    return np.asarray(as_bytes.ravel() != b"")
