"""Evidence that a lane's faults can lack, which only the whole capture shows."""

from ..cause import Doubt
from . import shift

OFTEN_MISMATCHED = Doubt(
    "SDO so often differs from the data in ways that no LED can cause, that this may be one more",
    [shift.READBACK_MISMATCH],
)
MAY_BE_INVERTED = Doubt(
    "nearly all LEDs fail and the data never varies, as when SDO is inverted: send one varied "
    "pattern"
)
MAY_BE_A_SLIP = Doubt(
    "it seldom fails, and SDO is misread at other times too, so this may be no more than that: "
    "check the probe on SDO, sample faster, and capture for longer",
    [shift.READBACK_MISMATCH, shift.SAMPLE_RATE],
)
