"""The core's link and chain, as either input drives them."""

from __future__ import annotations

from typing import Callable

from .core.events import DecodeWarning
from .core.settings import ShiftSettings
from .core.shift_chain import ShiftChain, Sight
from .core.shift_link import ShiftLink, shortest_spans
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
_SEEN_MEASURES = ("clk-period", "clk-high", "clk-low")
_OE_UNSEEN = "OE at the latch is not seen, and is assumed low"


class Bus:
    """The input says what it cannot see.

    `inferred` is how the latch in hand is known, if it was not seen. `method_doubts` is the same
    for each method of switching the mode. An `unending` input gives no hint of the data's end.
    """

    def __init__(self, settings: ShiftSettings, show: Callable[..., None]) -> None:
        self.settings = settings
        self.inferred = ""
        self.method_doubts = {1: "", 2: ""}
        self.unending = self.sees_le_clocks = False
        self._show = show

    def connect(
        self, timebase: Timebase, origin: int, sdo: Sdo, doubt: str, knows_rate: bool
    ) -> None:
        self.sdo = sdo
        self._doubts = [_OE_UNSEEN, doubt]
        limits = [limit for limit in self.settings.chip.limits if limit.measure in _SEEN_MEASURES]
        sight = Sight(limits, self._doubts, self._align, knows_rate)
        self.chain = ShiftChain(self.settings, timebase, origin, 0, 0, eager=True, sight=sight)
        self.link = ShiftLink(self.chain.feed, shortest_spans(limits, timebase), None)
        self._burst = self.chain.burst

    def _align(self, read: str, expected: str) -> str:
        aligned = self.sdo.align(read, expected)
        self._doubts[2:] = [self.sdo.doubt] if self.sdo.doubt else []
        return aligned

    def clock(self, tick: int, sdi: int, sdo: int) -> None:
        self.sdo.ever_high |= bool(sdo)
        self.link.clk_rise(tick, str(sdi), str(sdo))
        if self.unending:
            self.pass_on(tick, tick)

    def latch(self, tick: int, clk: int, until: int) -> None:
        """A whole LE pulse with no clock in it."""
        self.link.le_edge(tick, 1, clk)
        self.end_pulse(tick + 1, tick, until)

    def end_pulse(self, tick: int, start: int, until: int) -> None:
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
