"""The edges of DIN, recovered from Simple Parallel, SPI or Async Serial frames."""

from __future__ import annotations

from typing import Callable

from .core.chips import COARSEST_NS, MAX_BITS, PAUSE_NS, THRESHOLD_NS
from .core.errors import LedtraceError
from .core.events import Frame
from .core.one_wire.link import OneWireLink, OneWireRules
from .core.one_wire.pixels import LivePixels
from .core.settings import OneWireSettings
from .core.timing import FOREVER, Timebase
from .frames import NS, PER_SECOND, ROUNDING, Input, may_be_stub, on_single_edges, timebase_of

SETUP = (
    "Wrong input. Add a Simple Parallel analyzer with Clock = DIN, Clock State = Dual edge and "
    "D0 = DIN, and choose it as this analyzer's input."
)
_MOST_KNOWN_EDGES = 64
_BY_COUNT = "no reset was seen yet, but the frame has the chain's length"
_AT_END = "no reset was seen, but the data ends here"


class DinInput:
    """Holds the first frames back until they have shown how they were sampled.

    That takes fewer bits than a pixel has, so nothing is shown the later for it.
    """

    sees_widths = sees_end = True
    _timebase: Timebase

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
        if len(self._held) >= 16 and self._begin(self._held):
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
            self._known_edges += [frame.start, frame.end]
            self._timebase = timebase_of(self._known_edges)
            self.live.chain.retime(self._timebase)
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
        self.live = LivePixels(self._settings, timebase, origin)
        if not self.sees_end:
            self.live.count_blindly()
        self._rules = self._make_rules()
        self._link = OneWireLink(self.live, self._rules, origin, level)

    def _make_rules(self) -> OneWireRules:
        settings = self._settings
        limits = settings.chip.limits if self.sees_widths else ()
        threshold = settings.threshold_ns if self.sees_widths else THRESHOLD_NS
        return OneWireRules(self._timebase, limits, threshold, [settings.reset_ns])

    def _pass_on(self, until: int, why: str = "") -> None:
        if self.live.items:
            items = self.live.take()
            for item in items:
                if isinstance(item, Frame):
                    self._last_bits = item.bits
            self._show(items, until, why)

    def _has_chain_length(self) -> bool:
        return len(self.live.starts) // self._settings.pixel_bits == self.live.chain.chips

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
        if link.deadline() == fall + self._rules.pulse and high >= self._rules.pulse:
            link.flush()  # it ends a byte: take it that no glitch follows
        self._pass_on(frame.end)
        if self._has_chain_length():
            self._show_tail(frame.end, _BY_COUNT)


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
        if held and len(held) == 2 and all(early.length > 3000 * NS for early in held + [frame]):
            raise LedtraceError(SETUP)  # several bits a transfer
        super().feed(frame)

    def _take(self, frame: Input) -> None:
        self._pulse(frame, max(frame.length - self.period, 1))


class SerialInput(PulseInput):
    """Inverted, at 2.5 Mbit/s, the one data bit is read 600 ns after DIN rises."""

    sees_widths = False

    def _fits(self, frame: Input) -> bool:
        return frame.type == "data" and frame.bit("data") is not None and frame.length < 2000 * NS

    def _begin(self, held: list[Input]) -> bool:
        self._connect(Timebase(PER_SECOND, COARSEST_NS * NS), held[0], 0)
        return True

    def _take(self, frame: Input) -> None:
        self._pulse(frame, min((300 if frame.bit("data") else 900) * NS, frame.length))


class ParallelInput(DinInput):
    """A frame from each edge of DIN to the next."""

    _before = 0
    _shortest_low = FOREVER

    def _fits(self, frame: Input) -> bool:
        return frame.is_parallel()

    def _begin(self, held: list[Input]) -> bool:
        if len(held) == 16:
            if on_single_edges(held):
                raise LedtraceError(SETUP)
            self._known_edges = [frame.start for frame in held]
            self._timebase = timebase_of(self._known_edges)
            values = [frame.data["data"] for frame in held]
            copies = -1  # the data lines that flip with every edge, and so are DIN itself
            for value, following in zip(values, values[1:]):
                copies &= value ^ following
            if copies:
                level = bool(values[0] & copies & -copies) ^ bool(self._settings.invert)
                return self._begin_at(held, level)
        # With a spare channel for D0, a long gap is a low, and so is a stub after whole bytes.
        for index in range(0 if len(held) == 16 else len(held) - 1, len(held)):
            frame = held[index]
            ended = index % 16 == 15 and self._is_stub(frame, held[index - 1].length)
            if ended or frame.length > PAUSE_NS * NS:
                return self._begin_at(held, index % 2)
        if len(held) > 2 * MAX_BITS:
            raise LedtraceError(SETUP)
        return False

    def _begin_at(self, held: list[Input], level: int) -> bool:
        self._level = level ^ 1
        self._connect(self._timebase, held[0], self._level)
        return True

    def _is_stub(self, frame: Input, before: int) -> bool:
        """Whether a frame is too short for any low of the datasheet, and as long as a stub."""
        short = frame.length < COARSEST_NS * NS - ROUNDING
        return short and may_be_stub(frame, before, self.period)

    def _take(self, frame: Input) -> None:
        self._level ^= 1
        before, self._before = self._before, frame.length
        self._link.edge(frame.start)
        self._link.quiet(frame.end)
        if not self._level:
            if may_be_stub(frame, before, self.period):
                unusual = frame.length + self.period / 2 < self._shortest_low
                self._perhaps_end(frame, unusual and self._is_stub(frame, before))
            else:
                self._shortest_low = min(self._shortest_low, frame.length)
        self._pass_on(frame.end)

    def _perhaps_end(self, frame: Input, likely: bool) -> None:
        """Show what a reset would have shown, without harm if more bits follow."""
        live, chain = self.live, self.live.chain
        if frame.length < self._rules.pulse and not likely:
            return
        self._link.flush()
        count = len(live.starts)
        rest = count % self._settings.pixel_bits
        first_whole = not self._last_bits and count >= 24 and rest in (0, self._settings.gain_bits)
        if likely and (count == self._last_bits or first_whole):
            live.assume_end(frame.start, frame.end)
            self._pass_on(frame.end, _AT_END)
            return
        if not chain.anchored and not self._last_bits:
            live.count_blindly()
        self._pass_on(frame.end)
        if likely or self._has_chain_length():
            self._show_tail(frame.end, _AT_END if likely else _BY_COUNT)
        if likely:
            self._show(chain.warnings_so_far(), frame.end)
        if frame.length >= self._rules.pulse:
            self._shortest_low = min(self._shortest_low, frame.length)


def recognise(first: Input, settings: OneWireSettings, show: Callable[..., None]) -> DinInput:
    if first.is_parallel():
        return ParallelInput(settings, show)
    return (SerialInput if first.type == "data" else SpiInput)(settings, show)
