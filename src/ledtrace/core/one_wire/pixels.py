"""One-wire pixels as they arrive, each with the ticks that carried it.

For front ends that are never told that data has ended, and so cannot wait for a frame's reset.
"""

from collections.abc import Sequence

from ..events import DecodeWarning, Frame
from ..settings import OneWireSettings
from ..timing import Spans, Timebase
from .chain import OneWireChain
from .layout import colours, gain_word
from .link import Sink


class Pixel:
    """Unless it is `numbered`, `chip` counts from the first pixel seen.

    `starts` and `ends` are those of its colour bytes, in the order sent.
    """

    __slots__ = ("chip", "colour", "ends", "numbered", "starts")

    def __init__(
        self, chip: int, numbered: bool, colour: str, starts: "list[int]", ends: "list[int]"
    ) -> None:
        self.chip = chip
        self.numbered = numbered
        self.colour = colour
        self.starts = starts
        self.ends = ends


class Gain:
    """Sixteen bits read as a gain word."""

    def __init__(self, settings: OneWireSettings, bits: str, start: int, end: int) -> None:
        self.word = int(bits, 2)
        self.nibbles, self.current_ma = gain_word(settings.chip, self.word)
        self.start = start
        self.end = end


class LivePixels(Sink):
    """Stands in for a `OneWireChain` as a link's sink, and adds to `items`.

    A first frame with no reset before it waits for its end, to be aligned from there.
    """

    def __init__(self, settings: OneWireSettings, timebase: Timebase, origin: int) -> None:
        self.chain = OneWireChain(settings, timebase, origin)
        self.items = []  # type: list[Pixel | Gain | Frame | DecodeWarning]
        self.counts_blindly = False
        self.shown = 0  # bits of this frame that have been given as pixels
        self.starts = []  # type: list[int]
        self._ends = []  # type: list[int]
        self._bits = []  # type: list[str]
        self._settings = settings
        self._size = settings.pixel_bits

    def take(self) -> "list[Pixel | Gain | Frame | DecodeWarning]":
        items, self.items = self.items, []
        return items

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        self.chain.bits(times, bits, end, spans)
        if bits:
            self.starts += times
            self._ends += times[1:]
            self._ends.append(end)
            self._bits += bits
            if self.chain.anchored or self.counts_blindly:
                self._show_pixels()

    def count_blindly(self) -> None:
        """For hosts that cannot wait for a first reset: count from the first bit, right or not."""
        self.counts_blindly = True
        self._show_pixels()

    def assume_end(self, start: int, end: int) -> None:
        """The data seems to end in this low. If more comes, it is a frame with an unseen start."""
        self.hold(0, start, end, False)
        self.finish(end)
        self.chain.anchored = False

    def _show_pixels(self) -> None:
        while len(self._bits) - self.shown >= self._size:
            bits = "".join(self._bits[self.shown : self.shown + self._size])
            colour = colours(bits, self._settings)[0]
            self._pixel(self.shown // self._size, self.chain.anchored, colour, self.shown)
            self.shown += self._size

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        self.chain.hold(level, start, end, closed)
        self._collect()

    def finish(self, end: int) -> None:
        self.chain.finish(end)
        self._collect()

    def tail(self) -> "Gain | None":
        """The gain word, if the frame were to end now."""
        if self._settings.gain_bits and len(self._bits) % self._size == self._settings.gain_bits:
            return self._gain()
        return None

    def _gain(self) -> Gain:
        bits = "".join(self._bits[-self._settings.gain_bits :])
        return Gain(self._settings, bits, self.starts[-self._settings.gain_bits], self._ends[-1])

    def _pixel(self, chip: int, numbered: bool, colour: str, first: int) -> None:
        stop = first + self._size
        starts, ends = self.starts[first:stop:8], self._ends[first + 7 : stop : 8]
        self.items.append(Pixel(chip, numbered, colour, starts, ends))

    def _collect(self) -> None:
        for event in self.chain.take():
            if isinstance(event, Frame):
                for index in range(self.shown // self._size, len(event.pixels)):
                    self._pixel(
                        index + (event.first_chip or 0),
                        event.first_chip is not None,
                        event.pixels[index],
                        self.chain.skipped + index * self._size,
                    )
                if event.gain:
                    self.items.append(self._gain())
                self.starts, self._ends, self._bits, self.shown = [], [], [], 0
            if isinstance(event, (Frame, DecodeWarning)):
                self.items.append(event)
