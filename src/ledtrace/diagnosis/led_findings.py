"""Findings about LEDs: one for each that failed by itself, and one for those that did together."""

from ..core import wording
from ..core.cause import reasons
from ..core.causes import leds as causes
from ..core.causes.shift_doubts import TESTED_AT_SWITCH
from ..core.settings import MODES
from ..core.timing import FOREVER
from .facts import Facts
from .failures import Failures, Sightings, Test
from .finding import FailedLed, Finding, any_of, listed, numbered, on_lane
from .leds import LedMap, by_chip

_READS = {"open": "open", "short": "as shorted"}


def led_findings(facts: Facts, failures: Failures, leds: LedMap) -> list[Finding]:
    """Whole chips first, then the LEDs in the board's order."""
    of_chips = {key: [sightings] for key, sightings in failures.of_chips.items()}
    of_leds = []
    for test, place in sorted(failures.of_leds, key=_board_order):
        sightings = failures.of_leds[test, place]
        blame = leds.lanes[test.lane_index].blame(test.row, test.kind)
        if blame.with_chip >> place & 1:
            of_chips.setdefault((test.lane_index, test.kind), []).append(sightings)
        elif _is_the_other_fault(leds, test, place, sightings):
            continue
        elif (blame.certain | blame.suspect) >> place & 1:
            of_leds.append(_of_led(facts, leds, test, place, sightings))
    if failures.further and _count_failed(leds) > len(of_leds):
        of_leds.append(_of_further_leds(facts, leds, failures.further))
    supplies = [_of_chips(facts, leds, *key, seen) for key, seen in of_chips.items()]
    return [finding for finding in supplies if finding] + of_leds


def _is_the_other_fault(leds: LedMap, test: Test, place: int, seen: Sightings) -> bool:
    """An open LED seems shorted too, if the latch that switches to short detection tests it."""
    if TESTED_AT_SWITCH not in seen.doubts:
        return False
    (other_kind,) = set(MODES) - {test.kind}
    return bool(leds.lanes[test.lane_index].blame(test.row, other_kind).certain >> place & 1)


def _count_failed(leds: LedMap) -> int:
    counts = leds.counts()
    return counts["suspect"] + counts["open"] + counts["short"]


def _board_order(led: tuple[Test, int]) -> tuple[int, int, int, int]:
    test, place = led
    return test.lane_index, test.row or 0, place, MODES.index(test.kind)


def _of_led(facts: Facts, leds: LedMap, test: Test, place: int, seen: Sightings) -> Finding:
    led = _failed_led(facts, test, place)
    text = led.name + _on_narrow_chips(facts, place)
    doubts = leds.lanes[test.lane_index].doubts(test, place, seen.doubts)
    if doubts:
        finding = facts.finding(causes.SUSPECT, seen.start, seen.count, led=text)
        finding = finding._replace(cure=f"{finding.cure}: {reasons(doubts)}.")
    else:
        if leds.strand(test.lane_index, test.row).passed(test.kind) >> place & 1:
            text += ", but not at every test" + _why_only_at_times(facts)
        finding = facts.finding(causes.FAULT[test.kind], seen.start, seen.count, led=text)
    subject = (test, place)
    return finding._replace(subject=subject, lane_index=test.lane_index, led=led, doubts=doubts)


def _why_only_at_times(facts: Facts) -> str:
    if not facts.unmapped_rows:
        return ", as with a loose contact"
    names = listed(facts.unmapped_rows)
    return f", as when it is one LED in one of the rows that {names} may choose"


def _failed_led(facts: Facts, test: Test, place: int) -> FailedLed:
    """It is named as on the widest chips that fit."""
    lane = facts.lanes[test.lane_index]
    chip, output = divmod(place, facts.widths[0])
    name = wording.led(chip, output, test.kind, test.row)
    name += on_lane(facts.lane_title(test.lane_index))
    if len(facts.widths) > 1:
        return FailedLed(test.kind, place, test.row, lane, None, None, name)
    return FailedLed(test.kind, place, test.row, lane, chip, output, name)


def _on_narrow_chips(facts: Facts, place: int) -> str:
    """An LED's other name, if chips that fit have fewer outputs."""
    wide, narrow = facts.widths[0], facts.widths[-1]
    if divmod(place, narrow) == divmod(place, wide):
        return ""
    chips = any_of(chip for chip in facts.shift_candidates if chip.width == narrow)
    return " ({}: chip {} OUT{})".format(chips, *divmod(place, narrow))


def _of_further_leds(facts: Facts, leds: LedMap, seen: Sightings) -> Finding:
    counts = leds.counts()
    is_certain = not seen.doubts and counts["open"] + counts["short"] > 0
    cause = causes.OPEN_LED if is_certain else causes.SUSPECT
    finding = facts.finding(cause, seen.start, seen.count, led="further LEDs failed")
    return finding._replace(cure="ledtrace decode lists them all.", doubts=seen.doubts)


def _of_chips(
    facts: Facts, leds: LedMap, lane_index: int, kind: str, seen: list[Sightings]
) -> Finding | None:
    masks = {row: leds.lanes[lane_index].blame(row, kind).with_chip for row in leds.rows}
    rows = [row for row, mask in masks.items() if mask]
    if not rows:
        return None
    in_any_row = 0
    for mask in masks.values():
        in_any_row |= mask
    chips = _chips_named(in_any_row, facts.widths[0], facts.widths[-1])
    if rows != [None]:
        chips += " in " + numbered("row", rows)
    finding = facts.finding(
        causes.WHOLE_CHIP[kind],
        min(sightings.start for sightings in seen),
        sum(sightings.count for sightings in seen),
        subject=lane_index,
        lane_index=lane_index,
        chips=chips + on_lane(facts.lane_title(lane_index)),
        suspected=_suspected(facts, lane_index, "the supply"),
    )
    return finding._replace(doubts=seen[0].doubts)


def outage_findings(facts: Facts, leds: LedMap) -> list[Finding]:
    """One for each lane that had any, however many."""
    findings = []
    for lane_index, lane in enumerate(leds.lanes):
        outages = lane.outages
        if not outages.spells:
            continue
        count = len({(spell.row, spell.place) for spell in outages.spells})
        kinds = [kind for kind in MODES if any(spell.kind == kind for spell in outages.spells)]
        start = min(spell.start for spell in outages.spells)
        last = max(spell.last for spell in outages.spells)
        after = min(
            (spell.after for spell in outages.spells if spell.after > last), default=FOREVER
        )
        finding = facts.finding(
            causes.OUTAGE,
            start,
            len(outages.spells),
            subject=lane_index,
            lane_index=lane_index,
            leds=wording.plural(count, "LED") + on_lane(facts.lane_title(lane_index)),
            reads=" or ".join(_READS[kind] for kind in kinds),
            since=facts.time_text(start),
            until="" if after == FOREVER else facts.time_text(after),
            suspected=_suspected(facts, lane_index, "the power or the LED supply"),
        )
        findings.append(finding)
    return findings


def _suspected(facts: Facts, lane_index: int, likely: str) -> str:
    if facts.shift_records[lane_index].length.proved or facts.decoding.settings.chips:
        return likely
    return f"{likely} or a wrong chain length"


def _chips_named(mask: int, wide: int, narrow: int) -> str:
    """As wide chips, unless the LEDs are on only a part of one."""
    wide_chips = [chip for chip, _ in by_chip(mask, wide)]
    narrow_chips = [chip for chip, _ in by_chip(mask, narrow)]
    if len(narrow_chips) * narrow == len(wide_chips) * wide:
        return numbered("chip", wide_chips)
    return f"{numbered('chip', narrow_chips)} (if the chips have {narrow} outputs)"
