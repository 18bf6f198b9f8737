"""A fault is an LED's own. LEDs that fail together are one event: the supply, the power or SDO.

This uses only what is known at each readback. Take a board on which every LED is lit, and has
passed before; the bits are in the order read:

    11111011 11111111   one LED fails, and others work after it: that is its own fault
    11011111 11110111   two begin to fail at once: TOGETHER, until one of them works again
    11111111 11111110   one fails, and SDO has not been high since: NO_WITNESS, as the power may
                        just have gone; it is its own if it fails again with others working
"""

from collections import defaultdict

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

    def add_passes(self, kept: int) -> None:
        self.passing |= kept
        self.retested |= kept

    def add_failures(self, failed: int, unwitnessed: int) -> None:
        self.passing &= ~failed
        self.failing |= failed
        self.unwitnessed = (self.unwitnessed & ~failed) | unwitnessed

    def add_recoveries(self, recovered: int) -> None:
        by_itself = count_ones(recovered) == 1 and not recovered & self.unwitnessed
        if by_itself:
            self.loose |= recovered
        self.failing &= ~recovered
        self.unwitnessed &= ~recovered

    def join_outage(self, failed: int) -> None:
        self.together |= failed

    def end_outage(self) -> None:
        """Those that have not recovered have yet to show that they fail by themselves."""
        self.unwitnessed |= self.together
        self.together = 0

    def forget_retests(self) -> None:
        self.retested = 0


class Outages:
    """Give it the result of each sound test, and then ask for the `doubts` about its faults."""

    def __init__(self) -> None:
        self._leds = defaultdict(_Leds)  # type: dict[tuple[int | None, str], _Leds]
        self._modes_passed = set()  # type: set[str]  # those in which some LED has
        self._dark = False  # the latest failures have had no working LED after them
        self._last_to_begin = (_Leds(), 0)  # the LED that last began to fail by itself
        self._changes = 0  # the tests that have told it anything new

    def state(self) -> object:
        return self._changes, self._dark

    def doubts(self, row: "int | None", mode: str, place: int) -> "list[Doubt]":
        leds = self._leds[row, mode]
        if (leds.together >> place) & 1:
            return [TOGETHER]
        if (leds.unwitnessed >> place) & 1:
            return [NO_WITNESS]
        return []

    def add(self, row: "int | None", mode: str, failed: int, kept: int) -> None:
        """The masks of one test. Higher places were read first."""
        leds = self._leds[row, mode]
        failed &= ~leds.loose
        unsettled = failed & (leds.unwitnessed | ~leds.failing)
        if unsettled or kept & leds.failing:
            self._judge(leds, mode, failed, kept)
        if kept:
            leds.add_passes(kept)
            self._modes_passed.add(mode)
            self._dark = bool(_read_after(kept) & failed & leds.unwitnessed)
        elif unsettled:
            self._dark = True

    def _judge(self, leds: _Leds, mode: str, failed: int, kept: int) -> None:
        before = (leds.failing, leds.unwitnessed)
        recovered = kept & leds.failing
        if recovered & leds.together:
            self._dark = True  # it may have ended in the middle of this readback
            for other in self._leds.values():
                other.end_outage()
        leds.add_recoveries(recovered)
        self._see_beginning(leds, failed & ~leds.failing)
        leds.add_failures(failed, self._without_witness(leds, mode, failed, kept))
        if (leds.failing, leds.unwitnessed) != before:
            self._changes += 1

    def _see_beginning(self, leds: _Leds, new: int) -> None:
        """An LED's first test says nothing about when it began to fail."""
        began = new & leds.passing
        outage_goes_on = any(other.together for other in self._leds.values())
        if outage_goes_on or count_ones(began) > 1:
            leds.join_outage(new)
        elif began:
            # With few LEDs lit, those that began together show it one by one.
            earlier_leds, earlier = self._last_to_begin
            if earlier & earlier_leds.failing and not began & leds.retested:
                earlier_leds.join_outage(earlier)
                leds.join_outage(new)
            self._last_to_begin = (leds, began)
        if began:
            for other in self._leds.values():
                other.forget_retests()

    def _without_witness(self, leds: _Leds, mode: str, failed: int, kept: int) -> int:
        """The failures that a loss of power, or of the supply, would explain as well."""
        new = failed & ~leds.failing
        found = 0
        if self._dark:  # those read first may be the same darkness going on
            found = _read_before(kept) & failed & (new | leds.unwitnessed)
        read_last = _read_after(kept) & new
        if read_last & leds.passing:
            may_be_the_power = True
        elif kept:  # a few LEDs at the chain's near end can be faulty from the start
            may_be_the_power = count_ones(read_last) >= ALIKE
        else:  # so can the only one that is lit, as in a running light
            may_be_the_power = count_ones(read_last) > 1 or mode not in self._modes_passed
        if may_be_the_power:
            found |= read_last
        return found


def _read_before(kept: int) -> int:
    """The mask of all places above the highest of these."""
    return -1 << kept.bit_length()


def _read_after(kept: int) -> int:
    """The mask of all places below the lowest of these."""
    lowest = kept & -kept
    return lowest - 1
