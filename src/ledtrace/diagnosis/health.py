"""Which LEDs passed a test. One that was never lit at a test is untested, not healthy."""

from collections.abc import Sequence

from ..core.events import DecodeWarning, Event, Latch, ModeSwitch, Readback
from ..core.settings import ShiftSettings

# After any of these, a 1 on SDO may belong to another LED or mode, or to none.
_UNSETTLING = ("readback-mismatch", "sdo-stuck", "extra-clocks", "ambiguous-edge", "data-gap")


def packed(words: Sequence[int | None], width: int) -> int:
    """All words as one number, chip 0 lowest, with unseen ones as 0."""
    return int("0" + "".join([f"{word or 0:0{width}b}" for word in reversed(words)]), 2)


class Health:
    """Counts only plain tests: a whole burst, latched once with no mode switch, and read back."""

    def __init__(self, settings: ShiftSettings) -> None:
        self.trusted = True
        self._width = settings.width
        self._mode = settings.mode
        self._passed = {"open": 0, "short": 0}
        self._tested: Latch | None = None

    def add(self, event: Event) -> None:
        if isinstance(event, Latch):
            whole = event.clocks == len(event.words) * self._width
            self._tested = event if whole and event.oe == "low" else None
        elif isinstance(event, ModeSwitch):
            self._mode, self._tested = event.mode, None
        elif isinstance(event, Readback):
            tested = self._tested
            if tested and event.detection and len(tested.words) == len(event.words):
                both = packed(tested.words, self._width) & packed(event.words, self._width)
                self._passed[self._mode] |= both
        elif isinstance(event, DecodeWarning):
            hurried = any(limit["name"] == "detection time" for limit in event.limits or [])
            self.trusted &= event.code not in _UNSETTLING and not hurried

    def passed(self, place: int) -> list[str]:
        """The faults that the LED at this place of the chain is known not to have."""
        return [kind for kind, bits in self._passed.items() if self.trusted and bits >> place & 1]
