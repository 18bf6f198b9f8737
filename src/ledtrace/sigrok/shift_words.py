"""The annotations of each chip's words, over the clocks that carried them."""

from ..core.events import Fault, Latch, Readback
from ..core.shift.burst import Burst
from ..core.shift.currents import drives_outputs
from . import shift_texts as texts
from .plugin import Plugin


class WordRows:
    def __init__(self, plugin: Plugin, width: int) -> None:
        self._plugin = plugin
        self._width = width
        self._unshown = {}  # type: dict[int, Burst]  # by the start of their latch

    def expect(self, le_rose: int, burst: Burst) -> None:
        """A latch of this burst is to come, perhaps only after the next burst."""
        self._unshown[le_rose] = burst

    def show_words(self, latch: Latch, lit: bool) -> None:
        """Once for each latch. Unless `lit`, OE has never been low."""
        burst = self._unshown.pop(latch.start, None)
        if burst is None:
            return
        plugin, words = self._plugin, latch.words
        wanted = plugin.wanted.classes
        shows_words = "word" in wanted
        shows_outputs = "output" in wanted and drives_outputs(latch)
        spans = burst.word_spans(len(words), self._width)
        for chip in reversed(range(len(words))):  # in the order sent
            word = words[chip]
            current = latch.current_ma[chip] if latch.current_ma else None
            start, end = spans[chip] or (latch.start, latch.start + 1)
            if shows_words:
                plugin.annotate_with(
                    start, end, "word", texts.word(chip, word, self._width, latch.reason)
                )
            if shows_outputs:
                outputs = texts.outputs(chip, word, latch.certain, current, lit)
                plugin.annotate_with(start, end, "output", outputs)
            elif latch.gain_percent:
                plugin.annotate_with(
                    start, end, "gain", texts.gain(chip, latch.gain_percent[chip], current)
                )
        if plugin.wanted.binary:
            self._put_bytes(latch)

    def _put_bytes(self, latch: Latch) -> None:
        size = (self._width + 7) // 8
        known = [word.to_bytes(size, "big") for word in latch.words if word is not None]
        if known and len(known) == len(latch.words):
            plugin = self._plugin
            plugin.put(latch.start, latch.start + 1, plugin.out_binary, [0, b"".join(known)])

    def show_readback(self, readback: Readback, burst: Burst, faults: "list[Fault]") -> None:
        """The `faults` are in order of time. Each is taken out of the list as it is shown."""
        words, width = readback.words, self._width
        for chip in reversed(range(len(words))):
            word = words[chip]
            if word is None:
                continue
            start, end = burst.read_span(chip, width, words)
            shown = texts.readback(chip, word, width, readback.detection)
            self._plugin.annotate_with(start, end, "readback", shown)
            if faults:
                last_clock = burst.tick(min(burst.count, (len(words) - chip) * width) - 1)
                if faults[0].start <= last_clock:
                    own = [fault for fault in faults if fault.start <= last_clock]
                    del faults[: len(own)]
                    self._share_word(own, start, end)
        while faults:  # in a word that was not read to its end
            fault = faults.pop(0)
            self._show_fault(fault, fault.start, fault.end)

    def _share_word(self, faults: "list[Fault]", start: int, end: int) -> None:
        """One clock is too narrow to read, so a word's faults divide it, each about its own bit."""
        borders = [
            min((fault.end + following.start) // 2, following.start)
            for fault, following in zip(faults, faults[1:])
        ]
        for fault, left, right in zip(faults, [start] + borders, borders + [end]):
            self._show_fault(fault, left, right)

    def _show_fault(self, fault: Fault, start: int, end: int) -> None:
        shown = texts.fault(fault.chip, fault.output, fault.kind, fault.reason, fault.row)
        self._plugin.annotate_with(start, end, "fault", shown)
