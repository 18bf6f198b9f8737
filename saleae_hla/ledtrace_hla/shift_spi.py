"""The shift bus through the SPI analyzer: 1 bit a transfer, with LE as its active-low Enable.

A `result` runs from a rising clock to a sample after its fall, `disable` is LE's rise and `enable`
its fall. If CLK is high at that fall, an `error` stands for all up to the next rise. Nothing is
seen before the first LE pulse, nor while LE is high.
"""

from __future__ import annotations

from .core.errors import LedtraceError
from .core.timing import Timebase
from .frames import NS, PER_SECOND, Input
from .late_sdo import SpiSdo
from .shift_bus import SETUP, WRONG_INPUT, Bus

_MOST_BITS_WITHOUT_ENABLE = 512
_LOST = (
    "CLK was high when LE fell (a mode switch by method 1, or a clock that idles high), so SPI "
    f"skipped this burst and its latch. To see them: {SETUP}"
)


class SpiInput:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._period = 0
        self._burst: list[Input] = []  # kept until the transfers are known to be single bits
        self._proved = False
        self._last: Input | None = None
        bus.unending = True
        bus.method_doubts[1] = "SPI shows only that CLK had not fallen before LE rose"

    def feed(self, frame: Input) -> None:
        if frame.type == "result":
            if frame.bit("mosi") is None or frame.bit("miso") is None:
                raise LedtraceError(WRONG_INPUT)
            if not self._proved:
                self._burst.append(frame)
            if self._period:
                self._clock(frame)
            elif len(self._burst) > _MOST_BITS_WITHOUT_ENABLE:
                raise LedtraceError(WRONG_INPUT)
        elif frame.type in ("enable", "disable", "error"):
            if not self._period:
                self._connect(frame)
            if frame.type == "disable":
                self._latch(frame)
            elif frame.type == "error":
                self._lose(frame)
        else:
            raise LedtraceError(WRONG_INPUT)
        self._last = frame

    def _connect(self, frame: Input) -> None:
        self._period = 10 * NS if frame.type == "error" else max(frame.length, 1)
        doubt = "SPI cannot see a mode switch by method 2, so open and short may be swapped"
        self._bus.connect(
            Timebase(PER_SECOND, self._period), 0, SpiSdo(self._period), doubt, knows_rate=True
        )
        for early in self._burst:
            self._clock(early)

    def _has_no_fall(self, frame: Input) -> bool:
        return frame.type == "result" and frame.length < 1.5 * self._period

    def _clock(self, frame: Input) -> None:
        self._bus.clock(frame.start, frame.bit("mosi") or 0, frame.bit("miso") or 0)
        if not self._has_no_fall(frame):
            self._bus.link.clk_fall(frame.end - self._period)

    def _latch(self, frame: Input) -> None:
        burst, self._burst = self._burst, []
        if len(burst) > 1:
            # Bytes of 0 or 1 pass for bits, but leave almost no time between transfers.
            lengths = sum(transfer.length for transfer in burst[:-1])
            share = lengths / max(burst[-1].start - burst[0].start, 1)
            self._proved = len(burst) % self._bus.settings.width == 0
            if share > 0.85 and not self._proved and burst[0].length > 8 * self._period:
                raise LedtraceError(WRONG_INPUT)
        chain = self._bus.chain
        if not chain.settings.chip.detects and 0 < self._bus.clocks < chain.record.length.bits:
            chain.lose()  # the rest may have been sent while LE was high, when this chip shifts too
        clk = int(self._last is not None and self._has_no_fall(self._last))
        self._bus.latch(frame.start, clk, frame.end)

    def _lose(self, frame: Input) -> None:
        chain = self._bus.chain
        chain.lose()
        message = _LOST
        if self._last is None or self._last.type == "error":  # that pulse was not seen to rise
            message += f" The mode is now taken to be {chain.unseen_switch(frame.start)}."
        self._bus.tell("lost-burst", frame.start, frame.end, message)
