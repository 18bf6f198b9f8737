"""When each LED failed, and when it passed, kept in a bounded amount of memory.

A spell is a row of failed tests of one LED, with no pass among them. An LED that is broken has
one spell, as long as the capture. One with a loose contact has many. Tests are told by the tick
at which their readback began.
"""

from collections import defaultdict

import numpy as np

from ..core.events import Fault
from ..core.rows import NO_ROW
from ..core.settings import MODES
from ..core.timing import FOREVER, LONG_AGO
from ..engine.run import Words
from ..readers.capture import Ticks
from .readings import Readings

# An LED's first few spells show whether it fails by itself.
MOST_SPELLS = 8
# A sign of 512 by 64 LEDs. Any further LED that fails is taken to fail by itself.
MOST_LEDS = 32768
# On most boards every LED is lit in the last few tests, so the earlier ones need no look.
_RECENT_TESTS = 64

RowAndKind = tuple[int | None, str]


class Spell:
    """The tests from `first` to `last` failed, with no fewer than these `doubts`.

    `before` and `after` are the LED's own nearest passes. `any_passed` is the latest test of this
    kind, up to `last`, that any LED passed. Each is LONG_AGO or FOREVER if there is none.
    """

    def __init__(self, fault: Fault, start: int, place: int, before: int, first: int) -> None:
        self.row = fault.row
        self.kind = fault.kind
        self.doubts = fault.doubts
        self.start = start  # the tick of the first failed bit
        self.place = place
        self.before = before
        self.first = self.last = first
        self.after = FOREVER
        self.any_passed = LONG_AGO


class Spells:
    """Of one lane. `of_leds` is by row and kind, and then by place.

    `any_passed` has the latest test of each kind that any LED passed. `first_high` and `last_high`
    are the readback and place of the first and last 1 on SDO, if there was one.
    """

    def __init__(self, width: int) -> None:
        self.of_leds: dict[RowAndKind, dict[int, list[Spell]]] = defaultdict(dict)
        self.any_passed = dict.fromkeys(MODES, LONG_AGO)
        self.first_high: tuple[int, int] | None = None
        self.last_high: tuple[int, int] | None = None
        self._width = width
        self._last_pass: dict[RowAndKind, Ticks] = {}  # by place

    def add(self, readings: Readings) -> None:
        if not len(readings.starts):
            return
        has_one = readings.words.any(axis=1)
        self._note_highs(readings, np.flatnonzero(has_one))
        faults = _by_led(readings, self._width)
        for index, kind in enumerate(MODES):
            of_kind = readings.is_test & (readings.kinds == index)
            any_passed = np.append(self.any_passed[kind], readings.starts[of_kind & has_one])
            self.any_passed[kind] = int(any_passed[-1])
            rows = {row for row, its_kind in faults if its_kind == kind}
            rows |= {None if x == NO_ROW else x for x in np.unique(readings.rows[of_kind]).tolist()}
            for row in rows:
                which = np.flatnonzero(
                    of_kind & (readings.rows == (NO_ROW if row is None else row))
                )
                tests = _Tests(readings.starts[which], readings.words[which], self._width)
                self._add_tests((row, kind), tests, faults.get((row, kind), {}), any_passed)

    def _note_highs(self, readings: Readings, with_one: Ticks) -> None:
        if not len(with_one):
            return
        first, last = with_one[0], with_one[-1]
        if self.first_high is None:
            places = _places(readings.words[first], self._width)
            self.first_high = (int(readings.starts[first]), int(places[-1]))
        places = _places(readings.words[last], self._width)
        self.last_high = (int(readings.starts[last]), int(places[0]))

    def _add_tests(
        self, key: RowAndKind, tests: "_Tests", faults: dict[int, "_Fails"], any_passed: Ticks
    ) -> None:
        leds = self.of_leds[key]
        earlier = self._last_pass.get(key, np.zeros(0, np.int64))
        latest = tests.last_passes()
        failing = {place for place, spells in leds.items() if spells[-1].after == FOREVER}
        recovered = failing.intersection(np.flatnonzero(latest != LONG_AGO).tolist())
        room = MOST_LEDS - sum(len(each) for each in self.of_leds.values())
        newcomers = [place for place in faults if place not in leds]
        for place in (recovered | faults.keys()).difference(newcomers[room:]):
            before = int(earlier[place]) if place < len(earlier) else LONG_AGO
            passes = np.concatenate(([before], tests.passes(place), [FOREVER]))
            spells = leds.setdefault(place, [])
            if place in faults:
                _extend(spells, place, faults[place], passes, any_passed)
            for spell in spells:
                if spell.after == FOREVER:
                    spell.after = int(passes[passes.searchsorted(spell.last, "right")])
        size = max(len(earlier), len(latest))
        self._last_pass[key] = np.maximum(_padded(earlier, size), _padded(latest, size))


class _Tests:
    """Some tests of one row and kind. A 1 in their `words` is a pass."""

    def __init__(self, starts: Ticks, words: Words, width: int) -> None:
        self._starts, self._words, self._width = starts, words, width

    def passes(self, place: int) -> Ticks:
        chip, output = divmod(place, self._width)
        if chip >= self._words.shape[1]:
            return self._starts[:0]
        return self._starts[self._words[:, chip] >> output & 1 == 1]

    def last_passes(self) -> Ticks:
        """By place."""
        starts, words = self._starts[-_RECENT_TESTS:], self._words[-_RECENT_TESTS:]
        if not np.array_equal(np.bitwise_or.reduce(words), np.bitwise_or.reduce(self._words)):
            starts, words = self._starts, self._words
        if not len(starts):
            return starts
        latest_first = _bits(words[::-1], self._width)
        found = starts[::-1][latest_first.argmax(axis=0)]
        return np.where(latest_first.any(axis=0), found, LONG_AGO)


# An LED's least doubted Fault among some readings, the tick of each of its cases, and their tests.
_Fails = tuple[Fault, Ticks, Ticks]


def _by_led(readings: Readings, width: int) -> dict[RowAndKind, dict[int, _Fails]]:
    parts = defaultdict(list)
    for fault, ticks in readings.faults:
        parts[fault.row, fault.kind, fault.chip * width + fault.output].append((fault, ticks))
    found: dict[RowAndKind, dict[int, _Fails]] = defaultdict(dict)
    for (row, kind, place), cases in parts.items():
        ticks = np.sort(np.concatenate([ticks for _, ticks in cases]))
        tests = readings.starts[np.maximum(readings.starts.searchsorted(ticks, "right") - 1, 0)]
        fault = min((fault for fault, _ in cases), key=lambda fault: len(fault.doubts))
        found[row, kind][place] = (fault, ticks, tests)
    return found


def _extend(
    spells: list[Spell], place: int, fails: _Fails, passes: Ticks, any_passed: Ticks
) -> None:
    """`passes` are the LED's own, from the last before these tests, and then FOREVER."""
    fault, ticks, tests = fails
    passed_before = passes[passes.searchsorted(tests) - 1]
    firsts = np.unique(passed_before, return_index=True)[1].tolist()
    for first, end in zip(firsts, [*firsts[1:], len(tests)], strict=True):
        before = int(passed_before[first])
        if not spells or spells[-1].before != before:
            if len(spells) == MOST_SPELLS:
                return
            spells.append(Spell(fault, int(ticks[first]), place, before, int(tests[first])))
        spell = spells[-1]
        spell.doubts = min(spell.doubts, fault.doubts, key=len)
        spell.last = int(tests[end - 1])
        spell.any_passed = int(any_passed[any_passed.searchsorted(spell.last, "right") - 1])


def _bits(words: Words, width: int) -> Ticks:
    """A row for each readback, and a column for each place."""
    bits = words[:, :, None] >> np.arange(width, dtype=words.dtype) & 1
    return bits.reshape(len(words), -1).astype(bool)


def _places(words: Words, width: int) -> Ticks:
    """Those of the 1s in one readback."""
    return np.flatnonzero(_bits(words[None], width))


def _padded(ticks: Ticks, size: int) -> Ticks:
    return np.append(ticks, np.full(size - len(ticks), LONG_AGO))
