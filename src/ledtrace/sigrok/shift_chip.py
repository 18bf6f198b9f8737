"""The decoders that stack on led_shift: its packets go to a chain, whose events are shown.

OUTPUT_PYTHON: [kind, [fields]], where kind is 'LATCH', 'MODE', 'READBACK', 'FAULT' or 'WARNING'
and fields is a dict of that event as JSON Lines has it, without "file" and "time". Or
['ERROR', [message]], after which nothing follows.

OUTPUT_BINARY: each latch's words, chip 0 first and high byte first, if all were seen. A word is
padded to whole bytes with leading zeros.
"""

from ..core.causes.shift import OE_NEVER_LOW
from ..core.causes.shift_doubts import ROW_UNKNOWN
from ..core.events import DecodeWarning, Event, Fault, Latch, ModeSwitch, Readback
from ..core.settings import ShiftSettings, configure
from ..core.shift.burst import Burst
from ..core.shift.chain import ShiftChain
from ..core.shift.view import Stream
from ..core.timing import Spans
from . import finding_rows
from . import shift_texts as texts
from .chip_plugin import CHIPS_OPTION, ChipPlugin
from .dark_board import DarkBoard
from .shift_words import WordRows

REXT_OPTION = {"id": "rext", "desc": "Rext in ohms, to show mA (0: unknown)", "default": 0}

# sigrok-cli keeps colons and commas to itself, so `unused` takes these in their place too.
_UNUSED_SIGNS = str.maketrans("./+;", "::,,")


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
        self.chain = ShiftChain(settings, self.timebase(), start, clk, le, Stream())
        self.words = WordRows(self, settings.width)
        self.dark_board = DarkBoard(self.findings)
        self.lit = False  # whether OE has been low
        self.rows = None  # type: tuple[int | None, int | None] | None  # the last 'ROW' packet

    def on_clocks(
        self, start: int, end: int, sdi: str, sdo: str, times: "list[int]", spans: Spans
    ) -> None:
        if sdi or spans:
            self.chain.clocks(times, sdi, sdo, spans)
        else:
            self.show_at_rest(end)

    def on_row(self, start: int, end: int, row: "int | None", first: "int | None") -> None:
        self.rows = (row, first)

    def on_le(
        self, start: int, end: int, level: int, clk: int, oe: "int | None", lit: bool
    ) -> None:
        burst = self.chain.burst
        self.lit = lit
        if level:
            self.words.expect(start, burst)
            if self.rows:
                row = self.rows[0]
                self.chain.address(row, row if oe == 0 else None)
        self.chain.le_edge(start, clk, oe)
        self.show_events(burst, end)

    def on_dark(self, start: int, end: int, _: None) -> None:
        self.dark_board.tell(end)

    def on_end(self, start: int, end: int, oe: "int | None", lit: bool) -> None:
        burst = self.chain.burst
        self.lit = lit
        self.chain.finish(end, oe, lit)
        self.show_events(burst, end)
        self.findings.finish(end)

    def show_at_rest(self, now: int) -> None:
        """The lines rest, and the host may never say that the data has ended."""
        chain = self.chain
        chain.pause()
        self.show_events(chain.burst, now)
        self.show_early(chain.warnings_so_far(), now)
        latch = chain.sure_latch()
        if latch and latch.clocks:
            self.words.show_words(latch, self.lit)

    def show_events(self, burst: Burst, now: int) -> None:
        """`burst` is the one that any readback among them came out in."""
        events = self.chain.take()
        if not events:
            return
        faults = [event for event in events if isinstance(event, Fault)]
        for fault in faults:
            self.name_first_row(fault)
        for event in events:
            self.send_event(event)
            if isinstance(event, Latch):
                self.show_latch(event)
            elif isinstance(event, Readback):
                self.words.show_readback(event, burst, faults)
            elif isinstance(event, ModeSwitch):
                self.annotate(event.start, event.end, "mode", *texts.mode(event.mode, event.method))
            elif isinstance(event, DecodeWarning):
                self.show_warning(event)
        if self.dark_board.is_told:
            events = [event for event in events if not _says_dark(event)]
        if faults:  # what explains them may not be given until LE falls
            events += self.chain.warnings_so_far()
        self.findings.show(events, now)

    def name_first_row(self, fault: Fault) -> None:
        """A test before the row lines first moved was of the row that they began with."""
        if self.rows and fault.row is None and not fault.lacks(ROW_UNKNOWN):
            fault.row = self.rows[1]

    def show_latch(self, latch: Latch) -> None:
        self.words.show_words(latch, self.lit)
        if "latch" in self.wanted.classes:
            end = max(latch.end, latch.start + 1)
            self.annotate(latch.start, end, "latch", *texts.latch(latch))
        if not self.findings.waits_for_the_end:
            self.dark_board.latched(latch, self.lit)


def _says_dark(event: Event) -> bool:
    return isinstance(event, DecodeWarning) and event.cause is OE_NEVER_LOW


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
        {"id": "unused", "desc": "Outputs with no LED, such as 1.14-15+all.7", "default": ""},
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
    ) + finding_rows.CLASSES
    annotation_rows = (
        ("words", "Words", (0, 5)),
        ("outputs", "Lit outputs", (1,)),
        ("modes", "Mode switches", (4,)),
        ("readbacks", "Readbacks", (6,)),
        ("faults", "Faults", (3,)),
        ("warnings", "Warnings", (2,)),
    ) + finding_rows.rows(7)

    def chip_options(self) -> "dict[str, object]":
        options = super().chip_options()
        options["unused"] = self.option("unused").translate(_UNUSED_SIGNS) or None
        return options
