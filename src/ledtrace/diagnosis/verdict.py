"""From a capture's facts to its verdict, which is given only on a capture that is explained.

That no rule was broken is not enough for a pass, and that no doubt was raised is not enough for a
fail. Six principles hold:

    Every line is accounted for.                lines.py, and for rows panel_findings.py
    A rival reading is a doubt.                 survey/, which asks if two wirings fit alike
    A fault is an LED's own.                    outages.py
    The model fits before firmware is blamed.   model.py, excuses.py, and for one wire one_wire.py
    What repeats is what the sender meant.      the chip layers in core/
    Margins count.                              core/timing.py and one_wire.py

So a `fail` needs a broken rule or a faulty LED that nothing else explains (standing.py), and a
`pass` needs something that was checked and came out right (coverage.py).
"""

from ..core.cause import DOUBT, FAIL, HARMLESS, UNCHECKED
from ..core.causes import leds as led_causes
from ..core.causes.common import UNREADABLE
from ..core.wording import plural
from . import areas, caveats
from .coverage import Coverage
from .facts import Facts
from .finding import DEPENDS, PASS, Diagnosis, Finding
from .standing import standing_findings

_WORST_FIRST = (FAIL, DOUBT, UNCHECKED, DEPENDS, HARMLESS)
_OF_ONE_LED = (*led_causes.FAULT.values(), led_causes.SUSPECT)


def diagnose(facts: Facts, error: str | None = None) -> Diagnosis:
    """Of what has been decoded so far. `error` says why the rest cannot be."""
    coverage = Coverage(facts)
    findings = standing_findings(facts, coverage.leds)
    headline = _headline(findings, coverage)
    if error:
        damage = facts.finding(UNREADABLE, facts.decoding.end, error=error)
        findings.insert(0, damage._replace(message=error))  # it may begin with a file's name
        headline = f"{UNREADABLE.title}; there: {headline}"
    findings.sort(key=lambda finding: _WORST_FIRST.index(finding.grade))
    grades = {finding.grade for finding in findings}
    verdict = _verdict(grades, coverage)
    if any(_hides_every_lane(finding, facts) for finding in findings):
        nothing = ["Nothing else can be judged until that is settled."]
        return Diagnosis(facts.decoding.path, verdict, headline, findings, [], nothing, [], True)
    return Diagnosis(
        facts.decoding.path,
        verdict,
        headline,
        findings,
        coverage.checked(),
        [*areas.unchecked(facts), *caveats.unchecked(facts, coverage)],
        [*caveats.assumptions(facts, coverage), *areas.advice(facts)],
        coverage.leaves_leds_untested() or UNCHECKED in grades,
    )


def _verdict(grades: set[str], coverage: Coverage) -> str:
    if FAIL in grades:
        return FAIL
    if DOUBT in grades:
        return DOUBT
    if UNCHECKED in grades or DEPENDS in grades or not coverage.is_enough():
        return UNCHECKED
    return PASS


def _hides_every_lane(finding: Finding, facts: Facts) -> bool:
    return finding.cause.hides_all and (finding.lane_index is None or len(facts.lanes) == 1)


def _headline(findings: list[Finding], coverage: Coverage) -> str:
    """What is wrong, in a few words each; or else how far nothing is."""
    titles = _led_counts(findings, coverage) + _titles(findings, FAIL, DOUBT, UNCHECKED)
    if titles:
        return "; ".join(titles)
    if titles := _titles(findings, DEPENDS):
        return f"on some chips that fit, {'; '.join(titles)}: give --chip"
    return coverage.headline()


def _led_counts(findings: list[Finding], coverage: Coverage) -> list[str]:
    """Only so many LEDs get a finding, so they are counted by their states."""
    counts, parts = coverage.counts, []
    if any(finding.cause in led_causes.FAULT.values() for finding in findings):
        parts.append(plural(counts["open"] + counts["short"], "faulty LED"))
    if counts["suspect"] and not any(finding.cause.hides_all for finding in findings):
        parts.append(plural(counts["suspect"], "suspect LED"))
    return parts


def _titles(findings: list[Finding], *grades: str) -> list[str]:
    causes = [finding.cause for grade in grades for finding in findings if finding.grade == grade]
    return list(dict.fromkeys(cause.title for cause in causes if cause not in _OF_ONE_LED))
