"""From a capture's facts to its diagnosis."""

from .bus_findings import BusFindings
from .causes import DOUBT, FAIL, HARMLESS
from .coverage import Coverage
from .facts import Facts
from .finding import DEPENDS, Diagnosis, Finding
from .led_findings import led_findings, led_headlines

_WORST_FIRST = (FAIL, DOUBT, DEPENDS, HARMLESS)
_OF_LEDS = ("fault", "supply", "suspect")


def diagnose(facts: Facts, error: str | None = None) -> Diagnosis:
    """Of what has been decoded so far. `error` says why the rest cannot be."""
    decoding, coverage = facts.decoding, Coverage(facts)
    findings = _findings(facts)
    codes = (x.code for x in findings if x.grade in (FAIL, DOUBT) and x.code not in _OF_LEDS)
    warnings = ", ".join(dict.fromkeys(codes))
    counts = coverage.counts
    if not any(found.code == "supply" for found in findings):  # something else explains it
        counts = counts | {"supply": 0}
    headline = "; ".join([*led_headlines(counts), *([f"warnings: {warnings}"] if warnings else [])])
    grades = {found.grade for found in findings}
    if DEPENDS in grades:
        headline = headline or "it breaks a rule of some chips that fit, so give --chip"
    headline = headline or coverage.headline()
    if error:
        cure, end = "Save or copy the capture again, or make a new one.", decoding.end
        damage = Finding("unreadable", DOUBT, error, cure, 1, end, facts.seconds(end))
        findings.insert(sum(found.grade == FAIL for found in findings), damage)
        headline = f"only part of the capture was decoded; there: {headline}"
    if FAIL in grades or DOUBT in grades or error:
        verdict = FAIL if FAIL in grades else DOUBT
    elif DEPENDS in grades or not all(map(coverage.covers, facts.candidates)):
        verdict = "unchecked"
    else:
        verdict = "pass"
    tests = all(getattr(chip, "detects", False) for chip in facts.candidates)
    return Diagnosis(
        decoding.path,
        verdict,
        headline,
        findings,
        coverage.checked(),
        coverage.unchecked(),
        coverage.assumptions() + decoding.advice(),
        not (tests and 0 < coverage.tested == coverage.total),
    )


def _findings(facts: Facts) -> list[Finding]:
    bus = BusFindings(facts)
    of_leds = led_findings(facts, facts.leds) if facts.leds else []
    unexplained = [found for found, reason in of_leds if not bus.explain(found, reason)]
    suspects = [found for found in unexplained if found.code == "suspect"]
    findings = [found for found in unexplained if found.code != "suspect"] + bus.findings()
    return sorted(findings + suspects, key=lambda found: _WORST_FIRST.index(found.grade))
