"""Whether one line, of which nothing is known, carries the bits of a one-wire LED bus.

Varied data has two widths of high, and speaks for itself. Plain data, such as all black or all
white, has one width as a clock has, so it must also come in frames of whole pixels.
"""

import numpy as np

from ..core.chips.one_wire import LONGEST_ONE_NS, ONE_WIRE_CHIPS, PAUSE_NS, OneWireChip
from ..core.one_wire.frames import REST_NS
from ..core.one_wire.sink import reset_ticks
from ..core.one_wire.threshold import measure
from ..core.timing import Timebase
from ..readers.capture import Ticks
from .line import Line, share
from .one_wire_shape import PIXEL, WORKING_PERIODS_NS, is_packets, like_bits, without_noise
from .pulses import Frames, Pulses

_MOST_EDGES = 200_000  # a few frames of a long strip
_PLAIN_PERIODS_NS = (1000, 4000)  # one width must keep nearer to 800 kbit/s, or be slower
_USUAL_PERIODS_NS = (1100, 1450)  # 800 kbit/s, as the datasheets allow it
_SHORT_PAUSE_NS = 4000  # longer than any low of a bit at those paces

_SPIKE_NS = 150  # the SK6812's shortest 0

_NEARLY_ALL = 0.95
_MOST = 0.8
_WIDTH_LEEWAY = 0.35  # around the mean of a group: some senders stretch a byte's last bit
_FEW_STRAYS = 3  # too few to make a group, as the ones of a nearly black frame may be
_JITTER = 0.05  # of a group's mean: a sender's highs spread by no more, but for sampling
_BEAT_LEEWAY = 0.1
_EARLY = 0.8  # of the beat: a bit may come late, but hardly so soon
_ONE_BEAT = 0.6  # the periods of zeros and ones differ by less than this share of their highs' gap
_UNEVEN_DUTY = 0.12  # from a half, which is a clock's
_TELLING_BITS = 3 * PIXEL  # so many in a frame are no chance, though they fit no chip

_FRAMES_COMPARED = 8
_SAME_BITS = 0.75  # a DOUT that corrupts some bits is still a DOUT; other data agrees in half
_MOST_DELAY = 0.25  # of the time of the pixels that the chips take; they need a hundredth


def fitting_chips(bits: int) -> list[tuple[OneWireChip, int]]:
    """Each chip whose frames can be so long, and how many of it there would be."""
    return [(chip, chip.chain_length(bits)) for chip in ONE_WIRE_CHIPS if chip.chain_length(bits)]


class PulseLine:
    """A line from tick `start` to `end`, read as bits.

    `frames` are as the sender meant them, and `bits` is their usual length. That `is_whole` if
    resets were seen on both sides of such a frame.
    """

    def __init__(self, line: Line, start: int, end: int, timebase: Timebase) -> None:
        if len(line.edges) > _MOST_EDGES:
            end = int(line.edges[_MOST_EDGES])
        self.pulses = pulses = Pulses(line.edges[:_MOST_EDGES], line.level, start, end, timebase)
        sent = without_noise(pulses)
        self.period = sent.usual_period()
        self.threshold = measure(sent.count_highs(), self.period, timebase)
        self.frames = _meant_frames(pulses)
        usual_bits = self.frames.usual_bits()
        self.is_whole = usual_bits is not None
        self.bits = usual_bits or int(self.frames.lengths.max(initial=0))
        self._timebase = timebase
        self._ones = pulses.highs >= self.threshold.one
        # Noise, as at power-up, is left out of what follows.
        self._steady = np.flatnonzero(like_bits(pulses))

    def meant_lengths(self) -> list[int]:
        """Of whole frames: the usual one, and others that repeat."""
        lengths = self.frames.whole_lengths()
        return [bits for bits in lengths if bits == self.bits or lengths[bits] > 1]

    def first_lengths(self) -> list[int]:
        """That of the first frame, if it is whole."""
        return [int(self.frames.lengths[0])] if self.frames.are_whole[0] else []

    def may_be_bits(self) -> bool:
        """Generous, for a capture that is known to have the bus: short highs at a bit's pace."""
        highs = self.pulses.highs
        if len(self._steady) < len(highs) / 2 or not self.has_period(*WORKING_PERIODS_NS):
            return False
        return share(highs <= self._timebase.most(LONGEST_ONE_NS)) > _MOST and not self.is_spikes()

    def shows_bits(self) -> bool:
        """Whether it is this bus, as far as one line can show that."""
        is_mostly_steady = len(self._steady) >= len(self.pulses.highs) / 2
        if not (len(self._steady) and self.bits >= PIXEL and self._idles_low()):
            return False
        if not (is_mostly_steady or self.has_like_frames()) or is_packets(self.pulses):
            return False
        return self._shows_varied_bits() if self._is_varied() else self._shows_plain_bits()

    def is_unmistakable(self) -> bool:
        """Whether no clock could look like this: two widths at 800 kbit/s, in like frames."""
        if not (self._is_varied() and self._is_mostly_frames() and self._has_usual_pace()):
            return False
        # A clock from a loop jitters, and interrupts stretch a few of its highs.
        ones, highs = self._ones[self._steady], self.pulses.highs[self._steady]
        spreads = [group.std() - _JITTER * group.mean() for group in (highs[ones], highs[~ones])]
        are_narrow = bool(max(spreads) <= self._timebase.slack / 2)
        return are_narrow and self._unsure_share() < 1 - _NEARLY_ALL

    def is_plain(self) -> bool:
        """Whether its highs have one width, but for a few."""
        return not self._is_varied()

    def _has_usual_pace(self) -> bool:
        return self.has_period(*_USUAL_PERIODS_NS)

    def is_like_a_clock(self) -> bool:
        """Whether it has one width, and an even duty or not the usual pace."""
        if self._is_varied():
            return False
        duty = float(np.median(self.pulses.highs)) / self.period
        return abs(duty - 0.5) < _UNEVEN_DUTY or not self._has_usual_pace()

    def is_slow(self) -> bool:
        return self.period > self._timebase.most(WORKING_PERIODS_NS[1])

    def bits_behind(self, other: "PulseLine") -> int:
        """By how many bits this line's frames are the ends of another's, as DOUT's are; or 0."""
        count = min(len(self.frames.firsts), _FRAMES_COMPARED)
        lost = sorted(self._bits_lost(frame, other) for frame in range(count))
        return lost[count // 2] if lost else 0

    def is_copy_of(self, other: "PulseLine") -> bool:
        """Whether it has the same bits at the same times, as after a level shifter."""
        rises, other_rises = self.pulses.rises, other.pulses.rises
        if not np.array_equal(self._ones, other._ones):
            return False
        return bool((abs(rises - other_rises) < self.period / 2).all())

    def _bits_lost(self, frame: int, other: "PulseLine") -> int:
        """Of the other line's frame that this one is the end of; 0 if it is none's."""
        first, length = int(self.frames.firsts[frame]), int(self.frames.lengths[frame])
        rises, other_rises = self.pulses.rises[first : first + length], other.pulses.rises
        begun = other_rises[other.frames.firsts].searchsorted(rises[0], "right") - 1
        if begun < 0:
            return 0
        other_length = int(other.frames.lengths[begun])
        stop, lost = int(other.frames.firsts[begun]) + other_length, other_length - length
        delay = rises[-1] - other_rises[stop - 1]
        if lost < PIXEL / 2 or not -other.period < delay < _MOST_DELAY * lost * other.period:
            return 0
        if rises[0] > other_rises[stop - 1]:  # a second strip that is sent after the first
            return 0
        same = self._ones[first : first + length] == other._ones[stop - length : stop]
        return lost if share(same) >= _SAME_BITS else 0

    # The parts of those questions.

    def _is_varied(self) -> bool:
        ones = self._ones[self._steady[:-1]]
        return self.threshold.has_both_bits() and bool(ones.any() and not ones.all())

    def has_period(self, least_ns: float, most_ns: float) -> bool:
        return self._timebase.least(least_ns) <= self.period <= self._timebase.most(most_ns)

    def is_spikes(self) -> bool:
        """Whether its highs are too short for any bit, as crosstalk from a strip's edges is."""
        sample = self._timebase.slack
        if self._timebase.ns(sample) >= _SPIKE_NS:
            return False
        longest = max(sample, self._timebase.least(_SPIKE_NS) - 1)
        return share(self.pulses.highs > longest) <= 1 - _NEARLY_ALL

    def _idles_low(self) -> bool:
        """From its first bits on: before them, a boot loader may have used the pin as a UART."""
        pause = self._timebase.most(PAUSE_NS)
        first = self._steady[0] + _FEW_STRAYS
        highs, lows = self.pulses.highs[first:], self.pulses.lows[first:]
        return bool(highs[highs > pause].sum() <= lows[lows > pause].sum())

    def _rests(self) -> bool:
        return bool(self.pulses.lows.max() > self._timebase.most(_SHORT_PAUSE_NS))

    def _usual_frames(self) -> int:
        return int(np.count_nonzero(self.frames.lengths == self.bits))

    def has_like_frames(self) -> bool:
        """Whether whole frames of one chain repeat."""
        return self.is_whole and bool(fitting_chips(self.bits)) and self._usual_frames() > 1

    def _is_mostly_frames(self) -> bool:
        """Whether whole frames of one chain hold most of the pulses."""
        are_most = self._usual_frames() * self.bits >= len(self.pulses.highs) / 2
        return self.is_whole and bool(fitting_chips(self.bits)) and are_most

    def _unsure_share(self) -> float:
        highs, unsure = self.pulses.highs[self._steady], self.threshold.unsure
        return share((highs >= unsure.start) & (highs < unsure.stop))

    def _has_usual_widths(self) -> bool:
        """Whether nearly all highs lie near the mean of their group, as those of PWM do not."""
        zero_ns, one_ns = self.threshold.zero_ns, self.threshold.one_ns
        means_ns = np.where(self._ones[self._steady], one_ns or 0, zero_ns or 0)
        means = means_ns / self._timebase.ns(1)
        strays = abs(self.pulses.highs[self._steady] - means)
        is_near = strays <= self._timebase.slack + _WIDTH_LEEWAY * means
        return share(is_near) >= _NEARLY_ALL or int(np.count_nonzero(~is_near)) <= _FEW_STRAYS

    def _shows_varied_bits(self) -> bool:
        if not self._has_usual_widths() or self._unsure_share() > 0.5:
            return False
        if not self._keeps_time():
            return False
        if not self.has_period(*WORKING_PERIODS_NS):  # a slow sender needs whole frames too
            return self.is_slow() and self._is_mostly_frames()
        if self._has_usual_pace() or self._usual_frames() > 1:
            return True
        is_long_and_cut = self.bits >= _TELLING_BITS and not self.is_whole
        return is_long_and_cut or bool(fitting_chips(self.bits))

    def _keeps_time(self) -> bool:
        """A timer gives all bits one period, and a simple loop gives them one low."""
        slack, steady = self._timebase.slack, self._steady[:-1]
        periods = np.diff(self.pulses.rises)[steady]
        highs, ones = self.pulses.highs[steady], self._ones[steady]
        zero_beat, one_beat = _beat(periods[~ones], slack), _beat(periods[ones], slack)
        if share(periods >= _EARLY * min(zero_beat, one_beat) - slack) < _NEARLY_ALL:
            return False
        highs_gap = highs[ones].mean() - highs[~ones].mean()
        is_nearly_plain = max(share(ones), share(~ones)) >= _MOST  # too few to show their beat
        has_one_beat = is_nearly_plain or abs(one_beat - zero_beat) <= _ONE_BEAT * highs_gap
        if has_one_beat and self._rests():
            return True
        # Manchester code and a processor's bus have two widths too, but keep no strict time.
        beats = np.where(ones, one_beat, zero_beat)
        is_strict = share(abs(periods - beats) <= slack + _BEAT_LEEWAY * beats) >= _MOST
        return is_strict and (has_one_beat or bool(fitting_chips(self.bits)))

    def _shows_plain_bits(self) -> bool:
        if not (self.has_period(*_PLAIN_PERIODS_NS) and self._has_usual_widths()):
            return False
        high_ns = self.threshold.zero_ns or self.threshold.one_ns or 0
        if self.is_spikes() or high_ns > LONGEST_ONE_NS or not self._rests():
            return False
        if fitting_chips(self.bits):
            return True
        return self.bits >= _TELLING_BITS and not self.is_like_a_clock()


Lines = dict[int, PulseLine]  # by channel place


def _meant_frames(pulses: Pulses) -> Frames:
    """Parted by any chip's reset; or if that gives no two frames, by pauses too short for one."""
    timebase = pulses.timebase
    reset = reset_ticks(timebase, REST_NS)
    frames = pulses.meant_frames(reset, fitting_chips)
    if len(frames.firsts) > 1 or frames.are_whole.any():
        return frames
    hurried = pulses.frames(timebase.ticks(_SHORT_PAUSE_NS))
    lengths = hurried.whole_lengths()
    bits = hurried.usual_bits() or 0
    are_frames = len(lengths) == 1 and lengths[bits] > 1 and bits > 2 * PIXEL
    return hurried if are_frames and fitting_chips(bits) else frames


def _beat(periods: Ticks, slack: int) -> float:
    """The mean period of the bits that no pause follows."""
    brisk = np.sort(periods)[len(periods) // 4]
    return float(periods[abs(periods - brisk) <= slack + _BEAT_LEEWAY * brisk].mean())
