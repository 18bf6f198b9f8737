"""One chain on its way through a stretch: noting its answers, and following them."""

from ...core.events import Event
from ...core.shift.burst import Burst
from ...core.shift.chain import ShiftChain
from .answers import State, explain
from .bits import StepBits
from .landmarks import Landmarks
from .memory import Memory
from .replay import LaneReplay
from .shapes import UNIQUE, StepShapes
from .span_rows import SpanRows
from .trail import Trail

# A view costs as much as judging dozens of steps. Where noise keeps changing the chain's length,
# the next is made only after so many, and twice as many each time.
_STEPS_BETWEEN_VIEWS = 4


class _View:
    """A lane's steps, as they look to a chain of the length that it has now."""

    def __init__(self, chain: ShiftChain, lane: int, shapes: StepShapes) -> None:
        steps, length = shapes.steps, chain.record.length
        own = steps.segments.lanes[lane]
        spans = SpanRows(steps, own.spans)
        self.basis = _basis(chain)
        self.bits = StepBits(steps, own, chain.settings.width, length.bits, length.tap)
        self.shapes = shapes.on_lane(chain, self.bits, spans)
        self.landmarks = Landmarks(self.bits, spans)


def _basis(chain: ShiftChain) -> tuple[int, int, bool]:
    """All that a view takes from a chain and that may change."""
    return chain.record.length.bits, chain.record.length.tap, chain.listens()


class FastLane:
    """One chain on its way through a stretch. `states[n]` is its state before step n."""

    def __init__(self, chain: ShiftChain, index: int, shapes: StepShapes, memory: Memory) -> None:
        self.chain, self._index, self._shapes, self._memory = chain, index, shapes, memory
        self.states: dict[int, State] = {}
        self.view: _View | None = None
        self._next_view = 0  # the step
        self._view_wait = _STEPS_BETWEEN_VIEWS
        self._disputed = -1  # a step whose known answer left some number open

    def see_state(self, step: int, steps_held: int) -> None:
        """Call it before `step`, with how many of those before it the chain still holds back."""
        if self._memory.is_full():
            self._memory.forget()
            self.states.clear()
        state = self._memory.state_of(self.chain)
        if state is None or not self._has_view(step):
            return
        assert self.view
        self.states[step] = state
        for held in range(max(step - steps_held, 0), step):
            if step - held > self.view.bits.lookahead[held]:  # its shape does not reach so far
                self.states.pop(held, None)

    def _has_view(self, step: int) -> bool:
        view, chain = self.view, self.chain
        if view and view.basis == _basis(chain):
            return True
        self.states.clear()
        if not chain.record.length.bits or step < self._next_view:
            return False
        self.view = _View(chain, self._index, self._shapes)
        self._next_view = step + self._view_wait
        self._view_wait *= 2
        return True

    def learn(self, step: int, events: list[Event]) -> bool:
        """Take in a step's events, and return whether they were an answer already known."""
        before, after, view = self.states.get(step), self.states.get(step + 1), self.view
        if not (before and after and view):
            return False
        shape = int(view.shapes[step])
        if shape == UNIQUE or self._memory.is_first_sight(before, shape):
            return False
        known = before.answers.get(shape)
        if known and step != self._disputed and known.holds_for(view.bits.outcomes[step]):
            return True
        self._memory.note(before, shape, explain(events, after, step, view.bits, view.landmarks))
        return known is not None and before.answers.get(shape) is known

    def follow(self, first: int, stop: int) -> Trail | None:
        """The known answers to the steps from `first` on, up to the first that has none."""
        state, view = self.states.get(first), self.view
        if not (state and view):
            return None
        trail = Trail.follow(first, state, view.shapes[first:stop], self._memory.answers)
        return trail if view.bits.sdo is None else trail.as_far_as_it_holds(view.bits.outcomes)

    def replay(self, trail: Trail) -> LaneReplay:
        assert self.view
        replay = LaneReplay(trail, self.view.bits, self.view.landmarks)
        if replay.sure_until < trail.stop:
            self._disputed = replay.sure_until
        return replay

    def skip(self, step: int, to: int) -> None:
        """Take the chain from before one step to before another."""
        assert self.view
        bits, steps = self.view.bits, self._shapes.steps
        begin, end = int(steps.positions[step]), int(steps.positions[to])
        sdi, sdo = bits.as_text(end - self.chain.bits_kept(), end)
        burst = Burst()
        if count := self.chain.burst.count:  # on a plain register, the clocks under LE
            burst.add(steps.clocks[end : end + count].data, *bits.as_text(end, end + count))
        rose, fell = int(steps.rises[to - 1]), int(steps.falls[to - 1])
        self.chain.skip(end - begin, rose, fell, sdi, sdo, burst)
        self.states.clear()
