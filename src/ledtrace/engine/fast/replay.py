"""From each lane's trail of answers to the columns of a run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter

import numpy as np

from ...core.events import DecodeWarning, Latch, ModeSwitch, Readback
from ...readers.capture import Ticks
from ..lanes import is_of_the_bus
from ..run import Repeat, Run, RunLane, Words
from .answers import Pattern, Settling
from .bits import StepBits
from .digest import digest
from .landmarks import NUMBER, Landmarks
from .steps import Flags, Steps
from .trail import Trail


class LaneReplay:
    """One lane's events in the steps of a trail.

    They hold for the steps before `sure_until`. There, two sources of some number disagree.
    """

    def __init__(self, trail: Trail, bits: StepBits, landmarks: Landmarks) -> None:
        self._first, self._bits, self._landmarks = trail.first, bits, landmarks
        self.sure_until = trail.stop
        self._steps_of = trail.steps_by_answer()
        self.words, self.unknown = self._settled_words()
        self.repeats = [*self._patterns(), *self._faults()]

    def _settled_words(self) -> tuple[Words, Flags | None]:
        first = self._first
        words = self._bits.words[first : self.sure_until]
        effects = [
            (steps, chip, output, how)
            for answer, steps in self._steps_of.items()
            for (chip, output), how in answer.settling.items()
            if how is not Settling.NOTHING
        ]
        if not effects:
            return words, None
        words, unknown = words.copy(), np.zeros(words.shape, bool)
        for steps, chip, output, how in effects:
            bit = words.dtype.type(1 << output)
            hit = steps[self._bits.lost_later[steps, chip] & bit != 0] - first
            if how is Settling.CLEARS_IT:
                words[hit, chip] &= ~bit
            else:
                unknown[hit, chip] = True
        words[unknown] = 0
        return words, unknown if unknown.any() else None

    def _patterns(self) -> Iterator[Repeat]:
        """Answers that have an event in common give one Repeat of it between them."""
        patterns, parts = {}, defaultdict(list)
        for answer, steps in self._steps_of.items():
            for pattern in answer.patterns:
                key = (pattern.likeness, *pattern.sources.values())
                patterns[key] = pattern
                parts[key].append(steps)
        for key, pattern in patterns.items():
            yield self._repeat(pattern, _in_order(parts[key]))

    def _repeat(self, pattern: Pattern, steps: Ticks) -> Repeat:
        values: dict[str, Ticks] = {}
        for name, sources in pattern.sources.items():
            values[name], disputed = self._landmarks.values(sources, steps, values.get("start"))
            self.sure_until = min(self.sure_until, disputed)
        event, in_run = pattern.example, steps - self._first
        counts = values.get("count", np.ones_like(steps))
        repeat = Repeat(event, in_run, values["start"], values["end"], counts)
        if isinstance(event, Latch):
            shared = self._bits.steps
            return repeat._replace(
                words=self.words.take(in_run, axis=0),
                unknown=None if self.unknown is None else self.unknown[in_run],
                rows=shared.rows.shown[shared.edges[steps]] if shared.rows else None,
            )
        if isinstance(event, Readback):
            words = self._bits.read_words.take(steps, axis=0)
            if None not in event.words:
                return repeat._replace(words=words)
            unknown = np.array([word is None for word in event.words])
            words[:, unknown] = 0
            return repeat._replace(words=words, unknown=np.broadcast_to(unknown, words.shape))
        numbers = {x.removeprefix(NUMBER): values[x] for x in values if x.startswith(NUMBER)}
        return repeat._replace(numbers=numbers)

    def _faults(self) -> Iterator[Repeat]:
        examples, parts = {}, defaultdict(list)
        for answer, steps in self._steps_of.items():
            for index, pattern in answer.faults.items():
                if pattern:
                    examples[index, pattern.likeness] = pattern.example
                    parts[index, pattern.likeness].append(steps)
        shared = self._bits.steps
        for (index, likeness), example in examples.items():
            steps = _in_order(parts[index, likeness])
            steps = steps[self._bits.lost[:, index][steps]]
            if len(steps):
                starts = shared.clocks[shared.firsts[steps] + index]
                ends = shared.clock_end(steps, index)
                yield Repeat(example, steps - self._first, starts, ends, np.ones_like(steps))


def _in_order(parts: list[Ticks]) -> Ticks:
    return parts[0] if len(parts) == 1 else np.sort(np.concatenate(parts))


def run_of(
    replays: Sequence[LaneReplay], names: Sequence[str | None], steps: Steps, first: int
) -> Run:
    """The lanes' replays, from step `first` on, as `merge_lanes` would have their events."""
    repeats = [
        repeat._replace(source=lane).with_first_event()
        for lane, replay in enumerate(replays)
        for repeat in replay.repeats
    ]
    if len(replays) > 1:
        repeats = _merged(repeats, names)
    lanes = []
    for lane, replay in enumerate(replays):
        latches = [x for x in repeats if x.source == lane and isinstance(x.event, Latch)]
        lanes.append(RunLane(names[lane], replay.words, replay.unknown, latches))
    part, oe = slice(first, first + len(replays[0].words)), steps.segments.oe
    return Run(
        starts=steps.rises[part],
        ends=steps.falls[part],
        clocks=steps.counts[part],
        le_clocks=steps.le_clocks[part],
        oe=None if oe is None else oe[steps.latch_edges[part]],
        rows=steps.rows.shown[steps.edges[part]] if steps.rows else None,
        lanes=lanes,
        repeats=repeats,
    )


def _merged(repeats: list[Repeat], names: Sequence[str | None]) -> list[Repeat]:
    """Name each event's lane. A warning or mode switch that all share is given once, with none."""
    may_be_shared = [x for x in repeats if isinstance(x.event, DecodeWarning | ModeSwitch)]
    own = [x for x in repeats if not isinstance(x.event, DecodeWarning | ModeSwitch)]
    shared = []
    if may_be_shared:
        likenesses = np.concatenate([_likenesses(repeat) for repeat in may_be_shared])
        _, firsts, which, copies = np.unique(
            likenesses, return_index=True, return_inverse=True, return_counts=True
        )
        bounds = np.cumsum([len(repeat.steps) for repeat in may_be_shared])[:-1]
        is_first = np.split(firsts[which] == np.arange(len(which)), bounds)
        on_all_lanes = np.split(copies[which] >= len(names), bounds)
        for repeat, first, on_all in zip(may_be_shared, is_first, on_all_lanes, strict=True):
            is_shared = on_all | is_of_the_bus(repeat.event)
            if (is_shared & first).any():
                shared.append(repeat.part(is_shared & first))
            if not is_shared.all():
                own.append(repeat.part(~is_shared))
    for repeat in own:
        repeat.event.lane, repeat.event.lane_index = names[repeat.source], repeat.source
    return sorted(own + shared, key=attrgetter("source"))


def _likenesses(repeat: Repeat) -> Ticks:
    """For each event, a number that its copies on other lanes have too."""
    event = repeat.event
    columns = {"step": repeat.steps + 1, "start": repeat.starts}
    if isinstance(event, DecodeWarning):
        same_for_all = {x: y for x, y in event.numbers.items() if x not in repeat.numbers}
        words = event.message if event.limits else f"{id(event.cause)} {same_for_all}"
        columns |= {"end": repeat.ends, words: np.ones_like(repeat.steps), **repeat.numbers}
    return digest(columns)
