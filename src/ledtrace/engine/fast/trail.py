"""A trail of known answers, from a state through the steps after it."""

from array import array
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ...readers.capture import Ticks
from ..run import Words
from .answers import Answer, State
from .bits import any_in_row


class Trail:
    """Step `first + n` has the answer `answers[numbers[n]]`."""

    def __init__(self, first: int, answers: Sequence[Answer], numbers: NDArray[np.uint16]) -> None:
        self.first = first
        self.stop = first + len(numbers)
        self._answers = answers
        self._numbers = numbers

    @classmethod
    def follow(cls, first: int, state: State, shapes: Ticks, answers: Sequence[Answer]) -> "Trail":
        """As far as each shape has an answer. This is the only loop over every step."""
        answer = state.answers.get(int(shapes[0])) if len(shapes) else None
        if answer and answer.after is state and shapes.min() == shapes.max():
            return cls(first, answers, np.full(len(shapes), answer.number, np.uint16))
        numbers = array("H")
        with suppress(KeyError):
            for shape in shapes.data:  # which gives plain ints quickly
                answer = state.answers[shape]
                numbers.append(answer.number)
                state = answer.after
        return cls(first, answers, np.frombuffer(numbers, np.uint16))

    def until(self, stop: int) -> "Trail":
        return Trail(self.first, self._answers, self._numbers[: stop - self.first])

    def as_far_as_it_holds(self, outcomes: Words) -> "Trail":
        """Up to the first step with an outcome that its answer has not been seen to go with."""
        if self.stop == self.first:
            return self
        used = np.flatnonzero(np.bincount(self._numbers))
        rows = np.zeros(used[-1] + 1, np.int64)
        rows[used] = np.arange(len(used))
        rows = rows.take(self._numbers)
        answers = [self._answers[number] for number in used.tolist()]
        examples = np.array([answer.outcomes for answer in answers]).take(rows, axis=0)
        fixed = np.array([answer.fixed for answer in answers]).take(rows, axis=0)
        is_news = any_in_row((outcomes[self.first : self.stop] ^ examples) & fixed)
        return self.until(self.first + int(is_news.argmax())) if is_news.any() else self

    def state_before(self, step: int) -> State:
        """For any step but the first."""
        return self._answers[int(self._numbers[step - self.first - 1])].after

    def steps_by_answer(self) -> dict[Answer, Ticks]:
        counts = np.bincount(self._numbers)
        steps = self._numbers.argsort(kind="stable") + self.first
        found, taken = {}, 0
        for number in np.flatnonzero(counts).tolist():
            found[self._answers[number]] = steps[taken : taken + counts[number]]
            taken += counts[number]
        return found
