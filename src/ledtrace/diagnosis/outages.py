"""A fault is an LED's own. LEDs that fail together are one outage: of the supply, power or SDO.

Say that a board's LED supply comes up after three frames. Every LED that those frames lit reads
open, and passes when it is next lit. Each alone looks like a loose contact. But no LED at all
passed in those frames, and they all cease to fail at one time, so none of them is to blame.

`outage_signs` has the signs: SDO is silent, no LED passes, or LEDs change together. An LED
is cleared only if all its spells are in outages, so one that is broken all along is still named.
"""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

from ..core.causes.shift import SDO_STUCK
from ..core.shift.record import ShiftRecord
from ..core.timing import FOREVER, LONG_AGO
from . import outage_signs as signs
from .readings import RowAndKind
from .spells import Spell, Spells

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
    """If nothing tells the rows apart, the faults of one row change together at every scan."""
    leds = list(_each_led(history, record))
    spells = [spell for its_spells in leds for spell in its_spells]
    recurring = {spell for its_spells in leds if len(its_spells) > 1 for spell in its_spells}
    of_one_row = recurring if has_unmapped_rows else set()
    shared = set(signs.in_silence(spells, history))
    unwitnessed = {spell for spell in spells if signs.is_long_after_the_last_one(spell, history)}
    for kind, last_passed in history.any_passed.items():
        of_kind = [spell for spell in spells if spell.kind == kind]
        shared.update(signs.with_no_pass(of_kind, last_passed))
        unwitnessed.update(spell for spell in of_kind if signs.is_first_or_last(spell, last_passed))
        shared.update(signs.changing_together([x for x in of_kind if x not in of_one_row]))
    shared.update(signs.on_dark_chips(spells, history, least_width))
    shared.update(signs.at_the_edges(spells, shared))
    shared.update(signs.tested_only_meanwhile(spells, shared))
    shared.update(signs.brief_dropouts(leds, shared))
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
