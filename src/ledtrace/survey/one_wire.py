"""Finding a return-to-zero line among unnamed channels."""

import numpy as np

from ..core.chips import PAUSE_NS
from .names import Unsettled
from .opening import Opening

# Generous, so that a sender with bad timing is still found, in nanoseconds.
_LONGEST_HIGH = 2000
_PERIODS = (800, 3000)


def looks_like_din(opening: Opening, line: int, invert: bool = False) -> bool:
    timebase = opening.capture.timebase
    rises, falls = opening.pulses(line, int(not invert))
    if timebase is None or len(rises) < 16:
        return False
    periods = np.diff(rises)
    periods = periods[periods > timebase.ticks(_PERIODS[0] / 2)]  # not spikes
    in_step = (periods >= timebase.least(_PERIODS[0])) & (periods <= timebase.most(_PERIODS[1]))
    short = falls - rises <= timebase.most(_LONGEST_HIGH)
    return bool(in_step.sum() > 0.7 * len(rises) and short.mean() > 0.9)


def pauses(opening: Opening, line: int) -> bool:
    """Whether a line ever rests, as one-wire data does and a plain clock does not."""
    timebase = opening.capture.timebase
    longest = np.diff(opening.edges[line], prepend=0, append=opening.end).max()
    return bool(timebase and longest > timebase.most(PAUSE_NS))


def find_din(opening: Opening, invert: bool) -> int:
    if len(opening.edges) == 1:
        return 0
    found = [line for line in opening.active if looks_like_din(opening, line, invert)]
    if len(found) == 1 or len(opening.active) == 1:
        return (found or opening.active)[0]
    raise Unsettled(opening.capture, "din", found)
