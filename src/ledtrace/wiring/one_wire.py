"""Finding a return-to-zero line among unnamed channels."""

import numpy as np

from ..core.chips import PAUSE_NS
from . import Unsettled
from .survey import Survey

# Generous, so that a sender with bad timing is still found, in nanoseconds.
_LONGEST_HIGH = 2000
_PERIODS = (800, 3000)


def looks_like_din(survey: Survey, line: int, invert: bool = False) -> bool:
    timebase = survey.capture.timebase
    rises, falls = survey.pulses(line, int(not invert))
    if timebase is None or len(rises) < 16:
        return False
    periods = np.diff(rises)
    periods = periods[periods > timebase.ticks(_PERIODS[0] / 2)]  # not spikes
    in_step = (periods >= timebase.least(_PERIODS[0])) & (periods <= timebase.most(_PERIODS[1]))
    short = falls - rises <= timebase.most(_LONGEST_HIGH)
    return bool(in_step.sum() > 0.7 * len(rises) and short.mean() > 0.9)


def pauses(survey: Survey, line: int) -> bool:
    """Whether a line ever rests, as one-wire data does and a plain clock does not."""
    timebase = survey.capture.timebase
    longest = np.diff(survey.edges[line], prepend=0, append=survey.end).max()
    return bool(timebase and longest > timebase.most(PAUSE_NS))


def find_din(survey: Survey, invert: bool) -> int:
    if len(survey.edges) == 1:
        return 0
    found = [line for line in survey.active if looks_like_din(survey, line, invert)]
    if len(found) == 1 or len(survey.active) == 1:
        return (found or survey.active)[0]
    raise Unsettled(survey.capture, "din", found)
