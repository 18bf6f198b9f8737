"""The decoders that stack on led_shift: a chain's events as annotations.

OUTPUT_PYTHON: [kind, [fields]], where kind is 'LATCH', 'MODE', 'READBACK', 'FAULT' or 'WARNING'
and fields is a dict of that event as JSON Lines has it, without "file" and "time". Or
['ERROR', [message]], after which nothing follows.

OUTPUT_BINARY: each latch's words, chip 0 first and high byte first, if all were seen. A word is
padded to whole bytes with leading zeros.
"""

from ..core import wording
from ..core.events import DecodeWarning, Event, Fault, Latch, ModeSwitch, Readback
from ..core.settings import ShiftSettings, configure
from ..core.shift.burst import Burst
from ..core.shift.chain import ShiftChain
from ..core.shift.currents import drives_outputs
from ..core.shift.view import Stream
from ..core.timing import Spans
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
        self.unshown = {}  # type: dict[int, Burst]

    def on_clocks(
        self, start: int, end: int, sdi: str, sdo: str, times: "list[int]", spans: Spans
    ) -> None:
        self.chain.clocks(times, sdi, sdo, spans)
        if sdo:
            self.show(self.chain.take(), self.chain.register.burst)

    def on_le(
        self, start: int, end: int, level: int, clk: int, oe: "int | None", lit: bool
    ) -> None:
        chain, burst = self.chain, self.chain.register.burst
        self.lit = lit
        chain.le_edge(start, clk, oe)
        if level and chain.latch and chain.latch.certain:
            self.show_words(chain.latch, burst)  # now, as LE may never fall
        elif level:
            self.unshown[start] = burst
        self.show(chain.take(), burst)

    def on_end(self, start: int, end: int, oe: "int | None", lit: bool) -> None:
        burst = self.chain.register.burst
        self.lit = lit
        self.chain.finish(end, oe, lit)
        self.show(self.chain.take(), burst)

    def show(self, events: "list[Event]", burst: Burst) -> None:
        for event in events:
            self.send_event(event)
            if isinstance(event, Latch):
                self.show_latch(event)
            elif isinstance(event, Readback):
                faults = [other for other in events if isinstance(other, Fault)]
                self.show_readback(event, burst, faults)
            elif isinstance(event, ModeSwitch):
                text = "Mode: " + wording.mode_switch(event.mode, event.method)
                short = "Mode: {}, method {}".format(event.mode, event.method)
                self.annotate(
                    event.start, event.end, "mode", text, short, event.mode, event.mode[0].upper()
                )
            elif isinstance(event, DecodeWarning):
                self.show_warning(event)

    def show_latch(self, latch: Latch) -> None:
        if latch.start in self.unshown:
            self.show_words(latch, self.unshown.pop(latch.start))
        texts = ["Latch: " + wording.latch_facts(latch), "Latch", "L"]
        if latch.assumed_command:
            texts[1:] = [latch.assumed_command + " (assumed)", "{}?".format(latch.le_clocks)]
        self.annotate(latch.start, max(latch.end, latch.start + 1), "latch", *texts)

    def show_words(self, latch: Latch, burst: Burst) -> None:
        width = self.width
        doubt = wording.doubt(latch.reason)
        mark = "?" if doubt else ""
        for chip in reversed(range(len(latch.words))):
            word = latch.words[chip]
            start, end = burst.word_span(chip, width) or (latch.start, latch.start + 1)
            value = wording.hex_word(word, width)
            text = "Chip {}: {}".format(chip, value)
            texts = [text + doubt] * bool(doubt) + [text + mark, value + mark, value[2:] + mark]
            self.annotate(start, end, "word", *texts)
            current = latch.current_ma[chip] if latch.current_ma else None
            if latch.gain_percent:
                gain = wording.chip_gain(latch.gain_percent[chip], current)
                text = "Chip {} gain: {}".format(chip, gain)
                self.annotate(start, end, "gain", text, gain, gain.split()[0])
            elif drives_outputs(latch):
                lit = wording.outputs(word) + mark
                text = "Chip {} on: {}".format(chip, lit)
                text += ", about {:g} mA each".format(current) if current and word else ""
                text += "" if self.lit else " (dark: OE has not been low yet)"
                count = "?" if word is None else "{} on".format(bin(word).count("1"))
                self.annotate(
                    start, end, "output", text, lit, count if len(count) < len(lit) else lit
                )
        size = (width + 7) // 8
        known = [word.to_bytes(size, "big") for word in latch.words if word is not None]
        if known and len(known) == len(latch.words):
            self.put(latch.start, latch.start + 1, self.out_binary, [0, b"".join(known)])

    def show_readback(self, readback: Readback, burst: Burst, faults: "list[Fault]") -> None:
        width, words = self.width, readback.words
        for chip in reversed(range(len(words))):
            if words[chip] is None:
                continue
            start, end = burst.read_span(chip, width, words)
            value = wording.hex_word(words[chip], width)
            text = "Chip {} read: {}".format(chip, value)
            about = "{} ({})".format(text, wording.DETECTION[readback.detection])
            self.annotate(start, end, "readback", about, text, value, value[2:])
            # One clock is too narrow to read, so a word's faults divide it, each about its own bit.
            stop = burst.tick(min(burst.count, (len(words) - chip) * width) - 1)
            while faults and faults[0].start <= stop:
                fault = faults.pop(0)
                last = not faults or faults[0].start > stop
                middle = end if last else max((fault.end + faults[0].start) // 2, start + 1)
                self.show_fault(fault, start, middle)
                start = middle
        for fault in faults:  # in a word that was not read to its end
            self.show_fault(fault, fault.start, fault.end)

    def show_fault(self, fault: Fault, start: int, end: int) -> None:
        mark = "" if fault.certain else "?"
        texts = [wording.fault(fault.chip, fault.output, fault.kind, fault.reason)]
        texts += [wording.led(fault.chip, fault.output, fault.kind) + mark] * bool(mark)
        texts += ["OUT{} {}{}".format(fault.output, fault.kind, mark), fault.kind + mark]
        self.annotate(start, end, "fault", *(texts + [fault.kind[0].upper() + mark]))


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
