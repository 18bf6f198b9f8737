"""Findings about LEDs: one for each that failed, and one for chips that failed as a whole."""

from collections.abc import Iterator
from functools import cache, reduce

import numpy as np

from ..core.wording import led as led_text
from ..core.wording import plural
from .causes import DOUBT, FAIL
from .facts import Facts
from .finding import Finding, any_of, listed, on_lane
from .leds import Flags, Led, LedMap, Sightings, regrouped

_CURES = {
    "open": "Open means that the output stayed under 0.3 V while on, so no current reached it. "
    "Look for a bad joint, a broken track, or a dead or reversed LED.",
    "short": "Short means that the output stayed over half of VCC while on, so the LED dropped too "
    "little. Look for a solder bridge or a shorted LED; a red LED on a 5 V rail reads so too.",
}
_SUPPLY_CURES = {
    "open": "Check the LED supply, its wiring and any row driver before the LEDs: with no supply, "
    "every output is under 0.3 V and reads open. Send data for the whole chain.",
    "short": "Lower the LED supply, or add series resistors, before you replace any LED: a healthy "
    "one reads as shorted when it leaves more than half of VCC on the output.",
}


def led_findings(facts: Facts, leds: LedMap) -> list[tuple[Finding, str]]:
    """Each with the reason why it is not certain, if it is not."""
    alike = cache(leds.failed_alike)
    passed = cache(leds.passed)
    supplies = {key: [sightings] for key, sightings in leds.supplies.items()}
    widths = facts.widths
    narrow = any_of(x for x in facts.candidates if getattr(x, "width", 0) == widths[-1])
    found = []
    for (led, kind), sightings in sorted(leds.failures.items(), key=_order):
        place = led.chip * leds.width + led.output
        if alike(led.lane, led.row, kind)[place]:
            supplies.setdefault((led.lane, kind), []).append(sightings)
            continue
        message = _name(place, led, kind, widths, narrow)
        if sightings.certain and passed(led.lane, led.row, kind)[place]:
            message += ", but not at every test, as with a loose contact"
        found.append(_finding(facts, message, _CURES[kind], sightings, (led, kind)))
    if leds.further:
        cure = "ledtrace decode lists them all."
        found.append(_finding(facts, "Further LEDs failed", cure, leds.further, None))
    for (lane, kind), all_seen in supplies.items():
        whole = {row: alike(lane, row, kind) for row in leds.rows}
        if any(map(np.any, whole.values())):
            start, seen = min(x.start for x in all_seen), sum(x.seen for x in all_seen)
            message, time = _supply(facts, leds, lane, kind, whole), facts.seconds(start)
            finding = Finding("supply", DOUBT, message, _SUPPLY_CURES[kind], seen, start, time)
            found.insert(0, (finding._replace(subject=(lane, kind)), all_seen[0].reason))
    return found


def _order(item: tuple[tuple[Led, str], Sightings]) -> tuple[object, ...]:
    (led, kind), _ = item
    return led.lane or "", led.row or 0, led.chip, led.output, kind


def _name(place: int, led: Led, kind: str, widths: list[int], narrow: str) -> str:
    """As on the widest chips that fit, and where that differs, on the `narrow` ones."""
    wide, (chip, output) = divmod(place, widths[0]), divmod(place, widths[-1])
    name = led_text(*wide, kind, led.row) + on_lane(led.lane)
    return name if wide == (chip, output) else f"{name} ({narrow}: chip {chip} OUT{output})"


def _finding(
    facts: Facts, message: str, cure: str, sightings: Sightings, subject: object
) -> tuple[Finding, str]:
    start, time = sightings.start, facts.seconds(sightings.start)
    if sightings.certain:
        return Finding("fault", FAIL, message, cure, sightings.seen, start, time, subject), ""
    cure = f"Before you replace an LED, settle this: {sightings.reason}."
    finding = Finding("suspect", DOUBT, message, cure, sightings.seen, start, time, subject)
    return finding, sightings.reason


def _supply(
    facts: Facts, leds: LedMap, lane: str | None, kind: str, whole: dict[int | None, Flags]
) -> str:
    rows = [row for row, places in whole.items() if places.any()]
    wide, narrow = facts.widths[0], facts.widths[-1]
    groups = regrouped(reduce(np.logical_or, whole.values()), narrow).any(axis=1)
    parts = regrouped(np.asarray(groups), wide // narrow)
    halves = (parts.any(axis=1) != parts.all(axis=1)).any()
    chips = np.flatnonzero(groups if halves else parts.any(axis=1)).tolist()
    where = _numbered("chip", chips)
    where += f" (if the chips have {narrow} outputs)" if halves else ""
    where += "" if rows == [None] else " in " + _numbered("row", rows)
    reads = "open" if kind == "open" else "as shorted"
    length, given = leds.chain(lane).record.length, facts.decoding.settings.chips
    cause = "the supply" + " or a wrong chain length" * (not (length.proved or given))
    return f"Every tested output of {where}{on_lane(lane)} reads {reads}, which points to {cause}"


def _numbered(noun: str, numbers: list[int] | list[int | None]) -> str:
    return f"{noun}{'s' * (len(numbers) > 1)} {listed(numbers)}"


def led_headlines(counts: dict[str, int]) -> Iterator[str]:
    if faulty := counts["open"] + counts["short"]:
        yield plural(faulty, "faulty LED")
    if counts["supply"]:
        yield "a whole chip fails alike, so suspect the LED supply"
    if counts["suspect"]:
        yield plural(counts["suspect"], "suspect LED")
