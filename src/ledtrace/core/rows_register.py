"""Reading the row lines as the clock and data of a shift register.

The sign of one is a line that makes whole pulses between the times that rows are lit, and has the
same level in each of them. All this works on `steps`: each is the list of words that the lines
went through, from one that was shown to the next. With A as bit 0 and C as bit 2, a walking
register's step to row 0 is [0, 4, 5, 4], and its step to row 1 is [4, 0, 1, 0].
"""

from collections import Counter
from collections.abc import Sequence

from .rows import (
    BANK_ROWS,
    BANKED,
    RELOADED,
    SHIFT,
    WALKING,
    RowDriver,
    RowRegister,
    level_of,
    walking_register,
)

# The first burst may be cut by the capture's start, and of two bits neither is the rare one.
_LEAST_BURSTS = 3
# Start-up and noise are allowed to break a habit this often.
_STEADY_SHARE = 0.9
_REGULAR_SHARE = 0.75
# A sender for a 74HC595 with its two clocks tied repeats the last of 8, 16 or 32 bits.
_BURSTS_WITH_LAG = (9, 17, 33)


def _rises(step: "Sequence[int]", line: int) -> "list[int]":
    """The places in a step at which a line has just risen."""
    levels = [level_of(word, line) for word in step]
    return [place for place in range(1, len(step)) if levels[place] > levels[place - 1]]


def _usual(values: "Sequence[int]") -> int:
    return sorted(values)[len(values) // 2]


def _changes(levels: "Sequence[int]") -> int:
    return len([1 for before, after in zip(levels, levels[1:]) if before != after])


class RegisterReading:
    """The likeliest reading of some steps as a shift register's, and whether it convinces."""

    def __init__(self, steps: "Sequence[Sequence[int]]", lines: int) -> None:
        self._steps = steps
        self._lines = lines
        self._clock = max(range(lines), key=self._as_clock)
        bursts = [[step[place] for place in _rises(step, self._clock)] for step in steps]
        self._bursts = [burst for burst in bursts if burst]  # the words at the clock's rises
        sizes = Counter(map(len, self._bursts))
        self._size = max(sizes, key=lambda size: (sizes[size], size), default=1)

    def _as_clock(self, line: int) -> "tuple[int, int, int]":
        """In a usual step the clock rises most often, and after a line raised around it."""
        rises = [_rises(step, line) for step in self._steps] or [[]]
        counts = [len(places) for places in rises]
        lasts = [max(places, default=0) for places in rises]
        return _usual(counts), _usual(lasts), sum(counts)

    def has_clock(self) -> bool:
        """Whether a line pulses in most steps, and always comes to rest at the same level."""
        if not self._bursts or 2 * len(self._bursts) < len(self._steps):
            return False
        return self._rests(self._clock)

    def convinces(self) -> bool:
        if len(self._bursts) < _LEAST_BURSTS or not self.has_clock():
            return False
        later = self._bursts[1:]
        if len([x for x in later if len(x) == self._size]) < _REGULAR_SHARE * len(later):
            return False
        register = self.driver().register
        others = set(range(self._lines)) - {register.data} - set(register.bank)
        return all(map(self._rests, others))

    def driver(self) -> RowDriver:
        data = self._data_line()
        if data is None:
            style = WALKING if self._size == 1 else RELOADED
            register = walking_register(self._clock, None)._replace(style=style)
            return RowDriver(SHIFT, self._lines, 1, register, proved=False)
        bits = self._bits(data)
        active = 1 if 2 * sum(bits) <= len(bits) else 0  # the rarer level
        register = self._register(data, active)
        return RowDriver(SHIFT, self._lines, active, register, len(self._bursts) >= _LEAST_BURSTS)

    def _register(self, data: int, active: int) -> RowRegister:
        usual = [burst for burst in self._bursts if len(burst) == self._size]
        sent = [[level_of(word, data) for word in burst] for burst in usual]
        reloads = [bits for bits in sent if active in bits]
        walking = walking_register(self._clock, data)
        if self._size == 1 or len(reloads) < _REGULAR_SHARE * len(sent):
            return walking
        reloaded = walking._replace(style=RELOADED, length=self._size)
        if self._size in _BURSTS_WITH_LAG and all(bits[-1] == bits[-2] for bits in sent):
            return reloaded._replace(length=self._size - 1, lag=1)
        if self._size == BANK_ROWS:
            return self._register_of_eight(data)
        return reloaded

    def _register_of_eight(self, data: int) -> RowRegister:
        """The lines after the register's own may count banks, even if none has moved yet."""
        others = [line for line in range(self._lines) if line not in (self._clock, data)]
        gates = [line for line in others if self._is_gate(line)]
        last_own = max([self._clock, data] + gates)
        bank = [line for line in others if line > last_own]
        if not gates:  # a line that stays high is then taken to be unused
            bank = [line for line in bank if 0 in self._shown(line)]
        moved = any(_changes(self._shown(line)) for line in bank)
        style = BANKED if gates or moved else RELOADED
        gate = gates[0] if gates else None
        return RowRegister(style, self._clock, data, BANK_ROWS, 0, tuple(bank), gate)

    def _data_line(self) -> "int | None":
        """The line whose level at the clock's rises changes most often."""
        others = [line for line in range(self._lines) if line != self._clock]
        changes = {line: _changes(self._bits(line)) for line in others}
        return max([x for x in others if changes[x]], key=changes.__getitem__, default=None)

    def _is_gate(self, line: int) -> bool:
        """Whether a line is high only while the register is shifted."""
        return all(self._bits(line)) and not any(self._shown(line))

    def _rests(self, line: int) -> bool:
        levels = self._shown(line)
        return max(levels.count(0), levels.count(1)) >= _STEADY_SHARE * len(levels)

    def _bits(self, line: int) -> "list[int]":
        """A line's level at each rise of the clock, but for bursts that are far too long."""
        bursts = [burst for burst in self._bursts if len(burst) <= 2 * self._size]
        return [level_of(word, line) for burst in bursts for word in burst]

    def _shown(self, line: int) -> "list[int]":
        """A line's level at the end of each step, when a row was lit."""
        return [level_of(step[-1], line) for step in self._steps]
