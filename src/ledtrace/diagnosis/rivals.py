"""A rival reading is a doubt: what would be a mistake on these lines may be none on others.

The survey says which other readings the signals allow. They matter only if a rule seems broken.
"""

from ..core.cause import FAIL, Cause
from ..core.causes import lines as causes
from ..core.causes.common import TIMING
from ..core.causes.shift import EARLY_LATCH, EXTRA_CLOCKS, SPI_MODE, tests_leds
from ..core.chips.shift_measures import Measure
from ..survey.names import map_text
from ..survey.result import Latching, Rival
from .facts import Facts
from .finding import Finding, listed


def rival_reading(facts: Facts, findings: list[Finding]) -> Finding | None:
    """The finding to stand in place of these, if another reading explains their mistakes."""
    survey = facts.decoding.survey
    mistakes = [finding.cause for finding in findings if finding.grade == FAIL]
    if not mistakes:
        return None
    is_cut_short = survey.shift and survey.shift.latching is Latching.EARLY  # on any device
    if Rival.ANSWERING_DEVICE in survey.rivals:
        cause = causes.ANSWERING_DEVICE
    elif Rival.SDI_IS_AN_OUTPUT in survey.rivals and SPI_MODE in mistakes:
        cause = causes.SDI_OR_SDO
    elif Rival.LE_IS_ANOTHER_LINE in survey.rivals and _blames_le(facts, mistakes):
        cause = causes.NOT_ITS_LATCH
    elif Rival.OE_IS_ANOTHER_LINE in survey.rivals and _blames_only_oe(facts, mistakes):
        cause = causes.MAY_NOT_BE_OE
    elif Rival.ANY_DEVICE in survey.rivals and not is_cut_short:
        cause = causes.ANY_DEVICE
    else:
        return None
    channels = facts.decoding.capture.channels
    names = {role: channels[lines[0]].name for role, lines in survey.wiring.items()}
    titles = listed(dict.fromkeys(mistake.title for mistake in mistakes))
    found = facts.finding(cause, 0, names=names, mistakes=titles)
    sdi = map_text(facts.decoding.capture, {"sdi": survey.wiring["sdi"]})
    return found._replace(time=None, cure=cause.cure.format(sdi=sdi))


def _blames_only_oe(facts: Facts, mistakes: list[Cause]) -> bool:
    broken = {limit.measure for limit in facts.warned.broken}
    return mistakes == [TIMING] and broken <= {Measure.DETECTION, Measure.OE_LOW}


def _blames_le(facts: Facts, mistakes: list[Cause]) -> bool:
    """On chips that shift nothing under LE. A plain register does, early latch or not."""
    has_clocks_under_le = EXTRA_CLOCKS in mistakes or EARLY_LATCH in mistakes
    return has_clocks_under_le and all(map(tests_leds, facts.candidates))
