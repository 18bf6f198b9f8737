"""Latches that take what an LED test left in the register, with no whole burst in between.

A faulty LED's bit is then 0, though it was sent as 1. Such a latch is held back until the next
readback shows those bits, and has them as sent, with a doubt, if that never comes.
"""

from collections import namedtuple

from ..causes.shift_doubts import STALE
from ..events import Latch
from .bits import split_words
from .register import Register

# The `latch` took these `bits`, from bit `first` on, after the `test`.
_Waiting = namedtuple("_Waiting", "latch bits first test")

# One result can be hidden behind any number of latches; only so many wait for it.
_MOST_WAITING = 64


class StaleLatches:
    """While any is `waiting`, the chain holds its events back."""

    def __init__(self, register: Register, width: int) -> None:
        self.waiting = []  # type: list[_Waiting]
        self._register = register
        self._width = width

    def state(self) -> object:
        shifted = self._register.shifted
        return tuple([(shifted - x.first, shifted - x.test.shifted) for x in self.waiting])

    def check(self, latch: Latch, bits: str, can_be_read: bool) -> None:
        """The latch has just taken these bits."""
        first = self._register.shifted - len(bits)
        if "1" not in bits[: self._register.count_tested(first)]:
            return
        if can_be_read and latch.certain and len(self.waiting) < _MOST_WAITING:
            self.waiting.append(_Waiting(latch, bits, first, self._register.tests[-1]))
        else:
            self.give_up()
        latch.doubt([STALE])

    def give_up(self) -> None:
        self.waiting = []

    def settle(self, read: str, first: int, cleared: "list[int]") -> None:
        """A readback from bit `first` on shows that tests have `cleared` these of its bits."""
        for waiting in self.waiting:
            if waiting.first == first:
                self._correct(waiting, read, cleared)
        self.waiting = []

    def _correct(self, waiting: _Waiting, read: str, cleared: "list[int]") -> None:
        tested = min(waiting.test.shifted - waiting.first, len(waiting.bits))
        # If another test has run since, either may have cleared a bit.
        left = "0" if waiting.test is self._register.tests[-1] else "?"
        bits = list(waiting.bits)
        for index in cleared:
            if index < tested:
                bits[index] = left
        waiting.latch.words = split_words("".join(bits), self._width)
        if "1" not in waiting.bits[len(read) : tested] and "?" not in read:
            waiting.latch.clear_doubts()
