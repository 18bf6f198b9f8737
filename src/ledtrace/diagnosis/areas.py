"""What other parts of the diagnosis have to say: of the lines, the rows and the one-wire bus."""

from ..core.settings import ShiftSettings
from . import one_wire
from .facts import Facts
from .finding import Finding


def findings(facts: Facts) -> list[Finding]:
    if isinstance(facts.decoding.settings, ShiftSettings):
        return []
    return one_wire.findings(facts)
