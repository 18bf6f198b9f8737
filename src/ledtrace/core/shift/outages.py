"""A fault is an LED's own. LEDs that fail together are one event: the supply, the power or SDO.

This uses only what is known at each readback. Take a board on which every LED is lit, and has
passed before; the bits are in the order read:

    11111011 11111111   one LED fails, and others work after it: that is its own fault
    11011111 11110111   two begin to fail at once: TOGETHER, until one of them works again
    11111111 11111110   one fails, and SDO has not been high since: NO_WITNESS, as the power may
                        just have gone; it is its own if it fails again with others working
"""

from ..cause import Doubt
from ..causes.shift_doubts import NO_WITNESS, TOGETHER
from .bits import count_ones
from .record import ALIKE


class _Leds:
    """One row's LEDs in one kind of test, as masks by place."""

    def __init__(self) -> None:
        self.passing = 0  # at their latest test
        self.failing = 0
        self.together = 0  # of those failing: they are part of an outage
        self.unwitnessed = 0  # of those failing: nothing has shown yet that it is their own fault
        self.retested = 0  # they have passed since an LED last began to fail
        self.loose = 0  # they have failed and recovered by themselves, and are followed no more


class Outages:
    """`changes` counts the readbacks that have told it anything new."""

    def __init__(self) -> None:
        self.changes = 0
        self._leds = {}  # type: dict[tuple[int | None, str], _Leds]
        self._modes_passed = set()  # type: set[str]  # those in which some LED has
        self._dark = False  # the latest failures have had no working LED after them
        self._last_to_begin = (_Leds(), 0)  # the LED that last began to fail by itself

    def state(self) -> object:
        return self.changes, self._dark

    def doubts(self, row: "int | None", mode: str, place: int) -> "list[Doubt]":
        leds = self._leds.get((row, mode))
        if leds and (leds.together >> place) & 1:
            return [TOGETHER]
        if leds and (leds.unwitnessed >> place) & 1:
            return [NO_WITNESS]
        return []

    def add(self, row: "int | None", mode: str, failed: int, kept: int) -> None:
        """Take in the result of one test. Higher places were read first."""
        leds = self._leds.get((row, mode)) or self._leds.setdefault((row, mode), _Leds())
        failed &= ~leds.loose
        recovered = kept & leds.failing
        unsettled = failed & (leds.unwitnessed | ~leds.failing)
        if unsettled or recovered:
            self._judge(leds, mode, failed, kept)
        if kept:
            self._modes_passed.add(mode)
            self._dark = bool(_read_after(kept) & failed & leds.unwitnessed)
        elif unsettled:
            self._dark = True
        leds.passing = (leds.passing | kept) & ~failed
        leds.retested |= kept

    def _judge(self, leds: _Leds, mode: str, failed: int, kept: int) -> None:
        before = (leds.failing, leds.unwitnessed)
        new = failed & ~leds.failing
        recovered = kept & leds.failing
        if recovered & leds.together:
            self._end_outage()
        elif count_ones(recovered) == 1 and not recovered & leds.unwitnessed:
            leds.loose |= recovered
        if new:
            self._see_beginning(leds, new)
        unwitnessed = self._without_witness(leds, mode, failed, kept)
        leds.unwitnessed = (leds.unwitnessed & ~(failed | kept)) | unwitnessed
        leds.failing = (leds.failing | failed) & ~kept
        if (leds.failing, leds.unwitnessed) != before:
            self.changes += 1

    def _see_beginning(self, leds: _Leds, new: int) -> None:
        """An LED's first test says nothing about when it began to fail."""
        began = new & leds.passing
        if count_ones(began) > 1 or any(other.together for other in self._leds.values()):
            leds.together |= new
        elif began:
            earlier_leds, earlier = self._last_to_begin
            if earlier & earlier_leds.failing and not began & leds.retested:
                earlier_leds.together |= earlier  # with few LEDs lit, they show it one by one
                leds.together |= new
            self._last_to_begin = (leds, began)
        if began:
            for other in self._leds.values():
                other.retested = 0

    def _end_outage(self) -> None:
        """Those that have not recovered have yet to show that they fail by themselves."""
        for leds in self._leds.values():
            leds.unwitnessed |= leds.together
            leds.together = 0
        self._dark = True

    def _without_witness(self, leds: _Leds, mode: str, failed: int, kept: int) -> int:
        """The failures that a loss of power, or of the supply, would explain as well."""
        new = failed & ~leds.failing
        found = 0
        if self._dark:
            found = _read_before(kept) & failed & (new | leds.unwitnessed)
        last = _read_after(kept) & new
        if kept:
            # A few LEDs at the chain's near end can be faulty at their very first test.
            is_telling = count_ones(last) >= ALIKE
        else:
            is_telling = count_ones(last) > 1 or mode not in self._modes_passed
        if is_telling or last & leds.passing:
            found |= last
        return found


def _read_before(kept: int) -> int:
    """The mask of all places above the highest of these."""
    return -1 << kept.bit_length()


def _read_after(kept: int) -> int:
    """The mask of all places below the lowest of these."""
    lowest = kept & -kept
    return lowest - 1
