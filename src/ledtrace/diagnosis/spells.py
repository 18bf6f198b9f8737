"""When each LED failed, and when it passed, kept in a bounded amount of memory.

A spell is a row of failed tests of one LED, with no pass among them. An LED that is broken has
one spell, as long as the capture. One with a loose contact has many. Tests are told by the tick
at which their readback began.
"""

from collections import defaultdict

import numpy as np

from ..core.events import Fault
from ..core.settings import MODES
from ..core.timing import FOREVER, LONG_AGO
from ..readers.capture import NO_EDGES, Ticks
from .readings import Fails, Passes, Readings, RowAndKind

# An LED's first few spells show whether it fails by itself.
MOST_SPELLS = 8
# A sign of 512 by 64 LEDs. Any further LED that fails is taken to fail by itself.
MOST_LEDS = 32768
# One test can be half in an outage. Two show that the LED failed while the board worked.
MOST_WITNESSED = 2


class Spell:
    """The tests from `first` to `last` failed, with no fewer than these `doubts`.

    `start` is the tick of the first failed bit. `before` and `after` are the LED's own nearest
    passes. `any_passed` is the latest test of this kind, up to `last`, that any LED passed. Each
    is LONG_AGO or FOREVER if there is none. `witnessed` counts, up to MOST_WITNESSED, its tests
    that other LEDs passed.
    """

    def __init__(self, fault: Fault, place: int, start: int, before: int, first: int) -> None:
        self.row = fault.row
        self.kind = fault.kind
        self.place = place
        self.doubts = fault.doubts
        self.start = start
        self.before = before
        self.first = self.last = first
        self.after = FOREVER
        self.any_passed = LONG_AGO
        self.witnessed = 0


class Spells:
    """Of one lane. `of_leds` is by row and kind, and then by place.

    `last_pass` has each LED's latest pass likewise, and `any_passed` the latest test of each kind
    that any LED passed. `first_high` and `last_high` are the readback and place of the first and
    last 1 on SDO, if there was one.
    """

    def __init__(self) -> None:
        self.of_leds: dict[RowAndKind, dict[int, list[Spell]]] = defaultdict(dict)
        self.any_passed = dict.fromkeys(MODES, LONG_AGO)
        self.first_high: tuple[int, int] | None = None
        self.last_high: tuple[int, int] | None = None
        self.last_pass: dict[RowAndKind, Ticks] = {}

    def add(self, readings: Readings) -> None:
        if not len(readings.starts):
            return
        self.first_high = self.first_high or readings.first_high()
        self.last_high = readings.last_high() or self.last_high
        any_passed = {}
        for kind in MODES:
            any_passed[kind] = np.append(self.any_passed[kind], readings.passed_by_any(kind))
            self.any_passed[kind] = int(any_passed[kind][-1])
        fails = readings.fails()
        for row, kind in readings.tests() | fails.keys():
            passes = readings.passes(row, kind)
            self._add_test((row, kind), passes, fails.get((row, kind), {}), any_passed[kind])

    def _add_test(
        self, test: RowAndKind, passes: Passes, fails: dict[int, Fails], any_passed: Ticks
    ) -> None:
        leds = self.of_leds[test]
        earlier, latest = self.last_pass.get(test, NO_EDGES), passes.latest()
        size = max(len(earlier), len(latest), max(fails, default=0) + 1)
        earlier, latest = _padded(earlier, size), _padded(latest, size)
        self.last_pass[test] = np.maximum(earlier, latest)
        for place in self._to_follow(leds, fails):
            has_passed = latest[place] != LONG_AGO
            if not (has_passed or place in fails):
                continue
            own = np.append(earlier[place], passes.of(place) if has_passed else NO_EDGES)
            spells = leds.setdefault(place, [])
            if place in fails:
                _extend(spells, place, fails[place], own, any_passed)
            for spell in spells:
                if spell.after == FOREVER and own[-1] > spell.last:
                    spell.after = int(own[own.searchsorted(spell.last, "right")])

    def _to_follow(self, leds: dict[int, list[Spell]], fails: dict[int, Fails]) -> list[int]:
        """The places whose spell goes on, and those that fail and have room for another."""
        room = MOST_LEDS - sum(len(of_test) for of_test in self.of_leds.values())
        newcomers = [place for place in fails if place not in leds]
        known = [
            place
            for place, spells in leds.items()
            if spells[-1].after == FOREVER or (place in fails and len(spells) < MOST_SPELLS)
        ]
        return known + newcomers[:room]


def _extend(spells: list[Spell], place: int, fails: Fails, own: Ticks, any_passed: Ticks) -> None:
    """`own` are the LED's passes, from the last before these readings on."""
    fault = fails.least_doubted()
    goes_on = bool(spells) and spells[-1].after == FOREVER
    has_witnesses = goes_on and spells[-1].witnessed == MOST_WITNESSED
    needs_witnesses = len(any_passed) > 1 and not has_witnesses
    ticks, tests = fails.all() if len(own) > 1 or needs_witnesses else fails.first_and_last()
    last_passed = any_passed[any_passed.searchsorted(tests, "right") - 1]
    passed_before = own[own.searchsorted(tests) - 1]
    firsts = np.unique(passed_before, return_index=True)[1].tolist()
    for first, end in zip(firsts, [*firsts[1:], len(tests)], strict=True):
        before = int(passed_before[first])
        if not spells or spells[-1].before != before:
            if len(spells) == MOST_SPELLS:
                return
            spells.append(Spell(fault, place, int(ticks[first]), before, int(tests[first])))
        spell = spells[-1]
        spell.doubts = min(spell.doubts, fault.doubts, key=len)
        spell.last = int(tests[end - 1])
        spell.any_passed = int(last_passed[end - 1])
        witnessed = np.count_nonzero(last_passed[first:end] == tests[first:end])
        spell.witnessed = min(spell.witnessed + int(witnessed), MOST_WITNESSED)


def _padded(ticks: Ticks, size: int) -> Ticks:
    return np.append(ticks, np.full(size - len(ticks), LONG_AGO))
