"""The CLK/SDI/LE bus.

OUTPUT_PYTHON: [kind, values], in order of time.

    'START'   [samplerate, clk, le]: the rate in Hz (0 if unknown) and the first levels.
    'CLOCKS'  [sdi, sdo, samples, spans]: up to eight rising clocks with no LE edge among them.
              sdi and sdo are strings of '0' and '1'; sdo is '' if it is not connected.
              samples has the sample of each clock. spans holds what was too short for some
              chip, as {(measure, length): [first sample, count]}; it may come with no clocks.
    'LE'      [level, clk, oe, lit]: an LE edge, LE's new level, and the levels of CLK and OE
              (None if it is not connected). lit is False while OE has never been low.
    'END'     [oe, lit]: the data has ended. Not every host says so.
    'ERROR'   [message]: nothing follows.

OUTPUT_BINARY: SDI as bytes, high bit first, counted from each LE edge.
"""

from functools import lru_cache

from .core.chips import SHIFT_CHIPS
from .core.shift_link import ShiftLink, shortest_spans
from .core.timing import Timebase
from .core.wording import plural
from .sigrok.host import LinkPlugin

CLK, SDI, LE, OE, SDO = range(5)
BITS = ({"0": [0, ["0"]], "1": [0, ["1"]]}, {"0": [1, ["0"]], "1": [1, ["1"]]})


@lru_cache(256)
def window(length: int, samplerate: int) -> "list[object]":
    text = Timebase(samplerate).text(length) if samplerate else plural(length, "sample")
    return [4, ["Outputs on for " + text, "On " + text, "On"]]


class Decoder(LinkPlugin):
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
    )
    annotations = (
        ("sdi-bit", "SDI bit"),
        ("sdo-bit", "SDO bit"),
        ("le-pulse", "LE pulse"),
        ("warning", "Warning"),
        ("oe-window", "OE window"),
    )
    annotation_rows = (
        ("sdi-bits", "SDI bits", (0,)),
        ("sdo-bits", "SDO bits", (1,)),
        ("le-pulses", "LE pulses", (2,)),
        ("oe-windows", "OE windows", (4,)),
        ("warnings", "Warnings", (3,)),
    )
    binary = (("sdi", "SDI bytes"),)

    def follow(self) -> None:
        has_oe, has_sdo = self.has_channel(OE), self.has_channel(SDO)
        clk, sdi, le, oe, sdo = self.wait()
        self.le = le
        self.oe = oe if has_oe else None
        self.le_since = self.oe_since = self.samplenum
        self.clocks = self.clocks_before = 0
        self.period = 1
        limits = [limit for chip in SHIFT_CHIPS for limit in chip.limits]
        link = self.link = ShiftLink(self.segment, shortest_spans(limits, self.timebase()), self.oe)
        self.send(self.samplenum, self.samplenum, "START", self.samplerate, clk, le)
        self.following = True

        # Each wait costs more than all else, so wake only for edges that can matter.
        conditions = [{CLK: "e" if link.needs_falls else "r"}, {SDI: "e"}, {LE: "e"}]
        conditions += [{OE: "e"}] * has_oe + [{SDO: "e"}] * has_sdo
        wait, clk_rise = self.wait, link.clk_rise
        sdo_bits = "01" if has_sdo else {sdo: ""}
        while True:
            clk, new_sdi, new_le, new_oe, new_sdo = wait(conditions)
            now = self.samplenum
            if new_sdi != sdi:
                sdi = new_sdi
                link.sdi_edge(now)
            if new_oe != oe:
                oe = new_oe
                link.oe_edge(now, oe)
                self.oe_edge(now, oe)
            if self.matched[0]:
                if clk:
                    clk_rise(now, "1" if sdi else "0", sdo_bits[sdo])
                else:
                    link.clk_fall(now)
            sdo = new_sdo
            if new_le != le:
                le = new_le
                link.le_edge(now, le, clk)

    def finish(self, end: int) -> None:
        self.link.flush()
        self.send(end, end, "END", self.oe, self.lit)
        if self.le:
            self.show_pulse(max(end, self.le_since + 1))

    def segment(
        self,
        times: "list[int]",
        sdi: str,
        sdo: str,
        spans: "dict[tuple[str, int], list[int]]",
        edge: "int | None",
        clk: int,
        oe: "int | None",
        lit: bool,
    ) -> None:
        self.lit = lit
        if times:
            self.clocks += len(times)
            if len(times) > 1:
                self.period = min(times[1] - times[0], times[-1] - times[-2])
            end = times[-1] + self.period
            self.show_bits(times, end, sdi, BITS[0])
            self.put_byte(times[0], end, sdi)
            if sdo:
                self.show_bits(times, end, sdo, BITS[1])
            self.put(times[0], end, self.out_python, ["CLOCKS", [sdi, sdo, times, spans]])
        elif spans:
            self.send(self.samplenum, self.samplenum, "CLOCKS", "", "", times, spans)
        if edge is not None:
            self.le ^= 1
            self.send(edge, edge, "LE", self.le, clk, oe, lit)
            if self.le:
                self.le_since, self.clocks_before = edge, self.clocks
                self.show_window(edge)  # each latch gets its own, and OE may never rise
            else:
                self.show_pulse(edge)
            self.clocks = 0
            self.byte = ""

    def show_pulse(self, end: int) -> None:
        before, under = self.clocks_before, self.clocks
        text = "LE: {} before, {} while high".format(plural(before, "clock"), under)
        short = "LE {}+{}".format(before, under)
        self.annotate(self.le_since, end, "le-pulse", text, short, "LE")

    def oe_edge(self, now: int, level: int) -> None:
        self.show_window(now)
        self.oe = level

    def show_window(self, end: int) -> None:
        start, self.oe_since = self.oe_since, end
        if self.oe == 0 and end > start:
            self.put(start, end, self.out_ann, window(end - start, self.samplerate))
