"""From a capture's facts to its diagnosis."""

from collections.abc import Iterator

from ..core.cause import DOUBT, FAIL, HARMLESS
from ..core.causes import leds as led_causes
from ..core.causes.common import UNREADABLE
from ..core.wording import plural
from . import areas, caveats
from .bus_findings import bus_finding, warnings_by_cause
from .coverage import Coverage
from .explaining import Explanations, rank
from .facts import Facts
from .finding import DEPENDS, PASS, UNCHECKED, Diagnosis, Finding
from .led_findings import led_findings

_WORST_FIRST = (FAIL, DOUBT, DEPENDS, HARMLESS)
# The order in which to cure findings of one grade: the signal, its edges, its bits, the light and
# SDO. Any other code comes before these.
_CURE_IN_ORDER = (
    *("no-data", "level", "glitch", "sample-rate", "spi-mode", "early-latch", "data-gap"),
    *("mode-every-latch", "extra-clocks", "idle-high", "long-low", "timing"),
    *("ambiguous-bit", "ambiguous-edge", "bit-count", "chain-length", "missing-gain"),
    *("oe-never-low", "current-range", "ghosting", "sdo-stuck", "readback-mismatch", "cut-off"),
)
_OF_ONE_LED = (*led_causes.FAULT.values(), led_causes.SUSPECT)


def diagnose(facts: Facts, error: str | None = None) -> Diagnosis:
    """Of what has been decoded so far. `error` says why the rest cannot be."""
    coverage = Coverage(facts)
    findings = _findings(facts, coverage)
    headline = "; ".join(_titles(findings, coverage)) or _mild_headline(findings, coverage)
    if error:
        damage = facts.finding(UNREADABLE, facts.decoding.end, error=error)
        findings.insert(0, damage._replace(message=error))  # it may begin with a file's name
        headline = f"{UNREADABLE.title}; there: {headline}"
    findings.sort(key=lambda finding: _WORST_FIRST.index(finding.grade))
    return Diagnosis(
        facts.decoding.path,
        _verdict(findings, coverage),
        headline,
        findings,
        coverage.checked(),
        caveats.unchecked(facts, coverage),
        [*caveats.assumptions(facts, coverage), *facts.decoding.advice()],
        coverage.leaves_leds_untested(),
    )


def _verdict(findings: list[Finding], coverage: Coverage) -> str:
    grades = {finding.grade for finding in findings}
    if FAIL in grades:
        return FAIL
    if DOUBT in grades:
        return DOUBT
    if DEPENDS in grades or not coverage.is_enough():
        return UNCHECKED
    return PASS


def _findings(facts: Facts, coverage: Coverage) -> list[Finding]:
    """Those that no other explains: of LEDs, then of the bus, and suspects last."""
    explanations = Explanations(len(facts.lanes))
    of_bus = sorted(_each_cure_once(_of_bus(facts, explanations)), key=_order_of_cure)
    of_leds = led_findings(facts, coverage.leds) if coverage.leds else []
    of_leds = [finding for finding in of_leds if not explanations.takes_finding(finding)]
    suspects = [finding for finding in of_leds if finding.cause is led_causes.SUSPECT]
    others = [finding for finding in of_leds if finding.cause is not led_causes.SUSPECT]
    return [explanations.with_consequences(finding) for finding in others + of_bus + suspects]


def _of_bus(facts: Facts, explanations: Explanations) -> Iterator[Finding]:
    warned = warnings_by_cause(facts)
    stated = areas.findings(facts)
    for cause in sorted(dict.fromkeys([*(x.cause for x in stated), *warned]), key=rank):
        for finding in stated:
            if finding.cause is cause and not explanations.takes_finding(finding):
                explanations.stands(finding, [finding.lane_index])
                yield finding
        warnings = [x for x in warned.get(cause, []) if not explanations.takes_warnings(*x)]
        if warnings and (found := bus_finding(facts, cause, warnings)):
            explanations.stands(found, [topic.lane_index for topic, _ in warnings])
            yield found


def _each_cure_once(findings: Iterator[Finding]) -> list[Finding]:
    """Rows that differ only in their words, as a cut start and a cut end do, are one finding."""
    found: dict[object, Finding] = {}
    for finding in findings:
        key = (finding.code, finding.grade, finding.cure, finding.subject)
        if other := found.get(key):
            first = min(other, finding, key=lambda each: each.start)
            finding = first._replace(count=other.count + finding.count)
        found[key] = finding
    return list(found.values())


def _order_of_cure(finding: Finding) -> int:
    return _CURE_IN_ORDER.index(finding.code) if finding.code in _CURE_IN_ORDER else -1


def _titles(findings: list[Finding], coverage: Coverage) -> list[str]:
    """What is wrong, in a few words each."""
    counts, titles = coverage.counts, []
    if faulty := counts["open"] + counts["short"]:
        titles.append(plural(faulty, "faulty LED"))
    if counts["suspect"]:
        titles.append(plural(counts["suspect"], "suspect LED"))
    for grade in (FAIL, DOUBT):
        causes = [finding.cause for finding in findings if finding.grade == grade]
        titles += [cause.title for cause in causes if cause not in _OF_ONE_LED]
    return list(dict.fromkeys(titles))


def _mild_headline(findings: list[Finding], coverage: Coverage) -> str:
    if titles := [finding.cause.title for finding in findings if finding.grade == DEPENDS]:
        return f"on some chips that fit, {'; '.join(titles)}: give --chip"
    return coverage.headline()
