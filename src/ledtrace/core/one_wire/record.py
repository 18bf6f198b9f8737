"""What a whole capture showed of one data line, in a bounded amount of memory.

The record is made outside the chip layer and handed to it, so it outlives a gap in the data.
"""

from collections import namedtuple
from collections.abc import Mapping

from ..causes.one_wire import Foreign
from ..timing import FOREVER, LONG_AGO

_MOST_KINDS = 64  # a sender has a few lengths, resets or gains; only noise and fades have more
FEWEST_FRAME_BITS = 16  # a gain word alone, as after a chain's last chip; fewer are stray pulses

# The mean of so many `spans`, and the least and the most that sampling lets their true mean be.
Mean = namedtuple("Mean", "ns spans least_ns most_ns")

# The Mean of the zeros' highs, of the ones' highs, and of the bits' periods; None if none was seen.
Widths = namedtuple("Widths", "zero one period")

LastFrame = namedtuple("LastFrame", "start end bits")


def usual_length(counts: "Mapping[int, int]") -> "int | None":
    """The frame length that holds the most bits; of two, the longer.

    So neither stray pulses nor the parts of a stalled frame are usual, though they are more.
    """
    frames = [bits for bits in counts if bits >= FEWEST_FRAME_BITS] or list(counts)
    return max(frames, key=lambda bits: (bits * counts[bits], bits), default=None)


class Tally:
    """`counts` has how often each value came. When it is full, the rarest makes room.

    `usual` is the commonest; of two that came as often, the one that got there first.
    """

    def __init__(self) -> None:
        self.counts = {}  # type: dict[int, int]
        self.usual = None  # type: int | None

    def add(self, value: int, count: int = 1) -> None:
        counts = self.counts
        if value not in counts and len(counts) == _MOST_KINDS:
            others = [each for each in counts if each != self.usual]
            del counts[min(others, key=counts.__getitem__)]
        counts[value] = counts.get(value, 0) + count
        if self.usual is None or counts[value] > counts[self.usual]:
            self.usual = value


class OneWireRecord:
    """The chip layer and the engine write it; anyone may read it. Resets are in ticks.

    bits            How many were decoded.
    lengths         The bits of each frame that was seen from reset to reset.
    chips           The chain's length, as given or as most frames have it; None if none shows it.
    shortest_reset  Between two frames; FOREVER if there was none.
    longest_reset   Likewise; 0 if there was none.
    resets          The lows between two frames, to two digits.
    gain_words      As whole numbers, which `layout.gain_word` reads.
    widths          Those of the bits.
    threshold_ns    The one that was last in use.
    has_stalled     Whether a low that the chips took for a reset was only a stall.
    has_frames      Whether any frame was more than noise or stray pulses.
    first_frame     The start of the first such that followed a reset, or FOREVER.
    first_bits      Its length, or FOREVER if a cut frame came before it.
    last_frame      The latest that was no noise.
    noisy_until     The end of the last noise, glitch or long high; LONG_AGO if there was none.
    foreign         What the line carries in place of bits, unless it `has_shown_bits`.
    probes          The ProbeRecord of each DOUT that is held against it, by its index.
    """

    def __init__(self) -> None:
        self.bits = 0
        self.lengths = Tally()
        self.chips = None  # type: int | None
        self.shortest_reset = FOREVER
        self.longest_reset = 0
        self.resets = Tally()
        self.gain_words = Tally()
        self.widths = Widths(None, None, None)
        self.threshold_ns = 0.0
        self.has_stalled = False
        self.has_frames = False
        self.first_frame = FOREVER
        self.first_bits = FOREVER
        self.last_frame = LastFrame(0, 0, 0)
        self.noisy_until = LONG_AGO
        self.foreign = None  # type: Foreign | None
        self.probes = {}  # type: dict[int, ProbeRecord]
        self._pixels = Tally()
        self.has_shown_bits = False

    @property
    def usual_bits(self) -> "int | None":
        return usual_length(self.lengths.counts)

    @property
    def usual_reset(self) -> "int | None":
        return self.resets.usual

    @property
    def has_plain_frames(self) -> bool:
        """Whether more than one frame had the same whole pixels, from reset to reset."""
        return self._pixels.usual is not None and self._pixels.counts[self._pixels.usual] > 1

    def add_bits(self, count: int) -> None:
        self.bits += count

    def add_last_frame(self, start: int, end: int, bits: int) -> None:
        self.last_frame = LastFrame(start, end, bits)

    def add_frame(self, start: int, bits: int, follows_reset: bool) -> None:
        if bits < FEWEST_FRAME_BITS:
            return
        if follows_reset and not self.has_frames:
            self.first_bits = bits
        self.has_frames = True
        if follows_reset:
            self.first_frame = min(self.first_frame, start)

    def add_stall(self) -> None:
        self.has_stalled = True

    def add_noise(self, end: int) -> None:
        self.noisy_until = max(self.noisy_until, end)

    def add_stretch(self, foreign: "Foreign | None") -> None:
        """A stretch of the line looked like this; None is for bits."""
        if foreign is None:
            self.has_shown_bits = True
        self.foreign = None if self.has_shown_bits else foreign

    def probe(self, index: int) -> "ProbeRecord":
        return self.probes.setdefault(index, ProbeRecord())

    def add_reset(self, ticks: int, count: int = 1) -> None:
        self.shortest_reset = min(self.shortest_reset, ticks)
        self.longest_reset = max(self.longest_reset, ticks)
        self.resets.add(round(ticks, 2 - len(str(ticks))), count)

    def add_whole_frames(self, pixels: int, count: int = 1) -> None:
        """So many frames had these pixels, and no odd bits, from reset to reset."""
        self._pixels.add(pixels, count)
        self.chips = self._pixels.usual

    def assume_chips(self, chips: int) -> None:
        """A length to go by, until a whole frame shows one."""
        if self.chips is None:
            self.chips = chips

    def add_widths(self, widths: Widths, threshold_ns: float) -> None:
        """Of two means, the one of more spans is kept."""
        self.widths = Widths(*map(_better, self.widths, widths))
        self.threshold_ns = threshold_ns


def _better(known: "Mean | None", new: "Mean | None") -> "Mean | None":
    if known is None or (new is not None and new.spans > known.spans):
        return new
    return known


class ProbeRecord:
    """What a probe on a chip's DOUT showed. `line` is the record of its own bits.

    chips_before  How many chips have taken their pixels, once a frame has shown that.
    compared      The frames that were held against DIN's.
    """

    def __init__(self) -> None:
        self.line = OneWireRecord()
        self.chips_before = None  # type: int | None
        self.compared = 0

    def add_compared(self, chips_before: "int | None") -> None:
        self.compared += 1
        if self.chips_before is None:
            self.chips_before = chips_before
