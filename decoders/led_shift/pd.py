"""The CLK/SDI/LE bus.

OUTPUT_PYTHON: [kind, values], in order of time.

    'START'   [samplerate, clk, le]: the rate in Hz (0 if unknown) and the first levels.
    'CLOCKS'  [sdi, sdo, samples, spans]: some rising clocks with no LE edge among them.
              sdi and sdo are strings of '0' and '1'; sdo is '' if it is not connected.
              samples has the sample of each clock. spans holds what was too short for some
              chip, as {(measure, length): [first sample, count]}; it may come with no clocks.
              With neither clocks nor spans, it says that the lines have come to rest.
    'ROW'     [row, first]: the row at the LE rise that comes next, and at the capture's start; None
              where it is not known. It is sent only once a row channel has moved.
    'LE'      [level, clk, oe, lit]: an LE edge, LE's new level, and the levels of CLK and OE
              (None if it is not connected). lit is False while OE has never been low.
    'DARK'    [None]: OE has never been low, and nothing has been sent for long after a latch.
    'END'     [oe, lit]: the data has ended. Not every host says so.
    'ERROR'   [message]: nothing follows.

Levels are those after the negate option.

OUTPUT_BINARY: SDI as bytes, high bit first, counted from each LE edge.
"""

from collections.abc import Sequence

from .bits import Bits
from .core.chips import SHIFT_CHIPS
from .core.chips.shift_measures import Measure
from .core.rows import BINARY, SELECT, SHIFT
from .core.shift.link import ShiftLink, Sink
from .core.shift.link_rules import shortest_spans
from .core.timing import Spans
from .follower import Follower
from .lines import CLK, LE, OE, ROWS, negated_lines
from .packets import Packets
from .pulses import Pulses
from .rest import After, Rest
from .rows import Rows
from .sigrok.link_plugin import LinkPlugin
from .windows import Windows

_UNCONNECTED = (0xFF, None)  # what such a channel reads; the second in pysigrok


class Decoder(LinkPlugin, Sink):
    id = "led_shift"
    name = "LED shift bus"
    longname = "Shift-register LED bus: HUB75, P10, 74HC595"
    desc = "CLK/SDI/LE bus of LED signs and HUB75 panels."
    outputs = ["led_shift"]
    channels = (
        {"id": "clk", "name": "CLK", "desc": "Clock (DCK)"},
        {"id": "sdi", "name": "SDI", "desc": "Data into the first chip (DAI)"},
        {"id": "le", "name": "LE", "desc": "Latch (LAT)"},
    )
    optional_channels = (
        {"id": "oe", "name": "OE", "desc": "Output enable, active low (EN)"},
        {"id": "sdo", "name": "SDO", "desc": "Data out of the last chip (DAO)"},
    ) + tuple(
        {"id": "row{}".format(bit), "name": "ROW{}".format(bit), "desc": "Row address " + letter}
        for bit, letter in enumerate("ABCDE"[: len(ROWS)])
    )
    options = (
        {
            "id": "oe_windows",
            "desc": "OE windows (auto: skim a fast clock)",
            "default": "auto",
            "values": ("auto", "all"),
        },
        {"id": "negate", "desc": "Inverted lines, such as oe+sdi", "default": ""},
        {
            "id": "row_driver",
            "desc": "How the row lines choose a row",
            "default": "auto",
            "values": ("auto", BINARY, SELECT, SHIFT),
        },
    )
    annotations = (
        ("sdi-bit", "SDI bit"),
        ("sdo-bit", "SDO bit"),
        ("le-pulse", "LE pulse"),
        ("warning", "Warning"),
        ("oe-window", "OE window"),
        ("row", "Row"),
    )
    annotation_rows = (
        ("sdi-bits", "SDI bits", (0,)),
        ("sdo-bits", "SDO bits", (1,)),
        ("le-pulses", "LE pulses", (2,)),
        ("oe-windows", "OE windows", (4,)),
        ("warnings", "Warnings", (3,)),
        ("rows", "Rows", (5,)),
    )
    binary = (("sdi", "SDI bytes"),)

    def follow(self) -> None:
        pins = list(self.wait())
        self.lines = [line for line, pin in enumerate(pins) if pin not in _UNCONNECTED]
        self.negated = [x for x in negated_lines(self.option("negate")) if x in self.lines]
        pins = self.negate(pins)
        self.begin(self.samplenum, pins)
        self.follower.follow(pins)

    def negate(self, pins: "Sequence[int]") -> "list[int]":
        levels = list(pins)
        for line in self.negated:
            levels[line] ^= 1
        return levels

    def begin(self, now: int, pins: "Sequence[int]") -> None:
        limits = [limit for chip in SHIFT_CHIPS for limit in chip.limits]
        least = shortest_spans(limits, self.timebase())
        self.link = ShiftLink(self, least, pins[OE] if OE in self.lines else None, learns=True)
        may_skim = self.one_of("oe_windows") == "auto" and not self.link.needs_oe_edges
        self.bits = Bits(self)
        self.windows = Windows(self, now, pins[OE], may_skim)
        asked = self.one_of("row_driver")
        driver = None if asked == "auto" else asked
        self.packets = Packets(self)
        self.rows = Rows(self, self.packets, self.lines, pins, now, driver)
        self.tell = self.rows.send if self.rows.lines else self.packets.send
        self.pulses = Pulses(self, now, pins[LE])
        rest = Rest(least[Measure.CLK_SPIKE], self.timebase())
        self.follower = Follower(self, self.link, rest, self.rows, self.windows)
        self.send(now, now, "START", self.samplerate, pins[CLK], pins[LE])
        self.following = True

    def come_to_rest(self, now: int, after: After) -> None:
        self.link.flush()
        self.bits.rest(now)
        self.tell(now, now, "CLOCKS", "", "", [], {})
        if after is After.DARK_LATCH and not self.link.lit:
            self.tell(now, now, "DARK", None)

    def finish(self, end: int) -> None:
        self.follower.tell_run()
        self.link.flush()
        self.bits.rest(end)
        self.rows.finish(end)
        self.windows.latch(end, 1)
        self.packets.flush()
        self.send(end, end, "END", self.link.oe, self.link.lit)
        self.pulses.finish(end)

    # What the link tells.

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        start = end = self.samplenum
        if times:
            start, end = times[0], times[-1] + 1
            self.bits.clocks(times, sdi, sdo)
        self.pulses.count(sdi)
        self.put_bytes(start, end, sdi)
        self.tell(start, end, "CLOCKS", sdi, sdo, times, spans)

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        self.bits.show_last(tick)
        level = 1 - self.pulses.level
        if level and self.rows.lines:
            self.rows.latch(tick, self.pulses.clocks, self.pulses.has_ones)
        self.tell(tick, tick, "LE", level, clk, oe, self.link.lit)
        self.pulses.edge(tick)
        self.begin_byte()
