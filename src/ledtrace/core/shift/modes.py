"""The choice between open and short detection on the DM13C, DM11C and SE13C.

Method 1 is an LE pulse that starts while CLK is still high; method 2 is a clock pulse while LE is
high. Assumed: one LE pulse switches the mode once at most.
"""

from collections.abc import Callable

from ..events import ModeSwitch
from ..wording import plural
from . import evidence

# Two switches in a row are how firmware looks for shorts once, so a habit starts at three.
_HABIT = 3


class Modes:
    """Follows the mode. `doubt` says why it can no longer be known, if so."""

    def __init__(self, mode: str, clk_at_start: int, warn: "Callable[..., None]") -> None:
        self.mode = mode
        self.doubt = ""
        self._warn = warn
        self._in_a_row = 1 if clk_at_start else 0

    def pulse(self, start: int, end: int, clk: int, clocks: int, tie: bool) -> "ModeSwitch | None":
        """An LE pulse that began with CLK at level `clk` and held `clocks` rising clocks."""
        self._in_a_row = self._in_a_row + 1 if clk else 0
        if not clk and not clocks:
            return None
        self.mode = "short" if self.mode == "open" else "open"
        self.doubt = evidence.of_switch(clk + clocks, tie) or self.doubt
        if clk + clocks > 1:
            message = (
                "{} while LE was high{}; the datasheet describes one mode switch for each LE "
                "pulse, and one is assumed. These clocks shift no data: raise LE after the last bit"
            ).format(plural(clocks, "clock"), ", which rose with CLK high" if clk else "")
            self._warn("extra-clocks", start, end, message, clk + clocks - 1)
        if self._in_a_row >= _HABIT:
            message = (
                "CLK is high at latch after latch, and each such latch switches between open and "
                "short detection. If the clock idles high (SPI mode 3), use SPI mode 0"
            )
            self._warn("mode-every-latch", start, end, message)
        return ModeSwitch(start, end, self.mode, 1 if clk else 2)
