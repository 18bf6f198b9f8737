"""A fault is an LED's own. LEDs that fail together are one outage: of the supply, power or SDO.

Say that a board's LED supply comes up after three frames. Every LED that those frames lit reads
open, and passes when it is next lit. Each alone looks like a loose contact. But no LED at all
passed in those frames, and they all cease to fail at one time, so none of them is to blame.

There are three signs of an outage: SDO is silent, no LED passes, or LEDs change together. An LED
is cleared only if all its spells are in outages, so one that is broken all along is still named.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from typing import NamedTuple

from ..core.causes.shift import SDO_STUCK
from ..core.shift.record import ShiftRecord
from ..core.timing import FOREVER, LONG_AGO
from .readings import RowAndKind
from .spells import Spell, Spells

# How many LEDs make an outage, if none of them was ever seen to pass that test. The fewer ways
# there are for broken LEDs to look the same by chance, the fewer it takes.
_IN_SILENCE = 3  # they would have to be the very first or last bits read
_IN_FIRST_OR_LAST_TESTS = 2  # they would have to be all that those tests lit
_IN_OTHER_TESTS = 4  # they may be neighbours, lit one by one
# SDO is low for so many places before a failed one, that the power can well have gone meanwhile.
_LONG_SILENCE = 16
# So many LEDs do not begin, or cease, to fail at one time by chance. Two must do both.
_CHANGE_TOGETHER = 3
# LEDs that never passed are held against only so many groups, to bound the work on noise.
_MOST_GROUPS = 16

# A readback's tick, and minus a place, as the farthest is read first.
Moment = tuple[int, int]
Window = tuple[Moment, Moment]
Masks = dict[RowAndKind, int]


class Outages(NamedTuple):
    """`cleared` has masks of the LEDs that failed only in outages, and `spells` their spells.

    `unwitnessed` has those that failed only before or after all that passed. One such LED is too
    few for an outage, but nothing shows that the board had power.
    """

    cleared: Masks
    spells: list[Spell]
    unwitnessed: Masks


def find_outages(
    history: Spells, record: ShiftRecord, least_width: int, has_unmapped_rows: bool
) -> Outages:
    """LEDs in one row seem to change together, if nothing tells that row from the others."""
    leds = list(_each_led(history, record))
    spells = [spell for its_spells in leds for spell in its_spells]
    shared = set(_in_silence(spells, history))
    unwitnessed = {spell for spell in spells if _is_long_after_the_last_one(spell, history)}
    for kind, last_passed in history.any_passed.items():
        of_kind = [spell for spell in spells if spell.kind == kind]
        shared.update(_with_no_pass(of_kind, last_passed))
        unwitnessed.update(spell for spell in of_kind if _is_first_or_last(spell, last_passed))
        if not has_unmapped_rows:
            shared.update(_changing_together(of_kind))
    shared.update(_at_the_edges(spells, shared))
    cleared = _of_whole_leds(leds, shared)
    if _is_told_otherwise(cleared, record, least_width):
        cleared = []
    return Outages(_masks(cleared), cleared, _masks(_of_whole_leds(leds, unwitnessed)))


def _of_whole_leds(leds: list[list[Spell]], chosen: set[Spell]) -> list[Spell]:
    """The spells of the LEDs that have none but chosen ones."""
    return [spell for spells in leds if chosen.issuperset(spells) for spell in spells]


def _masks(spells: list[Spell]) -> Masks:
    masks: Masks = defaultdict(int)
    for spell in spells:
        masks[spell.row, spell.kind] |= 1 << spell.place
    return masks


def _is_told_otherwise(spells: list[Spell], record: ShiftRecord, least_width: int) -> bool:
    """Another finding says it better if SDO or these chips never worked, or if a cause such as a
    spike has put all these results in doubt."""
    if "1" not in record.sdo_levels:
        return True
    masks = _masks(spells)
    if not any(masks[test] & ~record.whole_chips(*test, least_width) for test in masks):
        return True
    return all(_has_other_cause(spell) for spell in spells)


def _has_other_cause(spell: Spell) -> bool:
    """A silent SDO is no other cause, but part of an outage."""
    return any(cause is not SDO_STUCK for doubt in spell.doubts for cause in doubt.follows)


def _each_led(history: Spells, record: ShiftRecord) -> Iterator[list[Spell]]:
    """A bit also stays 1 if its test was cut short. So an LED with no sound pass has one spell."""
    for (row, kind), leds in history.of_leds.items():
        passed = record.passed.get((row, kind), 0) | record.passed.get((row, None), 0)
        for place, spells in leds.items():
            yield spells if passed >> place & 1 else [_joined(spells)]


def _joined(spells: list[Spell]) -> Spell:
    whole = copy(spells[0])
    whole.before, whole.after = LONG_AGO, FOREVER
    whole.last, whole.any_passed = spells[-1].last, spells[-1].any_passed
    whole.witnessed = sum(spell.witnessed for spell in spells)
    whole.doubts = min((spell.doubts for spell in spells), key=len)
    return whole


def _has_passed(spell: Spell) -> bool:
    return spell.before != LONG_AGO or spell.after != FOREVER


def _in_silence(spells: list[Spell], history: Spells) -> Iterator[Spell]:
    """Chips with no power give no 1, so all before SDO's first 1, or after its last, fails."""
    if not (history.first_high and history.last_high):
        return
    (first, first_place), (last, last_place) = history.first_high, history.last_high
    early = [spell for spell in spells if (spell.last, -spell.place) < (first, -first_place)]
    late = [spell for spell in spells if (spell.first, -spell.place) > (last, -last_place)]
    for group in (early, late):
        if len(group) >= _IN_SILENCE or any(map(_has_passed, group)):
            yield from group


def _is_long_after_the_last_one(spell: Spell, history: Spells) -> bool:
    if not history.last_high:
        return False
    readback, place = history.last_high
    return spell.first == readback and spell.place <= place - _LONG_SILENCE


def _is_first_or_last(spell: Spell, last_passed: int) -> bool:
    """Whether it ended before any LED had passed such a test, or began after the last did."""
    return spell.any_passed == LONG_AGO or last_passed < spell.first


def _with_no_pass(spells: list[Spell], last_passed: int) -> Iterator[Spell]:
    """With no LED supply, tests in a row are passed by no LED."""
    groups = defaultdict(list)
    for spell in spells:
        if spell.any_passed < spell.first:
            groups[spell.any_passed].append(spell)
    for group in groups.values():
        came_and_went = any(map(_has_passed, group))
        if _is_first_or_last(group[0], last_passed):
            is_outage = came_and_went or len(group) >= _IN_FIRST_OR_LAST_TESTS
        else:
            is_outage = (came_and_went and len(group) > 1) or len(group) >= _IN_OTHER_TESTS
        if is_outage:
            yield from group


def _at_the_edges(spells: list[Spell], in_outages: set[Spell]) -> list[Spell]:
    """The spells that reach beyond an outage, and still belong to it."""
    outage_tests = sorted({spell.first for spell in in_outages})
    blank_tests = sorted({spell.first for spell in in_outages if not spell.witnessed})
    found = []
    for spell in spells:
        # On a supply that ramps, some LED is the last to work or the first to fail. And one that
        # is seldom lit can have one spell across two outages.
        may_be_sound = _has_passed(spell) or not spell.witnessed
        spans_one = may_be_sound and _any_between(outage_tests, spell.first - 1, spell.last + 1)
        # Power can come or go in the middle of a readback, which other LEDs then pass.
        failed_once = _has_passed(spell) and spell.witnessed <= 1
        is_next_to_one = failed_once and _any_between(blank_tests, spell.before, spell.after)
        if spans_one or is_next_to_one:
            found.append(spell)
    return found


def _any_between(tests: list[int], since: int, until: int) -> bool:
    index = bisect_right(tests, since)
    return index < len(tests) and tests[index] < until


def _began(spell: Spell) -> Window:
    return (spell.before, -spell.place), (spell.first, -spell.place)


def _ceased(spell: Spell) -> Window:
    return (spell.last, -spell.place), (spell.after, -spell.place)


def _overlap(windows: Iterable[Window]) -> bool:
    starts, ends = zip(*windows, strict=True)
    return bool(max(starts) < min(ends))


def _coincide(spells: list[Spell]) -> bool:
    """Whether they can all have begun at one time, and ceased at one time."""
    return _overlap(map(_began, spells)) and _overlap(map(_ceased, spells))


def _changing_together(spells: list[Spell]) -> Iterator[Spell]:
    """A supply that sags, or serves a part of the board, takes some LEDs and spares others."""
    groups = [
        *_groups([spell for spell in spells if spell.before != LONG_AGO], _began),
        *_groups([spell for spell in spells if spell.after != FOREVER], _ceased),
    ]
    for group in groups:
        yield from group
    never_passed = [spell for spell in spells if not _has_passed(spell)]
    for group in sorted(groups, key=len, reverse=True)[:_MOST_GROUPS]:
        since = max(_began(spell)[0] for spell in group)
        until = min(_ceased(spell)[1] for spell in group)
        for spell in never_passed:
            if since < _began(spell)[1] and _ceased(spell)[0] < until:
                yield spell


def _groups(spells: list[Spell], window: Callable[[Spell], Window]) -> Iterator[list[Spell]]:
    """Those whose windows share a moment, found by going through the windows as they close."""
    unopened = sorted(spells, key=lambda spell: window(spell)[0], reverse=True)
    open_now: list[Spell] = []
    for closing in sorted(spells, key=lambda spell: window(spell)[1]):
        while unopened and window(unopened[-1])[0] < window(closing)[1]:
            open_now.append(unopened.pop())
        if len(open_now) >= _CHANGE_TOGETHER or (len(open_now) == 2 and _coincide(open_now)):
            yield open_now
            open_now = []
        elif closing in open_now:
            open_now.remove(closing)
