"""What a chain answered to a step of some shape in some state, and how far that carries over.

Steps of one shape differ in their data. A bit's outcome (lost, kept) is taken to have no effect on
the rest of the answer only once the chain has been seen to give the same answer with and without
it. A lost bit may still have a fault of its own. On random data, a dozen steps show all of that.
"""

from collections.abc import Hashable, Sequence
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...core.events import DecodeWarning, Event, Fault, Latch, Readback
from ..run import Words, copy_of, order_in_step
from .bits import StepBits
from .landmarks import Landmarks, Sources, whole_numbers

# These fields of an event differ from step to step, or are made from those that do.
_VARYING = frozenset(["start", "end", "words", "count", "message", "numbers", "doubts"])


class Pattern(NamedTuple):
    """An event, with the `sources` of its whole numbers. Like events have the same `likeness`."""

    example: Event
    likeness: str
    sources: dict[str, Sources]


class Settling(Enum):
    """What a latch that waited for its readback does about a bit that is lost there."""

    NOTHING = 0
    CLEARS_IT = 1
    FORGETS_THE_WORD = 2


class State:
    """A chain's state between two steps, and its `answers` there by the next step's shape.

    An answer is noted only for the `shapes_seen` there before, as noise never comes twice.
    """

    def __init__(self) -> None:
        self.shapes_seen: set[int] = set()
        self.answers: dict[int, Answer] = {}


class Answer:
    """It holds for steps that have its `outcomes` in all the bits that are `fixed`.

    `faults` has the fault, if any, of each bit that has been seen lost, by its clock in the burst.
    `settling` is by chip and output. It gets a `number` once it is remembered.
    """

    def __init__(self, after: State, outcomes: Words) -> None:
        self.after = after
        self.number = 0
        self.outcomes = outcomes.copy()
        self.fixed = ~np.zeros_like(outcomes)
        self.patterns: list[Pattern] = []
        self.faults: dict[int, Pattern | None] = {}
        self.settling: dict[tuple[int, int], Settling] = {}

    def holds_for(self, outcomes: Words) -> bool:
        return not ((outcomes ^ self.outcomes) & self.fixed).any()

    def widen(self, other: "Answer") -> bool:
        """Take in another step's answer, if it is the same one."""
        if self.after is not other.after or not self._has_events_of(other):
            return False
        patterns = []
        for own, new in zip(self.patterns, other.patterns, strict=True):
            sources = {name: own.sources[name] & new.sources[name] for name in own.sources}
            if not all(sources.values()):
                return False
            patterns.append(own._replace(sources=sources))
        self.patterns = patterns
        self.faults = other.faults | self.faults
        self.settling |= other.settling
        self.fixed &= ~(self.outcomes ^ other.outcomes)
        return True

    def _has_events_of(self, other: "Answer") -> bool:
        if [x.likeness for x in self.patterns] != [x.likeness for x in other.patterns]:
            return False
        for index, fault in other.faults.items():
            if _likeness_of(self.faults.get(index, fault)) != _likeness_of(fault):
                return False
        return all(self.settling.get(led, how) is how for led, how in other.settling.items())


def _likeness_of(pattern: Pattern | None) -> str | None:
    return pattern.likeness if pattern else None


def explain(
    events: Sequence[Event], after: State, step: int, bits: StepBits, landmarks: Landmarks
) -> Answer | None:
    """The events of one step as an answer; None if the step's columns cannot account for them."""
    if sorted(events, key=order_in_step) != events:
        return None
    answer = Answer(after, bits.outcomes[step])
    faults = {}
    for event in events:
        if isinstance(event, Fault):
            faults[event.start] = event
            continue
        sources = landmarks.sources(event, step)
        if not all(sources.values()):
            return None
        answer.patterns.append(Pattern(copy_of(event), _likeness(event), sources))
        if isinstance(event, Latch):
            settling = _settling(event, step, bits)
            if settling is None:
                return None
            answer.settling = settling
        elif isinstance(event, Readback) and not _is_as_read(event, step, bits):
            return None
    answer.patterns.sort(key=attrgetter("likeness"))  # which comes first may be up to the data
    if bits.sdo is not None:
        clocks = bits.steps.clocks[bits.steps.firsts[step] :].data
        for index in bits.lost[step].nonzero()[0].tolist():
            fault = faults.pop(clocks[index], None)
            answer.faults[index] = Pattern(copy_of(fault), _likeness(fault), {}) if fault else None
    return None if faults else answer


def _is_as_read(readback: Readback, step: int, bits: StepBits) -> bool:
    words = bits.read_words[step].tolist()
    if len(words) != len(readback.words):
        return False
    return all(given in (None, word) for given, word in zip(readback.words, words, strict=True))


def _settling(latch: Latch, step: int, bits: StepBits) -> dict[tuple[int, int], Settling] | None:
    """How each bit that is lost later shows in a latch's words, if that accounts for them."""
    words = bits.words[step].tolist()
    if bits.lookahead[step] <= 0 or bits.tap != bits.size:
        return {} if latch.words == words else None
    found = {}
    columns = zip(latch.words, words, bits.lost_later[step].tolist(), strict=True)
    for chip, (given, word, lost) in enumerate(columns):
        outputs = [output for output in range(lost.bit_length()) if lost >> output & 1]
        if given is None:
            if len(outputs) != 1:  # there is no telling which of them was the cause
                return None
            found[chip, outputs[0]] = Settling.FORGETS_THE_WORD
        elif (given ^ word) & ~lost:
            return None
        else:
            for output in outputs:
                is_on = given >> output & 1
                found[chip, output] = Settling.NOTHING if is_on else Settling.CLEARS_IT
    return found


def _likeness(event: Event) -> str:
    """All that stays the same in an event from step to step."""
    fields: dict[str, Hashable] = {x: y for x, y in vars(event).items() if x not in _VARYING}
    if isinstance(event, Latch) and "row" in fields:
        fields["row"] = None
    elif isinstance(event, Readback):
        fields["words"] = tuple(word is None for word in event.words)
    elif isinstance(event, DecodeWarning):
        varying = whole_numbers(event)
        fields["cause"] = id(event.cause)
        if not event.limits:  # they say all that its numbers do
            fields["numbers"] = tuple(x for x in event.numbers.items() if x[0] not in varying)
    return event.type + repr(fields)
