"""Telling when latched data repeats, which is how PWM that is made in software shows."""

import numpy as np
from numpy.typing import NDArray

from ...core.timing import Timebase
from ...readers.capture import Ticks
from .outputs import Shown
from .visits import firsts_of

# Data that repeats more slowly than 30 times a second is seen to change.
_SLOWEST_PWM_NS = 1e9 / 30
# Enough for two rounds of PWM with two steps, and for four rounds of the longest that is sought.
_FEWEST_MARKS, _MOST_MARKS = 4, 4096
_MOST_STEPS = 1024
# Data repeats at a lag if at most this share of it differs, and not much more than at the best.
_MOST_MISFIT = 0.25
_MISFIT_FACTOR = 1.5

# A multiplicative hash: 2^64 over the golden ratio, after folding the high bits down.
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
_HASH_SHIFT = np.uint64(31)

Marks = NDArray[np.uint64]


def _scrambled(values: Marks) -> Marks:
    for _ in range(2):
        values = (values ^ (values >> _HASH_SHIFT)) * _HASH_FACTOR
    return values


def marks_of(shown: Shown, firsts: Ticks, stops: Ticks) -> Marks:
    """A hash of the data latched in each span of slots, whatever its timing."""
    latches = firsts_of(shown.slots.latches)
    data = shown.data[latches].reshape(len(latches), -1)
    words = np.pad(data, ((0, 0), (0, -data.shape[1] % 8))).view(np.uint64)
    places = _scrambled(np.arange(1, words.shape[1] + 1, dtype=np.uint64))
    of_each_latch = _scrambled(words + places).sum(axis=1, dtype=np.uint64)
    # Each span's latches are hashed again with their ranks in it, so that their order counts.
    begins = latches.searchsorted(firsts, "right") - 1
    counts = latches.searchsorted(stops) - begins
    offsets = counts.cumsum() - counts
    ranks = np.arange(counts.sum()) - offsets.repeat(counts)
    ranked = _scrambled(of_each_latch[begins.repeat(counts) + ranks] + ranks.astype(np.uint64))
    return np.add.reduceat(ranked, offsets)


def pwm_steps(marks: Marks, starts: Ticks, timebase: Timebase | None, rounds: int) -> int:
    """After how many marks the data repeats too quickly to be seen, for at least so many `rounds`.

    1 if it does not. Each mark has its tick in `starts`.
    """
    if not timebase or len(marks) < _FEWEST_MARKS:
        return 1
    marks, starts = marks[:_MOST_MARKS], starts[:_MOST_MARKS]
    unseen = timebase.ticks(_SLOWEST_PWM_NS) * (len(starts) - 1) // int(starts[-1] - starts[0])
    longest = max(min(unseen, len(marks) // rounds, _MOST_STEPS), 1)
    misfits = {}
    for lag in range(1, longest + 1):
        misfits[lag] = np.count_nonzero(marks[lag:] != marks[:-lag]) / (len(marks) - lag)
        if not misfits[lag]:
            break
    enough = min(_MISFIT_FACTOR * min(misfits.values()), _MOST_MISFIT)
    return next((lag for lag, misfit in misfits.items() if misfit <= enough), 1)
