"""The clock's usual period and high time.

Each wait() costs more than all else that is done for a clock, so on the beat only rising edges
are waited for. A spike adds a rise off the beat, and that is looked at closely.
"""

from .core.shift.link import SPIKE_AMONG, SPIKE_RATIO

_LEARNT_FROM, _IN_STEP = 16, 12
_NO_PAUSE = 1 << 16


class Beat:
    """A period from `shortest` to `longest` is on the beat. Until one is learnt, none is."""

    def __init__(self) -> None:
        self.shortest, self.longest = 1, 0
        self.high = 0
        self._wary = 0
        self._burst = 0  # the clocks before the last latch
        self._strides = [_NO_PAUSE, _NO_PAUSE]  # from pause to pause, in that burst and this one
        self.clocks = []  # type: list[tuple[int, int]]

    def see(self, period: int, high: int) -> bool:
        """Take a clock both of whose edges were seen; return whether to rely on the beat now."""
        self.clocks.append((period, high))
        if len(self.clocks) == _LEARNT_FROM:
            self._learn()
        give = self.high // 4 or 1
        if period < self.shortest or high < self.high - give or SPIKE_RATIO * high <= self.high:
            self._wary = SPIKE_AMONG + 1  # the link must see as many plain pulses to tell the next
        self._wary -= self._wary > 0
        return not self._wary and 0 < self.high and high <= self.high + give

    def _learn(self) -> None:
        periods, highs = (sorted(spans) for spans in zip(*self.clocks))
        self.clocks = []
        usual = periods[_LEARNT_FROM // 2]
        shortest, longest = usual - max(usual // 4, 1), usual + max(usual // 4, 1)
        if sum(shortest <= period <= longest for period in periods) >= _IN_STEP:
            self.shortest, self.longest = shortest, longest
            self.high = highs[_LEARNT_FROM // 2]
            if self.is_too_brief_for_spikes():
                self.shortest, self.longest = min(shortest, self.high + 2), 2 * usual

    def paused(self, count: int) -> None:
        """The sender paused after so many clocks of a burst."""
        if count % 8 == 0:
            self._strides[1] = min(self._strides[1], count & -count)

    def latched(self, count: int) -> None:
        self._burst, self._strides = count, [self._strides[1], _NO_PAUSE]

    def room(self, count: int) -> int:
        """The clocks to where the sender should pause: there, one on the beat may be a spike."""
        room, left = -count % min(self._strides), self._burst - count
        return left if 0 <= left < room else room

    def is_too_brief_for_spikes(self) -> bool:
        """Whether no pulse could be far shorter than the usual one, so that none need be seen."""
        return 0 < self.high < SPIKE_RATIO
