"""Keeping a bounded, even share of a stream of unknown length."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from ...core.timing import FOREVER
from ...readers.capture import Ticks

Item = TypeVar("Item")


class Window(NamedTuple):
    """The ticks from `start` to before `end`."""

    start: int
    end: int


ALWAYS = Window(-FOREVER, FOREVER)


class OverTime(Generic[Item]):
    """The first item in each of at most `most` equal periods of time, which grow as needed."""

    def __init__(self, most: int) -> None:
        self.items: list[tuple[int, Item]] = []  # each with its tick
        self.offered = 0
        self._most = most
        self._period = 1

    def limit_to(self, most: int) -> None:
        self._most = most

    def offer(self, tick: int, make: Callable[[], Item]) -> None:
        """The item is made only if it is kept. One from an earlier period is not."""
        self.offered += 1
        if self.items and tick // self._period <= self.items[-1][0] // self._period:
            return
        self.items.append((tick, make()))
        while len(self.items) > self._most:
            self._period *= 2
            firsts: dict[int, tuple[int, Item]] = {}
            for item in self.items:
                firsts.setdefault(item[0] // self._period, item)
            self.items = list(firsts.values())

    def offer_all(self, ticks: Ticks, make: Callable[[int], Item]) -> None:
        """As an `offer` at each of the ticks, with no work for those that are not kept."""
        offered = self.offered + len(ticks)
        index = 0
        while index < len(ticks):
            self.offer(int(ticks[index]), partial(make, index))
            next_period = (ticks[index] // self._period + 1) * self._period
            index = int(ticks.searchsorted(next_period))
        self.offered = offered
