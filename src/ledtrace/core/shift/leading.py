"""Senders whose edges come just ahead of the rising clock, as a receiver card's do.

Take data that moves 4 ns before the clock, sampled every 20 ns. Four edges in five share the
clock's sample, the fifth is in the sample before, and none is in the sample after. In the wrong SPI
mode, the fifth is in the sample after instead. So the edges that do not share a sample give the
order of those that do.
"""

# Jitter puts a few edges on the wrong side: on a real card's worst line, one for every 30 early.
_LEAST_EARLY = 4
_EARLY_FOR_A_LATE_ONE = 10
# The edges of a line that is tied to the clock are all next to it, but for those between frames.
_LEAST_SHARE = 0.9
# Counting slows a host down, so it stops once so many more edges were elsewhere than there.
_MOST_ELSEWHERE = 16


def leads(early: int, tied: int, late: int, edges: int, assumed: bool = False) -> bool:
    """Whether a line's `edges` come before the clocks whose sample they share.

    So many were a sample `early`, `tied` with a rising clock, and a sample `late`. Where the kind
    of sender is known, it is `assumed` unless the signal says otherwise.
    """
    if assumed:
        return late <= early
    is_next_to_the_clock = early + tied >= _LEAST_SHARE * edges
    return is_next_to_the_clock and early >= max(_LEAST_EARLY, _EARLY_FOR_A_LATE_ONE * late)


class Leading:
    """Counts one line's edges as they come, for a host that cannot look ahead."""

    def __init__(self) -> None:
        self._early = self._tied = self._late = self._edges = 0

    def edge(self, since_rise: int) -> None:
        self._edges += 1
        if since_rise == 1:
            self._late += 1

    def clock(self, since_edge: int) -> None:
        if since_edge == 0:
            self._tied += 1
        elif since_edge == 1:
            self._early += 1

    def is_ruled_out(self) -> bool:
        """Whether it mostly moves after the clock, or far from it."""
        elsewhere = self._edges - self._early - self._tied
        return elsewhere > _MOST_ELSEWHERE + self._early + self._tied

    def leads(self) -> bool:
        return leads(self._early, self._tied, self._late, self._edges)
