"""Whether the wired lines do what their roles say, before the firmware is blamed for anything.

A chain's SDO shows what the chips really got. If it follows the data only once two probes are
swapped, or a line is turned upside down, then the probes are wrong and not the firmware.
"""

from contextlib import suppress

import numpy as np

from ...core.chips import ShiftChip
from ..copies import is_copy
from ..line import Signals, most, usual
from ..result import Misfit, MisfitKind
from ..stretch import Wiring
from ..wiring import in_order
from .beat import Shape
from .brief import Brief, Question
from .data import DataMotion
from .echo import VARIED_EDGES
from .frame import Frame
from .motion import AFTER_CLOCK_NS

_SOONER = 0.5  # samples
_TESTS_TO_BELIEVE = 3  # fewer may be spikes on SDO


class RoleCheck:
    """Holds a known wiring against its signals. The `chip` is None if it is not named."""

    def __init__(
        self, frame: Frame, wiring: Wiring, negate: frozenset[str], chip: ShiftChip | None
    ) -> None:
        self._frame = frame
        self._wiring = wiring
        self._negate = negate
        self._tests_leds = chip is not None and chip.detects
        self._may_test_leds = chip is None or chip.detects
        self._sdi = frame.data("sdi", wiring["sdi"][0])

    def misfit(self) -> Misfit | None:
        beat = self._frame.beat
        if not len(beat.clock.ticks) or beat.loses_clocks:  # decoding names these itself
            return None
        if self._sdi.defies_clock:
            return Misfit(MisfitKind.NO_DATA, self._discovered(self._frame.clocked.signals))
        if self._tests_leds and beat.shape is Shape.HALVES and not beat.clock.rests_often:
            return Misfit(MisfitKind.WORD_SELECT, {})  # such a chip would miss half the clocks
        if "sdo" not in self._wiring:
            return None
        if self._are_one_wire():
            return Misfit(MisfitKind.SAME_WIRE, {})
        if len(self._sdi.edges) < VARIED_EDGES:
            return None
        if self._are_swapped():
            swapped = {"sdi": self._wiring["sdo"], "sdo": self._wiring["sdi"]}
            return Misfit(MisfitKind.SWAPPED, swapped)
        if inverted := self._inverted_roles():
            return Misfit(MisfitKind.INVERTED, {}, frozenset(inverted))
        return None

    def _discovered(self, signals: Signals) -> Wiring:
        """The wiring that the same lines fit, if any."""
        from .discovery import Discovery

        with suppress(Question):
            brief = Brief({}, self._frame.beat.word, strict=True)
            return in_order(Discovery(signals, brief).find().wiring)
        return {}

    def _sdo(self, frame: Frame) -> DataMotion:
        return frame.data("sdo", self._wiring["sdo"][0])

    def _are_one_wire(self) -> bool:
        """Whether SDI and SDO move together, on a clock that is slow enough to part them.

        With the same word sent again and again, that would pass for a chain of healthy LEDs.
        """
        signals, clock = self._frame.clocked.signals, self._frame.beat.clock
        if not (self._tests_leds or self._sdi.answers):  # some registers shift out as CLK falls
            return False
        if not is_copy(signals, self._wiring["sdi"][0], self._wiring["sdo"][0]):
            return False
        latest_sdo = signals.ticks_within(AFTER_CLOCK_NS) + 2 * signals.sample()
        return len(self._sdi.edges) > 1 and usual(clock.line.widths()) > latest_sdo

    def _are_swapped(self) -> bool:
        """Whether SDI answers the clock before SDO moves, and repeats it."""
        if not self._sdi.answers:
            return False
        sdo = self._sdo(self._frame)
        if sdo.answers and sdo.lag - self._sdi.lag < _SOONER:
            return False
        echo = self._frame.echo(self._wiring["sdo"][0], self._wiring["sdi"][0])
        return echo.match.is_close

    def _inverted_roles(self) -> set[str]:
        """Those that must be upside down, for the chain to have shifted as SDO shows."""
        beat, roles = self._frame.beat, set()
        pulses_low = beat.is_mostly_high and beat.burst_count > 0
        if self._tests_leds and pulses_low:
            roles.add("le")  # such a chip shifts nothing while LE is high
        if self._clock_is_inverted():
            roles.add("clk")
        if not roles and self._tests_in_the_dark():
            roles.add("oe")
        all_idle_high = pulses_low and self._clock_idles_high()
        if not (roles or all_idle_high) or self._echoes(roles):
            return roles
        # All the controller's lines may go through one inverter, and SDO does not.
        all_inputs: set[str] = {"clk", "sdi", "le", "oe"} & set(self._wiring)
        if self._echoes(all_inputs):
            return all_inputs
        # Whatever else is amiss, SDO would be still if the chain did not shift.
        sdo = self._sdo(self._frame)
        shifts = np.count_nonzero(sdo.running) >= VARIED_EDGES and sdo.in_step
        return roles & {"le"} if shifts else set()

    def _tests_in_the_dark(self) -> bool:
        """Whether LEDs fail their test, again and again, and only at latches with OE high."""
        if "oe" not in self._wiring:
            return False
        cleared = self._frame.echo(self._wiring["sdi"][0], self._wiring["sdo"][0]).led_tests.cleared
        oe = self._frame.clocked.line("oe", self._wiring["oe"][0])
        return len(cleared) >= _TESTS_TO_BELIEVE and bool(oe.at(cleared).all())

    def _clock_idles_high(self) -> bool:
        beat = self._frame.beat
        return most(beat.clock.line.at(beat.pulse.rises()))

    def _echoes(self, inverted: set[str]) -> bool:
        echo = self._turned(inverted).echo(self._wiring["sdi"][0], self._wiring["sdo"][0])
        return echo.match.is_close

    def _clock_is_inverted(self) -> bool:
        """Whether SDO answers the clock's falls, while SDI or the idle level is wrong for rises."""
        idles_high = self._may_test_leds and self._clock_idles_high()
        if not (self._sdi.answers or idles_high):
            return False
        sdo = self._sdo(self._frame)
        if sdo.answers and most(sdo.until <= sdo.clock.signals.sample()):  # its probe is early
            return False
        turned = self._sdo(self._turned({"clk"}))
        if not (turned.answers and sdo.answers):
            return turned.answers
        follows_the_fall_sooner = sdo.lag - turned.lag > _SOONER
        return follows_the_fall_sooner and (idles_high or not self._sdi_suits_the_rise())

    def _sdi_suits_the_rise(self) -> bool:
        """Whether it follows the falls sooner. On a fast clock, data seems to answer both edges."""
        turned = self._turned({"clk"}).data("sdi", self._wiring["sdi"][0])
        return turned.answers and turned.lag < self._sdi.lag

    def _turned(self, roles: set[str]) -> Frame:
        signals, word = self._frame.clocked.signals, self._frame.beat.word
        return Frame.of(signals, self._wiring, word, self._negate ^ roles)
