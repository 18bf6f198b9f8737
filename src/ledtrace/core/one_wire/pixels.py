"""One-wire pixels as they arrive, each with the ticks that carried it.

For front ends that are never told that data has ended, and so cannot wait for a frame's reset.
"""

from collections.abc import Mapping, Sequence

from ..events import DecodeWarning, Frame
from ..settings import OneWireSettings
from ..timing import Spans
from .certainty import NO_START, pixel_reason
from .chain import OneWireChain
from .layout import colours, gain_word
from .link import Sink


class Pixel:
    """Unless it is `numbered`, `chip` counts from the first pixel seen.

    `starts` and `ends` are those of its channels, in the order sent. `reason` says why its colour
    is not certain.
    """

    __slots__ = ("chip", "colour", "ends", "numbered", "reason", "starts")

    def __init__(
        self,
        chip: int,
        numbered: bool,
        colour: str,
        starts: "list[int]",
        ends: "list[int]",
        reason: "str | None",
    ) -> None:
        self.chip = chip
        self.numbered = numbered
        self.colour = colour
        self.starts = starts
        self.ends = ends
        self.reason = reason


class Gain:
    """Bits read as a gain word. `word` is their value in hex."""

    def __init__(self, settings: OneWireSettings, bits: str, start: int, end: int) -> None:
        self.word = "0x{:0{}X}".format(int(bits, 2), len(bits) // 4)
        self.levels, self.current_ma = gain_word(settings.chip, int(bits, 2))
        self.start = start
        self.end = end


class LivePixels(Sink):
    """Stands in for a `OneWireChain` as a link's sink, and adds to `items`.

    A first frame with no reset before it waits for its end, to be aligned from there, unless it
    is counted blindly. A host that `redraws` is then given its pixels again if they were wrong.
    """

    def __init__(self, chain: OneWireChain, redraws: bool = False) -> None:
        self.chain = chain
        self.items = []  # type: list[Pixel | Gain | Frame | DecodeWarning]
        self.counts_blindly = False
        self._redraws = redraws
        self._settings = settings = chain.settings
        self._size = settings.pixel_bits
        # Bits past the given chain may turn out to be its gain word and padding.
        self._most = settings.chips * self._size if settings.chips and settings.gain_bits else None
        self._clear()

    def _clear(self) -> None:
        self.count = 0  # of the bits in this frame
        self._shown = 0  # of those, how many have been given as pixels
        self._starts = []  # type: list[int]
        self._ends = []  # type: list[int]
        self._bits = []  # type: list[str]

    def take(self) -> "list[Pixel | Gain | Frame | DecodeWarning]":
        items, self.items = self.items, []
        return items

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        self.chain.bits(times, bits, end, spans)
        if bits:
            self._starts += times
            self._ends += times[1:]
            self._ends.append(end)
            self._bits += bits
            self.count += len(bits)
            if self.count - self._shown >= self._size:
                if self.chain.anchored or self.counts_blindly:
                    self._show_pixels()

    def count_blindly(self) -> None:
        """For hosts that cannot wait for a first reset: count from the first bit, right or not."""
        self.counts_blindly = True
        self._show_pixels()

    def _show_pixels(self) -> None:
        size, anchored = self._size, self.chain.anchored
        stop = self.count if self._most is None else min(self.count, self._most)
        while stop - self._shown >= size:
            first = self._shown
            colour = colours("".join(self._bits[first : first + size]), self._settings)[0]
            doubts = self.chain.doubts
            doubts = doubts if anchored else dict(doubts, **{NO_START: 0})
            self._pixel(first // size, anchored, colour, first, doubts)
            self._shown += size

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        self.chain.hold(level, start, end, closed)
        self._collect()

    def finish(self, end: int, rest_ns: "float | None" = None) -> None:
        """If more comes after all, it is a frame with an unseen start."""
        self.chain.finish(end, rest_ns)
        self._collect()

    def fills_chain(self) -> bool:
        """Whether the frame so far is just as long as the chain wants."""
        return self.count == self.chain.framer.chain_bits()

    def tail(self) -> "Gain | None":
        """The gain word, if the frame were to end now."""
        width = self._settings.gain_bits
        return self._gain(self.count - width) if 0 < width == self.count % self._size else None

    def _gain(self, first: int) -> Gain:
        stop = first + self._settings.gain_bits
        bits = "".join(self._bits[first:stop])
        return Gain(self._settings, bits, self._starts[first], self._ends[stop - 1])

    def _pixel(
        self, chip: int, numbered: bool, colour: str, first: int, doubts: "Mapping[str, int]"
    ) -> None:
        stop, depth = first + self._size, self._settings.chip.depth
        starts, ends = self._starts[first:stop:depth], self._ends[first + depth - 1 : stop : depth]
        reason = pixel_reason(doubts, first) if doubts else None
        self.items.append(Pixel(chip, numbered, colour, starts, ends, reason))

    def _collect(self) -> None:
        for event in self.chain.take():
            if isinstance(event, Frame):
                self._complete(event)
            if isinstance(event, (Frame, DecodeWarning)):
                self.items.append(event)

    def _complete(self, frame: Frame) -> None:
        """Give what has not been given of a frame."""
        size, skipped, chip = self._size, self.chain.alignment.skipped, frame.first_chip
        shown = 0 if skipped and self._redraws else self._shown // size
        for index in range(shown, len(frame.pixels)):
            colour, first = frame.pixels[index], skipped + index * size
            self._pixel(
                index + (chip or 0), chip is not None, colour, first, self.chain.past_doubts
            )
        if frame.gain:
            self.items.append(self._gain(skipped + len(frame.pixels) * size))
        self._clear()
