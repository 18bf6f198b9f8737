"""Folding a series of commands where it repeats: A B C B C B C is A, then three times B C."""

from collections.abc import Sequence
from typing import NamedTuple

from .sent import Step

# The most steps in a pattern. A frame takes a few, but some cards write one register more with
# each frame, and start over after some dozens.
_LONGEST_PATTERN = 512


class Passage(NamedTuple):
    """These steps were sent so many `times` over."""

    steps: Sequence[Step]
    times: int


def folded(steps: Sequence[Step]) -> list[Passage]:
    passages = []
    first = 0
    while first < len(steps):
        passage = _passage_at(steps, first)
        passages.append(passage)
        first += len(passage.steps) * passage.times
    return passages


def _passage_at(steps: Sequence[Step], first: int) -> Passage:
    """The shortest pattern that begins here and repeats at once; or else the one step."""
    longest = min(_LONGEST_PATTERN, (len(steps) - first) // 2)
    for length in range(2, longest + 1):
        if steps[first + length] == steps[first]:
            pattern = steps[first : first + length]
            times = _repeats(steps, first, pattern)
            if times > 1:
                return Passage(pattern, times)
    return Passage([steps[first]], 1)


def _repeats(steps: Sequence[Step], first: int, pattern: Sequence[Step]) -> int:
    times = 0
    while steps[first : first + len(pattern)] == pattern:
        times += 1
        first += len(pattern)
    return times
