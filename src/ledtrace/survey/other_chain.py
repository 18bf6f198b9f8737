"""A chain of LED drivers with a clock of its own, among the lines that a survey left out."""

from .opening import Opening
from .result import Spare, SpareLine, Survey
from .stretch import places
from .wiring import in_order

_UNEXPLAINED = (Spare.UNRELATED, Spare.WITH_BUS)
_LINES_OF_A_CHAIN = 3  # CLK, SDI and LE


def with_other_chain(survey: Survey, opening: Opening) -> Survey:
    """Its roles need not be beyond doubt: it is enough that the lines are more LEDs."""
    lines = [line.place for line in survey.spare if line.kind in _UNEXPLAINED]
    if len(lines) < _LINES_OF_A_CHAIN or survey.mapped & {"clk", "din"}:
        return survey
    from .shift.discovery import likeliest_drivers

    wiring = in_order(likeliest_drivers(opening.signals(lines)))
    taken = places(wiring)
    spare = [SpareLine(x.place, Spare.CHAIN) if x.place in taken else x for x in survey.spare]
    reasons = {place: why for place, why in survey.reasons.items() if place not in taken}
    return survey._replace(other_chain=wiring, spare=tuple(spare), reasons=reasons)
