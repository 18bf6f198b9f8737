"""What the survey of a capture found. It is made once, and handed to all that comes later."""

from enum import Enum, auto
from typing import NamedTuple

from ..core.chips import Chip
from ..core.errors import LedtraceError
from ..core.rows import RowDriver
from .one_wire_facts import OneWireFacts
from .stretch import Wiring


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

    STILL = auto()
    COPY = auto()  # of a line that has a role
    UNRELATED = auto()  # it moves, but not with the bus
    DATA = auto()  # for more LEDs
    ECHO = auto()  # the output of more chips than those that are decoded
    OUTPUT = auto()  # of one of those chips
    GARBLED = auto()  # a one-wire chip's output that does not repeat DIN
    STRIP = auto()  # a one-wire bus, beside a shift bus
    CHAIN = auto()  # a line of another shift bus
    ROW = auto()
    ENABLE = auto()  # an OE
    WITH_BUS = auto()  # it moves with the bus, and is none of the above


class SpareLine(NamedTuple):
    """`source` is the place of the line that it copies or repeats, if any."""

    place: int
    kind: Spare
    source: int | None = None


class MisfitKind(Enum):
    NO_DATA = auto()  # SDI does not move as the clock's data would
    WORD_SELECT = auto()  # LE is high for every other word, which the chip cannot take
    SWAPPED = auto()  # SDI and SDO are each other
    SAME_WIRE = auto()  # the probe of SDO is on SDI
    INVERTED = auto()  # some lines are upside down


class Misfit(NamedTuple):
    """The lines do not do what their roles say.

    They would with a `better` wiring, if one was found, or with the `inverted` roles turned over.
    """

    kind: MisfitKind
    better: Wiring
    inverted: frozenset[str] = frozenset()


class Rival(Enum):
    """Another reading that the signals allow."""

    SDI_IS_AN_OUTPUT = auto()  # the only line of data may be a chip's SDO
    LE_IS_ANOTHER_LINE = auto()  # the chain shifts while it is high
    OE_IS_ANOTHER_LINE = auto()  # it has no name, and is only switched now and then
    ANY_DEVICE = auto()  # nothing tells the bus from that of any SPI device
    ANSWERING_DEVICE = auto()  # and SDO has data of its own, as such a device's has


class Latching(Enum):
    """How LE lies among the clocks."""

    PLAIN = auto()  # it pulses high between bursts
    EARLY = auto()  # it rises before the burst has ended, and stays high
    LOW = auto()  # it idles high, and pulses low
    COMMANDS = auto()  # the last bits are clocked while it is high
    HALVES = auto()  # it is high for much of each burst, like a word select


class ShiftFacts(NamedTuple):
    """What a wired shift bus shows of its chain.

    usual_burst    In bits, or 0 if the bursts differ.
    sdo_delay      In bits, or 0 unless the data proves it.
    sdo_silent     SDO is probed, but has had nothing to show so far.
    tests_leds     SDO cleared lit bits after a latch.
    """

    latching: Latching
    latches: int
    usual_burst: int
    whole_bytes: bool
    switches_mode: bool
    sdo_delay: int = 0
    sdo_echoes: bool = False
    sdo_silent: bool = False
    sdo_inverted: bool = False
    tests_leds: bool = False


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

    mapped       The roles that the user gave channels; `left_out` are those set to none.
    reasons      Why each channel has its role, or where that was close, none.
    spare        The channels that were read and have no role.
    other_chain  The likeliest roles of those that make another chain of LED drivers.
    rivals       The other readings that fit these lines too.
    sends_again  The clock rested and began again, so the capture holds more than one transfer.
    own_memory   The chips scan their rows apart from the data.
    fit          The chips that fit. It and the facts of its bus are there only if none was named.
    """

    bus: str
    wiring: Wiring
    negate: frozenset[str]
    mapped: frozenset[str]
    left_out: frozenset[str]
    reasons: dict[int, str]
    spare: tuple[SpareLine, ...] = ()
    other_chain: Wiring | None = None
    misfit: Misfit | None = None
    rivals: frozenset[Rival] = frozenset()
    sends_again: bool = False
    row_driver: RowDriver | None = None
    own_memory: bool = False
    fit: Fit | None = None
    shift: ShiftFacts | None = None
    one_wire: OneWireFacts | None = None

    def spare_of(self, kind: Spare) -> list[int]:
        return [line.place for line in self.spare if line.kind is kind]
