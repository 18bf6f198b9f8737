"""One-wire pixels as they arrive, each with the ticks that carried it.

For front ends that are never told that data has ended, and so cannot wait for a frame's reset.
"""

from collections.abc import Mapping, Sequence

from ..cause import Doubt
from ..causes.one_wire_doubts import NO_START
from ..events import DecodeWarning, Frame
from ..settings import OneWireSettings
from ..timing import Spans
from .certainty import pixel_doubt
from .chain import OneWireChain
from .layout import colours, gain_word
from .sink import Sink


class Pixel:
    """Unless it is `numbered`, `chip` counts from the first pixel seen.

    `starts` and `ends` are those of its channels, in the order sent. `doubt` is why its colour
    is not certain, if it is not.
    """

    __slots__ = ("chip", "colour", "doubt", "ends", "numbered", "starts")

    def __init__(
        self,
        chip: int,
        numbered: bool,
        colour: str,
        starts: "list[int]",
        ends: "list[int]",
        doubt: "Doubt | None",
    ) -> None:
        self.chip = chip
        self.numbered = numbered
        self.colour = colour
        self.starts = starts
        self.ends = ends
        self.doubt = doubt

    @property
    def reason(self) -> "str | None":
        return self.doubt.text() if self.doubt else None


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
        self._settings = chain.settings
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
        if not bits:
            return
        self._starts += times
        self._ends += times[1:]
        self._ends.append(end)
        self._bits += bits
        self.count += len(bits)
        has_new_pixel = self.count - self._shown >= self._settings.pixel_bits
        if has_new_pixel and (self.chain.anchored or self.counts_blindly):
            self._show_pixels()

    def count_blindly(self) -> None:
        """For hosts that cannot wait for a first reset: count from the first bit, right or not."""
        self.counts_blindly = True
        self._show_pixels()

    def _show_pixels(self) -> None:
        settings, anchored = self._settings, self.chain.anchored
        size, stop = settings.pixel_bits, self.count
        if settings.chips and settings.gain_bits:
            # Bits past the given chain may turn out to be its gain word and padding.
            stop = min(stop, settings.chips * size)
        doubts = self.chain.frame.doubts
        if not anchored:
            doubts = doubts.copy()
            doubts[NO_START] = 0
        while stop - self._shown >= size:
            first = self._shown
            colour = colours("".join(self._bits[first : first + size]), settings)[0]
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
        return self.count == self.chain.chain_bits()

    def tail(self) -> "Gain | None":
        """The gain word, if the frame were to end now."""
        width = self._settings.gain_bits
        if width and self.count % self._settings.pixel_bits == width:
            return self._gain(self.count - width)
        return None

    def _gain(self, first: int) -> Gain:
        stop = first + self._settings.gain_bits
        bits = "".join(self._bits[first:stop])
        return Gain(self._settings, bits, self._starts[first], self._ends[stop - 1])

    def _pixel(
        self, chip: int, numbered: bool, colour: str, first: int, doubts: "Mapping[Doubt, int]"
    ) -> None:
        stop, depth = first + self._settings.pixel_bits, self._settings.chip.depth
        starts = self._starts[first:stop:depth]
        ends = self._ends[first + depth - 1 : stop : depth]
        doubt = pixel_doubt(doubts, first) if doubts else None
        self.items.append(Pixel(chip, numbered, colour, starts, ends, doubt))

    def _collect(self) -> None:
        for event in self.chain.take():
            if isinstance(event, Frame):
                self._complete(event)
            if isinstance(event, (Frame, DecodeWarning)):
                self.items.append(event)

    def _complete(self, frame: Frame) -> None:
        """Give what has not been given of a frame."""
        closed, alignment = self.chain.last
        size, skipped = self._settings.pixel_bits, alignment.skipped
        numbered = frame.first_chip is not None
        were_wrong = skipped and self._redraws
        shown = 0 if were_wrong else self._shown // size
        for index in range(shown, len(frame.pixels)):
            chip = index + (frame.first_chip or 0)
            self._pixel(chip, numbered, frame.pixels[index], skipped + index * size, closed.doubts)
        if frame.gain:
            self.items.append(self._gain(skipped + len(frame.pixels) * size))
        self._clear()
