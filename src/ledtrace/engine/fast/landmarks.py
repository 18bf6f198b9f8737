"""The ticks and counts of a step that an event may be quoting.

An event that began at tick 9,046, in a step whose LE rose at 9,046, begins at LE's rise in other
steps too. If something else also happened at 9,046, both are kept as its `Sources`. A later step in
which the two differ goes to the chain, whose answer rules one out.
"""

from collections.abc import Iterable
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.events import DecodeWarning, Event, Readback
from ...readers.capture import Ticks
from . import mismatches
from .bits import StepBits
from .span_rows import SDI_SPANS, SpanRows


class Landmark(Enum):
    NONE = "0, for a number that is always the same"
    OWN_START = "the event's start, for its end"
    LE_EDGE = "the edge of LE of that `name`"
    CLOCK = "the burst's clock of that `number`"
    CLOCK_END = "the end of that clock's period"
    SPAN = "the start of the step's span of that `number`"
    SPAN_COUNT = "the count of the burst's spans of the measures of that `name`"
    MISMATCH = "the column of that `name`, for the kind of mismatch of that `number`"


class Source(NamedTuple):
    """A value is a landmark's plus `offset`."""

    landmark: Landmark
    name: str = ""
    number: int = 0
    offset: int = 0


Sources = frozenset[Source]

NUMBER = "number "  # before the name of one of a warning's numbers


class Landmarks:
    """Of one lane's steps."""

    def __init__(self, bits: StepBits, spans: SpanRows) -> None:
        steps = bits.steps
        self._steps, self._spans = steps, spans
        self._le_edges = {
            "rise": steps.rises,
            "fall": steps.falls,
            "rise before": steps.rises_before,
            "fall before": steps.falls_before,
        }
        kinds = () if bits.sdo is None else mismatches.KINDS
        self._mismatches = [mismatches.Mismatches(bits, kind) for kind in kinds]

    # From one event to its sources

    def sources(self, event: Event, step: int) -> dict[str, Sources]:
        """For each whole number in an event that may differ from step to step."""
        if isinstance(event, DecodeWarning):
            found = self._of_warning(event, step)
        else:
            at = self._clocks_at if isinstance(event, Readback) else self._le_edges_at
            found = {"start": at(event.start, step), "end": at(event.end, step)}
        return {name: frozenset(sources) for name, sources in found.items()}

    def _of_warning(self, warning: DecodeWarning, step: int) -> dict[str, set[Source]]:
        """It can be counting only the spans, or the bits, at the first of which it starts."""
        start, end = warning.start, warning.end
        numbers = {NUMBER + name: value for name, value in whole_numbers(warning).items()}
        numbers["count"] = warning.count
        found = {
            "start": self._le_edges_at(start, step) | self._clocks_at(start, step),
            "end": self._le_edges_at(end, step) | self._clocks_at(end, step),
        }
        found["end"].add(Source(Landmark.OWN_START, offset=end - start))
        for name, value in numbers.items():
            found[name] = {Source(Landmark.NONE, offset=value)}

        for rank in np.flatnonzero(self._spans.starts_in(step) == start).tolist():
            found["start"].add(Source(Landmark.SPAN, number=rank))
            for name, counts in self._span_counts.items():
                if counts[step]:  # others, which are as many each time, may be counted with them
                    others = warning.count - int(counts[step])
                    found["count"].add(Source(Landmark.SPAN_COUNT, name, offset=others))

        for kind, mismatch in enumerate(self._mismatches):
            first = mismatch.first_in(step)
            if first is None or Source(Landmark.CLOCK, number=first) not in found["start"]:
                continue
            columns = mismatch.columns
            if columns["end"][step] != end:
                continue
            found["start"].add(Source(Landmark.MISMATCH, "start", kind))
            found["end"].add(Source(Landmark.MISMATCH, "end", kind))
            for name, value in numbers.items():
                same = [column for column in mismatches.NUMBERS if columns[column][step] == value]
                found[name].update(Source(Landmark.MISMATCH, column, kind) for column in same)
        return found

    def _le_edges_at(self, tick: int, step: int) -> set[Source]:
        edges = self._le_edges
        return {Source(Landmark.LE_EDGE, name) for name in edges if edges[name][step] == tick}

    def _clocks_at(self, tick: int, step: int) -> set[Source]:
        """The clocks in that sample or the one before, and those whose period ends there."""
        steps, found = self._steps, set()
        first = int(steps.firsts[step])
        index = int(steps.clocks.searchsorted(tick)) - first  # of the first clock at or after it
        for offset, at in ((0, index), (1, index - 1)):
            if 0 <= first + at < len(steps.clocks) and steps.clocks[first + at] + offset == tick:
                found.add(Source(Landmark.CLOCK, number=at, offset=offset))
        # A period ends about where the next clock is, on either side of it.
        near = np.arange(max(index - 2, 0), min(index, steps.counts[step]))
        if len(near):
            ending = near[steps.clock_end(step, near) == tick]
            found.update(Source(Landmark.CLOCK_END, number=at) for at in ending.tolist())
        return found

    # From sources to the values in many steps

    def values(
        self, sources: Iterable[Source], steps: Ticks, starts: Ticks | None
    ) -> tuple[Ticks, int]:
        """What the sources give in these steps, and the first step in which they disagree."""
        first, *others = (self._at(source, steps, starts) + source.offset for source in sources)
        disputed = [steps[other != first] for other in others]
        return first, min((int(x[0]) for x in disputed if len(x)), default=len(self._steps))

    def _at(self, source: Source, steps: Ticks, starts: Ticks | None) -> Ticks:
        match source.landmark:
            case Landmark.OWN_START if starts is not None:
                return starts
            case Landmark.LE_EDGE:
                return self._le_edges[source.name][steps]
            case Landmark.CLOCK:
                return self._steps.clock(self._steps.firsts[steps] + source.number)
            case Landmark.CLOCK_END:
                return self._steps.clock_end(steps, source.number)
            case Landmark.SPAN:
                return self._spans.start_of(source.number, steps)
            case Landmark.SPAN_COUNT:
                return self._span_counts[source.name][steps]
            case Landmark.MISMATCH:
                return self._mismatches[source.number].columns[source.name][steps]
        return np.zeros_like(steps)

    @cached_property
    def _span_counts(self) -> dict[str, Ticks]:
        counts = {measure: self._spans.in_each_burst([measure])[0] for measure in SDI_SPANS}
        return counts | {"both": np.sum(list(counts.values()), axis=0)}


def whole_numbers(warning: DecodeWarning) -> dict[str, int]:
    return {name: value for name, value in warning.numbers.items() if type(value) is int}
