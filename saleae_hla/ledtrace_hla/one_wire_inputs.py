"""What the one-wire analyzer's inputs share, and DIN's pulses from SPI or Async Serial frames."""

from __future__ import annotations

from typing import Callable

from .core.chips.one_wire import COARSEST_NS, PAUSE_NS
from .core.errors import LedtraceError
from .core.events import Frame
from .core.one_wire.chain import OneWireChain
from .core.one_wire.frames import LEAD_NS
from .core.one_wire.gauge import Gauge
from .core.one_wire.link import OneWireLink
from .core.one_wire.pixels import LivePixels
from .core.one_wire.sink import OneWireRules
from .core.settings import OneWireSettings
from .core.timing import Timebase
from .frames import NS, PER_SECOND, ROUNDING, Input, timebase_of

SETUP = (
    "Wrong input. Add a Simple Parallel analyzer with Clock = DIN, Clock State = Dual edge and "
    "D0 = DIN, and choose it as this analyzer's input."
)
FIRST_FRAMES = 16
_MOST_KNOWN_EDGES = 64
_SERIAL_READS_NS = 600
_SERIAL_HIGHS_NS = (900, 300)  # to stand for what it reads as 0 and 1: the line is inverted
_LONGEST_SERIAL_FRAME = 2000 * NS  # at 2.5 Mbit/s, one bit takes 1000
_LONGEST_SPI_BIT = 3000 * NS  # three transfers that are longer have several bits each
_BY_COUNT = "no reset was seen yet, but the frame has the chain's length"
_NO_WIDTHS = "Async Serial sees no widths, and takes a short 1 for a 0; use Simple Parallel"


class DinInput:
    """Holds the first frames back until they have shown how they were sampled.

    That takes fewer bits than a pixel has, so nothing is shown the later for it. `doubt` is what
    the input itself holds against the pixels.
    """

    sees_widths = sees_end = True
    doubt = ""
    _timebase: Timebase
    _gauge: Gauge
    _link: OneWireLink

    def __init__(self, settings: OneWireSettings, show: Callable[..., None]) -> None:
        self._settings = settings
        self._show = show
        self._held: list[Input] | None = []
        self._last_bits = self._last_start = 0
        self._known_edges: list[int] = []

    @property
    def period(self) -> int:
        return self._timebase.slack

    def feed(self, frame: Input) -> None:
        if not self._fits(frame):
            raise LedtraceError(SETUP)
        if self._held is None:
            self._refine(frame)
            self._take(frame)
            return
        self._held.append(frame)
        if len(self._held) >= FIRST_FRAMES and self._begin(self._held):
            held, self._held = self._held, None
            for frame in held:
                self._refine(frame)
                self._take(frame)

    def _refine(self, frame: Input) -> None:
        """Like bits can all fall on a coarser grid than the samples', until another one comes."""
        if not self._known_edges or len(self._known_edges) > _MOST_KNOWN_EDGES:
            return
        spans = (frame.length, frame.start - self._last_start)
        self._last_start = frame.start
        short = [span for span in spans if 0 < span < PAUSE_NS * NS]
        if any(ROUNDING < span % self.period < self.period - ROUNDING for span in short):
            self._link.send_held()  # they were measured on the coarser grid
            self._known_edges += [frame.start, frame.end]
            self._timebase = timebase_of(self._known_edges)
            self.live.chain.retime(self._timebase)
            self._gauge.retime(self._timebase)
            self._rules = self._make_rules()
            self._link.tune(self._rules)

    def _fits(self, frame: Input) -> bool:
        raise NotImplementedError

    def _begin(self, held: list[Input]) -> bool:
        """Call `_connect`, or return False to wait for more frames."""
        raise NotImplementedError

    def _take(self, frame: Input) -> None:
        raise NotImplementedError

    def _connect(self, timebase: Timebase, first: Input, level: int) -> None:
        origin = first.start - 1
        self._timebase = timebase
        # Nothing is seen before the first edge. Most captures start between frames.
        self.live = LivePixels(OneWireChain(self._settings, timebase, origin, lead_ns=LEAD_NS))
        if not self.sees_end:
            self.live.count_blindly()
        self._rules = self._make_rules()
        given_ns = self._settings.threshold_ns if self.sees_widths else _SERIAL_READS_NS
        self._gauge = Gauge(timebase, given_ns)
        self._link = OneWireLink(self.live, self._rules, self._gauge, origin, level)

    def _make_rules(self) -> OneWireRules:
        limits = self._settings.chip.limits if self.sees_widths else ()
        return OneWireRules(self._timebase, limits, [self._settings.reset_ns])

    def _pass_on(self, until: int, why: str = "") -> None:
        if self.live.items:
            items = self.live.take()
            for item in items:
                if isinstance(item, Frame):
                    self._last_bits = item.bits
            self._show(items, until, why)

    def _show_so_far(self, until: int) -> None:
        """This bit may be the last: if it ends a pixel or gain word, wait for no glitch."""
        settings = self._settings
        if (self.live.count + self._link.unsent()) % settings.pixel_bits in (0, settings.gain_bits):
            self._link.flush()
        self._pass_on(until)
        if self.live.fills_chain():
            self._show_tail(until, _BY_COUNT)

    def _show_tail(self, until: int, why: str) -> None:
        tail = self.live.tail()
        if tail:
            self._show([tail], until, why)


class PulseInput(DinInput):
    """A frame for each high pulse. Nothing marks the last one, so nothing may wait for a reset."""

    sees_end = False

    def _pulse(self, frame: Input, high: int) -> None:
        link, fall = self._link, frame.start + high
        link.quiet(frame.start)
        self._pass_on(frame.start)
        link.edge(frame.start)
        link.edge(fall)
        if high >= self._rules.pulse:
            self._show_so_far(frame.end)


class SpiInput(PulseInput):
    """DIN is the clock of 1-bit transfers, each of which ends a sample after DIN falls."""

    def _fits(self, frame: Input) -> bool:
        return frame.type == "result" and frame.bit("mosi") is not None

    def _begin(self, held: list[Input]) -> bool:
        self._known_edges = [tick for frame in held for tick in (frame.start, frame.end)]
        self._connect(timebase_of(self._known_edges), held[0], 0)
        return True

    def feed(self, frame: Input) -> None:
        held = self._held
        if (
            held
            and len(held) == 2
            and all(early.length > _LONGEST_SPI_BIT for early in held + [frame])
        ):
            raise LedtraceError(SETUP)
        super().feed(frame)

    def _take(self, frame: Input) -> None:
        self._pulse(frame, max(frame.length - self.period, 1))


class SerialInput(PulseInput):
    """Inverted, at 2.5 Mbit/s, the one data bit is read 600 ns after DIN rises.

    That is trusted once both bits have come, if the chip's ones must last well past it.
    """

    sees_widths = False
    doubt = _NO_WIDTHS

    def _fits(self, frame: Input) -> bool:
        return (
            frame.type == "data"
            and frame.bit("data") is not None
            and frame.length < _LONGEST_SERIAL_FRAME
        )

    def _begin(self, held: list[Input]) -> bool:
        self._connect(Timebase(PER_SECOND, COARSEST_NS * NS), held[0], 0)
        self._first_bit = held[0].bit("data")
        ones = next(limit for limit in self._settings.chip.limits if limit.measure == "t1h")
        self._has_long_ones = ones.min_ns > _SERIAL_READS_NS
        return True

    def _take(self, frame: Input) -> None:
        if self._has_long_ones and frame.bit("data") != self._first_bit:
            self.doubt = ""
        high = _SERIAL_HIGHS_NS[frame.bit("data") or 0] * NS
        self._pulse(frame, min(high, frame.length))
