"""Differences in what is wrong with two units: their LEDs, and the rules that they break."""

from ...core.cause import DOUBT, FAIL
from ..finding import DEPENDS, Finding, listed
from .result import Comparison
from .side import Side, common_lanes

# These tell of the capture or its probes, and not of the board.
_OF_THE_CAPTURE = (
    "sample-rate",
    "ambiguous-edge",
    "ambiguous-bit",
    "data-gap",
    "unused-line",
    "suspect",
)
# A slower analyzer may not see these.
_NEED_THE_SAME_RATE = ("timing", "marginal", "glitch", "spi-mode")
# Warnings that are given once, though they hold throughout.
_OF_THE_WHOLE = ("oe-never-low", "no-data", "level", "current-range")


def compare_leds(a: Side, b: Side, result: Comparison) -> None:
    """A faulty LED is a difference only if the other unit's passed the same test."""
    if not (a.facts.tests_read and b.facts.tests_read):
        if any(found.led for found in a.findings + b.findings):
            result.not_compared.append("The faulty LEDs: only one capture holds an LED test.")
        return
    lanes = common_lanes(a, b)
    only_a = _own_faults(a, b, dict(lanes), result)
    only_b = _own_faults(b, a, {in_b: in_a for in_a, in_b in lanes}, result)
    parts = [f"only in {name}: {listed(x)}" for name, x in (("A", only_a), ("B", only_b)) if x]
    result.add("leds", bool(parts), only_a, only_b, "Faulty " + "; and ".join(parts))


def _own_faults(own: Side, other: Side, lanes: dict[int, int], result: Comparison) -> list[str]:
    leds = other.facts.leds
    faulty_there = {(x.led.kind, x.led.place, x.led.row) for x in other.findings if x.led}
    passed_there, untested_there = [], []
    for found in own.findings:
        led, lane = found.led, lanes.get(found.lane_index or 0)
        if not (led and leds and found.grade == FAIL) or lane is None:
            continue
        if (led.kind, led.place, led.row) in faulty_there:
            continue
        if leds.strand(lane, led.row).passed(led.kind) >> led.place & 1:
            passed_there.append(led.name)
        else:
            untested_there.append(led.name)
    if untested_there:
        sentence = f"{listed(untested_there)} in {own.name}: {other.name} holds no such test."
        result.not_compared.append(sentence)
    return passed_there


def compare_findings(a: Side, b: Side, result: Comparison) -> None:
    only_a, only_b = _own_findings(a, b, result), _own_findings(b, a, result)
    parts = [
        f"only in {name}: {'; '.join(found.cause.title for found in findings)}"
        for name, findings in (("A", only_a), ("B", only_b))
        if findings
    ]
    message = "Found " + ". Found ".join(parts) + ". ledtrace check gives the cure"
    codes_a, codes_b = [found.code for found in only_a], [found.code for found in only_b]
    result.add("findings", bool(parts), codes_a, codes_b, message)


def _own_findings(own: Side, other: Side, result: Comparison) -> list[Finding]:
    there = {found.code for found in other.findings}
    kept: dict[str, Finding] = {}
    for found in own.findings:
        if found.led or found.grade not in (FAIL, DOUBT, DEPENDS) or found.code in _OF_THE_CAPTURE:
            continue
        if found.code in there or other.facts.warned.count(found.cause):
            continue
        if why_not := _may_be_missed(found, own, other):
            result.not_compared.append(f"In {own.name}, {found.cause.title}: {why_not}.")
        else:
            kept.setdefault(found.code, found)
    return list(kept.values())


def _may_be_missed(found: Finding, own: Side, other: Side) -> str:
    """Why it need be no difference that the other capture lacks it."""
    if found.grade == DEPENDS:
        return "that is a mistake on only some chips, so give --chip"
    if found.code in _NEED_THE_SAME_RATE and _sample_ns(other) > _sample_ns(own):
        return f"{other.name} is sampled more slowly"
    if own.facts.warned.count(found.cause) == 1 and found.code not in _OF_THE_WHOLE:
        return f"it happened once, and {other.name} may not hold that moment"
    return ""


def _sample_ns(side: Side) -> float:
    return side.timebase.ns(side.sample) if side.timebase else float("inf")
