"""The core's link and chain, as either input drives them."""

from __future__ import annotations

from typing import Callable, Sequence

from .core.cause import Cause, Doubt
from .core.chips.shift_measures import Measure
from .core.events import DecodeWarning
from .core.settings import ShiftSettings
from .core.shift.chain import ShiftChain
from .core.shift.link import ShiftLink
from .core.shift.link_rules import shortest_spans
from .core.shift.view import Stream
from .core.timing import Timebase
from .late_sdo import Sdo

SETUP = (
    "Add a Simple Parallel analyzer with Clock = CLK, Clock State = Dual edge, D0 = SDI, D1 = SDO, "
    "D2 = LE, D3 = OE and D4 = CLK, and choose it as this analyzer's input."
)
WRONG_INPUT = (
    f"Wrong input. {SETUP} Or use SPI with 8 bits or 1 bit per transfer, CPOL = 0, CPHA = 0, "
    "MOSI = SDI, MISO = SDO and Enable = LE, active low."
)
_OE_UNSEEN = Doubt("OE at the latch is not seen, and is assumed low")


class Bus(Stream):
    """The input says what it cannot see.

    `inferred` is how the latch in hand is known, if it was not seen. `method_doubts` is the same
    for each method of switching the mode. `unseen` is what no word is known with, and `note` is to
    be said once. An `unending` input gives no hint of the data's end.
    """

    sees_oe = False
    measures = (Measure.CLK_PERIOD, Measure.CLK_HIGH, Measure.CLK_LOW)

    def __init__(self, settings: ShiftSettings, show: Callable[..., None]) -> None:
        self.settings = settings
        self.inferred = ""
        self.unseen = ""
        self.note = ""
        self.method_doubts = {1: "", 2: ""}
        self.unending = self.sees_le_clocks = False
        self._show = show
        self.clocks = 0  # since the last LE pulse

    def connect(
        self, timebase: Timebase, origin: int, sdo: Sdo, doubts: Sequence[Doubt], knows_rate: bool
    ) -> None:
        self.sdo = sdo
        self.sees_rate = knows_rate
        self._doubts = [_OE_UNSEEN, *doubts]
        self.chain = ShiftChain(self.settings, timebase, origin, 0, 0, self)
        self.link = ShiftLink(self.chain, shortest_spans(self.chain.limits, timebase), None)
        self._burst = self.chain.burst

    def readback(self, read: str, expected: str) -> str:
        return self.sdo.align(read, expected)

    def doubts(self) -> list[Doubt]:
        return [*self._doubts, self.sdo.doubt] if self.sdo.doubt else self._doubts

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

    def tell(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        """Show a warning about the input at once."""
        self._show([DecodeWarning.of(cause, start, end, numbers)], self._burst, start, end)
