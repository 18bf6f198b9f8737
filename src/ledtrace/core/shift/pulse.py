"""What was seen of one burst and the LE pulse after it."""

from enum import Enum

from ..timing import LONG_AGO


class Mark(Enum):
    """Something out of the ordinary. `evidence` says what each one puts in doubt."""

    CUT = "the capture's start explains a short burst"
    RAGGED = "the burst is no whole number of bytes, and not cut"
    PADDED = "the sender's clock never stops, so the clocks before the data mean nothing"
    COARSE = "a clock period was so short that others may have been lost"
    CLK_SPIKE = "CLK had a spike"
    SDI_TIE = "SDI moved in the sample in which CLK rose"
    SDI_ON_RISE = "SDI moved with the rising clocks, as in the wrong SPI mode"
    LE_TIE = "LE moved in the sample in which CLK rose"
    FALL_TIE = "CLK fell as LE rose"
    LE_THIN = "LE was high for one sample"
    LE_SPIKE = "LE's pulse was far shorter than its others"
    LE_MAY_BE_SPIKE = "it was as short as a spike, and there are too few others to tell"
    LE_NOISE = "pulses of an LE that floats were left out"
    OE_TIE = "OE fell as LE rose"
    ROW_TIE = "the row changed during the LED test"
    ROW_UNKNOWN = "there are rows, and their lines do not show which was tested"
    MAYBE_HURRIED = "OE rose so soon that the LED test may have had too little time"
    HURRIED = "the LED test certainly had too little time"

    __hash__ = object.__hash__  # Enum's own is written in Python, and marks are looked up often


# Some senders have these on every burst. They put nothing in doubt if the burst fits the chain.
HARMLESS_IF_IT_FITS = frozenset([Mark.COARSE, Mark.PADDED])


class Pulse:
    """A pulse is `first` if no latch came before it. Most have no `marks`."""

    rose = fell = LONG_AGO
    clk = 0  # CLK's level as LE rose
    clocks = 0  # in the burst
    le_clocks = 0  # while LE was high
    has_rows = False
    row = None  # type: int | None  # as LE rose
    row_shown = None  # type: int | None  # the first that its data lights
    marks = frozenset()  # type: frozenset[Mark]

    def __init__(self, first: bool = False) -> None:
        self.first = first

    def address(self, row: "int | None", shown: "int | None") -> None:
        self.has_rows = True
        self.row = row
        self.row_shown = shown
        if row is None:
            self.mark(Mark.ROW_UNKNOWN)

    def rise(self, tick: int, clk: int) -> None:
        self.rose = tick
        self.clk = clk

    def add_le_clocks(self, count: int) -> None:
        self.le_clocks += count

    def take_burst(self, clocks: int) -> None:
        self.clocks = clocks

    def fall(self, tick: int) -> None:
        self.fell = tick

    def mark(self, *marks: Mark) -> None:
        self.marks = self.marks.union(marks)

    def was_seen_to_rise(self) -> bool:
        """Not if LE is still low, or was high when the capture began."""
        return self.rose != LONG_AGO

    def overlaps(self) -> int:
        """How many clocks were high together with LE."""
        return self.clk + self.le_clocks
