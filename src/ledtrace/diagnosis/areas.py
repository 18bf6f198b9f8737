"""What other parts of the diagnosis have to say: of the lines, the rows and the one-wire bus."""

from . import one_wire
from .facts import Facts
from .finding import Finding


def findings(facts: Facts) -> list[Finding]:
    if facts.shift_records:
        return []
    return one_wire.findings(facts)


def unchecked(facts: Facts) -> list[str]:
    return []


def advice(facts: Facts) -> list[str]:
    return facts.decoding.advice()
