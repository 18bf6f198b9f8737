"""The CLK/SDI/LE bus.

OUTPUT_PYTHON: [kind, values], in order of time.

    'START'   [samplerate, clk, le]: the rate in Hz (0 if unknown) and the first levels.
    'CLOCKS'  [sdi, sdo, samples, spans]: some rising clocks with no LE edge among them.
              sdi and sdo are strings of '0' and '1'; sdo is '' if it is not connected.
              samples has the sample of each clock. spans holds what was too short for some
              chip, as {(measure, length): [first sample, count]}; it may come with no clocks.
              With neither clocks nor spans, it says that the lines have come to rest.
    'ROW'     [row, first]: the address at the LE rise that comes next, and at the capture's start.
              It is sent only if row channels are connected, and once one of them has moved.
    'LE'      [level, clk, oe, lit]: an LE edge, LE's new level, and the levels of CLK and OE
              (None if it is not connected). lit is False while OE has never been low.
    'END'     [oe, lit]: the data has ended. Not every host says so.
    'ERROR'   [message]: nothing follows.

Levels are those after the negate option.

OUTPUT_BINARY: SDI as bytes, high bit first, counted from each LE edge.
"""

from collections.abc import Sequence
from functools import lru_cache

from .core.timing import Spans
from .core.wording import plural
from .follower import BusPlugin, Follower
from .lines import ROWS, negated_lines


@lru_cache(256)
def pulse_texts(before: int, under: int) -> "tuple[str, ...]":
    text = "LE: {} before, {} while high".format(plural(before, "clock"), under)
    return text, "LE {}+{}".format(before, under), "LE"


class Decoder(BusPlugin):
    id = "led_shift"
    name = "LED shift bus"
    longname = "Shift-register LED driver bus"
    desc = "CLK/SDI/LE bus of shift-register LED drivers."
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
        negated = negated_lines(self.option("negate"))
        self.follower = follower = Follower(self, negated, self.one_of("oe_windows") == "auto")
        self.link, self.le, self.le_since = follower.link, follower.le, self.samplenum
        self.count = self.clocks_before = 0
        self.send(self.samplenum, self.samplenum, "START", self.samplerate, follower.clk, self.le)
        self.following = True
        follower.follow()

    def finish(self, end: int) -> None:
        self.follower.finish(end)
        self.send(end, end, "END", self.link.oe, self.link.lit)
        if self.le:
            self.show_pulse(max(end, self.le_since + 1))

    def rest(self, now: int) -> None:
        self.send(now, now, "CLOCKS", "", "", [], {})

    def address_lines(self, now: int, row: int, first: int) -> None:
        self.link.flush()
        self.send(now, now, "ROW", row, first)

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        start, end = (times[0], times[-1] + 1) if times else (self.samplenum, self.samplenum)
        self.count += len(times)
        self.put_bytes(start, end, sdi)
        self.put(start, end, self.out_python, ["CLOCKS", [sdi, sdo, times, spans]])

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        self.le ^= 1
        self.send(tick, tick, "LE", self.le, clk, oe, self.link.lit)
        if self.le:
            self.le_since, self.clocks_before = tick, self.count
        else:
            self.show_pulse(tick)
        self.count = 0
        self.byte = ""

    def show_pulse(self, end: int) -> None:
        self.annotate(self.le_since, end, "le-pulse", *pulse_texts(self.clocks_before, self.count))
