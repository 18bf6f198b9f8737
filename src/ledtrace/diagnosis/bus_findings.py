"""From the warnings of one cause to its finding, and the chips on which it is a mistake."""

from ..core.cause import DOUBT, Cause
from ..core.causes import shift
from ..core.causes.common import LEVEL, TIMING
from ..core.chips import Chip, OneWireChip
from ..core.timing import Limit, how_long
from ..core.wording import capitalised, duration
from . import one_wire
from .cases import Cases, Topic
from .excuses import Excuses
from .facts import Facts
from .finding import DEPENDS, Finding, any_of, numbered

Warnings = list[tuple[Topic, Cases]]


def warnings_by_cause(facts: Facts) -> dict[Cause, Warnings]:
    topics = facts.warned.by_topic()
    excuses = Excuses(facts, list(topics))
    found: dict[Cause, Warnings] = {}
    for topic, cases in topics.items():
        judged = excuses.judged(topic, cases)
        found.setdefault(judged.cause, []).append((judged, cases))
    return found


def bus_finding(facts: Facts, cause: Cause, warnings: Warnings) -> Finding | None:
    """None if it is a mistake on none of the chips that fit."""
    chips = _wrong_on(facts, cause, warnings)
    if not chips:
        return None
    if cause is TIMING:
        # Of several chips, tell of the one that comes nearest to taking the signal.
        warnings = min((_broken_on(chip, warnings) for chip in chips), key=_count)
        message, cure = _timing(warnings)
    else:
        message, cure = _seen(facts, cause, _total(warnings)), cause.cure
    lanes = sorted({topic.lane_index for topic, _ in warnings if topic.lane_index is not None})
    if lanes and len(facts.lanes) > 1:
        message = f"on {numbered('lane', (facts.lane_title(lane) for lane in lanes))}, {message}"
    grade = cause.grade
    if len(chips) < len(facts.candidates):
        message = f"on the {any_of(chips)} only: {message}"
        grade = DOUBT if cause.suspicious else DEPENDS
    start = min(cases.first.start for _, cases in warnings)
    time = facts.seconds(start)
    return Finding(cause, grade, capitalised(message), cure, _count(warnings), start, time)


def limit_key(limit: Limit) -> tuple[object, ...]:
    """Chips share a limit if these are the same."""
    return limit.name, limit.min_ns, limit.max_ns


def _wrong_on(facts: Facts, cause: Cause, warnings: Warnings) -> list[Chip]:
    chips = facts.candidates
    if facts.named:
        return chips
    decoded_as = facts.decoding.settings.chip
    if cause is TIMING:
        return [chip for chip in chips if _broken_on(chip, warnings)]
    if cause is LEVEL:
        return [chip for chip in chips if chip.input_high >= decoded_as.input_high]
    if cause.only_on:
        chips = [chip for chip in chips if cause.only_on(chip)]
    if isinstance(decoded_as, OneWireChip):
        return one_wire.wrong_on(facts, cause, _total(warnings).first, chips)
    return chips


def _broken_on(chip: Chip, warnings: Warnings) -> Warnings:
    own = {limit_key(limit) for limit in chip.limits}
    return [
        (topic, cases) for topic, cases in warnings if topic.limit and limit_key(topic.limit) in own
    ]


def _count(warnings: Warnings) -> int:
    return sum(cases.cases for _, cases in warnings)


def _total(warnings: Warnings) -> Cases:
    total = warnings[0][1]._replace(limit=None)
    for _, cases in warnings[1:]:
        total = total.plus(cases)
    return total


def _seen(facts: Facts, cause: Cause, cases: Cases) -> str:
    first = cases.first
    seen = cause.seen(first.numbers)
    if cause is shift.GHOSTING and cases.longest > first.end - first.start:
        seen += f", and later for up to {how_long(facts.timebase, cases.longest)}"
    return seen


def _timing(warnings: Warnings) -> tuple[str, str]:
    """The message and the cure."""
    worst: dict[Limit, float] = {}
    for _, cases in warnings:
        if limit := cases.limit:
            worst[limit] = limit.worse(worst.get(limit, cases.worst_ns), cases.worst_ns)
    lines = [
        f"{limit.name}: worst {duration(ns)}, the datasheet wants {limit.wanted()}"
        for limit, ns in worst.items()
    ]
    likely = dict.fromkeys(limit.cause for limit in worst)
    return "; ".join(lines), f"{TIMING.cure} Likely cause: {'; '.join(likely)}."
