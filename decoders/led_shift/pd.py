"""The CLK/SDI/LE bus.

OUTPUT_PYTHON: [kind, values], in order of time.

    'START'   [samplerate, clk, le]: the rate in Hz (0 if unknown) and the first levels.
    'CLOCKS'  [sdi, sdo, samples, spans]: some rising clocks with no LE edge among them.
              sdi and sdo are strings of '0' and '1'; sdo is '' if it is not connected.
              samples has the sample of each clock. spans holds what was too short for some
              chip, as {(measure, length): [first sample, count]}; it may come with no clocks.
    'LE'      [level, clk, oe, lit]: an LE edge, LE's new level, and the levels of CLK and OE
              (None if it is not connected). lit is False while OE has never been low.
    'END'     [oe, lit]: the data has ended. Not every host says so.
    'ERROR'   [message]: nothing follows.

OUTPUT_BINARY: SDI as bytes, high bit first, counted from each LE edge.
"""

from collections.abc import Sequence
from functools import lru_cache

from .core.chips import SHIFT_CHIPS
from .core.shift.link import ShiftLink, Sink, shortest_spans
from .core.timing import Spans, Timebase
from .core.wording import plural
from .sigrok.host import LinkPlugin

CLK, SDI, LE, OE, SDO = range(5)
SDI_BITS, SDO_BITS = ([0, ["0"]], [0, ["1"]]), ([1, ["0"]], [1, ["1"]])

# So many OE edges in a row, each so few samples after the last, are a grey-scale clock.
QUICK_EDGES, QUICK_SAMPLES = 8, 4


@lru_cache(256)
def window(length: int, samplerate: int) -> "list[object]":
    text = Timebase(samplerate).text(length) if samplerate else plural(length, "sample")
    return [4, ["Outputs on for " + text, "On " + text, "On"]]


class Decoder(LinkPlugin, Sink):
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
    options = (
        {
            "id": "oe_windows",
            "desc": "OE windows (auto: skim a fast clock)",
            "default": "auto",
            "values": ("auto", "all"),
        },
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
        clk, _, le, oe, sdo = self.wait()
        has_oe, has_sdo = oe in (0, 1), sdo in (0, 1)
        self.le = le
        self.oe = oe if has_oe else None
        self.le_since = self.oe_since = self.samplenum
        self.count = self.clocks_before = 0
        limits = [limit for chip in SHIFT_CHIPS for limit in chip.limits]
        link = self.link = ShiftLink(self, shortest_spans(limits, self.timebase()), self.oe)
        self.may_skim = self.one_of("oe_windows") == "auto" and not link.needs_oe_edges
        self.quick_edges = 0
        self.send(self.samplenum, self.samplenum, "START", self.samplerate, clk, le)
        self.following = True

        # Waits take most of the time, so wake only for edges that can matter. For SDI and SDO it
        # is mostly enough to know whether they moved in the same sample as a rising clock.
        without_oe = [{CLK: "e" if link.needs_falls else "r"}, {LE: "e"}]
        without_oe += [{SDI: "e"} if link.needs_sdi_edges else {CLK: "r", SDI: "e"}]
        without_oe += [{CLK: "r", SDO: "e"}] * has_sdo
        conditions = with_oe = without_oe + [{OE: "e"}] * has_oe
        wait, clk_rise, put, out = self.waiter(), link.clk_rise, self.put, self.out_ann
        # A bit is shown once the next edge gives it an end, at most two clock periods on.
        rose, period, sdi_bit, sdo_bit = 0, 1 << 40, None, None

        def show_last_bit(now: int) -> None:
            end = max(min(rose + period, now), rose + 1)
            if sdi_bit:
                put(rose, end, out, sdi_bit)
            if sdi_bit and has_sdo:
                put(rose, end, out, sdo_bit)

        self.show_last_bit = show_last_bit
        while True:
            clk, sdi, new_le, new_oe, sdo = wait(conditions)
            now, matched = self.samplenum, self.matched
            if matched[2]:
                link.sdi_edge(now)
            if new_oe != oe:
                oe = new_oe
                link.oe_edge(now, oe)
                if conditions is with_oe and self.oe_edge(now, oe):
                    conditions = without_oe
            rising = clk and matched[0]
            if sdi_bit and (rising or new_le != le):
                gap = now - rose
                end = now if gap <= 2 * period else rose + period
                put(rose, end, out, sdi_bit)
                if has_sdo:
                    put(rose, end, out, sdo_bit)
                period, sdi_bit = gap if rising else period, None
            if rising:
                rose, sdi_bit = now, SDI_BITS[sdi]
                if has_sdo:
                    sdo ^= matched[3]
                    sdo_bit = SDO_BITS[sdo]
                clk_rise(now, "01"[sdi], "01"[sdo] if has_sdo else "")
            elif matched[0]:
                link.clk_fall(now)
            if new_le != le:
                le = new_le
                if le and has_oe:
                    self.end_oe_stretch(now, oe)
                    conditions = with_oe
                link.le_edge(now, le, clk)

    def finish(self, end: int) -> None:
        self.show_last_bit(end)
        self.link.flush()
        self.send(end, end, "END", self.link.oe, self.link.lit)
        if self.le:
            self.show_pulse(max(end, self.le_since + 1))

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
        before, under = self.clocks_before, self.count
        text = "LE: {} before, {} while high".format(plural(before, "clock"), under)
        short = "LE {}+{}".format(before, under)
        self.annotate(self.le_since, end, "le-pulse", text, short, "LE")

    def oe_edge(self, now: int, level: int) -> bool:
        """Return whether OE is a clock of its own, too fast to follow to the next latch."""
        self.quick_edges = self.quick_edges + 1 if now - self.oe_since <= QUICK_SAMPLES else 0
        self.show_window(now)
        self.oe = level
        return self.skimming()

    def skimming(self) -> bool:
        return self.may_skim and self.quick_edges >= QUICK_EDGES

    def end_oe_stretch(self, now: int, level: int) -> None:
        """Each latch gets its own window, as OE may never rise."""
        if self.skimming() and now > self.oe_since:
            text = "OE pulses fast, and is not followed to the latch (set oe_windows to all)"
            self.annotate(self.oe_since, now, "oe-window", text, "OE pulses fast", "...")
            self.oe_since = now
        self.show_window(now)
        self.oe, self.quick_edges = level, 0

    def show_window(self, end: int) -> None:
        start, self.oe_since = self.oe_since, end
        if self.oe == 0 and end > start:
            self.put(start, end, self.out_ann, window(end - start, self.samplerate))
