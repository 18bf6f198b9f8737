"""How much of the shift bus a host shows, and what it knows of the board."""

from collections import namedtuple

from ..cause import Doubt


class View:
    """The whole signal, to its end. A host that shows less says so in a subclass."""

    # If the host may never say that data has ended, each event is given as soon as it is known.
    # The events are the same, but not in order of their start.
    sees_end = True
    sees_oe = True  # or that it is not probed
    sees_rate = True  # else the sample rate is only a lower bound
    # A host that shows the lines only at CLK's edges names the measures that it can take.
    measures = None  # type: tuple[str, ...] | None

    def sees_every_edge(self) -> bool:
        return not self.measures

    def readback(self, read: str, expected: str) -> str:
        """What SDO truly carried, given what the host read; "" if it carried nothing."""
        return read

    def doubts(self) -> "list[Doubt]":
        """What the host could not see of the last readback and its test."""
        return []


class Stream(View):
    """The whole signal, from a host that may never say that it has ended."""

    sees_end = False


# What a survey can tell of a board. Chips with their `own_memory` store a frame and show it by
# themselves, so no rule about counts or light applies. A `panel` has rows, or several data lines.
Board = namedtuple("Board", "own_memory panel")
PLAIN_BOARD = Board(own_memory=False, panel=False)
