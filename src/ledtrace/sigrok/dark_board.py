"""Telling of a board whose OE never goes low, in a host that never says that the data has ended.

Only the end proves `oe-never-low`, and the warning waits for it. But a finding may be withdrawn,
so there is one as soon as the board has stayed dark for longer than a start-up takes.
"""

from ..core.cause import FAIL, Cause
from ..core.causes.shift import OE_NEVER_LOW
from ..core.events import DecodeWarning, Latch
from .finding_rows import FindingRows

# Firmware that blanks while it latches lights its first frame, and at the latest its second.
_DARK_LATCHES = 3

DARK_SO_FAR = Cause(
    OE_NEVER_LOW.code,
    FAIL,
    title=OE_NEVER_LOW.title,
    words="outputs were latched on, but OE has been high from the capture's start up to here, so "
    "every LED stayed dark and none was tested",
    cure=OE_NEVER_LOW.cure,
)
_LIT_AFTER_ALL = ("OE went low after all, so the LEDs are lit from here on", "Lit after all", "Lit")


class DarkBoard:
    """`is_told` is whether the finding stands."""

    def __init__(self, findings: FindingRows) -> None:
        self.is_told = False
        self._findings = findings
        self._dark_latches = []  # type: list[int]  # their starts

    def latched(self, latch: Latch, lit: bool) -> None:
        """Unless `lit`, OE has never been low."""
        if lit and self.is_told:
            self.is_told = False
            end = max(latch.end, latch.start + 1)
            self._findings.withdraw(DARK_SO_FAR, latch.start, end, *_LIT_AFTER_ALL)
        is_command = latch.le_clocks > 0
        if not (lit or is_command or self.is_told) and any(latch.words):
            self._dark_latches.append(latch.start)
            if len(self._dark_latches) == _DARK_LATCHES:
                self.tell(latch.end)

    def tell(self, now: int) -> None:
        """OE has stayed high up to `now`."""
        if self._dark_latches and not self.is_told:
            self.is_told = True
            self._findings.show(
                [DecodeWarning.of(DARK_SO_FAR, self._dark_latches[0], now, {})], now
            )
