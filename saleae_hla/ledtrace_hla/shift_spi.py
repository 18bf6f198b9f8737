"""The shift bus through the SPI analyzer, with LE as its active-low Enable.

A `result` is a transfer of 1 bit or of 8, from its first rising clock to a sample after its last
edge. `disable` is LE's rise and `enable` its fall. If CLK is high at that fall, an `error` stands
for all up to the next rise. Nothing is seen before the first LE pulse, nor while LE is high.
"""

from __future__ import annotations

from collections import deque

from .core.cause import DOUBT, Cause, Doubt
from .core.errors import LedtraceError
from .core.timing import Timebase
from .frames import NS, PER_SECOND, Input
from .late_sdo import SpiSdo
from .shift_bus import SETUP, WRONG_INPUT, Bus
from .transfer_size import BIT, BYTE, proves_bytes, size_by_count, size_by_shape, value_of

_MOST_TRANSFERS_WITHOUT_ENABLE = 512
_MOST_LATCHES_HELD = 4  # while the size of a transfer is unknown
_USUAL_PERIOD = 10 * NS  # a sample, if the first frame does not show it
_OVER_A_SAMPLE = 1.5  # as times are rounded
_HALF_CLOCKS = 2 * BYTE - 1  # from a byte's first edge to its last

LOST_BURST = Cause(
    "lost-burst",
    DOUBT,
    title="SPI skipped a burst",
    words="CLK was high when LE fell (a mode switch by method 1, or a clock that idles high), so "
    "SPI skipped this burst and its latch{new_mode}",
    cure=SETUP,
)
WERE_BYTES = Cause(
    "transfer-size",
    DOUBT,
    title="the words before this are wrong",
    words="SPI is set to 8 bits a transfer, but bytes of 0 and 1 were taken for single bits",
    cure="Set the number of chips, or use 1 bit per transfer.",
)
_BYTES_HIDE = (
    "SPI at 8 bits per transfer hides clocks that do not fill a byte, spikes, the clock's pulse "
    "widths and some mode switches. Set it to 1 bit per transfer to see more"
)
_WHOLE_BYTES = "the count of clocks: SPI at 8 bits drops those that do not fill a byte"
_METHOD_2_UNSEEN = Doubt(
    "SPI cannot see a mode switch by method 2, so open and short may be swapped"
)
_ODD_CLOCKS_UNSEEN = Doubt(
    "SPI at 8 bits cannot see a spike or odd clocks, which shift the outputs"
)


class SpiInput:
    """Holds the frames back until they have shown the size of a transfer."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._period = 0  # a sample, as long as an `enable` or `disable` frame
        self._held: list[Input] = []
        self._bursts: list[list[Input]] = [[]]  # their transfers, and then the latest burst's
        self._reader: BitReader | None = None

    def feed(self, frame: Input) -> None:
        if frame.type not in ("result", "enable", "disable", "error"):
            raise LedtraceError(WRONG_INPUT)
        are_bytes = frame.type == "result" and proves_bytes(frame)
        if self._reader is None:
            self._hold(frame, are_bytes)
            return
        if are_bytes and self._reader.size == BIT:
            began = (self._bursts[-1] or [frame])[0].start
            self._bus.tell(WERE_BYTES, began, began)
            self._reader = ByteReader(self._bus, self._period)
            for transfer in self._bursts[-1]:
                self._reader.feed(transfer)
        if frame.type == "result":
            self._bursts[-1].append(frame)
        else:
            self._bursts = [[]]
        self._reader.feed(frame)

    def _hold(self, frame: Input, are_bytes: bool) -> None:
        self._held.append(frame)
        if frame.type == "result":
            self._bursts[-1].append(frame)
        elif not self._period:
            self._period = _USUAL_PERIOD if frame.type == "error" else max(frame.length, 1)
        if not self._period:
            if len(self._held) > _MOST_TRANSFERS_WITHOUT_ENABLE:
                raise LedtraceError(WRONG_INPUT)
            return
        size = BYTE if are_bytes else self._size_at(frame)
        if size:
            self._reader = (ByteReader if size == BYTE else BitReader)(self._bus, self._period)
            for held in self._held:
                self._reader.feed(held)
            self._held = []

    def _size_at(self, frame: Input) -> int | None:
        settings = self._bus.settings
        size = None
        if frame.type == "disable" or len(self._bursts[-1]) > _MOST_TRANSFERS_WITHOUT_ENABLE:
            size = size_by_shape(self._bursts[-1], self._period, settings.width, settings.chips)
        if frame.type in ("disable", "error"):
            self._bursts.append([])
        if not size and len(self._bursts) > _MOST_LATCHES_HELD:
            size = size_by_count(max(map(len, self._bursts)), settings.width)
        return size


class BitReader:
    """From frames to the bus's edges, at 1 bit a transfer."""

    size = BIT
    doubts: tuple[Doubt, ...] = (_METHOD_2_UNSEEN,)

    def __init__(self, bus: Bus, period: int) -> None:
        self._bus = bus
        self._period = period
        self._last: Input | None = None
        self._clk = 0
        bus.unending = True
        bus.method_doubts[1] = "SPI shows only that CLK had not fallen before LE rose"
        bus.connect(Timebase(PER_SECOND, period), 0, SpiSdo(period), self.doubts, knows_rate=True)

    def feed(self, frame: Input) -> None:
        if frame.type == "result":
            self._transfer(frame)
        elif frame.type == "disable":
            self._latch(frame)
        elif frame.type == "error":
            self._lose(frame)
        if frame.type != "result":
            self._clk = 0
        self._last = frame

    def _transfer(self, frame: Input) -> None:
        self._bus.clock(frame.start, value_of(frame, "mosi"), value_of(frame, "miso"))
        has_fall = frame.length >= _OVER_A_SAMPLE * self._period
        self._clk = 0 if has_fall else 1
        if has_fall:
            self._bus.link.clk_fall(frame.end - self._period)

    def _latch(self, frame: Input) -> None:
        chain = self._bus.chain
        if not chain.settings.chip.detects and 0 < self._bus.clocks < chain.record.length.bits:
            chain.lose()  # the rest may have been sent while LE was high, when this chip shifts too
        self._bus.latch(frame.start, self._clk, frame.end)

    def _lose(self, frame: Input) -> None:
        chain = self._bus.chain
        chain.lose()
        new_mode = ""
        if self._missed_a_switch() and chain.settings.chip.detects:
            new_mode = f"; the mode is now taken to be {chain.unseen_switch(frame.start)}"
        self._bus.tell(LOST_BURST, frame.start, frame.end, new_mode=new_mode)

    def _missed_a_switch(self) -> bool:
        """At an `error`: whether the pulse that ended there was not seen to rise."""
        return self._last is None or self._last.type == "error"


class ByteReader(BitReader):
    """At 8 bits a transfer, whose clocks are taken to be evenly spread.

    If LE rises before the last clock has fallen, as in a mode switch by method 1, that byte's frame
    is half a clock short. That shows only beside bytes of one length, as a hardware SPI's are.
    """

    size = BYTE
    doubts = (_METHOD_2_UNSEEN, _ODD_CLOCKS_UNSEEN)

    def __init__(self, bus: Bus, period: int) -> None:
        super().__init__(bus, period)
        bus.unseen = _WHOLE_BYTES
        bus.note = _BYTES_HIDE
        self._lengths: deque[int] = deque(maxlen=8)  # of the latest bytes that had all their edges
        self._latched_high = False

    def _transfer(self, frame: Input) -> None:
        self._clk = 1 if self._is_short(frame.length) else 0
        if not self._clk:
            self._lengths.append(frame.length)
        mosi, miso = value_of(frame, "mosi"), value_of(frame, "miso")
        span = frame.length - self._period
        for place in range(BYTE):
            bit = BYTE - 1 - place
            tick = frame.start + 2 * place * span // _HALF_CLOCKS
            self._bus.clock(tick, mosi >> bit & 1, miso >> bit & 1)

    def _is_short(self, length: int) -> bool:
        if not self._lengths:
            return False
        shortest, longest = min(self._lengths), max(self._lengths)
        jitter = _OVER_A_SAMPLE * self._period
        half_clock = shortest / _HALF_CLOCKS
        lacks = shortest - length
        return longest - shortest < jitter and max(jitter, half_clock / 2) < lacks < 2 * half_clock

    def _latch(self, frame: Input) -> None:
        self._latched_high = bool(self._clk)
        super()._latch(frame)

    def _missed_a_switch(self) -> bool:
        return super()._missed_a_switch() or not self._latched_high
