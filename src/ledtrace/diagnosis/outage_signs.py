"""The signs by which LEDs' spells of failure belong to an outage. `outages` puts them together."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from ..core.shift.record import ALIKE
from ..core.timing import FOREVER, LONG_AGO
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

# A readback's tick, and minus a place, as the farthest is read first.
Moment = tuple[int, int]
Window = tuple[Moment, Moment]


def _has_passed(spell: Spell) -> bool:
    return spell.before != LONG_AGO or spell.after != FOREVER


def in_silence(spells: list[Spell], history: Spells) -> Iterator[Spell]:
    """Chips with no power give no 1, so all before SDO's first 1, or after its last, fails."""
    if not (history.first_high and history.last_high):
        return
    (first, first_place), (last, last_place) = history.first_high, history.last_high
    early = [spell for spell in spells if (spell.last, -spell.place) < (first, -first_place)]
    late = [spell for spell in spells if (spell.first, -spell.place) > (last, -last_place)]
    for group in (early, late):
        if len(group) >= _IN_SILENCE or any(map(_has_passed, group)):
            yield from group


def is_long_after_the_last_one(spell: Spell, history: Spells) -> bool:
    if not history.last_high:
        return False
    readback, place = history.last_high
    return spell.first == readback and spell.place <= place - _LONG_SILENCE


def is_first_or_last(spell: Spell, last_passed: int) -> bool:
    """Whether it ended before any LED had passed such a test, or began after the last did."""
    return spell.any_passed == LONG_AGO or last_passed < spell.first


def with_no_pass(spells: list[Spell], last_passed: int) -> Iterator[Spell]:
    """With no LED supply, tests in a row are passed by no LED."""
    groups = defaultdict(list)
    for spell in spells:
        if spell.any_passed < spell.first:
            groups[spell.any_passed].append(spell)
    for group in groups.values():
        some_passed = any(map(_has_passed, group))
        if is_first_or_last(group[0], last_passed):
            is_outage = some_passed or len(group) >= _IN_FIRST_OR_LAST_TESTS
        else:
            some_fail_at_once = len({spell.first for spell in group}) < len(group)
            is_outage = (some_passed and len(group) > 1) or len(group) >= _IN_OTHER_TESTS
            is_outage = is_outage or some_fail_at_once
        if is_outage:
            yield from group


def on_dark_chips(spells: list[Spell], history: Spells, width: int) -> Iterator[Spell]:
    """A module loses its own supply: its LEDs fail from some test on, and none passes again."""
    by_chip = defaultdict(list)
    for spell in spells:
        by_chip[spell.row, spell.kind, spell.place // width].append(spell)
    for (row, kind, chip), of_chip in by_chip.items():
        last_pass = history.last_pass[row, kind][chip * width : (chip + 1) * width].max()
        in_the_dark = [spell for spell in of_chip if spell.first > last_pass]
        if len(in_the_dark) >= ALIKE and any(map(_has_passed, in_the_dark)):
            yield from in_the_dark


def at_the_edges(spells: list[Spell], in_outages: set[Spell]) -> list[Spell]:
    """The spells that reach beyond an outage, and still belong to it."""
    outage_tests = sorted({test for spell in in_outages for test in (spell.first, spell.last)})
    blank_tests = sorted({spell.first for spell in in_outages if not spell.witnessed})
    # A few LEDs that were seen to fail just once may be broken, whatever else went on.
    seen_once = [spell for spell in spells if spell.witnessed == 1 and not _has_passed(spell)]
    found = seen_once if blank_tests and len(seen_once) >= _IN_OTHER_TESTS else []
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


def tested_only_meanwhile(spells: list[Spell], in_outages: set[Spell]) -> list[Spell]:
    """An LED that never passed may be sound, if an outage can have gone on at each of its tests."""
    spans = [_longest_span(outage) for outage in _overlapping(in_outages)]
    sinces = [since for since, _ in spans]
    found = []
    for spell in spells:
        first_failure, last_failure = _began(spell)[1], _ceased(spell)[0]
        latest = bisect_right(sinces, first_failure) - 1
        if latest >= 0 and last_failure < spans[latest][1] and not _has_passed(spell):
            found.append(spell)
    return found


def _overlapping(spells: set[Spell]) -> list[list[Spell]]:
    """In order of time, each group in which some LED fails from its first test to its last."""
    groups: list[list[Spell]] = []
    end = LONG_AGO
    for spell in sorted(spells, key=lambda spell: spell.first):
        if spell.first > end:
            groups.append([])
        groups[-1].append(spell)
        end = max(end, spell.last)
    return groups


def _longest_span(outage: list[Spell]) -> Window:
    """From the last pass of its own LEDs before it, to their first after it."""
    first, last = outage[0].first, max(spell.last for spell in outage)
    befores = [_began(spell)[0] for spell in outage if LONG_AGO < spell.before < first]
    afters = [_ceased(spell)[1] for spell in outage if last < spell.after < FOREVER]
    return max(befores, default=(first, LONG_AGO)), min(afters, default=(last, FOREVER))


def brief_dropouts(leds: list[list[Spell]], in_outages: set[Spell]) -> list[Spell]:
    """Where outages come and go, as with a loose clip on SDO, one may be so brief that it takes a
    single LED. An LED with a loose contact of its own fails more than once besides."""
    if not any(_came_and_went(spell) for spell in in_outages):
        return []
    found = []
    for spells in leds:
        own = [spell for spell in spells if spell not in in_outages]
        if len(own) == 1 and own[0].first == own[0].last and _came_and_went(own[0]):
            found += own
    return found


def _came_and_went(spell: Spell) -> bool:
    return spell.before != LONG_AGO and spell.after != FOREVER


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


def changing_together(spells: list[Spell]) -> Iterator[Spell]:
    """A supply that sags, or serves a part of the board, takes some LEDs and spares others."""
    for group in _groups([spell for spell in spells if spell.before != LONG_AGO], _began):
        yield from group
    for group in _groups([spell for spell in spells if spell.after != FOREVER], _ceased):
        yield from group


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
