"""The choice between open and short detection on the DM13C, DM11C and SE13C.

Method 1 is an LE pulse that starts while CLK is still high; method 2 is a clock pulse while LE is
high. Assumed: one LE pulse switches the mode once at most.
"""

from collections.abc import Callable

from ..events import ModeSwitch
from ..wording import plural
from . import evidence
from .pulse import Pulse

# Two switches in a row are how firmware looks for shorts once, so a habit starts at three.
_HABIT = 3
_UNLIKE = 4  # LE pulses of one firmware do not differ in width by so many times


class Modes:
    """Follows the mode. `doubt` says why it can no longer be known, if so."""

    def __init__(self, mode: str, clk_at_start: int, warn: "Callable[..., None]") -> None:
        self.mode = mode
        self.doubt = ""
        self._warn = warn
        self._in_a_row = 1 if clk_at_start else 0
        self._strays = 0  # signs of floating lines
        self._empty_width = 0  # of the first LE pulse with no data
        self._begun = False  # a whole burst has been latched
        self._cut_switch = None  # type: Pulse | None  # until the next burst

    def see(self, pulse: Pulse, origin: int, chain_bits: int) -> "ModeSwitch | None":
        if not self._begun:
            self._count_strays(pulse)
        if not self.doubt and (pulse.clk or pulse.le_clocks or pulse.marks or pulse.thin):
            self.doubt = evidence.of_mode(pulse, self._strays)
        if self._cut_switch and pulse.clocks:
            self.doubt = self.doubt or evidence.of_cut_switch(self._cut_switch, pulse, chain_bits)
            self._cut_switch = None
        if pulse.cut and (pulse.clk or pulse.le_clocks):
            self._cut_switch = pulse
        return self.pulse(max(pulse.rose, origin), pulse.fell, pulse.clk, pulse.le_clocks)

    def saw_noise(self) -> None:
        """Lines that float may hold a switch that falls between two samples."""
        self._strays += 2
        self.doubt = self.doubt or evidence.of_mode(Pulse(), self._strays)

    def _count_strays(self, pulse: Pulse) -> None:
        """One pulse with no data may be the firmware's way to start; noise is more."""
        if pulse.ragged and not (pulse.first and pulse.clocks >= 8):
            self._strays += 2
        elif pulse.clocks < 8 and (pulse.clk or pulse.le_clocks):
            self._strays += 1 if pulse.first and not pulse.clocks else 2
        elif not pulse.clocks and self._strays:
            self._strays += 1
        elif not pulse.clocks and pulse.rose >= 0:
            width = pulse.fell - pulse.rose
            first = self._empty_width = self._empty_width or width
            self._strays += 2 * (max(width, first) > _UNLIKE * min(width, first))
        self._begun = pulse.clocks >= 8 and not pulse.ragged
        self.doubt = self.doubt or evidence.of_mode(pulse, self._strays)

    def pulse(self, start: int, end: int, clk: int, clocks: int) -> "ModeSwitch | None":
        """An LE pulse that began with CLK at level `clk` and held `clocks` rising clocks."""
        self._in_a_row = self._in_a_row + 1 if clk else 0
        if not clk and not clocks:
            return None
        self.mode = "short" if self.mode == "open" else "open"
        if clk + clocks > 1:
            message = (
                "{} while LE was high{}; the datasheet describes one mode switch for each LE "
                "pulse, and one is assumed. These clocks shift no data: raise LE after the last "
                "bit, or if the line is inverted, give --negate le"
            ).format(plural(clocks, "clock"), ", which rose with CLK high" if clk else "")
            self._warn("extra-clocks", start, end, message, clk + clocks - 1)
        if self._in_a_row >= _HABIT:
            message = (
                "CLK is high at latch after latch, and each such latch switches between open and "
                "short detection. If the clock idles high (SPI mode 3), use SPI mode 0"
            )
            self._warn("mode-every-latch", start, end, message)
        return ModeSwitch(start, end, self.mode, 1 if clk else 2)
