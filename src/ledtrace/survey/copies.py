"""Two channels that show one signal: a line probed twice, or before and after a buffer."""

import numpy as np

from .line import Signals

_BUFFER_NS = 25  # a 74HC245 at 5 V takes up to about this long
# Where one line's pulses lie within the other's, rises are late and falls early. A copy's differ
# by less than this share of a sample.
_SAME_DELAY = 0.4


def is_copy(signals: Signals, one: int, other: int) -> bool:
    """Whether two lines that move have the same edges, though one may be upside down."""
    ours, theirs = signals.lines[one].edges, signals.lines[other].edges
    if not len(ours) or not len(theirs) or abs(len(ours) - len(theirs)) > 2:
        return False
    leeway = signals.ticks_within(_BUFFER_NS)
    # The capture's start or end may fall between an edge and its copy.
    if abs(ours[0] - theirs[0]) > leeway and min(ours[0], theirs[0]) <= leeway:
        ours, theirs = (ours[1:], theirs) if ours[0] < theirs[0] else (ours, theirs[1:])
    count = min(len(ours), len(theirs))
    rest = np.append(ours[count:], theirs[count:])
    if not count or (rest < signals.end - leeway - 1).any():
        return False
    delays = theirs[:count] - ours[:count]
    if np.abs(delays).max() > leeway:
        return False
    if count == 1:
        return True
    return bool(abs(delays[::2].mean() - delays[1::2].mean()) < _SAME_DELAY * signals.sample())


def original_of(signals: Signals, place: int, others: list[int]) -> int | None:
    """The first of the `others` that a line is a copy of."""
    return next((other for other in others if is_copy(signals, other, place)), None)
