"""The one-wire return-to-zero bus.

OUTPUT_PYTHON: [kind, values], in order of time.

    'START'  [samplerate, reset_us]: the rate in Hz, and the reset option (0: the chip's own).
    'BITS'   [bits, samples, spans]: up to eight bits in a row, as a string of '0' and '1', and
             the sample at which each rose. The packet ends where the last one fell. spans holds
             glitches, what some chip would find out of range, and highs that could be either bit,
             as {(measure, length): [first sample, count]}; at the end it may come with no bits.
    'HOLD'   [level, closed]: the line kept this level over the packet's samples, too long for a
             bit. Unless closed, it keeps it still, and a longer packet may follow. Whether a low
             is a reset is for the chip to say.
    'END'    [None]: the data has ended. Not every host says so.
    'ERROR'  [message]: nothing follows.

OUTPUT_BINARY: the bits as bytes, high bit first, counted from each reset.
"""

from collections.abc import Sequence

from .core.chips import ONE_WIRE_CHIPS
from .core.errors import LedtraceError
from .core.one_wire.gauge import Gauge
from .core.one_wire.link import OneWireLink
from .core.one_wire.sink import AMBIGUOUS, OPEN, OneWireRules, Sink, reset_ticks
from .core.settings import OneWireSettings
from .core.timing import Spans
from .sigrok.link_plugin import LinkPlugin

DIN = 0
# As put() takes them: the class's place in `Decoder.annotations`, and the texts.
BIT = {"0": [0, ["0"]], "1": [0, ["1"]]}
LEFT_HIGH = "The line is left high: if the signal is inverted, change the invert option"


class Decoder(LinkPlugin, Sink):
    id = "led_rz"
    name = "LED one-wire bus"
    longname = "Return-to-zero LED bus: WS2812, SK6812, SM16813"
    desc = "One-wire bus of addressable LEDs, such as the WS2812."
    outputs = ["led_rz"]
    channels = ({"id": "din", "name": "DIN", "desc": "Data into the first chip"},)
    options = (
        {"id": "invert", "desc": "The line is inverted", "default": "no", "values": ("no", "yes")},
        {"id": "threshold_ns", "desc": "Shortest high of a 1, in ns (0: measure)", "default": 0},
        {"id": "reset_us", "desc": "Shortest reset, in us (0: the chip's)", "default": 0},
    )
    annotations = (("bit", "Bit"), ("reset", "Reset"), ("pause", "Pause"), ("warning", "Warning"))
    annotation_rows = (("bits", "Bits", (0, 1, 2)), ("warnings", "Warnings", (3,)))
    binary = (("bytes", "Bytes"),)

    def follow(self) -> None:
        level = self.wait()[DIN]
        self.begin(self.samplenum, level)
        self.follow_edges(level)

    def begin(self, now: int, level: int) -> None:
        """The chip is the stacked decoder's to know, so measure against the limits of all."""
        timebase = self.timebase()
        if timebase is None:
            raise LedtraceError("the capture has no sample rate, and bits are told by time")
        reset_us = self.option("reset_us")
        threshold_ns = self.option("threshold_ns") or None
        resets_ns = [
            OneWireSettings(chip, threshold_ns=threshold_ns, reset_us=reset_us or None).reset_ns
            for chip in ONE_WIRE_CHIPS
        ]
        limits = [limit for chip in ONE_WIRE_CHIPS for limit in chip.limits]
        rules = OneWireRules(timebase, limits, resets_ns)
        if self.is_yes("invert"):
            level = 1 - level
        self.gauge = Gauge(timebase, threshold_ns)
        self.link = OneWireLink(self, rules, self.gauge, now, level)
        self.time_text = timebase.text
        self.shortest_hold = rules.hold
        self.reset_of_some = reset_ticks(timebase, min(resets_ns))
        self.reset_of_all = reset_ticks(timebase, max(resets_ns))
        self.may_object = threshold_ns is not None  # once, to the user's threshold
        self.shown_hold = -1  # the start of the last
        self.period = 0
        self.send(now, now, "START", self.samplerate, reset_us)
        self.following = True

    def follow_edges(self, level: int) -> None:
        """Tell the link of each edge, and of each deadline that passes with none."""
        link = self.link
        moved = {DIN: "e"}
        to_deadline = self.shortest_hold  # 0 if there is none
        while True:
            # pysigrok counts `skip` down inside the dict, so each wait needs a new one.
            new_level = self.wait([moved, {"skip": to_deadline}] if to_deadline else moved)[DIN]
            if new_level != level:
                level = new_level
                to_deadline = link.edge(self.samplenum)
            else:
                link.quiet(self.samplenum)
                deadline = link.deadline()
                to_deadline = 0 if deadline is None else deadline - self.samplenum

    def finish(self, end: int) -> None:
        self.link.finish(end)
        self.send(end, end, "END", None)

    # What the link tells.

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        if not times:
            self.send(self.samplenum, self.samplenum, "BITS", bits, times, spans)
            return
        self.show_bits(times, bits, end)
        self.put_bytes(times[0], end, bits)
        if spans:
            self.show_ambiguous_bits(spans)
        if self.may_object:
            self.show_objection(times[0], end)
        self.send(times[0], end, "BITS", bits, times, spans)

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        self.send(start, end, "HOLD", level, closed)
        if not level and end - start >= self.reset_of_some:
            self.begin_byte()
        is_settled = level or closed or end - start >= self.reset_of_all
        if is_settled and start != self.shown_hold:
            self.shown_hold = start
            self.show_hold(level, start, end)

    # Annotations.

    def show_bits(self, times: "Sequence[int]", bits: str, fell: int) -> None:
        """A bit lasts to the next. The last gets a period; a stall may have stretched one."""
        if len(times) > 1:
            self.period = min(times[1] - times[0], times[-1] - times[-2])
        ends = list(times[1:]) + [max(fell, times[-1] + self.period)]
        put, out = self.put, self.out_ann
        for start, end, bit in zip(times, ends, bits):
            put(start, end, out, BIT[bit])

    def show_ambiguous_bits(self, spans: Spans) -> None:
        for (measure, length), (first, _) in spans.items():
            if measure == AMBIGUOUS or measure in OPEN:
                text = "A high of {} could be a 0 or a 1".format(self.time_text(length))
                self.annotate(first, first + length, "warning", text, "0 or 1", "?")

    def show_objection(self, start: int, end: int) -> None:
        objection = self.gauge.objection()
        if objection:
            self.may_object = False
            self.annotate(start, end, "warning", objection, "Wrong threshold", "!")

    def show_hold(self, level: int, start: int, end: int) -> None:
        length = self.time_text(end - start)
        if level:
            self.annotate(start, end, "warning", LEFT_HIGH, "Left high", "!")
        elif end - start >= self.reset_of_all:
            self.annotate(start, end, "reset", "Reset", "RST", "R")
        elif end - start >= self.reset_of_some:
            text = "Low for {}: a reset only for some chips, such as a WS2812B".format(length)
            self.annotate(start, end, "pause", text, "Low " + length, "Low")
        else:
            self.annotate(start, end, "pause", "Low for " + length, "Low")
