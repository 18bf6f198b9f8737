"""The decoders that stack on led_shift: a chain's events as annotations.

OUTPUT_PYTHON: [kind, [fields]], where kind is 'LATCH', 'MODE', 'READBACK', 'FAULT' or 'WARNING'
and fields is a dict of that event as JSON Lines has it, without "file" and "time". Or
['ERROR', [message]], after which nothing follows.

OUTPUT_BINARY: each latch's words, chip 0 first and high byte first, if all were seen. A word is
padded to whole bytes with leading zeros.
"""

from ..core.events import DecodeWarning, Event, Fault, Latch, ModeSwitch, Readback
from ..core.settings import ShiftSettings, configure
from ..core.shift.burst import Burst
from ..core.shift.chain import ShiftChain
from ..core.shift.currents import drives_outputs
from ..core.shift.view import Stream
from ..core.timing import Spans
from . import shift_texts as texts
from .host import CHIPS_OPTION, ChipPlugin

REXT_OPTION = {"id": "rext", "desc": "Rext in ohms, to show mA (0: unknown)", "default": 0}


class ShiftChipPlugin(ChipPlugin):
    """A subclass's `id` is its chip's, unless it names another as `chip`."""

    id = chip = ""
    inputs = ["led_shift"]
    binary = (("words", "Latched words"),)

    def chip_options(self) -> "dict[str, object]":
        return {name: value or None for name, value in self.options.items()}

    def on_start(self, start: int, end: int, samplerate: int, clk: int, le: int) -> None:
        self.samplerate = samplerate
        settings = configure(self.chip or self.id, **self.chip_options())
        assert isinstance(settings, ShiftSettings)
        self.width = settings.width
        self.chain = ShiftChain(settings, self.timebase(), start, clk, le, Stream())
        self.lit = False
        self.unshown = {}  # type: dict[int, Burst]  # by the start of their latch
        self.spans_of = ()  # type: tuple[object, ...]
        self.warned = {}  # type: dict[str, int]  # each code's latest start
        self.row = self.first_row = None  # type: int | None

    def on_clocks(
        self, start: int, end: int, sdi: str, sdo: str, times: "list[int]", spans: Spans
    ) -> None:
        if sdi or spans:
            self.chain.clocks(times, sdi, sdo, spans)
        else:
            self.show_before_the_end()

    def show_before_the_end(self) -> None:
        """The lines rest, and the host may never say that the data has ended."""
        chain = self.chain
        chain.pause()
        self.show(chain.take(), chain.burst)
        for warning in chain.warnings_so_far():
            self.show_warning_once(warning)
        latch = chain.sure_latch()
        if latch and latch.clocks and latch.start in self.unshown:
            self.show_words(latch, self.unshown.pop(latch.start))

    def on_row(self, start: int, end: int, row: int, first: int) -> None:
        self.row, self.first_row = row, first

    def on_le(
        self, start: int, end: int, level: int, clk: int, oe: "int | None", lit: bool
    ) -> None:
        chain, burst = self.chain, self.chain.burst
        self.lit = lit
        if level:
            self.unshown[start] = burst
            if self.row is not None:
                chain.address(self.row, self.row if oe == 0 else None)
        chain.le_edge(start, clk, oe)
        events = chain.take()
        if events:
            self.show(events, burst)

    def on_end(self, start: int, end: int, oe: "int | None", lit: bool) -> None:
        burst = self.chain.burst
        self.lit = lit
        self.chain.finish(end, oe, lit)
        self.show(self.chain.take(), burst)

    def show(self, events: "list[Event]", burst: Burst) -> None:
        faults = [event for event in events if type(event) is Fault]
        for fault in faults:
            if fault.row is None and self.first_row is not None:
                fault.row = self.first_row  # it was tested before the address first moved
        for event in events:
            self.send_event(event)
            if isinstance(event, Latch):
                self.show_latch(event)
            elif isinstance(event, Readback):
                self.show_readback(event, burst, faults)
            elif isinstance(event, ModeSwitch):
                self.annotate(event.start, event.end, "mode", *texts.mode(event.mode, event.method))
            elif isinstance(event, DecodeWarning):
                self.show_warning_once(event)

    def show_warning_once(self, warning: DecodeWarning) -> None:
        if self.warned.get(warning.code) != warning.start:
            self.warned[warning.code] = warning.start
            self.show_warning(warning)

    def show_latch(self, latch: Latch) -> None:
        if latch.start in self.unshown:
            self.show_words(latch, self.unshown.pop(latch.start))
        end = latch.end if latch.end > latch.start else latch.start + 1
        self.put(latch.start, end, self.out_ann, [self.classes["latch"], texts.latch(latch)])

    def word_spans(self, burst: Burst, chips: int) -> "list[tuple[int, int] | None]":
        """Kept from a burst's readback for its latch."""
        if self.spans_of != (burst, burst.count, chips):
            self.spans_of = (burst, burst.count, chips)
            self.spans = burst.word_spans(chips, self.width)
        return self.spans

    def show_words(self, latch: Latch, burst: Burst) -> None:
        put, out, classes = self.put, self.out_ann, self.classes
        width, words, currents = self.width, latch.words, latch.current_ma
        spans, drives = self.word_spans(burst, len(words)), drives_outputs(latch)
        for chip in range(len(words) - 1, -1, -1):
            word, current = words[chip], currents[chip] if currents else None
            start, end = spans[chip] or (latch.start, latch.start + 1)
            put(start, end, out, [classes["word"], texts.word(chip, word, width, latch.reason)])
            if drives:
                lit = texts.outputs(chip, word, latch.certain, current, self.lit)
                put(start, end, out, [classes["output"], lit])
            elif latch.gain_percent:
                gain = texts.gain(chip, latch.gain_percent[chip], current)
                self.annotate(start, end, "gain", *gain)
        size = (width + 7) // 8
        known = [word.to_bytes(size, "big") for word in words if word is not None]
        if known and len(known) == len(words):
            put(latch.start, latch.start + 1, self.out_binary, [0, b"".join(known)])

    def show_readback(self, readback: Readback, burst: Burst, faults: "list[Fault]") -> None:
        width, words, kind = self.width, readback.words, self.classes["readback"]
        whole = self.word_spans(burst, len(words)) if burst.count == len(words) * width else None
        for chip in range(len(words) - 1, -1, -1):
            word = words[chip]
            if word is None:
                continue
            start, end = (whole and whole[chip]) or burst.read_span(chip, width, words)
            shown = texts.readback(chip, word, width, readback.detection)
            self.put(start, end, self.out_ann, [kind, shown])
            # One clock is too narrow to read, so a word's faults divide it, each about its own bit.
            stop = burst.tick(min(burst.count, (len(words) - chip) * width) - 1) if faults else 0
            while faults and faults[0].start <= stop:
                fault = faults.pop(0)
                middle = end
                if faults and faults[0].start <= stop:
                    middle = min((fault.end + faults[0].start) // 2, faults[0].start)
                self.show_fault(fault, start, middle)
                start = middle
        for fault in faults:  # in a word that was not read to its end
            self.show_fault(fault, fault.start, fault.end)

    def show_fault(self, fault: Fault, start: int, end: int) -> None:
        shown = texts.fault(fault.chip, fault.output, fault.kind, fault.reason, fault.row)
        self.put(start, end, self.out_ann, [self.classes["fault"], shown])


class DetectingChipPlugin(ShiftChipPlugin):
    """A chip with open and short detection."""

    options = (
        CHIPS_OPTION,
        {
            "id": "mode",
            "desc": "Detection mode at the start",
            "default": "open",
            "values": ("open", "short"),
        },
        REXT_OPTION,
    )
    # PulseView takes a class's hue from its place and its row's: these make faults red.
    annotations = (
        ("word", "Word"),
        ("output", "Lit output"),
        ("warning", "Warning"),
        ("fault", "Fault"),
        ("mode", "Mode switch"),
        ("latch", "Latch"),
        ("readback", "Readback"),
    )
    annotation_rows = (
        ("words", "Words", (0, 5)),
        ("outputs", "Lit outputs", (1,)),
        ("modes", "Mode switches", (4,)),
        ("readbacks", "Readbacks", (6,)),
        ("faults", "Faults", (3,)),
        ("warnings", "Warnings", (2,)),
    )
