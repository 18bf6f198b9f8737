"""From a capture's facts to its diagnosis."""

from .bus_findings import BusFindings
from .causes import CAUSES, DOUBT, FAIL, HARMLESS, tests_leds
from .coverage import Coverage
from .facts import Facts
from .finding import DEPENDS, Diagnosis, Finding
from .led_findings import led_findings, led_headlines

_WORST_FIRST = (FAIL, DOUBT, DEPENDS, HARMLESS)


def diagnose(facts: Facts, error: str | None = None) -> Diagnosis:
    """Of what has been decoded so far. `error` says why the rest cannot be."""
    if facts.leds and (scan := facts.scan_watch.scan()):
        facts.leds.scanned.update(scan.order)  # a row may be lit with no latch of its own
    decoding, coverage = facts.decoding, Coverage(facts)
    findings = _findings(facts)
    causes = [(x.grade, CAUSES[x.subject].title) for x in findings if isinstance(x.subject, str)]
    counts = coverage.counts
    if not any(found.code == "supply" for found in findings):  # something else explains it
        counts = counts | {"supply": 0}
    titles = [title for grade, title in causes if grade in (FAIL, DOUBT)]
    headline = "; ".join([*led_headlines(counts), *titles])
    grades = {found.grade for found in findings}
    if DEPENDS in grades and not headline:
        titles = [title for grade, title in causes if grade == DEPENDS]
        headline = f"on some chips that fit, {'; '.join(titles)}: give --chip"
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
    tests = all(map(tests_leds, facts.candidates))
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
