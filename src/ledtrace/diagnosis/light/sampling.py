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
    """The first item in each of at most `most` equal stretches of time, which grow as needed."""

    def __init__(self, most: int) -> None:
        self.items: list[tuple[int, Item]] = []
        self.offered = 0
        self.most = most
        self._stretch = 1

    def offer(self, tick: int, make: Callable[[], Item]) -> None:
        self.offered += 1
        if self.items and tick // self._stretch == self.items[-1][0] // self._stretch:
            return
        self.items.append((tick, make()))
        while len(self.items) > self.most:
            self._stretch *= 2
            firsts = {item[0] // self._stretch: item for item in reversed(self.items)}
            self.items = list(firsts.values())[::-1]

    def offer_all(self, ticks: Ticks, make: Callable[[int], Item]) -> None:
        """As an `offer` at each of the ticks, with no work for those that are not kept."""
        offered, index = self.offered + len(ticks), 0
        while index < len(ticks):
            self.offer(int(ticks[index]), partial(make, index))
            index = int(ticks.searchsorted((ticks[index] // self._stretch + 1) * self._stretch))
        self.offered = offered
