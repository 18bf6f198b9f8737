"""Whether one line carries the bits of a one-wire LED bus."""

import numpy as np

from ..core.chips.one_wire import LONGEST_ONE_NS, ONE_WIRE_CHIPS, PAUSE_NS, OneWireChip
from ..core.one_wire.sink import reset_ticks
from ..core.one_wire.threshold import measure
from ..readers.capture import Ticks
from .opening import Opening
from .pulses import Pulses

_MOST_EDGES = 200_000
_LEAST_BITS = 24
_PERIODS_NS = (800, 3200)  # from a hurried 800 kbit/s to a slack 400 kbit/s
_BLANK_PERIODS_NS = (1100, 1450)
_NEARLY_ALL = 0.95


def fitting_chips(bits: int) -> list[tuple[OneWireChip, int]]:
    """Each chip whose frames can be so long, and how many of it there would be."""
    return [(chip, chip.chain_length(bits)) for chip in ONE_WIRE_CHIPS if chip.chain_length(bits)]


class PulseLine(Pulses):
    """The channel at `place`, read as bits. `bits` is its frames' usual length."""

    def __init__(self, opening: Opening, place: int, inverted: bool) -> None:
        timebase, edges = opening.capture.timebase, opening.edges[place]
        assert timebase
        end = int(edges[_MOST_EDGES]) if len(edges) > _MOST_EDGES else opening.end
        level = opening.levels[place] ^ inverted
        super().__init__(edges[:_MOST_EDGES], level, opening.start, end, timebase)
        self.place, self.inverted = place, inverted
        self.period = self.usual_period()
        self.threshold = measure(self.count_highs(), self.period, timebase)
        self.ones = self.highs >= self.threshold.one
        self.reset, self.bits, self.whole = self._framing()

    def _framing(self) -> tuple[int, int, bool]:
        """Go by the shortest reset that gives frames of some chip. A shorter low is a stall."""
        found = []
        for reset_us in sorted({chip.reset_us for chip in ONE_WIRE_CHIPS}):
            reset = reset_ticks(self.timebase, 1000 * reset_us)
            usual = self.frames(reset).usual_bits()
            bits = usual or int(self.frames(reset)[1].max(initial=0))
            found.append((reset, bits, usual is not None))
        return max(found, key=lambda framing: self._framed_share(*framing[:2]))

    def _framed_share(self, reset: int, bits: int) -> float:
        lengths = self.frames(reset)[1]
        return bool(fitting_chips(bits)) * bits * int((lengths == bits).sum())

    def _period_within(self, least_ns: float, most_ns: float) -> bool:
        return self.timebase.least(least_ns) <= self.period <= self.timebase.most(most_ns)

    def is_slow(self) -> bool:
        return self.period > self.timebase.most(_PERIODS_NS[1])

    def may_be_bits(self) -> bool:
        """Generous, for a capture that is known to have the bus: short highs at a bit's pace."""
        if len(self.highs) < 16 or not self._period_within(*_PERIODS_NS):
            return False
        periods = np.diff(self.rises)
        steady = (periods >= self.timebase.least(_PERIODS_NS[0])) & (periods <= 2.5 * self.period)
        short = self.highs <= self.timebase.most(LONGEST_ONE_NS)
        return bool(steady.mean() > 0.7 and short.mean() > 0.9)

    def shows_bits(self) -> bool:
        """Two widths of high on one beat. Clocks have one width, and plain data has no beat."""
        zero_ns, one_ns = self.threshold.zero_ns, self.threshold.one_ns
        if not (zero_ns and one_ns and self.bits >= _LEAST_BITS and self._idles_low()):
            return False
        slack, per_ns = self.timebase.slack, self.timebase.rate / 1e9
        zero, one = zero_ns * per_ns, one_ns * per_ns
        usual = np.where(self.ones, one, zero)
        if (abs(self.highs - usual) <= slack + 0.35 * usual).mean() < _NEARLY_ALL:
            return False
        if self._unsure_share() > 0.5:  # one width, with its jitter on both sides
            return False
        periods, ones = np.diff(self.rises), self.ones[:-1]
        if ones.all() or not ones.any():
            return False
        beats = [_beat(periods[ones == value], slack) for value in (False, True)]
        if abs(beats[1] - beats[0]) > 0.6 * (one - zero) or one >= min(beats):
            return False
        if (periods >= 0.8 * min(beats) - slack).mean() < _NEARLY_ALL:
            return False
        # A line that never rests may be a processor's bus, unless it keeps strict time.
        on_beat = abs(periods - min(beats)) <= slack + 0.1 * min(beats)
        if len(self.frames(self.reset)[0]) == 1 and not self.whole and on_beat.mean() < 0.8:
            return False
        return self._is_framed(min(beats) / per_ns)

    def _idles_low(self) -> bool:
        pause = self.timebase.most(PAUSE_NS)
        rests = (self.rises[1:] - self.falls[:-1] > pause).sum()
        return bool((self.highs > pause).sum() <= rests)

    def _is_framed(self, beat_ns: float) -> bool:
        """At a usual pace, the bits speak for themselves. A slow sender needs whole frames too."""
        if _PERIODS_NS[0] <= beat_ns <= _PERIODS_NS[1]:
            return self.bits >= 3 * _LEAST_BITS or bool(fitting_chips(self.bits))
        return _PERIODS_NS[0] < beat_ns < PAUSE_NS and self._has_like_frames()

    def _has_like_frames(self) -> bool:
        share = self._framed_share(self.reset, self.bits) / len(self.highs)
        return self.whole and share >= 0.5

    def is_plain(self) -> bool:
        """Whether no clock could look like this: two distinct widths, in frames of one length."""
        return self._unsure_share() < 0.05 and self._has_both_bits() and self._has_like_frames()

    def _has_both_bits(self) -> bool:
        return bool(self.threshold.zero_ns and self.threshold.one_ns)

    def _unsure_share(self) -> float:
        unsure = self.threshold.unsure
        return float(((self.highs >= unsure.start) & (self.highs < unsure.stop)).mean())

    def shows_blanks(self) -> bool:
        """Frames of one bit value, as for black. A clock differs by its pace or its even duty."""
        high_ns = self.threshold.zero_ns or self.threshold.one_ns
        if self.inverted or not high_ns or self._has_both_bits():
            return False
        if not (self._period_within(*_BLANK_PERIODS_NS) and self._has_like_frames()):
            return False
        beat_ns = self.timebase.ns(_beat(np.diff(self.rises), self.timebase.slack))
        paced = _BLANK_PERIODS_NS[0] <= beat_ns <= _BLANK_PERIODS_NS[1]
        return paced and abs(high_ns / beat_ns - 0.5) > 0.12 and self._idles_low()

    def pixels_behind(self, other: "PulseLine") -> int:
        """By how many pixels this line's frames are the ends of another's, as DOUT's are; or 0."""
        lost = other.bits - self.bits
        sizes = [chip.pixel_bits for chip, _ in fitting_chips(other.bits)] or [_LEAST_BITS]
        firsts, lengths, _ = self.frames(self.reset)
        agreed = []
        for first, length in zip(firsts[:8].tolist(), lengths[:8].tolist(), strict=True):
            last = first + length - 1
            # Each chip delays the bits, by far less than the pixel that it keeps.
            stop = int(other.rises.searchsorted(self.rises[last] + self.timebase.slack, "right"))
            agreed.append(
                length < stop
                and self.rises[last] - other.rises[stop - 1] < lost * other.period / 4
                and np.array_equal(self.ones[first : last + 1], other.ones[stop - length : stop])
            )
        size = next((size for size in sizes if lost % size == 0), 0)
        return lost // size if size and lost > 0 and 2 * sum(agreed) >= len(agreed) > 0 else 0


def _beat(periods: Ticks, slack: int) -> float:
    """The mean period of the bits that no gap follows."""
    brisk = np.sort(periods)[len(periods) // 4]
    return float(periods[abs(periods - brisk) <= slack + 0.1 * brisk].mean())
