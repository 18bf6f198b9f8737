"""What other parts of the diagnosis have to say: of the lines, the rows and the one-wire bus."""

from . import lines, one_wire, panel_findings
from .facts import Facts
from .finding import Finding


def findings(facts: Facts) -> list[Finding]:
    of_bus = panel_findings.findings(facts) if facts.shift_records else one_wire.findings(facts)
    return lines.findings(facts) + of_bus


def unchecked(facts: Facts) -> list[str]:
    return panel_findings.unchecked(facts) if facts.shift_records else []


def advice(facts: Facts) -> list[str]:
    of_bus = panel_findings.advice(facts) if facts.shift_records else one_wire.advice(facts)
    return of_bus + facts.decoding.advice()
