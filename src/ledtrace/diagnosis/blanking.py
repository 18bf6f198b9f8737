"""The latches that no LED showed, because OE stayed high until the next one replaced them."""

import numpy as np
from numpy.typing import NDArray

from ..readers.capture import NO_EDGES, Ticks
from ..survey.stretch import Stretch

# A latch is asked about within a few more, so only so many are kept from earlier stretches.
_KEPT_LATCHES = 16


class Blanking:
    """Give it each of a decoding's stretches. It knows only of recent latches."""

    def __init__(self) -> None:
        self._rises = NO_EDGES  # of LE
        self._changes = NO_EDGES  # how often OE had moved before each
        self._blanked = np.zeros(0, bool)  # whether OE was high at each
        self._oe_changes = 0

    def watch(self, stretch: Stretch) -> None:
        if "oe" not in stretch.edges:
            return
        oe, rises = stretch.edges["oe"][0], stretch.le_rises()
        if stretch.fresh:  # it may have moved in the gap
            self._oe_changes += 1
        changes = oe.searchsorted(rises)
        blanked = (stretch.levels["oe"][0] + changes) % 2 == 1
        self._rises = np.append(self._rises[-_KEPT_LATCHES:], rises)
        self._changes = np.append(self._changes[-_KEPT_LATCHES:], self._oe_changes + changes)
        self._blanked = np.append(self._blanked[-_KEPT_LATCHES:], blanked)
        self._oe_changes += len(oe)

    def never_shown(self, ticks: Ticks) -> NDArray[np.bool_]:
        """For the latch whose LE pulse began last, at or before each tick."""
        latches = self._rises.searchsorted(ticks, "right") - 1
        has_next = (latches >= 0) & (latches + 1 < len(self._rises))
        latches = latches[has_next]
        found = np.zeros(len(ticks), bool)
        stayed = self._changes[latches] == self._changes[latches + 1]
        found[has_next] = self._blanked[latches] & stayed
        return found
