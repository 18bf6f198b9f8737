"""What the survey of a capture found. It is made once, and handed to all that comes later."""

from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.rows import RowDriver
from .stretch import Wiring

if TYPE_CHECKING:
    from .one_wire import OneWireFacts
    from .shift.facts import ShiftFacts


class NoBus(LedtraceError):
    """No chip was named, and the signals show no LED bus. `why` says what is missing."""

    def __init__(self, why: str, path: str = "") -> None:
        self.why = why
        self.path = path
        where = f"{path}: " if path else ""
        super().__init__(f"{where}no LED bus was recognised: {why}")

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return NoBus, (self.why, self.path)


class Spare(Enum):
    """What a channel that has no role looks like."""

    STILL = "still"
    COPY = "copy"  # of a line that has a role
    UNRELATED = "unrelated"  # it moves, but not with the bus
    WITH_BUS = "with the bus"  # it moves with the bus, and is none of the following
    DATA = "data"  # for more LEDs
    ECHO = "echo"  # the output of a chain
    ROW = "row"


class SpareLine(NamedTuple):
    place: int
    kind: Spare


class Fit(NamedTuple):
    """The `chips` that the signal does not rule out.

    `bits` is the chain's length where that is proved, and else the usual burst or frame.
    `chip_count` is the proved length in chips like the first. `plainest` is the chip that assumes
    least, and `width` its number of outputs if it may have any.
    """

    chips: list[Chip]
    bits: int
    chip_count: int | None
    plainest: Chip
    width: int | None = None


class Survey(NamedTuple):
    """`bus` is "shift" or "one-wire". Channels are given by their places in the capture.

    `mapped` are the roles that the user gave channels, and `left_out` those set to none.
    `reasons` says of each channel why it has its role, or none. Chips with their `own_memory` scan
    the rows apart from the data. `fit`, and the facts of its bus, are there only if no chip was
    named.
    """

    bus: str
    wiring: Wiring
    negate: frozenset[str]
    mapped: frozenset[str]
    left_out: frozenset[str]
    reasons: dict[int, str]
    spare: tuple[SpareLine, ...] = ()
    row_driver: RowDriver | None = None
    own_memory: bool = False
    fit: Fit | None = None
    shift: "ShiftFacts | None" = None
    one_wire: "OneWireFacts | None" = None

    def spare_of(self, kind: Spare) -> list[int]:
        return [line.place for line in self.spare if line.kind is kind]
