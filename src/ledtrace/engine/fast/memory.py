"""What is remembered of a chain's answers, and whether it pays to remember more."""

from ...core.shift.chain import ShiftChain
from .answers import Answer, State

# In states and events. Beyond that, all is forgotten and learnt again, which bounds the memory.
_MOST_REMEMBERED = 20_000
# Looking steps up costs half as much again as judging them. If most of so many were like none
# before, the traffic is noise, and is only judged for a while: twice as long each time.
_STEPS_ON_TRIAL = 1024
_LONGEST_REST = 32 * _STEPS_ON_TRIAL
# Looking so much further each time wastes an eighth of the work at most.
_LEAST_REACH, _REACH_GROWTH = 64, 8


class Memory:
    """The states that one chain has been in, and all their `answers` by number."""

    def __init__(self) -> None:
        self.answers: list[Answer] = []
        self._states: dict[object, State] = {}
        self._size = 0

    def state_of(self, chain: ShiftChain) -> State | None:
        key = chain.state()
        if key is None:
            return None
        state = self._states.get(key)
        if state is None:
            self._size += 1
            state = self._states[key] = State()
        return state

    def is_first_sight(self, state: State, shape: int) -> bool:
        if shape in state.shapes_seen:
            return False
        state.shapes_seen.add(shape)
        self._size += 1
        return True

    def note(self, state: State, shape: int, answer: Answer | None) -> None:
        """An answer that differs from the known one replaces it."""
        known = state.answers.pop(shape, None)
        if answer is None:
            return
        if known and known.widen(answer):
            state.answers[shape] = known
        else:
            answer.number = len(self.answers)
            self.answers.append(answer)
            state.answers[shape] = answer
            self._size += len(answer.patterns) + len(answer.faults)

    def is_full(self) -> bool:
        return self._size > _MOST_REMEMBERED

    def forget(self) -> None:
        """The states that it has given are then of no more use."""
        for state in self._states.values():
            state.answers.clear()  # they form cycles, which would otherwise wait for the collector
        self.answers, self._states, self._size = [], {}, 0


class Effort:
    """Keeps the fast path from slowing down traffic that never repeats.

    `reach` is how many steps ahead it is worth looking for known answers.
    """

    def __init__(self) -> None:
        self.reach = _LEAST_REACH
        self._judged = self._familiar = 0  # on this trial
        self._rest = 0  # steps to go
        self._next_rest = _STEPS_ON_TRIAL

    def reaches_further(self, steps_known: int) -> bool:
        """Take in how far a trail went, and return whether to look further than that."""
        went_all_the_way = steps_known >= self.reach
        self.reach = max(_REACH_GROWTH * steps_known, _LEAST_REACH)
        return went_all_the_way

    def count_familiar(self, steps: int) -> None:
        """They were repeated, or had a known answer."""
        self._familiar += steps

    def is_resting(self) -> bool:
        return self._rest > 0

    def is_worth_noting(self) -> bool:
        """Ask once for each step that is judged."""
        if self._rest:
            self._rest -= 1
            return False
        self._judged += 1
        if self._judged == _STEPS_ON_TRIAL:
            self._end_trial()
        return True

    def _end_trial(self) -> None:
        if 2 * self._familiar < self._judged:
            self._rest = self._next_rest
            self._next_rest = min(2 * self._next_rest, _LONGEST_REST)
        else:
            self._next_rest = _STEPS_ON_TRIAL
        self._judged = self._familiar = 0
