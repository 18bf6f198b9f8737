"""Evidence that a frame or a pixel can lack. `core.one_wire.certainty` ranks these."""

from ..cause import Doubt

NOISY = Doubt("its pulses keep no beat, so it may be noise")
WAS_HIGH = Doubt("the line stayed high before or in it, so it may be inverted or floating")
EITHER_BIT = Doubt("a high could be a 0 or a 1; sample faster, or give the threshold")
COARSE = Doubt("the sample rate is too low to be sure of each bit; sample at 5 MHz or more")
MISCOUNTED = Doubt(
    "its length fits no chain of this chip, so the colours after a lost bit are shifted"
)
RESUMED = Doubt("it is the rest of a frame in which the sender stalled")
JOINED = Doubt("it is several frames with too short a reset between them")
NO_START = Doubt("no reset shows where its pixels begin; capture from before the frame")
NO_END = Doubt("no reset shows that its last bits are the gain word; capture past the frame's end")
PAUSED = Doubt("a chip may have taken the long low in it for a reset")
FEW_HIGHS = Doubt("too few highs have come yet to tell zeros from ones; give the threshold")
