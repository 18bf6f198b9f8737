"""The ticks and counts of a step that an event may be quoting.

An event that began at tick 9,046, in a step whose LE rose at 9,046, begins at LE's rise in other
steps too. If something else also happened at 9,046, both are kept as its `Sources`. A later step in
which the two differ goes to the chain, whose answer rules one out.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.events import DecodeWarning, Event, Readback
from ...readers.capture import Ticks
from .bits import StepBits
from .span_rows import SDI_SPANS, SpanRows


class Source(NamedTuple):
    """A value is a landmark's plus `offset`. The landmarks "clock" and "clock end" are those of
    the burst's clock number `which`, "span" is the start of that one of the step's spans, and
    "constant" is 0."""

    landmark: str
    offset: int = 0
    which: int = 0


Sources = frozenset[Source]

NUMBER = "number "  # before the name of one of a warning's numbers
_NONE = -1  # in a step that has no such landmark


class Landmarks:
    """Of one lane's steps."""

    def __init__(self, bits: StepBits, spans: SpanRows) -> None:
        self._bits, self._steps, self._spans = bits, bits.steps, spans
        steps = bits.steps
        self._le_edges = {
            "rise": steps.rises,
            "fall": steps.falls,
            "rise before": steps.rises_before,
            "fall before": steps.falls_before,
        }

    def sources(self, event: Event, step: int) -> dict[str, Sources]:
        """For each whole number in an event that may differ from step to step."""
        found = {}
        for name, tick in (("start", event.start), ("end", event.end)):
            if isinstance(event, DecodeWarning):
                found[name] = _matching(self._ticks, step, tick) | self._clocks_at(tick, step)
                for rank, start in enumerate(self._spans.starts_in(step)):
                    if start == tick:
                        found[name] |= {Source("span", 0, rank)}
            elif isinstance(event, Readback):
                found[name] = self._clocks_at(tick, step)
            else:
                found[name] = _matching(self._le_edges, step, tick)
        if isinstance(event, DecodeWarning):
            found["end"] |= {Source("start", event.end - event.start)}
            found["count"] = self._number_sources(event.count, step)
            for name, value in whole_numbers(event).items():
                found[NUMBER + name] = self._number_sources(value, step)
        return found

    def _clocks_at(self, tick: int, step: int) -> Sources:
        steps = self._steps
        found = set()
        first = int(steps.firsts[step])
        index = int(steps.clocks.searchsorted(tick)) - first  # of the first clock at or after it
        for offset, at in ((0, index), (1, index - 1)):
            if 0 <= first + at < len(steps.clocks) and steps.clocks[first + at] + offset == tick:
                found.add(Source("clock", offset, at))
        # A clock's period ends about where the next clock is, on either side of it.
        near = np.arange(max(index - 2, 0), min(index, steps.counts[step]))
        if len(near):
            ending = near[steps.clock_end(step, near) == tick]
            found.update(Source("clock end", 0, at) for at in ending.tolist())
        return frozenset(found)

    def _number_sources(self, value: int, step: int) -> Sources:
        found = {Source("constant", value)}
        found |= _matching(self._mismatch[1], step, value)
        for name, column in self._span_counts.items():
            if column[step]:  # other spans, which are as many each time, may be counted with them
                found.add(Source(name, value - int(column[step])))
        return frozenset(found)

    def values(
        self, sources: Iterable[Source], steps: Ticks, starts: Ticks | None
    ) -> tuple[Ticks, int]:
        """What the sources give in these steps, and the first step in which they disagree."""
        first, *others = (self._value(source, steps, starts) for source in sources)
        disputed = [steps[other != first] for other in others]
        return first, min((int(x[0]) for x in disputed if len(x)), default=len(self._steps))

    def _value(self, source: Source, steps: Ticks, starts: Ticks | None) -> Ticks:
        name = source.landmark
        if name == "constant":
            base = np.zeros_like(steps)
        elif name == "start" and starts is not None:
            base = starts
        elif name == "clock":
            base = self._steps.clock(self._steps.firsts[steps] + source.which)
        elif name == "span":
            base = self._spans.start_of(source.which, steps)
        elif name == "clock end":
            base = self._steps.clock_end(steps, source.which)
        elif name in self._le_edges:
            base = self._le_edges[name][steps]
        else:
            base = self._for_warnings[name][steps]
        return base + source.offset if source.offset else base

    @cached_property
    def _for_warnings(self) -> dict[str, Ticks]:
        return self._ticks | self._span_counts | self._mismatch[1]

    @cached_property
    def _ticks(self) -> dict[str, Ticks]:
        return self._le_edges | self._mismatch[0]

    @cached_property
    def _span_counts(self) -> dict[str, Ticks]:
        counts = {measure: self._spans.in_each_burst([measure])[0] for measure in SDI_SPANS}
        return counts | {"all data spans": np.sum(list(counts.values()), axis=0)}

    @cached_property
    def _mismatch(self) -> tuple[dict[str, Ticks], dict[str, Ticks]]:
        """The ticks and the numbers of the first bit that SDO has other than it was sent."""
        bits, steps = self._bits, self._steps
        ticks: dict[str, Ticks] = {}
        numbers: dict[str, Ticks] = {}
        if bits.sdo is None:
            return ticks, numbers
        every = np.arange(len(steps))
        surplus = bits.surplus_differs
        if surplus is None:
            surplus = np.zeros((len(steps), 1), bool)
        in_surplus = np.count_nonzero(surplus, axis=1)
        kinds = (
            ("gained", bits.read > bits.sent, 0),
            ("changed", bits.read != bits.sent, 0),
            ("surplus", surplus, bits.tap),
        )
        for kind, differs, skipped in kinds:
            if not differs.any():
                continue
            count, index = np.count_nonzero(differs, axis=1), differs.argmax(axis=1) + skipped
            chip, output = np.divmod((bits.tap - 1 - index) % bits.tap, bits.width)
            for into, name, column in (
                (ticks, "start", steps.clock(steps.firsts + index)),
                (ticks, "end", steps.clock_end(every, index)),
                (numbers, "chip", chip),
                (numbers, "output", output),
                (numbers, "count", count),
                (numbers, "count with the surplus", count + in_surplus),
            ):
                into[f"{kind} {name}"] = np.where(count > 0, column, _NONE)
        return ticks, numbers


def _matching(columns: dict[str, Ticks], step: int, value: int) -> Sources:
    return frozenset(Source(name) for name, column in columns.items() if column[step] == value)


def whole_numbers(warning: DecodeWarning) -> dict[str, int]:
    return {name: value for name, value in warning.numbers.items() if type(value) is int}
