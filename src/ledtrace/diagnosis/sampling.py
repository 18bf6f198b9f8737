"""Keeping a bounded, even share of a stream of unknown length."""

from collections.abc import Callable
from typing import Generic, TypeVar

Item = TypeVar("Item")


class OverTime(Generic[Item]):
    """The first item in each of at most `most` equal stretches of time, which grow as needed."""

    def __init__(self, most: int) -> None:
        self.items: list[tuple[int, Item]] = []
        self.offered = 0
        self._most = most
        self._stretch = 1

    def offer(self, tick: int, make: Callable[[], Item]) -> None:
        self.offered += 1
        if self.items and tick // self._stretch == self.items[-1][0] // self._stretch:
            return
        self.items.append((tick, make()))
        while len(self.items) > self._most:
            self._stretch *= 2
            firsts = {item[0] // self._stretch: item for item in reversed(self.items)}
            self.items = list(firsts.values())[::-1]
