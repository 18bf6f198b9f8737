"""What a surveyed shift bus shows of a sign or a panel: its row driver, and chips with memory."""

from ...core.chips import Chip, ShiftChip
from ...core.rows import BINARY
from ..opening import Opening
from ..result import Spare, SpareLine, Survey
from ..rows import find_row_driver
from ..rows_memory import has_own_memory

_MOST_DRIVER_LINES = 5  # A to E


def with_panel_facts(
    survey: Survey, opening: Opening, asked: str | None, chip: Chip | None
) -> Survey:
    """`asked` is the kind of row driver that the user names, and `chip` the chip, if any."""
    stretch = opening.stretch(survey.wiring, survey.negate)
    tests_leds = isinstance(chip, ShiftChip) and chip.detects  # no such chip has memory
    return survey._replace(
        row_driver=find_row_driver(stretch, asked),
        own_memory=not tests_leds and has_own_memory(stretch),
        spare=_with_a_row_register(survey, opening),
    )


def _with_a_row_register(survey: Survey, opening: Opening) -> tuple[SpareLine, ...]:
    """Its lines count nothing one by one, but together they choose rows."""
    unexplained = survey.spare_of(Spare.WITH_BUS)
    lines = unexplained + survey.spare_of(Spare.ROW)
    if "row" in survey.wiring or not unexplained or not 1 < len(lines) <= _MOST_DRIVER_LINES:
        return survey.spare
    driver = find_row_driver(opening.stretch(survey.wiring | {"row": lines}, survey.negate), None)
    if not driver or not driver.proved or driver.kind == BINARY:
        return survey.spare
    return tuple(x._replace(kind=Spare.ROW) if x.place in lines else x for x in survey.spare)
