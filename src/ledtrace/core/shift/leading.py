"""Senders whose edges come just ahead of the rising clock, as a receiver card's do.

Take data that moves 4 ns before the clock, sampled every 20 ns. Four edges in five share the
clock's sample, the fifth is in the sample before, and none is in the sample after. In the wrong SPI
mode, the fifth is in the sample after instead. So the edges that do not share a sample give the
order of those that do.
"""

# Jitter can put an edge or two on the wrong side.
_LEAST_EARLY = 4
# The edges of a line that is tied to the clock are all next to it, but for those between frames.
_LEAST_SHARE = 0.9
# Counting slows a host down, so it stops once so many more edges were far from the clock than near.
_MOST_FAR_OFF = 16


def leads(early: int, tied: int, late: int, edges: int, assumed: bool = False) -> bool:
    """Whether a line's `edges` come before the clocks whose sample they share.

    So many were a sample `early`, `tied` with a rising clock, and a sample `late`. Where the kind
    of sender is known, it is `assumed` unless the signal says otherwise.
    """
    if late:
        return False
    return assumed or (early >= _LEAST_EARLY and early + tied >= _LEAST_SHARE * edges)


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
        """Whether it has trailed the clock, or mostly moves far from it."""
        far_off = self._edges - self._early - self._tied
        return self._late > 0 or far_off > _MOST_FAR_OFF + self._early + self._tied

    def leads(self) -> bool:
        return leads(self._early, self._tied, self._late, self._edges)
