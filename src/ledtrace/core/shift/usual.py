"""The usual burst: the count of clocks, in whole chips, that comes most often before a latch."""

from collections.abc import Iterable

# A burst that the capture's start may have cut gives way to any other.
_VOTES_IF_WHOLE = 2
_VOTES_IF_CUT = 1
# The votes of 64 bursts. One that has them all takes its further votes from its rivals instead, so
# the count stays bounded, and an odd burst is forgotten.
_MOST_VOTES = 128
# Only noise has more lengths than this, and then the rarest is dropped.
_MOST_LENGTHS = 16
# Two lengths are whole and partial updates. More are a bus shared with other devices.
_MOST_LENGTHS_OF_ONE_DEVICE = 2


class UsualBurst:
    """`clocks` is 0 until there is one. `votes` are pairs, as `state` gives them."""

    def __init__(self, clocks: int = 0, votes: "Iterable[tuple[int, int]]" = ()) -> None:
        self.clocks = clocks
        self._votes = dict(votes)

    def state(self) -> "tuple[tuple[int, int], ...]":
        return tuple(sorted(self._votes.items()))

    def is_sure(self) -> bool:
        """Whether it rests on more than one burst that may be cut."""
        return self._votes.get(self.clocks, 0) > _VOTES_IF_CUT

    def add(self, clocks: int, may_be_cut: bool, least_bits: int) -> None:
        """The chain is known to have at least `least_bits`."""
        votes = _VOTES_IF_CUT if may_be_cut else _VOTES_IF_WHOLE
        if self._votes.get(clocks, 0) < _MOST_VOTES:
            self._votes[clocks] = self._votes.get(clocks, 0) + votes
        elif len(self._votes) > 1:
            self._take_from_rivals(clocks, votes)
        if clocks != self.clocks:
            ranked = sorted(self._votes, key=lambda rival: self._rank(rival, least_bits))
            self.clocks = ranked[-1]
            if len(ranked) > _MOST_LENGTHS:
                del self._votes[ranked[0]]

    def _take_from_rivals(self, clocks: int, votes: int) -> None:
        for rival in list(self._votes):
            if rival != clocks:
                self._votes[rival] -= votes
                if self._votes[rival] <= 0:
                    del self._votes[rival]

    def _rank(self, clocks: int, least_bits: int) -> "tuple[bool, int, int]":
        """Of lengths as common as each other, the longer is the whole update; but on a shared
        bus, the longer ones hold other devices' bytes."""
        is_shared = len(self._votes) > _MOST_LENGTHS_OF_ONE_DEVICE
        return clocks >= least_bits, self._votes[clocks], -clocks if is_shared else clocks
