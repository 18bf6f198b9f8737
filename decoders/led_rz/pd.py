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
from .core.one_wire.link import AMBIGUOUS, OPEN, OneWireLink, OneWireRules, Sink, reset_ticks
from .core.settings import OneWireSettings
from .core.timing import Spans
from .sigrok.host import LinkPlugin

BITS = {"0": [0, ["0"]], "1": [0, ["1"]]}
LEFT_HIGH = "The line is left high: if the signal is inverted, change the invert option"


class Decoder(LinkPlugin, Sink):
    id = "led_rz"
    name = "LED one-wire bus"
    longname = "Return-to-zero LED driver bus"
    desc = "One-wire bus of addressable LEDs."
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
        timebase = self.timebase()
        if timebase is None:
            raise LedtraceError("the capture has no sample rate, and bits are told by time")
        reset_us, threshold = self.option("reset_us"), self.option("threshold_ns") or None
        resets = [
            OneWireSettings(chip, threshold_ns=threshold, reset_us=reset_us or None).reset_ns
            for chip in ONE_WIRE_CHIPS
        ]
        self.clock = timebase
        self.some_reset = reset_ticks(timebase, min(resets))
        self.any_reset = reset_ticks(timebase, max(resets))
        self.shown_hold = -1
        self.period = 0
        limits = [limit for chip in ONE_WIRE_CHIPS for limit in chip.limits]
        rules = OneWireRules(timebase, limits, resets)
        self.gauge = Gauge(timebase, threshold)
        self.objects = threshold is not None
        invert = self.is_yes("invert")
        level = self.wait()[0]
        now = self.samplenum
        link = self.link = OneWireLink(self, rules, self.gauge, now, level ^ invert)
        self.send(now, now, "START", self.samplerate, reset_us)
        self.following = True

        wait, edge = self.wait, link.edge
        moved = {0: "e"}
        skip = rules.hold
        while True:
            # pysigrok counts `skip` down inside the dict, so each wait needs a new one.
            new = wait([moved, {"skip": skip}] if skip else moved)[0]
            if new != level:
                level = new
                skip = edge(self.samplenum)
            else:
                link.quiet(self.samplenum)
                due = link.deadline()
                skip = 0 if due is None else due - self.samplenum

    def finish(self, end: int) -> None:
        self.link.finish(end)
        self.send(end, end, "END", None)

    def bits(self, times: "Sequence[int]", bits: str, end: int, spans: Spans) -> None:
        if len(times) > 1:
            self.period = min(times[1] - times[0], times[-1] - times[-2])
        if times:
            put, out = self.put, self.out_ann
            ends = list(times[1:]) + [max(end, times[-1] + self.period)]
            for start, stop, bit in zip(times, ends, bits):
                put(start, stop, out, BITS[bit])
            self.put_bytes(times[0], end, bits)
            if spans or self.objects:
                self.show_doubts(times[0], end, spans)
        else:
            end = self.samplenum
        self.put(times[0] if times else end, end, self.out_python, ["BITS", [bits, times, spans]])

    def show_doubts(self, start: int, end: int, spans: Spans) -> None:
        for (measure, length), (first, _) in spans.items():
            if measure == AMBIGUOUS or measure in OPEN:
                text = "A high of {} could be a 0 or a 1".format(self.clock.text(length))
                self.annotate(first, first + length, "warning", text, "0 or 1", "?")
        objection = self.objects and self.gauge.objection()
        if objection:
            self.objects = False
            self.annotate(start, end, "warning", objection, "Wrong threshold", "!")

    def hold(self, level: int, start: int, end: int, closed: bool) -> None:
        self.send(start, end, "HOLD", level, closed)
        if not level and end - start >= self.some_reset:
            self.byte = ""
        if start == self.shown_hold:
            return
        length = self.clock.text(end - start)
        if level:
            self.annotate(start, end, "warning", LEFT_HIGH, "Left high", "!")
        elif end - start >= self.any_reset:
            self.annotate(start, end, "reset", "Reset", "RST", "R")
        elif not closed:
            return
        elif end - start >= self.some_reset:
            text = "Low for {}: a reset only for some chips, such as a WS2812B".format(length)
            self.annotate(start, end, "pause", text, "Low " + length, "Low")
        else:
            self.annotate(start, end, "pause", "Low for " + length, "Low")
        self.shown_hold = start
