"""The core's link and chain, as either input drives them."""

from __future__ import annotations

from typing import Callable

from .core.events import DecodeWarning
from .core.settings import ShiftSettings
from .core.shift.chain import ShiftChain
from .core.shift.link import ShiftLink, shortest_spans
from .core.shift.view import Stream
from .core.timing import Timebase
from .late_sdo import Sdo

SETUP = (
    "Add a Simple Parallel analyzer with Clock = CLK, Clock State = Dual edge, D0 = SDI, D1 = SDO, "
    "D2 = LE, D3 = OE and D4 = CLK, and choose it as this analyzer's input."
)
WRONG_INPUT = (
    f"Wrong input. {SETUP} Or use SPI with 1 bit per transfer, CPOL = 0, CPHA = 0, MOSI = SDI, "
    "MISO = SDO and Enable = LE, active low."
)
_OE_UNSEEN = "OE at the latch is not seen, and is assumed low"


class Bus(Stream):
    """The input says what it cannot see.

    `inferred` is how the latch in hand is known, if it was not seen. `method_doubts` is the same
    for each method of switching the mode. An `unending` input gives no hint of the data's end.
    """

    sees_oe = False
    measures = ("clk-period", "clk-high", "clk-low")

    def __init__(self, settings: ShiftSettings, show: Callable[..., None]) -> None:
        self.settings = settings
        self.inferred = ""
        self.method_doubts = {1: "", 2: ""}
        self.unending = self.sees_le_clocks = False
        self._show = show
        self.clocks = 0  # since the last LE pulse

    def connect(
        self, timebase: Timebase, origin: int, sdo: Sdo, doubt: str, knows_rate: bool
    ) -> None:
        self.sdo, self._doubt, self.sees_rate = sdo, doubt, knows_rate
        self.chain = ShiftChain(self.settings, timebase, origin, 0, 0, self)
        self.link = ShiftLink(self.chain, shortest_spans(self.chain.limits, timebase), None)
        self._burst = self.chain.burst

    def readback(self, read: str, expected: str) -> str:
        return self.sdo.align(read, expected)

    def doubts(self) -> list[str]:
        return [_OE_UNSEEN, self._doubt] + [self.sdo.doubt] * bool(self.sdo.doubt)

    def clock(self, tick: int, sdi: int, sdo: int) -> None:
        self.sdo.ever_high |= bool(sdo)
        self.link.clk_rise(tick, str(sdi), str(sdo))
        self.clocks += 1
        if self.unending and self.clocks % 8 == 0:
            self.link.flush()
            self.chain.pause()
            self.pass_on(tick, tick)

    def latch(self, tick: int, clk: int, until: int) -> None:
        """A whole LE pulse with no clock in it."""
        self.link.le_edge(tick, 1, clk)
        self.end_pulse(tick + 1, tick, until)

    def end_pulse(self, tick: int, start: int, until: int) -> None:
        self.clocks = 0
        self.link.le_edge(tick, 0, 0)
        self.pass_on(start, until)

    def pass_on(self, start: int, until: int) -> None:
        events = self.chain.take()
        if events:
            self._show(events, self._burst, start, until)
        self._burst = self.chain.burst

    def tell(self, code: str, start: int, end: int, message: str) -> None:
        """Show a warning about the input at once."""
        self._show([DecodeWarning(start, end, code, message)], self._burst, start, end)
