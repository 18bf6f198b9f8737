"""Evidence that a latch or an LED's fault can lack. `core.shift.evidence` says when it does."""

from ..cause import Doubt
from ..wording import led, plural
from . import shift
from .common import DATA_GAP, TIMING
from .leds import MISSED_CLOCKS

_EDGES_TOGETHER = (shift.SAMPLE_RATE, shift.AMBIGUOUS_EDGE)
_SAMPLING = (shift.SAMPLE_RATE, shift.LOST_CLOCKS, shift.LOST_LATCHES)
_MISMATCH = (shift.SDO_INVERTED, shift.READBACK_MISMATCH, shift.SDO_CONTRADICTS_CHIPS)


# Whether the chip took the bits that the analyzer saw

CLK_SPIKE = Doubt("the chip may or may not have counted a spike on CLK: cure it", [shift.GLITCH])
SDI_ON_RISE = Doubt(
    "SDI moves as CLK rises, so the chip may take the bit before",
    [shift.SPI_MODE, shift.CLOCK_PHASE],
)
SDI_TIE = Doubt(
    "SDI moved in the same sample as CLK, so a written bit is in doubt: sample faster",
    _SAMPLING + (shift.AMBIGUOUS_EDGE,),
)
LOST_CLOCKS = Doubt("clocks may have been lost between samples: sample faster", _SAMPLING)
LE_NOISE = Doubt("LE was only noise while these bits went in", [shift.LE_FLOATS])
STRAY_CLOCKS = Doubt(
    "the capture's first few clocks are out of step with the sender's, and may be noise at "
    "power-up that the chip never took: start the capture once the lines rest"
)
CUT_TEST = Doubt(
    "the capture's start cut the tested burst, which is taken for all ones: start it earlier"
)


# Whether it latched them where the analyzer saw it

LE_SPIKE = Doubt(
    "LE's pulse is a spike, which the chip may not have taken for a latch", [shift.GLITCH]
)
LE_MAY_BE_SPIKE = Doubt("LE's pulse is so short that it may be a spike", [shift.GLITCH])
LE_TIE = Doubt("CLK rose in the same sample as an edge of LE: sample faster", _EDGES_TOGETHER)
STALE = Doubt(
    "it latches what an LED test left in the register, which was not read back: "
    "an output shown as on is off if its LED failed that test"
)


# Which LED it is


def _odd_burst(clocks: int, chain_bits: int) -> str:
    text = "a burst had {} for a chain of {}, so the place may be wrong: cure bit-count"
    return text.format(plural(clocks, "clock"), plural(chain_bits, "bit"))


def _second_test(chip: int, output: int, kind: str, row: "int | None") -> str:
    text = "more than one latch tested this bit before it was read, so it may instead be "
    return text + led(chip, output, kind, row)


ODD_BURST = Doubt(
    _odd_burst,
    [shift.LOST_CLOCKS, shift.LOST_LATCHES, shift.SPLIT_BURST, shift.BIT_COUNT, MISSED_CLOCKS],
)
SECOND_TEST = Doubt(_second_test)
LENGTH_CONTRADICTED = Doubt("SDO's delay contradicts the chips option: correct it", _MISMATCH)
LENGTH_UNPROVED = Doubt(
    "the data does not prove the chain's length, so it may be on another chip: set --chips, or "
    "send one varied pattern"
)
LENGTH_MAY_BE_MORE = Doubt(
    "a whole chip failed at first and then worked, which is also how a longer chain than the chips "
    "option says would look: send one varied pattern"
)
ROW_CHANGED = Doubt("the row changed during the test, so it may be another", [shift.GHOSTING])
ROW_UNKNOWN = Doubt("the row lines had not yet shown which row was tested: capture for longer")


# Whether a test ran

OE_UNPROBED = Doubt("OE was not probed, and is assumed low at the latch: probe it")
HURRIED = Doubt("the test was given less than the datasheet's detection time", [TIMING])
TEST_BY_SPIKE = Doubt("the test was started by a spike on LE", [shift.GLITCH])


# Whether it is open or shorted

_SWAPPED = "open and short may be swapped, because "

TESTED_AT_SWITCH = Doubt(
    "the tested latch was itself the mode switch; the new mode is assumed", [shift.MODE_EVERY_LATCH]
)
MODE_AFTER_GAP = Doubt("data is missing before it, and may have held a mode switch", [DATA_GAP])
MODE_EXTRA_CLOCKS = Doubt(_SWAPPED + "an LE pulse held extra clocks", [shift.EXTRA_CLOCKS])
MODE_SPIKE = Doubt(_SWAPPED + "of a spike; cure it", [shift.GLITCH])
MODE_TIE = Doubt(_SWAPPED + "CLK and LE moved together; sample faster", _EDGES_TOGETHER)
MODE_THIN_LE = Doubt(
    _SWAPPED + "LE's pulses last one sample, which can hide a switch; sample faster", _SAMPLING
)
MODE_STRAYS = Doubt(
    _SWAPPED + "of stray pulses, as at power-up; start the capture once the lines rest"
)
MODE_IN_WORD = Doubt(_SWAPPED + "a switch came in the middle of a word")
MODE_IN_BURST = Doubt(_SWAPPED + "a switch came in the middle of a burst")


# Whether it is an LED at all

MISMATCH = Doubt("the readback holds differences that no LED can cause", _MISMATCH)
EARLIER_MISMATCH = Doubt("an earlier readback did not match, and none has since", _MISMATCH)
SDO_LOW = Doubt(
    "SDO stayed low, as it would with a loose probe or no LED supply", [shift.SDO_STUCK]
)
TOGETHER = Doubt(
    "other LEDs began to fail at the same time: check the supply, the power and SDO before the LEDs"
)
NO_WITNESS = Doubt(
    "no working LED was read around it, as when the supply or the power is off: check those, and "
    "light more LEDs"
)
# By the kind of fault.
SUPPLY = {
    "open": Doubt(
        "every tested output of this chip reads open: check the LED supply and the chain's length "
        "before the LEDs"
    ),
    "short": Doubt(
        "every tested output of this chip reads shorted, as when the LED supply is too high: "
        "check the supply before the LEDs"
    ),
}
