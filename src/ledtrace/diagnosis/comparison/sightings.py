"""When the lack of a command in one capture shows that its sender does not send it.

Time is counted in latches. Say A sends a frame sync at latches 100, 613 and 1,126 of 1,300. Any 513
latches of that sender hold one, so a B of 600 latches with none differs, and a B of 400 may not.
Say A also writes a register at latch 0, and never again. That is its start-up, and B differs for
lack of it only if B holds a start-up too.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)

# What was seen once while a sender ran is expected again in a capture so many times as long.
_TIMES_AS_LONG = 2


class Sightings(Generic[Thing]):
    """The latches at which each thing was sent, among the `length` that were kept.

    `running_from` is the first latch of the picture. `holds_start_up` unless the capture starts
    in mid-traffic.
    """

    def __init__(
        self,
        sent: Sequence[tuple[int, Thing]],
        length: int,
        running_from: int,
        holds_start_up: bool,
    ) -> None:
        self.latches: dict[Thing, list[int]] = defaultdict(list)
        for latch, thing in sent:
            self.latches[thing].append(latch)
        self._length = length
        self._running_from = running_from
        self._holds_start_up = holds_start_up

    def not_in(self, other: "Sightings[Thing]") -> list[Thing]:
        return [thing for thing in self.latches if thing not in other.latches]

    def would_show_in(self, other: "Sightings[Thing]", thing: Thing) -> bool:
        """Whether the other capture would hold the thing, if it were of this sender."""
        if every := self._comes_every(thing):
            return other._length > every
        first = self.latches[thing][0]
        if self._holds_start_up and other._holds_start_up:
            return first < other._length
        after_start_up = first > self._running_from
        return after_start_up and other._length >= _TIMES_AS_LONG * self._length

    def _comes_every(self, thing: Thing) -> int:
        """The longest wait for a thing that keeps coming to the capture's end; else 0."""
        latches = self.latches[thing]
        longest = max((later - earlier for earlier, later in pairwise(latches)), default=0)
        keeps_coming = self._length - latches[-1] <= longest
        return longest if keeps_coming else 0
